"""A partly decided family: for each subset, the least and the most it may still cost.

Subsets are bit masks, and within a chain a lower bit is a larger item. A set that is no pattern has
the cost `absent`. Both bounds grow with the subset. Lower bounds are kept so high that any one set
can take its lower bound and leave every cover at the target or above.
"""

from typing import NamedTuple

import numpy as np

from setcover_verify.runtime.jit import compiled

from .arrays import Ints, Longs
from .separation import separation_basis
from .simplex import singleton_basis


class Space(NamedTuple):
    """The families on given chains whose every cover costs `target` or more."""

    reach: Ints  # for each item, the items that can replace it, itself included
    leftovers: Ints  # [j, S]: the items that j + 1 copies of S leave uncovered
    levels: Longs  # the costs in rising order, then `absent`
    max_set_size: int
    target: int
    bin_packing: bool


class Partial(NamedTuple):
    least: Ints
    most: Ints
    cover_cost: Ints  # of each subset, by patterns at their upper bounds
    cover_basis: Longs
    size_basis: Longs


@compiled
def left_by(pattern: int, subset: int, reach: Ints) -> int:
    """What a pattern leaves of a subset when each slot takes the largest item it can.

    Whatever else it could leave dominates this, so this is the only remainder to consider.
    """
    for slot in range(len(reach)):
        fitting = subset & reach[slot] & -((pattern >> slot) & 1)
        subset ^= fitting & -fitting
    return subset


@compiled
def _left_of_each_subset(pattern: int, reach: Ints) -> Ints:
    left = np.arange(1 << len(reach)).astype(np.int32)
    for slot in range(len(reach)):
        if (pattern >> slot) & 1:
            replacements = reach[slot]
            for subset in range(len(left)):
                fitting = left[subset] & replacements
                left[subset] ^= fitting & -fitting
    return left


@compiled
def cover_by_each_pattern(left: Ints, reach: Ints) -> None:
    """Replace left[S] by what the pattern S leaves of it."""
    for slot in range(len(reach)):
        replacements = reach[slot]
        for pattern in range(len(left)):
            fitting = left[pattern] & replacements & -((pattern >> slot) & 1)
            left[pattern] ^= fitting & -fitting


@compiled
def _raise_lower_bounds(space: Space, family: Partial) -> None:
    least, most, cover_cost = family.least, family.most, family.cover_cost
    for level in range(len(space.levels) - 1):
        cost, dearer = space.levels[level], space.levels[level + 1]
        for copies in range(1, len(space.reach) + 1):
            spare = space.target - copies * cost
            if spare <= 0:
                break
            left = space.leftovers[copies - 1]
            for pattern in range(len(least)):
                if least[pattern] == cost < most[pattern] and cover_cost[left[pattern]] < spare:
                    least[pattern] = dearer


@compiled
def undecided_family(space: Space) -> Partial:
    """Only the singletons are known to be patterns."""
    items = len(space.reach)
    dearest, absent = space.levels[-2], space.levels[-1]
    least = np.zeros(1 << items, np.int32)
    most, cover_cost, size = least.copy(), least.copy(), least.copy()
    for subset in range(1, 1 << items):
        size[subset] = size[subset >> 1] + (subset & 1)
        least[subset] = space.levels[0] if size[subset] <= space.max_set_size else absent
        most[subset] = dearest if size[subset] == 1 else absent
        cover_cost[subset] = dearest * size[subset]
    size_basis = separation_basis(items if space.bin_packing else 0)
    family = Partial(least, most, cover_cost, singleton_basis(items), size_basis)
    _raise_lower_bounds(space, family)
    return family


@compiled
def copy_of(family: Partial) -> Partial:
    return Partial(
        family.least.copy(),
        family.most.copy(),
        family.cover_cost.copy(),
        family.cover_basis.copy(),
        family.size_basis.copy(),
    )


@compiled
def admit(space: Space, family: Partial, pattern: int, cost: int) -> bool:
    """Decide that the pattern costs at most `cost`. False if no family is left."""
    most, cover_cost = family.most, family.cover_cost
    if family.least[pattern] > cost:
        return False
    if most[pattern] <= cost:
        return True
    left = _left_of_each_subset(pattern, space.reach)
    for subset in range(len(left)):
        cover_cost[subset] = min(cover_cost[subset], cost + cover_cost[left[subset]])
        if left[subset] == 0:
            most[subset] = min(most[subset], cost)
    _raise_lower_bounds(space, family)
    return True


@compiled
def exclude(space: Space, family: Partial, pattern: int, cost: int) -> bool:
    """Decide that the pattern costs more than `cost`. False if no maximal family is left."""
    least, levels = family.least, space.levels
    if family.most[pattern] <= cost:
        return False
    if least[pattern] > cost:
        return True
    dearer = levels[-1]
    partner_cost = -1
    for level in levels[:-1]:
        if cost < level < dearer:
            dearer = level
        if cost + level < space.target:
            partner_cost = level
    left = np.full(len(least), pattern, np.int32)
    cover_by_each_pattern(left, space.reach)
    for subset in range(len(least)):
        if left[subset] == 0:
            least[subset] = max(least[subset], dearer)
    # A maximal family refuses a set only because it would complete a cheap cover. Where such a
    # cover has room for just one more pattern, that pattern holds all the other items. A bin
    # packing family may also refuse a set because no sizes would be left.
    if space.bin_packing or cost + 2 * levels[0] < space.target:
        return True
    return admit(space, family, (len(least) - 1) ^ pattern, partner_cost)
