"""All patterns of a packing kind as the paths of a graph, so that a MIP need not list them.

A path starts with a shape and makes one choice for each layer, the last layer first. Nodes from
which the same choices remain are merged, as in Brandão and Pedroso's arc-flow model.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import count
from operator import add, sub
from typing import NamedTuple

from setcover_verify.model.errors import LimitError
from setcover_verify.model.packing import Packing
from setcover_verify.model.reading import Number, Pattern, as_pattern
from setcover_verify.model.shapes import Layer, Vector
from setcover_verify.runtime.deadline import Deadline

_MOST_CHOICES = 2_000_000  # before merging; SCIP would not solve even the LP of a larger graph


class Arc(NamedTuple):
    """Without a tail it starts a bin of `bin_class`; without a head it ends the bin."""

    tail: int | None
    head: int | None
    items: Pattern
    cost: Number = 0
    bin_class: int | None = None


class _Node(NamedTuple):
    number: int | None
    most_load: Vector  # of any path from here, in each dimension


def _choices(types: Packing, layer: Layer, room: Vector) -> Iterator[tuple[int, Vector]]:
    """Each number of copies that fits, with the room that it leaves."""
    weight = types.weights[layer.item]
    if not any(weight):
        yield layer.times, room
        return
    for copies in range(layer.times + 1):
        yield copies, room
        room = tuple(map(sub, room, weight))
        if min(room) < 0:
            return


def _reachable(
    types: Packing, layers: Sequence[Layer], rooms: list[set[Vector]], deadline: Deadline
) -> None:
    """Add to `rooms[k]` all that can be left when the first k layers are still to be chosen."""
    seen = count()
    for depth in range(len(layers), 0, -1):
        deadline.check()
        for room in rooms[depth]:
            for _, left in _choices(types, layers[depth - 1], room):
                rooms[depth - 1].add(left)
                if next(seen) > _MOST_CHOICES:
                    raise LimitError(
                        f"the integer program would have over {_MOST_CHOICES:,} variables, "
                        "too many for the engine scip; the default engine does not build it"
                    )


def arcs_of(types: Packing, deadline: Deadline) -> list[Arc]:
    layers, shapes, classes = types.class_layout(types.demands)
    starts = [(s, k) for s, k in zip(shapes, classes, strict=True) if min(s.room) >= 0]
    rooms: list[set[Vector]] = [set() for _ in range(len(layers) + 1)]
    for shape, _ in starts:
        rooms[shape.depth].add(shape.room)
    _reachable(types, layers, rooms, deadline)

    arcs, numbers = [], count()
    nodes = [{room: _Node(None, (0,) * len(room)) for room in rooms[0]}]
    for depth, layer in enumerate(layers, 1):
        deadline.check()
        merged: dict[Vector, _Node] = {}
        below, level = nodes[-1], {}
        for room in sorted(rooms[depth]):
            steps = [(n, left, below[left]) for n, left in _choices(types, layer, room)]
            if steps[-1][0] == 0:
                level[room] = below[room]
                continue
            loads = (map(add, map(sub, room, left), head.most_load) for _, left, head in steps)
            most = tuple(map(max, zip(*loads, strict=True)))
            if most not in merged:
                node = merged[most] = _Node(next(numbers), most)
                arcs += [
                    Arc(node.number, head.number, as_pattern({layer.item: copies}))
                    for copies, _, head in steps
                    if copies or head.number is not None
                ]
            level[room] = merged[most]
        nodes.append(level)
    return arcs + [
        Arc(None, nodes[s.depth][s.room].number, as_pattern(Counter(s.base)), s.cost, k)
        for s, k in starts
    ]


def paths(arcs: Sequence[Arc], flows: Mapping[int, int]) -> Counter[Pattern]:
    """The patterns of a flow. A bin ends early where less flows out of a node than into it."""
    left, leaving = dict(flows), defaultdict(list)
    for arc in flows:
        leaving[arcs[arc].tail].append(arc)
    patterns: Counter[Pattern] = Counter()
    while leaving[None]:
        path = [leaving[None][-1]]
        while (head := arcs[path[-1]].head) is not None and leaving[head]:
            path.append(leaving[head][-1])
        times = min(left[arc] for arc in path)
        items: Counter[int] = Counter()
        for arc in path:
            items.update(dict(arcs[arc].items))
            left[arc] -= times
            if not left[arc]:
                leaving[arcs[arc].tail].pop()
        if items:
            patterns[as_pattern(items)] += times
    return patterns
