"""For each proof rule, named cases that it accepts and that it rejects."""

import pytest

from setcover_verify.kernel.certificate import derive
from tests.kernel.writing import accepted, assert_rejected, evidence, packing, proving, step, system

# Three pieces, two to a bin: the LP is 3/2, the optimum 2. The columns are [0] and [0, 0].
THREE = packing(10, (4, 3))
# The same in bins of cost 10, or alone at cost 9: the LP is 15, the optimum 19.
PRICED = packing([(10, 10), (5, 9), (1, 1)], (5, 3), kind="variable_sized")
# The optimum is 2: [0, 1] and [2, 3].
FOUR = packing(10, (6, 1), (4, 1), (5, 1), (3, 1))
# Two triangles whose edges are the generators: the LP is 3, the optimum 4.
EDGES = ([0, 1], [1, 2], [0, 2], [3, 4], [4, 5], [3, 5])
TRIANGLES = system([1] * 6, *((edge, 1) for edge in EDGES))
# One use of the generator covers both, since item 1 fits a slot of item 0.
CHAIN = system([1, 1], ([0, 0], 1), order=[(0, 1)])
EMPTY = packing(10)

LIST, SLOTS = step("list", [1, 5]), step("slots")
HALVE = step("cut", [2, 1], rows=[])  # x₀ + x₁ ≥ 2
FEW = step("branch", columns=[0, 1, 2], at_most=1)
TOO_FEW = step("leaf", [0, 1, 1, 1, 0, 0, 0], rows=[2])
TOO_DEAR = step("leaf", [2, 0, 0, 0, 1, 1, 1], rows=[2])


def split(vector, item, *cases):
    return step("split", vector, item=item, cases=list(cases))


def leaf(vector, *rows):
    return step("leaf", vector, rows=list(rows))


def branch(columns, at_most):
    return step("branch", columns=columns, at_most=at_most)


ALONE = step("dual", [1, 0, 0, 1, 0])  # the two pieces that [0, 1] leaves cost one more bin

ACCEPTED = {
    "dual: a bound above the budget": (THREE, 2, step("dual", [2, 1])),
    "dual: a bound that is no total": (THREE, "3/2", step("dual", [2, 1])),
    "dual: generators": (TRIANGLES, 3, step("dual", [2, 1, 1, 1, 1, 1, 1])),
    "dual: an empty instance": (EMPTY, 0, step("dual", [1])),
    "split: no candidate": (THREE, 2, split([2, 1], 0)),
    "split: only one within the gap": (PRICED, 19, split([1, 5], 0, [0, 0]), step("dual", [1, 9])),
    "split: cases in order": (
        *(PRICED, 19, split([1, 0], 0, [0], [0, 0])),
        *(step("dual", [1, 5]), step("dual", [1, 9])),
    ),
    "split: a full pair": (FOUR, 2, split([1, 0, 0, 0, 0], 0, [0, 1]), ALONE),
    "split: a needless case": (
        *(FOUR, 2, split([1, 0, 0, 0, 0], 0, [0, 1], [3])),
        *(ALONE, step("dual", [1, 1, 0, 0, 0])),
    ),
    "split: superseded by a trade": (
        *(FOUR, 2, split([1, 0, 0, 0, 0], 2, [1, 2])),
        step("dual", [1, 1, 0, 0, 0]),
    ),
    "list: no columns": (THREE, 2, step("list", [2, 1]), leaf([0, 1])),
    "list: below a split": (
        *(PRICED, 19, split([1, 5], 0, [0, 0])),
        *(step("list", [1, 0]), leaf([0, 1])),
    ),
    "list: columns are sorted": (
        *(PRICED, 19, step("list", [1, 0]), branch([1], 1)),
        *(leaf([1, 9], 8), leaf([0, -1], 2)),
    ),
    "cut: rounds the side up": (PRICED, 19, LIST, HALVE, leaf([0, -1], 2)),
    "cut: of a negative combination": (
        *(PRICED, 19, step("list", [1, 0]), step("cut", [2, -1], rows=[])),
        leaf([1, 9], 8),
    ),
    "cut: of a branch": (
        *(TRIANGLES, 4, SLOTS, FEW, TOO_FEW),
        *(step("cut", [2, 0, 0, 0, 1, 1, 1], rows=[2]), leaf([1, 0, 0, 0, 0, 0, 0], 0, 1)),
    ),
    "branch: both sides": (TRIANGLES, 4, SLOTS, FEW, TOO_FEW, TOO_DEAR),
    "branch: on no columns": (
        *(THREE, 2, step("list", [2, 1]), branch([], 0)),
        *(leaf([0, 1], 0), leaf([0, 0], 1)),
    ),
    "leaf: a slot is worth its best item": (CHAIN, 1, SLOTS, leaf([2, 0, 1])),
}


