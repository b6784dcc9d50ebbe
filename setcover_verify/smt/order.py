"""A partial order for the z3 queries. It is written apart from the kernel's on purpose."""

from collections import defaultdict
from collections.abc import Iterable
from graphlib import CycleError, TopologicalSorter

from setcover_verify.model.errors import InputError

Arc = tuple[int, int]
"""(larger, smaller)."""


class PartialOrder:
    """The closure of some arcs. An item that no arc names is comparable with itself alone."""

    def __init__(self, arcs: Iterable[Arc]) -> None:
        parents: defaultdict[int, list[int]] = defaultdict(list)
        for larger, smaller in arcs:
            if larger != smaller:
                parents[smaller].append(larger)
        try:
            self._descending = list(TopologicalSorter(parents).static_order())
        except CycleError as error:
            cycle = error.args[1]
            shown = " > ".join(map(str, cycle if len(cycle) < 12 else [*cycle[:10], "..."]))
            raise InputError(f"order has a cycle: items {shown}") from None
        self._rank = {item: rank for rank, item in enumerate(self._descending)}
        # Bit r of an item's entry: the item of rank r is at or above it.
        self._up: dict[int, int] = {}
        for rank, item in enumerate(self._descending):
            self._up[item] = 1 << rank | self._union(parents[item])

    def _union(self, items: Iterable[int]) -> int:
        bits = 0
        for item in items:
            bits |= self._up.get(item, 0)
        return bits

    def above(self, larger: int, smaller: int) -> bool:
        if larger not in self._rank or smaller not in self._rank:
            return larger == smaller
        return bool(self._up[smaller] >> self._rank[larger] & 1)

    def descending(self, items: Iterable[int]) -> list[int]:
        return sorted(items, key=lambda item: (self._rank.get(item, -1), item))

    def up_set(self, items: Iterable[int]) -> frozenset[int]:
        given = frozenset(items)
        digits = f"{self._union(given):b}"[::-1]
        return given | {self._descending[rank] for rank, bit in enumerate(digits) if bit == "1"}

    def arcs_among(self, items: Iterable[int]) -> list[Arc]:
        """The fewest arcs that give the order on `items`. A chain of n takes n − 1."""
        ranked = [item for item in items if item in self._rank]
        among = sum(1 << self._rank[item] for item in ranked)
        arcs = []
        for item in ranked:
            rest = self._up[item] & among & ~(1 << self._rank[item])
            while rest:
                parent = self._descending[rest.bit_length() - 1]
                arcs.append((parent, item))
                rest &= ~self._up[parent]
        return arcs
