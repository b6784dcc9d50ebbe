"""The best cover and the best proved bound so far."""

from collections import Counter
from fractions import Fraction

from setcover_verify.evidence.covers import cost_of, covered_by
from setcover_verify.evidence.records import Fractional, Proof, Step
from setcover_verify.kernel.bounds.duals import Dual, Totals
from setcover_verify.model.instance import Instance
from setcover_verify.model.reading import Number, Pattern
from setcover_verify.relaxation.certify import bound_of
from setcover_verify.relaxation.greedy import greedy_cover, volume_dual


class Incumbent:
    def __init__(self, types: Instance) -> None:
        self.types, self.totals = types, Totals(types)
        self.cover = greedy_cover(types, dict(enumerate(types.demands)))
        self.cost = cost_of(types, self.cover)
        self.dual = Dual([0] * len(types.demands), 1)
        self.lp_bound = self.lower = Fraction(0)
        self.proof: Proof | None = None
        self.fractional: Fractional | None = None
        self.offer_dual(volume_dual(types))

    @property
    def is_optimal(self) -> bool:
        return self.cost <= self.lower

    @property
    def budget(self) -> Fraction:
        """The most that a better cover can cost."""
        return self.totals.below(self.cost)

    def offer(self, cover: Counter[Pattern] | None) -> None:
        if cover is not None and (cost := cost_of(self.types, cover)) < self.cost:
            self.cover, self.cost = cover, cost

    def left_by(self, start: Counter[Pattern]) -> Counter[int]:
        return Counter(dict(enumerate(self.types.demands))) - covered_by(start)

    def offer_completed(self, start: Counter[Pattern]) -> None:
        self.offer(start + greedy_cover(self.types, self.left_by(start)))

    def offer_dual(self, dual: Dual) -> None:
        """The dual must be feasible."""
        if (bound := bound_of(dual, self.types.demands)) > self.lp_bound:
            self.dual, self.lp_bound = dual, bound
            self.lower = max(self.lower, self.totals.at_least(bound))

    def offer_proof(self, budget: Number, steps: list[Step]) -> None:
        """The steps show that no cover costs `budget` or less."""
        if (bound := self.totals.at_least(budget + self.totals.unit)) > self.lower:
            self.lower, self.proof = bound, Proof(bound, steps)
