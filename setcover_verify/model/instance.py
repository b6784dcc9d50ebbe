"""What every problem kind has: item types, demands, a replacement order and pattern costs."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, ClassVar

from .errors import InputError, MisfitError, TooLargeError
from .limits import MAX_DIGITS, MAX_ITEMS
from .reading import Number, Pattern, brief, each, fields, natural, string

Json = Mapping[str, Any]
KINDS: dict[str, type["Instance"]] = {}


class Instance(ABC):
    """A covering problem. Build one with `from_dict`; treat it as immutable.

    Public are `kind`, `demands`, `names`, `from_dict` and `to_dict`, and on the packing kinds
    `sizes` and `capacity`. The other members are what a kind owes the kernel.
    """

    kind: ClassVar[str]
    keys: ClassVar[str]
    optional_keys: ClassVar[str] = ""
    item_keys: ClassVar[str]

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
        fields(data, "the instance", f"kind items {kind.keys}", kind.optional_keys)
        if isinstance(data["items"], list | tuple) and len(data["items"]) > MAX_ITEMS:
            raise TooLargeError(f"the instance has more than {MAX_ITEMS} item types")
        items = each(
            data["items"], "items", lambda item, at: fields(item, at, kind.item_keys, "demand name")
        )
        return kind(data, items)

    def __init__(self, data: Json, items: Sequence[Json]) -> None:
        self.demands = tuple(
            natural(item.get("demand", 1), f"items[{i}].demand", MAX_DIGITS)
            for i, item in enumerate(items)
        )
        self.names = tuple(
            string(item["name"], f"items[{i}].name") if "name" in item else None
            for i, item in enumerate(items)
        )

    def to_dict(self) -> dict[str, Any]:
        """The JSON form: whole numbers as int, others as "p/q"."""
        items = [
            self.item_json(i) | {"demand": demand} | ({} if name is None else {"name": name})
            for i, (demand, name) in enumerate(zip(self.demands, self.names, strict=True))
        ]
        return {"kind": self.kind, **self.settings_json(), "items": items}

    def __repr__(self) -> str:
        return f"Instance.from_dict({self.to_dict()!r})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Instance) and self.to_dict() == other.to_dict()

    def __hash__(self) -> int:
        return hash((self.kind, self.demands))

    def label(self, item: int) -> str:
        name = self.names[item]
        return f"item {item}" if name is None else f"item {item} ({brief(name)})"

    @cached_property
    def demanded(self) -> list[int]:
        return [item for item, demand in enumerate(self.demands) if demand]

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
    def item_json(self, item: int) -> dict[str, Any]: ...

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
