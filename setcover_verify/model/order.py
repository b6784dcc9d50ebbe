"""An explicit partial order, and domination of multisets under it."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from graphlib import CycleError, TopologicalSorter

from .errors import InputError
from .limits import STEP, spend
from .reading import Pattern


def members(bits: int) -> Iterator[int]:
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest


class Order:
    """The transitive closure of (larger, smaller) pairs. Sets of items are bit masks."""

    def __init__(self, items: int, pairs: Iterable[tuple[int, int]]) -> None:
        self.children: list[list[int]] = [[] for _ in range(items)]
        for larger, smaller in pairs:
            if larger != smaller:
                self.children[larger].append(smaller)
        try:
            self.ascending = list(TopologicalSorter(dict(enumerate(self.children))).static_order())
        except CycleError as error:
            cycle = [str(item) for item in reversed(error.args[1])]
            shown = " > ".join(cycle if len(cycle) < 14 else [*cycle[:10], "...", *cycle[-2:]])
            raise InputError(f"order has a cycle: items {shown}") from None
        self.below = [0] * items
        for item in self.ascending:
            self.below[item] = 1 << item | self.down_set(self.children[item])

    def down_set(self, items: Iterable[int]) -> int:
        bits = 0
        for item in items:
            bits |= self.below[item]
        return bits

    def by_room(self, slots: Pattern) -> dict[int, int]:
        """For each positive count, the items that have so many slots at or above them."""
        groups = {0: self.down_set(slot for slot, _ in slots)}
        for slot, copies in slots:
            spend(arithmetic=5 * len(groups) * (1 + len(self.below) // 2000))
            refined: defaultdict[int, int] = defaultdict(int)
            for room, items in groups.items():
                refined[room + copies] |= items & self.below[slot]
                refined[room] |= items & ~self.below[slot]
            groups = {room: items for room, items in refined.items() if items}
        return groups if slots else {}

    def best_below(self, values: Sequence[int]) -> list[int]:
        """For each item, an item of greatest value at or below it."""
        best = list(range(len(self.below)))
        for item in self.ascending:
            spend(STEP * (1 + len(self.children[item])))
            for child in self.children[item]:
                if values[best[child]] > values[best[item]]:
                    best[item] = best[child]
        return best

    def assignment(self, pattern: Pattern, slots: Pattern) -> dict[int, Counter[int]] | None:
        """For each slot type the items it takes, each at or below it; None if there is no way.

        A maximum flow by shortest augmenting paths, so the work does not grow with the counts.
        """
        spend(5 * STEP * len(slots))
        free = dict(slots)
        held: dict[int, Counter[int]] = {slot: Counter() for slot in free}
        for start, left in pattern:
            while left:
                path = self._augmenting_path(start, free, held)
                if path is None:
                    return None
                # Each item on the path moves to its slot, out of the next entry's slot.
                leaves = [(path[k][0], path[k + 1][1]) for k in range(len(path) - 1)]
                amount = min(left, free[path[0][1]], *(held[slot][item] for item, slot in leaves))
                for item, slot in path:
                    held[slot][item] += amount
                for item, slot in leaves:
                    held[slot][item] -= amount
                free[path[0][1]] -= amount
                left -= amount
        return {slot: +items for slot, items in held.items()}

    def _augmenting_path(
        self, start: int, free: dict[int, int], held: dict[int, Counter[int]]
    ) -> list[tuple[int, int]] | None:
        """(item, slot) moves, from the one into a free slot back to the one of `start`."""
        if free.get(start):
            return [(start, start)]
        displaced_by: dict[int, tuple[int, int] | None] = {start: None}
        queue, unseen = [start], dict.fromkeys(free)
        for item in queue:
            spend(2 * STEP * (1 + len(unseen)) * (1 + len(self.below) // 2000))
            for slot in [slot for slot in unseen if self.below[slot] >> item & 1]:
                if free[slot]:
                    path = [(item, slot)]
                    while (move := displaced_by[path[-1][0]]) is not None:
                        path.append(move)
                    return path
                del unseen[slot]
                spend(STEP * len(held[slot]))
                for other, copies in held[slot].items():
                    if copies and other not in displaced_by:
                        displaced_by[other] = (item, slot)
                        queue.append(other)
        return None
