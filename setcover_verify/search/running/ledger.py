"""The state of one search: the units that wait, and the best families so far.

The state depends on which units have finished, not on their order. That makes the answer, witnesses
included, the same on any number of workers and after any interruption.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from setcover_verify.formats.text.files import FilePath
from setcover_verify.model.errors import InputError
from setcover_verify.search.family import Family, generated
from setcover_verify.search.problem import Problem, require_count
from setcover_verify.search.tree.spaces import Case, cases

from .guided import Walk
from .stitching import Finished
from .units import Outcome, Subtree

Unit = Walk | Subtree

_RANDOM_WALKERS = 8
# From so many items on, bin packing can reach a gap of 1, which walks seldom find. Ruling out the
# gaps just below 1 takes far longer than finding that one, so scouts look for it first.
_ITEMS_TO_SCOUT = 10
_NEARLY_ONE = 1 - Fraction(1, 2**20)
_SMALLEST_WAVE = 8


@dataclass(frozen=True)
class Plan:
    """With `random_rounds` only walks are made; without, a few walks prepare the full search."""

    problem: Problem
    seed: int = 0
    random_rounds: int | None = None
    proof: FilePath | None = None

    @property
    def proving(self) -> bool:
        return self.proof is not None

    def __post_init__(self) -> None:
        require_count("the seed", self.seed, least=0)
        if self.random_rounds is not None:
            require_count("the number of random rounds", self.random_rounds)
            if self.proving:
                raise InputError("a random search looks at some families only, so it has no proof")

    def walks(self) -> list[Walk]:
        if self.random_rounds is not None:
            walkers, rounds = _RANDOM_WALKERS, self.random_rounds
        else:
            # Units do not share their finds, so a large search needs a good start.
            walkers, rounds = {11: (2, 2), 12: (4, 6), 13: (4, 4)}.get(self.problem.items, (2, 1))
        return [Walk(self.problem, self.seed, walker, rounds) for walker in range(walkers)]


class Ledger:
    """The stages are the walks, for bin packing the scouting, and the exhaustive search."""

    def __init__(self, plan: Plan) -> None:
        problem = plan.problem
        self.plan = plan
        self.waiting: dict[str, Unit] = {walk.name: walk for walk in plan.walks()}
        self.walking = True
        self.subtrees_done = self.nodes = 0
        self.finished: defaultdict[Case, list[Finished]] = defaultdict(list)  # for a proof
        singletons = generated(problem.splits()[0], (), problem.costs[-1])
        self.gap_witness = self.ratio_witness = singletons
        self._unused: dict[str, Outcome] = {}
        self._scouts: list[Subtree] | None = None
        self._scouts_sent = 0

    @property
    def complete(self) -> bool:
        return not self.walking and not self.waiting

    def outlook(self) -> list[Unit]:
        """What to forecast. Scouts mostly stop early, so it is the search that follows a find."""
        if self._scouts is None:
            return list(self.waiting.values())
        return [Subtree(case, Fraction(case.target - 1)) for case in cases(self.plan.problem)]

    def without_trees(self) -> list[Outcome]:
        """The recorded work that a proof cannot use."""
        return [outcome for outcome in self._unused.values() if outcome.pieces is None]

    def record(self, name: str, outcome: Outcome) -> None:
        """Take in a finished unit. One that is not waiting is kept, in case its turn comes."""
        if name not in self._unused or outcome.pieces is not None:
            self._unused[name] = outcome
        due = [name] if self._is_due(name) else []
        while due:
            name = due.pop()
            added = self._finish(self.waiting.pop(name), self._unused.pop(name))
            self.waiting.update((unit.name, unit) for unit in added)
            due += (unit.name for unit in added if self._is_due(unit.name))

    def _is_due(self, name: str) -> bool:
        unit, outcome = self.waiting.get(name), self._unused.get(name)
        if unit is None or outcome is None:
            return False
        return outcome.pieces is not None or not (isinstance(unit, Subtree) and unit.proving)

    def _finish(self, unit: Unit, outcome: Outcome) -> Sequence[Unit]:
        """The units that follow."""
        self.nodes += outcome.nodes
        for family in outcome.families:
            self.gap_witness = min(self.gap_witness, family, key=lambda f: _rank(f.gap, f))
            self.ratio_witness = min(self.ratio_witness, family, key=lambda f: _rank(f.ratio, f))
        if isinstance(unit, Walk):
            if (walks := unit.successors(outcome)) or self.waiting or self.plan.random_rounds:
                return walks
            return self._after_walks()
        if self._scouts is not None:
            self._scouts += unit.successors(outcome)
            return [] if self.waiting else self._next_wave(self._scouts)
        self.subtrees_done += 1
        if unit.proving:
            self.finished[unit.case].append((unit.path, outcome))
        return unit.successors(outcome)

    def _after_walks(self) -> list[Subtree]:
        self.walking, problem = False, self.plan.problem
        if not problem.bin_packing or problem.items < _ITEMS_TO_SCOUT:
            return self._roots()
        hopeful = (case for case in cases(problem) if case.target > 3)
        return self._next_wave([Subtree(case, case.target - _NEARLY_ONE) for case in hopeful])

    def _next_wave(self, scouts: list[Subtree]) -> list[Subtree]:
        """Scouts go in waves, so that the point at which they stop does not depend on timing."""
        if not scouts or self.gap_witness.gap >= _NEARLY_ONE:
            self._scouts = None
            return self._roots()
        scouts.sort(key=lambda unit: (unit.case.target, unit.path, unit.bound))
        size = _SMALLEST_WAVE + self._scouts_sent // 8
        wave, self._scouts = scouts[:size], scouts[size:]
        self._scouts_sent += len(wave)
        return wave

    def _roots(self) -> list[Subtree]:
        gap, ratio = self.gap_witness.gap, self.ratio_witness.ratio
        return [
            Subtree(case, case.bound_to_beat(gap, ratio), (), self.plan.proving)
            for case in reversed(cases(self.plan.problem))
        ]


def _rank(value: Fraction, family: Family) -> tuple[Fraction, int, Family]:
    return -value, len(family.generators), family
