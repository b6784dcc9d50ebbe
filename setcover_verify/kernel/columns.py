"""An integer program with listed variables, and non-negative combinations of its rows."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from math import floor
from typing import NamedTuple

import numpy as np

from .duals import Dual
from .errors import CertificateError, LimitError
from .kinds import Generators
from .knapsack import Array
from .limits import INT64_SAFE, STEP, spend, words
from .reading import Number, Pattern


class Row(NamedTuple):
    """Σ coefficients[k] · x[columns[k]] ≥ side. Columns are distinct; coefficients are int64."""

    columns: Array
    coefficients: Array
    side: int


def integers(values: Sequence[int], largest: int) -> Array:
    """An array for arithmetic whose results are known not to exceed `largest` in magnitude."""
    return np.array(values, np.int64 if largest < INT64_SAFE else object)


class Columns(ABC):
    """One integer variable x ≥ 0 for each column, and one row for each item type."""

    def __init__(self, costs: Sequence[Number]) -> None:
        self.costs = costs
        self._distinct = {cost: k for k, cost in enumerate(dict.fromkeys(costs))}
        self._cost_index = np.array([self._distinct[cost] for cost in costs], np.int64)

    @abstractmethod
    def values(self, dual: Dual, place: str) -> Array:
        """Coefficients a such that Σ a·x ≥ dual.values · demands holds for every cover x."""

    def combine(
        self, dual: Dual, rows: Sequence[Row], multipliers: Sequence[int], place: str
    ) -> Array:
        """The coefficients of the item rows weighted by the dual, plus the weighted `rows`."""
        total = self.values(dual, place)
        used = [(row, m) for row, m in zip(rows, multipliers, strict=True) if m]
        largest = _magnitude(total) + sum(m * (1 + _magnitude(row.coefficients)) for row, m in used)
        effort = 4
        if largest >= INT64_SAFE:
            total, effort = total.astype(object), 100 * words(largest)
        spend(effort * (len(total) + sum(len(row.columns) for row, _ in used)))
        for row, multiplier in used:
            total[row.columns] += row.coefficients.astype(total.dtype) * multiplier
        return total

    def require_within_costs(self, values: Array, scale: int, place: str) -> None:
        spend(10 * STEP * len(self._distinct) * words(scale))
        limits = [floor(scale * cost) for cost in self._distinct]
        over = np.flatnonzero(values > integers(limits, max(limits, default=0))[self._cost_index])
        if len(over):
            k = int(over[0])
            raise CertificateError(
                place, f"column {k} has value {values[k]}, above {scale} × its cost {self.costs[k]}"
            )


class Listed(Columns):
    """The columns are patterns, and each type is covered exactly: its dual may have any sign."""

    def __init__(self, costs: Mapping[Pattern, Number]) -> None:
        super().__init__(list(costs.values()))
        self.patterns = list(costs)
        self._longest = max((sum(c for _, c in pattern) for pattern in costs), default=0)
        self._items = np.array([item for pattern in costs for item, _ in pattern], np.int64)
        self._copies = integers([c for pattern in costs for _, c in pattern], self._longest)
        self._starts = np.cumsum([0, *map(len, costs)])[:-1]

    def values(self, dual: Dual, place: str) -> Array:
        largest = max(map(abs, dual.values), default=0) * (1 + self._longest)
        spend(len(self._items) * (4 if largest < INT64_SAFE else 100 * words(largest)))
        terms = integers(dual.values, largest)[self._items] * self._copies
        return np.add.reduceat(terms, self._starts)  # no pattern is empty


class Slots(Columns):
    """The columns are generators. A slot is worth the best item that it can hold."""

    def __init__(self, instance: Generators) -> None:
        super().__init__([cost for _, cost in instance.generators])
        self.instance = instance

    def values(self, dual: Dual, place: str) -> Array:
        dual.require_not_negative(place)
        values = [value for value, _ in self.instance.best_fillings(dual.values)]
        return integers(values, max(values, default=0))


def rounded_row(values: Array, side: int, scale: int) -> Row:
    """The Chvátal–Gomory cut of Σ values·x ≥ side: divide by `scale` and round everything up."""
    spend(100 * len(values) * words(scale))
    coefficients = -(-(values if scale < INT64_SAFE else values.astype(object)) // scale)
    if _magnitude(coefficients) >= INT64_SAFE:
        raise LimitError("a cut has a coefficient of 2**62 or more")
    columns = np.flatnonzero(coefficients)
    return Row(columns, coefficients[columns].astype(np.int64), -(-side // scale))


def _magnitude(values: Array) -> int:
    return int(np.abs(values).max(initial=0))
