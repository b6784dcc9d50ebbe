"""Tables with an entry for each set of items. Bit i of a set's number says whether it has item i.

Items are numbered chain after chain, and within a chain from the largest down.
"""

from functools import lru_cache
from itertools import accumulate, pairwise

import numpy as np
from numpy.typing import NDArray

from setcover_verify.model.limits import MAX_TABLE_CELLS, STEP, spend

from .question import Chains

Numbers = NDArray[np.int64]
Flags = NDArray[np.bool_]


class Subsets:
    def __init__(self, chains: Chains) -> None:
        self.items = sum(chains)
        self.count = 1 << self.items
        self.everything = self.count - 1
        self._sets = np.arange(self.count, dtype=np.int64)
        # For each item, the set of those that can take its place.
        self._no_larger = [
            (1 << end) - (1 << item)
            for start, end in pairwise(accumulate(chains, initial=0))
            for item in range(start, end)
        ]
        # Two small tables of members are quicker to weigh than one large one.
        half, members = self.items // 2, self._sets[:, None] >> np.arange(self.items) & 1
        self._low, self._high = members[: 1 << half], members[:: 1 << half]
        remembering = lru_cache(MAX_TABLE_CELLS // self.count)
        self.weigh, self.left_by = remembering(self._weigh), remembering(self._left_by)
        self.sizes = self.weigh((1,) * self.items)
        # [j][P]: what j + 1 copies of P leave of all items.
        self.leftovers = [self.everything - self._sets]
        for _ in range(1, self.items):
            self.leftovers.append(self._left(self._sets, self.leftovers[-1]))

    def forget(self) -> None:
        """The caches refer back to this object, which would keep all its tables in memory."""
        del self.weigh, self.left_by

    def charge(self, passes: int) -> None:
        spend(passes * (self.count + STEP))

    def not_above(self, pattern: int) -> Flags:
        """The sets that do not dominate a pattern. Complements dominate the other way round."""
        flags: Flags = self.left_by(self.everything - pattern)[::-1] != 0
        return flags

    def _weigh(self, weights: tuple[int, ...]) -> Numbers:
        vector = np.array(weights, np.int64)
        sums: Numbers = np.add.outer(self._high @ vector, self._low @ vector).ravel()
        return sums

    def _left_by(self, pattern: int) -> Numbers:
        """What the pattern leaves of each set. That is nothing just if it dominates the set."""
        return self._left(pattern, self._sets)

    def _left(self, patterns: Numbers | int, sets: Numbers) -> Numbers:
        """Each slot, from the largest down, takes the largest item that it can hold."""
        self.charge(self.items)
        slots, left = np.asarray(patterns, np.uint16), sets.astype(np.uint16)  # four times as fast
        for slot, no_larger in enumerate(self._no_larger):
            fitting = left & no_larger * (slots >> slot & 1)
            left -= fitting & -fitting
        return left.astype(np.int64)
