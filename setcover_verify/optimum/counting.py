"""Branch and price on the numbers of bins of each class, lowest bound first.

With unequal costs most of the LP's gap lies in those numbers. Once they are whole, the pieces
nearly always fit the bins; where they do not, the few patterns that matter are listed.
"""

import heapq
import time
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate, count, pairwise
from math import ceil, inf, lcm
from typing import cast

from setcover_verify.evidence.records import CountStep, TypedFractional
from setcover_verify.kernel.bounds.counts import stock_bound
from setcover_verify.kernel.bounds.pricing import above_worth
from setcover_verify.model.cover import Cover, Use
from setcover_verify.model.errors import LimitError
from setcover_verify.model.kinds import VariableSized
from setcover_verify.model.limits import metered
from setcover_verify.model.packing import Packing
from setcover_verify.model.reading import Number, Pattern
from setcover_verify.relaxation.count_bounds import (
    exact_bound,
    stock_limits,
)
from setcover_verify.relaxation.count_master import Group
from setcover_verify.relaxation.float_lp import NOISE
from setcover_verify.runtime import work
from setcover_verify.runtime.deadline import OutOfTimeError, unless_too_hard
from setcover_verify.runtime.tasks import Task, finish

from .attempt import Attempt
from .covers.filling import fill
from .covers.repacking import bin_shapes
from .proofs.count_listing import about_how_many, decide
from .proofs.count_lp import CountLP, CountPoint
from .proofs.count_tree import Listing, Node
from .proofs.node_lp import Amount, fractionality

_FIRST_PATTERNS = 2000  # listed at a node's first visit; each visit doubles it
_MOST_PATTERNS = 200_000  # the kernel's listing would take too long
_MOST_VISITS = 24  # to a node with too many patterns; by then local search runs for seconds
_FIRST_WORK = 200_000  # on a listing at the first visit, about what a dive takes


def _rounded_up(counts: Sequence[Amount]) -> list[int]:
    """The number of bins from each class upward, rounded up: a first cover near the bound."""
    totals = accumulate(Fraction(amount) for amount in reversed(counts))
    sums = [0, *(ceil(total - Fraction(NOISE)) for total in totals)]
    return [high - low for low, high in pairwise(sums)][::-1]


def count_bins(attempt: Attempt) -> Task[None]:
    yield from _Counting(attempt).run()


def exact_lp_within_stock(attempt: Attempt) -> Task[None]:
    best, types = attempt.best, cast(Packing, attempt.types)
    root = Node(stock_limits(types), 0)
    root.reason, point = exact_bound(types, root.limits, (), attempt.deadline)
    if point is not None:
        lower = root.lower = best.totals.at_least(value := root.reason.value(best.cost))
        best.offer_proof(best.totals.below(lower), lambda: list(root.steps(lower)))
        best.offer_stock_dual(root.reason.dual, root.reason.worths, Fraction(value))
        scale = lcm(*(amount.denominator for amount in point.used.values()))
        numbers = types.class_types if isinstance(types, VariableSized) else [0]
        uses = (Use(p, int(x * scale), numbers[k]) for (p, k), x in point.used.items())
        best.fractional = TypedFractional(scale, Cover(tuple(uses)))
    yield


