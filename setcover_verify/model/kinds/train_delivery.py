"""Corollary 18: a train's load is limited, and a trip costs its farthest position."""

from collections.abc import Sequence
from typing import Any

from setcover_verify.model.instance import Instance, Json
from setcover_verify.model.linear import Linear
from setcover_verify.model.packing import round_costs
from setcover_verify.model.reading import (
    Number,
    Pattern,
    column,
    common_denominator,
    json_number,
    number,
)
from setcover_verify.model.shapes import Layer, Shape


class TrainDelivery(Linear):
    kind = "train_delivery"
    item_keys = "size position"

    def __init__(self, data: Json, items: Sequence[Json]) -> None:
        super().__init__(data, items)
        self.positions = column(items, "position", number)
        common_denominator(self.positions, "the positions")

    def item_json(self, item: int) -> dict[str, Any]:
        return super().item_json(item) | {"position": json_number(self.positions[item])}

    def traits(self, item: int) -> tuple[Number, ...]:
        return self.positions[item], self.sizes[item]

    def price(self, pattern: Pattern) -> Number:
        self.require_fit(pattern, self.capacity)
        return max((self.positions[item] for item, _ in pattern), default=0)

    def cost_values(self) -> set[Number]:
        return {self.positions[item] for item in self.demanded}

    def layout(self, caps: Sequence[int]) -> tuple[list[Layer], list[Shape]]:
        """One shape for each position, over the items that are no farther."""
        layers, _ = super().layout(caps)
        depths = {self.positions[layer.item]: k + 1 for k, layer in enumerate(layers)}
        return layers, [Shape(cost, self.rooms[0], depth) for cost, depth in depths.items()]

    def with_rounded_costs(self, epsilon: Number) -> Instance:
        return round_costs(self, "position", self.positions, epsilon)
