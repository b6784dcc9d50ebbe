"""Corollary 19: sizes and the capacity are vectors, and a bin must fit in every dimension."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from setcover_verify.model.errors import InputError, TooLargeError
from setcover_verify.model.instance import Json
from setcover_verify.model.limits import MAX_DIMENSIONS, spend
from setcover_verify.model.packing import Packing, require_room
from setcover_verify.model.reading import Number, Pattern, each, json_number, number, positive


class VectorPacking(Packing):
    kind = "vector_packing"
    keys = "capacity"
    item_keys = "size"

    def __init__(self, data: Json, items: Sequence[Json]) -> None:
        super().__init__(data, items)
        self.capacity = tuple(each(data["capacity"], "capacity", positive))
        if not self.capacity:
            raise InputError("capacity is empty, but must give at least one dimension")
        if len(self.capacity) > MAX_DIMENSIONS:
            raise TooLargeError(f"capacity has more than {MAX_DIMENSIONS} dimensions")
        self.sizes = tuple(
            tuple(each(item["size"], f"items[{i}].size", number)) for i, item in enumerate(items)
        )
        for i, size in enumerate(self.sizes):
            if len(size) != len(self.capacity):
                raise InputError(
                    f"items[{i}].size has {len(size)} dimensions, capacity has {len(self.capacity)}"
                )
        self.measure(self.sizes, [self.capacity])

    def settings_json(self) -> dict[str, Any]:
        return {"capacity": [json_number(capacity) for capacity in self.capacity]}

    def item_json(self, item: int) -> dict[str, Any]:
        return {"size": [json_number(size) for size in self.sizes[item]]}

    def key(self, item: int) -> tuple[Number, ...]:
        return self.sizes[item]

    def price(self, pattern: Pattern) -> Number:
        spend(arithmetic=len(self.capacity) * (5 + len(pattern)))
        for axis, capacity in enumerate(self.capacity):
            load = sum(self.sizes[item][axis] * copies for item, copies in pattern)
            require_room(load, capacity, f"in dimension {axis}, load")
        return 1

    def pseudo_sizes(self) -> tuple[list[Fraction], Number]:
        sizes = [max(map(Fraction, size, self.capacity)) for size in self.sizes]
        return sizes, len(self.capacity)
