"""Deciding a node of the count tree over its listed patterns, once those are few."""

from collections import Counter
from fractions import Fraction
from math import ceil
from typing import cast

import numpy as np

from setcover_verify.kernel.bounds.columns import Row
from setcover_verify.kernel.bounds.counts import Counts
from setcover_verify.model.limits import metered
from setcover_verify.model.reading import Number, Pattern
from setcover_verify.optimum.goal import LISTING_WORK
from setcover_verify.optimum.program import Program
from setcover_verify.relaxation.count_bounds import CountBound
from setcover_verify.relaxation.count_master import CountMaster, Limits
from setcover_verify.relaxation.pricers.knapsack import Sampler
from setcover_verify.runtime.tasks import Task
from setcover_verify.runtime.work import charge

from .branching import BranchAndBound
from .count_tree import Listing


def _slack(bound: CountBound, budget: Number) -> int:
    return max(0, ceil(bound.dual.scale * budget - bound.side))


def _targets(master: CountMaster, bound: CountBound, budget: Number) -> list[int]:
    """The least value of a pattern of each class that a cover within the budget can use."""
    triples = zip(master.instance.classes, bound.coefficients, bound.worths, strict=True)
    slack = _slack(bound, budget)
    return [ceil(bound.dual.scale * w - c + worth - slack) for (w, _), c, worth in triples]


def about_how_many(master: CountMaster, bound: CountBound, budget: Number, most: int) -> int:
    unit = max(1, *bound.worths)

    def share(value: int) -> float:
        return float(Fraction(max(-unit, min(value, 2 * unit)), unit))

    targets = np.array([share(target) for target in _targets(master, bound, budget)])
    values = np.array([share(value) for value in bound.dual.values])
    return Sampler(master.pricer_at(targets), values, 0).count(most)


def decide(
    master: CountMaster, bound: CountBound, limits: Limits, budget: Number
) -> Task[Listing | Counter[Pattern]]:
    """A proof that no cover within the limits costs `budget` or less, or such a cover."""
    types, keep = master.instance, [(*key, side) for key, side in limits.items()]
    rows = [Row(np.array(group), np.full(len(group), sign), side) for group, sign, side in keep]
    with metered(LISTING_WORK):
        columns, carried = Counts(types).listed(
            bound.dual.values, _targets(master, bound, budget), rows
        )
    charge(100 * len(types.demands) + 20 * len(columns.costs))
    program = Program(columns, types.demands)
    outcome = yield from BranchAndBound(program, budget, master.deadline, carried).run()
    if isinstance(outcome, list):
        return Listing(_slack(bound, budget), keep, outcome)
    return cast(Counter[Pattern], program.cover(outcome))
