"""Thousands of sizes, without an LP that has a row for each.

Where nearly every size occurs, nearly every bin can be filled exactly, and such bins cost just
their volume. What waste there is comes from the largest pieces, whose gaps only the smallest can
fill. So only those two ends get an LP.
"""

from collections import Counter
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from setcover_verify.evidence.covers import covered_by
from setcover_verify.evidence.records import Fractional
from setcover_verify.kernel.bounds.duals import Dual
from setcover_verify.kernel.bounds.knapsack import Array
from setcover_verify.model.errors import LimitError
from setcover_verify.model.instance import Instance
from setcover_verify.model.kinds import BinPacking
from setcover_verify.model.limits import metered
from setcover_verify.model.reading import Pattern, as_pattern
from setcover_verify.runtime.deadline import Deadline
from setcover_verify.runtime.work import charge

from .certify import (
    ACCURACY,
    NEAR_ENOUGH,
    PRICING_WORK,
    Relaxation,
    bound_of,
    relax,
    rounded_primal,
    started_master,
)
from .float_lp import NumericalError
from .greedy import greedy_cover, volume_dual
from .master import Master

MANY_TYPES = 600  # the whole LP takes a second or two with fewer
_ROOM_A_TYPE = 30  # with rarer sizes, two pieces seldom fill a given gap
_MOST_PIECES = 2**62  # they are counted in int64
_KEPT_TYPES = 60  # the smallest are left to an LP, which can still mix them well
_FIRST_GAP = 16


class Bulk(NamedTuple):
    """A feasible dual; bins that are tight under it; and patterns that suit what those leave."""

    dual: Dual
    fixed: Counter[Pattern]
    seeds: list[Pattern]


