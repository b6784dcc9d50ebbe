"""What a search ranges over, checked and in a normal form."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import gcd, lcm

from setcover_verify.model.errors import InputError

# These limits keep the arithmetic of simplex.py within int64.
MAX_ITEMS = 16
MAX_WHOLE_COST = 10_000
# Every sum of costs is a search of its own.
MAX_COSTS = 6

Cost = int | str | Fraction
Chains = tuple[int, ...]


@dataclass(frozen=True)
class Problem:
    items: int
    width: int
    max_set_size: int
    costs: tuple[Fraction, ...]
    bin_packing: bool

    @classmethod
    def of(
        cls,
        items: int,
        width: int = 1,
        max_set_size: int | None = None,
        costs: Iterable[Cost] = (1,),
        bin_packing: bool = False,
    ) -> "Problem":
        """Raises InputError. A width or set size above `items` means `items`."""
        max_set_size = items if max_set_size is None else max_set_size
        require_count("the number of items", items)
        require_count("the width", width)
        require_count("the largest set size", max_set_size)
        if items > MAX_ITEMS:
            raise InputError(
                f"{items} items are out of reach: the search keeps a table of all subsets, "
                f"and handles at most {MAX_ITEMS} items"
            )
        problem = cls(
            items, min(width, items), min(max_set_size, items), _costs(costs), bool(bin_packing)
        )
        if bin_packing and (width > 1 or not problem.unit_costs):
            raise InputError("bin packing has width 1 and unit costs, so neither can be chosen")
        if problem.whole_costs[-1] > MAX_WHOLE_COST:
            raise InputError(
                "the costs are too finely graded: as whole multiples of one unit they must be "
                f"at most {MAX_WHOLE_COST}"
            )
        return problem

    @property
    def unit_costs(self) -> bool:
        return self.costs == (Fraction(1),)

    @cached_property
    def cost_unit(self) -> Fraction:
        return Fraction(
            gcd(*(cost.numerator for cost in self.costs)),
            lcm(*(cost.denominator for cost in self.costs)),
        )

    @cached_property
    def whole_costs(self) -> tuple[int, ...]:
        return tuple(int(cost / self.cost_unit) for cost in self.costs)

    def splits(self) -> list[Chains]:
        """The chains' lengths. Cutting a chain only adds families, so there are always `width`."""
        return list(_partitions(self.items, self.width, self.items))

    def targets(self) -> list[int]:
        """The optima, in cost units, that can come with a gap."""
        sums = {0}
        for _ in range(self.items):
            sums |= {total + cost for total in sums for cost in self.whole_costs}
        return sorted(total for total in sums if total > self.whole_costs[0])

    def to_dict(self) -> dict[str, object]:
        return {
            "items": self.items,
            "width": self.width,
            "max_set_size": self.max_set_size,
            "costs": [str(cost) for cost in self.costs],
            "bin_packing": self.bin_packing,
        }

    def __str__(self) -> str:
        return f"n = {self.items}, d = {self.width}, k = {self.max_set_size}"


def require_count(what: str, value: object, least: int = 1) -> None:
    if isinstance(value, bool) or not isinstance(value, int) or value < least:
        raise InputError(f"{what} must be a whole number of at least {least}, not {value!r}")


def _costs(given: Iterable[Cost]) -> tuple[Fraction, ...]:
    if isinstance(given, str) or not isinstance(given, Iterable):
        raise InputError(f"the costs must be a list such as ['1/2', 1], not {given!r}")
    costs = sorted({_cost(cost) for cost in given})
    if not costs or costs[-1] == 0:
        raise InputError("the costs must include one above 0")
    if len(costs) > MAX_COSTS:
        raise InputError(f"at most {MAX_COSTS} different costs can be searched, not {len(costs)}")
    return tuple(costs)


def _cost(given: Cost) -> Fraction:
    text = str(given).strip()
    try:
        # An exponent could make Fraction build a number of any length.
        if "e" not in text.lower() and len(text) <= 100 and Fraction(text) >= 0:
            return Fraction(text)
    except (ValueError, ZeroDivisionError):
        pass
    raise InputError(f"a cost must be a number of at least 0 such as 1, 0.5 or 2/3, not {text!r}")


def _partitions(total: int, parts: int, largest: int) -> Iterator[Chains]:
    if parts == 0:
        if total == 0:
            yield ()
        return
    for first in range(min(largest, total), 0, -1):
        for rest in _partitions(total - first, parts - 1, first):
            yield (first, *rest)
