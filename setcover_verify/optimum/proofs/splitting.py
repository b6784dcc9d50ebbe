"""Choosing an item to split on, and as few cases as supersede all of its patterns."""

from collections.abc import Container, Iterable

from setcover_verify.kernel.bounds.dominance import supersedes, unsettled_caps
from setcover_verify.model.errors import LimitError
from setcover_verify.model.packing import Packing
from setcover_verify.model.reading import Number, Pattern
from setcover_verify.optimum.goal import Goal
from setcover_verify.relaxation.pricers.knapsack import Sampler
from setcover_verify.runtime.deadline import Deadline

Split = tuple[int, list[Pattern]]

# A split removes one pattern, so on more pieces than this its paths would be too long.
_MOST_PIECES = 5000
_MOST_CASES = 500  # each needs an LP
_CANDIDATES_A_CASE = 100  # a case seldom supersedes more, so listing more is in vain
_SAMPLE = 40  # patterns that show cheaply whether an item has too many cases
_TRIED = 10  # items whose split is worked out in full
_MOST_FAILURES = 20  # items that looked forced in the sample, but were not
_UNDECIDED_BONUS = 20  # a split that leaves the LP as it is must be so much narrower
_NEARLY_AS_NARROW = 5  # so many more cases may still win once the LP refutes some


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
                if (failures := failures + 1) == _MOST_FAILURES:
                    break
        return None

    def narrow(self, goal: Goal, undecided: Container[int]) -> list[Split]:
        """Splits on the items with the fewest patterns, `undecided` ones first; narrowest first."""
        sampler = goal.sampler(self._types)
        counts = {item: sampler.count(_MOST_CASES, item) for item in self._items(goal)}
        ranked = sorted(
            counts, key=lambda item: counts[item] * (1 if item in undecided else _UNDECIDED_BONUS)
        )
        splits, most = [], _MOST_CASES
        for item in ranked[:_TRIED]:
            cases = self._cases(sampler.holding(item, _SAMPLE), most)
            if cases is not None and (split := self._complete(goal, sampler, item, cases, most)):
                splits.append(split)
                most = min(most, len(split[1]) + _NEARLY_AS_NARROW)
        return sorted(splits, key=lambda split: len(split[1]))

    def on(self, goal: Goal, item: int) -> Split | None:
        """The split on an item that is known to have few candidates, those of few pieces first."""
        candidates = goal.candidates(self._types, goal.demands, item)
        ranked = sorted(candidates, key=lambda pattern: sum(copies for _, copies in pattern))
        cases = self._cases(ranked, _MOST_CASES)
        return None if cases is None else (item, cases)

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
