"""The size of a search tree, estimated by importance sampling. The floats here decide no result."""

import numpy as np

from setcover_verify.runtime.jit import compiled

from .arrays import Longs, widened
from .branching import OPEN, decide, examine, follow, opposite
from .partial import Space, admit, copy_of, exclude

# The trees are lopsided: uniform samples fell short a hundredfold. Favouring nodes by this power
# of their number of undecided sets did best on trees of known size.
_IMPORTANCE_POWER = 4


@compiled
def estimate_size(
    space: Space, path: Longs, bound: Longs, width: int, budget: int
) -> tuple[float, int]:
    """Go down level by level with about `width` weighted nodes; also count the nodes visited.

    The levels that `budget` visits do not reach are left out of the estimate.
    """
    np.random.seed(len(path))
    alive, family, parents = follow(space, path)
    level = [(family, 1.0) for _ in range(alive)]
    for step in range(len(path) - 1, -1, -1):
        if path[step, 2] & OPEN:
            parent = parents.pop()
            if decide(space, parent, path[step, 0], path[step, 1], opposite(path[step, 2])):
                level.append((parent, 1.0))
    scratch = np.empty(len(family.least), np.int64)
    estimate, visited = 0.0, 0
    while level and visited < budget:
        patterns, chances = np.zeros(len(level), np.int64), np.zeros(len(level))
        total = 0.0
        for index, (family, weight) in enumerate(level):
            estimate += weight
            visited += 1
            patterns[index] = examine(space, family, bound, scratch)
            if patterns[index] > 0:
                undecided = 0
                for subset in range(len(scratch)):
                    undecided += family.least[subset] != family.most[subset]
                chances[index] = weight * float(undecided) ** _IMPORTANCE_POWER
                total += chances[index]
        # Capping a chance at 1 frees room for the others, so scale more than once.
        for _ in range(5 if total else 0):
            scale, total = width / total, 0.0
            for index in range(len(level)):
                chances[index] = min(1.0, chances[index] * scale)
                total += chances[index]
        children, credit = level[:0], np.random.random()
        for index, (family, weight) in enumerate(level):
            credit += chances[index]
            if credit >= 1:
                credit -= 1
                pattern, sibling = patterns[index], copy_of(family)
                cost = widened(family.least[pattern])
                if admit(space, family, pattern, cost):
                    children.append((family, weight / chances[index]))
                if exclude(space, sibling, pattern, cost):
                    children.append((sibling, weight / chances[index]))
        level = children
    return estimate, visited
