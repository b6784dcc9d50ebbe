"""The best cover and the best proved bound so far, for one material."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import cast

from setcover_verify.evidence.covers import cost_within_stock, covered_by
from setcover_verify.evidence.records import (
    Bounds,
    DualStep,
    Fractional,
    Proof,
    Step,
    TypedFractional,
)
from setcover_verify.kernel.bounds.duals import Dual, Totals
from setcover_verify.kernel.infeasible import dearest_cover
from setcover_verify.model.instance import Instance
from setcover_verify.model.kinds import VariableSized
from setcover_verify.model.packing import Packing
from setcover_verify.model.reading import Number, Pattern
from setcover_verify.relaxation.certify import bound_of
from setcover_verify.relaxation.greedy import greedy_cover, greedy_within_stock, volume_dual


class Incumbent:
    """Until `has_cover`, `cover` exceeds the stock, and `cost` is above that of any cover."""

    def __init__(self, types: Instance) -> None:
        self.types, self.totals = types, Totals(types)
        self.cover = greedy_cover(types, dict(enumerate(types.demands)))
        cost = cost_within_stock(types, self.cover)
        self.has_cover = cost is not None
        if cost is None:
            cost = self.totals.at_least(dearest_cover(cast(Packing, types)) + self.totals.unit)
        self.cost: Number = cost
        self.dual = Dual([0] * len(types.demands), 1)
        self.worths: Sequence[int] | None = None
        self.lp_bound = self.lower = Fraction(0)
        self.fractional: Fractional | TypedFractional | None = None
        self._steps: Callable[[], Sequence[Step]] | None = None
        self.offer_dual(volume_dual(types))
        if isinstance(types, VariableSized):
            self.offer_completed(Counter())

    @property
    def is_settled(self) -> bool:
        """Whether the cover is optimal or, if there is none, none exists."""
        return self.cost <= self.lower

    @property
    def budget(self) -> Fraction:
        """The most that a better cover can cost."""
        return self.totals.below(self.cost)

    def offer(self, cover: Counter[Pattern] | None, *, on_a_tie: bool = False) -> None:
        if cover is None or (cost := cost_within_stock(self.types, cover)) is None:
            return
        if cost < self.cost or not self.has_cover or (on_a_tie and cost == self.cost):
            self.cover, self.cost, self.has_cover = cover, cost, True

    def left_by(self, start: Counter[Pattern]) -> Counter[int]:
        return Counter(dict(enumerate(self.types.demands))) - covered_by(start)

    def offer_completed(self, start: Counter[Pattern], spent: Mapping[int, int] = {}) -> None:
        """`spent` counts the bins of each class that `start` takes from the stock."""
        if isinstance(self.types, VariableSized):
            self.offer(start + greedy_within_stock(self.types, self.left_by(start), spent))
        else:
            self.offer(start + greedy_cover(self.types, self.left_by(start)))

    def offer_dual(self, dual: Dual) -> None:
        """The dual must be feasible."""
        if (bound := bound_of(dual, self.types.demands)) > self.lp_bound:
            self.dual, self.worths, self.lp_bound = dual, None, bound
            if (total := self.totals.at_least(bound)) >= self.lower:
                self.lower, self._steps = total, None

    def offer_stock_dual(self, dual: Dual, worths: Sequence[int], bound: Fraction) -> None:
        """The LP bound under the stock. A proof must already have raised `lower` as far."""
        if self.lp_bound < bound <= self.lower:
            self.dual, self.worths, self.lp_bound = dual, worths, bound

    def offer_proof(self, budget: Number, steps: Callable[[], Sequence[Step]]) -> None:
        """The steps show that no cover costs `budget` or less. Only the last are written out."""
        if (bound := self.totals.at_least(budget + self.totals.unit)) > self.lower:
            self.lower, self._steps = bound, steps

    def restate(self, steps: Sequence[Step]) -> None:
        """Another proof of the same bound."""
        self._steps = lambda: steps

    def proof(self) -> Proof:
        return Proof(self.lower, self._steps() if self._steps else [DualStep(self.dual)])

    def bounds(self, *, with_proof: bool = True) -> Bounds:
        needed = with_proof and self.lower > self.totals.at_least(self.lp_bound)
        return Bounds(
            self.dual, self.proof() if needed else None, self.fractional, worths=self.worths
        )
