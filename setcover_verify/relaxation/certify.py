"""From a floating-point LP solution to an exact dual and an exact fractional cover."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from math import ceil, lcm
from typing import Any, NamedTuple

import numpy as np

from ..deadline import NEVER, Deadline, OutOfTimeError
from ..kernel.duals import Dual
from ..kernel.errors import LimitError
from ..kernel.instance import Instance
from ..kernel.kinds import Generators
from ..kernel.limits import metered
from ..kernel.packing import Packing
from ..kernel.reading import Number, Pattern
from ..result import uses_json
from .exact_lp import ExactLP
from .float_lp import Floats, NumericalError
from .greedy import cost_of, greedy_cover, volume_dual
from .master import Master
from .slot_form import seed_from_slots

# Up to so many types, the exact optimum is cheap enough to give unasked.
EXACT_TYPES = 30
# The share of W by which a fractional cover may exceed its goal; the kernel allows 100 times more.
ACCURACY = Fraction(1, 10**5)
_BITS = 44
_PRICING_WORK = 2 * 10**9


class Fractional(NamedTuple):
    """The fractional cover amounts / scale."""

    amounts: Counter[Pattern]
    scale: int

    def cost(self, instance: Instance) -> Fraction:
        return Fraction(cost_of(instance, self.amounts), self.scale)

    def to_json(self) -> dict[str, Any]:
        return {"scale": self.scale, "patterns": uses_json(self.amounts)}


class Relaxation(NamedTuple):
    """A feasible dual with its bound, and a fractional cover with at most one pattern a type."""

    dual: Dual
    bound: Fraction
    amounts: Counter[Pattern]
    scale: int

    @property
    def fractional(self) -> Fractional:
        return Fractional(self.amounts, self.scale)


def bound_of(dual: Dual, demands: Sequence[int]) -> Fraction:
    return Fraction(dual.worth(demands), dual.scale)


def started_master(instance: Instance, deadline: Deadline = NEVER) -> Master:
    """A master that knows a greedy cover and the volume bound."""
    master = Master(instance, deadline)
    master.add(greedy_cover(instance, dict(enumerate(instance.demands))))
    dual = volume_dual(instance)
    shares = (Fraction(value, dual.scale * master.largest) for value in dual.values)
    master.center = np.array([float(min(share, Fraction(1))) for share in shares])
    if isinstance(instance, Generators) and instance.pairs and len(instance.demands) > EXACT_TYPES:
        seed_from_slots(master, instance)
    return master


def relax(instance: Instance, master: Master | None = None, *, exact: bool = False) -> Relaxation:
    """The LP of the whole instance, to within ACCURACY; with `exact`, to its optimum.

    Raises LimitError if exact pricing is out of reach and the volume bound is not the optimum.
    """
    master = master or started_master(instance)
    demands, found = instance.demands, None
    try:
        master.pose(demands)
        master.optimise()
        if exact or len(demands) <= EXACT_TYPES:
            return solve_exactly(master)
    except NumericalError:
        return solve_exactly(master)
    except OutOfTimeError:
        raise
    except LimitError:
        if exact:
            raise
    if found := _rounded_primal(master):
        goal = found.cost(instance) - ACCURACY * master.largest
        if bound_of(dual := volume_dual(instance), demands) < goal:
            dual = rounded_dual(master, master.center)
        if (bound := bound_of(dual, demands)) >= goal:
            return Relaxation(dual, bound, *found)
    return solve_exactly(master)


def fractional_within(
    master: Master, demands: Sequence[int], caps: Sequence[int], cost: Number
) -> Fractional:
    """A vertex of the LP for `demands`, whose optimum is known to be at most `cost`."""
    try:
        master.pose(demands, caps)
        master.optimise()
        found = _rounded_primal(master)
        if found and found.cost(master.instance) <= cost + ACCURACY * master.largest:
            return found
    except NumericalError:
        pass
    return solve_exactly(master).fractional


def rounded_dual(master: Master, point: Floats) -> Dual:
    """Integers near a floating-point dual, scaled down until the kernel's pricing accepts them."""
    instance = master.instance
    scale = ceil(2**_BITS / Fraction(master.largest)) if master.largest < 2**12 else 2**32
    factor = Fraction(master.largest * scale, 2**_BITS)
    whole = np.floor(np.clip(point, 0, 1) * (2.0**_BITS - 40)).astype(np.int64).tolist()
    values = [value * factor.numerator // factor.denominator for value in whole]
    while (pattern := _overvalued(master, values, scale)) is not None:
        worth = sum(values[item] * copies for item, copies in pattern)
        if cost := instance.realise(pattern)[0]:
            values = [value * scale * cost // worth for value in values]
        else:
            for item, _ in pattern:
                values[item] = 0
    return Dual(values, scale)


def _overvalued(master: Master, values: Sequence[int], scale: int) -> Pattern | None:
    master.deadline.check()
    with metered(_PRICING_WORK):
        return master.instance.overvalued(values, scale, master.caps)


def _demanded_part(master: Master, pattern: Pattern) -> Pattern:
    return tuple(pair for pair in pattern if master.demands[pair[0]])


def _rounded_primal(master: Master) -> Fractional | None:
    """The LP solution on a grid, topped up until it covers exactly; None if that fails."""
    scale = 2**_BITS
    amounts: Counter[Pattern] = Counter()
    for column, amount in master.solution():
        # 2.9999999999 must not be rounded down to 2.
        snapped = round(amount) if abs(amount - round(amount)) < 1e-9 else Fraction(amount)
        if snapped and (pattern := _demanded_part(master, master.patterns[column])):
            amounts[pattern] += ceil(snapped * scale)
    covered: Counter[int] = Counter()
    holder: dict[int, tuple[Pattern, int]] = {}
    for pattern, amount in amounts.items():
        for item, copies in pattern:
            covered[item] += copies * amount
            holder[item] = pattern, copies
    for item, demand in enumerate(master.demands):
        if (short := demand * scale - covered[item]) > 0:
            if item not in holder:
                return None
            amounts[holder[item][0]] += -(-short // holder[item][1])
    return Fractional(amounts, scale)


def solve_exactly(master: Master) -> Relaxation:
    """Column generation in exact arithmetic, from the master's columns and basis."""
    instance = master.instance
    lp = ExactLP(master.demands, master.deadline)
    patterns: list[Pattern] = []
    renumbered: dict[int, int] = {}
    capped = isinstance(instance, Packing)
    for column, whole in enumerate(master.patterns):
        pattern = _demanded_part(master, whole)
        if not (capped and any(copies > master.caps[item] for item, copies in pattern)):
            renumbered[column] = len(patterns)
            patterns.append(pattern)
            lp.add(pattern, master.costs[column])
    lp.start_from(renumbered.get(k, k) for k in master.lp.basis() if k < 0 or k in renumbered)
    while True:
        lp.solve()  # feasible: each demanded item is a column of its own
        dual = Dual(*lp.duals())
        if (better := _overvalued(master, *dual)) is None:
            break
        several = isinstance(instance, Generators) and instance.overvalued_fillings(*dual)
        for pattern in several or [better]:
            patterns.append(pattern)
            lp.add(pattern, instance.realise(pattern)[0])
    primal = lp.primal()
    scale = lcm(*(amount.denominator for amount in primal.values()))
    amounts: Counter[Pattern] = Counter()
    for column, amount in primal.items():
        if pattern := _demanded_part(master, patterns[column]):
            amounts[pattern] += int(amount * scale)
    return Relaxation(dual, bound_of(dual, master.demands), amounts, scale)


def node_dual(master: Master, demands: Sequence[int], budget: Number, known: Dual) -> Dual:
    """A near-optimal dual for `demands`, or any whose bound exceeds `budget`; `known` is feasible."""
    limit = master.relative(budget)
    try:
        master.pose(demands)
        master.optimise(lambda lower, _: lower > limit + 1e-6)
        if master.value < 1e6:
            dual = rounded_dual(master, master.center)
            better = bound_of(dual, demands) > bound_of(known, demands) + ACCURACY * master.largest
            return dual if better else known
    except NumericalError:
        pass
    return solve_exactly(master).dual
