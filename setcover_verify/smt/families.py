"""Which multisets are patterns, and at what cost, said again for z3 without the kernel's help."""

import math
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import reduce
from typing import NamedTuple

from .flows import Matcher
from .order import PartialOrder
from .stated import Item, Json, Use, count, exact, multiset, vector
from .terms import every, numeral, some, total


class Realised(NamedTuple):
    """Two SMT-LIB terms: whether a multiset is a pattern, and if so what it costs."""

    fits: str
    cost: str


NO_PATTERN = Realised("false", "0")


class Family(ABC):
    def __init__(self, items: Sequence[Item]) -> None:
        self.items = items
        self.demand = +Counter({number: item.demand for number, item in enumerate(items)})

    def knows(self, *numbers: int) -> bool:
        return all(0 <= number < len(self.items) for number in numbers)

    def realise(self, use: Use) -> Realised:
        return self._realise(use) if self.knows(*use.items) else NO_PATTERN

    def reject(self, item: int) -> Realised:
        return NO_PATTERN

    @abstractmethod
    def _realise(self, use: Use) -> Realised: ...

    @abstractmethod
    def above(self, larger: int, smaller: int, *, sizes_only: bool) -> str:
        """The replacement order, as a term."""


class Generated(Family):
    """A pattern is what z3 can send into the slots of a generator."""

    def __init__(self, instance: Json, items: Sequence[Item], deadline: float) -> None:
        super().__init__(items)
        arcs = ((count(larger), count(smaller)) for larger, smaller in instance.get("order", []))
        self.matcher = Matcher(PartialOrder(arcs), deadline)
        self.slots = [multiset(generator["items"]) for generator in instance["generators"]]
        self._costs = [exact(generator.get("cost", 1)) for generator in instance["generators"]]
        self._having: dict[int, set[int]] = {}
        for generator, slots in enumerate(self.slots):
            for slot in slots:
                self._having.setdefault(slot, set()).add(generator)
        self._holding: dict[int, set[int]] = {}
        self._found: dict[tuple[frozenset[tuple[int, int]], int | None], int | None] = {}

    def generator_of(self, use: Use) -> int | None:
        """The stated generator, or else the cheapest, if z3 finds that it dominates."""
        key = frozenset(use.items.items()), use.bin
        if key not in self._found:
            dominating = (
                generator
                for generator in self._candidates(use)
                if self.matcher.fits(self.slots[generator], use.items)
            )
            self._found[key] = next(dominating, None)
        return self._found[key]

    def _candidates(self, use: Use) -> Iterator[int]:
        """Cheapest first, without those that plainly lack the slots: z3 takes longer to say so."""
        if use.bin is not None:
            yield from [use.bin] if 0 <= use.bin < len(self.slots) else []
            return
        reach = sorted(map(self._generators_holding, use.items), key=len)
        possible = set.intersection(*reach) if reach else range(len(self.slots))
        for generator in sorted(possible, key=lambda g: (self._costs[g], g)):
            if self.slots[generator].total() >= use.items.total():
                yield generator

    def _generators_holding(self, item: int) -> set[int]:
        if item not in self._holding:
            slots = self.matcher.order.up_set([item]) & self._having.keys()
            self._holding[item] = set[int]().union(*(self._having[slot] for slot in slots))
        return self._holding[item]

    def _realise(self, use: Use) -> Realised:
        generator = self.generator_of(use)
        if generator is None:
            return NO_PATTERN
        return Realised("true", numeral(self._costs[generator]))

    def above(self, larger: int, smaller: int, *, sizes_only: bool) -> str:
        return "true" if self.matcher.order.above(larger, smaller) else "false"


def _cheapest(options: Sequence[tuple[str, int | Fraction]]) -> Realised:
    """The best of several ways, each with the condition under which it is open."""
    dearest_first = sorted(options, key=lambda option: -option[1])
    cost = reduce(lambda rest, way: f"(ite {way[0]} {numeral(way[1])} {rest})", dearest_first, "0")
    return Realised(some(condition for condition, _ in options), cost)


class Packed(Family):
    """The packing kinds. z3 does the arithmetic on the sizes."""

    def __init__(self, instance: Json, items: Sequence[Item], deadline: float = math.inf) -> None:
        super().__init__(items)
        self._instance, self._kind, self.deadline = instance, instance["kind"], deadline
        self._bins = instance["bins"] if self._kind == "variable_sized" else [instance]
        self._kerf, self._trim = (numeral(exact(instance.get(k, 0))) for k in ("kerf", "trim"))
        self.stock = {k: count(b["stock"]) for k, b in enumerate(self._bins) if "stock" in b}

    def ways(self, use: Use) -> dict[int, tuple[str, int | Fraction]]:
        """For each bin type that the use may take: whether it fits, and what it then costs."""
        if not self.knows(*use.items):
            return {}
        materials = {self.items[item].material for item in use.items}
        stated = range(len(self._bins)) if use.bin is None else [use.bin]
        types = {number: self._bins[number] for number in stated if 0 <= number < len(self._bins)}
        return {
            number: (self._fits(use.items, vector(b["capacity"])), self._cost(use.items, b))
            for number, b in types.items()
            if len(materials | ({b["material"]} if "material" in b else set())) <= 1
        }

    def _realise(self, use: Use) -> Realised:
        listed = self._kind == "variable_sized" and use.bin is None
        options = [w for k, w in self.ways(use).items() if not listed or self.stock.get(k) != 0]
        if self._kind == "rejection" and use.bin is None and use.items.total() == 1:
            options += [("true", self.items[item].value) for item in use.items]
        return _cheapest(options)

    def _fits(self, held: Counter[int], capacity: Sequence[int | Fraction]) -> str:
        if self._kind == "open_end" and held:
            held = held - Counter([min(held, key=lambda item: self.items[item].size)])
        conditions, cuts = [], f"(* {numeral(held.total() - 1)} {self._kerf})"
        for axis, room in enumerate(capacity):
            loads = (
                f"(* {numeral(n)} {numeral(self.items[i].size[axis])})" for i, n in held.items()
            )
            conditions.append(f"(<= {total([*loads, cuts])} (- {numeral(room)} {self._trim}))")
        if self._kind == "cardinality":
            most = numeral(exact(self._instance["max_items"]))
            conditions.append(f"(<= {total(map(numeral, held.values()))} {most})")
        return every(conditions)

    def _cost(self, held: Counter[int], bin_type: Json) -> int | Fraction:
        match self._kind:
            case "concave_cost":
                return exact([0, *self._instance["costs"]][: held.total() + 1][-1])
            case "train_delivery":
                return max((self.items[item].value for item in held), default=0)
            case "rejection":
                return exact(self._instance.get("bin_cost", 1))
            case "variable_sized":
                return exact(bin_type.get("cost", bin_type["capacity"]))
            case "bin_packing" | "cardinality" | "open_end" | "vector_packing":
                return 1
        raise ValueError(f"the kind {self._kind!r} is unknown")

    def reject(self, item: int) -> Realised:
        if self._kind != "rejection" or not self.knows(item):
            return NO_PATTERN
        return Realised("true", numeral(self.items[item].value))

    def above(self, larger: int, smaller: int, *, sizes_only: bool) -> str:
        high, low = self.items[larger], self.items[smaller]
        pairs = list(zip(high.size, low.size, strict=True))
        if not sizes_only:
            pairs.append((high.value, low.value))
        return every(f"(>= {numeral(x)} {numeral(y)})" for x, y in pairs)
