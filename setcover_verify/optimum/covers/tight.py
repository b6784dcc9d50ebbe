"""Covers that meet a bound which leaves hardly any room, and so only few patterns."""

from functools import partial

import numpy as np

from setcover_verify.model.packing import Packing
from setcover_verify.optimum.attempt import Attempt
from setcover_verify.optimum.goal import Goal
from setcover_verify.relaxation.float_lp import NOISE
from setcover_verify.relaxation.interior import interior_dual
from setcover_verify.runtime.errands import errand
from setcover_verify.runtime.tasks import Task

from .beam import BeamSearch

_FEW_TYPES = 30  # branch and bound settles so few before the beam's loops are even loaded
_FEW_PATTERNS, _MOST_PATTERNS = 1000, 200_000  # beyond the first, a better dual is worth its LPs


def search_candidates(attempt: Attempt) -> Task[None]:
    """Ever wider searches among the patterns that the bound leaves, until it rises."""
    best, types = attempt.best, attempt.types
    if not isinstance(types, Packing) or attempt.has_large_demands:
        return
    if len(types.demands) <= _FEW_TYPES:
        return
    goal = Goal(types.demands, best.lower, best.dual)
    if goal.sampler(types).count(_FEW_PATTERNS) >= _FEW_PATTERNS:
        yield
        goal = goal._replace(dual=interior_dual(attempt.master, types.demands, best.dual))
        if goal.slack < 0 or goal.sampler(types).count(_MOST_PATTERNS) >= _MOST_PATTERNS:
            return
    yield
    if not (candidates := goal.candidates(types, types.demands)):
        return
    values, scale = goal.dual
    unit = scale * attempt.master.largest
    costs = [(w * scale - sum(values[i] * n for i, n in p)) / unit for p, w in candidates.items()]
    slack = attempt.master.relative(goal.slack) + NOISE
    searches = [BeamSearch(list(candidates), np.array(costs, np.float64), types.demands, slack)]
    if likely := searches[0].likely():
        searches.insert(0, likely)
    for widths in zip(*(search.widths() for search in searches), strict=False):
        for search, width in zip(searches, widths, strict=True):
            if best.lower > goal.budget:
                return
            finding = partial(search.cover, width)
            best.offer((yield from errand(finding, search.work(width), attempt.deadline)))
