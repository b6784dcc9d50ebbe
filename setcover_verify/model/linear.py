"""What the kinds with one size an item share: the saw's kerf, the trim, and materials."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

from .errors import InputError, MisfitError
from .instance import Json
from .packing import Packing
from .reading import (
    Number,
    Pattern,
    brief,
    column,
    count,
    json_number,
    number,
    positive,
    present,
    shown,
)


class Linear(Packing):
    """n pieces fit a bin of capacity C when Σ sizes + (n − 1) · kerf ≤ C − trim."""

    keys = "capacity"
    optional_keys = "kerf trim"
    item_keys = "size"
    optional_item_keys = "material"

    def __init__(self, data: Json, items: Sequence[Json]) -> None:
        super().__init__(data, items)
        self.sizes = column(items, "size", number)
        self.kerf, self.trim = (number(data.get(key, 0), key) for key in ("kerf", "trim"))
        if "stock" in data:
            self.stocks = {0: count(data["stock"], "stock")}
            self.require_one_material("stock")
        self.capacity = self.read_settings(data)
        if self.trim >= self.capacity:
            raise InputError(
                f"trim is {shown(self.trim)}, which leaves nothing of {shown(self.capacity)}"
            )
        # With a kerf after each piece, the last one included, fitting is a plain sum again.
        self.spans = tuple([size + self.kerf for size in self.sizes])
        self.measure(*self.dimensions())

    def read_settings(self, data: Json) -> Number:
        """Read the instance's own keys, and return the (largest) capacity."""
        return positive(data["capacity"], "capacity")

    def require_one_material(self, place: str) -> None:
        if len(self.by_material) > 1:
            first, second = map(material_label, list(self.by_material)[:2])
            raise InputError(
                f"{place} is ambiguous: pieces of {first} and of {second} would share it; "
                "give each material bin types of its own, in kind variable_sized"
            )

    def room(self, capacity: Number) -> Number:
        """What the spans of a bin's pieces may sum to."""
        return capacity - self.trim + self.kerf

    def dimensions(self) -> tuple[Sequence[Sequence[Number]], Sequence[Sequence[Number]]]:
        return list(zip(self.spans)), [(self.room(self.capacity),)]

    def settings_json(self) -> dict[str, Any]:
        stock = present(stock=self.stocks.get(0))
        return {"capacity": json_number(self.capacity)} | self.saw_json() | stock

    def saw_json(self) -> dict[str, Any]:
        return present(kerf=json_number(self.kerf) or None, trim=json_number(self.trim) or None)

    def item_json(self, item: int) -> dict[str, Any]:
        size, material = json_number(self.sizes[item]), self.materials[item]
        return {"size": size} if material is None else {"size": size, "material": material}

    def traits(self, item: int) -> tuple[Number, ...]:
        """All that distinguishes an item from others of its material."""
        return (self.sizes[item],)

    def key(self, item: int) -> tuple[Number, ...]:
        if len(self.by_material) == 1:
            return self.traits(item)
        # One entry rises where the other falls, so different materials are never comparable.
        first = self.by_material[self.materials[item]][0]
        return first, -first, *self.traits(item)

    def load(self, pattern: Pattern) -> Number:
        return sum(self.sizes[item] * copies for item, copies in pattern)

    def material_of(self, pattern: Pattern) -> str | None:
        """Raises MisfitError if the pattern has several."""
        found = list(dict.fromkeys(self.materials[item] for item, _ in pattern)) or [None]
        if len(found) > 1:
            raise MisfitError(f"mixes {material_label(found[0])} and {material_label(found[1])}")
        return found[0]

    def require_fit(self, pattern: Pattern, capacity: Number) -> None:
        if len(self.by_material) > 1:
            self.material_of(pattern)
        load: Number = 0
        cuts = -1
        for item, copies in pattern:
            load += self.sizes[item] * copies
            cuts += copies
        if (needed := load + cuts * self.kerf + self.trim) > capacity:
            extras = [f" + {cuts} × kerf {shown(self.kerf)}"] if self.kerf and cuts > 0 else []
            extras += [f" + trim {shown(self.trim)}"] if self.trim else []
            raise MisfitError(
                f"is overfull by {shown(needed - capacity)}: "
                f"load {shown(load)}{''.join(extras)}, capacity {shown(capacity)}"
            )

    @cached_property
    def largest_room(self) -> Number:
        return self.room(self.capacity)

    def pseudo_sizes(self) -> tuple[list[Fraction], Number]:
        room = self.largest_room
        return [Fraction(min(span, room), room) for span in self.spans], 1


def material_label(material: str | None) -> str:
    return "no stated material" if material is None else f"material {brief(material)}"
