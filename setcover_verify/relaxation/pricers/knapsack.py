"""The pricer of the packing kinds: branch and bound, guided by a table in two dimensions."""

from collections.abc import Iterator, Sequence
from math import isqrt, prod

import numpy as np

from setcover_verify.kernel.bounds.knapsack import Array, bundles
from setcover_verify.model.packing import Packing
from setcover_verify.model.reading import Pattern
from setcover_verify.model.shapes import Layer, Shape, Vector
from setcover_verify.relaxation.float_lp import TOLERANCE, Floats
from setcover_verify.runtime.deadline import NEVER, Deadline
from setcover_verify.runtime.jit import Function, quickest
from setcover_verify.runtime.work import charge

from . import loops
from .offers import Offer, ratio_of, relative

_FIRST_CELLS, _MOST_CELLS = 2**21, 2**25  # filled in about a millisecond; 256 MiB
_WEIGHT_BITS = 60  # sums of weights must fit int64
_SCANS = 4  # of all layers, to replace a pattern; a longer search finds hardly a better one
_CELLS_A_STEP = 12  # filled in the time of one step of the search, which mostly misses the cache
_MOST_STEPS = 3 * 10**8  # in one call, which no deadline can interrupt
_STEPS_A_SECOND = 10**8  # so a call is cut short where it would run past the deadline
_USES = 5  # patterns of one offer that may share an item; the LP gains little from more
_FEW_LAYERS = 16  # the interpreter searches so many in milliseconds
_LEAST_EXCESS = 1e-12  # anything less is rounding
_LONGEST = 500  # layers in one pattern, which bounds the search's stack


