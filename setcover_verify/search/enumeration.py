"""Plain enumeration: every family, with no pruning. It is also the fast search's cross-check."""

from collections.abc import Iterable, Iterator

from .family import Family, just_below, prefix_counts, subsets
from .problem import Chains, Cost, Problem


def families(
    items: int,
    width: int = 1,
    max_set_size: int | None = None,
    *,
    costs: Iterable[Cost] = (1,),
    bin_packing: bool = False,
) -> Iterator[Family]:
    """Every family that holds the singletons and respects `width` disjoint chains, lazily.

    Up to renumbering these are all families with an order of at most that width. Each comes once
    for each split into chains that it respects. Raises InputError, at the call.
    """
    problem = Problem.of(items, width, max_set_size, costs, bin_packing)
    return (
        family
        for chains in problem.splits()
        for family in _families_on(problem, chains)
        if not bin_packing or family.packing is not None
    )


def _families_on(problem: Problem, chains: Chains) -> Iterator[Family]:
    """Count like an odometer through the cost levels of the sets, smaller sets first."""
    sets = sorted(
        (subset for subset in subsets(problem.items) if 0 < len(subset) <= problem.max_set_size),
        key=lambda subset: sum(prefix_counts(chains, subset)),
    )
    position = {subset: index for index, subset in enumerate(sets)}
    below = [[position[lower] for lower in just_below(chains, subset) if lower] for subset in sets]
    above: list[list[int]] = [[] for _ in sets]
    for index, lowers in enumerate(below):
        for lower in lowers:
            above[lower].append(index)
    absent = len(problem.costs)
    highest = [absent - 1 if len(subset) == 1 else absent for subset in sets]
    levels = [0] * len(sets)
    while True:
        generators = (
            (sets[index], problem.costs[level])
            for index, level in enumerate(levels)
            if level < absent and all(levels[upper] > level for upper in above[index])
        )
        yield Family(chains, tuple(sorted(generators)))
        turned = len(sets) - 1
        while turned >= 0 and levels[turned] == highest[turned]:
            turned -= 1
        if turned < 0:
            return
        levels[turned] += 1
        for index in range(turned + 1, len(sets)):
            levels[index] = max((levels[lower] for lower in below[index]), default=0)