class _Counting:
    def __init__(self, attempt: Attempt) -> None:
        self._attempt, self._best = attempt, attempt.best
        types = self._types = cast(Packing, attempt.types)
        self._lp, self._root = CountLP(attempt), Node(stock_limits(types), 0)
        self._bins = sorted(bin_shapes(types))
        self._order, self._leaves_when_timed, self._seconds_a_leaf = count(), 1, 0.0
        self._tries: Counter[tuple[int, ...]] = Counter()
        # Nodes whose LP is yet to be solved, and nodes with whole counts and their pending work.
        self._fresh: list[tuple[Number, int, int, Node]] = []
        self._whole: dict[Node, tuple[tuple[int, ...], Task[None]]] = {}
        self._unsettled: list[Number] = []
        self._push(self._root)

    def _push(self, node: Node, *, at_once: bool = False) -> None:
        """Among equal bounds a plunge goes on, and the next starts near the root.

        Backing up step by step can lose itself among counts that never add up to the bound.
        """
        heapq.heappush(
            self._fresh, (node.lower, -1 if at_once else node.depth, next(self._order), node)
        )

    def run(self) -> Task[None]:
        best, spent = self._best, {"fresh": 0.0, "whole": 0.0}
        while True:
            heads = {"fresh": self._fresh[0][0]} if self._fresh else {}
            heads |= {"whole": min(node.lower for node in self._whole)} if self._whole else {}
            self._offer_proof(min([best.cost, *heads.values(), *self._unsettled]))
            if not (ready := [name for name, low in heads.items() if low < best.cost]):
                return
            yield
            name, began = min(ready, key=spent.__getitem__), work.done()
            if name == "fresh":
                self._examine(heapq.heappop(self._fresh)[-1])
            else:
                self._visit()
            if len(ready) > 1:
                spent[name] += work.done() - began + 1

    def _offer_proof(self, lower: Number) -> None:
        if lower > self._best.lower:
            self._reserve_for_checking(lower)
            self._best.offer_proof(
                self._best.totals.below(lower), lambda: list(self._root.steps(lower))
            )

    def _examine(self, node: Node) -> None:
        point = self._lp.solve(node, is_hurried=node is not self._root)
        if node is self._root:
            self._offer_proof(node.lower)
            if self._types.stock_can_bind and (bound := self._lp.latest) and bound.dual.scale:
                value = stock_bound(self._types, bound.dual, bound.worths)
                self._best.offer_stock_dual(bound.dual, bound.worths, value)
        if point is None:
            return
        if node is self._root:
            next(self._fill(_rounded_up(point.counts), point), None)  # only its quick first step
        if (branch := self._branch(point.counts)) is not None:
            group, amount = branch
            for is_up, child in enumerate(node.split(group, amount)):
                self._push(child, at_once=is_up == (amount % 1 > 0.5))
        else:
            self._whole[node] = tuple(map(round, point.counts)), self._settle(node, point)

    def _reserve_for_checking(self, lower: Number) -> None:
        """The kernel prices each leaf again, within the time limit. Now and then one is timed."""
        deadline = self._attempt.deadline
        if deadline.left == inf:
            return
        leaves = [step for step in self._root.steps(lower) if isinstance(step, CountStep)]
        if len(leaves) >= 2 * self._leaves_when_timed:
            began = time.monotonic()
            with unless_too_hard(), metered():
                above_worth(self._types, leaves[-1].dual.values, leaves[-1].worths)
            self._leaves_when_timed, self._seconds_a_leaf = len(leaves), time.monotonic() - began
        needed = len(leaves) * self._seconds_a_leaf
        if needed > deadline.left + deadline.reserved:
            raise OutOfTimeError("the time limit would pass while the proof is checked")
        deadline.reserved = needed

    def _fill(self, counts: Sequence[int], point: CountPoint) -> Task[None]:
        tries = self._tries[tuple(counts)]
        self._tries[tuple(counts)] += 1
        with unless_too_hard():
            yield from fill(self._best, counts, point.used, tries, self._attempt.deadline)

    def _visit(self) -> None:
        """The cheapest counts get most visits, but dearer ones may give a better cover sooner."""
        levels = sorted({node.lower for node in self._whole if node.lower < self._best.cost})
        node = min(
            (node for node in self._whole if node.lower < self._best.cost),
            key=lambda node: (
                self._tries[self._whole[node][0]] + 2 * levels.index(node.lower),
                node.lower,
            ),
        )
        if next(self._whole[node][1], True):
            del self._whole[node]

    def _branch(self, counts: Sequence[Amount]) -> tuple[Group, Amount] | None:
        """The dearest bins first, counted from a class upward; then the most doubtful rejection."""
        total: Amount = 0
        for place in reversed(range(len(self._bins))):
            if fractionality(total := total + counts[self._bins[place]]):
                return tuple(self._bins[place:]), total
        uneven = [k for k, amount in enumerate(counts) if fractionality(amount)]
        if not uneven:
            return None
        chosen = max(uneven, key=lambda k: fractionality(counts[k]))
        return (chosen,), counts[chosen]

    def _settle(self, node: Node, point: CountPoint) -> Task[None]:
        """Work on a node with whole counts, in ever longer visits, until it is passed on."""
        best, counts = self._best, [round(amount) for amount in point.counts]
        cost = sum(w * n for (w, _), n in zip(self._types.classes, counts, strict=True))
        listing: Task[Listing | Counter[Pattern]] | None = None
        lower, bound, budget = node.lower, None, best.budget
        for visit in count():
            if cost >= node.lower:  # else a listing has already ruled these counts out
                finish(self._fill(counts, point))
            if best.cost <= node.lower:
                return
            if not visit:
                self._lp.solve(node, is_hurried=False)
                bound = self._lp.latest or node.reason
                if node.lower > lower:
                    self._push(node)
                    return
            if listing is None and bound is not None:
                most = min(
                    _FIRST_PATTERNS << max(visit, self._tries[tuple(counts)] - 1), _MOST_PATTERNS
                )
                for share in (1, 4, 32, None):
                    reach = Fraction(best.budget - lower, share) if share else 0
                    budget = best.totals.at_most(lower + reach)
                    if about_how_many(self._lp.master, bound, budget, most) < most:
                        listing = decide(self._lp.master, bound, node.limits, budget)
                        break
            if listing is None:
                if self._narrow(node, counts):
                    return
                if visit >= _MOST_VISITS:
                    break
            else:
                until = work.done() + (_FIRST_WORK << min(visit, 4))
                try:
                    while work.done() < until:
                        next(listing)
                except StopIteration as stop:
                    if isinstance(stop.value, Listing):
                        node.reason, node.listing = bound, stop.value
                        node.lower = best.totals.at_least(budget + best.totals.unit)
                    else:
                        best.offer(stop.value)
                        if best.cost > budget:
                            break
                    self._push(node)
                    return
                except LimitError:
                    self._attempt.deadline.check()
                    break
            yield
        self._unsettled.append(node.lower)

    def _narrow(self, node: Node, counts: Sequence[int]) -> bool:
        """Split off other counts, which may be easier to fill. False once these are fixed."""
        for k in reversed(range(len(counts))):
            for sign in (-1, 1):
                if node.limits.get(((k,), sign), 0 if sign > 0 else None) != sign * counts[k]:
                    for child in node.split((k,), counts[k] - (sign > 0)):
                        self._push(child, at_once=True)
                    return True
        return False
