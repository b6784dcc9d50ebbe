"""An instance as an integer program, in three models with the same optimum.

All work on types: items with the same data are one row, named after the first of them.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from setcover_verify.kernel.bounds.pricing import patterns_within
from setcover_verify.model.errors import InputError, LimitError, TooLargeError
from setcover_verify.model.instance import Instance
from setcover_verify.model.kinds import Generators
from setcover_verify.model.limits import MAX_LISTED, metered
from setcover_verify.model.packing import Packing
from setcover_verify.model.reading import Number, Pattern
from setcover_verify.model.shapes import Vector

MODELS = ("patterns", "flow", "assignment")
MAX_VARIABLES = MAX_LISTED


class Constraint(NamedTuple):
    name: str
    sense: str  # G, L or E
    side: int
    terms: dict[int, int]


@dataclass
class Program:
    """Minimise costs · x over integers x ≥ 0. The first rows are the types' demands."""

    model: str
    rows: list[Constraint]
    names: list[str] = field(default_factory=list)
    costs: list[Number] = field(default_factory=list)

    @classmethod
    def of_demands(cls, model: str, instance: Instance) -> "Program":
        types, type_of = instance.merged()
        first = {key: item for item, key in reversed(list(enumerate(type_of)))}
        rows = [Constraint(f"item{first[t]}", "G", b, {}) for t, b in enumerate(types.demands)]
        return cls(model, rows)

    def row(self, name: str, sense: str, side: int = 0) -> int:
        self.rows.append(Constraint(name, sense, side, {}))
        return len(self.rows) - 1

    def variable(self, name: str, cost: Number, entries: Iterable[tuple[int, int]]) -> None:
        column = len(self.names)
        _require_small(self.model, column)
        self.names.append(name)
        self.costs.append(cost)
        for row, coefficient in entries:
            if coefficient:
                terms = self.rows[row].terms
                terms[column] = terms.get(column, 0) + coefficient


def _require_small(model: str, variables: int) -> None:
    if variables >= MAX_VARIABLES:
        raise TooLargeError(f"the {model} model has more than {MAX_VARIABLES} variables")


def integer_program(instance: Instance, model: str | None = None) -> Program:
    """The program in that model, or in the first of MODELS that is small enough."""
    types, _ = instance.merged()
    if isinstance(types, Generators):
        if model is not None:
            raise InputError("--model is for the packing kinds; kind generators has one model")
        return slot_program(types)
    if not isinstance(types, Packing):
        raise InputError(f"kind {instance.kind} has no integer program")
    builders = {
        "patterns": lambda: pattern_program(instance, all_patterns(types)),
        "flow": lambda: _flow_program(instance, types),
        "assignment": lambda: _assignment_program(instance, types),
    }
    for name in [model] if model else MODELS:
        try:
            return builders[name]()
        except TooLargeError:
            if model:
                raise
    raise TooLargeError(f"every model of this instance has more than {MAX_VARIABLES} variables")


def all_patterns(types: Packing) -> dict[Pattern, Number]:
    try:
        with metered():
            worthless = [0] * len(types.demands)
            return patterns_within(types, worthless, 1, types.demands, types.largest_cost())
    except LimitError:
        raise TooLargeError(
            f"the instance has too many patterns to list (the limit is {MAX_LISTED})"
        ) from None


def pattern_program(instance: Instance, patterns: Mapping[Pattern, Number]) -> Program:
    """Gilmore and Gomory's model: how often each pattern is used."""
    program = Program.of_demands("patterns", instance)
    for k, (pattern, cost) in enumerate(patterns.items()):
        program.variable(f"pattern{k}", cost, pattern)
    return program


def order_arcs(instance: Generators) -> list[tuple[int, int]]:
    return [pair for pair in dict.fromkeys(instance.pairs) if pair[0] != pair[1]]


