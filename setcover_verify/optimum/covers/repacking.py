"""Local search for bin packing: overfill a fixed number of bins, then swap the overflow away.

A bin that stays overfull gets an ever higher penalty, which pushes its overflow to other bins.
This finds tight packings of many small items, where dives are at their worst.
"""

from collections import Counter

import numpy as np

from setcover_verify.kernel.bounds.knapsack import Array
from setcover_verify.model.kinds import BinPacking, Cardinality
from setcover_verify.model.reading import Pattern, as_pattern
from setcover_verify.optimum.incumbent import Incumbent
from setcover_verify.runtime.jit import compiled
from setcover_verify.runtime.tasks import Task

_MOST_PIECES = 3000  # each move looks at all bins
_MOST_IN_A_BIN = 100  # with more, first fit is already tight
_LARGEST_CAPACITY = 2**40  # so that sums of sizes are exact in doubles
_GROUPS = 200  # of one or two pieces, for each bin; all of them up to 19 pieces
_FIRST_EFFORT, _MOST_EFFORT = 10**7, 3 * 10**8  # pairs of groups tried: 10 ms, and a third second
_OVERFULL_FINE = 0.002  # of the capacity, so that one large overflow beats many small ones
_PENALTY_GROWTH = 1.2  # when a bin is stuck; up to a tenth more at random, against cycles
_LARGEST_PENALTY = 1e6  # then all shrink, before rounding hides the small ones


def repack(best: Incumbent, attempts: int, start: Counter[Pattern] | None = None) -> Task[None]:
    """Try to reach the bound by packing all that the patterns `start` leave; improves `best`."""
    types, start = best.types, start or Counter()
    left = best.left_by(start)
    if not isinstance(types, BinPacking | Cardinality) or left.total() > _MOST_PIECES:
        return
    capacity = types.rooms[0][-1]
    most = min(types.max_items if isinstance(types, Cardinality) else left.total(), _MOST_IN_A_BIN)
    pieces = [item for item in reversed(types.ascending) for _ in range(left[item])]
    if capacity > _LARGEST_CAPACITY or not 0 < len(pieces) <= most * (best.lower - start.total()):
        return
    sizes = np.array([types.weights[item][-1] for item in pieces], np.float64)
    for attempt in range(attempts):
        if best.is_optimal:
            return
        bins = min(int(best.lower) - start.total(), len(pieces))
        held, counts = np.zeros((bins, most + 2), np.int64), np.zeros(bins, np.int64)
        effort = min(_FIRST_EFFORT * 2**attempt, _MOST_EFFORT)
        if _search(sizes, float(capacity), held, counts, effort, attempt):
            rows = (row[:count] for row, count in zip(held, counts, strict=True) if count)
            best.offer(start + Counter(as_pattern(Counter(pieces[k] for k in row)) for row in rows))
        yield


@compiled
def _list_groups(held: Array, count: int, sizes: Array, sums: Array, members: Array) -> int:
    """The ways to take none, one or two pieces from a bin: total size, and places (later first)."""
    sums[0], members[0, 0], members[0, 1] = 0.0, -1, -1
    groups = 1
    for second in range(-1, count):
        for first in range(second + 1, count):
            if groups < _GROUPS:
                sums[groups] = sizes[held[first]] + (sizes[held[second]] if second >= 0 else 0.0)
                members[groups, 0], members[groups, 1] = first, second
                groups += 1
    return groups


@compiled
def _search(
    sizes: Array, capacity: float, held: Array, counts: Array, effort: int, seed: int
) -> bool:
    """Whether all pieces were packed; bin b then has the pieces held[b, :counts[b]]."""
    np.random.seed(seed)
    bins, most = len(counts), held.shape[1] - 2
    excess = np.zeros(bins) - capacity
    for piece in range(len(sizes)):
        chosen = -1
        for b in range(bins):
            if counts[b] < most and (chosen < 0 or excess[b] < excess[chosen]):
                chosen = b
                if excess[b] + sizes[piece] <= 0:
                    break
        held[chosen, counts[chosen]] = piece
        counts[chosen] += 1
        excess[chosen] += sizes[piece]
    sums, members = np.zeros((bins, _GROUPS)), np.zeros((bins, _GROUPS, 2), np.int64)
    groups, overfull, penalty = np.zeros(bins, np.int64), np.zeros(bins, np.int64), np.ones(bins)
    for b in range(bins):
        groups[b] = _list_groups(held[b], counts[b], sizes, sums[b], members[b])
    fine = _OVERFULL_FINE * capacity
    while effort > 0:
        found = 0
        for b in range(bins):
            overfull[found] = b
            found += excess[b] > 0
        if not found:
            return True
        a = overfull[int(np.random.random() * found)]
        gain, partner, given, taken = 1e-9, -1, 0, 0
        start = int(np.random.random() * bins)
        for turn in range(bins):
            b = (start + turn) % bins
            effort -= groups[a] * groups[b] + 20
            now = penalty[a] * (excess[a] + fine) + penalty[b] * (excess[b] + fine) * (
                excess[b] > 0
            )
            for g in range(1, groups[a] if b != a else 0):
                for h in range(groups[b]):
                    x, y = excess[a] - sums[a, g] + sums[b, h], excess[b] + sums[a, g] - sums[b, h]
                    then = (penalty[a] * (x + fine) if x > 0 else 0.0) + (
                        penalty[b] * (y + fine) if y > 0 else 0.0
                    )
                    if now - then > gain:
                        moved = 1 + (members[a, g, 1] >= 0) - (h > 0) - (members[b, h, 1] >= 0)
                        if counts[b] + moved <= most and counts[a] - moved <= most:
                            gain, partner, given, taken = now - then, b, g, h
        if partner < 0:
            penalty[a] *= _PENALTY_GROWTH * (1 + np.random.random() / 10)
            if penalty[a] > _LARGEST_PENALTY:
                for b in range(bins):
                    penalty[b] = max(1.0, penalty[b] / _LARGEST_PENALTY**0.5)
            continue
        for source, group, target in ((a, given, partner), (partner, taken, a)):
            # The second pass moves the partner's own pieces, whose places have not changed.
            for place in members[source, group]:
                if place >= 0:
                    piece = held[source, place]
                    counts[source] -= 1
                    held[source, place] = held[source, counts[source]]
                    held[target, counts[target]] = piece
                    counts[target] += 1
                    excess[source] -= sizes[piece]
                    excess[target] += sizes[piece]
        for b in (a, partner):
            groups[b] = _list_groups(held[b], counts[b], sizes, sums[b], members[b])
    return False
