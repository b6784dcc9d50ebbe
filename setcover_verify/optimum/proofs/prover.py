"""Search for a proof tree, or for the cover that shows that there is none."""

from collections import Counter
from contextlib import suppress
from itertools import islice
from typing import cast

from setcover_verify.evidence.records import DualStep, ListStep, SlotsStep, SplitStep, Step
from setcover_verify.kernel.bounds.columns import Columns, Listed, Slots
from setcover_verify.kernel.bounds.duals import Dual
from setcover_verify.model.errors import LimitError
from setcover_verify.model.instance import Instance
from setcover_verify.model.kinds import BinPacking, Generators
from setcover_verify.model.packing import Packing
from setcover_verify.model.reading import Number, Pattern
from setcover_verify.optimum.goal import Goal
from setcover_verify.optimum.program import Program
from setcover_verify.relaxation.certify import node_dual, started_master
from setcover_verify.relaxation.float_lp import NOISE, WHOLE, NumericalError
from setcover_verify.relaxation.greedy import volume_dual
from setcover_verify.relaxation.interior import interior_dual
from setcover_verify.relaxation.master import Master
from setcover_verify.relaxation.short_fills import is_tight
from setcover_verify.runtime.deadline import NEVER, Deadline
from setcover_verify.runtime.tasks import Task, finish

from .branching import BranchAndBound
from .exact_fills import ExactFills
from .splitting import Split, Splitter

Outcome = list[Step] | Counter[Pattern]

FEW_PATTERNS = 2000  # listed at once: their LP is faster than looking for a split
_MANY_PATTERNS = 20_000  # beyond that, a split or a better dual is worth looking for
_MOST_PATTERNS = 200_000  # the kernel's listing would take too long
_SMALL_CORE = 60  # pieces; their LP is quick, and refutes far more than splits do
_GUESSES_A_PIECE = 0.25  # with more open cases, a search without an LP will not get back to all
_PROBED_CASES = 12  # each costs an LP
_BACK_OFF = 4  # the wait for the next interior dual grows so much with each that fails
_SHARES = 32  # steps in which two duals are mixed; finer ones list no fewer patterns


def refute(types: Instance, budget: Number, deadline: Deadline = NEVER) -> Outcome:
    """The steps of a proof that no cover costs `budget` or less, or such a cover.

    Raises LimitError if neither is within reach.
    """
    return finish(refuting(started_master(types, deadline), budget))


def refuting(master: Master, budget: Number, *, only_if_reducible: bool = False) -> Task[Outcome]:
    """With `only_if_reducible`, gives up unless forced splits remove half of the pieces."""
    types = master.instance
    if isinstance(types, Generators):
        outcome = yield from _over(Slots(types), types.demands, budget, master.deadline)
        return [SlotsStep(), *outcome] if isinstance(outcome, list) else outcome
    return (yield from _PackingProver(master).run(budget, only_if_reducible))


def _over(
    columns: Columns, demands: tuple[int, ...], budget: Number, deadline: Deadline
) -> Task[Outcome]:
    program = Program(columns, demands)
    outcome = yield from BranchAndBound(program, budget, deadline).run()
    return outcome if isinstance(outcome, list) else cast(Counter[Pattern], program.cover(outcome))


