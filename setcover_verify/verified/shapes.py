"""One material's problem as the checker's shapes, in the order of `outlines` in Kinds.v."""

from bisect import bisect_right
from collections.abc import Sequence
from fractions import Fraction
from math import gcd, lcm
from typing import Any, NamedTuple, cast

from setcover_verify.kernel.bounds.duals import Totals
from setcover_verify.model import kinds
from setcover_verify.model.instance import Part
from setcover_verify.model.linear import Linear
from setcover_verify.model.packing import Packing
from setcover_verify.model.reading import Number

Hint = list[Any]
Place = int | None
"""A bin type or a generator; None is rejection."""


def ratio(value: Number) -> list[int]:
    return [value.numerator, value.denominator]


class _Outline(NamedTuple):
    """`limits` are (each type's weight, room). `admitted` is None if all types are."""

    place: Place
    cost: Number
    limits: list[tuple[Sequence[Number], Number]]
    admitted: list[int] | None = None


def _outlines(types: Packing) -> tuple[list[Number], list[_Outline]]:
    """The levels, and the outlines."""
    if isinstance(types, kinds.VectorPacking):
        axes = enumerate(types.capacity)
        return [], [_Outline(0, 1, [([s[axis] for s in types.sizes], room) for axis, room in axes])]
    assert isinstance(types, Linear)
    length, ones = (types.spans, types.room(types.capacity)), [1] * len(types.spans)

    def up_to(level: Number, of_types: Sequence[Number]) -> list[int]:
        return [t for t, own in enumerate(of_types) if own <= level]

    match types:
        case kinds.Cardinality():
            return [], [_Outline(0, 1, [length, (ones, types.max_items)])]
        case kinds.OpenEnd():
            levels = sorted(set(types.sizes))
            raised = (
                ([max(s, least) for s in types.sizes], types.capacity + least) for least in levels
            )
            return levels, [_Outline(0, 1, [limit]) for limit in raised]
        case kinds.ConcaveCost():
            counted = enumerate((0, *types.costs[:-1]))
            fewer = [_Outline(0, cost, [length, (ones, count)]) for count, cost in counted]
            return [], [*fewer, _Outline(0, types.costs[-1], [length])]
        case kinds.VariableSized():
            [material] = types.by_material
            usable = [b.stock != 0 and b.material in (None, material) for b in types.bins]
            return [], [
                _Outline(
                    k, b.cost, [(types.spans, types.room(b.capacity))], None if usable[k] else []
                )
                for k, b in enumerate(types.bins)
            ]
        case kinds.Rejection():
            levels = sorted(set(types.reject_costs))
            alone = [_Outline(None, c, [(ones, 1)], up_to(c, types.reject_costs)) for c in levels]
            return levels, [_Outline(0, types.bin_cost, [length]), *alone]
        case kinds.TrainDelivery():
            levels = sorted(set(types.positions))
            return levels, [_Outline(0, c, [length], up_to(c, types.positions)) for c in levels]
    return [], [_Outline(0, 1, [length])]


def _in_whole_numbers(weights: Sequence[Number], room: Number) -> tuple[Fraction, Hint]:
    """The least factor that makes the weights whole, and the limit times that."""
    denominator = lcm(*{weight.denominator for weight in weights})
    whole = [int(weight * denominator) for weight in weights]
    divisor = gcd(*whole) or 1
    limit = [[weight // divisor for weight in whole], room * denominator // divisor]
    return Fraction(denominator, divisor), limit


class Shapes:
    """Costs are whole numbers of `unit`. One more class, of cost 0, has the empty shapes."""

    def __init__(self, part: Part) -> None:
        self.part, self.types = part, cast(Packing, part.types)
        self.unit = Totals(self.types).unit
        self.costs = [int(cost / self.unit) for cost, _ in self.types.classes]
        self.places = getattr(self.types, "class_types", [0] * len(self.costs))
        self.limited = [k for k, (_, stock) in enumerate(self.types.classes) if stock is not None]

    def _class_of(self, outline: _Outline) -> int:
        """A shape that no cheapest cover needs joins a class that holds its patterns."""
        types, empty = self.types, len(self.costs)
        if not isinstance(types, kinds.VariableSized):
            return (bisect_right(self.costs, outline.cost / self.unit) or empty + 1) - 1
        if outline.place in self.places:
            return self.places.index(outline.place)
        [(_, room)] = outline.limits
        if outline.admitted == [] or room < 0:
            return empty
        rooms = (types.room(types.bins[k].capacity) for k in self.places)
        return next(k for k, own in enumerate(rooms) if own >= room and k not in self.limited)

    def _rank(self, outline: _Outline, k: int) -> tuple[Number, Number]:
        if isinstance(self.types, kinds.VariableSized):
            return outline.place not in self.places, k
        return outline.cost, 0

    def hint(self, counted: bool, free: bool = False) -> Hint:
        """With `counted`, a proof heeds the stock. With `free`, all bins are priced at 0."""
        levels, outlines = _outlines(self.types)
        costs = [0 if free else cost for cost in (*self.costs, 0)]
        classes = [self._class_of(outline) for outline in outlines]
        order = sorted(range(len(outlines)), key=lambda n: self._rank(outlines[n], classes[n]))
        shapes: list[Hint] = [[] for _ in outlines]
        factors = []
        for rank, n in enumerate(order):
            outline, k = outlines[n], classes[n]
            magnified = [_in_whole_numbers(*limit) for limit in outline.limits]
            factors.append([ratio(factor) for factor, _ in magnified])
            limits = [limit for _, limit in magnified]
            shapes[n] = [outline.place, costs[k], outline.admitted, limits, rank, k]
        [material] = self.types.by_material
        type_of, unit = list(self.part.type_of.items()), ratio(self.unit)
        stocked = [[k, self.places[k]] for k in self.limited if counted]
        return [material, list(map(ratio, levels)), type_of, unit, factors, shapes, costs, stocked]
