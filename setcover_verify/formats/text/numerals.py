"""Numbers as people write them: a decimal point or a decimal comma, and grouped digits."""

import re
from collections.abc import Callable, Iterable
from fractions import Fraction

from setcover_verify.model.errors import InputError
from setcover_verify.model.limits import MAX_DIGITS
from setcover_verify.model.reading import Number, brief, number
from setcover_verify.model.reading import count as count

DECIMALS = {"point": ".", "comma": ","}

Reader = Callable[[object, str], Number]

_OTHER = {".": ",", ",": "."}
_LOOKS_NUMERIC = re.compile(r"[-+−]?[.,]?\d[\d.,/'’\s]*(?:[eE][-+]?\d+)?")
_EITHER_WAY = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")
_GROUPED = re.compile(r"([-+]?[1-9]\d{0,2}([.,'’\s])\d{3}(?:\2\d{3})*)((?!\2)[.,]\d*)?")
_ONE_MARK = re.compile(r"[-+]?\d*([.,])\d+(?:[eE][-+]?\d+)?")


class Stored(str):
    """A number that was stored as one, not as text: its point is a decimal point in any locale."""

    unit = ""  # that the cell's number format shows


def looks_numeric(text: str) -> bool:
    return bool(_LOOKS_NUMERIC.fullmatch(text))


class Notation:
    """How one file writes its numbers.

    1,200 may be 1200 or 1.2. The `decimal` option decides, else the file's other numbers, else
    `usual`: the mark that, in this kind of file, never groups thousands.
    """

    def __init__(self, words: Iterable[str], decimal: str | None = None, usual: str = ".") -> None:
        if decimal is not None and decimal not in DECIMALS:
            raise InputError(f"--decimal is {brief(decimal)}; use point or comma")
        self._usual = usual
        self._shown = {DECIMALS[decimal]} if decimal else set(map(_decimal_mark, words)) - {""}
        self._stated = decimal is not None

    @property
    def has_comma(self) -> bool:
        """Whether the comma is known to be the decimal mark."""
        return self._shown == {","} or (not self._shown and self._usual == ",")

    def read(self, text: str, place: str, reader: Reader = number) -> Number:
        if len(text) < 19 and text.isascii() and text.isdigit():
            return reader(int(text), place)
        if not isinstance(text, Stored) and len(text) < 3 * MAX_DIGITS:
            text = self._plain(text.replace("−", "-"), place)
        return reader(text, place)

    def _plain(self, text: str, place: str) -> str:
        if either := _EITHER_WAY.fullmatch(text):
            mark = either[1]
            if self._shown == {_OTHER[mark]} and (self._stated or mark != self._usual):
                return text.replace(mark, "")
            if self._shown == {mark} or (not self._shown and mark == self._usual):
                return text.replace(",", ".")
            raise InputError(
                f"{place} is {text}, which may be {text.replace(mark, '')} or a decimal fraction; "
                "give --decimal point or --decimal comma"
            )
        mark = _decimal_mark(text)
        if self._stated and mark and mark not in self._shown:
            raise InputError(f"{place} is {brief(text)}, which contradicts --decimal")
        if grouped := _GROUPED.fullmatch(text):
            return grouped[1].replace(grouped[2], "") + (grouped[3] or "").replace(",", ".")
        return text.replace(",", ".") if mark else text


def _decimal_mark(text: str) -> str:
    """The decimal mark that a number gives away, if any."""
    if text.isdigit() or isinstance(text, Stored) or _EITHER_WAY.fullmatch(text):
        return ""
    if grouped := _GROUPED.fullmatch(text):
        return grouped[3][0] if grouped[3] else _OTHER.get(grouped[2], "")
    single = _ONE_MARK.fullmatch(text)
    return single[1] if single else ""


def decimal_text(value: Number) -> str | None:
    """The exact decimal form of a number; None if it has no short one."""
    if value.denominator == 1:
        return str(value)
    places = value.denominator.bit_length()
    scaled = abs(Fraction(value)) * 10**places
    if scaled.denominator > 1 or places > MAX_DIGITS:
        return None
    digits = str(scaled).rjust(places + 1, "0")
    text = f"{'-' * (value < 0)}{digits[:-places]}.{digits[-places:].rstrip('0')}"
    return text if len(text) < MAX_DIGITS else None


def numeral(value: Number) -> str:
    """A number as text that reads back exactly, whichever decimal mark the reader expects."""
    text = decimal_text(value) or str(value)
    return text + "0" if _EITHER_WAY.fullmatch(text) else text
