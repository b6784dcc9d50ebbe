"""From a floating-point LP solution to an exact dual and an exact fractional cover."""

from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import nullcontext
from fractions import Fraction
from math import ceil, lcm
from typing import NamedTuple

import numpy as np

from setcover_verify.evidence.records import Fractional
from setcover_verify.kernel.bounds.duals import Dual
from setcover_verify.kernel.bounds.pricing import overvalued, overvalued_fillings
from setcover_verify.model.instance import Instance
from setcover_verify.model.kinds import Generators
from setcover_verify.model.limits import metered
from setcover_verify.model.packing import Packing
from setcover_verify.model.reading import Number, Pattern
from setcover_verify.runtime.deadline import NEVER, Deadline, unless_too_hard
from setcover_verify.runtime.work import charge

from .exact_lp import ExactLP
from .float_lp import TOLERANCE, WHOLE, Floats, NumericalError
from .greedy import greedy_cover, volume_dual
from .master import Master
from .short_fills import is_tight, short_fills
from .slot_form import seed_from_slots

# Up to so many types, the exact optimum is cheap enough to give unasked.
EXACT_TYPES = 30
SLOW_LP_TYPES = 100  # with fewer, the LP takes less than a tenth of a second
# The share of W by which a fractional cover may exceed its goal.
ACCURACY = Fraction(1, 10**5)
# The share of W that may be left between the bounds once pricing struggles.
NEAR_ENOUGH = 0.3
_BITS = 44  # of a rounded dual or amount: about what the LP solver gets right
PRICING_WORK = 2 * 10**9  # within the kernel's own allowance, so that it can repeat the pricing
# LP values beyond which those bits leave an error of a whole pattern, or of a node's margin.
_ROUGH_VALUE, _ROUGH_NODE_VALUE = 10**8, 10**6


class Relaxation(NamedTuple):
    """A feasible dual with its bound, and a fractional cover with at most one pattern a type."""

    dual: Dual
    bound: Fraction
    fractional: Fractional


def bound_of(dual: Dual, demands: Sequence[int]) -> Fraction:
    return Fraction(dual.worth(demands), dual.scale)


def started_master(
    instance: Instance, deadline: Deadline = NEVER, cover: Iterable[Pattern] | None = None
) -> Master:
    """A master that knows a cover, by default a greedy one, the volume bound, and rare fills."""
    master = Master(instance, deadline)
    master.add(cover or greedy_cover(instance, dict(enumerate(instance.demands))))
    dual = volume_dual(instance)
    shares = (Fraction(value, dual.scale * master.largest) for value in dual.values)
    master.center = np.array([float(min(share, Fraction(1))) for share in shares])
    if isinstance(instance, Generators) and instance.pairs and len(instance.demands) > EXACT_TYPES:
        seed_from_slots(master, instance)
    demands = instance.demands
    if len(demands) > SLOW_LP_TYPES and is_tight(instance, demands, ceil(bound_of(dual, demands))):
        master.add(short_fills(instance))
    return master


