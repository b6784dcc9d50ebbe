"""Strict readers for JSON values. Each takes the value and its place, and raises InputError."""

import json
import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from functools import cache
from itertools import repeat
from math import lcm
from numbers import Rational
from typing import Any, TypeVar

from .errors import InputError, TooLargeError
from .limits import (
    INT64_SAFE,
    MAX_DIGITS,
    MAX_MATERIAL_LENGTH,
    MAX_PROOF_DIGITS,
    WORK_PER_ENTRY,
    meet,
    spend,
)

T = TypeVar("T")
Number = int | Fraction
Pattern = tuple[tuple[int, int], ...]
"""A multiset: (item, copies) pairs, by increasing item, with copies ≥ 1."""

_NUMERAL = re.compile(r"[-+]?(?:\d+/\d+|(?:\d+(?:\.\d*)?|\.\d+)(?:[eE]([-+]?\d+))?)", re.ASCII)
_BOUNDS = {digits: 10**digits for digits in (MAX_DIGITS, MAX_PROOF_DIGITS)}


def brief(value: object) -> str:
    """A value as it may be quoted in a message."""
    if isinstance(value, Mapping | list | tuple):
        return "an object" if isinstance(value, Mapping) else "a list"
    if isinstance(value, int) and abs(value) >= _BOUNDS[MAX_PROOF_DIGITS]:
        return "a huge number"
    text = repr(value)
    return text if len(text) <= 40 else text[:37] + "..."


def abridged(text: str, width: int = 1000) -> str:
    """For what Hypothesis, IPython or an assertion shows, which must not fill the screen."""
    return text if len(text) <= width else f"{text[:width]} … ({len(text):,} characters in all)"


def signed(value: object, place: str, digits: int = MAX_DIGITS) -> Number:
    """An exact number; an int when it is whole."""
    if type(value) is int and abs(value) < INT64_SAFE:
        return value
    if isinstance(value, float | Decimal):
        value = str(value)  # the decimal that was written, not its binary neighbour
    too_long = TooLargeError(f"{place} has more than {digits} digits")
    if isinstance(value, str) and (match := _NUMERAL.fullmatch(value)):
        if max(map(len, value.lstrip("+-").split("/"))) > digits + 1:
            raise too_long
        if abs(int(match[1] or 0)) > digits:
            raise too_long
        if re.search("/0+$", value):
            raise InputError(f"{place} is {brief(value)}, which divides by zero")
        value = Fraction(value)
    if isinstance(value, bool) or not isinstance(value, Rational):
        raise InputError(f"{place} must be a number, not {brief(value)}")
    top, bottom = int(value.numerator), int(value.denominator)
    if max(abs(top), bottom) >= _BOUNDS[digits]:
        raise too_long
    meet(top * bottom)
    return top if bottom == 1 else Fraction(top, bottom)


def number(value: object, place: str, digits: int = MAX_DIGITS) -> Number:
    result = signed(value, place, digits)
    if result < 0:
        raise InputError(f"{place} is {result}, but must not be negative")
    return result


def positive(value: object, place: str) -> Number:
    result = signed(value, place)
    if result <= 0:
        raise InputError(f"{place} is {result}, but must be positive")
    return result


def integer(value: object, place: str, digits: int = MAX_PROOF_DIGITS) -> int:
    result = signed(value, place, digits)
    if not isinstance(result, int):
        raise InputError(f"{place} is {result}, but must be a whole number")
    return result


def natural(value: object, place: str, digits: int = MAX_PROOF_DIGITS) -> int:
    if type(value) is int and 0 <= value < INT64_SAFE:
        return value
    return integer(number(value, place, digits), place, digits)


def index(value: object, place: str, length: int) -> int:
    result = natural(value, place)
    if result >= length:
        raise InputError(f"{place} is {result}, but there are only {length}, numbered from 0")
    return result


def string(value: object, place: str) -> str:
    if not isinstance(value, str):
        raise InputError(f"{place} must be a string, not {brief(value)}")
    return value


def material_name(value: object, place: str) -> str:
    if len(name := string(value, place)) > MAX_MATERIAL_LENGTH:
        raise TooLargeError(f"{place} has more than {MAX_MATERIAL_LENGTH} characters")
    return name


def _entries(value: object, place: str) -> Sequence[Any]:
    if not isinstance(value, (list, tuple)):
        raise InputError(f"{place} must be a list, not {brief(value)}")
    spend(-WORK_PER_ENTRY * len(value))  # a longer certificate may take longer to check
    return value


def each(value: object, place: str, read: Callable[[Any, str], T]) -> list[T]:
    return [read(entry, f"{place}[{k}]") for k, entry in enumerate(_entries(value, place))]


def _read_numbers(
    values: Sequence[Any], read: Callable[[Any, str], T], place: Callable[[int], str]
) -> list[T]:
    """`read` must keep the ints of one interval as they are. Then the two extremes tell all."""
    if {*map(type, values)} == {int}:
        with suppress(InputError):
            read(min(values), "")
            read(max(values), "")
            return list(values)
    return [read(entry, place(k)) for k, entry in enumerate(values)]


def numbers(value: object, place: str, read: Callable[[Any, str], T]) -> list[T]:
    """As `each`, and quicker, for a reader of numbers."""
    return _read_numbers(_entries(value, place), read, lambda k: f"{place}[{k}]")


