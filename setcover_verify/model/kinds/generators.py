"""Section 3: any partial order, and patterns that some generator dominates."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from setcover_verify.model.errors import InputError, MisfitError, TooLargeError
from setcover_verify.model.instance import Instance, Json
from setcover_verify.model.limits import MAX_KEPT, MAX_ORDERED_ITEMS, STEP, at_most, spend
from setcover_verify.model.order import Order, members
from setcover_verify.model.reading import (
    Number,
    Pattern,
    common_denominator,
    each,
    fields,
    indexes,
    json_multiset,
    json_number,
    multiset,
    number,
)


class Generator(NamedTuple):
    slots: Pattern
    cost: Number


class Generators(Instance):
    kind = "generators"
    keys = "generators"
    optional_keys = "order"
    item_keys = ""

    def __init__(self, data: Json, items: Sequence[Json]) -> None:
        super().__init__(data, items)
        if len(items) > MAX_ORDERED_ITEMS:
            raise TooLargeError(f"kind generators allows at most {MAX_ORDERED_ITEMS} item types")
        self.pairs = each(data.get("order", []), "order", self._read_pair)
        self.order = Order(len(items), self.pairs)
        self.generators = each(data["generators"], "generators", self._read_generator)
        common_denominator(self.cost_values(), "the costs")

    def _read_pair(self, value: object, place: str) -> tuple[int, int]:
        pair = indexes(value, place, len(self.demands))
        if len(pair) != 2:
            raise InputError(f"{place} must be a pair [larger, smaller]")
        return pair[0], pair[1]

    def _read_generator(self, value: object, place: str) -> Generator:
        data = fields(value, place, "items", "cost")
        slots = multiset(data["items"], f"{place}.items", len(self.demands))
        return Generator(slots, number(data.get("cost", 1), f"{place}.cost"))

    def settings_json(self) -> dict[str, Any]:
        listed = [{"items": json_multiset(s), "cost": json_number(w)} for s, w in self.generators]
        return {"order": [list(pair) for pair in self.pairs], "generators": listed}

    def item_json(self, item: int) -> dict[str, Any]:
        return {}

    def replaces(self, smaller: int, larger: int) -> bool:
        return bool(self.order.below[larger] >> smaller & 1)

    def cost_values(self) -> set[Number]:
        return {cost for _, cost in self.generators}

    def open_choice(self) -> str | None:
        return "generator" if len(self.cost_values()) > 1 else None

    @cached_property
    def _cheapest_first(self) -> list[tuple[int, int]]:
        """Each generator's number, with the set of the items that some slot of it can hold."""
        spend(len(self.demands) * len(self.generators) * 4)
        ranked = sorted(enumerate(self.generators), key=lambda pair: pair[1].cost)
        return [(g, self.order.down_set(slot for slot, _ in slots)) for g, (slots, _) in ranked]

    def realise(self, pattern: Pattern, bin_type: int | None = None) -> tuple[Number, int | None]:
        candidates: Iterable[int]
        if bin_type is None:
            held = sum(1 << item for item, _ in pattern)
            spend(STEP * len(self.generators) * (1 + len(self.demands) // 2000))
            candidates = (g for g, reach in self._cheapest_first if reach & held == held)
        elif 0 <= bin_type < len(self.generators):
            candidates = [bin_type]
        else:
            raise MisfitError(f"uses generator {bin_type}, which the instance lacks")
        for g in candidates:
            if self.order.assignment(pattern, self.generators[g].slots) is not None:
                return self.generators[g].cost, g
        which = "any generator" if bin_type is None else f"generator {bin_type}"
        raise MisfitError(f"is not dominated by {which}")

    def pseudo_sizes(self) -> tuple[list[Fraction], Number]:
        largest = self.largest_cost() or 1
        offers: defaultdict[Fraction, int] = defaultdict(int)  # the items offered each size
        for slots, cost in self.generators:
            for room, items in self.order.by_room(slots).items():
                spend(arithmetic=50)
                offers[Fraction(cost, largest * room)] |= items
            at_most(MAX_KEPT, len(offers) * len(self.demands) // 128, "pairs of int64 for α")
        sizes = [Fraction(1)] * len(self.demands)  # stays 1 for an item that no slot can hold
        sized = 0
        for size in sorted(offers):
            for item in members(offers[size] & ~sized):
                sizes[item] = size
            sized |= offers[size]
        common_denominator(sizes, "the pseudo sizes")
        totals = (sum(sizes[slot] * copies for slot, copies in s) for s, _ in self.generators)
        return sizes, max(totals, default=0)
