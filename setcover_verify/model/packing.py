"""What the packing kinds share: their patterns are the solutions of a few knapsacks."""

from abc import abstractmethod
from collections.abc import Sequence
from functools import cached_property
from math import gcd
from typing import Any, ClassVar

from .errors import InputError, MisfitError
from .instance import Instance
from .reading import Number, Pattern, common_denominator, shown
from .shapes import BinClass, Layer, Shape, Vector, layer_of


class Packing(Instance):
    """Items have a size in each of some dimensions, and a bin has room in each."""

    # Whether several items may take the place of one that is as large as they are together.
    divisible: ClassVar[bool] = True

    weights: list[Vector]
    rooms: list[Vector]

    def measure(self, sizes: Sequence[Sequence[Number]], bins: Sequence[Sequence[Number]]) -> None:
        """Set `weights` and `rooms`: the sizes and the bins' capacities as small integers."""
        weights, rooms = [], []
        for axis in range(len(bins[0])):
            column = [size[axis] for size in sizes]
            denominator = common_denominator(column, "the sizes")
            whole = [int(size * denominator) for size in column]
            divisor = gcd(*whole) or 1
            weights.append([size // divisor for size in whole])
            rooms.append([capacity[axis] * denominator // divisor for capacity in bins])
        self.weights = list(zip(*weights, strict=True))
        self.rooms = list(zip(*rooms, strict=True))

    @abstractmethod
    def key(self, item: int) -> tuple[Number, ...]:
        """All that distinguishes an item. The order compares keys componentwise."""

    def replaces(self, smaller: int, larger: int) -> bool:
        return all(a <= b for a, b in zip(self.key(smaller), self.key(larger), strict=True))

    def merged(self) -> tuple[Instance, list[int]]:
        numbers: dict[tuple[Number, ...], int] = {}
        types = [numbers.setdefault(self.key(i), len(numbers)) for i in range(len(self.demands))]
        if len(numbers) == len(types):
            return self, types
        items: dict[int, dict[str, Any]] = {}
        for item, demand in enumerate(self.demands):
            if (key := types[item]) not in items:
                items[key] = self.item_json(item) | {"demand": 0}
            items[key]["demand"] += demand
        return type(self)(self.settings_json(), list(items.values())), types

    @cached_property
    def ascending(self) -> list[int]:
        return sorted(range(len(self.demands)), key=self.key)

    def cost_values(self) -> set[Number]:
        return {1}

    def layout(self, caps: Sequence[int]) -> tuple[list[Layer], list[Shape]]:
        """The patterns within `caps`, whatever the stock. A pattern costs the least of the shapes
        that yield it.
        """
        if len(self.by_material) > 1:
            raise InputError("patterns are laid out for one material at a time")
        layers = [layer_of(item, caps[item]) for item in self.ascending if caps[item]]
        return layers, [Shape(cost, room, len(layers)) for cost, room in self.priced_rooms()]

    def priced_rooms(self) -> list[tuple[Number, Vector]]:
        return [(1, self.rooms[0])]

    @cached_property
    def classes(self) -> list[BinClass]:
        """What a proof may count bins by, cheapest first: the bin types, or else the costs."""
        stock = self.stocks[0] if self.stocks and self.stocks[0] < sum(self.demands) else None
        return [BinClass(cost, stock) for cost in sorted(self.cost_values())]

    def class_layout(self, caps: Sequence[int]) -> tuple[list[Layer], list[Shape], list[int]]:
        """As `layout`, with each shape's class. A class's shapes yield all its patterns."""
        layers, shapes = self.layout(caps)
        return layers, shapes, [self._class_at[shape.cost] for shape in shapes]

    def classes_of(self, pattern: Pattern) -> list[int]:
        """Some cheapest cover has each of its patterns in one of these classes."""
        return [self._class_at[self.realise(pattern)[0]]]

    @cached_property
    def _class_at(self) -> dict[Number, int]:
        return {cost: k for k, (cost, _) in enumerate(self.classes)}

    @property
    def stock_can_bind(self) -> bool:
        return bool(self.stocks) and any(stock is not None for _, stock in self.classes)


def require_room(load: Number, capacity: Number, what: str = "load") -> None:
    if load > capacity:
        sums = f"{what} {shown(load)}, capacity {shown(capacity)}"
        raise MisfitError(f"is overfull by {shown(load - capacity)}: {sums}")


def round_costs(instance: Instance, key: str, costs: Sequence[Number], epsilon: Number) -> Instance:
    """Round each item's cost c, cut off at W, up to a level of at most max((1 + ε)·c, W/N).

    The levels are costs that occur, each over 1 + ε times the next, so about log(N)/ε remain.
    """
    largest, total = instance.largest_cost(), sum(instance.demands)
    rounded: dict[Number, Number] = {}
    level = largest
    for cost in sorted(set(costs), reverse=True):
        if level > (1 + epsilon) * cost and level * total > largest:
            level = cost
        rounded[cost] = level
    data = instance.to_dict()
    for item, cost in zip(data["items"], costs, strict=True):
        item[key] = rounded[cost]
    return Instance.from_dict(data)
