"""The LP at a node of a proof tree over listed columns, and the leaves that it yields."""

from collections.abc import Mapping
from fractions import Fraction
from math import ceil, floor
from typing import NamedTuple

import numpy as np

from setcover_verify.evidence.records import BranchStep, CutStep, LeafStep
from setcover_verify.kernel.bounds.columns import Row, integers, rounded_row
from setcover_verify.kernel.bounds.duals import Dual
from setcover_verify.kernel.bounds.knapsack import Array
from setcover_verify.model.errors import LimitError
from setcover_verify.model.limits import MAX_ROWS
from setcover_verify.model.reading import Number
from setcover_verify.optimum.program import Choice, Program
from setcover_verify.relaxation.exact_lp import ExactLP
from setcover_verify.relaxation.float_lp import (
    TOLERANCE,
    WHOLE,
    Basis,
    Floats,
    NumericalError,
)
from setcover_verify.runtime.deadline import Deadline
from setcover_verify.runtime.work import charge

from .open_lp import OpenLP

Amount = float | Fraction

_GRID = 2.0**38  # duals are rounded to so many steps: fine, yet a column's sum stays in int64
_ROUNDING_UP = 1 + 1e-14  # covers the error of one division in doubles
_LEAST_VIOLATION = 0.01  # a weaker cut only slows the LP
_PROBING_PIVOTS = 25  # enough to tell a good branch from a bad one
# Barring columns takes a new LP and two steps of proof, which a few columns do not repay.
_BARRED_SHARE, _FEWEST_BARRED = 0.3, 50


def fractionality(amount: Amount) -> Amount:
    """The distance to the nearest integer; 0 for what is only the LP solver's noise."""
    if isinstance(amount, Fraction):
        return abs(amount - round(amount))
    distance = abs(amount - round(amount))
    return distance if distance > WHOLE else 0


class Point(NamedTuple):
    """The columns in use in an LP solution."""

    amounts: Mapping[int, Amount]

    @property
    def is_whole(self) -> bool:
        return not any(map(fractionality, self.amounts.values()))

    def rounded(self) -> Choice:
        return {column: times for column, x in self.amounts.items() if (times := round(x))}


class Mark(NamedTuple):
    rows: int
    lp: OpenLP | None
    basis: Basis | None = None


class _Bound(NamedTuple):
    """A leaf but for its side. Each column is worth `spare` less than scale times its cost."""

    dual: Dual
    multipliers: list[int]
    side: int
    spare: Array


def sides(columns: Array, most: int) -> tuple[Row, Row]:
    """The rows of a branch."""
    ones = np.ones(len(columns), np.int64)
    return Row(columns, -ones, -most), Row(columns, ones, most + 1)


