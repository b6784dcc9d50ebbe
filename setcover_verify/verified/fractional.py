"""A fractional cover of types, as one of the user's own items."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import accumulate, pairwise
from math import floor, lcm

from setcover_verify.model.cover import read_use
from setcover_verify.model.instance import Instance, Json, Part
from setcover_verify.model.reading import Pattern

from .patterns import Slots, cheapest
from .shapes import Hint
from .steps import whole


def _spread(
    pattern: Pattern, items_of: Mapping[int, Sequence[int]], demands: Sequence[int]
) -> Iterator[tuple[Pattern, Fraction]]:
    """Patterns of items, with shares of 1, that divide each type's copies as its demand is divided.

    Each item has an interval as long as its due, and gets the points of a shifted unit grid in it.
    """
    intervals: list[tuple[int, tuple[Fraction, Fraction]]] = []
    for own, copies in pattern:
        ends = list(accumulate(demands[item] or len(items_of[own]) == 1 for item in items_of[own]))
        marks = [Fraction(copies * end, ends[-1]) for end in (0, *ends)]
        intervals += zip(items_of[own], pairwise(marks), strict=True)
    shifts = sorted({Fraction(0), Fraction(1), *(-end % 1 for _, (_, end) in intervals)})
    for shift, following in pairwise(shifts):
        counts = ((item, floor(b + shift) - floor(a + shift)) for item, (a, b) in intervals)
        yield tuple(pair for pair in counts if pair[1]), following - shift


def fractional_cover(instance: Instance, parts: Sequence[tuple[Part, Json]]) -> Hint:
    slots, found = Slots(instance), []
    for (types, type_of), data in parts:
        items_of = defaultdict(list)
        for item, own in type_of.items():
            items_of[own].append(item)
        scale = whole(data["fractional"]["scale"])
        for use in (read_use(value, "a use") for value in data["fractional"]["patterns"]):
            _, place = cheapest(types, use)
            for pattern, share in _spread(use.items, items_of, instance.demands):
                found.append(
                    ([place, pattern, slots.flows(pattern, place)], share * use.times / scale)
                )
    times = lcm(*{amount.denominator for _, amount in found})
    return [times, [[filling, int(amount * times)] for filling, amount in found]]
