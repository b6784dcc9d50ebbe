"""Theorem 9 from a user's own feasibility-and-cost oracle."""

import math
from collections.abc import Hashable
from fractions import Fraction
from typing import NamedTuple

from setcover_verify.evidence.covers import substitute
from setcover_verify.model.errors import InputError
from setcover_verify.model.reading import Number, Pattern
from setcover_verify.orders.ground_set import GroundSet, Items, Oracle, costing

from .doubling import cover_groups, doubling_groups


class OracleCover(NamedTuple):
    """Disjoint sets that hold every item, and the sum of the oracle's costs for them."""

    sets: list[frozenset[Hashable]]
    cost: Fraction


def cover_by_doubling(items: Items, oracle: Oracle) -> OracleCover:
    """Theorem 9 for an oracle as in `SetSystem.from_oracle`, with `items` from the largest down.

    There is no certificate. The oracle has accepted each set returned, at the cost returned. That
    this cost is at most twice the optimum holds only if the oracle is monotone and respects the
    order, which is assumed. Reaches 63 items, and up to 127 if the feasible sets are small.
    Raises InputError beyond that, if an item fits no set, or if the assumption is seen to fail.
    """
    if isinstance(items, set | frozenset):
        raise InputError("items must be listed from the largest down, and a set has no order")
    ground = GroundSet(items)
    answers: dict[int, Number | None] = {}

    def ask(bits: int) -> Number | None:
        if bits not in answers:
            answers[bits] = ground.ask(oracle, bits)
        return answers[bits]

    def cost(pattern: Pattern) -> Number | None:
        bits = _least_dominating(pattern)
        answer = None if bits is None else ask(bits)
        if answer is None and bits is not None and bits.bit_count() == 1:
            raise InputError(f"no cover exists: the oracle refuses {ground.show(bits)}")
        return answer

    groups = doubling_groups((item, 1) for item in range(len(ground.labels)))
    sets, total = [], Fraction(0)
    for pattern, times in cover_groups(groups, cost).items():
        for chosen in substitute({pattern: times}, groups):
            bits, model = sum(1 << item for item, _ in chosen), _least_dominating(pattern) or 0
            if (price := ask(bits)) is None or price > (ask(model) or 0):
                raise InputError(
                    f"the order is not respected: {ground.show(model)} costs {ask(model)}, but "
                    f"{ground.show(bits)}, which it dominates, {costing(price)}"
                )
            sets.append(ground.set(bits))
            total += price
        for leader, copies in pattern:
            del groups[leader][: copies * times]
    return OracleCover(sets, total)


def _least_dominating(pattern: Pattern) -> int | None:
    """The oracle knows only sets: repeated items move up to the next free ones, if any."""
    bits, ceiling = 0, math.inf
    for item, copies in reversed(pattern):
        ceiling = first = int(min(item + 1, ceiling)) - copies
        if first < 0:
            return None
        bits |= (1 << copies) - 1 << first
    return bits
