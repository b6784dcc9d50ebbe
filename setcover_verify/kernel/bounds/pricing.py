"""Exact pricing: the patterns that a dual vector values at nearly their cost, or above it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from math import ceil, floor
from typing import cast

from setcover_verify.model.instance import Instance
from setcover_verify.model.kinds import Generators
from setcover_verify.model.limits import spend
from setcover_verify.model.packing import Packing
from setcover_verify.model.reading import Number, Pattern, as_pattern

from .knapsack import Knapsack


def overvalued(
    instance: Instance, values: Sequence[int], scale: int, caps: Sequence[int]
) -> Pattern | None:
    """A pattern p with values(p) > scale · cost(p), or None if there is none.

    Values are not negative. A packing kind considers only patterns within `caps`.
    """
    if isinstance(instance, Generators):
        return next(overvalued_fillings(instance, values, scale), None)
    packing = cast(Packing, instance)
    knapsack = Knapsack(packing.weights, values, *packing.layout(caps))
    return knapsack.best(lambda cost: floor(scale * cost) + 1)


def patterns_within(
    instance: Packing,
    values: Sequence[int],
    scale: int,
    caps: Sequence[int],
    slack: Number,
    holding: int | None = None,
) -> dict[Pattern, Number]:
    """Each non-empty pattern with scale · cost(p) − values(p) ≤ slack, sorted, with its cost.

    With `holding`, only the patterns that hold that item.
    """
    knapsack = Knapsack(instance.weights, values, *instance.layout(caps))
    if holding is not None:
        knapsack = knapsack.holding(holding)
    return knapsack.listing(lambda cost: ceil(scale * cost - slack))


def overvalued_fillings(
    instance: Generators, values: Sequence[int], scale: int
) -> Iterator[Pattern]:
    """Each generator, with the best item in each slot, that is worth more than it costs."""
    best = instance.order.best_below(values)
    for slots, cost in instance.generators:
        spend(arithmetic=5 * (1 + len(slots)))
        if sum(values[best[slot]] * copies for slot, copies in slots) > scale * cost:
            yield filled(slots, best)


def filled(slots: Pattern, items: Sequence[int]) -> Pattern:
    """The pattern that has items[slot] in each slot."""
    counts: Counter[int] = Counter()
    for slot, copies in slots:
        counts[items[slot]] += copies
    return as_pattern(counts)
