"""An instance as an integer program, in three models with the same optimum.

All work on types: items with the same data are one row, named after the first of them. Materials
share nothing, so each has a block of rows and variables of its own.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple, cast

from setcover_verify.kernel.bounds.pricing import patterns_within, reaching
from setcover_verify.model.errors import InputError, LimitError, TooLargeError
from setcover_verify.model.instance import Instance, Part
from setcover_verify.model.kinds import Generators, VariableSized
from setcover_verify.model.limits import MAX_LISTED, metered
from setcover_verify.model.packing import Packing
from setcover_verify.model.reading import Number, Pattern
from setcover_verify.model.shapes import Shape, Vector

MODELS = ("patterns", "flow", "assignment")
MAX_VARIABLES = MAX_LISTED


class Constraint(NamedTuple):
    name: str
    sense: str  # G, L or E
    side: int
    terms: dict[int, int]


class Role(NamedTuple):
    """What one unit of a variable does to a bin."""

    pieces: Pattern = ()  # the types that it adds
    pays: int | None = None  # the class of the bin that it pays for
    tail: int | None = None  # flow: the node that it leaves, unless that is the source
    head: int | None = None  # flow: the node that it enters
    slot: int | None = None  # assignment: the variable that says whether its bin is used


@dataclass
class Block:
    """One material's share of a program."""

    types: Instance
    type_of: dict[int, int]
    first_row: int  # of its types' demands
    stock_rows: dict[int, int] = field(default_factory=dict)  # of each class that is limited
    columns: range = range(0)

    def bin_type(self, bin_class: int) -> int | None:
        return self.types.class_types[bin_class] if isinstance(self.types, VariableSized) else None


@dataclass
class Program:
    """Minimise costs · x over integers x ≥ 0. The first rows are the types' demands."""

    model: str
    rows: list[Constraint] = field(default_factory=list)
    blocks: list[Block] = field(default_factory=list)
    names: list[str] = field(default_factory=list)
    costs: list[Number] = field(default_factory=list)
    roles: list[Role] = field(default_factory=list)
    shapes: int = 0  # the assignment model numbers them across the blocks

    @classmethod
    def of_demands(cls, model: str, parts: Iterable[Part]) -> "Program":
        program = cls(model)
        for types, type_of in parts:
            program.blocks.append(Block(types, type_of, len(program.rows)))
            first = {key: item for item, key in reversed(type_of.items())}
            for key, demand in enumerate(types.demands):
                program.row(f"item{first[key]}", "G", demand)
        return program

    def row(self, name: str, sense: str, side: int = 0) -> int:
        self.rows.append(Constraint(name, sense, side, {}))
        return len(self.rows) - 1

    def variable(
        self, name: str, block: Block, role: Role, entries: Iterable[tuple[int, int]] = ()
    ) -> None:
        """Its role gives its cost and its entries in the rows of demands, stock and nodes."""
        own = [(block.first_row + key, copies) for key, copies in role.pieces]
        own += [(row, sign) for row, sign in ((role.tail, -1), (role.head, 1)) if row is not None]
        if role.pays in block.stock_rows:
            own.append((block.stock_rows[role.pays], 1))
        cost = 0 if role.pays is None else cast(Packing, block.types).classes[role.pays].cost
        self.column(name, cost, [*own, *entries], role)

    def column(
        self, name: str, cost: Number, entries: Iterable[tuple[int, int]], role: Role
    ) -> None:
        column = len(self.names)
        _require_small(self.model, column)
        self.names.append(name)
        self.costs.append(cost)
        self.roles.append(role)
        for row, coefficient in entries:
            if coefficient:
                terms = self.rows[row].terms
                terms[column] = terms.get(column, 0) + coefficient


def _require_small(model: str, variables: int) -> None:
    if variables >= MAX_VARIABLES:
        raise TooLargeError(f"the {model} model has more than {MAX_VARIABLES} variables")


def integer_program(instance: Instance, model: str | None = None) -> Program:
    """The program in that model, or in the first of MODELS that is small enough."""
    if isinstance(instance, Generators):
        if model is not None:
            raise InputError("--model is for the packing kinds; kind generators has one model")
        return _slot_program(instance)
    parts = instance.parts()
    for name in [model] if model else MODELS:
        try:
            return _packing_program(name, parts)
        except TooLargeError:
            if model:
                raise
    raise TooLargeError(f"every model of this instance has more than {MAX_VARIABLES} variables")


def _packing_program(model: str, parts: list[Part]) -> Program:
    program = Program.of_demands(model, parts)
    build = {"patterns": _add_patterns, "flow": _add_flow, "assignment": _add_assignment}[model]
    for block in program.blocks:
        types, start = cast(Packing, block.types), len(program.names)
        # Even an ample stock gets its row: with surplus pieces, free bins could exceed it.
        for k in range(len(types.classes)):
            if (bin_type := block.bin_type(k) or 0) in types.stocks:
                block.stock_rows[k] = program.row(f"stock{bin_type}", "L", types.stocks[bin_type])
        build(program, block, types)
        block.columns = range(start, len(program.names))
    return program


