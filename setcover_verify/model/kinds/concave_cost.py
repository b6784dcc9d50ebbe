"""Corollary 14: a bin with k items costs f(k), for a non-decreasing concave f with f(0) = 0."""

from collections.abc import Sequence
from typing import Any

from setcover_verify.model.errors import InputError
from setcover_verify.model.instance import Json
from setcover_verify.model.linear import Linear
from setcover_verify.model.reading import (
    Number,
    Pattern,
    common_denominator,
    each,
    json_number,
    number,
)
from setcover_verify.model.shapes import Vector


class ConcaveCost(Linear):
    kind = "concave_cost"
    keys = "capacity costs"

    def read_settings(self, data: Json) -> Number:
        self.costs = tuple(each(data["costs"], "costs", number))
        if not self.costs:
            raise InputError("costs is empty, but must give at least f(1)")
        common_denominator(self.costs, "the costs")
        f = (0, *self.costs)
        for k in range(2, len(f)):
            if f[k] < f[k - 1]:
                raise InputError(
                    f"costs are not monotone: f({k}) = {f[k]} < f({k - 1}) = {f[k - 1]}"
                )
            if f[k] - f[k - 1] > f[k - 1] - f[k - 2]:
                shown = ", ".join(f"f({j}) = {f[j]}" for j in (k - 2, k - 1, k))
                raise InputError(f"costs are not concave: the step grows in {shown}")
        return super().read_settings(data)

    def settings_json(self) -> dict[str, Any]:
        return super().settings_json() | {"costs": [json_number(cost) for cost in self.costs]}

    def dimensions(self) -> tuple[Sequence[Sequence[Number]], Sequence[Sequence[Number]]]:
        """One bin type for each item count; the last has room for any count that can occur."""
        smallest = min((self.spans[item] for item in self.demanded), default=0)
        most = max(1, self.largest_room // smallest if smallest else sum(self.demands))
        counts = [*range(1, min(most, len(self.costs))), most]
        return [(1, span) for span in self.spans], [(count, self.largest_room) for count in counts]

    def priced_rooms(self) -> list[tuple[Number, Vector]]:
        return list(zip(self.costs, self.rooms, strict=False))

    def cost_values(self) -> set[Number]:
        return set(self.costs[: len(self.rooms)])

    def price(self, pattern: Pattern) -> Number:
        self.require_fit(pattern, self.capacity)
        count = sum(copies for _, copies in pattern)
        return self.costs[min(count, len(self.costs)) - 1] if count else 0
