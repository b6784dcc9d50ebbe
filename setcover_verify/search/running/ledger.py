"""The state of one search: the units that wait, and the best families so far.

The state depends on which units have finished, not on their order. That makes the answer, witnesses
included, the same on any number of workers and after any interruption.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from setcover_verify.search.family import Family, generated
from setcover_verify.search.problem import Problem, require_count
from setcover_verify.search.tree.spaces import cases

from .guided import Walk
from .units import Outcome, Subtree

Unit = Walk | Subtree

_RANDOM_WALKERS = 8


@dataclass(frozen=True)
class Plan:
    """With `random_rounds` only walks are made; without, a few walks prepare the full search."""

    problem: Problem
    seed: int = 0
    random_rounds: int | None = None

    def __post_init__(self) -> None:
        require_count("the seed", self.seed, least=0)
        if self.random_rounds is not None:
            require_count("the number of random rounds", self.random_rounds)

    def walks(self) -> list[Walk]:
        if self.random_rounds is not None:
            walkers, rounds = _RANDOM_WALKERS, self.random_rounds
        else:
            # Units do not share their finds, so a large search needs a good start.
            walkers, rounds = {11: (2, 2), 12: (4, 6), 13: (4, 4)}.get(self.problem.items, (2, 1))
        return [Walk(self.problem, self.seed, walker, rounds) for walker in range(walkers)]


class Ledger:
    def __init__(self, plan: Plan) -> None:
        problem = plan.problem
        self.plan = plan
        self.waiting: dict[str, Unit] = {walk.name: walk for walk in plan.walks()}
        self.walking = True
        self.subtrees_done = self.nodes = 0
        singletons = generated(problem.splits()[0], (), problem.costs[-1])
        self.gap_witness = self.ratio_witness = singletons

    @property
    def complete(self) -> bool:
        return not self.walking and not self.waiting

    def record(self, name: str, outcome: Outcome) -> None:
        """Take in a finished unit. One that is not waiting has been counted already."""
        unit = self.waiting.pop(name, None)
        if unit is None:
            return
        self.subtrees_done += isinstance(unit, Subtree)
        self.nodes += outcome.nodes
        for family in outcome.families:
            self.gap_witness = min(self.gap_witness, family, key=lambda f: _rank(f.gap, f))
            self.ratio_witness = min(self.ratio_witness, family, key=lambda f: _rank(f.ratio, f))
        self._add(unit.successors(outcome))
        if self.walking and not self.waiting and self.plan.random_rounds is None:
            self.walking = False
            gap, ratio = self.gap_witness.gap, self.ratio_witness.ratio
            roots = reversed(cases(self.plan.problem))
            self._add(Subtree(case, case.bound_to_beat(gap, ratio)) for case in roots)

    def _add(self, units: Iterable[Unit]) -> None:
        self.waiting.update((unit.name, unit) for unit in units)


def _rank(value: Fraction, family: Family) -> tuple[Fraction, int, Family]:
    return -value, len(family.generators), family
