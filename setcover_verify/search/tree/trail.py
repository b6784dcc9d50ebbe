"""What a search did, row by row, and the same as the steps of a gap proof.

A row starts with what happened at a node. A branch goes on with its pattern and cost, a dual with
its values, and a pair of mixtures with the names and the values of its basis.
"""

from collections.abc import Iterator
from itertools import accumulate, pairwise

import numpy as np

from setcover_verify.runtime.jit import compiled
from setcover_verify.search.problem import Chains

from .arrays import Ints, Longs
from .simplex import fill_dual

# A branch has the number of the side that is searched first, 0 or 1.
DUAL, MIXTURES, CONTRADICTION = 2, 3, 4


def blank_trail(items: int, rows: int) -> Longs:
    return np.zeros((rows, 2 * items + 5), np.int64)


@compiled
def note_dual(row: Longs, basis: Longs, costs: Ints) -> None:
    row[0] = DUAL
    fill_dual(basis, costs, row[1 : len(basis)])


@compiled
def note_mixtures(row: Longs, basis: Longs) -> None:
    row[0] = MIXTURES
    for position in range(len(basis) - 1):
        row[2 * position + 1], row[2 * position + 2] = basis[position, -1], basis[position, 0]


def pieces(trail: Longs, chains: Chains, costs: tuple[int, ...]) -> Iterator[str]:
    """The steps of each subtree that was entered. The last one may be unfinished."""
    steps, open_nodes = [], 1
    weights = iter(_plain_weights(trail[trail[:, 0] == DUAL, 1 : sum(chains) + 1], chains))
    mixtures = iter(trail[trail[:, 0] == MIXTURES, 1:].tolist())
    for what, pattern, cost in trail[:, :3].tolist():
        if what < DUAL:
            level = costs.index(cost)
            steps.append(f"{'+-'[what]}{pattern}" + (f":{level}" if level else ""))
        elif what == DUAL:
            steps.append("w" + ",".join(map(str, next(weights))))
        else:
            steps.append(_mixtures(next(mixtures)) if what == MIXTURES else "x")
        open_nodes += 1 if what < DUAL else -1
        if not open_nodes:
            yield " ".join(steps)
            steps, open_nodes = [], 1
    if steps:
        yield " ".join(steps)


def _plain_weights(duals: Longs, chains: Chains) -> list[list[int]]:
    """Sorted along each chain, a dual stays feasible. In this form many leaves have the same."""
    duals = np.maximum(duals, 0)
    for start, end in pairwise(accumulate(chains, initial=0)):
        duals[:, start:end] = np.sort(duals[:, start:end])[:, ::-1]
    weights: list[list[int]] = (duals // np.gcd.reduce(duals, axis=1, keepdims=True)).tolist()
    return weights


def _mixtures(row: list[int]) -> str:
    divisor = int(np.gcd.reduce(row[1::2]))
    pairs = zip(row[::2], row[1::2], strict=True)
    used = sorted((name, value // divisor) for name, value in pairs if value)
    fitting = (f"{times}*{name - 1}" for name, times in used if name > 0)
    overflowing = (f"{times}*{-name - 1}" for name, times in used if name < 0)
    return f"m{','.join(fitting)}/{','.join(overflowing)}"