@pytest.mark.parametrize("name", ACCEPTED)
def test_accepted(name):
    instance, bound, *steps = ACCEPTED[name]
    assert str(accepted(proving(instance, bound, *steps)).lower_bound) == str(bound)


def at(number, part=""):
    return f"proof.steps[{number}]{part}"


OPEN = ("proof.steps", "case open")
# name: ((the step named, words of the message), instance, bound, steps…)
REJECTED = {
    "no steps": (OPEN, THREE, 2),
    "trailing steps": ((at(1), "already complete"), THREE, 2, *[step("dual", [2, 1])] * 2),
    "an unknown rule": (("form", "one of dual, split, list, slots"), THREE, 2, step("trust")),
    "a rule that is no string": (("form", "not a list"), THREE, 2, {"rule": ["dual"]}),
    "a step that is no object": (("form", "not None"), THREE, 2, "dual"),
    "an unknown key": (("form", "unknown key 'item'"), THREE, 2, step("dual", [2, 1], item=0)),
    "a negative bound": (("form", "must not be negative"), THREE, -1),
    "dual: missing": (("form", "lacks the key 'dual'"), THREE, 2, step("dual")),
    "dual: equal to the budget": ((at(0), "1 does not exceed 1"), THREE, 2, step("dual", [3, 1])),
    "dual: a cutoff too high": ((at(0), "does not exceed 2"), THREE, "2.01", step("dual", [2, 1])),
    "dual: scaled up": (
        (at(0, ".dual"), "[0, 0] has dual value 2"),
        THREE,
        3,
        step("dual", [1, 1]),
    ),
    "dual: a zero scale": ((at(0, ".dual"), "scale is zero"), THREE, 2, step("dual", [0, 0])),
    "dual: a negative scale": (("form", "negative"), THREE, 2, step("dual", [-2, -1])),
    "dual: a negative value": (
        (at(0, ".dual"), "negative"),
        FOUR,
        1,
        step("dual", [1, 1, 0, 0, -1]),
    ),
    "dual: only some rows": (("form", "1 values for 4"), FOUR, 1, step("dual", [1, 1])),
    "dual: too many rows": (("form", "2 values for 1"), THREE, 2, step("dual", [2, 1, 0])),
    "dual: an empty instance": ((at(0), "0 does not exceed 0"), EMPTY, 1, step("dual", [1])),
    "dual: after list": (
        ("form", "one of branch, cut, leaf"),
        PRICED,
        19,
        LIST,
        step("dual", [1, 9]),
    ),
    "dual: feasible only for a sibling": (
        *((at(2, ".dual"), "[0, 0]"), PRICED, 19, split([1, 0], 0, [0, 0], [0])),
        *[step("dual", [1, 9])] * 2,
    ),
    "split: generators": ((at(0), "packing kinds only"), CHAIN, 1, split([1, 0, 0], 0)),
    "split: an infeasible dual": ((at(0, ".dual"), "dual value"), THREE, 3, split([1, 1], 0)),
    "split: an item out of range": (("form", "only 1"), THREE, 2, split([2, 1], 1)),
    "split: a negative item": (("form", "negative"), THREE, 2, split([2, 1], -1)),
    "split: an empty instance": (("form", "only 0"), EMPTY, 1, split([1], 0)),
    "split: an item that is used up": (
        *((at(1), "type 0 is not demanded"), FOUR, 9),
        *(split([1, 0, 0, 0, 0], 0, [0, 1]), split([1, 0, 0, 0, 0], 0)),
    ),
    "split: a case missing": ((at(0), "covers pattern [0, 0]"), THREE, 3, split([1, 0], 0, [0])),
    "split: a candidate that just fits the gap": (
        *((at(0), "covers pattern [0]"), PRICED, 20),
        split([1, 5], 0, [0, 0]),
    ),
    "split: a smaller partner": (
        (at(0), "pattern [0, 1]"),
        FOUR,
        3,
        split([1, 0, 0, 0, 0], 0, [0, 3]),
    ),
    "split: an overfull case": ((at(0), "not a pattern"), THREE, 2, split([2, 1], 0, [0, 0, 0])),
    "split: a case beyond the demands": (
        *((at(0), "[2, 2] is not a pattern within"), FOUR, 2),
        split([1, 0, 0, 0, 0], 2, [2, 2]),
    ),
    "split: one type of a case beyond its demand": (
        *((at(0), "[1, 3, 3] is not a pattern within"), FOUR, 2),
        split([1, 0, 0, 0, 0], 1, [1, 3, 3]),
    ),
    "split: an unknown item in a case": (("form", "only 1"), THREE, 2, split([2, 1], 0, [1])),
    "split: a case left open": (
        OPEN,
        PRICED,
        19,
        split([1, 0], 0, [0], [0, 0]),
        step("dual", [1, 5]),
    ),
    "split: a case is paid for once": (
        *((at(1), "9 does not exceed 9"), PRICED, 20),
        *(split([1, 5], 0, [0, 0], [0]), step("dual", [1, 9])),
    ),
    "list: generators": ((at(0), "packing kinds only"), CHAIN, 1, step("list", [1, 0, 0])),
    "list: an infeasible dual": ((at(0, ".dual"), "dual value"), PRICED, 19, step("list", [1, 6])),
    "list: not closed": (OPEN, THREE, 2, step("list", [2, 1])),
    "list: twice": (("form", "not 'list'"), PRICED, 19, LIST, LIST),
    "list: a column that just fits the gap": (
        *((at(2), "column 0 has value 1"), PRICED, 20),
        *(LIST, HALVE, leaf([0, -1], 2)),
    ),
    "slots: a packing kind": ((at(0), "generators only"), THREE, 2, SLOTS),
    "slots: with a dual": (("form", "unknown key 'dual'"), CHAIN, 1, step("slots", [1, 0, 0])),
    "branch: without columns listed": (("form", "not 'branch'"), TRIANGLES, 4, FEW),
    "branch: one side only": (OPEN, TRIANGLES, 4, SLOTS, FEW, TOO_FEW),
    "branch: sides swapped": ((at(2), "does not exceed"), TRIANGLES, 4, SLOTS, FEW, TOO_DEAR),
    "branch: a row leaked to its sibling": (
        *(("form", "2 entries for 1 rows"), TRIANGLES, 4, SLOTS, FEW, TOO_FEW),
        leaf([0, 0, 0, 0, 0, 0, 0], 1, 1),
    ),
    "branch: a contradiction reused": (
        (at(3), "column 0"),
        TRIANGLES,
        9,
        SLOTS,
        FEW,
        *[TOO_FEW] * 2,
    ),
    "branch: the second side starts one higher": (
        *((at(3), "7 does not exceed 2 × 4"), TRIANGLES, 5),
        *(SLOTS, FEW, TOO_FEW, TOO_DEAR),
    ),
    "branch: the first side reaches the stated number": (
        *((at(2), "-1 does not exceed"), TRIANGLES, 9),
        *(SLOTS, branch([0, 1, 2], 2), TOO_FEW),
    ),
    "branch: on a fraction": (("form", "whole number"), TRIANGLES, 4, SLOTS, branch([0], "1/2")),
    "branch: below zero": (("form", "negative"), TRIANGLES, 4, SLOTS, branch([0], -1)),
    "branch: a column twice": ((at(1), "twice"), TRIANGLES, 4, SLOTS, branch([0, 0], 1)),
    "branch: a column out of range": (("form", "only 6"), TRIANGLES, 4, SLOTS, branch([6], 1)),
    "branch: a negative column": (("form", "negative"), TRIANGLES, 4, SLOTS, branch([-1], 1)),
    "cut: a zero divisor": ((at(1), "zero"), PRICED, 19, LIST, step("cut", [0, 1], rows=[])),
    "cut: a fractional value": (
        ("form", "whole"),
        PRICED,
        19,
        LIST,
        step("cut", [1, 0.5], rows=[]),
    ),
    "cut: closes nothing": (OPEN, PRICED, 19, LIST, HALVE),
    "cut: its own row": (("form", "1 entries for 0"), PRICED, 19, LIST, HALVE | {"rows": [1]}),
    "cut: a whole side stays": (
        *((at(2), "0 does not exceed 0"), PRICED, 19),
        *(LIST, step("cut", [1, 1], rows=[]), leaf([0, -1], 1)),
    ),
    "cut: a negative value for generators": (
        *((at(1), "type 1 is negative"), CHAIN, 2),
        *(SLOTS, step("cut", [1, 0, -1], rows=[])),
    ),
    "leaf: a multiplier of the wrong sign": (
        ("form", "negative"),
        PRICED,
        19,
        LIST,
        HALVE,
        leaf([0, 1], -2),
    ),
    "leaf: a row lost": (("form", "0 entries for 1"), PRICED, 19, LIST, HALVE, leaf([0, -1])),
    "leaf: no multipliers": (
        ("form", "lacks the key 'rows'"),
        PRICED,
        19,
        LIST,
        step("leaf", [0, 1]),
    ),
    "leaf: all zero": ((at(1), "0 does not exceed 0"), PRICED, 19, LIST, leaf([0, 0])),
    "leaf: equal to the budget": ((at(1), "does not exceed"), CHAIN, 2, SLOTS, leaf([2, 1, 1])),
    "leaf: only the last column is overvalued": (
        *((at(1), "column 1 has value 12, above 1 × its cost 10"), PRICED, 18),
        *(step("list", [1, 0]), leaf([1, 6])),
    ),
    "leaf: a fractional cost": (
        (at(1), "column 0"),
        system([1], ([0], "1/2")),
        1,
        SLOTS,
        leaf([1, 1]),
    ),
    "leaf: a slot's smaller item": ((at(1), "column 0"), CHAIN, 2, SLOTS, leaf([1, 0, 2])),
    "leaf: a negative value for generators": (
        (at(1), "negative"),
        CHAIN,
        2,
        SLOTS,
        leaf([0, -1, 0]),
    ),
}


@pytest.mark.parametrize("name", REJECTED)
def test_rejected(name):
    (named, words), instance, bound, *steps = REJECTED[name]
    assert_rejected(proving(instance, bound, *steps), named, words)


def test_a_weaker_proof_leaves_the_bound_of_the_dual():
    certificate = proving(THREE, 1, step("dual", [2, 1]), dual={"scale": 2, "values": [1]})
    assert derive(certificate).lower_bound == 2


def test_a_proof_needs_a_cover_behind_it():
    certificate = proving(THREE, 2, step("dual", [2, 1]))
    without = evidence(THREE, dual=certificate["dual"], proof=certificate["proof"])
    assert_rejected(without, "form", "lacks the key 'cover'")
