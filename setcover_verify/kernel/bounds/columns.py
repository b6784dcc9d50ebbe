"""An integer program with listed variables, and non-negative combinations of its rows."""

from collections.abc import Mapping, Sequence
from math import floor
from typing import NamedTuple

import numpy as np

from setcover_verify.model.errors import CertificateError, LimitError
from setcover_verify.model.kinds import Generators
from setcover_verify.model.limits import INT64_SAFE, MAX_NUMBERS, STEP, at_most, spend, words
from setcover_verify.model.reading import Number, Pattern

from .duals import Dual, require_not_negative
from .knapsack import Array


class Row(NamedTuple):
    """Σ coefficients[k] · x[columns[k]] ≥ side. Columns are distinct; coefficients are int64."""

    columns: Array
    coefficients: Array
    side: int


def integers(values: Sequence[int], largest: int) -> Array:
    """An array for arithmetic whose results are known not to exceed `largest` in magnitude."""
    return np.array(values, np.int64 if largest < INT64_SAFE else object)


def _effort(count: int, largest: int) -> int:
    """The work for each of `count` results of that magnitude, if there is memory for them."""
    if largest < INT64_SAFE:
        return 4
    at_most(MAX_NUMBERS, count * words(largest), "numbers at once in a combination")
    return 100 * words(largest)


def with_rows(total: Array, used: Sequence[tuple[Row, int]]) -> Array:
    """Add each row's coefficients, times its multiplier, to `total`."""
    largest = _magnitude(total) + sum(m * (1 + _magnitude(row.coefficients)) for row, m in used)
    entries = len(total) + sum(len(row.columns) for row, _ in used)
    spend(entries * _effort(len(total), largest))
    if largest >= INT64_SAFE:
        total = total.astype(object)
    for row, multiplier in used:
        total[row.columns] += row.coefficients.astype(total.dtype) * multiplier
    return total


class Columns:
    """One integer variable x ≥ 0 for each column, and one row for each item type."""

    def __init__(self, patterns: Sequence[Pattern], costs: Sequence[Number]) -> None:
        self.patterns, self.costs = patterns, costs
        self._distinct = {cost: k for k, cost in enumerate(dict.fromkeys(costs))}
        self._cost_index = np.array([self._distinct[cost] for cost in costs], np.int64)
        spend(10 * STEP * len(patterns) + STEP * sum(map(len, patterns)))
        # Each column starts with no copies of an extra item, because reduceat needs an entry.
        entries = [pair for pattern in patterns for pair in ((-1, 0), *pattern)]
        self._longest = max((sum(n for _, n in pattern) for pattern in patterns), default=0)
        self._items = np.array([item for item, _ in entries], np.int64)
        self._copies = integers([copies for _, copies in entries], self._longest)
        self._starts = np.flatnonzero(self._items < 0)

    def values(self, values: Sequence[int], place: str) -> Array:
        """Coefficients a such that Σ a·x ≥ values · demands holds for every cover x."""
        largest = max(map(abs, values), default=0) * (1 + self._longest)
        spend(len(self._items) * _effort(len(self._items), max(largest, self._longest)))
        terms = integers([*values, 0], largest)[self._items] * self._copies
        return np.add.reduceat(terms, self._starts)

    def combine(
        self, dual: Dual, rows: Sequence[Row], multipliers: Sequence[int], place: str
    ) -> Array:
        """The coefficients of the item rows weighted by the dual, plus the weighted `rows`."""
        used = [(row, m) for row, m in zip(rows, multipliers, strict=True) if m]
        return with_rows(self.values(dual.values, place), used)

    def require_within_costs(self, values: Array, scale: int, place: str) -> None:
        spend(arithmetic=10 * len(self._distinct))
        most = [floor(scale * cost) for cost in self._distinct]
        over = np.flatnonzero(values > integers(most, max(most, default=0))[self._cost_index])
        if len(over):
            k = int(over[0])
            raise CertificateError(
                place, f"column {k} has value {values[k]}, above {scale} × its cost {self.costs[k]}"
            )


class Listed(Columns):
    """The columns are patterns, and each type is covered exactly: its dual may have any sign."""

    def __init__(self, costs: Mapping[Pattern, Number] | Sequence[tuple[Pattern, Number]]) -> None:
        pairs = list(costs.items() if isinstance(costs, Mapping) else costs)
        super().__init__([pattern for pattern, _ in pairs], [cost for _, cost in pairs])


class Slots(Columns):
    """The columns are generators. A slot is worth the best item that it can hold."""

    def __init__(self, instance: Generators) -> None:
        listed = instance.generators
        super().__init__([slots for slots, _ in listed], [cost for _, cost in listed])
        self.instance = instance

    def values(self, values: Sequence[int], place: str) -> Array:
        require_not_negative(values, place)
        return super().values([values[i] for i in self.instance.order.best_below(values)], place)


def rounded_row(values: Array, side: int, scale: int) -> Row:
    """The Chvátal–Gomory cut of Σ values·x ≥ side: divide by `scale` and round everything up."""
    spend(100 * len(values) * words(scale))
    if _magnitude(values) > scale * (INT64_SAFE - 1):
        raise LimitError("a cut has a coefficient beyond ±(2**62 − 1)")
    coefficients = -(-(values if scale < INT64_SAFE else values.astype(object)) // scale)
    columns = np.flatnonzero(coefficients)
    return Row(columns, coefficients[columns].astype(np.int64), -(-side // scale))


def _magnitude(values: Array) -> int:
    return int(np.abs(values).max(initial=0))
