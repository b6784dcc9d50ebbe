"""The integer program over listed columns, as matrices for the LP and MIP solvers."""

from collections import Counter
from collections.abc import Mapping, Sequence
from fractions import Fraction

import numpy as np

from setcover_verify.evidence.covers import covered_by
from setcover_verify.kernel.bounds.columns import Columns, Listed, Slots
from setcover_verify.model.reading import Number, Pattern
from setcover_verify.relaxation.float_lp import fits_floats
from setcover_verify.relaxation.slot_form import fill_slots, transfers

Choice = dict[int, int]
"""How often each column is used."""


class Program:
    """Listed patterns cover each type exactly. Generators give slots, which flow down the order."""

    def __init__(self, columns: Columns, demands: Sequence[int]) -> None:
        self.columns, self.demands, self.patterns = columns, demands, list(columns.patterns)
        self.exact_rows = isinstance(columns, Listed)
        self.transfers = transfers(columns.instance) if isinstance(columns, Slots) else []
        self.largest: Number = max(columns.costs, default=0) or 1
        self.cost_levels = sorted(set(columns.costs))
        level_of = {cost: level for level, cost in enumerate(self.cost_levels)}
        self.levels = np.array([level_of[cost] for cost in columns.costs], np.int64)
        shares = [float(Fraction(cost, self.largest)) for cost in self.cost_levels]
        self.relative_costs = np.array(shares)[self.levels]
        self.fits_floats = fits_floats(self.patterns, demands)

    def cover(self, choice: Mapping[int, int]) -> Counter[Pattern] | None:
        """The cover that a choice of columns gives; None if it gives none."""
        if isinstance(self.columns, Slots):
            return fill_slots(self.columns.instance, choice.items(), self.demands)
        counts: Counter[Pattern] = Counter()
        for column, times in choice.items():  # a pattern may be listed in several classes
            counts[self.patterns[column]] += times
        covered = covered_by(counts)
        return counts if all(covered[i] >= d for i, d in enumerate(self.demands)) else None

    def cost(self, choice: Mapping[int, int]) -> Number:
        return sum(self.columns.costs[column] * times for column, times in choice.items())
