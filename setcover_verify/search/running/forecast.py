"""How long the waiting units will take. Only messages and the decision to start depend on this."""

import time
from collections.abc import Collection
from random import Random

from setcover_verify.search.problem import Problem

from .ledger import Ledger, Plan, Unit
from .units import Subtree

_UNITS_SAMPLED = 24
_NODES_PER_LEVEL = 12
# With more items, a quick sample does not get down to the levels that hold most of the tree.
_ITEMS_SAMPLED_WELL = 12


def seconds_needed(waiting: Collection[Unit]) -> float:
    """Processor seconds, from a sample of the subtrees. Large searches are underestimated."""
    subtrees = [unit for unit in waiting if isinstance(unit, Subtree) and not unit.is_settled]
    if not subtrees:
        return 0.0
    sample = Random(0).sample(subtrees, min(len(subtrees), _UNITS_SAMPLED))
    first = sample[0]
    first.case.sample((), first.bound, 1, 0)  # so that compiling is not timed
    budget = 1 << (26 - max(first.case.problem.items, 11))
    seconds = 0.0
    for unit in sample:
        started = time.thread_time()
        nodes, visited = unit.case.sample(unit.path, unit.bound, _NODES_PER_LEVEL, budget)
        seconds += (time.thread_time() - started) * nodes / max(visited, 1)
    return seconds * len(subtrees) / len(sample)


def seconds_extrapolated(problem: Problem, enough: float) -> float:
    """Processor seconds if the work keeps growing as it does on fewer items; 0 for few items."""
    if problem.items <= _ITEMS_SAMPLED_WELL:
        return 0.0
    extrapolated, before = 0.0, None
    for items in range(_ITEMS_SAMPLED_WELL - 4, _ITEMS_SAMPLED_WELL + 1, 2):
        smaller = Problem.of(
            items, problem.width, problem.max_set_size, problem.costs, problem.bin_packing
        )
        ledger = Ledger(Plan(smaller))
        while ledger.walking:
            name, walk = next(iter(ledger.waiting.items()))
            ledger.record(name, walk.run())
        seconds = seconds_needed(ledger.outlook())
        if before:
            extrapolated = seconds * (seconds / before) ** ((problem.items - items) / 2)
        if extrapolated > 100 * enough:
            break
        before = seconds
    return extrapolated


def in_words(seconds: float) -> str:
    for name, length in (("years", 31_557_600), ("days", 86_400), ("hours", 3600), ("minutes", 60)):
        if seconds >= 2 * length:
            return f"{float(f'{seconds / length:.2g}'):,.0f} {name}"
    return f"{max(2, round(seconds))} seconds"
