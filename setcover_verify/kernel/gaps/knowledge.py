"""What the branches above a node tell about a counterexample, and what follows from that."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from .question import Question
from .subsets import Flags, Numbers, Subsets


class Node(NamedTuple):
    """Nothing in it is ever changed, so no branch can tell its sibling anything."""

    cover: Numbers  # each set has a cover of at most this cost
    possible: list[Flags]  # for each level: False where a set surely costs more, or is no pattern
    contradictory: bool


class Case:
    """A counterexample on these chains: no cover below `optimum`, and an LP value below `floor`.

    Costs are in units, and a level is a place in their list. Except in bin packing, the
    counterexample is taken to be maximal: no other has each of its patterns at no higher cost.
    """

    def __init__(self, question: Question, subsets: Subsets, optimum: int, floor: Fraction) -> None:
        self.bin_packing, self.costs = question.bin_packing, question.levels
        self.subsets, self.optimum, self.floor = subsets, optimum, floor
        small = subsets.sizes <= question.max_set_size
        singletons = subsets.sizes * self.costs[-1]
        self.root = self._without_cheap_covers(Node(singletons, [small] * len(self.costs), False))

    def admit(self, node: Node, pattern: int, level: int) -> Node:
        """The pattern costs no more than that level."""
        cost, cover = self.costs[level], node.cover
        left = self.subsets.left_by(pattern)
        # More copies would leave no room for the set that completes a cheap cover.
        for _ in range(max(1, self._copies_below(self.optimum - self.costs[0], cost))):
            self.subsets.charge(2)
            cover = np.minimum(cover, cover.take(left) + cost)
        contradictory = not node.possible[level][pattern]
        return self._without_cheap_covers(Node(cover, node.possible, contradictory))

    def exclude(self, node: Node, pattern: int, level: int) -> Node:
        """The pattern costs more than that level, or is none."""
        self.subsets.charge(len(self.costs))
        others = self.subsets.not_above(pattern)
        possible = [
            flags & others if k <= level else flags for k, flags in enumerate(node.possible)
        ]
        node = Node(node.cover, possible, False)
        spare = self.optimum - self.costs[level]
        if self.bin_packing or 2 * self.costs[0] < spare or not self.root.possible[level][pattern]:
            return node
        # A maximal family refuses the pattern only because it would complete a cheap cover. That
        # cover has room for one more pattern, which must then hold all the other items.
        partners = [k for k, cost in enumerate(self.costs) if cost < spare]
        if not partners:
            return node._replace(contradictory=True)
        return self.admit(node, self.subsets.everything - pattern, partners[-1])

    def _without_cheap_covers(self, node: Node) -> Node:
        """A set cannot cost so little that some copies of it would complete a cheap cover."""
        possible = []
        for cost, flags in zip(self.costs, node.possible, strict=True):
            for copies in range(1, self._copies_below(self.optimum, cost) + 1):
                self.subsets.charge(2)
                rest = node.cover.take(self.subsets.leftovers[copies - 1])
                flags = flags & (rest >= self.optimum - copies * cost)
            possible.append(flags)
        return Node(node.cover, possible, node.contradictory)

    def _copies_below(self, total: int, cost: int) -> int:
        """The most copies that cost less than the total; no cover needs more than one an item."""
        return min(self.subsets.items, (total - 1) // cost) if cost else self.subsets.items
