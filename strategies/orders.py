"""Partial orders of bounded width."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from hypothesis import strategies as st

from setcover_verify.model.errors import InputError
from setcover_verify.model.order import Order
from setcover_verify.model.reading import each, indexes, natural

from .options import require_whole, size_range
from .tape import Row, Tape

MOST_ELEMENTS = 100


@dataclass(frozen=True)
class PartialOrder:
    """The transitive closure of (larger, smaller) `pairs` on the items 0 to size − 1.

    Raises InputError if a pair names no item, or if the pairs form a cycle.
    """

    size: int
    pairs: tuple[tuple[int, int], ...] = ()

    def __post_init__(self) -> None:
        size = natural(self.size, "size")
        pairs = each(self.pairs, "pairs", lambda pair, place: tuple(indexes(pair, place, size)))
        if any(len(pair) != 2 for pair in pairs):
            raise InputError("each of pairs must be a pair (larger, smaller)")
        object.__setattr__(self, "pairs", tuple(pairs))
        _ = self._below  # refuses a cycle now, not at the first question

    @cached_property
    def _below(self) -> list[int]:
        return Order(self.size, self.pairs).below

    def replaces(self, smaller: int, larger: int) -> bool:
        """Whether smaller ≼ larger."""
        return bool(self._below[larger] >> smaller & 1)


def partial_orders(
    *, min_size: int = 0, max_size: int | None = None, max_width: int | None = None
) -> st.SearchStrategy[PartialOrder]:
    """Chains, antichains and everything between, on up to 12 items by default.

    No more than `max_width` items are pairwise incomparable.
    """
    least, most = size_range(min_size, max_size, 12)
    require_whole("max_size", most, 0, MOST_ELEMENTS)
    if max_width is not None:
        require_whole("max_width", max_width, 1)

    @st.composite
    def orders(draw: st.DrawFn) -> PartialOrder:
        tape = Tape(draw)
        return draw_order(tape, tape.plan_count(least, most), least, most, max_width)

    return orders()


def draw_order(
    tape: Tape, count: int, least: int, most: int, max_width: int | None, chain: Sequence[int] = ()
) -> PartialOrder:
    """Disjoint chains, which bound the width, and more pairs along one linear extension.

    `chain` plans a total order instead, by each item's rank from the smallest.
    """
    random = tape.random
    ranks = random.sample(range(count), count) if random.random() < 0.7 else [0] * count
    width = min(random.choice([1, 2, 2, 3, 4, count, count]), max_width or count) or 1
    # When the width is free, chain 0 stands for a chain of its own: the simplest order is empty.
    first = int(max_width is None)
    chains = [0 if first and width == count else first + item % width for item in range(count)]
    random.shuffle(chains)
    planned: list[Row] = [(first, rank) for rank in chain] or list(zip(chains, ranks, strict=True))
    rows = list(tape.rows([(0, (max_width or most + 1) - 1), (0, most)], planned, least, most))
    ascending = sorted(range(len(rows)), key=lambda item: rows[item][1])
    pairs, tops = [], dict[int, int]()
    for item in ascending:
        number = rows[item][0]
        if number in tops and (number or max_width):
            pairs.append((item, tops[number]))
        tops[number] = item
    links = random.choice([0, 0, random.randint(0, count), random.randint(0, 2 * count)])
    wanted = [(random.randrange(count), random.randrange(count)) for _ in range(links)]
    for link in tape.rows([(0, most), (0, most)], wanted, 0, 4 * most):
        if link[0] != link[1] and max(link) < len(rows):
            pairs.append((ascending[max(link)], ascending[min(link)]))
    return PartialOrder(len(rows), tuple(dict.fromkeys(pairs)))