class _PackingProver:
    """Lists the patterns that a cover can use once they are few; until then, splits on an item."""

    def __init__(self, master: Master) -> None:
        self._master, self._types = master, cast(Packing, master.instance)
        self._splitter = Splitter(self._types, master.deadline)
        self._patience = self._waiting = 0

    def run(self, budget: Number, only_if_reducible: bool) -> Task[Outcome]:
        types, deadline = self._types, self._master.deadline
        steps: list[Step] = []
        volume = volume_dual(types)
        root = Goal(types.demands, budget, volume)
        fills = (
            ExactFills(cast(BinPacking, types))
            if only_if_reducible and is_tight(types, types.demands, budget)
            else None
        )
        guesses = 0
        todo = [(root, only_if_reducible and fills is None)]
        while todo:
            yield
            deadline.check()
            goal, forced = todo.pop()
            if goal.slack >= 0 and not any(goal.demands):
                return Counter(goal.path)
            if fills and (split := self._by_exact_fills(fills, goal._replace(dual=volume))):
                guesses += max(0, len(split[1]) - 1)
                if guesses > _GUESSES_A_PIECE * sum(types.demands):
                    raise LimitError("exact fills leave too many cases")
                steps.append(SplitStep(volume, *split))
                todo += [(goal.after(types, case), False) for case in reversed(split[1])]
                continue
            # After a forced split, the same dual often forces another, and needs no LP.
            split = self._splitter.forced(goal) if forced and goal.slack >= 0 else None
            if split is None and goal.slack >= 0:
                if only_if_reducible and 2 * sum(goal.demands) > sum(types.demands):
                    raise LimitError("forced splits do not reduce the instance")
                dual = node_dual(self._master, goal.demands, goal.budget, goal.dual)
                goal = goal._replace(dual=dual)
                if goal.slack >= 0:
                    goal, split = self._choose(goal)
            if goal.slack < 0:
                steps.append(DualStep(goal.dual))
            elif split is None:
                columns = Listed(goal.candidates(types, goal.demands))
                outcome = yield from _over(columns, goal.demands, goal.budget, deadline)
                if not isinstance(outcome, list):
                    return outcome + Counter(goal.path)
                steps += [ListStep(goal.dual), *outcome]
            else:
                item, cases = split
                steps.append(SplitStep(goal.dual, item, cases))
                todo += [(goal.after(types, case), len(cases) == 1) for case in reversed(cases)]
        return steps

    def _by_exact_fills(self, fills: ExactFills, goal: Goal) -> Split | None:
        if goal.slack < 0 or sum(goal.demands) <= _SMALL_CORE:
            return None
        if split := fills.forced(goal):
            return split
        item = fills.least_flexible(goal)
        return None if item is None else self._splitter.on(goal, item)

    def _choose(self, goal: Goal) -> tuple[Goal, Split | None]:
        """The goal with the dual to use, and the split to make; none if listing is better."""
        types = self._types
        count = goal.sampler(types).count(_MANY_PATTERNS)
        if count <= FEW_PATTERNS:
            return goal, None
        if split := self._splitter.forced(goal):
            return goal, split
        if count < _MANY_PATTERNS:
            return goal, None
        undecided = self._undecided_items()  # before tightening perturbs the LP
        goal, count = self._tightened(goal)
        if count < _MANY_PATTERNS:
            return goal, None
        # With unequal costs the gap lies in how many bins of each cost there are. Only listed
        # patterns can be branched on that way, so even a long list beats splitting.
        equal_costs = len(types.cost_values()) == 1
        splits = self._splitter.narrow(goal, undecided) if equal_costs else []
        if not splits and goal.sampler(types).count(_MOST_PATTERNS) >= _MOST_PATTERNS:
            splits = [] if equal_costs else self._splitter.narrow(goal, undecided)
            if not splits:
                raise LimitError("too many patterns could be part of a better cover")
        return goal, self._strongest(goal, splits)

    def _tightened(self, goal: Goal) -> tuple[Goal, int]:
        """The goal with the dual that admits the fewest patterns, and about how many."""
        options = [goal]
        self._waiting -= 1
        if central := self._waiting < 0:
            dual = interior_dual(self._master, goal.demands, goal.dual)
            options.insert(0, goal._replace(dual=dual))
        options = self._blended(options[0]) + options
        counts = [option.sampler(self._types).count(_MANY_PATTERNS) for option in options]
        if central:  # it takes many LPs, so it is tried less often while it does not help
            failed = min(counts) >= _MANY_PATTERNS
            self._patience = self._waiting = _BACK_OFF * (self._patience + 1) if failed else 0
        return options[counts.index(min(counts))], min(counts)

    def _strongest(self, goal: Goal, splits: list[Split]) -> Split | None:
        """The split with the fewest cases that the LP does not refute."""
        best, fewest = splits[0] if splits else None, _PROBED_CASES
        for split in splits:
            if 1 < len(split[1]) <= _PROBED_CASES and len(splits[0][1]) > 1:
                children = (goal.after(self._types, case) for case in split[1])
                survivors = len(list(islice(filter(self._survives, children), fewest)))
                if survivors < fewest:
                    best, fewest = split, survivors
                if fewest <= 1:
                    break
        return best

    def _survives(self, goal: Goal) -> bool:
        master, limit = self._master, self._master.relative(goal.budget) + NOISE
        with suppress(NumericalError):
            master.pose(goal.demands)
            master.optimise(lambda lower, value: lower > limit or value <= limit)
        return master.value <= limit

    def _undecided_items(self) -> set[int]:
        """Those in patterns that the LP uses fractionally: a split on them changes the LP."""
        master = self._master
        uneven = (master.patterns[k] for k, x in master.solution() if abs(x - round(x)) > WHOLE)
        return {item for pattern in uneven for item, _ in pattern}

    def _blended(self, goal: Goal) -> list[Goal]:
        """The goal with some of the volume dual mixed in, which also rules out wasteful bins."""
        volume = goal._replace(dual=volume_dual(self._types))
        if volume.slack >= self._master.largest:
            return []
        share = max(1, _SHARES * goal.slack // (goal.slack + volume.slack or 1))
        (values, scale), (sizes, room) = goal.dual, volume.dual
        mixed = [
            ((_SHARES - share) * v * room + share * s * scale) // (_SHARES * room)
            for v, s in zip(values, sizes, strict=True)
        ]
        return [goal._replace(dual=Dual(mixed, scale))]
