"""SCIP's LP interface: min c·x over x ≥ 0. Nothing that it returns is trusted."""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray
from pyscipopt import LP, SCIP_LPPARAM

from setcover_verify.model.errors import LimitError
from setcover_verify.runtime.deadline import Deadline
from setcover_verify.runtime.work import charge

Floats = NDArray[np.float64]
Basis = tuple[list[int], list[int]]
Entries = Sequence[tuple[int, float]]

# Beyond this, doubles no longer tell neighbouring integers apart with room to spare.
LARGEST_ENTRY = 10**11
_LARGEST_EXACT = 10**7  # one piece in so many is still a hundred times TOLERANCE
TOLERANCE = 1e-9  # the LP solver's, on one row or column; it cannot do much better
NOISE = 1e-7  # on an LP's value, which sums the errors of its rows
WHOLE = 1e-6  # an amount so near an integer is taken for it, as MIP solvers do
_LEG_SIZE = 500_000  # pivots times rows: a few tenths of a second, so the deadline is seen in time
_MOST_LEGS = 10_000  # beyond that the solver is cycling


def fits_floats(columns: Iterable[Entries], sides: Iterable[int]) -> bool:
    """Whether one piece is still larger than a solver's tolerance."""
    return max([0, *sides, *(entry for column in columns for _, entry in column)]) <= _LARGEST_EXACT


class NumericalError(LimitError):
    """Floating point is not good enough for this LP."""


class FloatLP:
    BASIC = 1  # a column's state in a Basis

    def __init__(self, deadline: Deadline) -> None:
        self._deadline = deadline
        self._lp = LP()
        self._lp.setRealParam(SCIP_LPPARAM.FEASTOL, TOLERANCE)
        self._lp.setRealParam(SCIP_LPPARAM.DUALFEASTOL, TOLERANCE)
        # Presolving would leave no basis to start from, and no ray to prove infeasibility.
        self._lp.setIntParam(SCIP_LPPARAM.PRESOLVING, 0)
        self._lp.setIntParam(SCIP_LPPARAM.SCALING, 0)
        self._lp.setIntParam(SCIP_LPPARAM.TIMING, 0)
        self.infinity: float = self._lp.infinity()

    def add_row(self, entries: Entries, side: float, *, equal: bool = False) -> None:
        self._lp.addRow(entries, side, side if equal else self.infinity)

    def add_empty_rows(self, sides: Sequence[float], *, equal: bool = False) -> None:
        if sides:
            self._lp.addRows([()] * len(sides), sides, sides if equal else None)

    def set_side(self, row: int, side: float, most: float | None = None) -> None:
        self._lp.chgSide(row, side, self.infinity if most is None else most)

    def set_cost(self, column: int, cost: float) -> None:
        self._lp.chgObj(column, cost)

    def keep_rows(self, count: int) -> None:
        if count < self._lp.nrows():
            self._lp.delRows(count, self._lp.nrows() - 1)

    @property
    def rows(self) -> int:
        return int(self._lp.nrows())

    @property
    def is_optimal(self) -> bool:
        return bool(self._lp.isOptimal())

    def keep_columns(self, count: int) -> None:
        self._lp.delCols(count, self._lp.ncols() - 1)

    def reduced_costs(self) -> Floats:
        return np.array(self._lp.getRedcost())

    def add_columns(self, columns: Sequence[Entries], costs: Sequence[float]) -> None:
        if columns:
            self._lp.addCols(columns, costs)
            charge(10 * len(columns))

    def allow(self, column: int, allowed: bool) -> None:
        self._lp.chgBound(column, 0.0, self.infinity if allowed else 0.0)

    def solve(self, *, dual: bool) -> float | None:
        """The optimum, or None if the LP seems infeasible."""
        fresh_start, leg = False, max(_LEG_SIZE // (self.rows + 1), self.rows // 4)
        self._lp.setIntParam(SCIP_LPPARAM.LPITLIM, leg)
        for _ in range(_MOST_LEGS):
            self._deadline.check()
            # Reading a clock at each pivot is slow, so the deadline is checked between legs.
            try:
                value: float = self._lp.solve(dual=dual)
                self._charge()
                if self.is_optimal:
                    return value
                if self._lp.getDualRay() is not None:
                    return None
                if self._lp.getNIterations() >= leg:
                    continue
            except Exception:  # PySCIPOpt reports a failed solve with no narrower type
                pass
            finally:
                self._lp.setIntParam(SCIP_LPPARAM.FROMSCRATCH, 0)
            if fresh_start:
                break
            fresh_start = True
            self._lp.setIntParam(SCIP_LPPARAM.FROMSCRATCH, 1)
            self._lp.setIntParam(SCIP_LPPARAM.SCALING, 1)
        raise NumericalError("the LP solver failed")

    def estimate(self, pivots: int) -> float:
        """A bound on the optimum, after a few pivots of the dual simplex method."""
        self._deadline.check()
        self._lp.setIntParam(SCIP_LPPARAM.LPITLIM, pivots)
        try:
            value: float = self._lp.solve(dual=True)
        except Exception:
            return -np.inf
        self._charge()
        return value if self.is_optimal or self._lp.getDualRay() is None else np.inf

    def _charge(self) -> None:
        size = self._lp.nrows() + self._lp.ncols() / 8
        charge(100 + size * (2 + self._lp.getNIterations() / 4))

    def save(self) -> Basis | None:
        return self._lp.getBase() if self.is_optimal else None

    def restore(self, basis: Basis | None) -> None:
        """Start from a basis that was saved when the LP had the present rows and columns."""
        if basis is not None:
            self._lp.setBase(*basis)

    def primal(self) -> Floats:
        return np.array(self._lp.getPrimal() if self.is_optimal else [])

    def duals(self) -> Floats:
        return np.array(self._lp.getDual())

    def ray(self) -> Floats:
        return np.array(self._lp.getDualRay())

    def basis(self) -> list[int]:
        """Basic columns by number, and the basic slack of row r as −1 − r."""
        return list(self._lp.getBasisInds()) if self.is_optimal else []
