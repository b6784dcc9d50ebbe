"""The inner loops of knapsack pricing, compiled by Numba."""

import numpy as np

from setcover_verify.kernel.bounds.knapsack import Array, bundles
from setcover_verify.runtime.jit import compiled, interpreted_as

STRIDE = 32  # more than the copies in one layer


@compiled
def _cell(weight: int, zoom: float) -> int:
    return int(weight * zoom + 1e-7)


@compiled
def fill_table(table: Array, zooms: Array, weights: Array, times: Array, values: Array) -> None:
    """table[k, a, b]: the best value of the first k layers in the room (a, b) / zooms.

    Weights are rounded down to cells, so an entry is an upper bound.
    """
    rows, width = table.shape[1], table.shape[2]
    scratch = np.zeros((rows, width))
    _copy(scratch, table[0])
    for k in range(len(values)):
        before, after, left, bundle = table[k], table[k + 1], times[k], 1
        if values[k] <= 0:
            _copy(before, after)
        while left > 0 and values[k] > 0:
            if bundle > 1:
                _copy(after, scratch)
                before = scratch
            copies = min(bundle, left)
            down = int(weights[k, -2] * copies * zooms[0])
            shift = int(weights[k, -1] * copies * zooms[1])
            value = values[k] * copies
            for a in range(rows):
                old, new = before[a], after[a]
                start = min(shift, width) if a >= down else width
                for b in range(start):
                    new[b] = old[b]
                if start < width:
                    # Slices that start at 0 let the compiler vectorise.
                    source, kept, target = before[a - down], old[start:], new[start:]
                    for b in range(width - start):
                        target[b] = max(kept[b], source[b] + value)
            left, bundle = left - copies, 2 * bundle


@interpreted_as(fill_table)
def _fill_by_slices(
    table: Array, zooms: Array, weights: Array, times: Array, values: Array
) -> None:
    table[0], (_, rows, width) = 0, table.shape
    for k, value in enumerate(values):
        after = table[k + 1]
        after[:] = table[k]
        for copies in bundles(int(times[k])) if value > 0 else ():
            down, shift = (int(weights[k, axis] * copies * zooms[axis]) for axis in (-2, -1))
            gain = after[: max(0, rows - down), : max(0, width - shift)] + value * copies
            np.maximum(after[down:, shift:], gain, out=after[down:, shift:])


@compiled
def _copy(source: Array, target: Array) -> None:
    for a in range(source.shape[0]):
        for b in range(source.shape[1]):
            target[a, b] = source[a, b]


@compiled
def explore(
    table: Array,
    zooms: Array,
    weights: Array,
    times: Array,
    values: Array,
    room: Array,
    depth: int,
    need: float,
    improve: bool,
    steps: int,
    stack: Array,
    found: Array,
) -> tuple[int, float, int]:
    """Depth-first search of the first `depth` layers for a value above `need`.

    A choice is a row of `found`: its length, then layer * STRIDE + count for each layer used. With
    `improve` only the best is kept; otherwise the search stops when `found` is full. Returns the
    number of choices, the last need, and the steps left (none if the search was cut short).
    """
    axes, longest = len(room), found.shape[1] - 1
    rooms = np.zeros((longest + 1, axes), np.int64)
    sums = np.zeros(longest + 1)
    path = np.zeros(longest + 1, np.int64)
    for axis in range(axes):
        rooms[0, axis] = room[axis]
    # An entry is (length, move, bound). A move of -1 records the path, after its extensions.
    stack[0, 0], stack[0, 1], stack[0, 2] = 0, depth * STRIDE, 1e30
    height, count = 1, 0
    while height:
        height -= 1
        if stack[height, 2] <= need:
            continue
        length, move = int(stack[height, 0]), int(stack[height, 1])
        if move < 0:
            if improve:
                count, need = 0, sums[length] + 1e-13
            found[count, 0] = length
            for place in range(1, length + 1):
                found[count, place] = path[place]
            count += 1
            if count == len(found) and not improve:
                return count, need, 0
            continue
        below = move // STRIDE
        if length:
            path[length] = move
            sums[length] = sums[length - 1] + values[below] * (move % STRIDE)
            for axis in range(axes):
                rooms[length, axis] = rooms[length - 1, axis] - weights[below, axis] * (
                    move % STRIDE
                )
        first, second, value = rooms[length, axes - 2], rooms[length, axes - 1], sums[length]
        stack[height, 1], stack[height, 2] = -1, value
        height += 1
        if length == longest:
            continue
        # The layers below `low` cannot reach the need even all together.
        low, high, a, b = 0, below, _cell(first, zooms[0]), _cell(second, zooms[1])
        while low < high:
            middle = (low + high) // 2
            if value + table[middle + 1, a, b] > need:
                high = middle
            else:
                low = middle + 1
        steps -= below - low + 10
        if steps <= 0:
            return count, need, 0
        best = height - 1
        for k in range(low, below):
            if weights[k, axes - 1] > second or (improve and values[k] <= 0):
                continue
            for copies in range(1, times[k] + 1):
                fits = True
                for axis in range(axes):
                    fits &= weights[k, axis] * copies <= rooms[length, axis]
                if not fits:
                    break
                a = _cell(first - weights[k, axes - 2] * copies, zooms[0])
                b = _cell(second - weights[k, axes - 1] * copies, zooms[1])
                bound = value + values[k] * copies + table[k, a, b]
                if bound > need:
                    if height == len(stack):
                        return count, need, 0
                    stack[height, 0], stack[height, 1] = length + 1, k * STRIDE + copies
                    stack[height, 2] = bound
                    if bound >= stack[best, 2] - 1e-13:
                        best = height
                    height += 1
        if improve and stack[best, 1] >= 0:
            for part in range(3):
                stack[best, part], stack[height - 1, part] = (
                    stack[height - 1, part],
                    stack[best, part],
                )
    return count, need, steps


