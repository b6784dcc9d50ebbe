"""Corollary 15: several bin types, each with a capacity and a cost, and perhaps a limited stock."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from setcover_verify.model.errors import InputError, MisfitError
from setcover_verify.model.instance import Json
from setcover_verify.model.limits import spend
from setcover_verify.model.linear import Linear, material_label
from setcover_verify.model.reading import (
    Number,
    Pattern,
    brief,
    common_denominator,
    count,
    each,
    fields,
    json_number,
    material_name,
    number,
    optional,
    positive,
    present,
    shown,
    string,
)
from setcover_verify.model.shapes import BinClass, Layer, Shape, Vector


class BinType(NamedTuple):
    capacity: Number
    cost: Number
    stock: int | None = None
    material: str | None = None
    name: str | None = None


def _read_bin(value: object, place: str) -> BinType:
    data = fields(value, place, "capacity", "cost stock material name")
    capacity = positive(data["capacity"], f"{place}.capacity")
    return BinType(
        capacity,
        number(data.get("cost", capacity), f"{place}.cost"),
        optional(data, "stock", f"{place}.stock", count),
        optional(data, "material", f"{place}.material", material_name),
        optional(data, "name", f"{place}.name", string),
    )


class VariableSized(Linear):
    kind = "variable_sized"
    keys = "bins"

    def read_settings(self, data: Json) -> Number:
        self.bins = tuple(each(data["bins"], "bins", _read_bin))
        if not self.bins:
            raise InputError("bins is empty, but must give at least one bin type")
        common_denominator((b.cost for b in self.bins), "the costs")
        self.stocks = {k: b.stock for k, b in enumerate(self.bins) if b.stock is not None}
        for k, stock in self.stocks.items():
            if stock and self.bins[k].material is None:
                self.require_one_material(f"bins[{k}].stock")
        self._useful: dict[str | None, list[int]] = {}
        return max(b.capacity for b in self.bins)

    def settings_json(self) -> dict[str, Any]:
        bins = [
            present(
                **b._asdict() | {"capacity": json_number(b.capacity), "cost": json_number(b.cost)}
            )
            for b in self.bins
        ]
        return {"bins": bins} | self.saw_json()

    def dimensions(self) -> tuple[Sequence[Sequence[Number]], Sequence[Sequence[Number]]]:
        return [(span,) for span in self.spans], [(self.room(b.capacity),) for b in self.bins]

    @cached_property
    def _cheapest_first(self) -> list[int]:
        """Without those that are out of stock, or too short even for the trim."""
        ranked = sorted(enumerate(self.bins), key=lambda pair: _rank(pair[1]))
        return [k for k, b in ranked if b.stock != 0 and self.rooms[k][0] >= 0]

    def _needed(self, material: str | None, ample: int) -> list[int]:
        """The types for a material that are larger than each earlier one with an `ample` stock."""
        found: list[int] = []
        largest: Number = 0
        spend(arithmetic=5 * len(self.bins))
        for k in self._cheapest_first:
            if self.bins[k].material in (None, material) and self.bins[k].capacity > largest:
                found.append(k)
                if self.stocks.get(k, ample) >= ample:
                    largest = self.bins[k].capacity
        return found

    def useful(self, material: str | None) -> list[int]:
        """The types that would be needed if the stock were unlimited."""
        if material not in self._useful:
            self._useful[material] = self._needed(material, 0)
        return self._useful[material]

    @cached_property
    def class_types(self) -> list[int]:
        """The bin type of each class. No cover needs more bins than there are pieces."""
        pieces = sum(self.demands)
        return list(dict.fromkeys(k for m in self.by_material for k in self._needed(m, pieces)))

    @cached_property
    def classes(self) -> list[BinClass]:
        pieces = sum(self.demands)
        short = {k: stock for k, stock in self.stocks.items() if stock < pieces}
        return [BinClass(self.bins[k].cost, short.get(k)) for k in self.class_types]

    def class_layout(self, caps: Sequence[int]) -> tuple[list[Layer], list[Shape], list[int]]:
        layers, _ = self.layout(caps)
        shapes = [Shape(self.bins[k].cost, self.rooms[k], len(layers)) for k in self.class_types]
        return layers, shapes, list(range(len(shapes)))

    def classes_of(self, pattern: Pattern) -> list[int]:
        """Those that hold it, up to the first whose stock cannot run out."""
        found, span = [], self._span(pattern)
        spend(arithmetic=5 * len(self.classes))
        for position, k in enumerate(self.class_types):
            if span <= self.room(self.bins[k].capacity):
                found.append(position)
                if self.classes[position].stock is None:
                    break
        return found

    def priced_rooms(self) -> list[tuple[Number, Vector]]:
        [material] = self.by_material
        return [(self.bins[k].cost, self.rooms[k]) for k in self.useful(material)]

    def cost_values(self) -> set[Number]:
        return {self.bins[k].cost for k in self.class_types}

    @cached_property
    def largest_room(self) -> Number:
        largest = max((self.bins[k].capacity for k in self.class_types), default=self.capacity)
        return self.room(largest) or 1  # with no room, only pieces of no length fit

    def open_choice(self) -> str | None:
        return "bin type" if len({b.cost for b in self.bins}) > 1 else None

    def _span(self, pattern: Pattern) -> Number:
        return sum(self.spans[item] * copies for item, copies in pattern)

    def holders(self, pattern: Pattern) -> Iterable[int]:
        span, material = self._span(pattern), self.material_of(pattern)
        for k in self._cheapest_first:
            spend(arithmetic=10)
            takes = not pattern or self.bins[k].material in (None, material)
            if takes and span <= self.room(self.bins[k].capacity):
                yield k

    def bin_label(self, bin_type: int) -> str:
        name, capacity = self.bins[bin_type].name, shown(self.bins[bin_type].capacity)
        return f"bin type {bin_type} ({capacity if name is None else f'{brief(name)}, {capacity}'})"

    def realise(self, pattern: Pattern, bin_type: int | None = None) -> tuple[Number, int | None]:
        material = self.material_of(pattern)
        if bin_type is None:
            span = self._span(pattern)
            types = self.useful(material) if pattern else self._cheapest_first[:1]
            spend(arithmetic=5 * len(types))
            bin_type = next((k for k in types if span <= self.room(self.bins[k].capacity)), None)
            if bin_type is None:
                raise self._no_holder(pattern, material)
        if not 0 <= bin_type < len(self.bins):
            raise MisfitError(f"uses bin type {bin_type}, which the instance lacks")
        chosen = self.bins[bin_type]
        if pattern and chosen.material not in (None, material):
            raise MisfitError(
                f"has {material_label(material)}, "
                f"but {self.bin_label(bin_type)} is of {material_label(chosen.material)}"
            )
        self.require_fit(pattern, chosen.capacity)
        return chosen.cost, bin_type

    def _no_holder(self, pattern: Pattern, material: str | None) -> MisfitError:
        """Why no type in stock holds the pattern, told of the longest one for its material."""
        own = [k for k, b in enumerate(self.bins) if b.material in (None, material)]
        if not own:
            return MisfitError(f"has {material_label(material)}, for which there is no bin type")
        longest = max(own, key=lambda k: self.bins[k].capacity)
        self.require_fit(pattern, self.bins[longest].capacity)
        return MisfitError(f"needs {self.bin_label(longest)}, which is out of stock")


def _rank(bin_type: BinType) -> tuple[Number, Number, bool]:
    return bin_type.cost, -bin_type.capacity, bin_type.stock is not None
