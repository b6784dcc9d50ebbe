"""Search for a proof tree, or for the cover that shows that there is none."""

from collections import Counter
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple, cast

import numpy as np

from ..deadline import NEVER, Deadline, OutOfTimeError
from ..kernel.columns import Columns, Listed, Slots
from ..kernel.duals import Dual
from ..kernel.errors import LimitError
from ..kernel.instance import Instance
from ..kernel.kinds import Generators
from ..kernel.limits import metered
from ..kernel.packing import Packing
from ..kernel.reading import Number, Pattern, json_multiset
from ..relaxation.certify import bound_of, node_dual, started_master
from ..relaxation.interior import interior_dual
from ..relaxation.master import Master
from ..relaxation.pricing import KnapsackPricer, Sampler
from ..result import dual_json
from .branching import BranchAndBound, Task, finish
from .node_lp import Step
from .program import Program

import os

V = os.environ.get("V")
Outcome = list[Step] | Counter[Pattern]

FEW_PATTERNS = 2000
MANY_PATTERNS = int(os.environ.get("MANY", 20000))
_MOST_PATTERNS = 300_000
# A split removes one pattern, so on more pieces than this its paths would be too long.
_SPLIT_PIECES = 5000
_SAMPLE = 60


def refute(types: Instance, budget: Number, deadline: Deadline = NEVER) -> Outcome:
    """The steps of a proof that no cover costs `budget` or less, or such a cover.

    Raises LimitError if neither is within reach.
    """
    return finish(refuting(started_master(types, deadline), budget))


def refuting(master: Master, budget: Number) -> Task[Outcome]:
    types = master.instance
    if isinstance(types, Generators):
        outcome = yield from _over(Slots(types), types.demands, budget, master.deadline)
        return [{"rule": "slots"}, *outcome] if isinstance(outcome, list) else outcome
    return (yield from _PackingProver(master).run(budget))


def _over(
    columns: Columns, demands: tuple[int, ...], budget: Number, deadline: Deadline
) -> Task[Outcome]:
    program = Program(columns, demands)
    outcome = yield from BranchAndBound(program, budget, deadline).run()
    if V:
        print("  tree", len(program.patterns), len(outcome), type(outcome))
    return outcome if isinstance(outcome, list) else cast(Counter[Pattern], program.cover(outcome))


class _Goal(NamedTuple):
    """`dual` is feasible for the demands; `path` holds the patterns that splits have fixed."""

    demands: tuple[int, ...]
    budget: Number
    dual: Dual
    path: tuple[Pattern, ...] = ()

    @property
    def slack(self) -> Fraction:
        return self.budget - bound_of(self.dual, self.demands)