@compiled
def best_by_top_layer(
    table: Array,
    zooms: Array,
    weights: Array,
    times: Array,
    values: Array,
    rooms: Array,
    depths: Array,
    needs: Array,
    steps: int,
    first: int,
    most: int,
    stack: Array,
    choices: Array,
    shapes: Array,
    excess: Array,
    missed: Array,
) -> int:
    """For each layer, the best choice that has it as its last, if it beats its shape's need.

    Starts at the layer `first`, and returns the steps. Fills `choices`, their `shapes`, their
    `excess` values, and for each shape a bound on the excess that a search cut short has `missed`.
    No search starts after `most` steps in all.
    With no `steps` the table is taken for exact, and a choice has only its top and the length −1.
    """
    found = np.zeros((1, choices.shape[1] - 1), np.int32)
    room = np.zeros(rooms.shape[1], np.int64)
    taken = 0
    for shape in range(len(needs)):
        for turn in range(depths[shape]):
            top = (first + turn) % depths[shape]
            for copies in range(1, times[top] + 1):
                fits = values[top] > 0
                for axis in range(len(room)):
                    room[axis] = rooms[shape, axis] - weights[top, axis] * copies
                    fits &= room[axis] >= 0
                if not fits:
                    break
                lack = needs[shape] - values[top] * copies
                bound = table[top, _cell(room[-2], zooms[0]), _cell(room[-1], zooms[1])]
                need = lack + excess[top]
                if bound <= need:
                    continue
                if not steps:
                    choices[top, 0], choices[top, 1] = -1, top * STRIDE + copies
                    shapes[top], excess[top] = shape, bound - lack
                    continue
                if taken > most:
                    missed[shape] = max(missed[shape], bound - lack)
                    continue
                count, value, left = explore(
                    table, zooms, weights, times, values, room, top, need, True, steps, stack, found
                )
                taken += steps - left
                if left == 0:
                    missed[shape] = max(missed[shape], bound - lack)
                if count:
                    length = found[0, 0] + 1
                    for place in range(1, length):
                        choices[top, place] = found[0, place]
                    choices[top, 0], choices[top, length] = length, top * STRIDE + copies
                    shapes[top], excess[top] = shape, value - lack
    return taken


@compiled
def diversify(
    table: Array,
    zooms: Array,
    weights: Array,
    times: Array,
    values: Array,
    rooms: Array,
    needs: Array,
    tops: Array,
    shapes: Array,
    uses: Array,
    most: int,
    steps: int,
    stack: Array,
    choices: Array,
) -> int:
    """Rework the choices of `tops`, in turn, so that layer k is in at most uses[k] of them.

    A choice that has no replacement, or comes after `most` others, gets the length 0. Returns the
    steps taken.
    """
    found = np.zeros((1, choices.shape[1] - 1), np.int32)
    free, room, taken = times.copy(), np.zeros(rooms.shape[1], np.int64), 0
    for top in tops:
        length, is_free = abs(choices[top, 0]), choices[top, 0] > 0 and most > 0
        for place in range(1, length + 1):
            is_free &= uses[choices[top, place] // STRIDE] > 0
        if not is_free:
            move, count = choices[top, length], 0
            if uses[top] > 0 and most > 0:
                for axis in range(len(room)):
                    room[axis] = rooms[shapes[top], axis] - weights[top, axis] * (move % STRIDE)
                need = needs[shapes[top]] - values[top] * (move % STRIDE)
                limit = 50 * steps if top == tops[0] else steps  # the best must not be missed
                count, _, left = explore(
                    table, zooms, weights, free, values, room, top, need, True, limit, stack, found
                )
                taken += limit - left
            length = found[0, 0] + 1 if count else 0
            for place in range(1, length):
                choices[top, place] = found[0, place]
            choices[top, length] = move
            choices[top, 0] = length
        most -= length > 0
        for place in range(1, length + 1):
            layer = choices[top, place] // STRIDE
            uses[layer] -= 1
            if uses[layer] <= 0:
                free[layer] = 0
    return taken
