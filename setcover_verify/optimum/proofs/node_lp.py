"""The LP at a node of a proof tree over listed columns, and the leaves that it yields."""

from collections.abc import Mapping
from fractions import Fraction
from math import ceil
from typing import NamedTuple

import numpy as np

from setcover_verify.evidence.records import CutStep, LeafStep
from setcover_verify.kernel.bounds.columns import Row, rounded_row
from setcover_verify.kernel.bounds.duals import Dual
from setcover_verify.model.errors import CertificateError, LimitError
from setcover_verify.model.limits import MAX_ROWS
from setcover_verify.model.reading import Number
from setcover_verify.optimum.program import Choice, Program
from setcover_verify.relaxation.exact_lp import ExactLP
from setcover_verify.relaxation.float_lp import (
    TOLERANCE,
    WHOLE,
    Basis,
    FloatLP,
    Floats,
    NumericalError,
)
from setcover_verify.runtime.deadline import Deadline

Amount = float | Fraction

_GRID = 2.0**38  # duals are rounded to so many steps: fine, yet a column's sum stays in int64
_ROUNDING_UP = 1 + 1e-14  # covers the error of one division in doubles
_LEAST_VIOLATION = 0.01  # a weaker cut only slows the LP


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
    basis: Basis | None


class NodeLP:
    """A program with a stack of added rows. Floats go first; exact arithmetic backs them."""

    def __init__(self, program: Program, budget: Number, deadline: Deadline) -> None:
        self.program, self.budget, self._deadline = program, budget, deadline
        self.rows: list[Row] = []
        self._types = len(program.demands)
        self._lp = FloatLP(deadline) if program.fits_floats and program.patterns else None
        self.value = 0.0
        if self._lp:
            self.limit = float(Fraction(budget, program.largest))
            for demand in program.demands:
                self._lp.add_row([], demand, equal=program.exact_rows)
            self._lp.add_columns(program.patterns, program.relative_costs.tolist())
            self._lp.add_columns(program.transfers, [0.0] * len(program.transfers))

    @property
    def in_floats(self) -> bool:
        return self._lp is not None

    def push(self, row: Row) -> None:
        if len(self.rows) == MAX_ROWS:
            raise LimitError("the proof would be deeper than the kernel allows")
        self.rows.append(row)
        if self._lp:
            entries = zip(row.columns.tolist(), row.coefficients.tolist(), strict=True)
            self._lp.add_row(list(entries), row.side)

    def mark(self) -> Mark:
        return Mark(len(self.rows), self._lp.save() if self._lp else None)

    def back_to(self, mark: Mark) -> None:
        """Drop the rows added since. That spoils the solver's basis, so the old one returns."""
        if len(self.rows) > mark.rows:
            del self.rows[mark.rows :]
            if self._lp:
                self._lp.keep_rows(self._types + mark.rows)
                self._lp.restore(mark.basis)

    def probe(self, row: Row, mark: Mark) -> float:
        """The LP's value with one more row; infinite if that would close the node."""
        self.push(row)
        try:
            value = self._lp.solve(dual=True) if self._lp else self.value
        except NumericalError:
            value = self.value
        self.back_to(mark)
        return np.inf if value is None or value > self.limit + 10 * TOLERANCE else value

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
            if self._lp:
                value = self._lp.solve(dual=True)
                if value is None or value > self.limit + TOLERANCE / 10:
                    duals = self._lp.ray() if value is None else self._lp.duals()
                    if leaf := self._rounded_leaf(duals):
                        return leaf
                if value is not None:
                    self.value = value
                    primal = self._lp.primal()[: len(self.program.patterns)]
                    used = np.flatnonzero(primal > TOLERANCE)
                    return Point(dict(zip(used.tolist(), primal[used].tolist(), strict=True)))
        except NumericalError:
            pass
        return self.solve_exactly()

    def _rounded_leaf(self, duals: Floats) -> LeafStep | None:
        program = self.program
        resolution = ceil(program.largest)
        grid = (
            np.floor(duals / max(np.abs(duals).max(), TOLERANCE) * _GRID).astype(np.int64).tolist()
        )
        values = [(value - 1 if value else 0) * resolution for value in grid[: self._types]]
        if not program.exact_rows:
            values = [max(value, 0) for value in values]
        multipliers = [max(value, 0) * resolution for value in grid[self._types :]]
        dual = Dual(values, 0)
        totals = program.columns.combine(dual, self.rows, multipliers, "leaf")
        paid = program.relative_costs > 0
        ratios = (totals[paid] // resolution + 1).astype(np.float64) / program.relative_costs[paid]
        scale = ceil(Fraction(ratios.max(initial=0) * _ROUNDING_UP) * resolution / program.largest)
        side = dual.worth(program.demands)
        side += sum(m * row.side for m, row in zip(multipliers, self.rows, strict=True))
        try:
            program.columns.require_within_costs(totals, scale, "leaf")
        except CertificateError:
            return None
        return LeafStep(Dual(values, scale), multipliers) if side > scale * self.budget else None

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
