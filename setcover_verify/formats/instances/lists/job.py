"""A job as its files state it, before units are converted and options filled in."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from setcover_verify.formats.text.lengths import Length
from setcover_verify.model.reading import Number, each, number

from .materials import Material


class Stated(NamedTuple):
    length: Length
    place: str


class Bar(NamedTuple):
    """A bin type. With `per`, its cost is for each such unit of its length."""

    capacity: Stated
    stock: int | None = None
    cost: Number | None = None
    material: Material = ()
    name: str = ""
    per: str = ""
    offcut: bool = False  # it adds to the whole bars that the job states elsewhere


@dataclass
class Job:
    form: dict[str, Any]  # the JSON form so far
    unit: str = ""  # of the sizes in it
    mixed: bool = False  # they were written in several units
    axes: list[str] = field(default_factory=list)  # the unit of each dimension
    counted: bool = True  # a column gave the quantities
    switches: dict[str, str] = field(default_factory=dict)  # headings of roles that imply a kind
    materials: dict[str, Material] = field(default_factory=dict)  # by their names in the form
    sources: list[str] = field(default_factory=list)  # the columns or settings that give them
    insisted: bool = False  # the material is kept even if all pieces share it
    exact: bool = False  # the form is the user's own JSON
    bars: list[Bar] = field(default_factory=list)
    stock: int | None = None  # of a capacity that an option gives
    kerfs: list[Stated] = field(default_factory=list)  # at most one
    trims: list[Stated] = field(default_factory=list)  # they add up

    @property
    def longest(self) -> Number:
        """The longest piece; 0 where items have no single size."""

        def size(item: object, place: str) -> Number:
            value = item.get("size", 0) if isinstance(item, Mapping) else 0
            return 0 if isinstance(value, list) else number(value, f"{place}.size")

        return max(each(self.form.get("items", []), "items", size), default=0)
