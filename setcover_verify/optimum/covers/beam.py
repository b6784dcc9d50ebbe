"""Beam search for an exact cover by listed patterns.

Where hardly any cover exists, the LP cannot tell a good choice from a bad one until it is too late.
An estimate of the number of covers that a choice leaves can.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from setcover_verify.kernel.bounds.knapsack import Array
from setcover_verify.model.reading import Pattern
from setcover_verify.runtime.deadline import NEVER, Deadline
from setcover_verify.runtime.work import charge

from .beliefs import DEAD_END, assess

_FIRST_ROUNDS, _ROUNDS = 300, 10  # of messages: from nothing, and after each choice
_OPTIONS = 6  # patterns that are tried for one piece
_LEAST_CHANCE = 1e-4
_SELDOM = 1e-3  # a pattern's mean use in a cover
_FIRST_EFFORT = 50_000  # the beam's width times the pieces in all patterns
_MOST_CELLS = 2**24  # the beam's width times the types
_STEPS_AT_ONCE = 10**7  # between two looks at the deadline
_STEPS_A_UNIT = 130  # of work


class _Beam(NamedTuple):
    """Partial covers: the pieces left, the reduced cost still allowed, and the messages."""

    lefts: Array
    slacks: Array
    weights: Array


class BeamSearch:
    """The patterns have reduced `costs`, which in a cover may sum to `slack`."""

    def __init__(
        self, patterns: Sequence[Pattern], costs: Array, demands: Sequence[int], slack: float
    ) -> None:
        self._patterns, self._costs, self._goal = patterns, costs, (demands, slack)
        self._pieces = np.array([i for pattern in patterns for i, n in pattern for _ in range(n)])
        self._starts = np.cumsum([0, *(sum(n for _, n in pattern) for pattern in patterns)])
        lefts = np.array([demands], np.int16)
        self._root = _Beam(lefts, np.array([slack], np.float64), np.ones(lefts.shape))
        self._uses = np.zeros(len(patterns))
        charge(3 * len(patterns))
        self._choices(self._root, _FIRST_ROUNDS, NEVER, self._uses)

    def likely(self) -> "BeamSearch | None":
        """The same search, without the patterns that covers seldom use, if those are most."""
        kept = np.flatnonzero(self._uses >= _SELDOM)
        if not 0 < 2 * len(kept) < len(self._patterns):
            return None
        return BeamSearch(
            [self._patterns[k] for k in kept.tolist()], self._costs[kept], *self._goal
        )

    def widths(self) -> Iterator[int]:
        """Each search takes twice as long as the one before."""
        effort = _FIRST_EFFORT
        while (width := 1 + effort // len(self._pieces)) * self._root.lefts.size <= _MOST_CELLS:
            yield width
            effort *= 2

    def _choices(
        self, beam: _Beam, rounds: int, deadline: Deadline, uses: Array
    ) -> tuple[Array, Array]:
        """The parent and the pattern of each next choice, the most promising first."""
        width = len(beam.slacks)
        estimates = np.empty(width)
        options, chances = np.zeros((width, _OPTIONS), np.int64), np.zeros((width, _OPTIONS))
        batch = 1 + _STEPS_AT_ONCE // (rounds * len(self._pieces))
        for first in range(0, width, batch):
            part = slice(first, first + batch)
            steps = assess(
                *(self._starts, self._pieces, self._costs, beam.lefts[part], beam.slacks[part]),
                *(beam.weights[part], rounds, estimates[part], options[part], chances[part]),
                uses,
            )
            charge(100 + steps / _STEPS_A_UNIT)
            deadline.check()
        parents, places = np.nonzero((chances > _LEAST_CHANCE) & (estimates > DEAD_END)[:, None])
        scores = estimates[parents] + np.log(chances[parents, places])
        ranked = np.argsort(-scores, kind="stable")
        return parents[ranked], options[parents, places][ranked]

    def work(self, width: int) -> float:
        """About that of `cover`: the patterns that still fit soon become few."""
        return width * float(self._uses.sum()) * len(self._pieces) * _ROUNDS / 3 / _STEPS_A_UNIT

    def cover(self, width: int, deadline: Deadline) -> Counter[Pattern] | None:
        starts, pieces = self._starts, self._pieces
        marks = np.random.default_rng(0).integers(2**50, size=self._root.lefts.size)
        pattern_marks = np.add.reduceat(marks[pieces], starts[:-1])
        beam, taken, history = _Beam(*map(np.copy, self._root)), np.zeros(1, np.int64), []
        while beam.lefts.any(axis=1).all():
            parents, chosen = self._choices(beam, _ROUNDS, deadline, self._uses.copy())
            # Choices that have taken the same pieces are one.
            _, firsts = np.unique(taken[parents] + pattern_marks[chosen], return_index=True)
            if not len(kept := np.sort(firsts)[:width]):
                return None
            parents, chosen = parents[kept], chosen[kept]
            history.append((parents, chosen))
            taken = taken[parents] + pattern_marks[chosen]
            beam = _Beam(*(array[parents] for array in beam))
            beam.slacks[:] -= self._costs[chosen]
            lengths = np.diff(starts)[chosen]
            for place in range(lengths.max()):
                rows = np.flatnonzero(lengths > place)
                beam.lefts[rows, pieces[starts[chosen[rows]] + place]] -= 1
        state, cover = int(np.argmin(beam.lefts.any(axis=1))), Counter[Pattern]()
        for parents, chosen in reversed(history):
            cover[self._patterns[chosen[state]]] += 1
            state = parents[state]
        return cover
