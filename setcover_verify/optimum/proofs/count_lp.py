"""The LP at a node of the count tree. Floats go first; exact arithmetic backs them."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple, cast

from setcover_verify.model.packing import Packing
from setcover_verify.optimum.attempt import Attempt
from setcover_verify.relaxation.count_bounds import CountBound, exact_bound, rounded_bound
from setcover_verify.relaxation.count_master import Column, CountMaster
from setcover_verify.relaxation.float_lp import NOISE, NumericalError, fits_floats

from .count_tree import Node

_FINEST_COST = 10**9  # units in a cover's cost, beyond which floats cannot tell totals apart
_FEW_CLASSES = 20  # with more, steering spreads its surplus over counts that need no branch
_LARGEST_CAP = 10**6  # copies in a pattern, for estimates where the demands are beyond floats


class CountPoint(NamedTuple):
    counts: Sequence[float] | Sequence[Fraction]
    used: Mapping[Column, float] | Mapping[Column, Fraction]


class CountLP:
    """`latest` is the last bound found, which need not have raised its node's."""

    def __init__(self, attempt: Attempt) -> None:
        best, types = attempt.best, cast(Packing, attempt.types)
        self._best, self.master = best, CountMaster(types, attempt.deadline)
        self._in_floats = fits_floats((), types.demands)
        self._in_floats &= best.cost <= _FINEST_COST * best.totals.unit
        self.master.pose(
            types.demands if self._in_floats else [min(d, _LARGEST_CAP) for d in types.demands]
        )
        known = attempt.master.patterns if attempt.has_master else best.cover
        fitting = (p for p in known if all(n <= types.demands[item] for item, n in p))
        self._in_use = [(p, k) for p in fitting for k in types.classes_of(p)]
        if self._in_floats:
            self.master.add(self._in_use)
        self.latest: CountBound | None = None

    def solve(self, node: Node, *, is_hurried: bool) -> CountPoint | None:
        """Raise the node's bound to its LP's; None if that closes it.

        If `is_hurried`, the LP is solved only as far as the bound needs, and with few classes the
        point is steered to cost at least the node's bound, as whole counts have to.
        """
        if self._in_floats:
            with suppress(NumericalError):
                return self._solve_in_floats(
                    node,
                    is_hurried,
                    is_hurried and len(self.master.instance.classes) <= _FEW_CLASSES,
                )
        master = self.master
        bound, point = exact_bound(master.instance, node.limits, self._in_use, master.deadline)
        self._raise(node, bound)
        if point is None or node.lower >= self._best.cost:
            return None
        self._in_use = list(point.used)
        return CountPoint(*point)

    def _solve_in_floats(self, node: Node, is_hurried: bool, steer: bool) -> CountPoint | None:
        master, best = self.master, self._best
        closing, known = master.relative(best.budget) + NOISE, master.relative(node.lower) + NOISE
        near = master.relative(best.totals.unit) / 4  # so that the point is worth branching on
        master.limit(node.limits, node.lower if steer else 0)

        def enough(lower: float, value: float) -> bool:
            if lower > closing or not is_hurried:
                return lower > closing
            # Further columns could not raise the bound to the next total.
            total = best.totals.at_least(Fraction(max(lower - NOISE, 0)) * master.largest)
            return value <= max(known, master.relative(total) + NOISE) and (
                steer or value - lower < near
            )

        while True:
            master.optimise(enough)
            if steer and master.value == math.inf:  # perhaps only for the steering's sake
                return self._solve_in_floats(node, is_hurried, steer=False)
            if master.lower > known or not is_hurried:
                self._raise(node, rounded_bound(master, node.limits))
            if node.lower >= best.cost:
                return None
            counts, used, covers = master.solution()
            if covers:
                return CountPoint(counts.tolist(), used)
            if not master.raise_fine():
                raise NumericalError("the LP is neither clearly feasible nor clearly not")

    def _raise(self, node: Node, bound: CountBound | None) -> None:
        self.latest = bound
        if bound is not None:
            lower = self._best.totals.at_least(max(0, bound.value(self._best.cost)))
            if lower > node.lower or node.reason is None:
                node.lower, node.reason, node.listing = lower, bound, None
