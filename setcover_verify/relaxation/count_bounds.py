"""Exact bounds under limits on counts: from rounded prices, or from exact column generation."""

from collections.abc import Iterable
from fractions import Fraction
from math import ceil
from typing import NamedTuple

import numpy as np

from setcover_verify.kernel.bounds.duals import Dual
from setcover_verify.kernel.bounds.pricing import above_worth
from setcover_verify.model.limits import metered
from setcover_verify.model.packing import Packing
from setcover_verify.model.reading import Number
from setcover_verify.runtime.deadline import Deadline
from setcover_verify.runtime.work import charge

from .certify import PRICING_WORK
from .count_master import Column, CountMaster, Group, Limits
from .exact_lp import ExactLP

_GRID = 2.0**44  # about what the LP solver gets right, with room for sums in int64
_MARGIN = 64  # steps of the grid added to a worth, so that exact pricing passes the first time
_ROUGH_SCALE = 2**14  # beyond this largest cost, a whole scale would lose digits of the bound


class CountBound(NamedTuple):
    """scale · cost ≥ side for every cover within the rows, which are (group, sign, side)."""

    dual: Dual
    worths: list[int]
    rows: dict[tuple[Group, int, int], int]
    side: int

    @property
    def coefficients(self) -> list[int]:
        total = list(self.worths)
        for (group, sign, _), multiplier in self.rows.items():
            for k in group:
                total[k] += sign * multiplier
        return total

    def value(self, ceiling: Number) -> Number:
        """The bound, or `ceiling` if it shows that there is no cover."""
        if not self.dual.scale:
            return ceiling if self.side > 0 else 0
        return min(Fraction(self.side, self.dual.scale), ceiling)


def stock_limits(instance: Packing) -> dict[tuple[Group, int], int]:
    return {((k,), -1): -n for k, (_, n) in enumerate(instance.classes) if n is not None}


def _bound(
    instance: Packing, values: list[int], worths: list[int], weights: Limits, limits: Limits
) -> CountBound:
    rows = {(*key, limits[key]): weight for key, weight in weights.items() if weight}
    side = Dual(values, 0).worth(instance.demands) + sum(m * row[2] for row, m in rows.items())
    return CountBound(Dual(values, 0), worths, rows, side)


def _searched_worths(instance: Packing, values: list[int], near: list[float]) -> list[int]:
    worths = [ceil(worth) + _MARGIN if worth else 0 for worth in near]
    while True:
        charge(100 * len(values))
        with metered(PRICING_WORK):
            if (found := above_worth(instance, values, worths)) is None:
                return worths
        worths[found[1]] = sum(values[item] * copies for item, copies in found[0]) + _MARGIN


def rounded_bound(master: CountMaster, limits: Limits) -> CountBound | None:
    """Integers near the prices that the kernel accepts; None if there are none."""
    instance, prices = master.instance, master.prices
    top = max(
        prices.values.max(initial=0), prices.worths.max(initial=0), *prices.multipliers.values(), 0
    )
    if not top:
        return None
    factor, stretch = _GRID / top, ceil(Fraction(instance.largest_cost(), _ROUGH_SCALE)) or 1
    values = np.floor(prices.values * factor).astype(np.int64).tolist()
    worths = master.worths(values) or _searched_worths(
        instance, values, (prices.worths * factor).tolist()
    )
    values, worths = ([entry * stretch for entry in entries] for entries in (values, worths))
    weights = {key: round(m * factor) * stretch for key, m in prices.multipliers.items()}
    costs = [cost for cost, _ in instance.classes]
    for k, excess in enumerate(_bound(instance, values, worths, weights, limits).coefficients):
        if (
            excess > 0 and not costs[k]
        ):  # no scale makes up for a free bin's worth, but its limit can
            if ((k,), -1) not in limits:
                return None
            weights[(k,), -1] = weights.get(((k,), -1), 0) + excess
    bound = _bound(instance, values, worths, weights, limits)
    ratios = (Fraction(c, cost) for c, cost in zip(bound.coefficients, costs, strict=True) if cost)
    return bound._replace(dual=Dual(values, max(0, ceil(max(ratios, default=0)))))


class ExactPoint(NamedTuple):
    counts: list[Fraction]
    used: dict[Column, Fraction]


def exact_bound(
    instance: Packing, limits: Limits, columns: Iterable[Column], deadline: Deadline
) -> tuple[CountBound, ExactPoint | None]:
    """The LP's optimum in exact arithmetic, with no point if it is infeasible."""
    types, classes = len(instance.demands), len(instance.classes)
    first = types + classes
    lp = ExactLP([*instance.demands, *[0] * classes, *limits.values()], deadline)
    for k, (cost, _) in enumerate(instance.classes):
        counted = [(row, sign) for row, (group, sign) in enumerate(limits, first) if k in group]
        lp.add([(types + k, 1), *counted], cost)
    listed = list(columns)
    for pattern, k in listed:
        lp.add([*pattern, (types + k, -1)], 0)
    while True:
        farkas = lp.solve()
        duals, scale = lp.duals() if farkas is None else (farkas, 0)
        with metered(PRICING_WORK):
            found = above_worth(instance, duals[:types], duals[types:first])
        if found is None:
            break
        listed.append(found)
        lp.add([*found[0], (types + found[1], -1)], 0)
    weights = dict(zip(limits, duals[first:], strict=True))
    bound = _bound(instance, duals[:types], duals[types:first], weights, limits)
    bound = bound._replace(dual=Dual(duals[:types], scale))
    if farkas is not None:
        return bound, None
    primal = lp.primal()
    used = {listed[k - classes]: amount for k, amount in primal.items() if k >= classes}
    return bound, ExactPoint([primal.get(k, Fraction(0)) for k in range(classes)], used)
