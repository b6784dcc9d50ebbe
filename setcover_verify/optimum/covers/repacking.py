"""Local search for bin packing: overfill a fixed number of bins, then swap the overflow away.

A bin that stays overfull gets an ever higher penalty, which pushes its overflow to other bins.
This finds tight packings of many small items, where dives are at their worst.
"""

from collections import Counter
from collections.abc import Mapping

import numpy as np

from setcover_verify.kernel.bounds.knapsack import Array
from setcover_verify.model.kinds import BinPacking, Cardinality
from setcover_verify.model.packing import Packing
from setcover_verify.model.reading import Pattern, as_pattern
from setcover_verify.model.shapes import Shape
from setcover_verify.optimum.incumbent import Incumbent
from setcover_verify.runtime.deadline import NEVER
from setcover_verify.runtime.errands import errand
from setcover_verify.runtime.jit import compiled, quickest
from setcover_verify.runtime.tasks import Task
from setcover_verify.runtime.work import charge

_MOST_PIECES = 3000  # each move looks at all bins
_MOST_IN_A_BIN = 100  # with more, first fit is already tight
_LARGEST_CAPACITY = 2**40  # so that sums of sizes are exact in doubles
_GROUPS = 200  # of one or two pieces, for each bin; all of them up to 19 pieces
_FIRST_EFFORT, _MOST_EFFORT = 10**7, 3 * 10**8  # pairs of groups tried: 10 ms, and a third second
_LEAST_EFFORT = 1000  # few pieces need less than the first effort, but not less than this
_EFFORT_A_UNIT = 300  # of work
_INTERPRETED_EFFORT = 10**5  # takes the interpreter a few tenths of a second
_OVERFULL_FINE = 0.002  # of the capacity, so that one large overflow beats many small ones
_PENALTY_GROWTH = 1.2  # when a bin is stuck; up to a tenth more at random, against cycles
_LARGEST_PENALTY = 1e6  # then all shrink, before rounding hides the small ones


def repack(best: Incumbent, attempts: int, start: Counter[Pattern] | None = None) -> Task[None]:
    """Try to reach the bound by packing all that the patterns `start` leave; improves `best`."""
    types, start = best.types, start or Counter()
    if isinstance(types, BinPacking | Cardinality):
        for attempt in range(attempts):
            if best.is_settled:
                return
            bins = {0: int(best.lower) - start.total()}
            if (
                rest := (yield from _packing(types, best.left_by(start), bins, attempt))
            ) is not None:
                best.offer(start + rest)
                yield


def _packing(
    types: Packing, left: Counter[int], bins: Mapping[int, int], attempt: int
) -> Task[Counter[Pattern] | None]:
    work = _effort(left.total(), attempt) / _EFFORT_A_UNIT
    return errand(lambda _: packed(types, left, bins, attempt, attempt), work, NEVER)


def _effort(pieces: int, doublings: int) -> int:
    if pieces > _MOST_PIECES:
        return 0
    return min((min(_FIRST_EFFORT, pieces**4) << doublings) + _LEAST_EFFORT, _MOST_EFFORT)


def bin_shapes(types: Packing) -> dict[int, Shape]:
    """The roomiest shape of each class that has bins, and not only rejections."""
    _, shapes, classes = types.class_layout(types.demands)
    return {k: shape for k, shape in zip(classes, shapes, strict=True) if not shape.base}