def _all_patterns(types: Packing) -> list[tuple[Pattern, int]]:
    """Each pattern with its cheapest class, and with the next ones while the stock can run out."""
    worthless = [0] * len(types.demands)
    try:
        with metered():
            if types.stock_can_bind:
                return reaching(types, worthless, [0] * len(types.classes))
            found = patterns_within(types, worthless, 1, types.demands, types.largest_cost())
    except LimitError:
        raise TooLargeError(
            f"the instance has too many patterns to list (the limit is {MAX_LISTED})"
        ) from None
    class_at = {cost: k for k, (cost, _) in enumerate(types.classes)}
    return [(pattern, class_at[cost]) for pattern, cost in found.items()]


def _add_patterns(program: Program, block: Block, types: Packing) -> None:
    """Gilmore and Gomory's model: how often each pattern is used."""
    for pattern, bin_class in _all_patterns(types):
        program.variable(f"pattern{len(program.names)}", block, Role(pattern, bin_class))


def order_arcs(instance: Generators) -> list[tuple[int, int]]:
    return [pair for pair in dict.fromkeys(instance.pairs) if pair[0] != pair[1]]


def _slot_program(instance: Generators) -> Program:
    """How often each generator is used, and how many slots pass down each pair of the order."""
    program = Program.of_demands("slots", instance.parts())
    for g, (slots, cost) in enumerate(instance.generators):
        program.column(f"generator{g}", cost, slots, Role())
    for larger, smaller in order_arcs(instance):
        program.column(f"pass{larger}_{smaller}", 0, [(larger, -1), (smaller, 1)], Role())
    program.blocks[0].columns = range(len(program.names))
    return program


def _fits(load: Vector, room: Vector) -> bool:
    return all(a <= b for a, b in zip(load, room, strict=True))


def _base(shape: Shape) -> Pattern:
    return tuple((item, 1) for item in shape.base)


def _add_flow(program: Program, block: Block, types: Packing) -> None:
    """Arc flow: a bin is a path through the nodes (types considered, load), paid for at its end."""
    layers, shapes, classes = types.class_layout(types.demands)
    if not shapes:
        return
    ending = defaultdict(list)
    for shape, bin_class in zip(shapes, classes, strict=True):
        ending[shape.depth].append((shape, bin_class))
    widest = tuple(map(max, zip(*(shape.room for shape in shapes), strict=True)))
    nodes: dict[Vector, int | None] = {(0,) * len(widest): None}  # the source has no row

    def arc(tail: int | None, head: Vector, pieces: Pattern) -> None:
        if head not in nodes:
            nodes[head] = program.row(f"node{len(program.rows)}", "E")
            unexpanded.append(head)
        program.variable(f"arc{len(program.names)}", block, Role(pieces, None, tail, nodes[head]))

    for depth in range(len(layers) + 1):
        for shape, bin_class in ending[depth]:
            for load, tail in nodes.items():
                if _fits(load, shape.room):
                    role = Role(_base(shape), bin_class, tail)
                    program.variable(f"bins{len(program.names)}", block, role)
        if depth == len(layers):
            break
        item, times, _ = layers[depth]
        weight = types.weights[item]
        earlier, nodes = nodes, {}
        unexpanded: list[Vector] = []
        for load, tail in earlier.items():
            arc(tail, load, () if any(weight) else ((item, times),))
        if times and any(weight):
            # A single copy leads from the layer before; more copies chain within this one.
            for load in list(earlier) if times == 1 else unexpanded:
                head = tuple(a + b for a, b in zip(load, weight, strict=True))
                if _fits(head, widest):
                    arc((earlier if times == 1 else nodes)[load], head, ((item, 1),))


def _add_assignment(program: Program, block: Block, types: Packing) -> None:
    """Kantorovich's model: whether each bin is used, and how many of each type it holds."""
    layers, shapes, classes = types.class_layout(types.demands)
    for shape, bin_class in zip(shapes, classes, strict=True):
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
        if (stock := types.classes[bin_class].stock) is not None:
            bins = min(bins, stock)
        _require_small(program.model, len(program.names) + bins * (1 + len(held)))
        for b in range(bins):
            name, slot = f"{program.shapes}_{b}", len(program.names)
            rooms = [program.row(f"room{name}_{axis}", "L") for axis in range(len(shape.room))]
            links = {
                i: program.row(f"link{name}_{i}", "L") for i in held if not any(types.weights[i])
            }
            once = program.row(f"once{name}", "L", 1)
            opened = [(row, -room) for row, room in zip(rooms, shape.room, strict=True)]
            opened += [(row, -most[item]) for item, row in links.items()]
            role = Role(_base(shape), bin_class, slot=slot)
            program.variable(f"use{name}", block, role, [(once, 1), *opened])
            for item in held:
                taken = list(zip(rooms, types.weights[item], strict=True))
                taken += [(links[item], 1)] if item in links else []
                program.variable(f"put{name}_{item}", block, Role(((item, 1),), slot=slot), taken)
        program.shapes += 1
