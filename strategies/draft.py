"""What the packing kinds share: options, a plan of hard sizes, and items made from rows."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from hypothesis import strategies as st

from setcover_verify.model.instance import Instance

from .jobs import as_job
from .non_irup import above_rounded_lp, suitable_capacity
from .options import require_switches, require_whole, size_range
from .sizes import Bins, against_arrival, barely_over, hard_sizes, in_threes
from .tape import Range, Row, Tape

DEFAULT_SIZE = 12
MAX_COST = 100
# Hypothesis bounds the draws of one example. Beyond so many items, rows carry a demand.
MOST_ROWS = 300


@dataclass(frozen=True)
class Limits:
    min_size: int
    max_size: int
    max_capacity: int
    places: int
    float_exact: bool
    kerf: bool = False
    trim: bool = False
    materials: bool = False
    stock: bool = False
    shortage: bool = False


class Draft:
    """An instance in the making. Its numbers are whole until `exact` shifts the decimal point."""

    def __init__(self, draw: st.DrawFn, limits: Limits) -> None:
        self.tape = tape = Tape(draw)
        self.random, self.limits = tape.random, limits
        self.count = tape.plan_count(
            min(limits.min_size, MOST_ROWS), min(limits.max_size, MOST_ROWS)
        )
        chance = self.random.random()
        self._non_irup, self._arrival = chance < 0.06, chance > 0.97
        self._unit, self._in_order = 1, False
        if limits.places:
            places = tape.number(0, limits.places, self.random.randint(1, limits.places))
            self._unit = (2 if limits.float_exact else 10) ** places

    def exact(self, number: int) -> int | Fraction:
        return number if self._unit == 1 else Fraction(number, self._unit)

    def whole(self, number: int | Fraction) -> int:
        return int(number * self._unit)

    def capacity(self) -> int:
        planned = self.tape.plan_capacity(self.limits.max_capacity, self.count)
        if self._unit > 1 and self.random.random() < 0.3:
            planned = self._unit
        if self._non_irup:
            planned = (
                suitable_capacity(self.random, self.count, self.limits.max_capacity) or planned
            )
        return self.tape.number(1, self.limits.max_capacity, planned)

    def plan(self, capacity: int) -> Bins:
        if self._non_irup and (sizes := above_rounded_lp(self.random, self.count, capacity)):
            return in_threes(sizes)
        if self.count > 1 and capacity >= 10**7 and self.random.random() < 0.25:
            return barely_over(self.random, self.count, capacity)
        if self.count > 5 and capacity > 9 and self._arrival:
            self._in_order = True
            return against_arrival(self.random, self.count, capacity)
        return hard_sizes(self.random, self.count, capacity)

    def items(
        self, ranges: Sequence[Range], planned: list[Row], item: Callable[..., dict[str, Any]]
    ) -> list[dict[str, Any]]:
        """Draw the items; `item` turns the numbers of a row into its keys."""
        if not self._in_order and self.random.random() < 0.8:
            self.random.shuffle(planned)
        elif not self._in_order:
            planned.sort(reverse=self.random.random() < 0.5)
        # Equal items come both ways: as one item with a demand, and listed one by one.
        apart = self.tape.number(0, 1, self._in_order or self.random.randrange(2))
        least, most = self.limits.min_size, self.limits.max_size
        if most <= MOST_ROWS:
            rows = [(row, 1) for row in self.tape.rows(ranges, planned, least, most)]
        else:
            rows = self._rows_with_demands(ranges, planned)
        if not apart:
            demands: Counter[Row] = Counter()
            for row, demand in rows:
                demands[row] += demand
            rows = list(demands.items())
        return [item(*map(self.exact, row)) | {"demand": demand} for row, demand in rows]

    def _rows_with_demands(
        self, ranges: Sequence[Range], planned: list[Row]
    ) -> list[tuple[Row, int]]:
        least, most = self.limits.min_size, self.limits.max_size
        share = max(1, self.random.randint(least, most) // max(1, len(planned)))
        fewest = self.random.choice([1, share])  # equal demands keep a planted packing
        planned = [(*row, self.random.randint(fewest, share)) for row in planned]
        drawn = list(self.tape.rows([*ranges, (1, most)], planned, min(least, 1), MOST_ROWS))
        demands = fit_total([row[-1] for row in drawn], least, most)
        return [(row[:-1], demand) for row, demand in zip(drawn, demands, strict=True)]


def fit_total(demands: list[int], least: int, most: int) -> list[int]:
    """Positive demands, cut or topped up so that their total lies in the range."""
    fitted, left = [], most - len(demands)
    for demand in demands:
        fitted.append(min(demand, left + 1))
        left -= fitted[-1] - 1
    if fitted:
        fitted[-1] += max(0, least - sum(fitted))
    return fitted


def packings(
    build: Callable[[Draft], dict[str, Any]], default_size: int = DEFAULT_SIZE, /, **options: Any
) -> st.SearchStrategy[Instance]:
    """The strategy of a kind, from the function that drafts its JSON form, and its `Limits`."""
    least, most = size_range(options.pop("min_size"), options.pop("max_size"), default_size)
    require_whole("max_capacity", capacity := options.pop("max_capacity"), 1, 10**100)
    require_whole("places", places := options.pop("places"), 0, 100)
    require_switches(options)
    if options["float_exact"]:  # a size may be twice the capacity
        capacity = min(capacity, max(1, 2**52 // (most + 1)))
    limits = Limits(least, most, capacity, places, **options)

    @st.composite
    def instances(draw: st.DrawFn) -> Instance:
        draft = Draft(draw, limits)
        return Instance.from_dict(as_job(draft, build(draft)))

    return instances()
