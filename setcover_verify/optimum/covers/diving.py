"""Diving: fix what the LP uses, solve it again on the rest, and back up when the bound rises."""

from collections import Counter
from collections.abc import Sequence
from functools import partial
from math import ceil, floor
from random import Random
from typing import NamedTuple

from setcover_verify.evidence.covers import cost_of
from setcover_verify.model.packing import Packing
from setcover_verify.model.reading import Number, Pattern
from setcover_verify.optimum.incumbent import Incumbent
from setcover_verify.relaxation.float_lp import NOISE, TOLERANCE, WHOLE
from setcover_verify.relaxation.greedy import greedy_cover
from setcover_verify.relaxation.master import Master
from setcover_verify.runtime.tasks import Task

SHUFFLE = 0.25  # lets a pattern used at 0.6 sometimes pass one at 0.8, but never one at 1
_GREEDY_PIECES = 40
NEARLY_SOLVED = 0.01  # of a bin: the rest of column generation would not change the choice


class _Node(NamedTuple):
    demands: tuple[int, ...]
    fixed: Counter[Pattern]
    spent: Number
    tabu: frozenset[Pattern]
    detours: int

    def covering(self) -> Counter[Pattern] | None:
        return None if any(self.demands) else self.fixed


def within(pattern: Pattern, demands: Sequence[int]) -> Pattern:
    return tuple((item, min(copies, demands[item])) for item, copies in pattern if demands[item])


def _child(master: Master, node: _Node, choices: list[tuple[Pattern, int]]) -> _Node:
    demands, fixed, spent = list(node.demands), node.fixed.copy(), node.spent
    for whole, times in choices:
        if pattern := within(whole, demands):
            times = min(times, max(-(-demands[item] // copies) for item, copies in pattern))
            fixed[pattern] += times
            spent += master.instance.realise(pattern)[0] * times
            for item, copies in pattern:
                demands[item] = max(0, demands[item] - copies * times)
    return node._replace(demands=tuple(demands), fixed=fixed, spent=spent)


def _is_decided(room: float, lower: float, value: float) -> bool:
    return lower > room or (value <= room and value - lower < NEARLY_SOLVED)


def dive(master: Master, best: Incumbent, start: Counter[Pattern], detours: int) -> Task[None]:
    """Limited discrepancy search from the patterns `start`; improves `best`.

    Up to `detours` times on a path, the LP's favourite pattern is made tabu instead of fixed
    (Sadykov, Vanderbeck, Pessoa, Tahiri and Uchoa). With none, whole parts are fixed in bulk.
    """
    instance, random = master.instance, Random(master.iterations)
    root = _Node(instance.demands, Counter(), 0, frozenset(), detours)
    is_quick = not detours and isinstance(instance, Packing)
    todo = [(root, list(start.items()))]
    while todo and not best.is_settled:
        yield
        node = _child(master, *todo.pop())
        if not any(node.demands):
            best.offer(node.fixed)
            continue
        room = master.relative(best.budget - node.spent) + NOISE
        master.pose(node.demands)
        master.optimise(partial(_is_decided, room), hasty=True)
        if master.value > room:
            continue
        used = [(within(master.patterns[k], node.demands), x) for k, x in master.solution()]
        whole = [(pattern, floor(x + WHOLE)) for pattern, x in used if x >= 1 - WHOLE]
        if node.demands == instance.demands:
            best.offer(_child(master, node, [(p, ceil(x - TOLERANCE)) for p, x in used]).covering())
        rounded = _child(master, node, whole)
        # A long search is for a tight cover, which greed finds only near its end.
        if is_quick or sum(rounded.demands) <= _GREEDY_PIECES:
            rest = greedy_cover(instance, dict(enumerate(rounded.demands)))
            if rounded.spent + cost_of(instance, rest) <= best.budget:
                best.offer(rounded.fixed + rest)
        if whole and not detours and rounded.demands != node.demands:
            todo.append((node, whole))
            continue
        # Whole uses first, then the largest fractions; the noise makes each dive a new one.
        ranked = sorted(used, key=lambda use: -min(use[1], 1) - random.uniform(0, SHUFFLE))
        options = [(p, x) for p, x in ranked if p and p not in node.tabu][: node.detours + 1]
        for k, (pattern, amount) in reversed(list(enumerate(options))):
            tabu = node.tabu.union(p for p, _ in options[:k])
            todo.append(
                (
                    node._replace(tabu=tabu, detours=node.detours - k),
                    [(pattern, max(1, floor(amount / 2)))],
                )
            )
