"""Column generation in floating point."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import cast

import numpy as np

from setcover_verify.model.instance import Instance
from setcover_verify.model.kinds import Generators
from setcover_verify.model.packing import Packing
from setcover_verify.model.reading import Number, Pattern
from setcover_verify.runtime.deadline import NEVER, Deadline
from setcover_verify.runtime.progress import tell

from .float_lp import LARGEST_ENTRY, NOISE, Entries, FloatLP, Floats, NumericalError
from .pool import Pool
from .pricers.knapsack import KnapsackPricer
from .pricers.offers import Pricer, SlotPricer, relative

_SMOOTHING = 0.75  # the best dual's weight in pricing; more of it often prices in vain
_COLUMNS_A_ROUND = 400  # beyond that, the pricer's limit on shared items decides anyway
_PATIENCE = 5 * 10**8  # steps of pricing, about a second
_LARGEST_SIDE = 1024  # demands are scaled to this, since the solver's tolerance is absolute
_LAST_DIGITS = 1e-11  # relative; differences below it are rounding


class Master:
    """The covering LP over the patterns generated so far. Costs are in units of W.

    After `optimise`, `value` is the LP's cost, and `center` a dual that seems feasible and has the
    value `lower`.
    """

    def __init__(self, instance: Instance, deadline: Deadline = NEVER) -> None:
        self.instance, self.deadline = instance, deadline
        self.largest = instance.largest_cost() or 1
        self._only_cost = self.largest if instance.cost_values() == {self.largest} else None
        self.lp = FloatLP(deadline)
        self._pool: Pool[Pattern] = Pool(self.lp, 0, self._describe)
        self._relative: dict[Number, float] = {}
        types = len(instance.demands)
        self.lp.add_empty_rows([0] * types)
        self._sides = np.zeros(types)
        self._magnitude = 1.0
        self._too_large = False
        self._pricer: Pricer | None = None
        self._knapsack: KnapsackPricer | None = None
        self.demands: Sequence[int] = [0] * types
        self.caps: Sequence[int] = self.demands
        self.center: Floats = np.zeros(types)
        self.value = self.lower = 0.0
        self.iterations, self.tells = 0, False
        self._pool.permanent = self.add(((item, 1),) for item in instance.demanded)

    @property
    def patterns(self) -> list[Pattern]:
        return self._pool.keys

    @property
    def costs(self) -> list[Number]:
        return list(map(self._cost, self.patterns))

    def _cost(self, pattern: Pattern) -> Number:
        return self._only_cost or self.instance.realise(pattern)[0]

    def _describe(self, pattern: Pattern) -> tuple[Pattern, Entries, float]:
        if (cost := self._cost(pattern)) not in self._relative:
            self._relative[cost] = self.relative(cost)
        return pattern, (), self._relative[cost]

    def relative(self, cost: Number) -> float:
        return relative(self.instance, cost, self.largest)

    def add(self, patterns: Iterable[Pattern]) -> int:
        """Returns how many of the patterns are new."""
        new = [p for p in dict.fromkeys(patterns) if p]
        if not all(copies <= LARGEST_ENTRY for pattern in new for _, copies in pattern):
            self._too_large = True
            return 0
        return self._pool.add(new)

    def pose(self, demands: Sequence[int], caps: Sequence[int] | None = None) -> None:
        """Set the demands, and the most copies that a pattern may hold: by default, the demands."""
        self.demands, self.caps = demands, caps or demands
        if isinstance(self.instance, Packing):
            self._pricer = None
        if max(demands, default=0) > 10**100:
            raise NumericalError("a demand is too large for floating point")
        self.set_sides(np.array(demands, np.float64))
        if isinstance(self.instance, Packing):
            self._pool.cap(self.caps)

    def set_sides(self, demands: Floats) -> None:
        self._magnitude = max(1.0, float(demands.max(initial=0)) / _LARGEST_SIDE)
        sides = demands / self._magnitude
        for row in np.flatnonzero(sides != self._sides).tolist():
            self.lp.set_side(row, sides[row])
        self._sides = sides

    @property
    def pricer(self) -> Pricer:
        if self._pricer is None:
            if isinstance(self.instance, Generators):
                self._pricer = SlotPricer(self.instance)
            else:
                packing = cast(Packing, self.instance)
                self._pricer = self._knapsack = KnapsackPricer(
                    packing, self.caps, self._knapsack, deadline=self.deadline
                )
        return self._pricer

    @property
    def is_struggling(self) -> bool:
        """Whether pricing has taken so long that the last digits are not worth waiting for."""
        return self._knapsack is not None and self._knapsack.effort > _PATIENCE

    def optimise(
        self, enough: Callable[[float, float], bool] = lambda *_: False, *, hasty: bool = False
    ) -> bool:
        """Generate columns until none is found (True) or enough(lower, value) holds (False)."""
        demands = self._sides * self._magnitude
        self.center = np.where(demands > 0, self.center, 0)
        self.lower = float(self.center @ demands)
        self._solve(dual=True)
        while self.lower < self.value - _LAST_DIGITS * max(1, self.value):
            if self.tells:
                tell(f"solving the LP: {self.lower:.6g} to {self.value:.6g} bins")
            if enough(self.lower, self.value):
                return False
            duals = np.where(demands > 0, np.maximum(self.lp.duals(), 0), 0)
            # Pricing near the best dual so far damps the oscillation of the LP's duals.
            for weight, thorough in ((_SMOOTHING, False), (0, False), (0, True)):
                point = weight * self.center + (1 - weight) * duals
                offer = self.pricer.offer(point, _COLUMNS_A_ROUND, thorough=thorough)
                if (lower := float(point @ demands) / offer.ratio) > self.lower:
                    self.center, self.lower = point / offer.ratio, lower
                if self.add(offer.patterns):
                    break
                if self._too_large:
                    raise NumericalError("a pattern holds too many copies for floating point")
                if not weight and (offer.complete or thorough or hasty):
                    if not offer.complete and not hasty:  # the kernel's pricing may yet confirm it
                        self.center, self.lower = point, self.value
                    return True
            before = self.value
            self._solve(dual=False)
            if (
                self.value < before - NOISE and self._pool.purge()
            ):  # without progress it could cycle
                self._solve(dual=False)
        return True

    def _solve(self, *, dual: bool) -> None:
        self.iterations += 1
        if (value := self.lp.solve(dual=dual)) is None:
            raise NumericalError("the LP seems infeasible")
        self.value = value * self._magnitude

    def solution(self) -> list[tuple[int, float]]:
        """The columns in use, and how much."""
        primal = self.lp.primal()
        used = np.flatnonzero(primal > _LAST_DIGITS)
        return list(zip(used.tolist(), (primal[used] * self._magnitude).tolist(), strict=True))

    def whole_part(self) -> Counter[Pattern]:
        return +Counter({self.patterns[column]: int(amount) for column, amount in self.solution()})
