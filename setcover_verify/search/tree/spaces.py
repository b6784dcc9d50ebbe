"""The crossing between Python's exact objects and the compiled tree's arrays."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

import numpy as np

from setcover_verify.search.family import Family, chain_starts, generated, members
from setcover_verify.search.problem import Chains, Problem

from . import branching as tree
from . import sampling
from .arrays import Ints, Longs
from .partial import Space, cover_by_each_pattern
from .trail import blank_trail, pieces

Path = tuple[tuple[int, int, int], ...]


@dataclass(frozen=True)
class Find:
    """Generators as bit masks with whole costs, and their LP value in cost units."""

    generators: tuple[tuple[int, int], ...]
    lp_value: Fraction


@dataclass(frozen=True)
class Case:
    """The families of a problem on given chains whose optimum is `target` cost units or more."""

    problem: Problem
    chains: Chains
    target: int

    def explore(
        self, path: Path, bound: Fraction, budget: int, reserve: int = 0
    ) -> tuple[int, Find | None, Path]:
        """The nodes visited, the best find below `bound`, and the path of what is left, if any."""
        return self._explore(path, bound, budget, reserve, rows=1)[:3]

    def prove(
        self, path: Path, bound: Fraction, budget: int, reserve: int = 0
    ) -> tuple[int, Find | None, Path, list[str]]:
        """As `explore`, and the steps of a gap proof for each subtree that was entered."""
        # A node that holds no family takes a row but no visit.
        rows = 2 * budget + len(path) + 2
        nodes, find, rest, trail = self._explore(path, bound, budget, reserve, rows)
        return nodes, find, rest, list(pieces(trail, self.chains, self.problem.whole_costs))

    def _explore(
        self, path: Path, bound: Fraction, budget: int, reserve: int, rows: int
    ) -> tuple[int, Find | None, Path, Longs]:
        least, trail = _pair(bound), blank_trail(self.problem.items, rows)
        nodes, generators, rest, noted = tree.explore(
            self._space(), _steps(path), least, budget, reserve, trail
        )
        find = Find(tuple(generators), Fraction(*least.tolist())) if generators else None
        return nodes, find, tuple(rest), trail[:noted]

    def sample(self, path: Path, bound: Fraction, width: int, budget: int) -> tuple[float, int]:
        """An estimate of the nodes below the path, and the nodes visited to make it."""
        return sampling.estimate_size(self._space(), _steps(path), _pair(bound), width, budget)

    def family(self, find: Find) -> Family:
        """The find as a family, after its values have been derived a second time."""
        unit = self.problem.cost_unit
        patterns = [(members(mask), cost * unit) for mask, cost in find.generators]
        family = generated(self.chains, patterns, self.problem.costs[-1])
        if family.optimum < self.target * unit or family.lp_value != find.lp_value * unit:
            raise RuntimeError(f"the search misjudged {family}; please report this")
        return family

    def bound_to_beat(self, gap: Fraction, ratio: Fraction) -> Fraction:
        """The LP value, in cost units, below which this case would raise the gap or the ratio."""
        return max(self.target - gap / self.problem.cost_unit, self.target / ratio)

    def _space(self) -> Space:
        problem = self.problem
        absent = problem.items * problem.whole_costs[-1] + 1
        levels = np.array([*problem.whole_costs, absent], np.int64)
        reach, leftovers = _tables(self.chains)
        return Space(
            reach, leftovers, levels, problem.max_set_size, self.target, problem.bin_packing
        )


def cases(problem: Problem) -> list[Case]:
    splits = problem.splits()
    return [Case(problem, chains, target) for target in problem.targets() for chains in splits]


@lru_cache(maxsize=8)
def _tables(chains: Chains) -> tuple[Ints, Ints]:
    replacements = [
        (1 << (start + length)) - (1 << item)
        for start, length in zip(chain_starts(chains), chains, strict=True)
        for item in range(start, start + length)
    ]
    reach, items = np.array(replacements, np.int32), sum(chains)
    leftovers = np.full((items, 1 << items), (1 << items) - 1, np.int32)
    for copies in range(items):
        cover_by_each_pattern(leftovers[copies], reach)
        leftovers[copies + 1 :] = leftovers[copies]
    return reach, leftovers


def _steps(path: Iterable[tuple[int, int, int]]) -> Longs:
    return np.array(path, np.int64).reshape(-1, 3)


def _pair(value: Fraction) -> Longs:
    return np.array(value.as_integer_ratio(), np.int64)
