"""Feasible solutions and fractional covers of a given instance."""

from collections import Counter
from fractions import Fraction
from math import ceil
from typing import TypeVar, cast

from hypothesis import strategies as st
from hypothesis.errors import InvalidArgument

from setcover_verify.evidence.result import unfit_item
from setcover_verify.evidence.solution import Solution
from setcover_verify.model.cover import Use, judge, supply
from setcover_verify.model.instance import Instance
from setcover_verify.model.kinds import Generators, Rejection, VariableSized
from setcover_verify.model.reading import Pattern, as_pattern, brief

from .stock import cover_from_stock, fits, in_stock, most_copies

Amount = TypeVar("Amount", int, Fraction)
# Hypothesis bounds the draws of one example; after so many patterns the rest is first fit.
_MOST_DRAWN = 60


def require_coverable(instance: object) -> None:
    if not isinstance(instance, Instance):
        raise InvalidArgument(
            f"instance={brief(instance)} must be an Instance; for a strategy, use flatmap"
        )
    if (item := unfit_item(instance)) is not None:
        raise InvalidArgument(f"the instance has no cover: {instance.label(item)} fits no pattern")


def bin_types(instance: Instance) -> int:
    if isinstance(instance, Generators):
        return len(instance.generators)
    return len(instance.bins) if isinstance(instance, VariableSized) else 1


def _draw_pattern(
    draw: st.DrawFn, instance: Instance, left: dict[int, Amount], freely: bool
) -> Pattern:
    """A pattern within what is left. The simplest draws give first fit."""
    items, counts = list(left), dict[int, int]()
    start = draw(st.integers(0, len(items) - 1)) if freely else 0
    for item in items[start:] + items[:start]:
        if copies := most_copies(instance, counts, item, ceil(left[item])):
            if freely and len(counts) < 8:
                copies -= draw(st.integers(0, copies - (not counts)))
            if copies:
                counts[item] = copies
        freely = freely and len(items) <= 30
    return as_pattern(counts)


def _take(left: dict[int, Amount], pattern: Pattern, times: Amount) -> None:
    for item, copies in pattern:
        left[item] -= copies * times
        if left[item] <= 0:
            del left[item]


def solutions(instance: Instance, *, allow_surplus: bool = False) -> st.SearchStrategy[Solution]:
    """Feasible solutions, good and bad. Some state bin types, rejections or their cost.

    With `allow_surplus`, some cover an item more often than it is demanded.
    """
    require_coverable(instance)
    sure = cover_from_stock(instance)

    @st.composite
    def solutions(draw: st.DrawFn) -> Solution:
        # Few plans keep within a tight stock, so start from a part of one that does.
        uses = list(sure[: draw(st.integers(0, len(sure)))]) if sure else []
        left = dict(Counter(dict(enumerate(instance.demands))) - supply(uses))
        rejected: Counter[int] = Counter()
        while left:
            freely = len(uses) + len(rejected) < _MOST_DRAWN
            pattern = _draw_pattern(draw, instance, left, freely)
            times = min(left[item] // copies for item, copies in pattern)
            times -= draw(st.integers(0, times - 1)) if freely else 0
            _take(left, pattern, times)
            if isinstance(instance, Rejection) and (
                not fits(instance, pattern, 0) or (freely and draw(st.integers(0, 3)) == 3)
            ):
                rejected.update({item: copies * times for item, copies in pattern})
                continue
            bin_type = None
            if freely and bin_types(instance) > 1 and draw(st.booleans()):
                holding = [b for b in range(bin_types(instance)) if fits(instance, pattern, b)]
                bin_type = draw(st.sampled_from(holding))
            uses.append(Use(pattern, times, bin_type))
        if not in_stock(instance, uses):
            uses = list(sure)
        if allow_surplus and uses and draw(st.booleans()):
            more = [*uses, draw(st.sampled_from(uses))._replace(times=1)]
            uses = more if in_stock(instance, more) else uses
        solution = Solution(tuple(uses), as_pattern(rejected))
        if draw(st.booleans()):
            return Solution(solution.patterns, solution.rejected, judge(instance, solution)[0])
        return solution

    return solutions()


def fractional_covers(instance: Instance) -> st.SearchStrategy[dict[Pattern, Fraction]]:
    """Feasible points of the LP: each pattern, as (item, copies) pairs, with a positive amount.

    Every demand is met exactly, no pattern holds an item more often than it is demanded, and some
    choice of bin types keeps within the stock.
    """
    require_coverable(instance)
    sure = cover_from_stock(instance)

    @st.composite
    def fractional_covers(draw: st.DrawFn) -> dict[Pattern, Fraction]:
        left = {item: Fraction(instance.demands[item]) for item in instance.demanded}
        amounts: dict[Pattern, Fraction] = {}
        steps = 0
        while left:
            freely = (steps := steps + 1) <= _MOST_DRAWN
            pattern = _draw_pattern(draw, instance, left, freely)
            amount = min(left[item] / copies for item, copies in pattern)
            if steps <= 12:
                amount /= draw(st.integers(1, 3))
            amounts[pattern] = amounts.get(pattern, 0) + amount
            _take(left, pattern, amount)
        for share in (Fraction(1), Fraction(1, 2), Fraction(1, 16)):
            mixed = _mixed(amounts, share, sure)
            if in_stock(instance, (Use(p, cast(int, amount)) for p, amount in mixed.items())):
                return mixed
        return _mixed(amounts, Fraction(0), sure)

    return fractional_covers()


def _mixed(
    amounts: dict[Pattern, Fraction], share: Fraction, cover: tuple[Use, ...]
) -> dict[Pattern, Fraction]:
    mixed = {pattern: share * amount for pattern, amount in amounts.items()}
    for pattern, times, _ in cover:
        mixed[pattern] = mixed.get(pattern, 0) + (1 - share) * times
    return {pattern: amount for pattern, amount in mixed.items() if amount}
