"""Solutions that are wrong in exactly one named way, for testing checkers."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from hypothesis import strategies as st

from setcover_verify.evidence.solution import Solution
from setcover_verify.model.cover import Use, judge
from setcover_verify.model.instance import Instance
from setcover_verify.model.kinds import Rejection
from setcover_verify.model.reading import Pattern, as_pattern

from .covers import bin_types, fits, most_copies, require_coverable, solutions
from .options import chosen


class BrokenSolution(NamedTuple):
    """A solution, and the name of the one thing that is wrong with it."""

    fault: str
    solution: Solution


Breaker = Callable[[st.DrawFn, Instance, Solution], Solution]


def _without(solution: Solution, item: int, copies: int = 1) -> Solution:
    """An exact cover with some copies of an item taken out. What remains still fits."""
    rejected = Counter(dict(solution.rejected))
    taken = min(copies, rejected[item])
    rejected[item] -= taken
    copies -= taken
    uses = []
    for use in solution.patterns:
        held = dict(use.items).get(item, 0)
        emptied = min(use.times, copies // held) if held else 0
        copies -= emptied * held
        part = copies if held and emptied < use.times else 0
        copies -= part
        shares = [(held, emptied), (part, bool(part)), (0, use.times - emptied - bool(part))]
        for lost, times in shares:
            items = as_pattern(dict(use.items) | {item: held - lost})
            if items and times:
                uses.append(Use(items, int(times), use.bin))
    return Solution(tuple(uses), as_pattern(rejected))


def _regrouped(draw: st.DrawFn, solution: Solution, use: Use, moved: Pattern) -> Solution:
    """The solution with the `moved` pieces taken out, and one more use at any position."""
    for item, copies in moved:
        solution = _without(solution, item, copies)
    position = draw(st.integers(0, len(solution.patterns)))
    uses = (*solution.patterns[:position], use, *solution.patterns[position:])
    return Solution(uses, solution.rejected)


def _piece(draw: st.DrawFn, instance: Instance) -> Pattern:
    return ((draw(st.sampled_from(instance.demanded)), 1),)


def _everything(instance: Instance) -> Pattern:
    return as_pattern(dict(enumerate(instance.demands)))


def _too_much(draw: st.DrawFn, instance: Instance) -> Pattern:
    """A full pattern and one more piece, as small a one as is left."""
    counts: dict[int, int] = {}
    items = instance.demanded
    start = draw(st.integers(0, len(items) - 1))
    spare = None
    for item in items[start:] + items[:start]:
        counts[item] = most_copies(instance, counts, item, instance.demands[item])
        if counts[item] < instance.demands[item]:
            spare = item if spare is None or instance.replaces(item, spare) else spare
    return as_pattern(Counter(counts) + Counter([] if spare is None else [spare]))


def _missing_item(draw: st.DrawFn, instance: Instance, solution: Solution) -> Solution:
    return _without(solution, draw(st.sampled_from(instance.demanded)))


def _overfull(draw: st.DrawFn, instance: Instance, solution: Solution) -> Solution:
    pattern = _too_much(draw, instance)
    return _regrouped(draw, solution, Use(pattern), pattern)


def _small_types(instance: Instance) -> list[tuple[int, int]]:
    """Each bin type with a demanded item that only other types hold."""
    types = range(bin_types(instance)) if bin_types(instance) > 1 else ()
    return [(b, i) for b in types for i in instance.demanded if not fits(instance, ((i, 1),), b)]


def _wrong_bin(draw: st.DrawFn, instance: Instance, solution: Solution) -> Solution:
    bin_type, item = draw(st.sampled_from(_small_types(instance)))
    return _regrouped(draw, solution, Use(((item, 1),), 1, bin_type), ((item, 1),))


def _unknown_bin(draw: st.DrawFn, instance: Instance, solution: Solution) -> Solution:
    piece = _piece(draw, instance)
    bin_type = draw(st.sampled_from([bin_types(instance), -1]))
    return _regrouped(draw, solution, Use(piece, 1, bin_type), piece)


def _unknown_item(draw: st.DrawFn, instance: Instance, solution: Solution) -> Solution:
    item = draw(st.sampled_from([len(instance.demands), -1]))  # Python would take -1 as an index
    return _regrouped(draw, solution, Use(((item, 1),)), ())


def _wrong_cost(draw: st.DrawFn, instance: Instance, solution: Solution) -> Solution:
    cost = judge(instance, solution)[0]
    errors = [Fraction(sign, part) for part in (1, 10**20) for sign in (1, -1)]
    return replace(solution, cost=draw(st.sampled_from([cost + e for e in errors if -e <= cost])))


def _forbidden_rejection(draw: st.DrawFn, instance: Instance, solution: Solution) -> Solution:
    piece = _piece(draw, instance)
    return replace(_without(solution, piece[0][0]), rejected=piece)


def _surplus(draw: st.DrawFn, instance: Instance, solution: Solution) -> Solution:
    return _regrouped(draw, solution, Use(_piece(draw, instance)), ())


_BREAKERS: dict[str, Breaker] = {
    "missing_item": _missing_item,
    "overfull": _overfull,
    "unknown_item": _unknown_item,
    "wrong_cost": _wrong_cost,
    "wrong_bin": _wrong_bin,
    "unknown_bin": _unknown_bin,
    "forbidden_rejection": _forbidden_rejection,
    "surplus": _surplus,
}


def _possible(fault: str, instance: Instance) -> bool:
    match fault:
        case "unknown_item" | "wrong_cost":
            return True
        case "overfull":
            return bool(instance.demanded) and not fits(instance, _everything(instance))
        case "wrong_bin":
            return bool(_small_types(instance))
        case "forbidden_rejection" if isinstance(instance, Rejection):
            return False
    return bool(instance.demanded)


def broken_solutions(
    instance: Instance, *, faults: str | Iterable[str] | None = None
) -> st.SearchStrategy[BrokenSolution]:
    """Solutions with one of the named faults that this instance admits; none if it admits none.

    The faults are missing_item, overfull, unknown_item, wrong_cost, wrong_bin, unknown_bin and
    forbidden_rejection. Only on request comes surplus, which is wrong only where it is forbidden.
    """
    require_coverable(instance)
    usual = [fault for fault in _BREAKERS if fault != "surplus"]
    wanted = chosen("faults", usual if faults is None else faults, _BREAKERS)
    possible = [fault for fault in wanted if _possible(fault, instance)]
    valid = solutions(instance)

    @st.composite
    def broken_solutions(draw: st.DrawFn) -> BrokenSolution:
        fault = draw(st.sampled_from(possible))
        return BrokenSolution(fault, _BREAKERS[fault](draw, instance, draw(valid)))

    return broken_solutions() if possible else st.nothing()
