"""The simplex method in exact arithmetic, for LPs that floating point cannot settle."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import gcd, lcm

import numpy as np

from setcover_verify.model.reading import Number
from setcover_verify.runtime.deadline import Deadline
from setcover_verify.runtime.work import charge

Column = Sequence[tuple[int, int]]

# After so many pivots in a row without progress, Bland's rule takes over, which cannot cycle.
_PATIENCE = 30


class ExactLP:
    """min c·x subject to Ax ≥ b, x ≥ 0, for integer A and b and c ≥ 0.

    Row r of the basis inverse is _inverse[r, :-1] / _divisors[r]; the last entry is the value of
    its basic variable. Variables are the rows' slacks first, then the columns.
    """

    def __init__(self, sides: Sequence[int], deadline: Deadline) -> None:
        self._deadline = deadline
        self._sides, self._norms = sides, dict[int, Fraction]()
        self._size = size = len(sides)
        self._columns: list[Column] = [[(row, -1)] for row in range(size)]
        self._costs: list[Number] = [0] * size
        self._basis = list(range(size))
        self._divisors = [1] * size
        self._inverse = np.zeros((size, size + 1), object)
        for row, side in enumerate(sides):
            self._inverse[row, row], self._inverse[row, -1] = -1, -side

    def add(self, column: Column, cost: Number) -> None:
        self._columns.append(column)
        self._costs.append(cost)

    def start_from(self, basis: Iterable[int]) -> None:
        """Enter as much as possible of a basis in the numbering of FloatLP.basis."""
        wanted = {self._size + k if k >= 0 else -1 - k for k in basis}
        for variable in sorted(wanted - set(self._basis), key=lambda v: len(self._columns[v])):
            entering = self._in_basis_terms(variable)
            rows = [r for r, old in enumerate(self._basis) if entering[r] and old not in wanted]
            if rows:
                sparsest = min(rows, key=lambda r: np.count_nonzero(self._inverse[r]))
                self._pivot(sparsest, variable, entering)

    def solve(self) -> list[int] | None:
        """Optimise. If the LP is infeasible, returns a Farkas vector."""
        farkas = self._make_feasible()
        stalled = 0
        while farkas is None:
            reduced = self._reduced_costs(self._costs)
            improving = [v for v, cost in enumerate(reduced) if cost < 0]
            if not improving:
                break
            variable = (
                improving[0]
                if stalled > _PATIENCE
                else min(improving, key=lambda v: Fraction(reduced[v], self._norm(v)))
            )
            entering = self._in_basis_terms(variable)
            step, _, row = min(
                (Fraction(self._inverse[r, -1], entering[r]), self._basis[r], r)
                for r in range(self._size)
                if entering[r] > 0
            )
            stalled = 0 if step else stalled + 1
            self._pivot(row, variable, entering)
        return farkas

    def primal(self) -> dict[int, Fraction]:
        """The columns in use."""
        return {
            variable - self._size: Fraction(self._inverse[row, -1], self._divisors[row])
            for row, variable in enumerate(self._basis)
            if variable >= self._size and self._inverse[row, -1]
        }

    def duals(self, costs: Sequence[Number] | None = None) -> tuple[list[int], int]:
        """The rows' duals, as numerators and one denominator."""
        costs = costs or self._costs
        weights = [Fraction(costs[v], d) for v, d in zip(self._basis, self._divisors, strict=True)]
        scale = lcm(*(weight.denominator for weight in weights))
        total = np.zeros(self._size, object)
        for row, weight in enumerate(weights):
            if weight:
                total += self._inverse[row, :-1] * int(weight * scale)
        common = gcd(scale, *total)
        return [value // common for value in total], scale // common

    def _norm(self, variable: int) -> Fraction:
        """The column's length with each row in units of its side, so magnitudes do not mislead."""
        if variable not in self._norms:
            shares = (
                Fraction(abs(a), abs(self._sides[r]) or 1) for r, a in self._columns[variable]
            )
            self._norms[variable] = max(shares, default=Fraction(1))
        return self._norms[variable]

    def _reduced_costs(self, costs: Sequence[Number]) -> list[Number]:
        """Scaled by the duals' denominator."""
        values, scale = self.duals(costs)
        return [
            cost * scale - sum(values[row] * entry for row, entry in column)
            for column, cost in zip(self._columns, costs, strict=True)
        ]

    def _make_feasible(self) -> list[int] | None:
        """The dual simplex method, on costs raised just enough for the basis to suit it."""
        if all(self._inverse[:, -1] >= 0):
            return None
        scale = self.duals()[1]
        pairs = zip(self._costs, self._reduced_costs(self._costs), strict=True)
        costs = [
            cost - Fraction(reduced, scale) if reduced < 0 else cost for cost, reduced in pairs
        ]
        stalled = 0
        while short := [r for r in range(self._size) if self._inverse[r, -1] < 0]:
            if stalled > _PATIENCE:
                row = min(short, key=self._basis.__getitem__)
            else:
                row = min(short, key=lambda r: Fraction(self._inverse[r, -1], self._divisors[r]))
            line, reduced = self._inverse[row].tolist(), self._reduced_costs(costs)
            slopes = (-sum(line[r] * entry for r, entry in column) for column in self._columns)
            ratios = [
                (Fraction(reduced[v], slope), v) for v, slope in enumerate(slopes) if slope > 0
            ]
            if not ratios:
                return [-value for value in line[:-1]]
            step, variable = min(ratios)
            stalled = 0 if step else stalled + 1
            self._pivot(row, variable, self._in_basis_terms(variable))
        return None

    def _in_basis_terms(self, variable: int) -> list[int]:
        """B⁻¹ times the variable's column; entry r is over _divisors[r]."""
        total = np.zeros(self._size, object)
        for row, entry in self._columns[variable]:
            total += self._inverse[:, row] * entry
        return list(total)

    def _pivot(self, row: int, variable: int, entering: list[int]) -> None:
        self._deadline.check()
        charge(self._size**2 / 4 + 4 * len(self._columns))
        sign = 1 if entering[row] > 0 else -1
        self._store(row, self._inverse[row] * sign, entering[row] * sign)
        line, divisor = self._inverse[row], self._divisors[row]
        for other, entry in enumerate(entering):
            if entry and other != row:
                updated = self._inverse[other] * divisor - line * entry
                self._store(other, updated, self._divisors[other] * divisor)
        self._basis[row] = variable

    def _store(self, row: int, line: np.ndarray, divisor: int) -> None:
        common = gcd(divisor, *line.tolist())
        self._inverse[row] = line // common if common > 1 else line
        self._divisors[row] = divisor // common