def packed(
    types: Packing, left: Counter[int], bins: Mapping[int, int], seed: int, doublings: int
) -> Counter[Pattern] | None:
    """The pieces in so many bins of each class, if found. Each doubling searches twice as long."""
    if not 0 < left.total() <= _MOST_PIECES or max(types.rooms)[-1] > _LARGEST_CAPACITY:
        return None
    rank = {layer.item: k for k, layer in enumerate(types.layout(types.demands)[0])}
    pieces = [item for item in reversed(types.ascending) for _ in range(left[item])]
    shapes = bin_shapes(types).items()
    chosen = [shape for k, shape in shapes for _ in range(min(bins.get(k, 0), len(pieces)))]
    most = [min(*shape.room[:-1], len(pieces), _MOST_IN_A_BIN) for shape in chosen]
    if not len(pieces) <= sum(most) or len(chosen) > _MOST_PIECES:
        return None
    held, counts = np.zeros((len(chosen), max(most) + 2), np.int64), np.zeros(len(chosen), np.int64)
    effort = _effort(len(pieces), doublings)
    unspent = quickest(_search, is_small=effort <= _INTERPRETED_EFFORT)(
        np.array([types.weights[item][-1] for item in pieces], np.float64),
        np.array([rank[item] for item in pieces], np.int64),
        np.array([(s.room[-1], n, s.depth) for s, n in zip(chosen, most, strict=True)], np.int64),
        *(held, counts, effort, seed),
    )
    charge(5 * len(pieces) + (effort - unspent) / _EFFORT_A_UNIT)
    if unspent <= 0:
        return None
    rows = (row[:count] for row, count in zip(held, counts, strict=True) if count)
    return Counter(as_pattern(Counter(pieces[k] for k in row)) for row in rows)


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
def _random(state: Array) -> float:
    """Park and Miller's generator. Numpy's own would change the user's seed when interpreted."""
    state[0] = (state[0] * 48271 + 1) % 2147483647
    return float(state[0] / 2147483647)


@compiled
def _are_below(held: Array, places: Array, ranks: Array, depth: int) -> bool:
    first, second = places[0], places[1]
    return bool(
        (first < 0 or ranks[held[first]] < depth) and (second < 0 or ranks[held[second]] < depth)
    )


@compiled
def _search(
    sizes: Array, ranks: Array, limits: Array, held: Array, counts: Array, effort: int, seed: int
) -> int:
    """The effort left once all pieces are packed; bin b then has the pieces held[b, :counts[b]].

    limits[b] is its capacity, the most pieces, and the first rank of pieces that it does not take.
    """
    state = np.full(1, seed, np.int64)
    bins, most, depth = len(counts), limits[:, 1], limits[:, 2]
    excess = np.zeros(bins) - limits[:, 0]
    for piece in range(len(sizes)):
        chosen = -1
        for b in range(bins):
            takes = counts[b] < most[b] and ranks[piece] < depth[b]
            if takes and (chosen < 0 or excess[b] < excess[chosen]):
                chosen = b
                if excess[b] + sizes[piece] <= 0:
                    break
        if chosen < 0:
            return 0
        held[chosen, counts[chosen]] = piece
        counts[chosen] += 1
        excess[chosen] += sizes[piece]
    sums, members = np.zeros((bins, _GROUPS)), np.zeros((bins, _GROUPS, 2), np.int64)
    groups, overfull, penalty = np.zeros(bins, np.int64), np.zeros(bins, np.int64), np.ones(bins)
    for b in range(bins):
        groups[b] = _list_groups(held[b], counts[b], sizes, sums[b], members[b])
    fine = _OVERFULL_FINE * limits[:, 0].max()
    while effort > 0:
        found = 0
        for b in range(bins):
            overfull[found] = b
            found += excess[b] > 0
        if not found:
            return effort
        a = overfull[int(_random(state) * found)]
        gain, partner, given, taken = 1e-9, -1, 0, 0
        start = int(_random(state) * bins)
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
                        if (
                            counts[b] + moved <= most[b]
                            and counts[a] - moved <= most[a]
                            and _are_below(held[a], members[a, g], ranks, depth[b])
                            and _are_below(held[b], members[b, h], ranks, depth[a])
                        ):
                            gain, partner, given, taken = now - then, b, g, h
        if partner < 0:
            penalty[a] *= _PENALTY_GROWTH * (1 + _random(state) / 10)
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
    return 0
