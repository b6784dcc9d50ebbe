"""One family of patterns and its exact values, from prefix counts (Proposition 7).

Plain Python and independent of the compiled search, whose every find is evaluated again here.
"""

import heapq
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import accumulate
from math import gcd, lcm
from operator import ge, mul
from typing import Any

from setcover_verify.relaxation.exact_lp import ExactLP
from setcover_verify.runtime.deadline import NEVER

from .problem import Chains

Pattern = tuple[int, ...]


@dataclass(frozen=True, order=True)
class Family:
    """The sets that some generator dominates, each at the cost of the cheapest such generator.

    `chains` holds the chains' lengths. Items are numbered from 0, chain after chain, and within a
    chain from the largest down. `generators` holds pairs of a pattern and its cost.
    """

    chains: Chains
    generators: tuple[tuple[Pattern, Fraction], ...]

    @property
    def items(self) -> int:
        return sum(self.chains)

    def cost(self, items: Iterable[int]) -> Fraction | None:
        """The cost of a set of items, or None if it is no pattern."""
        pattern = tuple(sorted(set(items)))
        if not all(0 <= item < self.items for item in pattern):
            return None
        costs = (cost for slots, cost in self.generators if dominates(self.chains, slots, pattern))
        return min(costs, default=None) if pattern else Fraction(0)

    @cached_property
    def optimum(self) -> Fraction:
        """The cost of a cheapest cover: a shortest path through what the prefixes still lack."""
        scale = lcm(*(cost.denominator for _, cost in self.generators))
        offers = [
            (prefix_counts(self.chains, slots), int(cost * scale))
            for slots, cost in self.generators
        ]
        queue = [(0, prefix_counts(self.chains, tuple(range(self.items))))]
        seen = set()
        while True:
            spent, lacking = heapq.heappop(queue)
            if not any(lacking):
                return Fraction(spent, scale)
            if lacking in seen:
                continue
            seen.add(lacking)
            first = next(prefix for prefix, count in enumerate(lacking) if count)
            for counts, cost in offers:
                if counts[first]:
                    rest = (max(0, a - b) for a, b in zip(lacking, counts, strict=True))
                    heapq.heappush(queue, (spent + cost, tuple(rest)))

    @cached_property
    def lp_value(self) -> Fraction:
        """The cost of a cheapest fractional cover."""
        demand = prefix_counts(self.chains, tuple(range(self.items)))
        rows = [(prefix_counts(self.chains, slots), cost) for slots, cost in self.generators]
        return _maximise(demand, rows)[0]

    @property
    def gap(self) -> Fraction:
        return self.optimum - self.lp_value

    @property
    def ratio(self) -> Fraction:
        return self.optimum / self.lp_value if self.optimum else Fraction(1)

    @cached_property
    def packing(self) -> tuple[tuple[int, ...], int] | None:
        """Whole sizes and a capacity under which exactly the patterns fit a bin, if there are any.

        None also for several chains, or for costs other than 1.
        """
        if len(self.chains) > 1 or any(cost != 1 for _, cost in self.generators):
            return None
        # Variables: how much larger each item is than the next, the capacity (at most 1), and a
        # margin that the smallest size and every misfit's overflow must reach.
        items = self.items
        rows: list[tuple[list[int], int]] = [([0] * items + [1, 0], 1)]
        rows.append(([0] * (items - 1) + [-1, 0, 1], 0))
        for slots, _ in self.generators:
            rows.append(([*prefix_counts(self.chains, slots), -1, 0], 0))
        for misfit in self._least_misfits():
            rows.append(([*(-count for count in prefix_counts(self.chains, misfit)), 1, 1], 0))
        margin, (*steps, capacity, _) = _maximise([0] * (items + 1) + [1], rows)
        if margin == 0:
            return None
        exact = [*accumulate(reversed(steps)), capacity]
        scale = Fraction(
            lcm(*(value.denominator for value in exact)), gcd(*(value.numerator for value in exact))
        )
        return tuple(int(size * scale) for size in reversed(exact[:-1])), int(capacity * scale)

    def _least_misfits(self) -> Iterator[Pattern]:
        patterns: set[Pattern] = {()}
        stack = [slots for slots, _ in self.generators]
        while stack:
            if (pattern := stack.pop()) not in patterns:
                patterns.add(pattern)
                stack.extend(just_below(self.chains, pattern))
        for subset in subsets(self.items):
            if subset not in patterns and patterns.issuperset(just_below(self.chains, subset)):
                yield subset

    def to_dict(self) -> dict[str, Any]:
        """The family as an instance of kind `generators`, for `Instance.from_dict`."""
        starts = chain_starts(self.chains)
        return {
            "kind": "generators",
            "items": [{} for _ in range(self.items)],
            "order": [[item - 1, item] for item in range(self.items) if item not in starts],
            "generators": [
                {"items": list(slots), "cost": int(cost) if cost.denominator == 1 else str(cost)}
                for slots, cost in self.generators
            ],
        }


def _maximise(
    objective: Sequence[int], constraints: Sequence[tuple[Sequence[int], Fraction | int]]
) -> tuple[Fraction, list[Fraction]]:
    """The optimum of a bounded max{c·x : a·x ≤ b for each (a, b), x ≥ 0} with b ≥ 0, and its x."""
    dual = ExactLP(objective, NEVER)
    for row, limit in constraints:
        dual.add([(k, entry) for k, entry in enumerate(row) if entry], limit)
    dual.solve()
    values, scale = dual.duals()
    return Fraction(sum(map(mul, values, objective)), scale), [Fraction(v, scale) for v in values]


def generated(
    chains: Chains, patterns: Iterable[tuple[Pattern, Fraction]], singleton_cost: Fraction
) -> Family:
    """The family of these patterns and the singletons, without needless generators."""
    offers = {*patterns, *(((start,), singleton_cost) for start in chain_starts(chains))}
    needed = [
        (slots, cost)
        for slots, cost in offers
        if not any(
            price <= cost and (other, price) != (slots, cost) and dominates(chains, other, slots)
            for other, price in offers
        )
    ]
    return Family(chains, tuple(sorted(needed)))


def chain_starts(chains: Chains) -> tuple[int, ...]:
    return (0, *accumulate(chains[:-1]))


@lru_cache(maxsize=4096)
def prefix_counts(chains: Chains, pattern: Pattern) -> tuple[int, ...]:
    """For each item, how many of the pattern's items are at least as large."""
    return tuple(
        count
        for start, length in zip(chain_starts(chains), chains, strict=True)
        for count in accumulate(int(item in pattern) for item in range(start, start + length))
    )


def dominates(chains: Chains, larger: Pattern, smaller: Pattern) -> bool:
    return all(map(ge, prefix_counts(chains, larger), prefix_counts(chains, smaller)))


def just_below(chains: Chains, pattern: Pattern) -> Iterator[Pattern]:
    """The sets one step down: an item gives way to the next of its chain, or the last one goes."""
    ends = set(accumulate(chains))
    for position, item in enumerate(pattern):
        if item + 1 in ends:
            yield (*pattern[:position], *pattern[position + 1 :])
        elif item + 1 not in pattern:
            yield (*pattern[:position], item + 1, *pattern[position + 1 :])


def members(mask: int) -> Pattern:
    return tuple(item for item in range(mask.bit_length()) if (mask >> item) & 1)


def subsets(items: int) -> Iterator[Pattern]:
    return map(members, range(1 << items))
