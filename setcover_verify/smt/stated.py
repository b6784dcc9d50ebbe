"""What a certificate states, read without the kernel's readers. Faults raise ValueError."""

from collections import Counter
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any, NamedTuple

Json = Mapping[str, Any]


class Use(NamedTuple):
    """A multiset, how often it is used, and its bin type or generator if that is stated."""

    items: Counter[int]
    times: int = 1
    bin: int | None = None


def exact(value: Any) -> int | Fraction:
    # Through str, so that the float 0.1 is the 1/10 that was written.
    return value if type(value) is int else Fraction(str(value))


def whole(value: Any) -> int:
    number = exact(value)
    if number.denominator != 1:
        raise ValueError(f"{number} is not a whole number")
    return int(number)


def count(value: Any) -> int:
    if (number := whole(value)) < 0:
        raise ValueError(f"the count {number} is negative")
    return number


def multiset(value: Any) -> Counter[int]:
    if isinstance(value, Mapping):
        return +Counter({whole(item): count(copies) for item, copies in value.items()})
    return Counter(map(whole, value))


def uses(listed: Iterable[Any]) -> list[Use]:
    return [
        Use(
            multiset(entry["items"]),
            count(entry.get("count", 1)),
            whole(entry["bin"]) if "bin" in entry else None,
        )
        if isinstance(entry, Mapping) and "items" in entry
        else Use(multiset(entry))
        for entry in listed
    ]


def pooled(used: Iterable[Use]) -> Counter[int]:
    """All the copies that some uses hold together."""
    pool: Counter[int] = Counter()
    for use in used:
        pool.update({item: copies * use.times for item, copies in use.items.items()})
    return +pool


class Item(NamedTuple):
    """An item type. Its `value` is a rejection cost or a position, where the kind has one."""

    size: tuple[int | Fraction, ...]
    value: int | Fraction
    demand: int
    material: str | None = None


def vector(value: Any) -> tuple[int | Fraction, ...]:
    return tuple(map(exact, value if isinstance(value, list | tuple) else [value]))


def items_of(instance: Json) -> list[Item]:
    return [
        Item(
            vector(item.get("size", [])),
            exact(item.get("reject_cost", item.get("position", 0))),
            count(item.get("demand", 1)),
            item.get("material"),
        )
        for item in instance["items"]
    ]


def types_of(items: Iterable[Item]) -> list[list[Item]]:
    """A packing certificate's proofs speak of each material apart, and of equal items as one.

    Materials and types are numbered as they first occur.
    """
    demands: dict[str | None, Counter[Item]] = {}
    for item in items:
        demands.setdefault(item.material, Counter())[item._replace(demand=0)] += item.demand
    types = [[item._replace(demand=n) for item, n in part.items()] for part in demands.values()]
    return types or [[]]
