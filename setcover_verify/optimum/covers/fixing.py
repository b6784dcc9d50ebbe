"""Relax and fix: bins to take for granted, so that the rest is a smaller problem."""

from collections import Counter
from math import floor

from setcover_verify.evidence.covers import covered_by
from setcover_verify.model.kinds import BinPacking
from setcover_verify.model.reading import Pattern
from setcover_verify.relaxation.float_lp import FloatLP
from setcover_verify.relaxation.short_fills import short_fills
from setcover_verify.runtime.deadline import Deadline

_DOUBTS = (0.3, 0.2, 0.1, 0.05, 0.01)  # how far the LP may fall short of using a bin once more


def likely_bins(types: BinPacking, deadline: Deadline) -> list[Counter[Pattern]]:
    """Ever more cautious choices, by an LP that puts the large pieces into short exact fills.

    Each has at least half of the pieces: a larger rest would be no easier than the whole.
    """
    if not (fills := short_fills(types)):
        return []
    shares = [weight / types.rooms[0][0] for (weight,) in types.weights]
    lp = FloatLP(deadline)
    lp.add_empty_rows([-demand for demand in types.demands])
    lp.add_columns(
        [[(item, -n) for item, n in fill] for fill in fills],
        [-sum(n * shares[item] ** 2 for item, n in fill) for fill in fills],
    )
    lp.solve(dual=False)
    used = list(zip(fills, lp.primal().tolist(), strict=False))
    choices: list[Counter[Pattern]] = []
    for doubt in _DOUBTS:
        fixed = +Counter({fill: floor(amount + doubt) for fill, amount in used})
        if 2 * covered_by(fixed).total() >= sum(types.demands) and fixed not in choices:
            choices.append(fixed)
    return choices
