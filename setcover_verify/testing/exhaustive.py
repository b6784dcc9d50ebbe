"""The optimum of a tiny instance, by dynamic programming over all subsets of its pieces.

A property test judges thousands of instances, and this is several times faster than a proof for
each. It uses integers only. Bit k of a subset stands for piece k.
"""

from collections import Counter
from functools import cache

import numpy as np
from numpy.typing import NDArray

from setcover_verify.evidence.covers import cost_of, cost_within_stock, item_cover
from setcover_verify.evidence.solution import Solution
from setcover_verify.model.instance import Instance
from setcover_verify.model.kinds import Generators
from setcover_verify.model.packing import Packing
from setcover_verify.model.reading import Number, Pattern, as_pattern, common_denominator

MOST_PIECES = 16
_LARGEST = 2**52  # sums of MOST_PIECES such numbers stay below _NO_PATTERN
_NO_PATTERN = 2**57  # and sums of MOST_PIECES of these fit int64
_BLOCK_CELLS = 2**15  # small enough for the processor's cache

Table = NDArray[np.int64]
Families = list[tuple[Number, NDArray[np.bool_]]]
"""Costs, each with the subsets that can be had for it."""


def best_cover(instance: Instance) -> Solution | None:
    """An optimal cover; None if there is none, or if the instance is beyond this method."""
    patterns: Counter[Pattern] = Counter()
    for items in instance.by_material.values():
        if (found := _best_patterns(instance, set(items))) is None:
            return None
        patterns += found
    # They are the best for an unlimited stock, so they still are if the stock makes them no dearer.
    if instance.stocks and cost_within_stock(instance, patterns) != cost_of(instance, patterns):
        return None
    return item_cover(instance, patterns)


def _best_patterns(instance: Instance, items: set[int]) -> Counter[Pattern] | None:
    if sum(instance.demands[item] for item in items) > MOST_PIECES:
        return None
    if isinstance(instance, Generators):
        pieces = [item for item in instance.order.ascending for _ in range(instance.demands[item])]
        families = _dominated(instance, pieces)
    elif isinstance(instance, Packing):
        pieces = [i for i in instance.ascending if i in items for _ in range(instance.demands[i])]
        families = _packable(instance, pieces)
    else:
        return None
    unit = common_denominator((cost for cost, _ in families), "the costs")
    if any(cost * unit > _LARGEST for cost, _ in families):
        return None
    prices = np.full(1 << len(pieces), _NO_PATTERN, dtype=np.int64)
    for cost, family in sorted(families, key=lambda entry: -entry[0]):
        prices[family] = int(cost * unit)
    subsets = _cheapest_partition(prices, len(pieces))
    if subsets is None:
        return None
    return Counter(
        as_pattern(Counter(item for k, item in enumerate(pieces) if subset >> k & 1))
        for subset in subsets
    )


@cache
def _subsets(pieces: int) -> Table:
    return np.arange(1 << pieces, dtype=np.int64)


def _packable(instance: Packing, pieces: list[int]) -> Families:
    """The kernel's own description of the patterns, on an instance with one item for each piece."""
    apart = type(instance)(instance.settings_json(), [instance.item_json(item) for item in pieces])
    layers, shapes = apart.layout([1] * len(pieces))
    subsets, loads = _subsets(len(pieces)), []
    for weights in zip(*apart.weights, strict=True):
        load = np.zeros(len(subsets), dtype=np.int64 if max(weights) <= _LARGEST else object)
        for k, weight in enumerate(weights):
            load[1 << k : 2 << k] = load[: 1 << k] + weight
        loads.append(load)
    families: Families = []
    for cost, room, depth, base in shapes:
        free = sum(1 << piece for piece in base)
        allowed = free | sum(1 << layer.item for layer in layers[:depth] if layer.times)
        family = subsets & ~allowed == 0
        for load, limit in zip(loads, room, strict=False):
            family &= (load[subsets & ~free] if free else load) <= min(limit, int(load[-1]))
        families.append((cost, family))
    return families


@cache
def _lacking(pieces: int) -> list[int]:
    """For each piece, the subsets without it. A family of subsets is an integer, a bit for each."""
    flags = (_subsets(pieces) >> k & 1 == 0 for k in range(pieces))
    return [int.from_bytes(np.packbits(f, bitorder="little").tobytes(), "little") for f in flags]


def _dominated(instance: Generators, pieces: list[int]) -> Families:
    lacking, by_cost = _lacking(len(pieces)), dict[Number, int]()
    for slots, cost in instance.generators:
        family = 1
        for slot, copies in slots:
            fitting = [k for k, item in enumerate(pieces) if instance.replaces(item, slot)]
            for _ in range(min(copies, len(fitting))):
                before = family
                for k in fitting:
                    family |= (before & lacking[k]) << (1 << k)
        by_cost[cost] = by_cost.get(cost, 0) | family
    size = 1 << len(pieces)
    families: Families = []
    for cost, family in by_cost.items():
        packed = np.frombuffer(family.to_bytes(size // 8 + 1, "little"), dtype=np.uint8)
        families.append((cost, np.unpackbits(packed, count=size, bitorder="little").view(np.bool_)))
    return families


def _cheapest_partition(prices: Table, pieces: int) -> list[int] | None:
    """Some pattern holds a set's last piece; it may as well be one that no piece joins for free."""
    if any(prices[1 << k] == _NO_PATTERN for k in range(pieces)):
        return None
    choices = []
    for k in range(pieces):
        found = (1 << k) + np.flatnonzero(prices[1 << k : 2 << k] < _NO_PATTERN)
        grown = found[:, None] | 1 << np.arange(k)
        joinable = (grown != found[:, None]) & (prices[grown] <= prices[found, None])
        choices.append(found[~joinable.any(axis=1)])
    # Going down, mark the sets that can be left over; going up, price them. A set that is one
    # pattern of the lowest price needs neither.
    settled = prices == prices[1:].min(initial=_NO_PATTERN)
    needed = np.zeros(len(prices), dtype=np.bool_)
    needed[-1] = True
    blocks = []
    for k in reversed(range(pieces)):
        sets = (1 << k) + np.flatnonzero(needed[1 << k : 2 << k] & ~settled[1 << k : 2 << k])
        rows = 1 + _BLOCK_CELLS // len(choices[k])
        for start in range(0, len(sets), rows):
            blocks.append((sets[start : start + rows], choices[k]))
            needed[sets[start : start + rows, None] & ~choices[k]] = True
    best = prices.copy()
    best[0] = 0
    for sets, options in reversed(blocks):
        best[sets] = (best[sets[:, None] & ~options] + prices[options]).min(axis=1)
    left, parts = len(prices) - 1, []
    while left:
        options = choices[left.bit_length() - 1]
        parts.append(left & int(options[np.argmin(best[left & ~options] + prices[options])]))
        left ^= parts[-1]
    return parts