class NodeLP:
    """A program with a stack of added rows. Floats go first; exact arithmetic backs them."""

    def __init__(self, program: Program, budget: Number, deadline: Deadline) -> None:
        self.program, self._deadline = program, deadline
        self.rows: list[Row] = []
        self._types = len(program.demands)
        self._lp: OpenLP | None = None
        self.value = 0.0
        if program.fits_floats and program.patterns:
            self._lp = OpenLP(program, deadline, np.arange(len(program.patterns)))
        self.set_budget(budget)

    def set_budget(self, budget: Number) -> None:
        """It may only fall. What refutes a budget refutes a lower one too."""
        self.budget = budget
        self.limit = float(Fraction(budget, self.program.largest)) if self._lp else 0.0

    @property
    def in_floats(self) -> bool:
        return self._lp is not None

    @property
    def room(self) -> float:
        """How far the LP must rise to close the node."""
        return max(self.limit - self.value, WHOLE)

    def push(self, row: Row) -> None:
        if len(self.rows) >= MAX_ROWS:
            raise LimitError("the proof would be deeper than the kernel allows")
        self.rows.append(row)
        if self._lp:
            self._lp.push(row)

    def mark(self) -> Mark:
        return Mark(len(self.rows), self._lp, self._lp.save() if self._lp else None)

    def back_to(self, mark: Mark) -> None:
        """Drop the rows added since. That spoils the solver's basis, so the old one returns."""
        if len(self.rows) > mark.rows:
            del self.rows[mark.rows :]
            self._lp = mark.lp
            if self._lp:
                self._lp.keep_rows(self._types + mark.rows)
                self._lp.restore(mark.basis)

    def probe(self, row: Row, mark: Mark) -> float:
        """About the LP's value with one more row; infinite if that would close the node."""
        self.push(row)
        value = self.estimate(_PROBING_PIVOTS)
        self.back_to(mark)
        return value

    def estimate(self, pivots: int = 10 * _PROBING_PIVOTS) -> float:
        value = self._lp.estimate(pivots) if self._lp else self.value
        return np.inf if value > self.limit + 10 * TOLERANCE else value

    def bar_dear_columns(self) -> tuple[BranchStep, LeafStep] | None:
        """Leave out the columns that would each exceed the budget at their reduced cost.

        The proof branches on all of them at once, and the leaf refutes the side that uses one.
        """
        lp = self._lp
        if lp is None or not lp.is_optimal or len(self.rows) >= MAX_ROWS:
            return None
        dear = lp.reduced_costs()[: len(lp.columns)] > self.room
        enough = max(_BARRED_SHARE * len(dear), _FEWEST_BARRED)
        if dear.sum() < enough or (bound := self._rounded(lp, lp.duals())) is None:
            return None
        lacking = max(0, floor(bound.dual.scale * self.budget) - bound.side + 1)
        dear &= bound.spare[lp.columns] >= lacking
        if not enough <= dear.sum() < len(dear):
            return None
        barred, barring = lp.columns[dear], (*lp.barring, len(self.rows))
        self.rows.append(sides(barred, 0)[0])
        self._lp = OpenLP(self.program, self._deadline, lp.columns[~dear], self.rows, barring)
        self._lp.start_from(lp)
        return BranchStep(barred.tolist(), 0), LeafStep(bound.dual, [*bound.multipliers, lacking])

    def parity_cut(self, items: list[int], point: Point) -> CutStep | None:
        """Add the cut that halves the sum of these types' rows, if it cuts off the point."""
        # On equations either sign gives the same cut, and the negative one is sparser.
        sign = -1 if self.program.exact_rows else 1
        dual = Dual([sign * (item in items) for item in range(self._types)], 2)
        multipliers = [0] * len(self.rows)
        values = self.program.columns.combine(dual, self.rows, multipliers, "cut")
        row = rounded_row(values, dual.worth(self.program.demands), 2)
        if (
            sum(-(-int(values[k]) // 2) * x for k, x in point.amounts.items())
            > row.side - _LEAST_VIOLATION
        ):
            return None
        self.push(row)
        return CutStep(dual, multipliers)

    def solve(self) -> LeafStep | Point:
        """A leaf that the kernel accepts, or else the LP's solution."""
        try:
            if lp := self._lp:
                value = lp.solve(dual=True)
                if value is None or value > self.limit + TOLERANCE / 10:
                    bound = self._rounded(lp, lp.ray() if value is None else lp.duals())
                    if bound and bound.side > bound.dual.scale * self.budget:
                        return LeafStep(bound.dual, bound.multipliers)
                if value is not None:
                    self.value = value
                    return Point(lp.amounts())
        except NumericalError:
            pass
        return self.solve_exactly()

    def _rounded(self, lp: OpenLP, duals: Floats) -> _Bound | None:
        """Whole multipliers near the duals, with the least scale that pays for every column."""
        program = self.program
        charge(200 + 2 * len(duals) + len(program.patterns) / 10)
        resolution = ceil(program.largest)
        grid = (
            np.floor(duals / max(np.abs(duals).max(), TOLERANCE) * _GRID).astype(np.int64).tolist()
        )
        values = [(value - 1 if value else 0) * resolution for value in grid[: self._types]]
        if not program.exact_rows:
            values = [max(value, 0) for value in values]
        multipliers = [max(value, 0) * resolution for value in grid[self._types :]]
        totals = program.columns.combine(Dual(values, 0), self.rows, multipliers, "leaf")
        paid = lp.columns[program.relative_costs[lp.columns] > 0]
        ratios = (totals[paid] // resolution + 1).astype(np.float64) / program.relative_costs[paid]
        scale = ceil(Fraction(ratios.max(initial=0) * _ROUNDING_UP) * resolution / program.largest)
        most = [floor(scale * cost) for cost in program.cost_levels]
        spare = integers(most, max(most))[program.levels] - totals
        if spare[lp.columns].min() < 0:
            return None
        for number in lp.barring:
            multipliers[number] += max(0, -int(spare[self.rows[number].columns].min()))
        dual = Dual(values, scale)
        side = dual.worth(program.demands)
        side += sum(m * row.side for m, row in zip(multipliers, self.rows, strict=True))
        return _Bound(dual, multipliers, side, spare)

    def solve_exactly(self) -> LeafStep | Point:
        program, types = self.program, self._types
        columns = [list(column) for column in program.patterns + program.transfers]
        sides = [*program.demands, *(row.side for row in self.rows)]
        for number, row in enumerate(self.rows, types):
            for column, entry in zip(row.columns.tolist(), row.coefficients.tolist(), strict=True):
                columns[column].append((number, entry))
        mirror = len(sides)
        if program.exact_rows:  # an equation is two inequalities
            sides += [-demand for demand in program.demands]
            for entries, pattern in zip(columns, program.patterns, strict=True):
                entries += [(mirror + item, -copies) for item, copies in pattern]
        lp = ExactLP(sides, self._deadline)
        for entries, cost in zip(
            columns, [*program.columns.costs, *[0] * len(program.transfers)], strict=True
        ):
            lp.add(entries, cost)
        farkas = lp.solve()
        values, scale = lp.duals() if farkas is None else (farkas, 0)
        if Dual(values, scale).worth(sides) <= scale * self.budget:
            return Point({k: x for k, x in lp.primal().items() if k < len(program.patterns)})
        for item, value in enumerate(values[mirror:]):
            values[item] -= value
        return LeafStep(Dual(values[:types], scale), values[types:mirror])
