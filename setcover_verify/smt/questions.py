"""Domination and covering, answered by z3 with a witness either way."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from setcover_verify.model.errors import InputError
from setcover_verify.model.reading import brief, natural

from .flows import Matcher, Violator, take
from .order import PartialOrder
from .solver import deadline_after

Multiset = Iterable[int] | Mapping[int, int] | Mapping[str, int]
Pairs = Iterable[Iterable[int]]


@dataclass(frozen=True)
class Domination:
    """True with an `injection`, or false with a `violator`.

    `injection[item, slot]` copies of an item of the smaller multiset go to copies of `slot`
    in the larger one.
    """

    injection: Mapping[tuple[int, int], int] | None = None
    violator: Violator | None = None

    def __bool__(self) -> bool:
        return self.injection is not None


@dataclass(frozen=True)
class Covering:
    """True with an `assignment`, or false with a `violator`.

    `assignment[item, generator, slot]` copies of an item go to that slot type of the generator
    at that position, over all copies of the generator.
    """

    assignment: Mapping[tuple[int, int, int], int] | None = None
    violator: Violator | None = None

    def __bool__(self) -> bool:
        return self.assignment is not None


def dominates(
    larger: Multiset,
    smaller: Multiset,
    *,
    order: Pairs | None = None,
    time_limit: float | None = None,
) -> Domination:
    """Can each element of `smaller` go to its own element of `larger`, at least as large?

    A multiset is a list with repeats, or counts. `order` holds pairs (larger, smaller) and is
    closed transitively; without it the order is total, with 0 the largest.

    Raises:
        InputError: an argument is malformed, or the order has a cycle.
        LimitError: z3 did not decide within `time_limit` seconds.
    """
    slots, demand = _counts(larger, "larger"), _counts(smaller, "smaller")
    matcher = Matcher(_order(order, {*slots, *demand}), deadline_after(time_limit))
    injection = matcher.assignment(slots, demand)
    if injection is None:
        return Domination(violator=matcher.violator(slots, demand))
    return Domination(injection)


def covers(
    generators: Iterable[Multiset],
    demand: Multiset,
    *,
    counts: Iterable[int] | None = None,
    order: Pairs | None = None,
    time_limit: float | None = None,
) -> Covering:
    """Proposition 7: do multisets dominated by these generators cover the demand?

    Each generator is used once, or as often as `counts` says. The rest is as for `dominates`.
    """
    listed = _listed(generators, "generators")
    chosen = [_counts(slots, f"generators[{g}]") for g, slots in enumerate(listed)]
    times = [1] * len(chosen) if counts is None else _naturals(counts, "counts")
    if len(times) != len(chosen):
        raise InputError(f"counts has {len(times)} entries for {len(chosen)} generators")
    owners: defaultdict[int, Counter[int]] = defaultdict(Counter)
    for generator, slots in enumerate(chosen):
        for slot, copies in slots.items():
            owners[slot][generator] = copies * times[generator]
    pooled = {slot: owned.total() for slot, owned in owners.items()}
    wanted = _counts(demand, "demand")
    matcher = Matcher(_order(order, {*pooled, *wanted}), deadline_after(time_limit))
    placed = matcher.assignment(pooled, wanted)
    if placed is None:
        return Covering(violator=matcher.violator(pooled, wanted))
    assignment = {
        (item, generator, slot): share
        for (item, slot), copies in placed.items()
        for generator, share in take(owners[slot], copies).items()
    }
    return Covering(dict(sorted(assignment.items())))


def _listed(value: object, place: str) -> list[Any]:
    if not isinstance(value, Iterable) or isinstance(value, str | bytes | Mapping):
        raise InputError(f"{place} must be a list, not {brief(value)}")
    return list(value)


def _naturals(value: object, place: str) -> list[int]:
    return [natural(entry, f"{place}[{at}]") for at, entry in enumerate(_listed(value, place))]


def _counts(value: object, place: str) -> Counter[int]:
    if not isinstance(value, Mapping):
        return Counter(_naturals(value, place))
    counts: Counter[int] = Counter()
    for key, copies in value.items():
        item = natural(key, f"an item number in {place}")
        if item in counts:
            raise InputError(f"{place} counts item {item} twice")
        counts[item] = natural(copies, f"{place}[{item}]")
    return counts


def _order(pairs: Pairs | None, items: set[int]) -> PartialOrder:
    if pairs is None:
        return PartialOrder(pairwise(sorted(items)))
    arcs = []
    for position, entry in enumerate(_listed(pairs, "order")):
        pair = _naturals(entry, f"order[{position}]")
        if len(pair) != 2:
            raise InputError(f"order[{position}] must be a pair (larger, smaller)")
        arcs.append((pair[0], pair[1]))
    return PartialOrder(arcs)
