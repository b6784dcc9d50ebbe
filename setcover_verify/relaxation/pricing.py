"""Pricers: fast, inexact searches for patterns that are worth more than they cost.

Costs and values here are floats, in units of the largest pattern cost.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any, NamedTuple, Protocol, cast

import numpy as np

from ..kernel.instance import Instance
from ..kernel.kinds.generators import Generators, filled
from ..kernel.knapsack import Array, Vector, bundles
from ..kernel.packing import Packing
from ..kernel.reading import Number, Pattern
from . import compiled
from .float_lp import Floats

_TABLE_CELLS = 2**21
_WEIGHT_BITS = 60


class Offer(NamedTuple):
    """Patterns, the most profitable first. If `complete`, no pattern's value / cost tops `ratio`."""

    patterns: list[Pattern]
    ratio: float
    complete: bool


class Pricer(Protocol):
    def offer(self, values: Floats, most: int, *, thorough: bool = False) -> Offer: ...


TOLERANCE = 1e-9


def relative(instance: Instance, cost: Number, largest: Number | None = None) -> float:
    return float(Fraction(cost, (largest or instance.largest_cost()) or 1))


def pricer_for(instance: Instance, caps: Sequence[int]) -> Pricer:
    if isinstance(instance, Generators):
        return SlotPricer(instance)
    return KnapsackPricer(cast(Packing, instance), caps)


def _ratio(excess: Floats, costs: Floats) -> float:
    return 1 + float((excess / np.maximum(costs, 1e-12)).max(initial=0))


class SlotPricer:
    """Each slot takes the best item at or below it."""

    def __init__(self, instance: Generators) -> None:
        self._instance = instance
        largest = instance.largest_cost()
        self._costs = np.array([relative(instance, w, largest) for _, w in instance.generators])
        entries = [(g, *pair) for g, (slots, _) in enumerate(instance.generators) for pair in slots]
        self._owners, self._slots = (np.array([e[k] for e in entries], int) for k in (0, 1))
        self._copies = np.array([float(min(copies, 10**100)) for _, _, copies in entries])

    def offer(self, values: Floats, most: int, *, thorough: bool = False) -> Offer:
        best = self._instance.order.best_below(cast(Any, values.tolist()))
        worth = values[best][self._slots] * self._copies
        excess = np.bincount(self._owners, worth, len(self._costs)) - self._costs
        ranked = np.argsort(-excess, kind="stable")[:most]
        generators = self._instance.generators
        patterns = [filled(generators[g].slots, best) for g in ranked if excess[g] > TOLERANCE]
        return Offer(patterns, _ratio(excess, self._costs), True)


