"""The generated columns of an LP: adding, barring those beyond a cap, and dropping idle ones."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Generic, TypeVar

import numpy as np

from setcover_verify.model.reading import Pattern

from .float_lp import Entries, FloatLP

Key = TypeVar("Key", bound=Hashable)

# Columns for each row. A pivot looks at every column, while a dropped one is seldom needed again.
_CROWDED, _KEPT = 5, 2.5
_ALWAYS_KEPT = 500  # so few cost nothing


class Pool(Generic[Key]):
    """The LP's columns from number `first` on. `describe` gives a pattern, more entries, a cost."""

    def __init__(
        self, lp: FloatLP, first: int, describe: Callable[[Key], tuple[Pattern, Entries, float]]
    ) -> None:
        self._lp, self._first, self._describe = lp, first, describe
        self.keys: list[Key] = []
        self.permanent = 0  # so many of the first are never dropped
        self._columns: dict[Key, tuple[Entries, float]] = {}
        self._repeats: defaultdict[int, list[tuple[Key, int]]] = defaultdict(list)
        self._numbers: dict[Key, int] = {}
        self._barred: set[Key] = set()

    def add(self, keys: Iterable[Key]) -> int:
        """Returns how many of them are new."""
        new = [key for key in dict.fromkeys(keys) if key not in self._numbers]
        for key in new:
            if key not in self._columns:
                pattern, more, cost = self._describe(key)
                self._columns[key] = [*pattern, *more], cost
                for item, copies in pattern:
                    if copies > 1:
                        self._repeats[item].append((key, copies))
            self._numbers[key] = self._first + len(self.keys)
            self.keys.append(key)
        described = [self._columns[key] for key in new]
        self._lp.add_columns([entries for entries, _ in described], [cost for _, cost in described])
        return len(new)

    def cap(self, caps: Sequence[int]) -> None:
        """A pattern with an item that is no longer demanded still serves for the rest of it."""
        barred = {
            key
            for item, repeats in self._repeats.items()
            if caps[item]
            for key, copies in repeats
            if copies > caps[item] and key in self._numbers
        }
        for key in barred ^ self._barred:
            self._lp.allow(self._numbers[key], key not in barred)
        self._barred = barred

    def purge(self) -> bool:
        """Once crowded, keep the columns of least reduced cost. If so, solve the LP again."""
        rows = self._lp.rows
        if len(self.keys) < _CROWDED * rows + _ALWAYS_KEPT or (basis := self._lp.save()) is None:
            return False
        states = basis[0][self._first :]
        ranks = self._lp.reduced_costs()[self._first :]
        ranks[[self._numbers[key] - self._first for key in self._barred]] = np.inf
        ranks[np.array(states) == FloatLP.BASIC] = ranks[: self.permanent] = -np.inf
        kept = np.sort(np.argsort(ranks, kind="stable")[: int(_KEPT * rows)]).tolist()
        keys = [self.keys[k] for k in kept]
        self._lp.keep_columns(self._first)
        self.keys, self._numbers, self._barred = [], {}, self._barred.intersection(keys)
        self.add(keys)
        for key in self._barred:
            self._lp.allow(self._numbers[key], False)
        self._lp.restore((basis[0][: self._first] + [states[k] for k in kept], basis[1]))
        return True
