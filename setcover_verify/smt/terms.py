"""SMT-LIB text, which z3 parses far faster than it builds terms through Python operators."""

from collections.abc import Iterable
from fractions import Fraction

from setcover_verify.model.errors import LimitError


def numeral(value: int | Fraction) -> str:
    """Write a number exactly. SMT-LIB has no negative literals."""
    if value < 0:
        return f"(- {numeral(-value)})"
    try:
        if value.denominator == 1:
            return str(value.numerator)
        return f"(/ {value.numerator} {value.denominator})"
    except ValueError:  # Python's own limit on the digits of an integer
        raise LimitError("a number has too many digits to be written out for z3") from None


def _apply(operator: str, neutral: str, terms: Iterable[str]) -> str:
    operands = list(terms)
    if len(operands) < 2:
        return operands[0] if operands else neutral
    return f"({operator} {' '.join(operands)})"


def total(terms: Iterable[str]) -> str:
    return _apply("+", "0", terms)


def every(terms: Iterable[str]) -> str:
    return _apply("and", "true", terms)


def some(terms: Iterable[str]) -> str:
    return _apply("or", "false", terms)


def how_many(conditions: Iterable[str]) -> str:
    return total(f"(ite {condition} 1 0)" for condition in conditions)


def non_negative(terms: Iterable[str]) -> str:
    return every(f"(>= {term} 0)" for term in terms)


def numbered(stem: str, count: int) -> list[str]:
    """Name `count` constants, from 1 as the paper does."""
    return [f"{stem}_{number}" for number in range(1, count + 1)]


def declare(sort: str, names: str | Iterable[str]) -> str:
    """Declare constants, given one by one or as one string with spaces between them."""
    listed = names.split() if isinstance(names, str) else names
    return "".join(f"(declare-const {name} {sort})\n" for name in listed)


def exists(sort: str, names: Iterable[str], body: str) -> str:
    return f"(exists ({' '.join(f'({name} {sort})' for name in names)}) {body})"


def min_and_max(sort: str) -> str:
    """Define `lesser` and `greater`: the standard has no minimum or maximum."""
    signature = f"((x {sort}) (y {sort})) {sort}"
    return (
        f"(define-fun lesser {signature} (ite (<= x y) x y))\n"
        f"(define-fun greater {signature} (ite (<= x y) y x))\n"
    )
