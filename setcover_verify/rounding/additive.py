"""Theorem 1: round down, group what is left, and repeat on half as many types."""

from collections import Counter
from fractions import Fraction
from math import ceil

from setcover_verify.evidence.covers import cost_of, covered_by, substitute
from setcover_verify.evidence.records import Bounds, Fractional, Round, Rounding
from setcover_verify.kernel.rounding.cells import Cells
from setcover_verify.kernel.rounding.rounds import MAX_ALLOWANCE
from setcover_verify.model.errors import LimitError
from setcover_verify.model.instance import Instance
from setcover_verify.model.reading import Number, Pattern, as_pattern
from setcover_verify.orders.chains import chain_cover
from setcover_verify.relaxation.bulk import relax_in_bulk
from setcover_verify.relaxation.certify import fractional_within, relax, started_master
from setcover_verify.relaxation.greedy import greedy_cover
from setcover_verify.runtime.deadline import Deadline
from setcover_verify.runtime.progress import tell

from .improvement import Rounded

Group = list[tuple[int, int]]
"""(type, pieces) runs, from the largest type down."""


def round_additively(original: Instance, epsilon: Number | None, deadline: Deadline) -> Rounded:
    """`original` has the merged types of one material."""
    types = original if epsilon is None else original.with_rounded_costs(epsilon)
    tell("solving the LP")
    master = first_master = started_master(original, deadline)
    master.tells = True
    relaxation = relax_in_bulk(master) or relax(original, master)
    master.tells = False
    order = chain_cover(types)
    cells = Cells(types, order.chains)
    tiny = _cover_by_chain(types, order.chains, set(cells.tiny))

    demands = Counter({item: types.demands[item] for item in cells.cell_of})
    solution: Fractional | None = relaxation.fractional
    left: Number = relaxation.bound
    if epsilon is not None:
        master, left = (
            started_master(types, deadline),
            (1 + epsilon) * left + original.largest_cost(),
        )
    if epsilon is not None or cells.tiny:
        solution = None
    rounds: list[Round] = []
    history, allowance = [], Fraction(0)
    while demands:
        tell(f"round {len(rounds) + 1}: {len(demands)} types", len(rounds) / cells.max_rounds)
        if solution is None:
            listed = [demands[item] for item in range(len(types.demands))]
            # Later rounds must not cap a pattern at the demands: the LP could rise.
            caps = [sum(types.demands) if d else 0 for d in listed] if rounds else listed
            solution = fractional_within(master, listed, caps, left)
        allowance += max(Fraction(0), solution.cost(types) - left)
        if allowance > MAX_ALLOWANCE * cells.largest_cost:
            raise LimitError(
                "the LP cannot be solved precisely enough to certify the rounding, because exact "
                "pricing is out of reach at this capacity; `solve` certifies the bounds it finds"
            )
        bought = solution.whole_part()
        left = solution.cost(types) - cost_of(types, bought)
        residual = demands - covered_by(bought)
        discards, groups = _group(types, cells, residual)
        rounds.append(Round(as_pattern(demands), solution, discards))
        history.append((sum(discards, bought), groups))
        demands = Counter({top: sum(n for _, n in runs) for top, runs in groups.items()})
        solution = None

    cover: Counter[Pattern] = Counter()
    for paid, groups in reversed(history):
        cover = substitute(cover, groups) + paid
    rounding = Rounding("additive", tiny, rounds, epsilon)
    bounds = Bounds(relaxation.dual, order=order, rounding=rounding)
    return Rounded(cover + tiny, first_master, relaxation, bounds)


def _cover_by_chain(types: Instance, chains: list[list[int]], tiny: set[int]) -> Counter[Pattern]:
    """Step 2. Each chain wastes at most one pattern; packed together, they often waste less."""
    parts = [{item: types.demands[item] for item in chain if item in tiny} for chain in chains]
    apart = sum((greedy_cover(types, part) for part in parts if part), Counter[Pattern]())
    together = greedy_cover(types, {item: types.demands[item] for item in sorted(tiny)})
    return min(together, apart, key=lambda cover: cost_of(types, cover))


def _group(
    types: Instance, cells: Cells, residual: Counter[int]
) -> tuple[list[Counter[Pattern]], dict[int, Group]]:
    """Step 4: covers of each cell's first and last group, and the other groups by largest type."""
    discards, rounded = [], dict[int, Group]()
    for (_, level), items in cells.members.items():
        groups = _cut([(i, residual[i]) for i in items], ceil(4 * 2**level * cells.alpha))
        outer: Counter[int] = Counter()
        for group in groups[:1] + groups[1:][-1:]:
            outer.update(dict(group))
        if outer:
            discards.append(greedy_cover(types, outer))
        for group in groups[1:-1]:
            rounded.setdefault(group[0][0], []).extend(group)
    return discards, rounded


def _cut(runs: Group, size: int) -> list[Group]:
    groups: list[Group] = []
    room = 0
    for item, pieces in runs:
        while pieces:
            if not room:
                groups.append([])
                room = size
            taken = min(room, pieces)
            groups[-1].append((item, taken))
            room, pieces = room - taken, pieces - taken
    return groups
