"""The inner loops of knapsack pricing, compiled by Numba."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np

from ..kernel.knapsack import Array

Function = TypeVar("Function", bound=Callable[..., Any])


def _compiled(function: Function) -> Function:
    try:
        return cast(Function, numba.njit(cache=True, fastmath=True)(function))
    except RuntimeError:  # no folder is writable for the cache
        return cast(Function, numba.njit(fastmath=True)(function))


@_compiled
def fill_table(table: Array, coarse: Array, values: Array) -> None:
    """table[k, a, b]: the best value of the first k layers within the coarse room (a, b)."""
    rows, width = table.shape[1], table.shape[2]
    table[0] = 0.0
    for k in range(len(values)):
        down, shift, value = coarse[k, 0], coarse[k, 1], values[k]
        for a in range(rows):
            old, new = table[k, a], table[k + 1, a]
            start = min(shift, width) if a >= down and value > 0 else width
            for b in range(start):
                new[b] = old[b]
            if start < width:
                # Slices that start at 0 let the compiler vectorise.
                source, kept, target = table[k, a - down], old[start:], new[start:]
                for b in range(width - start):
                    target[b] = max(kept[b], source[b] + value)


@_compiled
def explore(
    table: Array,
    weights: Array,
    values: Array,
    grains: Array,
    room: Array,
    depth: int,
    need: float,
    banned: int,
    improve: bool,
    steps: int,
    found: Array,
) -> tuple[int, float, int]:
    """Depth-first search of the first `depth` layers, but `banned`, for a value above `need`.

    The last two columns of `weights` and `room`, divided by `grains`, index the table. With
    `improve`, only the best choice is kept; otherwise as many as `found` has rows. Returns the
    number of choices, the last need, and the steps left (none if the search was cut short).
    """
    room, axes = room.copy(), len(room)
    taken = np.zeros(depth + 1, np.bool_)
    pending = np.zeros(depth + 1, np.float64)  # the bound of the branch not yet tried
    sums = np.zeros(depth + 1, np.float64)
    count, k = 0, depth
    while steps > 0:
        steps -= 1
        descend, take = False, False
        if k == 0:
            if sums[0] > need:
                if improve:
                    count, need = 0, sums[0] + 1e-13
                found[count, :] = False
                found[count, :depth] = taken[:depth]
                count += 1
                if count == len(found) and not improve:
                    return count, need, 0
        else:
            a, b = room[axes - 2], room[axes - 1]
            skipping = sums[k] + table[k - 1, a // grains[0], b // grains[1]]
            taking = -np.float64(1e30)
            fits = k - 1 != banned and (values[k - 1] > 0 or not improve)
            for axis in range(axes):
                fits = fits and weights[k - 1, axis] <= room[axis]
            if fits:
                a, b = a - weights[k - 1, axes - 2], b - weights[k - 1, axes - 1]
                taking = sums[k] + values[k - 1] + table[k - 1, a // grains[0], b // grains[1]]
            take = taking > need and (taking >= skipping - 1e-13 or not improve)
            descend = take or skipping > need
            pending[k - 1] = skipping if take else taking
        if descend:
            k -= 1
        else:
            while k < depth:
                if taken[k]:
                    for axis in range(axes):
                        room[axis] += weights[k, axis]
                if pending[k] > need:
                    break
                k += 1
            if k == depth:
                return count, need, steps + 1
            take, pending[k] = not taken[k], -1e30
        taken[k], sums[k] = take, sums[k + 1]
        if take:
            sums[k] += values[k]
            for axis in range(axes):
                room[axis] -= weights[k, axis]
    return count, need, 0


@_compiled
def best_by_top_layer(
    table: Array,
    weights: Array,
    values: Array,
    grains: Array,
    rooms: Array,
    depths: Array,
    needs: Array,
    margin: float,
    steps: int,
) -> tuple[Array, Array, Array, bool]:
    """For each layer, the best pattern that has it as its last, if it beats its shape's need.

    Returns the choices, their shapes, their excess values, and whether each search was finished.
    """
    layers = len(values)
    choices = np.zeros((layers, layers), np.bool_)
    shapes = np.full(layers, -1, np.int64)
    excess = np.full(layers, margin)
    found = np.zeros((1, layers), np.bool_)
    room = np.zeros(rooms.shape[1], np.int64)
    finished = True
    for shape in range(len(needs)):
        for top in range(depths[shape]):
            fits = values[top] > 0
            for axis in range(len(room)):
                room[axis] = rooms[shape, axis] - weights[top, axis]
                fits = fits and room[axis] >= 0
            need = needs[shape] + excess[top] - values[top]
            if not fits or table[top, room[-2] // grains[0], room[-1] // grains[1]] <= need:
                continue
            count, value, left = explore(
                table, weights, values, grains, room, top, need, -1, True, steps, found
            )
            finished = finished and left > 0
            if count:
                for k in range(layers):
                    choices[top, k] = found[0, k] or k == top
                shapes[top], excess[top] = shape, value + values[top] - needs[shape]
    return choices, shapes, excess, finished
