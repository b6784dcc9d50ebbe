"""Covers within a limited stock, which a draw can start from or fall back on."""

from collections.abc import Iterable

from hypothesis.errors import InvalidArgument

from setcover_verify.evidence.solution import Solution
from setcover_verify.model.cover import Use, within_stock
from setcover_verify.model.errors import MisfitError
from setcover_verify.model.instance import Instance
from setcover_verify.model.packing import Packing
from setcover_verify.model.reading import Pattern, as_pattern


def fits(instance: Instance, pattern: Pattern, bin_type: int | None = None) -> bool:
    try:
        instance.realise(pattern, bin_type)
    except MisfitError:
        return False
    return True


def most_copies(
    instance: Instance, counts: dict[int, int], item: int, limit: int, bin_type: int | None = None
) -> int:
    """How many of an item, up to the limit, can join a pattern. Patterns are closed downward."""
    low, high = 0, limit
    while low < high:
        middle = (low + high + 1) // 2
        if fits(instance, as_pattern(counts | {item: counts.get(item, 0) + middle}), bin_type):
            low = middle
        else:
            high = middle - 1
    return low


def in_stock(instance: Instance, uses: Iterable[Use]) -> bool:
    try:
        if instance.stocks:
            within_stock(instance, list(uses))
    except MisfitError:
        return False
    return True


def first_fit_from_stock(instance: Packing) -> list[Use]:
    """Each largest piece opens the shortest bin that is left, or else the longest beyond stock."""
    left = {i: instance.demands[i] for i in reversed(instance.ascending) if instance.demands[i]}
    stock, uses = dict(instance.stocks), []
    types = sorted(range(len(instance.rooms)), key=instance.rooms.__getitem__)
    while left:
        holders = [k for k in types if fits(instance, ((next(iter(left)), 1),), k)]
        chosen = next((k for k in holders if stock.get(k, 1) > 0), holders[-1])
        counts: dict[int, int] = {}
        for item, wanted in left.items():
            if copies := most_copies(instance, counts, item, wanted, chosen):
                counts[item] = copies
        times = min(left[item] // copies for item, copies in counts.items())
        if stock.get(chosen, 0) > 0:
            times = min(times, stock[chosen])
            stock[chosen] -= times
        uses.append(Use(as_pattern(counts), times, chosen))
        left = {i: rest for i, n in left.items() if (rest := n - counts.get(i, 0) * times)}
    return uses


def cover_from_stock(instance: Instance) -> tuple[Use, ...]:
    """Some cover, if the stock is limited. Raises InvalidArgument if there is none."""
    if not isinstance(instance, Packing) or not instance.stocks:
        return ()
    if in_stock(instance, uses := first_fit_from_stock(instance)):
        return tuple(uses)
    from setcover_verify.optimum import solve  # only so tight a stock is worth loading the solvers

    result = solve(instance)
    if not isinstance(result.solution, Solution):
        raise InvalidArgument(f"the instance has no cover: {result.reason}")
    return result.solution.patterns
