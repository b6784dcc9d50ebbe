"""Covers as the solvers hold them: how often each pattern of merged types is used."""

from collections import Counter
from collections.abc import Iterable, Mapping

from setcover_verify.model.cover import Use, prices, supply, within_stock
from setcover_verify.model.errors import MisfitError
from setcover_verify.model.instance import Instance
from setcover_verify.model.kinds import VariableSized
from setcover_verify.model.reading import Number, Pattern, as_pattern

from .solution import Solution

Counts = Mapping[Pattern, int]


def covered_by(counts: Counts) -> Counter[int]:
    return supply(Use(*use) for use in counts.items())


def cost_of(instance: Instance, counts: Counts) -> Number:
    return sum(instance.realise(pattern)[0] * times for pattern, times in counts.items())


def substitute(counts: Counts, queues: Mapping[int, list[tuple[int, int]]]) -> Counter[Pattern]:
    """Fill the places of each type from its queue of (item, copies); the other places stay empty.

    Works on runs of equal patterns, so the demands' magnitude does not matter.
    """
    stacks = {
        key: [list(run) for run in reversed(queue) if run[1]] for key, queue in queues.items()
    }
    filled: Counter[Pattern] = Counter()
    for pattern, times in counts.items():
        while times:
            taken: Counter[int] = Counter()
            draws, repeats = [], times
            for key, places in pattern:
                for run in reversed(stacks.get(key, ())):
                    if not places:
                        break
                    copies = min(places, run[1])
                    taken[run[0]] += copies
                    places -= copies
                    draws.append((key, run, copies))
                    repeats = min(repeats, run[1] // copies)
            for key, run, copies in draws:
                run[1] -= copies * repeats
                if not run[1]:
                    stacks[key].pop()
            if taken:
                filled[as_pattern(taken)] += repeats
            times -= repeats
    return filled


def exact_cover(instance: Instance, covers: Iterable[tuple[Mapping[int, int], Counts]]) -> Solution:
    """An exact cover of the items, with bin types and rejections.

    `covers` has, for each material, its items' types and a cover of those types.
    """
    filled: Counter[Pattern] = Counter()
    for type_of, counts in covers:
        queues: dict[int, list[tuple[int, int]]] = {}
        for item, key in type_of.items():
            queues.setdefault(key, []).append((item, instance.demands[item]))
        filled.update(substitute(counts, queues))
    uses, rejected = [], Counter[int]()
    for pattern, times in sorted(filled.items()):
        (item, copies), alone = pattern[0], len(pattern) == 1
        if alone and copies == 1 and instance.worth_rejecting(item):
            rejected[item] += times
        else:
            uses.append(Use(pattern, times))
    if instance.stocks and isinstance(instance, VariableSized):
        uses = [use for shares in within_stock(instance, uses) for use in shares]
    else:
        uses = [use._replace(bin=instance.realise(use.items)[1]) for use in uses]
    return Solution(tuple(uses), as_pattern(rejected))


def item_cover(instance: Instance, counts: Counts) -> Solution:
    """`exact_cover` for patterns of the items themselves."""
    return exact_cover(instance, [({item: item for item in range(len(instance.demands))}, counts)])


def cost_within_stock(instance: Instance, counts: Counts) -> Number | None:
    """None if the stock does not hold the patterns."""
    if not instance.stocks:
        return cost_of(instance, counts)
    try:
        shares = within_stock(instance, [Use(*use) for use in counts.items()])
    except MisfitError:
        return None
    uses = [use for share in shares for use in share]
    return sum(cost * use.times for cost, use in zip(prices(instance, uses), uses, strict=True))
