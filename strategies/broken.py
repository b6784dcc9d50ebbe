"""Solutions that are wrong in exactly one named way, for testing checkers."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

from hypothesis import strategies as st

from setcover_verify.evidence.solution import Solution
from setcover_verify.model.cover import Use, judge
from setcover_verify.model.instance import Instance
from setcover_verify.model.kinds import Rejection
from setcover_verify.model.linear import Linear
from setcover_verify.model.reading import Pattern, as_pattern

from .covers import bin_types, require_coverable, solutions
from .options import chosen
from .stock import cover_from_stock, fits, in_stock, most_copies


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


def _crowded(instance: Instance) -> list[list[int]]:
    """The demanded items of each material whose pieces do not all fit one bin."""
    materials = ([i for i in own if instance.demands[i]] for own in instance.by_material.values())
    return [
        items
        for items in materials
        if items and not fits(instance, tuple((item, instance.demands[item]) for item in items))
    ]


def _too_much(draw: st.DrawFn, instance: Instance) -> Pattern:
    """A full pattern and one more piece, as small a one as is left."""
    counts: dict[int, int] = {}
    items = draw(st.sampled_from(_crowded(instance)))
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
    count = bin_types(instance)
    types = [number for number in range(count) if count > 1 and number not in instance.stocks]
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


def _mixtures(instance: Instance) -> list[Pattern]:
    """The smallest pieces of two materials, where some bin is long enough for both."""
    if not isinstance(instance, Linear) or len(instance.by_material) == 1:
        return []
    own = ([i for i in items if instance.demands[i]] for items in instance.by_material.values())
    smallest = [min(items, key=instance.sizes.__getitem__) for items in own if items]
    unmarked = instance.to_dict()
    for entry in unmarked["items"] + unmarked.get("bins", []):
        entry.pop("material", None)
    plain = Instance.from_dict(unmarked)
    pairs = (as_pattern(Counter(pair)) for pair in combinations(smallest, 2))
    return [pair for pair in pairs if fits(plain, pair)]


def _mixed_materials(draw: st.DrawFn, instance: Instance, solution: Solution) -> Solution:
    pair = draw(st.sampled_from(_mixtures(instance)))
    return _regrouped(draw, solution, Use(pair), pair)


def _overdrafts(instance: Instance) -> list[list[Use]]:
    """For limited types, one bin more than the stock, with one piece in each."""
    found = []
    for number, stock in instance.stocks.items():
        uses, wanted = [], stock + 1
        for item in instance.demanded:
            if wanted and fits(instance, ((item, 1),), number):
                uses.append(Use(((item, 1),), min(wanted, instance.demands[item]), number))
                wanted -= uses[-1].times
        found += [] if wanted else [uses]
    return found


def _beyond_stock(draw: st.DrawFn, instance: Instance, solution: Solution) -> Solution:
    uses = draw(st.sampled_from(_overdrafts(instance)))
    for [(item, _)], times, _ in uses:
        solution = _without(solution, item, times)
    return Solution((*solution.patterns, *uses))


_BREAKERS: dict[str, Breaker] = {
    "missing_item": _missing_item,
    "overfull": _overfull,
    "unknown_item": _unknown_item,
    "wrong_cost": _wrong_cost,
    "wrong_bin": _wrong_bin,
    "unknown_bin": _unknown_bin,
    "forbidden_rejection": _forbidden_rejection,
    "surplus": _surplus,
    "mixed_materials": _mixed_materials,
    "beyond_stock": _beyond_stock,
}
_ADD_A_BIN = {"overfull", "unknown_item", "wrong_bin", "unknown_bin", "surplus", "mixed_materials"}


def _has_spare_bin(instance: Instance, uses: Sequence[Use]) -> bool:
    """Without one, a fault that adds a bin would exceed the stock as well."""
    more = [Use(()), *(Use(((item, 1),)) for item in instance.demanded)] if instance.stocks else []
    return all(fits(instance, use.items) and in_stock(instance, [*uses, use]) for use in more)


def _possible(fault: str, instance: Instance) -> bool:
    match fault:
        case "unknown_item" | "wrong_cost":
            return True
        case "overfull":
            return bool(_crowded(instance))
        case "mixed_materials":
            return bool(_mixtures(instance))
        case "beyond_stock":
            return bool(_overdrafts(instance))
        case "wrong_bin":
            return bool(_small_types(instance))
        case "forbidden_rejection" if isinstance(instance, Rejection):
            return False
    return bool(instance.demanded)


def broken_solutions(
    instance: Instance, *, faults: str | Iterable[str] | None = None
) -> st.SearchStrategy[BrokenSolution]:
    """Solutions with one of the named faults that this instance admits; none if it admits none.

    The faults are missing_item, overfull, unknown_item, wrong_cost, wrong_bin, unknown_bin,
    forbidden_rejection, mixed_materials and beyond_stock. Only on request comes surplus, which is
    wrong only where it is forbidden.
    """
    require_coverable(instance)
    usual = [fault for fault in _BREAKERS if fault != "surplus"]
    wanted = chosen("faults", usual if faults is None else faults, _BREAKERS)
    sure = cover_from_stock(instance)
    barred = () if _has_spare_bin(instance, sure) else _ADD_A_BIN
    possible = [fault for fault in wanted if fault not in barred and _possible(fault, instance)]
    valid = solutions(instance)

    @st.composite
    def broken_solutions(draw: st.DrawFn) -> BrokenSolution:
        fault, solution = draw(st.sampled_from(possible)), draw(valid)
        if fault in _ADD_A_BIN and not _has_spare_bin(instance, solution.patterns):
            solution = Solution(sure)
        return BrokenSolution(fault, _BREAKERS[fault](draw, instance, solution))

    return broken_solutions() if possible else st.nothing()