def in_bulk(types: Instance, deadline: Deadline) -> Bulk | None:
    """None unless the types are many, and the fixed bins leave few of them."""
    if not isinstance(types, BinPacking) or len(types.demanded) <= MANY_TYPES:
        return None
    room, sizes = types.rooms[0][0], {item: types.weights[item][0] for item in types.demanded}
    if room > _ROOM_A_TYPE * len(sizes) or sum(types.demands) >= _MOST_PIECES:
        return None
    gap, bulk = 0, Bulk(volume_dual(types), Counter(), [])
    while True:
        left, covered = np.zeros(room + 1, np.int64), covered_by(bulk.fixed)
        for item, size in sizes.items():
            left[size] = max(0, types.demands[item] - covered[item]) * (gap < size < room - gap)
        exact = _exact_bins(left, deadline)
        if not len(unfilled := np.flatnonzero(left[: room // 2 : -1])):
            break
        gap = max(_FIRST_GAP, 3 * int(unfilled[-1]) // 2)
        ends = {item: size for item, size in sizes.items() if min(size, room - size) <= gap}
        if len(ends) > MANY_TYPES or 2 * gap >= room:
            return None
        try:
            bulk = _ends(types, ends, gap, deadline)
        except LimitError:
            deadline.check()
            return None
    if not exact or np.count_nonzero(left) > MANY_TYPES // 2:
        return None
    item_of = {size: item for item, size in sizes.items()}
    for pieces, times in exact:
        bulk.fixed[as_pattern({item_of[size]: n for size, n in pieces.items()})] += times
    return bulk


def relax_in_bulk(master: Master) -> Relaxation | None:
    """The LP to within NEAR_ENOUGH, if bulk gets that near. The master solves only what is left."""
    types = master.instance
    if (bulk := in_bulk(types, master.deadline)) is None:
        return None
    bound, covered = bound_of(bulk.dual, types.demands), covered_by(bulk.fixed)
    left = [max(0, demand - covered[item]) for item, demand in enumerate(types.demands)]
    caps = [demand if rest else 0 for demand, rest in zip(types.demands, left, strict=True)]
    master.add([*bulk.seeds, *greedy_cover(types, dict(enumerate(left)))])
    most = bound - bulk.fixed.total() + Fraction(NEAR_ENOUGH)
    try:
        master.pose(left, caps)
        master.optimise(lambda _, value: value < most - ACCURACY)
    except NumericalError:
        return None
    if (found := rounded_primal(master)) is None or found.cost(types) > most:
        return None
    whole = Counter({pattern: times * found.scale for pattern, times in bulk.fixed.items()})
    return Relaxation(bulk.dual, bound, Fractional(found.scale, whole + Counter(found.patterns)))


def _ends(types: BinPacking, ends: dict[int, int], gap: int, deadline: Deadline) -> Bulk:
    """The LP of small pieces in the gaps of large ones. A piece that is in none costs its size.

    That is bin packing with rejection, in bins so short that pricing is quick. Its dual is feasible
    with the volume for all other pieces, since none of them fits such a gap.
    """
    room, items = types.rooms[0][0], list(ends)
    shortening = room - (2 * gap + 1)
    listed = [
        {"size": size, "reject_cost": size, "demand": types.demands[item]}
        if size <= gap
        else {"size": size - shortening, "reject_cost": room, "demand": types.demands[item]}
        for item, size in ends.items()
    ]
    short = Instance.from_dict(
        {"kind": "rejection", "capacity": room - shortening, "bin_cost": room, "items": listed}
    )
    (own, scale), _, fractional = relax(short, started_master(short, deadline))
    values = [weight * scale for (weight,) in types.weights]
    for item, value in zip(items, own, strict=True):
        values[item] = value
    amounts = {
        tuple((items[k], n) for k, n in pattern): amount // fractional.scale
        for pattern, amount in fractional.patterns.items()
        if any(ends[items[k]] > gap for k, _ in pattern)
    }
    dual = Dual(values, scale * room)
    with suppress(LimitError), metered(PRICING_WORK):  # the kernel must be able to confirm it
        dual.bound(types, types.demands, "the dual of the ends")
        return Bulk(dual, +Counter(amounts), list(amounts))
    return Bulk(volume_dual(types), +Counter(amounts), list(amounts))


def _exact_bins(left: Array, deadline: Deadline) -> list[tuple[Counter[int], int]]:
    """Full bins, the largest size first, and how often each is used. Takes them from `left`."""
    bins, present = [], np.flatnonzero(left)
    for size in present[_KEPT_TYPES:][::-1].tolist():
        while left[size] and (pieces := _exact_bin(left, size)):
            deadline.check()
            times = min(int(left[piece]) // copies for piece, copies in pieces.items())
            for piece, copies in pieces.items():
                left[piece] -= copies * times
            bins.append((pieces, times))
    return bins


def _exact_bin(left: Array, largest: int) -> Counter[int] | None:
    """Large pieces, then the most plentiful two that fill the rest, so that no size runs out."""
    charge(30 + largest / 200)
    pieces, gap = Counter({largest: 1}), len(left) - 1 - largest
    for size in range(largest, 0, -1):
        if 2 * gap <= 3 * size:
            break
        copies = min(int(left[size]) - pieces[size], (2 * gap - size - 1) // (2 * size))
        pieces[size] += copies
        gap -= copies * size
    free = left[: min(gap, largest) + 1].copy()
    for size, copies in pieces.items():
        free[size : size + 1] -= copies
    if gap <= largest and free[gap] > 0 and pieces.total() == 1:
        return pieces + Counter([gap])  # no other use of these two is better
    low = gap - len(free) + 1
    pairs = np.minimum(free[low:], free[low:][::-1])
    if gap % 2 == 0 and len(pairs):
        pairs[len(pairs) // 2] //= 2
    if pairs.max(initial=0) > 0:
        size = low + int(pairs.argmax())
        return pieces + Counter([size, gap - size])
    return pieces + Counter([gap]) if gap <= largest and free[gap] > 0 else None
