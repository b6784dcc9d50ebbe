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


def _by_class(instance: Packing, values: Sequence[int]) -> Knapsack:
    """A knapsack whose shapes have their class in place of their cost."""
    layers, shapes, classes = instance.class_layout(instance.demands)
    numbered = [shape._replace(cost=k) for shape, k in zip(shapes, classes, strict=True)]
    return Knapsack(instance.weights, values, layers, numbered)


def above_worth(
    instance: Packing, values: Sequence[int], worths: Sequence[int]
) -> tuple[Pattern, int] | None:
    """The pattern and class k for which values(p) most exceeds worths[k]; None if none does."""
    found = _by_class(instance, values).best_by_shape(lambda k: worths[int(k)] + 1)
    return None if found is None else (found[0], int(found[1]))


def reaching(
    instance: Packing, values: Sequence[int], targets: Sequence[int]
) -> list[tuple[Pattern, int]]:
    """Each non-empty pattern with each of its classes k where values(p) ≥ targets[k], sorted."""
    found = _by_class(instance, values).listing_by_shape(lambda k: targets[int(k)])
    return sorted((pattern, int(k)) for pattern, k in found if k in instance.classes_of(pattern))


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
