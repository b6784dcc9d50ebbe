"""Corollary 12: bin packing with at most `max_items` items in a bin."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from setcover_verify.model.instance import Json
from setcover_verify.model.linear import Linear
from setcover_verify.model.packing import require_room
from setcover_verify.model.reading import Number, Pattern, integer, positive


class Cardinality(Linear):
    kind = "cardinality"
    keys = "capacity max_items"
    optional_keys = "kerf trim stock"

    def read_settings(self, data: Json) -> Number:
        self.max_items = integer(positive(data["max_items"], "max_items"), "max_items")
        return super().read_settings(data)

    def settings_json(self) -> dict[str, Any]:
        return super().settings_json() | {"max_items": self.max_items}

    def dimensions(self) -> tuple[Sequence[Sequence[Number]], Sequence[Sequence[Number]]]:
        return [(1, span) for span in self.spans], [(self.max_items, self.largest_room)]

    def price(self, pattern: Pattern) -> Number:
        self.require_fit(pattern, self.capacity)
        require_room(sum(copies for _, copies in pattern), self.max_items, "item count")
        return 1

    def pseudo_sizes(self) -> tuple[list[Fraction], Number]:
        return [max(size, Fraction(1, self.max_items)) for size in super().pseudo_sizes()[0]], 2
