"""False statements, which z3 must refute: three slips of the paper, and four cautions.

A caution is a tempting variant that the paper does not state.

An existence statement keeps its quantifier here. A failed witness would refute nothing.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import permutations

from setcover_verify.smt.claim import Claim, Obligation, Sizes
from setcover_verify.smt.solver import Model
from setcover_verify.smt.terms import (
    declare,
    every,
    exists,
    how_many,
    non_negative,
    numbered,
    some,
    total,
)

from .hall import SymbolicOrder
from .proposition7 import is_assignment, prefix_condition
from .rounds import CELL, CELL_RANGES


def _value(model: Model, name: str) -> Fraction:
    return model.get(name, Fraction(0))


def _tuple(model: Model, names: Sequence[str]) -> str:
    return f"({', '.join(str(_value(model, name)) for name in names)})"


def _set(model: Model, members: Sequence[str]) -> str:
    inside = [str(number) for number, name in enumerate(members, 1) if _value(model, name)]
    return f"{{{', '.join(inside)}}}"


def _printed_edges(n: int) -> Iterator[Obligation]:
    slots, demand = numbered("a", n), ["1"] * n
    amounts = {(i, j): f"x_{i + 1}_{j + 1}" for i in range(n) for j in range(i, n)}
    yield Obligation(
        f"n = {n}",
        declare("Int", slots),
        exists("Int", amounts.values(), is_assignment(amounts, slots, demand)),
        [non_negative(slots), f"(= {total(slots)} {n})", prefix_condition(slots, demand)],
        explain=lambda model: (
            f"Slots {_tuple(model, slots)} meet the prefix condition, "
            "but the edges i ≤ j have no matching that covers every element."
        ),
    )


def _principal_up_sets(n: int) -> Iterator[Obligation]:
    order = SymbolicOrder(n)
    slots, demand = numbered("a", n), numbered("b", n)
    amounts = order.amounts()
    principal = non_negative(
        total(f"(ite {order.above(j, i)} (- {slots[j]} {demand[j]}) 0)" for j in range(n))
        for i in range(n)
    )

    def explain(model: Model) -> str:
        pairs = [f"{j + 1} ≽ {i + 1}" for j, i in order.pairs() if _value(model, order.above(j, i))]
        return (
            f"With {' and '.join(pairs)}, slots {_tuple(model, slots)} and demands "
            f"{_tuple(model, demand)} satisfy every principal up-set, but no assignment exists."
        )

    yield Obligation(
        f"n = {n}",
        order.declarations() + declare("Int", slots + demand),
        exists("Int", amounts.values(), order.is_assignment(amounts, slots, demand)),
        [order.transitive(), every(f"(<= 0 {count} 1)" for count in slots + demand), principal],
        explain=explain,
    )


def _alpha_log_k(k: int) -> Iterator[Obligation]:
    """One generator on one chain: its r-th slot has pseudo size w/r. log₂ k is rounded up."""
    sizes = numbered("size", k)
    bound = 2 * (k - 1).bit_length()
    yield Obligation(
        f"k = {k}",
        declare("Real", ["w", *sizes]),
        f"(<= {total(sizes)} {bound})",
        ["(<= 0 w 1)", *(f"(= (* {rank} {size}) w)" for rank, size in enumerate(sizes, 1))],
        explain=lambda model: (
            f"With d = 1 and k = {k}, one generator of cost {_value(model, 'w')} "
            f"has α = {sum(_value(model, size) for size in sizes)}, but 2d·log k ≤ {bound}."
        ),
    )


def _distinct_generators(n: int) -> Iterator[Obligation]:
    """A family of one generator is enough to refute it."""
    members, ones = numbered("contains", n), ["1"] * n

    def covers(copies: str) -> str:
        return prefix_condition([f"(ite {member} {copies} 0)" for member in members], ones)

    yield Obligation(
        f"n = {n}",
        declare("Bool", members) + declare("Int", "copies"),
        exists("Int", ["chosen"], f"(and (<= 0 chosen 1) {covers('chosen')})"),
        [f"(<= 0 copies {n})", covers("copies")],
        explain=lambda model: (
            f"{_value(model, 'copies')} copies of the only generator "
            f"{_set(model, members)} cover {n} elements, but no subfamily has enough slots."
        ),
    )


def _integral_residual() -> Iterator[Obligation]:
    """Three unit-cost sets on four elements. x is optimal by duality, and a vertex."""
    x, y = numbered("x", 3), numbered("y", 4)
    sets = [numbered(f"set_{number}_has", 4) for number in (1, 2, 3)]
    rows = [total(f"(ite {sets[s][i]} {x[s]} 0.0)" for s in range(3)) for i in range(4)]
    loads = [total(f"(ite {has[i]} {y[i]} 0.0)" for i in range(4)) for has in sets]

    def terms(shifts_only: bool) -> str:
        even = [(0, 1, 2), (1, 2, 0), (2, 0, 1)]
        chosen = [order for order in permutations(range(3)) if (order in even) == shifts_only]
        return how_many(every(sets[s][i] for s, i in enumerate(order)) for order in chosen)

    def explain(model: Model) -> str:
        last = sum(_value(model, x[s]) * _value(model, sets[s][3]) for s in range(3))
        return (
            f"For the sets {', '.join(_set(model, has) for has in sets)} the optimal vertex "
            f"x = {_tuple(model, x)} gives element 4 the residual {last}."
        )

    yield Obligation(
        "the first three rows are tight and independent",
        declare("Real", x + y) + declare("Bool", [name for has in sets for name in has]),
        some(f"(= {rows[3]} {whole})" for whole in range(3)),
        [
            non_negative(x + y),
            every(f"(< {amount} 1)" for amount in x),
            f"(and (= {' '.join(rows[:3])} 1) (>= {rows[3]} 1))",
            f"(distinct {terms(True)} {terms(False)})",
            every([*(f"(<= {load} 1)" for load in loads), f"(= {total(x)} {total(y)})"]),
        ],
        explain=explain,
    )


def _groups_rounded_down() -> Iterator[Obligation]:
    yield Obligation(
        "class 0",
        CELL + declare("Real", "size") + declare("Int", "whole"),
        "(>= size (* 2 alpha))",
        [
            *CELL_RANGES,
            "(and (= unit 1) (>= alpha 1) (= group (to_real whole)))",
            "(and (<= group (* 4 alpha)) (< (* 4 alpha) (+ group 1)))",
            "(and (< (/ group 2) size) (<= size group))",
        ],
        explain=lambda model: (
            f"With α = {_value(model, 'alpha')}, a group of "
            f"{_value(model, 'group')} items of class 0 can have size {_value(model, 'size')} < 2α."
        ),
    )


def _next_group_only(n: int) -> Iterator[Obligation]:
    slots = numbered("a", n)
    groups = [range(2**g - 1, min(n, 2 ** (g + 1) - 1)) for g in range(n.bit_length())]
    amounts = {
        (i, j): f"x_{i + 1}_{j + 1}"
        for g, group in enumerate(groups[1:])
        for i in group
        for j in groups[g]
    }
    assigned = is_assignment(amounts, slots, ["1"] * n)
    yield Obligation(
        f"n = {n}",
        declare("Int", slots),
        exists("Int", amounts.values(), assigned) if amounts else assigned,
        [
            non_negative(slots),
            *(f"(>= {total(slots[j] for j in group)} {2 * len(group)})" for group in groups),
        ],
        explain=lambda model: (
            f"With n = {n} and slots {_tuple(model, slots)}, "
            "no earlier group has a slot for the element of L_0."
        ),
    )


def _caution(statement: str) -> str:
    return f"A caution, not a statement of the paper: {statement}"


def _false(name: str, statement: str, scope: str, sizes: Sizes) -> Claim:
    return Claim(name, statement, scope, sizes, "refuted")


CLAIMS = (
    _false(
        "appendix-b-edges",
        "A slip in Appendix B: under the prefix condition, "
        "the edges i ≤ j match every element i to a slot j.",
        "n ≤ {size}, with n slots",
        Sizes(_printed_edges, 3, 30),
    ),
    _false(
        "principal-up-sets",
        _caution("on a partial order, Hall's condition on the principal up-sets is enough."),
        "partial orders on n ≤ {size} elements, sets without repeats",
        Sizes(_principal_up_sets, 4, 30),
    ),
    _false(
        "alpha-log-k1",
        "A slip in the proof of Theorem 1: α ≤ 2d·log k for every k ≥ 1.",
        "k ≤ {size}, one generator on one chain",
        Sizes(_alpha_log_k, 3, 200),
    ),
    _false(
        "prop7-no-repeats",
        _caution(
            "the converse of Proposition 7 (ii), that if g(S) has a cover, "
            "some subfamily of S meets the prefix condition without repeating a generator."
        ),
        "n ≤ {size}, one generator",
        Sizes(_distinct_generators, 3, 200),
    ),
    Claim(
        "integral-residual",
        "A slip in Section 2.1: the residual Σ{x_S}·χ(S) of an optimal vertex x is integral.",
        "3 sets on 4 elements",
        _integral_residual,
        "refuted",
    ),
    Claim(
        "groups-rounded-down",
        _caution("if Lemma 2's groups have ⌊4·2^ℓ·α⌋ items, a full one has size at least 2α."),
        "class 0, α ≥ 1",
        _groups_rounded_down,
        "refuted",
    ),
    _false(
        "lemma10-next-group",
        _caution(
            "in Lemma 10, the slots of each group, "
            "used for the next group only, cover every element."
        ),
        "n ≤ {size}",
        Sizes(_next_group_only, 3, 60),
    ),
)
