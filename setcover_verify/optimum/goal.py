"""What a node of a proof tree for a packing kind has to show."""

from collections.abc import Sequence
from fractions import Fraction
from math import floor
from typing import NamedTuple

import numpy as np

from setcover_verify.kernel.bounds.duals import Dual
from setcover_verify.kernel.bounds.pricing import patterns_within
from setcover_verify.model.instance import Instance
from setcover_verify.model.kinds import BinPacking
from setcover_verify.model.limits import metered
from setcover_verify.model.packing import Packing
from setcover_verify.model.reading import Number, Pattern
from setcover_verify.relaxation.certify import bound_of
from setcover_verify.relaxation.knapsack import KnapsackPricer, Sampler
from setcover_verify.relaxation.pricing import relative
from setcover_verify.runtime.work import charge

LISTING_WORK = 2 * 10**9  # within the kernel's own allowance, so that it can list them too
_LARGEST_CAPACITY = 2**20  # a search for exact fills takes a bit for every load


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


def waste(types: BinPacking, goal: Goal) -> int:
    volume = sum(w * demand for (w,), demand in zip(types.weights, goal.demands, strict=True))
    return floor(goal.budget) * types.rooms[0][0] - volume


def is_tight(types: Instance, goal: Goal) -> bool:
    """Whether all bins together may waste less than one piece of the smallest size."""
    if not isinstance(types, BinPacking) or types.rooms[0][0] > _LARGEST_CAPACITY:
        return False
    return 0 <= waste(types, goal) < min(types.weights[item][0] for item in types.demanded)