def slot_program(instance: Generators) -> Program:
    """How often each generator is used, and how many slots pass down each pair of the order."""
    program = Program.of_demands("slots", instance)
    for g, (slots, cost) in enumerate(instance.generators):
        program.variable(f"generator{g}", cost, slots)
    for larger, smaller in order_arcs(instance):
        program.variable(f"pass{larger}_{smaller}", 0, [(larger, -1), (smaller, 1)])
    return program


def _fits(load: Vector, room: Vector) -> bool:
    return all(a <= b for a, b in zip(load, room, strict=True))


def _flow_program(instance: Instance, types: Packing) -> Program:
    """Arc flow: a bin is a path through the nodes (types considered, load), paid for at its end."""
    program = Program.of_demands("flow", instance)
    layers, shapes = types.layout(types.demands)
    ending = defaultdict(list)
    for shape in shapes:
        ending[shape.depth].append(shape)
    widest = tuple(map(max, zip(*types.rooms, strict=True)))
    nodes: dict[Vector, list[tuple[int, int]]] = {(0,) * len(widest): []}  # the source has no row

    def arc(tail: list[tuple[int, int]], head: Vector, supply: list[tuple[int, int]]) -> None:
        if head not in nodes:
            nodes[head] = [(program.row(f"node{len(program.rows)}", "E"), -1)]
            unexpanded.append(head)
        program.variable(f"arc{len(program.names)}", 0, [*tail, (nodes[head][0][0], 1), *supply])

    for depth in range(len(layers) + 1):
        for shape in ending[depth]:
            for load, tail in nodes.items():
                if _fits(load, shape.room):
                    entries = tail + [(item, 1) for item in shape.base]
                    program.variable(f"bins{len(program.names)}", shape.cost, entries)
        if depth == len(layers):
            break
        item, times, _ = layers[depth]
        weight = types.weights[item]
        earlier, nodes = nodes, {}
        unexpanded: list[Vector] = []
        for load, tail in earlier.items():
            arc(tail, load, [] if any(weight) else [(item, times)])
        if times and any(weight):
            # A single copy leads from the layer before; more copies chain within this one.
            for load in list(earlier) if times == 1 else unexpanded:
                head = tuple(a + b for a, b in zip(load, weight, strict=True))
                if _fits(head, widest):
                    arc((earlier if times == 1 else nodes)[load], head, [(item, 1)])
    return program


def _assignment_program(instance: Instance, types: Packing) -> Program:
    """Kantorovich's model: whether each bin is used, and how many of each type it holds."""
    program = Program.of_demands("assignment", instance)
    layers, shapes = types.layout(types.demands)
    for s, shape in enumerate(shapes):
        most: dict[int, int] = defaultdict(int)
        for item, times, _ in layers[: shape.depth]:
            most[item] += times
        for item, times in most.items():
            pairs = zip(shape.room, types.weights[item], strict=True)
            most[item] = min([times, *(room // weight for room, weight in pairs if weight)])
        held = [item for item in most if most[item]]
        if shape.base:
            bins = types.demands[shape.base[0]]
        elif len(shapes) == 1:  # each type in bins of its own is a cover
            bins = sum(-(-types.demands[item] // most[item]) for item in held)
        else:
            bins = sum(types.demands[item] for item in held)
        _require_small(program.model, len(program.names) + bins * (1 + len(held)))
        for b in range(bins):
            name = f"{s}_{b}"
            rooms = [program.row(f"room{name}_{axis}", "L") for axis in range(len(shape.room))]
            links = {
                i: program.row(f"link{name}_{i}", "L") for i in held if not any(types.weights[i])
            }
            once = program.row(f"once{name}", "L", 1)
            opened = [(row, -room) for row, room in zip(rooms, shape.room, strict=True)]
            opened += [(row, -most[item]) for item, row in links.items()]
            opened += [(item, 1) for item in shape.base]
            program.variable(f"use{name}", shape.cost, [(once, 1), *opened])
            for item in held:
                taken = [(item, 1), *zip(rooms, types.weights[item], strict=True)]
                linked = [(links[item], 1)] if item in links else []
                program.variable(f"put{name}_{item}", 0, taken + linked)
    return program
