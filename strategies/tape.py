"""Plant a hard instance at random, yet let Hypothesis shrink it number by number.

Hard instances have a global structure (bins that fill exactly), which Hypothesis can neither draw
by luck nor keep while it deletes items. So an instance is planned with an ordinary seeded
generator, and each of its numbers is then drawn from a range that holds only that number. With a
blank seed the ranges are open and the plan is ignored. The shrinker blanks the seed, the recorded
numbers replay as the same instance, and from there on it is a plain list of items.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from random import Random

from hypothesis import strategies as st

Range = tuple[int, int]
Row = tuple[int, ...]

# Before anything else the shrinker retries a small leading choice at each lower value, with fresh
# draws after it. That is how a large counterexample gives way to an unrelated small one, which no
# deletion could reach. It does so for values up to 10.
TOP_LEVEL = 10
_ITEMS_AT_LEVEL = (6, 6, 6, 8, 10)
_CAPACITY_AT_LEVEL = {0: 10, 1: 20, 3: 20, 5: 30}
_MACHINE_LIMITS = (2**31, 2**53, 2**63)  # of int32, of whole floats, of int64
_SEEDS = st.binary(min_size=6, max_size=6)
_integers = lru_cache(maxsize=4096)(st.integers)


class Tape:
    """The draws of one value. `random` makes the plan; every number must pass through `number`."""

    def __init__(self, draw: st.DrawFn) -> None:
        self._draw = draw
        # The bare choice behind `integers()`, where Hypothesis has it. Hypothesis would otherwise
        # spend most of its time on mutating planned numbers, which cannot change.
        self._record = getattr(getattr(draw, "__self__", None), "draw_integer", None)
        self._level = draw(_integers(0, TOP_LEVEL))
        seed = draw(_SEEDS)
        self._follows_plan = seed[0] >= 4
        self.random = Random(int.from_bytes(seed) * (TOP_LEVEL + 1) + self._level)

    def plan_count(self, least: int, most: int) -> int:
        """How many items to plan: mostly near the level's limit, now and then the very fewest."""
        if self._level < len(_ITEMS_AT_LEVEL):
            most = min(most, max(least, _ITEMS_AT_LEVEL[self._level]))
        chance = self.random.random()
        if chance < 0.03:
            return min(most, least + self.random.randrange(3))
        if chance < 0.6:
            return most
        return max(self.random.randint(least, most) for _ in range(3))

    def plan_capacity(self, most: int, count: int) -> int:
        most = min(most, _CAPACITY_AT_LEVEL.get(self._level, most))
        if (limits := [n for n in _MACHINE_LIMITS if n < 8 * most]) and self.random.random() < 0.25:
            # One bin's load, or that of all `count` items, then lies just below or above the limit.
            limit = self.random.choice([*limits, limits[-1]])
            bins = max(-(-limit // most), self.random.choice([1, count // 4, count // 3]))
            return min(most, -(-limit // bins) + self.random.choice([-1, 0, 0, 1, limit // 1000]))
        chance, digits = self.random.random(), len(str(most))
        if chance < 0.15:
            return int(10 ** self.random.randint(min(1, digits - 1), digits - 1))
        if chance < 0.3:  # C/2, C/3 and C/4 are whole
            return 12 * self.random.randint(1, most // 12) if most >= 12 else most
        if chance < 0.6:
            most = min(most, 10 ** self.random.randint(2, max(2, digits - 1)))
        return self.random.randint(min(most, max(5, most // 5)), most)

    def number(self, low: int, high: int, planned: int) -> int:
        """The planned number, brought into the range; without a plan, any number in the range."""
        if self._follows_plan:
            low = high = max(low, min(planned, high))
            if self._record is not None:
                return int(self._record(low, high))
        return self._draw(_integers(low, high))

    def rows(
        self, ranges: Sequence[Range], planned: Sequence[Row], least: int, most: int
    ) -> Iterator[Row]:
        """Between `least` and `most` rows. A first field of 0 ends them, so rows delete cleanly."""
        (low, high), *others = ranges
        for position in range(most + 1):
            row = planned[position] if position < len(planned) else None
            first = self.number(
                int(position < least),
                high - low + 1 if position < most else 0,
                0 if row is None else max(1, row[0] - low + 1),
            )
            if not first:
                return
            wanted = row[1:] if row else [0] * len(others)
            rest = (self.number(*span, value) for span, value in zip(others, wanted, strict=True))
            yield (first + low - 1, *rest)
