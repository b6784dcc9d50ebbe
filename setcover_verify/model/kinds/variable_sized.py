"""Corollary 15: several bin types, each with a capacity and a cost, in unlimited supply."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from setcover_verify.model.errors import InputError, MisfitError
from setcover_verify.model.instance import Json
from setcover_verify.model.limits import spend
from setcover_verify.model.packing import Linear, require_room
from setcover_verify.model.reading import (
    Number,
    Pattern,
    common_denominator,
    each,
    fields,
    json_number,
    number,
    positive,
)
from setcover_verify.model.shapes import Vector


def _read_bin(value: object, place: str) -> tuple[Number, Number]:
    data = fields(value, place, "capacity cost")
    return positive(data["capacity"], f"{place}.capacity"), number(data["cost"], f"{place}.cost")


class VariableSized(Linear):
    kind = "variable_sized"
    keys = "bins"

    def read_settings(self, data: Json) -> Number:
        self.bins = tuple(each(data["bins"], "bins", _read_bin))
        if not self.bins:
            raise InputError("bins is empty, but must give at least one bin type")
        common_denominator((cost for _, cost in self.bins), "the costs")
        return max(capacity for capacity, _ in self.bins)

    def settings_json(self) -> dict[str, Any]:
        bins = [{"capacity": json_number(c), "cost": json_number(w)} for c, w in self.bins]
        return {"bins": bins}

    def dimensions(self) -> tuple[Sequence[Sequence[Number]], Sequence[Sequence[Number]]]:
        return [(size,) for size in self.sizes], [(capacity,) for capacity, _ in self.bins]

    @cached_property
    def useful(self) -> list[int]:
        """The bin types, cheapest first, that are larger than every cheaper one."""
        found: list[int] = []
        for b in sorted(range(len(self.bins)), key=lambda b: (self.bins[b][1], -self.bins[b][0])):
            if not found or self.bins[b][0] > self.bins[found[-1]][0]:
                found.append(b)
        return found

    def priced_rooms(self) -> list[tuple[Number, Vector]]:
        return [(self.bins[b][1], self.rooms[b]) for b in self.useful]

    def cost_values(self) -> set[Number]:
        return {self.bins[b][1] for b in self.useful}

    def open_choice(self) -> str | None:
        return "bin type" if len({cost for _, cost in self.bins}) > 1 else None

    def realise(self, pattern: Pattern, bin_type: int | None = None) -> tuple[Number, int | None]:
        load = self.load(pattern)
        if bin_type is None:
            spend(arithmetic=5 * len(self.useful))
            bin_type = next((b for b in self.useful if load <= self.bins[b][0]), self.useful[-1])
        if not 0 <= bin_type < len(self.bins):
            raise MisfitError(f"uses bin type {bin_type}, which the instance lacks")
        capacity, cost = self.bins[bin_type]
        require_room(load, capacity)
        return cost, bin_type
