"""Packing all pieces into given numbers of bins of each class."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from math import floor
from random import Random
from typing import NamedTuple, cast

from setcover_verify.model.packing import Packing
from setcover_verify.model.reading import Pattern
from setcover_verify.optimum.incumbent import Incumbent
from setcover_verify.relaxation.count_master import Column, CountMaster
from setcover_verify.relaxation.float_lp import WHOLE, fits_floats
from setcover_verify.runtime.deadline import Deadline
from setcover_verify.runtime.tasks import Task

from .diving import NEARLY_SOLVED, SHUFFLE, within
from .repacking import bin_shapes, packed

Amounts = Mapping[Column, float] | Mapping[Column, Fraction]

_FEW_TYPES = 100  # a dive on more takes seconds, so other counts get a local search first
_CHOICES = 3  # at one step of a dive; if so many fail, an earlier step was the mistake
_DEAD_ENDS = 12  # in one dive; a fresh dive is then likelier to succeed than backing up


class _Partial(NamedTuple):
    demands: tuple[int, ...]
    bins: tuple[int, ...]
    fixed: Counter[Pattern]

    def after(self, choices: Iterable[tuple[Column, int]]) -> "_Partial":
        demands, bins, fixed = list(self.demands), list(self.bins), self.fixed.copy()
        for (whole, k), wanted in choices:
            if pattern := within(whole, demands):
                times = min(wanted, bins[k], max(-(-demands[i] // n) for i, n in pattern))
                fixed[pattern] += times
                bins[k] -= times
                for item, copies in pattern:
                    demands[item] = max(0, demands[item] - copies * times)
        return _Partial(tuple(demands), tuple(bins), +fixed)


def fill(
    best: Incumbent, counts: Sequence[int], used: Amounts, attempt: int, deadline: Deadline
) -> Task[None]:
    """Look for a cover with these counts, starting from the LP solution `used`; improves `best`."""
    types = cast(Packing, best.types)
    target = sum(cost * count for (cost, _), count in zip(types.classes, counts, strict=True))

    def complete(partial: _Partial, *, by_search: bool = False) -> None:
        if by_search and best.cost > target:
            left, free = +Counter(dict(enumerate(partial.demands))), dict(enumerate(partial.bins))
            if rest := packed(types, left, free, attempt, attempt // 2):
                best.offer(partial.fixed + rest)
        best.offer_completed(partial.fixed, {k: n - partial.bins[k] for k, n in enumerate(counts)})

    def fixing_all_but(spare: int) -> _Partial:
        """The LP's whole part, less so many bins of each pattern. Its rejections stay."""
        whole = ((c, floor(x + Fraction(WHOLE)) - spare * (c[1] in bins)) for c, x in used.items())
        return empty.after((column, times) for column, times in whole if times > 0)

    empty, bins = _Partial(types.demands, tuple(counts), Counter()), bin_shapes(types)
    complete(fixing_all_but(0), by_search=True)
    yield
    # Later attempts leave more open, so that they can undo what the LP's rounding decided.
    complete(fixing_all_but(1 + attempt // 2), by_search=True)

    start = fixing_all_but((attempt + 1) // 2)
    is_slow = not attempt and sum(map(bool, start.demands)) > _FEW_TYPES
    if (
        best.cost <= target
        or is_slow
        or not fits_floats((pattern for pattern, _ in used), start.demands)
    ):
        return
    master, random = CountMaster(types, deadline), Random(attempt)
    master.add((rest, k) for pattern, k in used if (rest := within(pattern, start.demands)))
    todo, dead_ends = [start], 0
    while todo and dead_ends <= _DEAD_ENDS and best.cost > target:
        yield
        node = todo.pop()
        if not any(node.demands):
            best.offer(node.fixed)
        elif (amounts := _relaxed(master, node)) is None:
            dead_ends += 1
            complete(node)
        else:
            # The dearest bins take the pieces that fit no other, so they have the least choice.
            dearest = (
                max((k for _, k in amounts if k in bins), default=0) if attempt % 2 == 0 else 0
            )
            open_now = {c: x for c, x in amounts.items() if c[1] >= dearest or x >= 1 - WHOLE}
            ranked = sorted(
                open_now, key=lambda c: -min(amounts[c], 1) - random.uniform(0, SHUFFLE)
            )
            whole = [(c, floor(x + WHOLE)) for c, x in amounts.items() if x >= 1 - WHOLE]
            singles = [[(column, 1)] for column in reversed(ranked[:_CHOICES])]
            todo += map(node.after, [whole] if whole else singles)


def _relaxed(master: CountMaster, node: _Partial) -> dict[Column, float] | None:
    """A cheap fractional cover of what is left, in the bins that are left."""
    pairs = zip(master.instance.classes, node.bins, strict=True)
    room = master.relative(sum(cost * count for (cost, _), count in pairs)) + WHOLE
    master.pose(node.demands)
    master.limit({((k,), -1): -min(count, sum(node.demands)) for k, count in enumerate(node.bins)})
    master.optimise(
        lambda lower, value: (
            lower > room or (value - lower < NEARLY_SOLVED and master.solution()[2])
        )
    )
    _, used, covers = master.solution()
    return {c: x for c, x in used.items() if within(c[0], node.demands)} if covers else None