def relax(instance: Instance, master: Master | None = None, *, exact: bool = False) -> Relaxation:
    """The LP of the whole instance, to within ACCURACY; with `exact`, to its optimum.

    Where exact pricing is out of reach, the bound and the cover's cost may lie further apart, or
    with `exact` LimitError is raised.
    """
    master = master or started_master(instance)
    demands = instance.demands
    try:
        master.pose(demands)
        master.optimise(lambda lower, value: master.is_struggling and value - lower < NEAR_ENOUGH)
    except NumericalError:
        return solve_exactly(master)
    if exact:
        return solve_exactly(master)
    if len(demands) <= EXACT_TYPES:
        with unless_too_hard():
            return solve_exactly(master, PRICING_WORK // 10)
    if (found := rounded_primal(master)) is None:
        return solve_exactly(master)
    goal = found.cost(instance) - ACCURACY * master.largest
    if bound_of(dual := volume_dual(instance), demands) < goal:
        dual = max(dual, rounded_dual(master, master.center), key=lambda d: bound_of(d, demands))
    if bound_of(dual, demands) < goal and not (
        master.is_struggling and master.value < _ROUGH_VALUE
    ):
        # On large demands the floats' error is many patterns, and only exact arithmetic will do.
        with unless_too_hard():
            return solve_exactly(master, PRICING_WORK if master.value < _ROUGH_VALUE else None)
    return Relaxation(dual, bound_of(dual, demands), found)


def fractional_within(
    master: Master, demands: Sequence[int], caps: Sequence[int], cost: Number
) -> Fractional:
    """A vertex of the LP for `demands`, whose optimum is known to be at most `cost`.

    It costs more only where exact pricing is out of reach.
    """
    try:
        master.pose(demands, caps)
        master.optimise(lambda _, value: master.is_struggling and value <= master.relative(cost))
    except NumericalError:
        return solve_exactly(master).fractional
    found = rounded_primal(master)
    if found is None:
        return solve_exactly(master).fractional
    if found.cost(master.instance) > cost + ACCURACY * master.largest:
        with unless_too_hard():
            return solve_exactly(master).fractional
    return found


def rounded_dual(master: Master, point: Floats, work: int | None = None) -> Dual:
    """Integers near a floating-point dual, scaled down until the kernel's pricing accepts them.

    A margin makes that pricing easier, so the least that is within reach is taken.
    """
    with unless_too_hard():
        return _feasible_near(master, point, work)
    dual = Dual([0] * len(point), 1)
    with unless_too_hard():
        for digits in range(1, 7):
            dual = _feasible_near(master, point * (1 - 3 * 10.0**-digits), work)
    return dual


def _feasible_near(master: Master, point: Floats, work: int | None) -> Dual:
    instance = master.instance
    scale = ceil(2**_BITS / Fraction(master.largest)) if master.largest < 2**12 else 2**32
    factor = Fraction(master.largest * scale, 2**_BITS)
    whole = np.floor(np.clip(point, 0, 1) * (2.0**_BITS - 40)).astype(np.int64).tolist()
    values = [value * factor.numerator // factor.denominator for value in whole]
    while True:
        master.deadline.check()
        charge(100 * len(values))
        with metered(work or PRICING_WORK):
            pattern = overvalued(instance, values, scale, master.caps)
        if pattern is None:
            return Dual(values, scale)
        worth = sum(values[item] * copies for item, copies in pattern)
        if cost := instance.realise(pattern)[0]:
            values = [value * scale * cost // worth for value in values]
        else:
            for item, _ in pattern:
                values[item] = 0


def _demanded_part(master: Master, pattern: Pattern) -> Pattern:
    return tuple(pair for pair in pattern if master.demands[pair[0]])


def rounded_primal(master: Master) -> Fractional | None:
    """The LP solution on a grid, topped up until it covers exactly; None if that fails."""
    scale = 2**_BITS
    amounts: Counter[Pattern] = Counter()
    for column, amount in master.solution():
        # 2.9999999999 must not be rounded down to 2.
        snapped = round(amount) if abs(amount - round(amount)) < TOLERANCE else Fraction(amount)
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
    return Fractional(scale, amounts)


def solve_exactly(master: Master, work: int | None = None) -> Relaxation:
    """Column generation in exact arithmetic, from the master's columns and basis.

    Raises LimitError if pricing takes more than `work` in all or, without it, too much at once.
    """
    instance = master.instance
    lp = ExactLP(master.demands, master.deadline)
    patterns: list[Pattern] = []
    renumbered: dict[int, int] = {}
    capped = isinstance(instance, Packing)
    for column, (whole, cost) in enumerate(zip(master.patterns, master.costs, strict=True)):
        pattern = _demanded_part(master, whole)
        if not (capped and any(copies > master.caps[item] for item, copies in pattern)):
            renumbered[column] = len(patterns)
            patterns.append(pattern)
            lp.add(pattern, cost)
    lp.start_from(renumbered.get(k, k) for k in master.lp.basis() if k < 0 or k in renumbered)
    with metered(work) if work else nullcontext():
        while True:
            lp.solve()  # feasible: each demanded item is a column of its own
            dual = Dual(*lp.duals())
            with nullcontext() if work else metered(PRICING_WORK):
                better = overvalued(instance, *dual, master.caps)
            if better is None:
                break
            several = isinstance(instance, Generators) and overvalued_fillings(instance, *dual)
            for pattern in several or [better]:
                patterns.append(pattern)
                lp.add(pattern, instance.realise(pattern)[0])
    primal = lp.primal()
    scale = lcm(*(amount.denominator for amount in primal.values()))
    amounts: Counter[Pattern] = Counter()
    for column, amount in primal.items():
        if pattern := _demanded_part(master, patterns[column]):
            amounts[pattern] += int(amount * scale)
    return Relaxation(dual, bound_of(dual, master.demands), Fractional(scale, amounts))


def node_dual(master: Master, demands: Sequence[int], budget: Number, known: Dual) -> Dual:
    """A near-optimal dual for `demands`, or one that refutes `budget`. `known` is feasible."""
    limit = master.relative(budget)
    try:
        master.pose(demands)
        master.optimise(lambda lower, _: lower > limit + WHOLE)
        if master.value < _ROUGH_NODE_VALUE:
            dual = rounded_dual(master, master.center)
            better = bound_of(dual, demands) > bound_of(known, demands) + ACCURACY * master.largest
            return dual if better else known
    except NumericalError:
        pass
    return solve_exactly(master).dual
