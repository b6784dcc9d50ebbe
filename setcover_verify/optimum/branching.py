"""Branch and bound over listed columns, written down as a proof."""

from collections import Counter
from collections.abc import Generator, Iterator, Sequence
from fractions import Fraction
from functools import cached_property, reduce
from itertools import combinations, islice
from math import floor
from typing import TypeVar, cast

import numpy as np

from ..deadline import NEVER, Deadline
from ..kernel.columns import Columns, Row
from ..kernel.knapsack import Array
from ..kernel.reading import Number, Pattern
from .node_lp import NodeLP, Point, Step
from .program import Choice, Program

T = TypeVar("T")
Task = Generator[None, None, T]
"""A computation that pauses now and then, so that others can take turns."""

import os

_PROBES = int(os.environ.get("PR", 8))


def finish(task: Task[T]) -> T:
    while True:
        try:
            next(task)
        except StopIteration as stop:
            return cast(T, stop.value)


def refute_over(
    columns: Columns, demands: Sequence[int], budget: Number, deadline: Deadline = NEVER
) -> list[Step] | Choice:
    """Steps that show that no choice of columns covers within the budget, or such a choice."""
    return finish(BranchAndBound(Program(columns, demands), budget, deadline).run())


def _sides(columns: Array, most: int) -> tuple[Row, Row]:
    ones = np.ones(len(columns), np.int64)
    return Row(columns, -ones, -most), Row(columns, ones, most + 1)


def _distance(amount: float | Fraction) -> float | Fraction:
    """From the nearest integer; 0 for what is only the LP solver's noise."""
    distance = abs(amount - round(amount))
    return 0 if isinstance(amount, float) and distance < 1e-6 else distance


class BranchAndBound:
    def __init__(self, program: Program, budget: Number, deadline: Deadline) -> None:
        self._program, self._budget = program, budget
        self._lp = NodeLP(program, budget, deadline)

    def run(self) -> Task[list[Step] | Choice]:
        """Explores the side with more of the columns first, where covers are found sooner."""
        lp = self._lp
        backwards: list[Step] = []
        todo: list[Step | tuple[int, Row | None]] = [(0, None)]
        while todo:
            entry = todo.pop()
            if isinstance(entry, dict):  # a step whose subtrees are done
                backwards.append(entry)
                continue
            yield
            lp.keep(entry[0])
            if entry[1] is not None:
                lp.push(entry[1])
            outcome = lp.solve()
            if "rule" not in outcome and self._choice(cast(Point, outcome)) == {-1: 0}:
                outcome = lp.solve_exactly()
            if "rule" in outcome:
                backwards.append(cast(Step, outcome))
                continue
            point = cast(Point, outcome)
            if (choice := self._choice(point)) is not None:
                return choice
            columns, most = self._best_branch(point)
            todo.append({"rule": "branch", "columns": columns.tolist(), "at_most": most})
            todo += [(len(lp.rows), row) for row in _sides(columns, most)]
        return backwards[::-1]

    def _choice(self, point: Point) -> Choice | None:
        if any(map(_distance, point.values())):
            return None
        choice = {column: times for column, amount in point.items() if (times := round(amount))}
        valid = (
            self._program.cost(choice) <= self._budget and self._program.cover(choice) is not None
        )
        return choice if valid else {-1: 0}

    def _best_branch(self, point: Point) -> tuple[Array, int]:
        """Strong branching: the candidate whose two sides raise the LP most."""
        lp, best, best_score = self._lp, None, -1.0
        room = max(lp.limit - lp.value, 1e-6) if lp.in_floats else 0
        for columns, amount in islice(self._candidates(point), _PROBES):
            if not lp.in_floats:
                return columns, floor(amount)
            rises = [lp.probe(row) - lp.value for row in _sides(columns, floor(amount))]
            low, high = sorted(min(max(rise / room, 1e-4), 2) for rise in rises)
            if low * high > best_score * 1.001:
                best, best_score = (columns, floor(amount)), low * high
            if low == 2:
                break
        return cast(tuple[Array, int], best)

    def _candidates(self, point: Point) -> Iterator[tuple[Array, float | Fraction]]:
        """Sets of columns whose total use is fractional; the coarse ones first."""
        costs, patterns = self._program.columns.costs, self._program.patterns
        uneven = {column: amount for column, amount in point.items() if _distance(amount)}
        dearer = {
            level: sum(amount for column, amount in point.items() if costs[column] >= level)
            for level in {costs[column] for column in uneven}
        }
        ranked = sorted(dearer, key=lambda level: -_distance(dearer[level]))
        for level in ranked[: _PROBES // 2]:
            if _distance(dearer[level]):
                yield np.flatnonzero([cost >= level for cost in costs]), dearer[level]
        if self._program.exact_rows:
            together: Counter[Pattern] = Counter()
            for column, amount in point.items():
                for part in _small_parts(patterns[column]):
                    together[part] += amount
            for part in sorted(together, key=lambda part: -_distance(together[part])):
                if _distance(together[part]) > 0.01:
                    yield self._holding(part), together[part]
        for column in sorted(uneven, key=lambda column: -_distance(uneven[column])):
            yield np.array([column]), uneven[column]

    @cached_property
    def _holders(self) -> dict[int, tuple[Array, Array]]:
        """For each item, the columns that hold it and how many copies."""
        found: dict[int, list[tuple[int, int]]] = {}
        for column, pattern in enumerate(self._program.patterns):
            for item, copies in pattern:
                found.setdefault(item, []).append((column, copies))
        return {
            item: (np.array([c for c, _ in pairs]), np.array([n for _, n in pairs]))
            for item, pairs in found.items()
        }

    def _holding(self, part: Pattern) -> Array:
        sets = (self._holders[item][0][self._holders[item][1] >= least] for item, least in part)
        return reduce(np.intersect1d, sets)


def _small_parts(pattern: Pattern) -> Iterator[Pattern]:
    """Pairs of items (Ryan and Foster's branching), and one item's first few copies."""
    for (first, _), (second, _) in combinations(pattern[:20], 2):
        yield (first, 1), (second, 1)
    for item, copies in pattern:
        for least in range(1, min(copies, 3) + 1):
            yield ((item, least),)
