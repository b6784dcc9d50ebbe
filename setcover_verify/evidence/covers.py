"""Covers as the solvers hold them: how often each pattern of merged types is used."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import islice, repeat, starmap, zip_longest

from setcover_verify.model.cover import (
    Cover,
    Use,
    prices,
    supply,
    with_rejections_stated,
    within_stock,
)
from setcover_verify.model.errors import MisfitError
from setcover_verify.model.instance import Instance
from setcover_verify.model.kinds import Generators, VariableSized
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


def _dealt(counts: Counts, members: Mapping[int, list[int]]) -> Iterator[Pattern]:
    """As `substitute`, and far quicker, for items that are each demanded once."""
    decks = {key: iter(items) for key, items in members.items()}
    most = sum(map(len, members.values()))
    for pattern, times in counts.items():
        places = [decks[key] for key, n in pattern for _ in range(min(n, len(members[key])))]
        for hand in islice(zip_longest(*places), min(times, most)):
            held = [item for item in hand if item is not None] if None in hand else hand
            yield tuple(zip(sorted(held), repeat(1)))


def exact_cover(instance: Instance, covers: Iterable[tuple[Mapping[int, int], Counts]]) -> Solution:
    """An exact cover of the items, with bin types and rejections.

    `covers` has, for each material, its items' types and a cover of those types.
    """
    uses: list[Use] = []
    one_of_each = {*instance.demands} == {1}
    for type_of, counts in covers:
        members: defaultdict[int, list[int]] = defaultdict(list)
        for item, key in type_of.items():
            members[key].append(item)
        if one_of_each:
            uses += map(Use, _dealt(counts, members))
        else:
            queues = {k: [(i, instance.demands[i]) for i in items] for k, items in members.items()}
            uses += starmap(Use, substitute(counts, queues).items())
    uses.sort(key=(lambda use: use.items[0][0]) if one_of_each else None)
    plain = with_rejections_stated(instance, Cover(tuple(uses)))
    uses = list(plain.patterns)
    if instance.stocks and isinstance(instance, VariableSized):
        uses = [use for shares in within_stock(instance, uses) for use in shares]
    elif isinstance(instance, VariableSized | Generators):
        uses = [use._replace(bin=instance.realise(use.items)[1]) for use in uses]
    return Solution(tuple(uses), plain.rejected)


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
