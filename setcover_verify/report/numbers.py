"""Exact numbers for reading. A number is rounded only to its safe side, and shows that it was."""

from decimal import Decimal
from fractions import Fraction
from math import ceil, floor

from setcover_verify.model.reading import Number

PLACES = 6
_LONGEST_DECIMAL = 30
_LONGEST_DENOMINATOR = 9999


def _digits(value: int) -> str:
    return format(Decimal(value), "f")  # str() refuses integers of over 4300 digits


def _decimal(units: int, places: int) -> str:
    """units / 10^places, with all its places."""
    digits = _digits(abs(units)).rjust(places + 1, "0")
    return f"{'-' if units < 0 else ''}{digits[:-places]}.{digits[-places:]}"


def fraction(value: Number) -> str:
    """In lowest terms, as summaries state numbers."""
    top = _digits(value.numerator)
    return top if value.denominator == 1 else f"{top}/{_digits(value.denominator)}"


def exact(value: Number) -> str:
    """As a decimal if that ends, else as a fraction."""
    if value.denominator == 1 or 10**_LONGEST_DECIMAL % value.denominator:
        return fraction(value)
    return _decimal(int(value * 10**_LONGEST_DECIMAL), _LONGEST_DECIMAL).rstrip("0")


def _is_short(value: Number) -> bool:
    return value.denominator <= _LONGEST_DENOMINATOR or 10**PLACES % value.denominator == 0


def truncated(value: Number) -> str:
    """The leading digits of a number that is not negative: safe for a lower bound."""
    if 10**PLACES % value.denominator == 0:
        return exact(value)
    return _decimal(floor(value * 10**PLACES), PLACES) + "…"


def lower(value: Number) -> str:
    """A lower bound: exact if that is short, else cut off."""
    return exact(value) if _is_short(value) else truncated(value)


def upper(value: Number) -> str:
    """An upper bound: exact if that is short, else rounded up."""
    if _is_short(value):
        return exact(value)
    return f"≤ {exact(Fraction(ceil(value * 10**PLACES), 10**PLACES))}"


def percent_up(share: Fraction) -> str:
    """A positive share as a percentage, rounded up to two significant digits or a whole number."""
    scale = 1
    while 100 * share * scale < 10 and scale < 10**12:
        scale *= 10
    return exact(Fraction(ceil(100 * share * scale), scale)) + "%"


def counted(count: int, noun: str) -> str:
    return f"{exact(count)} {noun}{'' if count == 1 else 's'}"
