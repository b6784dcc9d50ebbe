"""A user's own problem: a family of sets with costs, its replacement orders, and its instance."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Set
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Self

from .model.errors import InputError, TooLargeError
from .model.instance import Instance
from .model.order import Order, members
from .model.reading import Number, brief, json_number, number
from .orders.ground_set import GroundSet, Items, Oracle, Pairs, as_list, braces, costing, scalar
from .rounding.oracle import OracleCover, cover_by_doubling

__all__ = ["OracleCover", "SetSystem", "Violation", "cover_by_doubling"]

MAX_ORACLE_ITEMS = 16


@dataclass(frozen=True)
class Violation:
    """A set in which `smaller` cannot take the place of `larger`.

    `swapped_cost` is the cost after the swap: above `cost`, or None if the set is then infeasible.
    """

    items: frozenset[Hashable]
    larger: Hashable
    smaller: Hashable
    cost: Fraction
    swapped_cost: Fraction | None

    def __str__(self) -> str:
        return (
            f"{braces(self.items)} costs {self.cost}, but with {brief(self.smaller)} "
            f"in place of {brief(self.larger)} it {costing(self.swapped_cost)}"
        )


class SetSystem:
    """Sets with costs. A subset of a set is feasible too, at the cost of its cheapest superset.

    Build one with `from_sets` or `from_oracle`. `items` is a number n, for 0 to n − 1, or distinct
    hashable labels. An order is a list of pairs (larger, smaller), closed transitively.
    """

    def __init__(self, ground: GroundSet, costs: dict[int, Number]) -> None:
        self._ground = ground
        self.items = ground.labels
        self._sets = sorted(costs.items(), key=lambda pair: pair[1])
        # Bit k stands for the k-th cheapest set, so a search for supersets is a few ANDs.
        self._holders = [0] * len(self.items)
        for k, (bits, _) in enumerate(self._sets):
            for item in members(bits):
                self._holders[item] |= 1 << k
        self._as_cheap = {cost: k + 1 for k, (_, cost) in enumerate(self._sets)}

    @classmethod
    def from_sets(
        cls, items: Items, sets: Iterable[Iterable[Hashable]], costs: Iterable[Any] | None = None
    ) -> Self:
        """From a list of sets and a cost for each, by default 1. Raises InputError."""
        ground = GroundSet(items)
        if isinstance(sets, Mapping):  # its values would be dropped without a word
            raise InputError("sets is a mapping; pass its keys as sets and its values as costs")
        if isinstance(costs, Mapping | Set):
            raise InputError("costs must be a list, in the order of the sets")
        listed = [ground.bits(s, f"sets[{k}]") for k, s in enumerate(as_list(sets, "sets"))]
        prices = [1] * len(listed) if costs is None else as_list(costs, "costs")
        if len(prices) != len(listed):
            raise InputError(f"there are {len(listed)} sets but {len(prices)} costs")
        cheapest: dict[int, Number] = {}
        for k, bits in enumerate(listed):
            price = number(scalar(prices[k]), f"costs[{k}]")
            cheapest[bits] = min(price, cheapest.get(bits, price))
        cheapest.pop(0, None)
        return cls(ground, cheapest)

    @classmethod
    def from_oracle(cls, items: Items, oracle: Oracle) -> Self:
        """Ask `oracle` about every non-empty frozenset of at most 16 items.

        It answers with a cost (True means 1), or with None, False or infinity for an infeasible
        set. Raises InputError if leaving an item out makes a set infeasible or dearer.
        """
        ground = GroundSet(items)
        if (count := len(ground.labels)) > MAX_ORACLE_ITEMS:
            raise TooLargeError(
                f"an oracle on {count} items has too many sets to ask about; at most "
                f"{MAX_ORACLE_ITEMS} items are allowed, or use from_sets or cover_by_doubling"
            )
        answers = ((bits, ground.ask(oracle, bits)) for bits in range(1, 1 << count))
        costs = {bits: cost for bits, cost in answers if cost is not None}
        needed = dict(costs)
        for bits, cost in costs.items():
            for subset in filter(None, (bits ^ 1 << item for item in members(bits))):
                if (less := costs.get(subset)) is None or less > cost:
                    raise InputError(
                        f"the oracle is not monotone: {ground.show(bits)} costs {cost}, "
                        f"but its subset {ground.show(subset)} {costing(less)}"
                    )
                if less == cost:
                    needed.pop(subset, None)
        return cls(ground, needed)

    def violation(self, order: Pairs) -> Violation | None:
        """A set and a swap that break `order`; None if the sets and their costs respect it."""
        return self._violation(self._ground.order(order))

    def richest_order(self) -> list[tuple[Hashable, Hashable]]:
        """The respected order with the most pairs, without those that follow by transitivity.

        Of two items that can replace each other, the earlier counts as the larger. Up to that
        choice, every respected order is part of this one.
        """
        return [(self.items[a], self.items[b]) for a, b in self._richest_pairs()]

    def to_instance(self, order: Pairs | None = None) -> Instance:
        """The `generators` instance that covers each item once, by default in the richest order.

        Item k is `items[k]`. Raises InputError, with the violation, if `order` is not respected.
        """
        count = len(self.items)
        closed = Order(count, self._richest_pairs()) if order is None else self._ground.order(order)
        if order is not None and (violation := self._violation(closed)) is not None:
            raise InputError(f"the order is not respected: {violation}")
        parents: list[list[int]] = [[] for _ in self.items]
        pairs = [[a, b] for a, children in enumerate(closed.children) for b in children]
        for larger, smaller in pairs:
            parents[smaller].append(larger)
        generators = [
            {"items": list(members(bits)), "cost": json_number(cost)}
            for k, (bits, cost) in enumerate(self._sets)
            if self._is_generator(k, parents)
        ]
        items = [{} if label == k else {"name": str(label)} for k, label in enumerate(self.items)]
        data = {"kind": "generators", "items": items, "order": pairs, "generators": generators}
        return Instance.from_dict(data)

    def _rests(self, bits: int, cost: Number) -> Iterator[tuple[int, int]]:
        """Each item of a set, with the sets of at most `cost` that hold all its other items."""
        held = list(members(bits))
        before = [(1 << self._as_cheap[cost]) - 1]
        for item in held[:-1]:
            before.append(before[-1] & self._holders[item])
        after = -1
        for item in reversed(held):
            yield item, before.pop() & after
            after &= self._holders[item]

    def _failed_swaps(self, candidates: list[int]) -> Iterator[tuple[int, Number, int, int]]:
        """(set, cost, out, in) for swaps that fail; each is then struck from `candidates[out]`.

        The listed sets suffice: a swap in a subset gives a subset of the set or of its swap.
        """
        for bits, cost in self._sets:
            for out, hosts in self._rests(bits, cost):
                for into in members(candidates[out] & ~bits):
                    if not hosts & self._holders[into]:
                        candidates[out] ^= 1 << into
                        yield bits, cost, out, into

    def _violation(self, order: Order) -> Violation | None:
        # "Can always replace" is transitive, so the stated pairs suffice.
        stated = [sum(1 << child for child in set(children)) for children in order.children]
        for bits, cost, out, into in self._failed_swaps(stated):
            swapped = bits ^ 1 << out | 1 << into
            after = next((Fraction(w) for s, w in self._sets if s & swapped == swapped), None)
            labels = self._ground.set(bits), self.items[out], self.items[into]
            return Violation(*labels, Fraction(cost), after)
        return None

    def _richest_pairs(self) -> list[tuple[int, int]]:
        count = len(self.items)
        can = [(1 << count) - 1 - (1 << item) for item in range(count)]
        for _ in self._failed_swaps(can):
            pass
        below = [
            sum(1 << b for b in members(can[a]) if a < b or not can[b] >> a & 1)
            for a in range(count)
        ]
        pairs = []
        for larger, bits in enumerate(below):
            implied = 0
            for between in members(bits):
                implied |= below[between]
            pairs += [(larger, smaller) for smaller in members(bits & ~implied)]
        return pairs

    def _is_generator(self, k: int, parents: list[list[int]]) -> bool:
        """Whether no other set as cheap holds the k-th set, or does so after one step upwards."""
        bits, cost = self._sets[k]
        for item, hosts in self._rests(bits, cost):
            if hosts & self._holders[item] != 1 << k:
                return False
            if any(hosts & self._holders[p] for p in parents[item] if not bits >> p & 1):
                return False
        return True
