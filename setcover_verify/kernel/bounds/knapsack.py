"""Exact knapsack search: breadth first over the items, pruned by a table of upper bounds.

The table is the usual dynamic program. Where it would be too large, weights and room are rounded
down and values up, which keeps every entry an upper bound; the search itself stays exact.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from math import prod
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from setcover_verify.model.limits import (
    INT64_SAFE,
    MAX_KEPT,
    MAX_LISTED,
    MAX_NUMBERS,
    MAX_TABLE_CELLS,
    STEP,
    WORK_PER_ENTRY,
    at_most,
    spend,
    words,
)
from setcover_verify.model.reading import Number, Pattern, as_pattern
from setcover_verify.model.shapes import Layer, Shape, Vector, layer_of

Array = NDArray[Any]

# More copies than this are chosen in bundles, which takes more layers but fewer states.
_FEW_COPIES = 20
_MOST_LOADS = 2**17  # in a set of them, which takes a bit for each


def bundles(copies: int) -> Iterator[int]:
    """1, 2, 4, … and a remainder: each count up to `copies` is the sum of some of them."""
    size = 1
    while copies > 0:
        yield min(size, copies)
        copies -= size
        size *= 2


class Knapsack(NamedTuple):
    weights: Sequence[Vector]
    values: Sequence[int]
    layers: list[Layer]
    shapes: list[Shape]

    def holding(self, item: int) -> "Knapsack":
        """Only the patterns that hold `item`: one copy moves from its last layer to the base."""
        layers = list(self.layers)
        last = max((k for k, layer in enumerate(layers) if layer.item == item), default=len(layers))
        shapes = [shape for shape in self.shapes if shape.depth <= last and item in shape.base]
        for shape in self.shapes:
            room = tuple(r - w for r, w in zip(shape.room, self.weights[item], strict=True))
            if shape.depth > last and min(room) >= 0:
                shapes.append(shape._replace(room=room, base=(*shape.base, item)))
        if last < len(layers):
            layers[last] = Layer(item, layers[last].times - 1)
        return self._replace(layers=layers, shapes=shapes)

    def best(self, target: Callable[[Number], int]) -> Pattern | None:
        """The pattern whose value most exceeds target(cost); None if no value reaches it."""
        found = self.best_by_shape(target)
        return None if found is None else found[0]

    def best_by_shape(self, target: Callable[[Number], int]) -> tuple[Pattern, Number] | None:
        """As `best`, with the cost of the pattern's shape."""
        if not self.shapes or self._density_rules_out(target):
            return None
        layers: list[Layer] = []
        depths = [0]
        for item, times, _ in self._trimmed():
            if self.values[item] and times <= _FEW_COPIES:
                layers.append(Layer(item, times))
            elif self.values[item]:
                spend(10 * STEP * times.bit_length() * words(times * self.values[item]))
                layers += (Layer(item, 1, bundle) for bundle in bundles(times))
            depths.append(len(layers))
        shapes = [shape._replace(depth=depths[shape.depth]) for shape in self.shapes]
        bundled = self._replace(layers=layers, shapes=shapes)
        found = (
            [] if bundled._one_row_rules_out(target) else bundled._search(target, only_best=True)
        )
        return found[0] if found else None

    def listing(self, target: Callable[[Number], int]) -> dict[Pattern, Number]:
        """Every non-empty pattern whose value reaches target(cost), sorted, with its least cost."""
        return dict(sorted(dict(sorted(self.listing_by_shape(target), reverse=True)).items()))

    def listing_by_shape(self, target: Callable[[Number], int]) -> set[tuple[Pattern, Number]]:
        """As `listing`, but with each cost at which a pattern reaches its target."""
        if not self.shapes:
            return set()
        trimmed = self._replace(layers=self._trimmed())
        if trimmed._density_rules_out(target, by_loads=True):
            return set()
        found = trimmed._search(target, only_best=False)
        return {(pattern, cost) for pattern, cost in found if pattern}

    def _widest(self) -> Vector:
        return tuple(map(max, zip(*(shape.room for shape in self.shapes), strict=True)))

    def _trimmed(self) -> list[Layer]:
        """The layers, with no more copies than could fit."""
        widest = self._widest()
        spend(arithmetic=5 * (len(self.layers) + len(self.shapes)) * len(widest))
        layers, weights = self.layers, self.weights
        for axis, room in enumerate(widest):
            layers = [
                layer_of(layer.item, room // w)
                if (w := weights[layer.item][axis]) and w * layer.times > room
                else layer
                for layer in layers
            ]
        return layers

    def _need(self, shape: Shape, target: Callable[[Number], int]) -> int:
        return target(shape.cost) - sum(self.values[item] for item in shape.base)

    def _density_rules_out(self, target: Callable[[Number], int], by_loads: bool = False) -> bool:
        """Whether even room filled at the best value per weight falls short.

        With `by_loads`, a room counts only as far as the pieces can fill it. That is a bounded
        multiple of the work of `_trimmed`, and is not charged: no proof must get dearer by it.
        """
        values, weights = self.values, self.weights
        for axis in range(len(self.shapes[0].room)):
            spend(arithmetic=0 if by_loads else 5 * (len(self.layers) + len(self.shapes)))
            value, weight = 0, 1
            for item, _, _ in self.layers:
                if values[item] * weight > value * weights[item][axis]:
                    value, weight = values[item], weights[item][axis]
            rooms = [shape.room[axis] for shape in self.shapes]
            if weight and by_loads and len(rooms) == 1 and 0 <= rooms[0] < _MOST_LOADS:
                rooms = [self._fullest(axis, rooms[0])]
            if weight and all(
                room * value // weight < self._need(shape, target)
                for room, shape in zip(rooms, self.shapes, strict=True)
            ):
                return True
        return False

    def _fullest(self, axis: int, room: int) -> int:
        """The greatest load within the room. Bit k of `loads` says that some pieces weigh k."""
        loads, mask = 1, (2 << room) - 1
        for item, times, _ in self.layers:
            if 0 < (weight := self.weights[item][axis]) <= room:
                for copies in bundles(min(times, room // weight)) if times != 1 else (1,):
                    loads |= loads << weight * copies & mask
                if loads >> room:
                    break
        return loads.bit_length() - 1

    def _one_row_rules_out(self, target: Callable[[Number], int]) -> bool:
        """The exact dynamic program in place, for one shape whose tables would be too many to keep.

        It touches fewer cells than a dual's entries have bought, and is not charged either.
        """
        shape, layers = self.shapes[0], self.layers
        if len(self.shapes) > 1 or len(shape.room) > 1:
            return False
        [room] = shape.room
        if (room + 1) * (len(layers) + 1) <= MAX_TABLE_CELLS:
            return False
        parts = [(item, n * bundle) for item, times, bundle in layers for n in bundles(times)]
        if room * len(parts) > WORK_PER_ENTRY * len(self.values) or room > MAX_TABLE_CELLS:
            return False
        if sum(self.values[item] * copies for item, copies in parts) >= INT64_SAFE:
            return False
        best = np.zeros(room + 1, np.int64)
        for item, copies in parts:
            weight = self.weights[item][0] * copies
            gain = best[: room + 1 - weight] + self.values[item] * copies
            np.maximum(best[weight:], gain, out=best[weight:])
        return int(best[room]) < self._need(shape, target)

    def _tables(self, value_shift: int) -> tuple[list[Array], list[tuple[int, int]]]:
        """tables[k][room >> shifts] << value_shift bounds the value of the first k layers.

        Also returns the (axis, shift) pairs; the table ignores any other axis.
        """
        widest = self._widest()
        axes = range(min(len(widest), 8))
        # A table with more cells than there are choices would cost more than the search it saves.
        choices = 1 << max(10, sum(layer.times.bit_length() for layer in self.layers))
        cells = max(2, min(choices, MAX_TABLE_CELLS // (len(self.layers) + 1)))
        shifts = [max(0, widest[axis].bit_length() - cells.bit_length()) for axis in axes]
        while prod(extent := [(widest[axis] >> shifts[axis]) + 1 for axis in axes]) > cells:
            shifts[extent.index(max(extent))] += 1
        tables = [np.zeros(extent, np.int64)]
        for item, times, bundle in self.layers:
            table = tables[-1]
            for multiple in bundles(times):
                spend(2 * table.size + 25 * STEP, arithmetic=5 * len(axes))
                copies = multiple * bundle
                weight = [self.weights[item][axis] * copies >> shifts[axis] for axis in axes]
                source = table[tuple(slice(e - w) for e, w in zip(extent, weight, strict=True))]
                gain = source + -(-self.values[item] * copies >> value_shift)
                table = table.copy()
                reached = table[tuple(slice(w, None) for w in weight)]
                np.maximum(reached, gain, out=reached)
            tables.append(table)
        return tables, list(enumerate(shifts))

    def _search(
        self, target: Callable[[Number], int], only_best: bool
    ) -> list[tuple[Pattern, Number]]:
        """A state is a row: the value still needed, then the room left in each dimension."""
        starts = [(self._need(shape, target), *shape.room) for shape in self.shapes]
        total = sum(self.values[item] * times * bundle for item, times, bundle in self.layers)
        # No entry of a state, and no change to one, exceeds `largest` in magnitude.
        largest = total + max(abs(entry) for start in starts for entry in start)
        dtype, effort = (np.int64, 8) if largest < INT64_SAFE else (object, 100 * words(largest))
        # Rounding up adds at most 1 for each bundle, so table entries stay below 2**63.
        value_shift = max(0, total.bit_length() - 62)
        tables, shifts = self._tables(value_shift)
        starting: dict[int, list[int]] = {}
        for number, shape in enumerate(self.shapes):
            starting.setdefault(shape.depth, []).append(number)

        states = np.zeros((0, len(starts[0])), dtype)
        # A node is a shape, or an earlier node with some copies of an item added.
        nodes = np.zeros(0, np.int64)
        history: list[tuple[int, int, Array, Array]] = []
        node_count, crowd = len(self.shapes), 0
        for depth in range(len(self.layers), -1, -1):
            if depth in starting:
                states = np.vstack([states, np.array([starts[n] for n in starting[depth]], dtype)])
                nodes = np.concatenate([nodes, starting[depth]])
            if not len(states):
                continue
            spend(effort * states.size + (160 + 20 * states.shape[1]) * STEP)
            cell = tuple((states[:, 1 + axis] >> shift).astype(np.int64) for axis, shift in shifts)
            keep = np.flatnonzero(tables[depth][cell].astype(dtype) << value_shift >= states[:, 0])
            if only_best and len(keep) > crowd:  # sorting is dear, so it waits for growth
                spend(20 * effort * len(keep) * states.shape[1])
                keep = keep[_undominated(states[keep])]
                crowd = 2 * len(keep)
            states, nodes = states[keep], nodes[keep]
            if depth == 0 or not len(states) or not self.layers[depth - 1].times:
                continue
            item, times, bundle = self.layers[depth - 1]
            change = np.array([self.values[item], *self.weights[item]], object) * bundle
            parents, multiples, grown = _extend(states, change.astype(dtype), times, words(largest))
            history.append((item, bundle, nodes[parents], multiples))
            states = np.vstack([states, grown])
            nodes = np.concatenate([nodes, node_count + np.arange(len(grown))])
            node_count += len(grown)
            at_most(MAX_KEPT, node_count, "states in a knapsack search")
        if only_best:
            nodes = nodes[np.argsort(states[:, 0], kind="stable")[:1]]
        return self._trace(nodes, history)

    def _trace(
        self, nodes: Array, history: list[tuple[int, int, Array, Array]]
    ) -> list[tuple[Pattern, Number]]:
        """The pattern and the cost that each node stands for."""
        at_most(MAX_LISTED, len(nodes), "listed patterns")
        spend(20 * STEP * len(nodes))
        entries = 0
        counts: list[Counter[int]] = [Counter() for _ in nodes]
        end = len(self.shapes) + sum(len(parents) for _, _, parents, _ in history)
        for item, bundle, parents, multiples in reversed(history if counts else []):
            end -= len(parents)
            rows = np.flatnonzero(nodes >= end)
            spend(len(nodes) + 5 * STEP * len(rows))
            entries += len(rows)
            at_most(MAX_NUMBERS, entries, "entries in listed patterns")
            steps = nodes[rows] - end
            for row, multiple in zip(rows.tolist(), multiples[steps].tolist(), strict=True):
                counts[row][item] += multiple * bundle
            nodes[rows] = parents[steps]
        found = []
        for count, node in zip(counts, nodes.tolist(), strict=True):
            for item in self.shapes[node].base:
                count[item] += 1
            found.append((as_pattern(count), self.shapes[node].cost))
        return found


def _extend(states: Array, change: Array, times: int, length: int) -> tuple[Array, Array, Array]:
    """Every way to subtract `change` 1 to `times` times from a state, within its room."""
    fits = np.full(len(states), min(times, MAX_NUMBERS), states.dtype)
    for axis in np.flatnonzero(change[1:]) + 1:
        fits = np.minimum(fits, states[:, axis] // change[axis])
    fits = fits.astype(np.int64)
    # This also raises wherever the limit, not `times` or the room, has set a count in `fits`.
    numbers = (len(states) + int(fits.sum())) * states.shape[1] * length
    at_most(MAX_NUMBERS, numbers, "numbers at once in a knapsack search")
    parents = np.repeat(np.arange(len(states)), fits)
    multiples = np.arange(1, len(parents) + 1) - (np.cumsum(fits) - fits)[parents]
    return parents, multiples, states[parents] - multiples.astype(states.dtype)[:, None] * change


def _undominated(states: Array) -> Array:
    """Rows to keep: a state is dropped only for one with as much room that needs no more."""
    order = np.argsort(states[:, 0], kind="stable")
    for axis in range(1, states.shape[1]):
        order = order[np.argsort(-states[order, axis], kind="stable")]
    ranked = states[order]
    keep = np.ones(len(order), bool)
    if states.shape[1] == 2:
        keep[1:] = ranked[1:, 0] < np.minimum.accumulate(ranked[:-1, 0])
    else:
        keep[1:] = (ranked[1:, 1:] != ranked[:-1, 1:]).any(axis=1)
    return order[keep]
