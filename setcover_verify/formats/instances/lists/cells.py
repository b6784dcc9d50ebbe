"""One cell's value: a count, a price, or one or several lengths."""

import re
from math import gcd

from setcover_verify.formats.text.lengths import Length, amount_of, looks_measured, read_length
from setcover_verify.formats.text.notes import note
from setcover_verify.formats.text.numerals import Notation, Stored, count
from setcover_verify.formats.text.workbook import UNSAVED, uncut
from setcover_verify.model.errors import InputError
from setcover_verify.model.reading import Number, brief

from .vocabulary import PIECE_WORDS

_PIECES = "|".join(PIECE_WORDS.split())
_COUNTED = re.compile(rf"(?i)[x×] ?(\d[\d., ]*)|(\d[\d., ]*?) ?(?:{_PIECES})\.?")
_CURRENCY = re.compile(r"(?i)\s*(?:[$€£¥₹]|\b(?:eur|usd|gbp|chf)\b)\s*")
_UNLIMITED = ("", "-", "-1", "inf", "infinite", "∞", "unlimited", "unbegrenzt", "illimité")
_TRUTH = dict.fromkeys(str.split("true yes y x 1 ja wahr oui vrai si sí verdadero"), True)
_TRUTH |= dict.fromkeys(str.split("false no n 0 nein falsch non faux falso"), False)


def present(cell: str, place: str, what: str = "a number") -> str:
    if cell == UNSAVED:
        raise InputError(f"{place} must be {what}, not '{UNSAVED}'; open the workbook and save it")
    if not cell:
        raise InputError(f"{place} is missing")
    return cell


def length(cell: str, place: str, notation: Notation, unit: str = "") -> Length:
    """`unit` is that of the heading."""
    found = read_length(present(cell, place), place, notation)
    value = uncut(cell, found.value, place) if isinstance(cell, Stored) else found.value
    return Length(value, found.unit or unit)


def looks_counted(cell: str) -> bool:
    """As 4 pcs and x4 do."""
    return len(cell) < 40 and bool(_COUNTED.fullmatch(cell))


def quantity(cell: str, place: str, notation: Notation) -> int:
    if len(cell) < 40 and not cell.isdigit() and (marked := _COUNTED.fullmatch(cell)):
        cell = (marked[1] or marked[2]).strip()
    return int(notation.read(present(cell, place), place, count))


def stock(cell: str, place: str, notation: Notation) -> int | None:
    return None if cell.casefold() in _UNLIMITED else quantity(cell, place, notation)


def price(cell: str, place: str, notation: Notation) -> Number:
    bare = cell if isinstance(cell, Stored) else _CURRENCY.sub("", cell)
    return notation.read(present(bare, place), place)


def truth(cell: str, place: str) -> bool:
    if (found := _TRUTH.get(present(cell, place, "true or false").casefold())) is None:
        raise InputError(f"{place} must be true or false, not {brief(cell)}")
    return found


def bare_number(cell: str) -> str:
    """What may show the file's decimal mark."""
    return cell if isinstance(cell, Stored) else amount_of(_CURRENCY.sub("", cell[:100]))


def several(text: str, place: str, comma: bool) -> list[str]:
    """The lengths in a text such as "6000, 4800". `comma`: that is known as the decimal mark."""
    if isinstance(text, Stored) or len(text) > 200:
        return [text]
    if pair := re.fullmatch(r"([1-9]\d*)([,/])([1-9]\d*)(\s*[^\W\d]*)", text):
        first, mark, second, unit = pair.groups()
        both = [first + unit, second + unit]
        if mark == "/":  # nobody leaves a fraction of such numbers unreduced
            return both if int(second) > 64 and gcd(int(first), int(second)) > 1 else [text]
        if min(len(first), len(second)) > 2 and len(first + second) > 6:
            return both
        if not comma and len(second) == 2 and 10 <= int(first) <= 4 * int(second):
            raise InputError(
                f"{place} is {text}, which may be one length or two; "
                f"write {first}.{second}, or {first}, {second} with a space"
            )
        if not comma and len(second) < 3:
            note(f"{place} is {text}, which was read as the one length {first}.{second}")
        return [text]
    if looks_measured(text) and not re.search(r", |[^\d\s],|\d{4}[ ,]\d|\d \d{4}|,.*,\d{4}", text):
        return [text]
    for separator in r";|,\s|\s(?:and|or|und|oder|et|ou|y|o)\s", r"\s", ",":
        parts = [part.strip() for part in re.split(separator, text) if part.strip()]
        if len(parts) > 1 and all(map(looks_measured, parts)):
            return parts
    return [text]
