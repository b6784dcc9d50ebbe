"""Choosing an item to split on, and as few cases as supersede all of its patterns."""

from collections.abc import Container, Iterable

from ..deadline import Deadline
from ..kernel.dominance import supersedes, unsettled_caps
from ..kernel.errors import LimitError
from ..kernel.packing import Packing
from ..kernel.reading import Number, Pattern
from ..relaxation.knapsack import Sampler
from .goal import Goal

Split = tuple[int, list[Pattern]]

# A split removes one pattern, so on more pieces than this its paths would be too long.
_MOST_PIECES = 5000
_MOST_CASES = 500
_CANDIDATES_A_CASE = 100
_SAMPLE = 40
_TRIED = 10


class Splitter:
    def __init__(self, types: Packing, deadline: Deadline) -> None:
        self._types, self._deadline = types, deadline
        self._by_size = sorted(types.demanded, key=lambda i: types.weights[i][::-1], reverse=True)

    def forced(self, goal: Goal) -> Split | None:
        """A split with one case or none, if one is found cheaply."""
        failures, sampler = 0, goal.sampler(self._types)
        for item in self._items(goal):
            if (cases := self._cases(sampler.holding(item, _SAMPLE), 1)) is not None:
                if split := self._complete(goal, sampler, item, cases, 1):
                    return split
                if (failures := failures + 1) == 20:
                    break
        return None

    def narrow(self, goal: Goal, undecided: Container[int]) -> list[Split]:
        """Splits on the items with the fewest patterns, `undecided` ones first; narrowest first."""
        sampler = goal.sampler(self._types)
        counts = {item: sampler.count(_MOST_CASES, item) for item in self._items(goal)}
        ranked = sorted(counts, key=lambda item: counts[item] * (1 if item in undecided else 20))
        splits, most = [], _MOST_CASES
        for item in ranked[:_TRIED]:
            cases = self._cases(sampler.holding(item, _SAMPLE), most)
            if cases is not None and (split := self._complete(goal, sampler, item, cases, most)):
                splits.append(split)
                most = min(most, len(split[1]) + 5)
        return sorted(splits, key=lambda split: len(split[1]))

    def _items(self, goal: Goal) -> list[int]:
        if sum(goal.demands) > _MOST_PIECES:
            return []
        return [item for item in self._by_size if goal.demands[item]]

    def _complete(
        self, goal: Goal, sampler: Sampler, item: int, sampled: list[Pattern], most: int
    ) -> Split | None:
        """The split with all its cases, the most promising first; None if over `most`."""
        types, caps, settling = self._types, list(goal.demands), list[Pattern]()
        for case in sampled:
            if (fewer := unsettled_caps(types, goal.demands, item, [*settling, case])) != caps:
                caps = fewer
                settling.append(case)
        sampler = goal.sampler(types, caps) if settling else sampler
        if sampler.count(limit := _CANDIDATES_A_CASE * (most + 2), item) >= limit:
            return None
        try:
            candidates = goal.candidates(types, caps, item)
        except LimitError:
            return None

        def fullest_first(pattern: Pattern) -> tuple[Number, int, int]:
            load = sum(types.weights[i][-1] * copies for i, copies in pattern)
            return candidates[pattern], -load, sum(copies for _, copies in pattern)

        def reduced_cost(pattern: Pattern) -> Number:
            worth = sum(goal.dual.values[i] * copies for i, copies in pattern)
            return types.realise(pattern)[0] * goal.dual.scale - worth

        cases = self._cases(sorted(candidates, key=fullest_first), most, settling)
        return None if cases is None else (item, sorted(cases, key=reduced_cost))

    def _cases(
        self, patterns: Iterable[Pattern], most: int, given: Iterable[Pattern] = ()
    ) -> list[Pattern] | None:
        """`given`, and enough of the patterns to supersede the others; None if over `most`."""
        types = self._types
        cases = {case: types.realise(case)[0] for case in given}
        for pattern in patterns:
            self._deadline.check()
            cost = types.realise(pattern)[0]
            if not any(w <= cost and supersedes(types, case, pattern) for case, w in cases.items()):
                cases[pattern] = cost
            if len(cases) > most:
                break
        return list(cases) if len(cases) <= most else None
