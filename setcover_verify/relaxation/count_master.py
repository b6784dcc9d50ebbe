"""Column generation with a variable for the number of bins of each class, in floating point.

Patterns are free, and draw on their class's variable, which carries the cost. So a limit on counts
is a short row, and the dual of a class's row is what a bin of that class is worth.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from setcover_verify.model.packing import Packing
from setcover_verify.model.reading import Number, Pattern
from setcover_verify.runtime.deadline import Deadline

from .float_lp import NOISE, TOLERANCE, FloatLP, Floats, NumericalError
from .pool import Pool
from .pricers.knapsack import KnapsackPricer

Group = tuple[int, ...]
"""Classes whose bins are counted together."""
Column = tuple[Pattern, int]
"""A pattern and its class."""
Limits = Mapping[tuple[Group, int], int]
"""For each group and sign, the side of the row: sign · count ≥ side."""

_SMOOTHING = 0.5  # the last priced point's weight in the next, which damps the duals' oscillation
_COLUMNS_A_ROUND = 400  # beyond that, the pricer's limit on shared items decides anyway
# An uncovered piece costs so many of the dearest bins, rising until none is left or none need be.
_FINES = (8.0, 512.0, 32768.0)


class Prices(NamedTuple):
    """A dual, in units of the largest cost: for types, for classes, and for the limits."""

    values: Floats
    worths: Floats
    multipliers: dict[tuple[Group, int], float]


class CountMaster:
    """After `optimise`, the LP costs `value`, and `prices` seem to prove the bound `lower`."""

    def __init__(self, instance: Packing, deadline: Deadline) -> None:
        self.instance, self.deadline = instance, deadline
        self.largest = instance.largest_cost() or 1
        self._types, self._classes = len(instance.demands), len(instance.classes)
        self._costs = [self.relative(cost) for cost, _ in instance.classes]
        lp = self._lp = FloatLP(deadline)
        lp.add_empty_rows([0] * (self._types + self._classes + 1))
        self._floor_row = self._types + self._classes
        counts = [[(self._types + k, 1.0), (self._floor_row, w)] for k, w in enumerate(self._costs)]
        lp.add_columns(counts, self._costs)
        lp.add_columns([[(item, 1)] for item in range(self._types)], [_FINES[0]] * self._types)
        self._first = self._classes + self._types
        self._pool: Pool[Column] = Pool(
            lp, self._first, lambda c: (c[0], [(self._types + c[1], -1)], 0)
        )
        self._fine = _FINES[0]
        self._rows: dict[Group, int] = {}
        self._ranges: dict[Group, tuple[int, int | None]] = {}
        self._limits: Limits = {}
        self._demands: Sequence[int] = [0] * self._types
        self._pricer: KnapsackPricer | None = None
        self._class_of: list[int] = []
        self.value = self.lower = 0.0
        self.prices = Prices(np.zeros(self._types), np.zeros(self._classes), {})

    def relative(self, cost: Number) -> float:
        return float(Fraction(cost, self.largest))

    def add(self, columns: Iterable[Column]) -> int:
        """Returns how many of them are new."""
        return self._pool.add(columns)

    def pose(self, demands: Sequence[int]) -> None:
        """Set the demands, beyond which no pattern may go."""
        for item, (old, new) in enumerate(zip(self._demands, demands, strict=True)):
            if old != new:
                self._lp.set_side(item, new)
        self._demands = demands
        self._pool.cap(demands)
        # A class stays on offer when the pieces that gave rise to it are gone.
        layers, shapes, self._class_of = self.instance.class_layout(self.instance.demands)
        layers = [layer._replace(times=min(layer.times, demands[layer.item])) for layer in layers]
        self._pricer = KnapsackPricer(
            self.instance, demands, self._pricer, (layers, shapes), deadline=self.deadline
        )

    def limit(self, limits: Limits, floor: Number = 0) -> None:
        """`floor` is a cost below which no cover lies. It steers the LP, and is in no proof."""
        self._limits = limits
        self._lp.set_side(self._floor_row, self.relative(floor))
        ranges = {}
        for group, _ in limits:
            most = limits.get((group, -1))
            ranges[group] = limits.get((group, 1), 0), None if most is None else -most
            if group not in self._rows:
                self._rows[group] = self._floor_row + 1 + len(self._rows)
                self._lp.add_row([(k, 1) for k in group], 0)
        for group in self._ranges.keys() | ranges.keys():
            if self._ranges.get(group) != ranges.get(group):
                self._lp.set_side(self._rows[group], *ranges.get(group, (0, None)))
        self._ranges = ranges

    def pricer_at(self, worths: Floats) -> KnapsackPricer:
        if self._pricer is None:
            raise RuntimeError("no demands were posed")
        self._pricer.costs = worths[self._class_of]
        return self._pricer

    def worths(self, values: Sequence[int]) -> list[int] | None:
        """Each class's greatest value, where the pricer's table is exact."""
        if self._pricer is None or (best := self._pricer.best_values(values)) is None:
            return None
        found = [0] * self._classes
        for k, value in zip(self._class_of, best, strict=True):
            found[k] = max(found[k], value)
        return found

    def optimise(self, enough: Callable[[float, float], bool]) -> None:
        """Generate columns until none is found or enough(lower, value) holds.

        If only the limits are at fault, `value` is infinite and `prices` is a ray.
        """
        self.lower, center = -np.inf, None
        if (value := self._lp.solve(dual=True)) is None:
            self.value = self.lower = np.inf
            self.prices = self._prices(self._lp.ray())
            return
        demands = np.array(self._demands, np.float64)
        while True:
            self.value, duals = value, self._prices(self._lp.duals())
            for weight in (0.0,) if center is None else (_SMOOTHING, 0.0):
                point = duals if center is None else _mixed(center, duals, weight)
                offer = self.pricer_at(point.worths).offer(point.values, _COLUMNS_A_ROUND)
                if not (offer.patterns or offer.complete or weight):
                    offer = self.pricer_at(point.worths).offer(point.values, 1, thorough=True)
                lower = float(point.values @ demands) / offer.ratio
                lower += sum(m * self._limits[key] for key, m in point.multipliers.items())
                if lower > self.lower:
                    self.lower, self.prices = (
                        lower,
                        point._replace(values=point.values / offer.ratio),
                    )
                center = point
                if enough(self.lower, value):
                    return
                if self.add(
                    zip(offer.patterns, map(self._class_of.__getitem__, offer.shapes), strict=True)
                ):
                    break
            else:
                return
            value = self._lp.solve(dual=False)
            if value is not None and value < self.value - NOISE and self._pool.purge():
                value = self._lp.solve(dual=False)
            if value is None:
                raise NumericalError("the LP seems infeasible")

    def _prices(self, duals: Floats) -> Prices:
        multipliers = {
            (group, sign): float(sign * duals[self._rows[group]])
            for group, sign in self._limits
            if sign * duals[self._rows[group]] > 0
        }
        kept = np.where(duals[: self._floor_row] > TOLERANCE / 100, duals[: self._floor_row], 0)
        values = np.where(np.array(self._demands) > 0, kept[: self._types], 0)
        return Prices(values, kept[self._types :], multipliers)

    def solution(self) -> tuple[Floats, dict[Column, float], bool]:
        """The counts, the columns in use, and whether those cover the demands."""
        primal = self._lp.primal()
        if not len(primal):
            raise NumericalError("the LP has no solution")
        amounts = primal[self._first :]
        used = {self._pool.keys[k]: float(amounts[k]) for k in np.flatnonzero(amounts > TOLERANCE)}
        return primal[: self._classes], used, primal[self._classes : self._first].sum() < NOISE

    def raise_fine(self) -> bool:
        """Make uncovered pieces dearer; False if floating point allows no more."""
        if self._fine == _FINES[-1]:
            return False
        self._fine = _FINES[_FINES.index(self._fine) + 1]
        for item in range(self._types):
            self._lp.set_cost(self._classes + item, self._fine)
        return True


def _mixed(old: Prices, new: Prices, weight: float) -> Prices:
    multipliers = {
        key: weight * old.multipliers.get(key, 0) + (1 - weight) * new.multipliers.get(key, 0)
        for key in old.multipliers | new.multipliers
    }
    values, worths = (weight * a + (1 - weight) * b for a, b in zip(old[:2], new[:2], strict=True))
    return Prices(values, worths, multipliers)
