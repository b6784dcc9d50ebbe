"""Corollaries 16 and 17: an item is packed into a bin, or rejected at its own cost."""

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
from setcover_verify.model.shapes import Layer, Shape, Vector


class Rejection(Linear):
    kind = "rejection"
    may_reject = True
    optional_keys = "bin_cost kerf trim"
    item_keys = "size reject_cost"
    divisible = False  # several items cannot share one rejection

    def __init__(self, data: Json, items: Sequence[Json]) -> None:
        super().__init__(data, items)
        self.bin_cost = number(data.get("bin_cost", 1), "bin_cost")
        self.reject_costs = column(items, "reject_cost", number)
        common_denominator([self.bin_cost, *self.reject_costs], "the costs")

    def settings_json(self) -> dict[str, Any]:
        return super().settings_json() | {"bin_cost": json_number(self.bin_cost)}

    def item_json(self, item: int) -> dict[str, Any]:
        return super().item_json(item) | {"reject_cost": json_number(self.reject_costs[item])}

    def traits(self, item: int) -> tuple[Number, ...]:
        return self.sizes[item], self.reject_costs[item]

    def rejection_cost(self, item: int) -> Number:
        return self.reject_costs[item]

    def worth_rejecting(self, item: int) -> bool:
        return self.spans[item] > self.largest_room or self.reject_costs[item] < self.bin_cost

    def realise(self, pattern: Pattern, bin_type: int | None = None) -> tuple[Number, int | None]:
        alone = len(pattern) == 1 and pattern[0][1] == 1
        if bin_type is None and alone and self.worth_rejecting(pattern[0][0]):
            return self.reject_costs[pattern[0][0]], None
        return super().realise(pattern, bin_type)

    def price(self, pattern: Pattern) -> Number:
        self.require_fit(pattern, self.capacity)
        return self.bin_cost

    def cost_values(self) -> set[Number]:
        rejected = filter(self.worth_rejecting, self.demanded)
        return {self.bin_cost, *(self.reject_costs[item] for item in rejected)}

    def priced_rooms(self) -> list[tuple[Number, Vector]]:
        return [(self.bin_cost, self.rooms[0])]

    def layout(self, caps: Sequence[int]) -> tuple[list[Layer], list[Shape]]:
        layers, shapes = super().layout(caps)
        rejected = (layer.item for layer in layers if self.worth_rejecting(layer.item))
        return layers, shapes + [Shape(self.reject_costs[i], (0,), 0, (i,)) for i in rejected]

    def with_rounded_costs(self, epsilon: Number) -> Instance:
        return round_costs(self, "reject_cost", self.reject_costs, epsilon)
