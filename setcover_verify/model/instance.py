"""What every problem kind has: item types, demands, a replacement order and pattern costs."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from types import MappingProxyType
from typing import Any, ClassVar, NamedTuple

from .errors import InputError, MisfitError, TooLargeError
from .limits import MAX_ITEMS, MAX_LISTED, MAX_PIECES, at_most, spend, without_credit
from .reading import (
    Number,
    Pattern,
    abridged,
    brief,
    column,
    count,
    fields,
    material_name,
    objects,
    optional,
    present,
    string,
)

Json = Mapping[str, Any]
KINDS: dict[str, type["Instance"]] = {}


class Part(NamedTuple):
    """One material's merged types, and the type of each of its items."""

    types: "Instance"
    type_of: dict[int, int]


class Instance(ABC):
    """A covering problem. Build one with `from_dict`; treat it as immutable.

    Public are `kind`, `demands`, `names`, `pieces`, `from_dict` and `to_dict`, and on the packing
    kinds `sizes` and `capacity`. The other members are what a kind owes the kernel.
    """

    kind: ClassVar[str]
    keys: ClassVar[str]
    optional_keys: ClassVar[str] = ""
    item_keys: ClassVar[str]
    optional_item_keys: ClassVar[str] = ""

    may_reject: ClassVar[bool] = False
    stocks: Mapping[int, int] = MappingProxyType({})  # of each bin type that is limited

    def __init_subclass__(cls) -> None:
        if "kind" in vars(cls):
            KINDS[cls.kind] = cls

    @staticmethod
    def from_dict(data: Json) -> "Instance":
        """Read the JSON form. Raises InputError, naming the place, if it is unusable."""
        if not isinstance(data, Mapping) or "kind" not in data:
            raise InputError(f"an instance is an object with a 'kind': one of {', '.join(KINDS)}")
        kind = KINDS.get(string(data["kind"], "kind"))
        if kind is None:
            raise InputError(f"kind is {brief(data['kind'])}; use one of {', '.join(KINDS)}")
        fields(data, "the instance", f"kind items {kind.keys}", f"{kind.optional_keys} unit")
        if isinstance(data["items"], list | tuple) and len(data["items"]) > MAX_ITEMS:
            raise TooLargeError(f"the instance has more than {MAX_ITEMS} item types")
        keys = kind.item_keys, f"{kind.optional_item_keys} demand name"
        return kind(data, objects(data["items"], "items", *keys))

    def __init__(self, data: Json, items: Sequence[Json]) -> None:
        self.demands = column(items, "demand", count, default=1)
        self.names, self.materials = (
            tuple(
                [
                    read(it[key], f"items[{i}].{key}") if key in it else None
                    for i, it in enumerate(items)
                ]
            )
            for key, read in (("name", string), ("material", material_name))
        )
        self.unit = optional(data, "unit", "unit", string)

    def to_dict(self) -> dict[str, Any]:
        """The JSON form: whole numbers as int, others as "p/q"."""
        items = list(map(self.item_json, range(len(self.demands))))
        for item, demand, name in zip(items, self.demands, self.names, strict=True):
            item["demand"] = demand
            if name is not None:
                item["name"] = name
        return {
            "kind": self.kind,
            **present(unit=self.unit),
            **self.settings_json(),
            "items": items,
        }

    def __repr__(self) -> str:
        return f"Instance.from_dict({self.to_dict()!r})"

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(abridged(repr(self)))

    def __eq__(self, other: object) -> bool:
        """The unit is only shown: a list is the same instance whether or not it names one."""
        bare = {"unit": None}
        return isinstance(other, Instance) and self.to_dict() | bare == other.to_dict() | bare

    def __hash__(self) -> int:
        return hash((self.kind, self.demands))

    def label(self, item: int) -> str:
        name = self.names[item]
        return f"item {item}" if name is None else f"item {item} ({brief(name)})"

    @cached_property
    def piece_items(self) -> tuple[int, ...]:
        """Each item's number, repeated by its demand."""
        if sum(self.demands) > MAX_PIECES:
            raise TooLargeError(f"more than {MAX_PIECES} pieces cannot be listed; use the demands")
        return tuple(item for item, demand in enumerate(self.demands) for _ in range(demand))

    @property
    def pieces(self) -> list[Any]:
        """Each size, repeated by its demand, in a new list. For `generators`, item numbers."""
        sizes = getattr(self, "sizes", range(len(self.demands)))
        return [sizes[item] for item in self.piece_items]

    @cached_property
    def demanded(self) -> list[int]:
        return [item for item, demand in enumerate(self.demands) if demand]

    @cached_property
    def by_material(self) -> dict[str | None, list[int]]:
        """The items of each material, by first occurrence. Having none is a material too."""
        found: dict[str | None, list[int]] = {}
        for item, material in enumerate(self.materials):
            found.setdefault(material, []).append(item)
        return found or {None: []}

    def parts(self) -> list["Part"]:
        """Materials share neither a bin nor a stock, so each is a problem of its own."""
        if len(self.by_material) == 1:
            types, type_of = self.merged()
            return [Part(types, dict(enumerate(type_of)))]
        settings = self.settings_json()
        copies = len(self.by_material) * sum(len(v) for v in settings.values() if type(v) is list)
        at_most(MAX_LISTED, copies, "bin types or costs, counted once for each material")
        spend(arithmetic=50 * copies)
        with without_credit():
            return [self._part(settings, items) for items in self.by_material.values()]

    def _part(self, settings: Json, items: Sequence[int]) -> Part:
        listed = [self.item_json(item) | {"demand": self.demands[item]} for item in items]
        types, type_of = type(self)(settings, listed).merged()
        return Part(types, dict(zip(items, type_of, strict=True)))

    def merged(self) -> tuple["Instance", list[int]]:
        """The same problem with indistinguishable items as one type, and each item's type."""
        return self, list(range(len(self.demands)))

    def cost(self, pattern: Pattern) -> Number | None:
        """The cheapest way to realise a multiset; None if it is no pattern."""
        try:
            return self.realise(pattern)[0]
        except MisfitError:
            return None

    def realise(self, pattern: Pattern, bin_type: int | None = None) -> tuple[Number, int | None]:
        """The cost of a pattern in the stated bin type or the cheapest, and that bin type.

        The type returned is None where there is no choice. Raises MisfitError.
        """
        if bin_type not in (None, 0):
            raise MisfitError(f"uses bin type {bin_type}, but there is only type 0")
        return self.price(pattern), None

    def holders(self, pattern: Pattern) -> Iterable[int]:
        """The bin types that hold a pattern, cheapest first, whatever is left of their stock."""
        return [0]

    def bin_label(self, bin_type: int) -> str:
        return "a bin"

    @property
    def stock_can_bind(self) -> bool:
        """Whether an exact cover without empty bins can be dearer, or barred, for want of stock."""
        return False

    def price(self, pattern: Pattern) -> Number:
        """For kinds with one bin type: the cost of a pattern. Raises MisfitError."""
        raise NotImplementedError

    def rejection_cost(self, item: int) -> Number:
        raise MisfitError(f"{self.label(item)} is rejected, which kind {self.kind} does not allow")

    def worth_rejecting(self, item: int) -> bool:
        """Whether rejection, not a bin, is the cheapest way to cover the item alone."""
        return False

    def open_choice(self) -> str | None:
        """What a solution may leave unsaid about a pattern, if its cost depends on that."""
        return None

    def with_rounded_costs(self, epsilon: Number) -> "Instance":
        """Corollaries 17 and 18: the instance with few distinct item costs."""
        raise InputError(f"epsilon applies to rejection and train_delivery, not to {self.kind}")

    @abstractmethod
    def settings_json(self) -> dict[str, Any]: ...

    @abstractmethod
    def item_json(self, item: int) -> dict[str, Any]:
        """A new object, without the demand and the name."""

    @abstractmethod
    def replaces(self, smaller: int, larger: int) -> bool:
        """The replacement order: smaller ≼ larger."""

    @abstractmethod
    def cost_values(self) -> set[Number]:
        """A set that holds the cost of every non-empty pattern of demanded items."""

    def largest_cost(self) -> Number:
        """W: no pattern of demanded items costs more."""
        return max(self.cost_values(), default=0)

    @abstractmethod
    def pseudo_sizes(self) -> tuple[list[Fraction], Number]:
        """Each item's pseudo size, and α, which no pattern's total pseudo size exceeds."""
