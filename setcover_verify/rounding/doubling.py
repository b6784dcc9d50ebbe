"""Theorem 9: round groups of 1, 2, 4, ... pieces up, and solve what results by dynamic programming.

Two copies of an optimal cover have slots for the rounded pieces, so the cover found costs at most
twice the optimum.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from math import prod
from typing import TYPE_CHECKING

import numpy as np

from setcover_verify.evidence.covers import substitute
from setcover_verify.model.errors import TooLargeError
from setcover_verify.model.reading import Number, Pattern, as_pattern, common_denominator
from setcover_verify.runtime import progress
from setcover_verify.runtime.deadline import NEVER, Deadline

if TYPE_CHECKING:  # a user's own oracle needs no LP solver
    from .improvement import Rounded
    from .total_order import TotalOrder

Vector = tuple[int, ...]
"""How many pieces of each rounded type."""

SURE_PIECES = 63  # so many stay within the next three limits, whatever the patterns
MAX_TABLE = 10**7  # entries; 127 distinct pieces need 9,845,550
MAX_PATTERNS = 160_000
MAX_UPDATES = 4 * 10**9  # of one table entry each


def round_by_doubling(order: "TotalOrder") -> "Rounded":
    """A cover of at most twice the optimum. Every demanded item must fit some pattern.

    Raises TooLargeError beyond the limits above.
    """
    groups = doubling_groups((item, order.types.demands[item]) for item in order.chain)
    rounded = cover_groups(groups, order.types.cost, order.master.deadline)
    return order.within_factor(substitute(rounded, groups), factor=2)


def doubling_groups(descending: Iterable[tuple[int, int]]) -> dict[int, list[tuple[int, int]]]:
    """For each type that leads a group, the (type, copies) that are rounded up to it."""
    groups: dict[int, list[tuple[int, int]]] = {}
    size, room, leader = 1, 0, 0
    for item, left in descending:
        while left:
            if not room:
                leader, room, size = item, size, 2 * size
            copies = min(left, room)
            groups.setdefault(leader, []).append((item, copies))
            left, room = left - copies, room - copies
    return groups


def cover_groups(
    groups: dict[int, list[tuple[int, int]]],
    cost: Callable[[Pattern], Number | None],
    deadline: Deadline = NEVER,
) -> Counter[Pattern]:
    """A cheapest exact cover of the rounded pieces, in patterns of the groups' leaders.

    `cost` is None for a multiset that is no pattern; each leader alone must be one.
    """
    pieces = {leader: sum(copies for _, copies in members) for leader, members in groups.items()}
    leaders = sorted(pieces, key=pieces.__getitem__)  # numpy is fastest with the longest axis last
    demands = tuple(pieces[leader] for leader in leaders)
    if prod(demand + 1 for demand in demands) > MAX_TABLE:
        raise _too_large(demands, f"a table of over {MAX_TABLE} entries")

    def pattern(vector: Vector) -> Pattern:
        return as_pattern(dict(zip(leaders, vector, strict=True)))

    costs = _patterns(demands, lambda vector: cost(pattern(vector)))
    scale = common_denominator(costs.values(), "the costs")
    chosen = _cheapest(
        demands, {vector: int(price * scale) for vector, price in costs.items()}, deadline
    )
    return Counter({pattern(vector): times for vector, times in chosen.items()})


def _too_large(demands: Vector, need: str) -> TooLargeError:
    return TooLargeError(
        f"method doubling is sure to reach only {SURE_PIECES} pieces, and these {sum(demands)} "
        f"need {need}; methods additive and randomized have no such limit"
    )


def _patterns(demands: Vector, cost: Callable[[Vector], Number | None]) -> dict[Vector, Number]:
    """Each non-empty pattern within the demands, those with fewer pieces first."""
    found: dict[Vector, Number] = {}
    queue, updates = [((0,) * len(demands), 0)], 0
    for smaller, last in queue:
        for axis in range(last, len(demands)):  # so each multiset is reached once
            vector = (*smaller[:axis], smaller[axis] + 1, *smaller[axis + 1 :])
            if vector[axis] <= demands[axis] and (price := cost(vector)) is not None:
                found[vector] = price
                queue.append((vector, axis))
                updates += sum(prod(_left(demands, vector, m, 1)) for m in _powers(vector, demands))
        if updates > MAX_UPDATES or len(found) > MAX_PATTERNS:
            raise _too_large(demands, "too many patterns")
    return found


def _left(demands: Vector, vector: Vector, times: int, plus: int = 0) -> Vector:
    return tuple(b - times * p + plus for b, p in zip(demands, vector, strict=True))


def _powers(vector: Vector, demands: Vector) -> Iterator[int]:
    """The powers of two, largest first, that are as many uses as the demands have room for."""
    most = min(b // p for b, p in zip(demands, vector, strict=True) if p)
    return (1 << bit for bit in reversed(range(most.bit_length())))


def _cheapest(
    demands: Vector, costs: dict[Vector, int], deadline: Deadline = NEVER
) -> Counter[Vector]:
    """The paper's table A(b′), filled one pattern at a time, and a cover of cost A(demands)."""
    singles = {vector.index(1): cost for vector, cost in costs.items() if sum(vector) == 1}
    ceiling = sum(singles[axis] * demand for axis, demand in enumerate(demands))
    # No entry exceeds the ceiling, and nothing is added that costs more than its own entry did.
    table = np.zeros([demand + 1 for demand in demands], np.min_scalar_type(2 * ceiling))
    for axis, counts in enumerate(np.ix_(*map(np.arange, table.shape))):
        table += counts.astype(table.dtype) * singles[axis]
    useful = []
    for done, (vector, cost) in enumerate(costs.items()):
        if sum(vector) > 1 and int(table[vector]) <= cost:
            continue  # smaller patterns cover it as cheaply
        useful.append((vector, cost))
        deadline.check()
        progress.tell("filling the table", done / len(costs))
        for times in _powers(vector, demands):
            target = table[tuple(slice(times * copies, None) for copies in vector)]
            source = table[tuple(map(slice, target.shape))]
            np.minimum(target, source + times * cost, out=target)

    chosen: Counter[Vector] = Counter()
    for vector, cost in useful:
        for times in _powers(vector, demands):
            rest = _left(demands, vector, times)
            if min(rest) >= 0 and int(table[rest]) + times * cost == int(table[demands]):
                chosen[vector] += times
                demands = rest
    return chosen
