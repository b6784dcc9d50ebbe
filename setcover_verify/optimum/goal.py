"""What a node of a proof tree for a packing kind has to show."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from setcover_verify.kernel.bounds.duals import Dual
from setcover_verify.kernel.bounds.pricing import patterns_within
from setcover_verify.model.limits import metered
from setcover_verify.model.packing import Packing
from setcover_verify.model.reading import Number, Pattern
from setcover_verify.relaxation.certify import bound_of
from setcover_verify.relaxation.pricers.knapsack import KnapsackPricer, Sampler
from setcover_verify.relaxation.pricers.offers import relative
from setcover_verify.runtime.work import charge

LISTING_WORK = 2 * 10**9  # within the kernel's own allowance, so that it can list them too


class Goal(NamedTuple):
    """No cover of `demands` costs `budget` or less.

    `dual` is feasible for the demands; `path` holds the patterns that splits have fixed.
    """

    demands: tuple[int, ...]
    budget: Number
    dual: Dual
    path: tuple[Pattern, ...] = ()

    @property
    def slack(self) -> Fraction:
        """The largest reduced cost that a pattern of such a cover could have."""
        return self.budget - bound_of(self.dual, self.demands)

    def sampler(self, types: Packing, caps: Sequence[int] | None = None) -> Sampler:
        unit = self.dual.scale * (types.largest_cost() or 1)
        values = np.array([float(min(value, unit) / unit) for value in self.dual.values])
        slack = relative(types, min(self.slack, types.largest_cost()))
        return Sampler(KnapsackPricer(types, caps or self.demands), values, slack)

    def candidates(
        self, types: Packing, caps: Sequence[int], item: int | None = None
    ) -> dict[Pattern, Number]:
        """The patterns as the kernel will list them. Raises LimitError if they are too many."""
        with metered(LISTING_WORK):
            found = patterns_within(types, *self.dual, caps, self.slack * self.dual.scale, item)
        charge(100 * len(caps) + 20 * len(found))
        return found

    def after(self, types: Packing, case: Pattern) -> "Goal":
        demands = list(self.demands)
        for item, copies in case:
            demands[item] -= copies
        budget = self.budget - types.realise(case)[0]
        return Goal(tuple(demands), budget, self.dual, (*self.path, case))
