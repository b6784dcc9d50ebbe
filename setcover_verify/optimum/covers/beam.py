"""Beam search for an exact cover by the few patterns that the bound leaves.

Where hardly any cover meets the bound, the LP cannot tell a good choice from a bad one until it
is too late. An estimate of the number of covers that a choice leaves can.
"""

from collections import Counter
from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

import numpy as np

from setcover_verify.kernel.bounds.knapsack import Array
from setcover_verify.model.packing import Packing
from setcover_verify.model.reading import Pattern
from setcover_verify.optimum.attempt import Attempt
from setcover_verify.optimum.goal import Goal
from setcover_verify.relaxation.float_lp import NOISE
from setcover_verify.relaxation.interior import interior_dual
from setcover_verify.runtime.tasks import Task
from setcover_verify.runtime.work import charge

from .beliefs import DEAD_END, assess

_FEW_TYPES = 30  # branch and bound settles so few before the loops are even loaded
_FEW_PATTERNS, _MOST_PATTERNS = 20_000, 200_000  # beyond the first, a better dual is worth its LPs
_FIRST_ROUNDS, _ROUNDS = 300, 6  # of messages: from nothing, and after each choice
_OPTIONS = 6  # patterns that are tried for one piece
_LEAST_CHANCE = 1e-4
_UNLIKELY_BINS = 0.02  # the share of bins that the patterns left out of a quick search would fill
_FIRST_EFFORT = 50_000  # the beam's width times the pieces in all patterns
_MOST_CELLS = 2**24  # the beam's width times the types
_STEPS_A_TURN = 10**7


class _Beam(NamedTuple):
    """Partial covers: the pieces left, the reduced cost still allowed, and the messages."""

    lefts: Array
    slacks: Array
    weights: Array


class _Patterns:
    def __init__(self, patterns: Sequence[Pattern], reduced_costs: Array) -> None:
        self.patterns, self.costs = patterns, reduced_costs
        self.pieces = np.array([i for pattern in patterns for i, n in pattern for _ in range(n)])
        self.starts = np.cumsum([0, *(sum(n for _, n in pattern) for pattern in patterns)])
        self.uses = np.zeros(len(patterns))
        charge(3 * len(patterns))

    def assess(self, beam: _Beam, rounds: int) -> Task[tuple[Array, Array]]:
        """The parent and the pattern of each next choice, the most promising first."""
        width = len(beam.slacks)
        estimates = np.empty(width)
        options, chances = np.zeros((width, _OPTIONS), np.int64), np.zeros((width, _OPTIONS))
        batch = 1 + _STEPS_A_TURN // (rounds * len(self.pieces))
        for first in range(0, width, batch):
            part = slice(first, first + batch)
            steps = assess(
                *(self.starts, self.pieces, self.costs, *(array[part] for array in beam), rounds),
                *(estimates[part], options[part], chances[part], self.uses),
            )
            charge(100 + steps / 130)
            yield
        parents, places = np.nonzero((chances > _LEAST_CHANCE) & (estimates > DEAD_END)[:, None])
        scores = estimates[parents] + np.log(chances[parents, places])
        ranked = np.argsort(-scores, kind="stable")
        return parents[ranked], options[parents, places][ranked]

    def likely(self) -> "_Patterns":
        ranked = np.argsort(self.uses, kind="stable")
        sums = np.cumsum(self.uses[ranked])
        kept = np.sort(ranked[sums >= _UNLIKELY_BINS * sums[-1]])
        return _Patterns([self.patterns[k] for k in kept], self.costs[kept])

    def search(self, root: _Beam, width: int) -> Task[Counter[Pattern] | None]:
        marks = np.random.default_rng(0).integers(2**50, size=root.lefts.shape[1])
        pattern_marks = np.add.reduceat(marks[self.pieces], self.starts[:-1])
        beam, taken, history = root, np.zeros(1, np.int64), []
        while beam.lefts.any(axis=1).all():
            parents, chosen = yield from self.assess(beam, _ROUNDS)
            # Choices that have taken the same pieces are one.
            _, firsts = np.unique(taken[parents] + pattern_marks[chosen], return_index=True)
            if not len(kept := np.sort(firsts)[:width]):
                return None
            parents, chosen = parents[kept], chosen[kept]
            history.append((parents, chosen))
            taken = taken[parents] + pattern_marks[chosen]
            beam = _Beam(*(array[parents] for array in beam))
            beam.slacks[:] -= self.costs[chosen]
            lengths = np.diff(self.starts)[chosen]
            for place in range(lengths.max()):
                rows = np.flatnonzero(lengths > place)
                beam.lefts[rows, self.pieces[self.starts[chosen[rows]] + place]] -= 1
        state, cover = int(np.argmin(beam.lefts.any(axis=1))), Counter[Pattern]()
        for parents, chosen in reversed(history):
            cover[self.patterns[chosen[state]]] += 1
            state = parents[state]
        return cover


def search_beams(attempt: Attempt) -> Task[None]:
    """Ever wider searches for a cover that meets the bound, until the bound rises."""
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
    listed = _Patterns(list(candidates), np.array(costs, np.float64))
    slack = attempt.master.relative(goal.slack) + NOISE
    root = _Beam(np.array([types.demands], np.int16), np.array([slack]), np.ones((1, len(values))))
    yield from listed.assess(root, _FIRST_ROUNDS)
    likely = listed.likely()
    choices = [likely, listed] if 2 * len(likely.patterns) < len(listed.patterns) else [listed]
    for doublings in count():
        patterns = choices[doublings % len(choices)]
        width = 1 + (_FIRST_EFFORT << doublings) // len(patterns.pieces)
        if width * len(values) > _MOST_CELLS or best.lower > goal.budget:
            return
        best.offer((yield from patterns.search(_Beam(*map(np.copy, root)), width)))