class KnapsackPricer:
    """A layer offers a few copies of one item, or one bundle of many.

    A pricer takes over the memory of its `predecessor`, which must not be used again.
    """

    def __init__(
        self,
        instance: Packing,
        caps: Sequence[int],
        predecessor: "KnapsackPricer | None" = None,
        layout: tuple[list[Layer], list[Shape]] | None = None,
        deadline: Deadline = NEVER,
    ) -> None:
        self.deadline = deadline
        given, self.shapes = layout or instance.layout(caps)
        charge(200 + 5 * (len(given) + len(self.shapes)))
        widest = [max(rooms) for rooms in zip(*instance.rooms, strict=True)]
        self.caps, self.layers = caps, list[Layer]()
        depths, weights = [0], list[Vector]()
        for item, times, _ in given:
            weight = instance.weights[item]
            for size, room in zip(weight, widest, strict=True):
                times = min(times, room // size) if size else times
            if times >= loops.STRIDE:
                self.layers += (Layer(item, 1, bundle) for bundle in bundles(times))
                weights += (tuple(w * bundle for w in weight) for bundle in bundles(times))
            elif times:
                self.layers.append(Layer(item, times))
                weights.append(weight)
            depths.append(len(self.layers))
        self.items = np.array([layer.item for layer in self.layers], np.int64)
        self.times = np.array([layer.times for layer in self.layers], np.int64)
        self._bundles = np.array([layer.bundle for layer in self.layers], np.float64)
        self.depths = np.array([depths[shape.depth] for shape in self.shapes], np.int64)
        largest = instance.largest_cost()
        self.costs = np.array([relative(instance, shape.cost, largest) for shape in self.shapes])
        self._bases = np.array([shape.base[0] if shape.base else -1 for shape in self.shapes], int)

        # Beyond int64, weights are rounded up: patterns stay feasible, but some are missed.
        spare = _WEIGHT_BITS - len(widest).bit_length()
        cuts = [max(0, room.bit_length() - spare) for room in widest]
        self._has_all_weights = not any(cuts) and len(widest) <= 2
        self.weights = _table_form(weights, cuts, up=True)
        self.rooms = _table_form([shape.room for shape in self.shapes], cuts, up=False)
        lightest = np.cumsum(np.sort(self.weights[:, -1]), dtype=np.float64)
        fitting = np.searchsorted(lightest, self.rooms[:, -1].max(initial=0) * 1.001, "right")
        self.longest = min(int(fitting), _LONGEST) + 1
        self.stack = np.empty((min((self.longest + 1) * (int(self.times.sum()) + 2), 2**21), 3))
        self.effort = 0
        self._memory: Floats = predecessor._memory if predecessor else np.empty(0)
        # Few layers are searched faster than a large table is filled.
        first = min(_FIRST_CELLS, 200 * len(self.layers) ** 3)
        self._lay_out_table(predecessor._cells if predecessor else first)

    def loop(self, function: Function) -> Function:
        return quickest(function, is_small=len(self.layers) <= _FEW_LAYERS)

    def _lay_out_table(self, cells: int) -> None:
        self._cells: int = cells
        extent = [room + 1 for room in self.rooms[:, -2:].max(axis=0, initial=0).tolist()]
        sizes = _within(extent, max(64, cells // (len(self.layers) + 1)))
        self.zooms = np.array(
            [
                (size - 1) / (e - 1) if size < e else 1.0
                for size, e in zip(sizes, extent, strict=True)
            ]
        )
        self._can_refine = sizes != extent and cells < _MOST_CELLS
        self._is_exact = sizes == extent and self._has_all_weights
        sizes.insert(0, len(self.layers) + 1)
        if len(self._memory) < prod(sizes):
            self._memory = np.empty(prod(sizes))
        self.table = self._memory[: prod(sizes)].reshape(sizes)

    def sharpen(self) -> None:
        """Make the table exact if that is affordable: only then does it know which loads occur."""
        cells = prod(room + 1 for room in self.rooms[:, -2:].max(axis=0, initial=0).tolist())
        if self._can_refine and (cells := cells * (len(self.layers) + 1)) <= 4 * _FIRST_CELLS:
            self._lay_out_table(cells)

    def prepare(self, values: Floats) -> tuple[Floats, Floats]:
        """Fill the table. Returns each layer's value, and the value that each shape lacks."""
        worth = values[self.items] * self._bundles
        charge(20 + self.table.size / 500)
        self.loop(loops.fill_table)(self.table, self.zooms, self.weights, self.times, worth)
        return worth, self.costs - np.append(values, 0)[self._bases]

    def best_values(self, values: Sequence[int]) -> list[int] | None:
        """Each shape's greatest value; None unless the table gives it without any rounding."""
        if not self._is_exact:
            return None
        whole = np.array(values, np.float64)
        self.prepare(whole)
        found = self.table[self.depths, self.rooms[:, 0], self.rooms[:, 1]]
        found += np.append(whole, 0)[self._bases]
        return found.astype(np.int64).tolist() if found.max(initial=0) < 2**53 else None

    def pattern(self, choice: Array, shape: int, extra: tuple[int, ...] = ()) -> Pattern:
        counts: dict[int, int] = {}
        for item in self.shapes[shape].base + extra:
            counts[item] = counts.get(item, 0) + 1
        for move in choice[1 : choice[0] + 1].tolist():
            item, _, bundle = self.layers[move // loops.STRIDE]
            counts[item] = counts.get(item, 0) + bundle * (move % loops.STRIDE)
        return tuple(sorted(counts.items()))

    def offer(self, values: Floats, most: int, *, thorough: bool = False) -> Offer:
        worth, needs = self.prepare(values)
        steps = 2000 + (30 + self.longest) * len(worth)
        choices = np.empty((len(worth), self.longest + 2), np.int32)
        while True:
            layers = self.table, self.zooms, self.weights, self.times, worth
            shapes, excess = np.full(len(worth), -1), np.full(len(worth), _LEAST_EXCESS)
            missed, effort = np.zeros(len(needs)), (0 if self._is_exact else steps, self.effort)
            taken = self.loop(loops.best_by_top_layer)(
                *layers,
                self.rooms,
                self.depths,
                needs,
                *effort,
                int(min(_MOST_STEPS, _STEPS_A_SECOND * (self.deadline.left + 1))),
                self.stack,
                choices,
                shapes,
                excess,
                missed,
            )
            self.effort += taken
            charge(100 + taken / 100)
            good = np.flatnonzero(excess > TOLERANCE)
            # A finer table pays once the search takes longer than filling it.
            if refine := self._can_refine and taken * _CELLS_A_STEP > self._cells:
                self._lay_out_table(min(4 * self._cells + 1, _MOST_CELLS))
            if len(good) or not missed.any() or not thorough or max(taken, steps) > _MOST_STEPS:
                break
            self.deadline.check()
            if refine:
                self.prepare(values)
            steps *= 4
        good = good[np.argsort(-excess[good], kind="stable")]
        if refine:
            self.prepare(values)
        ends = self.rooms, needs + TOLERANCE, good, shapes, np.full(len(worth), _USES)
        limits = most, _SCANS * len(worth) + 500
        arrays = self.table, self.zooms, self.weights, self.times, worth
        charge(self.loop(loops.diversify)(*arrays, *ends, *limits, self.stack, choices) / 100)
        is_complete = not missed.any() and (not len(good) or choices[good[0], 0] > 0)
        good = good[choices[good, 0] > 0]
        patterns = [self.pattern(choices[top], shapes[top]) for top in good]
        bare = np.flatnonzero(needs < -TOLERANCE)
        patterns += [((int(item), 1),) for item in self._bases[bare]]
        tops = shapes >= 0
        ratio = max(
            ratio_of(excess[tops], self.costs[shapes[tops]]),
            ratio_of(np.maximum(missed, -needs), self.costs),
        )
        return Offer(patterns, ratio, bool(is_complete), [*shapes[good].tolist(), *bare.tolist()])


class Sampler:
    """A quick look at the patterns whose reduced cost is at most `slack`, perhaps with repeats."""

    def __init__(self, pricer: KnapsackPricer, values: Floats, slack: float) -> None:
        self._pricer = pricer
        pricer.sharpen()
        self._worth, needs = pricer.prepare(values)
        self._needs = needs - slack - TOLERANCE

    def _choices(self, most: int, item: int | None) -> Iterator[tuple[Array, int, bool]]:
        pricer = self._pricer
        places = np.flatnonzero(pricer.items == item)
        if item is not None and not len(places):
            return
        top, times = (int(places[0]) if len(places) else -1), pricer.times.copy()
        times[places[:1]] -= 1
        layers = pricer.table, pricer.zooms, pricer.weights, times, self._worth
        found = np.empty((most, pricer.longest + 1), np.int32)
        steps = (most + 1000) * (2 * len(self._worth) + 100)
        for shape, (room, depth) in enumerate(zip(pricer.rooms, pricer.depths, strict=True)):
            need = self._needs[shape]
            if top >= 0:
                room, need = room - pricer.weights[top], need - self._worth[top]
            if top < depth and room.min() >= 0:
                before = steps
                count, _, steps = pricer.loop(loops.explore)(
                    *layers, room, int(depth), float(need), False, steps, pricer.stack, found
                )
                charge(10 + (count * len(self._worth) if count == most else before - steps) / 200)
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
                pattern = self._pricer.pattern(choice, shape, (item,))
                if dict(pattern)[item] <= self._pricer.caps[item]:
                    yield pattern


def _table_form(vectors: list[Vector], cuts: list[int], *, up: bool) -> Array:
    """The vectors less their `cuts` lowest bits, with the table's two axes last.

    Those are sums of dimensions, which any pattern must fit too.
    """
    if any(cuts):
        sign = -1 if up else 1
        vectors = [
            tuple(sign * (sign * x >> c) for x, c in zip(v, cuts, strict=True)) for v in vectors
        ]
    array = np.array(vectors, np.int64).reshape(-1, len(cuts))
    half = len(cuts) // 2
    sums = np.stack([array[:, :half].sum(axis=1), array[:, half:].sum(axis=1)], axis=1)
    return np.ascontiguousarray(sums if len(cuts) <= 2 else np.hstack([array, sums]))


def _within(extent: list[int], cells: int) -> list[int]:
    """The sizes of the table's two axes: the full extent if that has at most so many cells."""
    if prod(extent) <= cells:
        return list(extent)
    short = min(*extent, isqrt(cells))
    long = min(max(extent), cells // short)
    return [short, long] if extent[0] <= extent[1] else [long, short]
