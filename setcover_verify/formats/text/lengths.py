"""Lengths and weights as people write them: 23 1/2, 23½, 24", 5' 6", 1.2 m."""

import re
import unicodedata
from fractions import Fraction
from typing import NamedTuple

from setcover_verify.model.errors import InputError
from setcover_verify.model.reading import Number, brief, number

from .numerals import Notation, Stored, looks_numeric

_INCH, _POUND = Fraction("25.4"), Fraction("453.59237")
# Each unit's base, how many of the base it is, and its other spellings.
_UNITS: dict[str, tuple[str, Number, str]] = {
    "µm": ("mm", Fraction(1, 1000), "μm um micron microns"),
    "mm": ("mm", 1, "millimeter millimeters millimetre millimetres milimetros"),
    "cm": ("mm", 10, "centimeter centimeters centimetre centimetres zentimeter centimetros"),
    "dm": ("mm", 100, ""),
    "m": ("mm", 1000, "meter meters metre metres metro metros mtr mtrs"),
    "km": ("mm", 10**6, ""),
    "in": ("mm", _INCH, "\" ″ ” “ '' ’’ inch inches ins zoll pouce pouces pulgada pulgadas"),
    "ft": ("mm", 12 * _INCH, "' ′ ’ foot feet fuss pieds pies"),
    "yd": ("mm", 36 * _INCH, "yds yard yards"),
    "g": ("g", 1, "gram grams"),
    "kg": ("g", 1000, "kgs kilogram kilograms"),
    "t": ("g", 10**6, "tonne tonnes"),
    "oz": ("g", _POUND / 16, "ounces"),
    "lb": ("g", _POUND, "lbs pounds"),
}
_SPELLED = {word: unit for unit, (_, _, words) in _UNITS.items() for word in [unit, *words.split()]}

_VULGAR = re.compile("[¼-¾⅐-⅞]")
_MIXED = re.compile(r"(\d+)(?:\s+|\s*-\s*)(\d+/\d+)")
_AMOUNT = r"[-+]?[.,]?\d(?:[\d.,/\s-]|['’](?=\d{3})|[eE][-+]?\d)*?"
_UNIT = r"''|’’|[\"″”“′]|['’](?!\d{3})|(?![eE][-+\d])[^\W\d_]+\.?"
_MEASURE = re.compile(rf"({_AMOUNT})\s*(?:({_UNIT})(?:[\s-]*({_AMOUNT})\s*({_UNIT})?)?)?")


class Length(NamedTuple):
    """A bare number has the empty unit."""

    value: Number
    unit: str = ""

    def to(self, unit: str, place: str) -> Number:
        """The exact value in that unit. Where either has none, the number stays as it is."""
        if not self.unit or not unit or unit == self.unit:
            return self.value
        mine, other = _UNITS.get(self.unit), _UNITS.get(unit)
        if mine is None or other is None or mine[0] != other[0]:
            raise InputError(f"{place} is in {brief(self.unit)}, but others are in {brief(unit)}")
        return number(Fraction(self.value) * mine[1] / other[1], place)


def unit_named(text: str) -> str:
    """The usual short form of a unit; empty if the text is none."""
    return _SPELLED.get(text.strip("()[] .").casefold(), "")


def finest(units: set[str]) -> str:
    return min(units, key=lambda unit: (_UNITS[unit][1] if unit in _UNITS else 0, unit))


def _parts(text: str) -> list[tuple[str, str]] | None:
    """The amounts with their units: one, or two as in feet and inches."""
    if looks_numeric(text) and not re.search(r"['’](?!\d{3})|\d\s+\d+/", text):
        return [(text, text.unit if isinstance(text, Stored) else "")]
    if len(text) > 60 or text[:1].isalpha():
        return None
    plain = _VULGAR.sub(lambda found: " " + unicodedata.normalize("NFKD", found[0]), text)
    if not (match := _MEASURE.fullmatch(plain.replace("⁄", "/").replace("−", "-").strip())):
        return None
    first, unit, second, smaller = match.groups("")
    parts = [(first, unit_named(unit))]
    if second:
        parts.append((second, unit_named(smaller) or "in" * (not smaller and parts[0][1] == "ft")))
    if (unit or second) and not all(named for _, named in parts):
        return None
    return parts if all(looks_numeric(a) or _MIXED.fullmatch(a) for a, _ in parts) else None


def looks_measured(text: str) -> bool:
    """Whether the text is a number, with or without a unit."""
    return text.isdigit() or _parts(text) is not None


def amount_of(text: str) -> str:
    """The first number of a length, from which a `Notation` can learn the decimal mark."""
    parts = None if text.isdigit() else _parts(text)
    return parts[0][0] if parts else text


def read_length(text: str, place: str, notation: Notation) -> Length:
    """Feet and inches come back as inches, and any other such pair in its smaller unit."""
    parts = None if type(text) is str and text.isdigit() else _parts(text)
    if parts is None:
        return Length(notation.read(text, place))
    lengths = [Length(_amount(amount, place, notation), unit) for amount, unit in parts]
    if len(lengths) == 1:
        return lengths[0]
    unit = lengths[1].unit
    if Length(1, lengths[0].unit).to(unit, place) <= lengths[1].value:
        raise InputError(f"{place} is {brief(text)}, which may be one length or two")
    return Length(number(sum(length.to(unit, place) for length in lengths), place), unit)


def _amount(text: str, place: str, notation: Notation) -> Number:
    if not (mixed := _MIXED.fullmatch(text)):
        return notation.read(text, place)
    if (part := number(mixed[2], place)) >= 1:
        raise InputError(f"{place} is {brief(text)}, whose fraction is not below 1")
    return int(mixed[1]) + part
