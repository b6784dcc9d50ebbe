"""Branch and bound for the least LP value among the families of a space.

The LP with every set at its lower bound is no dearer than that of any family below a node. If its
solution uses decided patterns only, one of those families attains it. Otherwise the tree branches
on a pattern of the solution.
"""

import numpy as np

from setcover_verify.runtime.jit import compiled

from .arrays import Longs, widened
from .partial import Partial, Space, admit, copy_of, exclude, left_by, undecided_family
from .separation import separate
from .simplex import is_less, solve_cover
from .trail import CONTRADICTION, note_dual, note_mixtures

# A path is an array of steps (pattern, cost, side). OPEN is added to a side whose opposite is still
# to be searched: a path stands for those siblings and for its own end. Journals hold these numbers.
ADMITTED, EXCLUDED, OPEN = 0, 1, 2

_NO_SIZES, _PRUNED, _ATTAINED = -2, -1, 0


@compiled
def _undecided_by_use(space: Space, family: Partial) -> list[int]:
    """The LP solution's patterns, first the one whose exclusion takes the most weight from it."""
    basis, items = family.cover_basis, len(space.reach)
    ranked = [(0, 0) for _ in range(0)]
    for row in range(items):
        pattern = basis[row, -1]
        if basis[row, 0] == 0 or family.least[pattern] == family.most[pattern]:
            continue
        weight = 0
        for other in range(items):
            if left_by(basis[other, -1], pattern, space.reach) == 0:
                weight += basis[other, 0]
        ranked.append((-weight, pattern))
        for place in range(len(ranked) - 1, 0, -1):  # Numba takes seconds to compile `sorted`
            if ranked[place] < ranked[place - 1]:
                ranked[place], ranked[place - 1] = ranked[place - 1], ranked[place]
    return [pattern for _, pattern in ranked]


@compiled
def _cannot_fit(space: Space, family: Partial, subset: int, overflow: Longs) -> bool:
    """Whether an undecided set overflows under all sizes that are left, as it does under some."""
    if overflow[subset] <= 0 or family.least[subset] == family.most[subset]:
        return False
    most, basis = family.most.copy(), family.size_basis.copy()
    most[subset] = space.levels[0]
    return not separate(basis, family.least, most, space.levels[-1], overflow.copy())


@compiled
def _least_misfit(space: Space, family: Partial, subset: int, overflow: Longs) -> int:
    """Go down from a set that cannot fit: an item gives way to the next, or the last one goes."""
    item = last = len(space.reach) - 1
    while item >= 0:
        lower = (subset ^ (3 << item)) & (len(overflow) - 1)
        if (subset >> item) & 3 == 1 and _cannot_fit(space, family, lower, overflow):
            subset, item = lower, last
        else:
            item -= 1
    return subset


@compiled
def examine(space: Space, family: Partial, bound: Longs, scratch: Longs) -> int:
    """The pattern to branch on; 0 after lowering `bound` to a value attained; less to prune."""
    value = solve_cover(family.cover_basis, family.least, scratch)
    determinant = family.cover_basis[-1, 0]
    if not is_less(value, determinant, bound):
        return _PRUNED
    undecided = _undecided_by_use(space, family)
    pattern = undecided[0] if undecided else _ATTAINED
    if space.bin_packing:
        if not separate(family.size_basis, family.least, family.most, space.levels[-1], scratch):
            return _NO_SIZES
        for subset in undecided:
            # One side of this branch ends at once, and the other need not find that out again.
            if _cannot_fit(space, family, subset, scratch):
                return _least_misfit(space, family, subset, scratch)
        if pattern == _ATTAINED:
            # The sizes must give exactly the admitted sets: one more could complete a cheap cover.
            for subset in range(len(scratch)):
                if scratch[subset] > 0 or family.least[subset] == family.most[subset]:
                    continue
                if pattern == _ATTAINED or scratch[subset] > scratch[pattern]:
                    pattern = subset
    if pattern == _ATTAINED:
        bound[0], bound[1] = value, determinant
    return pattern