class KnapsackPricer:
    """Branch and bound over a packing kind's layout, guided by a table in two dimensions."""

    def __init__(self, instance: Packing, caps: Sequence[int]) -> None:
        layers, self._shapes = instance.layout(caps)
        widest = [max(rooms) for rooms in zip(*instance.rooms, strict=True)]
        items, self._copies, depths = [], [], [0]
        for item, times, _ in layers:
            for weight, room in zip(instance.weights[item], widest, strict=True):
                times = min(times, room // weight) if weight else times
            for bundle in (1,) * times if times < 3 else bundles(times):
                items.append(item)
                self._copies.append(bundle)
            depths.append(len(items))
        self._items, self._caps = items, caps
        self._item_array = np.array(items, np.int64)
        self._multiples = np.array(self._copies, np.float64)
        self._depths = np.array([depths[shape.depth] for shape in self._shapes], np.int64)
        largest = instance.largest_cost()
        self._costs = np.array([relative(instance, shape.cost, largest) for shape in self._shapes])
        self._bases = np.array([shape.base[0] if shape.base else -1 for shape in self._shapes], int)

        # Beyond int64, weights are rounded up: patterns stay feasible, but some are missed.
        cut = [
            max(0, room.bit_length() + len(widest).bit_length() - _WEIGHT_BITS) for room in widest
        ]
        self._exact = not any(cut)

        def shortened(vectors: list[Vector], sign: int) -> Array:
            if not self._exact:
                vectors = [
                    tuple(sign * (sign * v >> c) for v, c in zip(vector, cut, strict=True))
                    for vector in vectors
                ]
            return np.array(vectors, np.int64).reshape(-1, len(widest))

        weights = [
            instance.weights[item]
            if copies == 1
            else tuple(w * copies for w in instance.weights[item])
            for item, copies in zip(items, self._copies, strict=True)
        ]
        self._weights = _with_table_axes(shortened(weights, -1))
        self._rooms = _with_table_axes(shortened([shape.room for shape in self._shapes], 1))
        extent = self._rooms[:, -2:].max(axis=0, initial=0).tolist()
        grains = _grains(extent, max(64, _TABLE_CELLS // (len(items) + 1)))
        self._grains = np.array(grains, np.int64)
        self._coarse = np.ascontiguousarray(self._weights[:, -2:] // self._grains)
        sizes = [room // grain + 1 for room, grain in zip(extent, grains, strict=True)]
        self._table = np.empty((len(items) + 1, *sizes))

    def _prepare(self, values: Floats) -> tuple[Floats, Floats]:
        """Fill the table. Returns each layer's value, and the value that each shape lacks."""
        worth = values[self._item_array] * self._multiples
        compiled.fill_table(self._table, self._coarse, worth)
        return worth, self._costs - np.append(values, 0)[self._bases]

    def _pattern(self, choice: Array, shape: int, extra: tuple[int, ...] = ()) -> Pattern:
        counts = dict.fromkeys(self._shapes[shape].base + extra, 0)
        for item in self._shapes[shape].base + extra:
            counts[item] += 1
        for k in choice.nonzero()[0].tolist():
            counts[self._items[k]] = counts.get(self._items[k], 0) + self._copies[k]
        return tuple(sorted(counts.items()))

    def offer(self, values: Floats, most: int, *, thorough: bool = False) -> Offer:
        worth, needs = self._prepare(values)
        layers = len(worth)
        steps = 2 * 10**8 // (layers + 1) if thorough else 2000 + 8 * layers
        choices, shapes, excess, finished = compiled.best_by_top_layer(
            *(self._table, self._weights, worth, self._grains),
            *(self._rooms, self._depths, needs, 1e-12, steps),
        )
        tops = np.flatnonzero(shapes >= 0)
        ratio = max(_ratio(excess[tops], self._costs[shapes[tops]]), _ratio(-needs, self._costs))
        tops = tops[excess[tops] > TOLERANCE]
        tops = tops[np.argsort(-excess[tops], kind="stable")[:most]]
        patterns = [self._pattern(choices[top], shapes[top]) for top in tops]
        patterns += [((int(item), 1),) for item in self._bases[needs < -TOLERANCE]]
        return Offer(patterns, ratio, finished and self._exact)

    def sampler(self, values: Floats, slack: float) -> "Sampler":
        return Sampler(self, *self._prepare(values), slack + TOLERANCE)


class Sampler(NamedTuple):
    """A quick look at the patterns whose reduced cost is at most `slack`, perhaps with repeats."""

    pricer: KnapsackPricer
    worth: Floats
    needs: Floats
    slack: float

    def _choices(self, most: int, item: int | None) -> Iterator[tuple[Array, int, bool]]:
        pricer = self.pricer
        if item is not None and item not in pricer._items:
            return
        top = -1 if item is None else pricer._items.index(item)
        found = np.zeros((most, len(self.worth)), np.bool_)
        steps = (most + 1000) * (2 * len(self.worth) + 100)
        for shape, (room, depth) in enumerate(zip(pricer._rooms, pricer._depths, strict=True)):
            need = self.needs[shape] - self.slack
            if top >= 0:
                room, need = room - pricer._weights[top], need - self.worth[top]
            if top < depth and room.min() >= 0:
                count, _, steps = compiled.explore(
                    *(pricer._table, pricer._weights, self.worth, pricer._grains),
                    *(room, int(depth), float(need), top, False, steps, found),
                )
                yield found[:count], shape, steps > 0

    def count(self, most: int, item: int | None = None) -> int:
        """About how many there are (that hold the item); `most` if that many or more."""
        total = 0
        for choices, _, finished in self._choices(most, item):
            total += len(choices)
            if total >= most or not finished:
                return most
        return total

    def holding(self, item: int, most: int) -> Iterator[Pattern]:
        """Some of those that hold the item, those with larger items first."""
        for choices, shape, _ in self._choices(most, item):
            for choice in choices:
                pattern = self.pricer._pattern(choice, shape, (item,))
                if dict(pattern)[item] <= self.pricer._caps[item]:
                    yield pattern


def _with_table_axes(vectors: Array) -> Array:
    """Vectors whose last two entries are sums of dimensions, which any pattern must fit too."""
    half = vectors.shape[1] // 2
    sums = np.stack([vectors[:, :half].sum(axis=1), vectors[:, half:].sum(axis=1)], axis=1)
    return np.ascontiguousarray(
        sums if half <= 1 and vectors.shape[1] <= 2 else np.hstack([vectors, sums])
    )


def _grains(extent: list[int], cells: int) -> list[int]:
    """Divisors for both axes of the table, so that it has about `cells` entries at most."""
    short = min(range(2), key=extent.__getitem__)
    grains = [1, 1]
    if (extent[0] + 1) * (extent[1] + 1) > cells:
        grains[short] = extent[short] // int(cells**0.5) + 1
        grains[1 - short] = extent[1 - short] * (extent[short] // grains[short] + 1) // cells + 1
    return grains
