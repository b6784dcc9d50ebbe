"""The integer program over listed columns, as matrices for the LP and MIP solvers."""

from collections import Counter
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import cast

import numpy as np

from ..kernel.columns import Columns, Listed, Slots
from ..kernel.cover import Use, supply
from ..kernel.reading import Number, Pattern, as_pattern
from ..relaxation.exact_lp import Column
from ..result import substitute

Choice = dict[int, int]
"""How often each column is used."""

# Beyond this, a solver's tolerance is as large as one piece.
_FLOAT_RANGE = 10**7


class Program:
    """Listed patterns cover each type exactly. Generators give slots, which flow down the order."""

    def __init__(self, columns: Columns, demands: Sequence[int]) -> None:
        self.columns, self.demands = columns, demands
        self.exact_rows = isinstance(columns, Listed)
        self.transfers: list[Column] = []
        if isinstance(columns, Slots):
            self.patterns = [slots for slots, _ in columns.instance.generators]
            pairs = sorted(set(columns.instance.pairs))
            self.transfers = [[(high, -1), (low, 1)] for high, low in pairs if high != low]
        else:
            self.patterns = cast(Listed, columns).patterns
        self.largest: Number = max(columns.costs, default=0) or 1
        shares = {cost: float(Fraction(cost, self.largest)) for cost in set(columns.costs)}
        self.relative_costs = np.array([shares[cost] for cost in columns.costs])
        entries = (copies for pattern in self.patterns for _, copies in pattern)
        self.fits_floats = max([0, *demands, *entries]) <= _FLOAT_RANGE

    def cover(self, choice: Mapping[int, int]) -> Counter[Pattern] | None:
        """The cover that a choice of columns gives; None if it gives none."""
        counts: Counter[Pattern] = Counter()
        for column, times in choice.items():
            counts[self.patterns[column]] += times
        slots = supply(Use(*pair) for pair in counts.items())
        if not isinstance(self.columns, Slots):
            return counts if all(slots[i] >= d for i, d in enumerate(self.demands)) else None
        wanted = as_pattern(dict(enumerate(self.demands)))
        held = self.columns.instance.order.assignment(wanted, as_pattern(slots))
        if held is None:
            return None
        return substitute(counts, {slot: list(items.items()) for slot, items in held.items()})

    def cost(self, choice: Mapping[int, int]) -> Number:
        return sum(self.columns.costs[column] * times for column, times in choice.items())