@compiled
def _generators(space: Space, family: Partial) -> list[tuple[int, int]]:
    """Patterns and costs that, with the singletons, generate a family attaining the node's LP."""
    patterns = [row[-1] for row in family.cover_basis[:-1] if row[0] > 0]
    if space.bin_packing:
        patterns.clear()
        for subset in range(len(family.most)):
            if family.most[subset] < space.levels[-1] and _is_maximal(space, family, subset):
                patterns.append(subset)
    return [(pattern, widened(family.most[pattern])) for pattern in patterns]


@compiled
def _is_maximal(space: Space, family: Partial, pattern: int) -> bool:
    """On one chain: no item can give way to the next larger one, nor can the smallest join."""
    for item in range(len(space.reach)):
        grown = (pattern | (1 << item)) & ~(2 << item)
        if not (pattern >> item) & 1 and family.most[grown] < space.levels[-1]:
            return False
    return True


@compiled
def opposite(side: int) -> int:
    return ADMITTED if side & EXCLUDED else EXCLUDED


@compiled
def decide(space: Space, family: Partial, pattern: int, cost: int, side: int) -> bool:
    if side & EXCLUDED:
        return exclude(space, family, pattern, cost)
    return admit(space, family, pattern, cost)


@compiled
def follow(space: Space, path: Longs) -> tuple[bool, Partial, list[Partial]]:
    """Whether the path's node holds a family, that node, and the parents of the open steps."""
    family = undecided_family(space)
    parents = [family for _ in range(0)]
    for step in range(len(path)):
        pattern, cost, side = path[step, 0], path[step, 1], path[step, 2]
        if side & OPEN:
            parents.append(copy_of(family))
        if not decide(space, family, pattern, cost, side):
            return False, family, parents
    return True, family, parents


@compiled
def explore(
    space: Space, path: Longs, bound: Longs, budget: int, reserve: int, trail: Longs
) -> tuple[int, list[tuple[int, int]], list[tuple[int, int, int]], int]:
    """Look depth first for an LP value below the fraction `bound`, lowering it at each find.

    Returns the nodes visited, the generators of the last find, the path that stands for what
    `budget` nodes left unvisited, and the rows noted in `trail`. The path is empty if nothing is
    left. A trail of one row is only written over.

    Admitting first finds families sooner, but leaves nearly all other work in one open sibling.
    So excluding goes first until `reserve` siblings are open, which other workers can take.
    """
    alive, family, parents = follow(space, path)
    steps = [(path[step, 0], path[step, 1], path[step, 2]) for step in range(len(path))]
    scratch = np.empty(len(family.least), np.int64)
    found = [(0, 0) for _ in range(0)]
    visited = noted = 0
    while True:
        if alive and visited == budget:
            return visited, found, steps, noted
        row = trail[noted]
        noted += len(trail) > 1
        row[0] = CONTRADICTION
        if alive:
            visited += 1
            pattern = examine(space, family, bound, scratch)
            if pattern > 0:
                cost = widened(family.least[pattern])
                side = EXCLUDED if len(parents) < reserve else ADMITTED
                row[0], row[1], row[2] = side, pattern, cost
                parents.append(copy_of(family))
                steps.append((pattern, cost, side | OPEN))
                alive = decide(space, family, pattern, cost, side)
                continue
            if pattern == _NO_SIZES:
                note_mixtures(row, family.size_basis)
            else:
                note_dual(row, family.cover_basis, family.least)
            if pattern == _ATTAINED:
                found = _generators(space, family)
        if not parents:
            return visited, found, steps[:0], noted
        family = parents.pop()
        pattern, cost, side = steps.pop()
        while not side & OPEN:
            pattern, cost, side = steps.pop()
        steps.append((pattern, cost, opposite(side)))
        alive = decide(space, family, pattern, cost, opposite(side))