def column(
    items: Sequence[Mapping[str, Any]],
    key: str,
    read: Callable[[Any, str], T],
    default: object = None,
) -> tuple[T, ...]:
    """One number of each item."""
    values = [item.get(key, default) for item in items]
    return tuple(_read_numbers(values, read, lambda k: f"items[{k}].{key}"))


def indexes(value: object, place: str, length: int) -> list[int]:
    return numbers(value, place, lambda entry, at: index(entry, at, length))


def are_indexes(values: Sequence[Any], length: int = INT64_SAFE) -> bool:
    """Whether there are values, all plain ints below `length`. If so they count as read."""
    if {*map(type, values)} != {int} or min(values) < 0 or max(values) >= length:
        return False
    spend(-WORK_PER_ENTRY * len(values))
    return True


def counted(items: list[int]) -> Pattern:
    distinct = len({*items}) == len(items)
    return tuple(zip(sorted(items), repeat(1)) if distinct else Counter(sorted(items)).items())


def multiset(value: object, place: str, items: int | None = None) -> Pattern:
    """A list with repeats, or counts. Item numbers are checked against `items` if it is given."""
    if type(value) is list and are_indexes(value, INT64_SAFE if items is None else items):
        return counted(value)
    counts: Counter[int] = Counter()
    if isinstance(value, Mapping):
        spend(-WORK_PER_ENTRY * len(value))
        for key, copies in value.items():
            item = integer(key, f"an item number in {place}")
            if item in counts:
                raise InputError(f"{place} counts item {item} twice")
            counts[item] = natural(copies, f"{place}[{brief(key)}]")
    else:
        counts.update(each(value, place, integer))
    if items is not None:
        for item in counts:
            index(item, f"an item number in {place}", items)
    return as_pattern(counts)


def as_pattern(counts: Mapping[int, int]) -> Pattern:
    return tuple(sorted(pair for pair in counts.items() if pair[1]))


@cache
def _keys(required: str, optional: str) -> tuple[list[str], list[str]]:
    return required.split(), f"{required} {optional}".split()


def fields(value: object, place: str, required: str, optional: str = "") -> Mapping[str, Any]:
    """An object with the `required` keys and no others than the `optional` ones."""
    if not isinstance(value, (dict, Mapping)):
        raise InputError(f"{place} must be an object, not {brief(value)}")
    needed, known = _keys(required, optional)
    for key in value:
        if key not in known:
            raise InputError(f"{place} has the unknown key {brief(key)}; use {', '.join(known)}")
    for key in needed:
        if key not in value:
            raise InputError(f"{place} lacks the key '{key}'")
    return value


def objects(
    value: object, place: str, required: str, optional: str = ""
) -> Sequence[Mapping[str, Any]]:
    """A list of what `fields` accepts. Of objects with the same keys, one is looked at."""
    entries = _entries(value, place)
    if {*map(type, entries)} == {dict}:
        with suppress(InputError):
            for keys in {*map(tuple, entries)}:
                fields(dict.fromkeys(keys), place, required, optional)
            return entries
    return [fields(entry, f"{place}[{k}]", required, optional) for k, entry in enumerate(entries)]


def optional(
    data: Mapping[str, Any], key: str, place: str, read: Callable[[Any, str], T]
) -> T | None:
    return read(data[key], place) if key in data else None


def present(**values: object) -> dict[str, Any]:
    """An object without the keys whose value is None."""
    return {key: value for key, value in values.items() if value is not None}


def count(value: object, place: str) -> int:
    """A demand or a stock."""
    return natural(value, place, MAX_DIGITS)


def shown(value: Number) -> str:
    """For a message: as a decimal, the way it was probably written, if that is short."""
    if value.denominator == 1 or 10**12 % value.denominator:
        return str(value)
    whole, rest = divmod(abs(int(value * 10**12)), 10**12)
    return f"{'-' * (value < 0)}{whole}.{rest:012}".rstrip("0")


def common_denominator(values: Iterable[Number], place: str) -> int:
    result = 1
    for denominator in {value.denominator for value in values}:
        result = lcm(result, denominator)
        if result >= _BOUNDS[MAX_DIGITS]:
            raise TooLargeError(f"{place} need a common denominator of over {MAX_DIGITS} digits")
    meet(result)
    return result


def parse_json(text: str) -> Any:
    """JSON with exact decimals, and without duplicate keys, NaN or trailing data."""

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        result = dict(pairs)
        if len(result) < len(pairs):
            [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
            raise InputError(f"the key {brief(key)} appears twice in one object")
        return result

    def exact(token: str) -> Number:
        return signed(token, f"the value {brief(token)}", MAX_PROOF_DIGITS)

    try:
        return json.loads(text, object_pairs_hook=unique, parse_float=exact, parse_constant=exact)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{place}: not valid JSON ({error.msg})") from None
    except RecursionError:
        raise TooLargeError("the JSON is nested too deeply") from None
    except ValueError:  # Python's own limit on the digits of an integer
        raise TooLargeError(f"an integer has more than {MAX_PROOF_DIGITS} digits") from None


def json_number(value: Number) -> int | str:
    return int(value) if value.denominator == 1 else str(value)


def json_multiset(pattern: Pattern) -> list[int] | dict[str, int]:
    """A list with repeats while that is short, else counts."""
    if len(single := [item for item, copies in pattern if copies == 1]) == len(pattern):
        return single
    if sum(copies for _, copies in pattern) <= 32:
        return [item for item, copies in pattern for _ in range(copies)]
    return {str(item): copies for item, copies in pattern}
