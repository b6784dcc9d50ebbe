"""What a pricer offers, and the pricer of `generators`.

Costs and values here are floats, in units of the largest pattern cost.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple, Protocol, cast

import numpy as np

from setcover_verify.kernel.bounds.pricing import filled
from setcover_verify.model.instance import Instance
from setcover_verify.model.kinds import Generators
from setcover_verify.model.reading import Number, Pattern
from setcover_verify.relaxation.float_lp import TOLERANCE, Floats


class Offer(NamedTuple):
    """Patterns, the most profitable first; if `complete`, no better one was missed.

    No pattern's value exceeds `ratio` times its cost.
    """

    patterns: list[Pattern]
    ratio: float
    complete: bool
    shapes: Sequence[int] = ()  # for a packing kind, the one that yields each pattern


class Pricer(Protocol):
    def offer(self, values: Floats, most: int, *, thorough: bool = False) -> Offer: ...


def relative(instance: Instance, cost: Number, largest: Number | None = None) -> float:
    return float(Fraction(cost, (largest or instance.largest_cost()) or 1))


def ratio_of(excess: Floats, costs: Floats) -> float:
    return 1 + float((excess / np.maximum(costs, 1e-12)).max(initial=0))


class SlotPricer:
    """Each slot takes the best item at or below it."""

    def __init__(self, instance: Generators) -> None:
        self._instance = instance
        largest = instance.largest_cost()
        self._costs = np.array([relative(instance, w, largest) for _, w in instance.generators])
        entries = [(g, *pair) for g, (slots, _) in enumerate(instance.generators) for pair in slots]
        self._owners, self._slots = (np.array([e[k] for e in entries], int) for k in (0, 1))
        self._copies = np.array([float(min(copies, 10**100)) for _, _, copies in entries])

    def offer(self, values: Floats, most: int, *, thorough: bool = False) -> Offer:
        best = self._instance.order.best_below(cast(Any, values.tolist()))
        worth = values[best][self._slots] * self._copies
        excess = np.bincount(self._owners, worth, len(self._costs)) - self._costs
        ranked = np.argsort(-excess, kind="stable")[:most]
        generators = self._instance.generators
        patterns = [filled(generators[g].slots, best) for g in ranked if excess[g] > TOLERANCE]
        return Offer(patterns, ratio_of(excess, self._costs), True)
