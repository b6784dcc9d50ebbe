"""Splits found by subset sums, where a cover within the budget can waste next to no room.

Under the volume dual the candidates are the nearly full bins, so a set of reachable loads finds
the items with few of them, far faster than a search under a table of values.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from setcover_verify.kernel.bounds.dominance import unsettled_caps
from setcover_verify.model.kinds import BinPacking
from setcover_verify.model.reading import Pattern, as_pattern
from setcover_verify.optimum.goal import Goal
from setcover_verify.relaxation.short_fills import waste
from setcover_verify.runtime.work import charge

_FEW_FILLS = 5000  # of one item; more take too long to list and compare


class ExactFills:
    def __init__(self, types: BinPacking) -> None:
        self._types, self._room = types, types.rooms[0][0]
        self._sizes = np.array([min(w, self._room + 1) for (w,) in types.weights], np.int64)
        self._item_of = {size: item for item, size in enumerate(self._sizes.tolist())}
        self._descending = [item for item in reversed(types.ascending) if types.demands[item]]

    def forced(self, goal: Goal) -> tuple[int, list[Pattern]] | None:
        """An item whose one exact fill, by at most two more pieces, supersedes its other bins."""
        allowed = waste(self._types, goal.demands, goal.budget)
        for item, case in self._only_fills(goal.demands):
            caps = unsettled_caps(self._types, goal.demands, item, [case])
            caps[item] -= 1
            if not self._reaches(caps, self._room - int(self._sizes[item]), allowed):
                return item, [case]
        return None

    def _only_fills(self, demands: Sequence[int]) -> Iterator[tuple[int, Pattern]]:
        present = np.zeros(self._room + 2, np.int64)
        present[self._sizes] = [min(demand, 3) for demand in demands]
        ascending = np.flatnonzero(present)
        for item in filter(demands.__getitem__, self._descending):
            charge(10)
            size = int(self._sizes[item])
            present[size] -= 1
            rest, partners = self._room - size, None
            if present[rest]:
                partners = [rest]
            else:
                lower = ascending[: np.searchsorted(ascending, rest // 2, "right")]
                lower = lower[(present[lower] > 0) & (present[rest - lower] > (2 * lower == rest))]
                partners = [int(lower[0]), rest - int(lower[0])] if len(lower) == 1 else None
            present[size] += 1
            if partners:
                pieces = [item, *map(self._item_of.__getitem__, partners)]
                yield item, as_pattern({piece: pieces.count(piece) for piece in pieces})

    def _reaches(self, caps: Sequence[int], room: int, allowed: int) -> bool:
        """Whether some pieces fill the room but for at most `allowed`."""
        loads, mask = 1, (2 << room) - 1
        for size, cap in zip(self._sizes.tolist(), caps, strict=True):
            for _ in range(min(cap, room // size) if cap else 0):
                loads |= loads << size & mask
        charge(len(caps) * (1 + room / 20_000))
        return bool(loads >> max(0, room - allowed))

    def least_flexible(self, goal: Goal) -> int | None:
        """The item with the fewest nearly full bins, if those are few.

        One with a single fill by two pieces goes first, since that is by far its likeliest bin.
        """
        items = [item for item in self._descending if goal.demands[item]]
        rooms = self._room - self._sizes[items]
        ways = np.zeros(min(int(rooms[-1]), self._room * 2 // 3) + 1)
        ways[0] = 1
        for item in items:
            size = int(self._sizes[item])
            for _ in range(min(goal.demands[item], (len(ways) - 1) // size)):
                ways[size:] = np.minimum(ways[size:] + ways[:-size], _FEW_FILLS)
        charge(len(items) * (5 + len(ways) / 500))
        allowed, totals = (
            waste(self._types, goal.demands, goal.budget),
            np.append(0, np.cumsum(ways)),
        )
        known = rooms[rooms < len(ways)]
        counts = totals[known + 1] - totals[np.maximum(known - allowed, 0)]
        likely = {item for item, _ in self._only_fills(goal.demands)}
        few = [
            (item not in likely, n, item)
            for item, n in zip(items, counts, strict=False)
            if n < _FEW_FILLS
        ]
        return min(few)[-1] if few else None