class _PackingProver:
    """Lists the patterns that a cover can use once they are few; until then, splits on an item."""

    def __init__(self, master: Master) -> None:
        self._master, self._types = master, cast(Packing, master.instance)
        self._by_size = sorted(self._types.demanded, key=lambda i: self._types.weights[i][::-1])[
            ::-1
        ]

    def run(self, budget: Number) -> Task[Outcome]:
        types = self._types
        steps: list[Step] = []
        todo = [(_Goal(types.demands, budget, Dual([0] * len(types.demands), 1)), False)]
        while todo:
            yield
            self._master.deadline.check()
            goal, forced = todo.pop()
            if goal.slack >= 0 and not any(goal.demands):
                return Counter(goal.path)
            # After a forced split, the same dual often forces another, and needs no LP.
            split = self._split(goal, 1) if forced and goal.slack >= 0 else None
            if split is None and goal.slack >= 0:
                goal = goal._replace(
                    dual=node_dual(self._master, goal.demands, goal.budget, goal.dual)
                )
                if V:
                    print("node", len(goal.path), float(goal.slack), sum(map(bool, goal.demands)))
                if goal.slack >= 0:
                    goal, split = self._choose(goal)
            if goal.slack < 0:
                steps.append({"rule": "dual", "dual": dual_json(goal.dual)})
            elif split is None:
                columns = Listed(self._candidates(goal))
                outcome = yield from _over(
                    columns, goal.demands, goal.budget, self._master.deadline
                )
                if not isinstance(outcome, list):
                    return outcome + Counter(goal.path)
                steps += [{"rule": "list", "dual": dual_json(goal.dual)}, *outcome]
            else:
                item, cases = split
                if V and len(cases) > 1:
                    print("  split", len(cases))
                listed = [json_multiset(case) for case in cases]
                steps.append(
                    {"rule": "split", "dual": dual_json(goal.dual), "item": item, "cases": listed}
                )
                todo += [(self._after(goal, case), len(cases) == 1) for case in reversed(cases)]
        return steps

    def _choose(self, goal: _Goal) -> tuple[_Goal, tuple[int, list[Pattern]] | None]:
        """The goal with the dual to use, and the split to make; none if listing is better."""
        count = self._sampler(goal).count(MANY_PATTERNS)
        if V:
            print("  count", count)
        if count <= FEW_PATTERNS:
            return goal, None
        if split := self._split(goal, 1):
            return goal, split
        if count >= MANY_PATTERNS:
            central = goal._replace(dual=interior_dual(self._master, goal.demands, goal.dual))
            if central.slack < 0:
                return central, None
            if (fewer := self._sampler(central).count(_MOST_PATTERNS)) < _MOST_PATTERNS:
                goal, count = central, fewer
            if V:
                print("  interior", fewer)
        if count < MANY_PATTERNS:
            return goal, None
        split = self._split(goal, 1) or self._split(goal, None)
        if split is None and self._sampler(goal).count(_MOST_PATTERNS) >= _MOST_PATTERNS:
            raise LimitError("too many patterns could be part of a better cover")
        return goal, split

    def _sampler(self, goal: _Goal) -> Sampler:
        unit = goal.dual.scale * self._master.largest
        values = np.array([float(min(1, value / unit)) for value in goal.dual.values])
        pricer = KnapsackPricer(self._types, goal.demands)
        return pricer.sampler(values, self._master.relative(goal.slack))

    def _candidates(self, goal: _Goal, item: int | None = None) -> dict[Pattern, Number]:
        with metered(10**9):
            slack = goal.slack * goal.dual.scale
            return self._types.patterns_within(*goal.dual, goal.demands, slack, item)

    def _split(self, goal: _Goal, most: int | None) -> tuple[int, list[Pattern]] | None:
        """An item with few cases, at most `most`, judged on a sample of its patterns."""
        if sum(goal.demands) > _SPLIT_PIECES:
            return None
        sampler = self._sampler(goal)
        ranked, fewest = [], most or _SAMPLE
        for item in (item for item in self._by_size if goal.demands[item]):
            sample = (p for p in sampler.holding(item, _SAMPLE) if _fits(p, goal.demands))
            if (cases := self._cases(sample, fewest)) is not None:
                if most and (split := self._exact_split(goal, item, most)):
                    return split
                ranked.append((len(cases), item))
                fewest = most or min(fewest, 2 * len(cases) + 2)
        splits = [
            self._exact_split(goal, item, 2000) for _, item in ([] if most else sorted(ranked)[:4])
        ]
        return min(filter(None, splits), key=lambda split: len(split[1]), default=None)

    def _exact_split(self, goal: _Goal, item: int, most: int) -> tuple[int, list[Pattern]] | None:
        try:
            candidates = self._candidates(goal, item)
        except LimitError:
            return None
        values, scale = goal.dual

        def promise(pattern: Pattern) -> tuple[Number, int, int]:
            load = sum(self._types.weights[i][-1] * copies for i, copies in pattern)
            return candidates[pattern], -load, sum(copies for _, copies in pattern)

        cases = self._cases(sorted(candidates, key=promise), most)
        if cases is None:
            return None
        cases.sort(key=lambda p: candidates[p] * scale - sum(values[i] * n for i, n in p))
        return item, cases

    def _cases(self, patterns: Iterable[Pattern], most: int) -> list[Pattern] | None:
        """Some of the patterns that supersede all the others; None if that takes over `most`."""
        types, cases = self._types, dict[Pattern, Number]()
        for pattern in patterns:
            self._master.deadline.check()
            cost = types.realise(pattern)[0]
            if not any(
                price <= cost and types.supersedes(c, pattern) for c, price in cases.items()
            ):
                cases[pattern] = cost
                if len(cases) > most:
                    return None
        return list(cases)

    def _after(self, goal: _Goal, case: Pattern) -> _Goal:
        demands = list(goal.demands)
        for item, copies in case:
            demands[item] -= copies
        budget = goal.budget - self._types.realise(case)[0]
        return _Goal(tuple(demands), budget, goal.dual, (*goal.path, case))


def _fits(pattern: Pattern, demands: tuple[int, ...]) -> bool:
    return all(copies <= demands[item] for item, copies in pattern)
