"""Guided random search: keep part of a good family, and let the tree complete it another way."""

from dataclasses import dataclass, replace
from fractions import Fraction
from random import Random

from setcover_verify.search.family import Family
from setcover_verify.search.problem import Problem
from setcover_verify.search.tree.branching import ADMITTED, EXCLUDED
from setcover_verify.search.tree.spaces import Case, Find, Path, cases

from .units import Outcome

_NODES_PER_MOVE = 60
_CASES_CARRIED = 4
_NEW_CASE_CHANCE = 0.15
# A move may raise the LP value by up to this share of the dearest cost, to leave a local optimum.
_SLACK = Fraction(1, 32)


@dataclass(frozen=True)
class Walk:
    """One round of one walker. Its best families are where its next round starts."""

    problem: Problem
    seed: int
    walker: int
    rounds_left: int
    start: tuple[Family, ...] = ()

    @property
    def name(self) -> str:
        return f"walk {self.walker}.{self.rounds_left}"

    @property
    def budget(self) -> int:
        return min(2 << self.problem.items, 4096 if self.problem.items <= 12 else 2048)

    def run(self) -> Outcome:
        random = Random(f"{self.seed} {self.name}")
        options = cases(self.problem)
        current = dict(_as_find(self.problem, family) for family in self.start)
        best = current.copy()
        spent = 0
        while options and spent < self.budget:
            if not current or random.random() < _NEW_CASE_CHANCE:
                case = random.choice(options)
            else:
                ranked = _by_gap(best)
                case = ranked[min(int(random.expovariate(0.9)), len(ranked) - 1)]
            path, bound = _move(random, case, current.get(case))
            nodes, find, _ = case.explore(path, bound, _NODES_PER_MOVE)
            spent += nodes + len(path) // 2 + 1
            if find:
                current[case] = find
                if case not in best or find.lp_value < best[case].lp_value:
                    best[case] = find
        by_ratio = sorted(best, key=lambda case: best[case].lp_value / case.target)
        carried = dict.fromkeys(_by_gap(best)[:_CASES_CARRIED] + by_ratio[:1])
        return Outcome(spent, tuple(case.family(best[case]) for case in carried))

    def successors(self, outcome: Outcome) -> list["Walk"]:
        if self.rounds_left == 1:
            return []
        return [replace(self, rounds_left=self.rounds_left - 1, start=outcome.families)]


def _move(random: Random, case: Case, find: Find | None) -> tuple[Path, Fraction]:
    """Admit some of the find's generators and forbid one of the others."""
    if find is None:
        return (), Fraction(case.target)
    dropped, *others = random.sample(find.generators, len(find.generators))
    kept = others[: random.randint(0, len(others))]
    path = (*((*generator, ADMITTED) for generator in kept), (*dropped, EXCLUDED))
    slack = _SLACK * case.problem.whole_costs[-1] * Fraction(random.randint(0, 8), 8)
    return path, find.lp_value + slack


def _by_gap(finds: dict[Case, Find]) -> list[Case]:
    return sorted(finds, key=lambda case: finds[case].lp_value - case.target)


def _as_find(problem: Problem, family: Family) -> tuple[Case, Find]:
    unit = problem.cost_unit
    generators = tuple(
        (sum(1 << item for item in pattern), int(cost / unit))
        for pattern, cost in family.generators
    )
    case = Case(problem, family.chains, int(family.optimum / unit))
    return case, Find(generators, family.lp_value / unit)
