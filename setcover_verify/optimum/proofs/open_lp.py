"""The floating-point LP over those of a program's columns that are still open."""

from collections.abc import Iterable

import numpy as np

from setcover_verify.kernel.bounds.columns import Row
from setcover_verify.kernel.bounds.knapsack import Array
from setcover_verify.optimum.program import Program
from setcover_verify.relaxation.float_lp import TOLERANCE, FloatLP
from setcover_verify.runtime.deadline import Deadline


class OpenLP(FloatLP):
    """`barring` numbers the added rows that hold all other columns at 0. Here they are empty."""

    def __init__(
        self,
        program: Program,
        deadline: Deadline,
        columns: Array,
        rows: Iterable[Row] = (),
        barring: tuple[int, ...] = (),
    ) -> None:
        super().__init__(deadline)
        self.columns, self.barring = columns, barring
        self._places = np.full(len(program.patterns), -1)
        self._places[columns] = np.arange(len(columns))
        self.add_empty_rows(program.demands, equal=program.exact_rows)
        patterns = [program.patterns[column] for column in columns.tolist()]
        self.add_columns(patterns, program.relative_costs[columns].tolist())
        self.add_columns(program.transfers, [0.0] * len(program.transfers))
        for row in rows:
            self.push(row)

    def push(self, row: Row) -> None:
        places = self._places[row.columns]
        is_open = places >= 0
        entries = zip(places[is_open].tolist(), row.coefficients[is_open].tolist(), strict=True)
        self.add_row(list(entries), row.side)

    def start_from(self, wider: "OpenLP") -> None:
        """Take the basis of an LP that has more columns, and all rows but the last."""
        if (basis := wider.save()) is not None:
            states, rows = basis
            kept = [states[place] for place in wider._places[self.columns].tolist()]
            if kept.count(self.BASIC) == states[: len(wider.columns)].count(self.BASIC):
                self.restore((kept + states[len(wider.columns) :], [*rows, self.BASIC]))

    def amounts(self) -> dict[int, float]:
        primal = self.primal()[: len(self.columns)]
        used = np.flatnonzero(primal > TOLERANCE)
        return dict(zip(self.columns[used].tolist(), primal[used].tolist(), strict=True))
