"""Bins that two or three pieces fill exactly. Where nothing may be wasted, most bins are such."""

from collections.abc import Sequence
from math import floor

import numpy as np

from setcover_verify.model.instance import Instance
from setcover_verify.model.kinds import BinPacking
from setcover_verify.model.reading import Number, Pattern, counted
from setcover_verify.runtime.work import charge

_LARGEST_CAPACITY = 2**20  # searches for exact fills have an entry for each load
_MOST_A_TYPE = 8  # where they are more, exact fills are no rarity, and say little


def waste(types: BinPacking, demands: Sequence[int], bins: Number) -> int:
    volume = sum(w * demand for (w,), demand in zip(types.weights, demands, strict=True))
    return floor(bins) * types.rooms[0][0] - volume


def is_tight(types: Instance, demands: Sequence[int], bins: Number) -> bool:
    """Whether so many bins together may waste less than one piece of the smallest size."""
    if not isinstance(types, BinPacking) or types.rooms[0][0] >= _LARGEST_CAPACITY:
        return False
    smallest = min((types.weights[item][0] for item in types.demanded), default=0)
    return 0 <= waste(types, demands, bins) < smallest


def short_fills(types: Instance) -> list[Pattern]:
    """All of them if they are few, and else none."""
    if not isinstance(types, BinPacking) or not 0 < (room := types.rooms[0][0]) < _LARGEST_CAPACITY:
        return []
    items = [i for i in types.ascending if types.demands[i] and 0 < types.weights[i][0] < room]
    sizes = np.array([types.weights[item][0] for item in items], np.int64)
    places = np.full(room + 1, -1)
    places[sizes] = np.arange(len(items))
    found: list[list[int]] = []
    for first, size in enumerate(sizes.tolist()):
        charge(10)
        if places[room - size] >= first:
            found.append([first, places[room - size]])
        seconds = np.arange(first, np.searchsorted(sizes, (room - size) // 2, "right"))
        thirds = places[room - size - sizes[seconds]]
        found += ([first, *pair] for pair in np.stack([seconds, thirds], 1)[thirds >= 0].tolist())
        if len(found) > _MOST_A_TYPE * len(items):
            return []
    fills = (counted([items[place] for place in fill]) for fill in found)
    return [fill for fill in fills if all(n <= types.demands[item] for item, n in fill)]
