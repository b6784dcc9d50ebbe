"""Format 2's rules over the numbers of bins: named cases that they accept and that they reject."""

from collections import Counter
from fractions import Fraction
from random import Random

import pytest

from setcover_verify import Instance
from setcover_verify.kernel.bounds.pricing import above_worth, reaching
from tests import brute_force
from tests.kernel import theory
from tests.kernel.tiny import JOB_KINDS, as_pairs, as_pieces, dot, jobs
from tests.kernel.writing import (
    accepted,
    assert_rejected,
    dual,
    packing,
    proving,
    second,
    shop,
    step,
    system,
    trivial,
)

from .test_tree import PRICED, THREE, branch, leaf, split

# Class 0 is one cheap offcut, class 1 a dear bar. Each holds one piece: the optimum is 11.
OFFCUT = shop([(10, 1, 1), (10, 10)], (9, 2))
# The shorter and dearer type is needed once the long one runs out: the optimum is 7.
SHORTER = shop([(10, 2, 1), (6, 5)], (6, 2))
# The optimum is 4 + 1, with 5 + 5 in the long bar: [0, 1] there would leave a 5 to the dear type.
TRADE = shop([(3, 1), (10, 4, 1), (5, 9)], (5, 2), (3, 1))
# In PRICED the classes cost 1, 9 and 10, and hold 0, 1 and 2 pieces.
COUNTS = step("counts")


def counted(rule, vector, worths=(), rows=(), **keys):
    return step(rule, vector, worths=list(worths), rows=list(rows), **keys)


def listing(vector, worths=(), rows=(), slack=0, keep=()):
    return counted("list", vector, worths, rows, slack=slack, keep=list(keep))


def shown(instance, bound, *steps, **parts):
    return second(proving(instance, bound, *steps, **parts))


PAID_BACK = counted("leaf", [1, 10], [10, 10], [0] * 9)  # n₀ + 10 n₁ ≥ 20 − 9
ONE_LARGE = branch([2], 1)
BY_SMALL = counted("leaf", [1, 9], [0, 9, 18], [0] * 8)
BY_LARGE = counted("leaf", [1], rows=[0] * 10)
ALL_LISTED = listing([0], keep=[0])
LONG = 10**30

ACCEPTED = {
    "leaf: the stock is the first row": (OFFCUT, 11, COUNTS, PAID_BACK),
    "leaf: long numbers": (
        *(OFFCUT, 11, COUNTS),
        step("leaf", [LONG, 10 * LONG], worths=[10 * LONG] * 2, rows={"0": 9 * LONG}),
    ),
    "leaf: a shorter, dearer type": (SHORTER, 7, COUNTS, counted("leaf", [1, 5], [5, 5], [0] * 3)),
    "leaf: one long worth": (
        *(PRICED, 15, COUNTS),
        counted("leaf", [LONG, 5 * LONG], [0, 5 * LONG, 10 * LONG]),
    ),
    "list: a class half a unit beyond the slack": (
        *(shop([(10, 1, 1), (10, "5/2")], (9, 2)), "5/2", COUNTS),
        *(listing([1], slack=2, keep=[0]), leaf([0, 1], 1)),
    ),
    "leaf: no stock, no row": (THREE, 2, COUNTS, counted("leaf", [2, 1], [2])),
    "leaf: a worth may be too high": (THREE, 2, COUNTS, counted("leaf", [5, 2], [5])),
    "leaf: no items": (packing(10), 0, COUNTS, counted("leaf", [1])),
    "branch: on a class": (PRICED, 19, COUNTS, ONE_LARGE, BY_SMALL, BY_LARGE),
    "cut: rounds up": (
        *(THREE, 2, COUNTS, counted("cut", [2, 1], [2])),
        counted("leaf", [1], rows=[0]),
    ),
    "cut: of rows alone": (
        *(THREE, 2, COUNTS, counted("cut", [1, 1], [2]), counted("cut", [2], rows=[0])),
        counted("leaf", [1], rows=[1]),
    ),
    "list: a pattern in two classes": (OFFCUT, 11, COUNTS, ALL_LISTED, leaf([1, 10], 9)),
    "list: nothing within the slack": (
        *(PRICED, 18, COUNTS, listing([1, 5], [0, 9, 10], slack=3)),
        *(step("cut", [2, 1], rows=[]), leaf([1, 0], 10)),
    ),
    "list: no column": (THREE, 2, COUNTS, listing([3, 1], [2]), leaf([0, 1])),
    "list: kept rows are numbered anew": (
        *(OFFCUT, 11, COUNTS, branch([1], 5), listing([0], keep=[1, 0]), leaf([1, 10], 0, 9)),
        counted("leaf", [1], rows=[1] * 10),
    ),
    "format 1's rules ignore the stock": (OFFCUT, 2, step("dual", [1, 1])),
    "concave costs": (
        *(packing(10, (4, 3), kind="concave_cost", costs=[3, 4]), 7, COUNTS, branch([1], 1)),
        *(counted("leaf", [1, 3], [3, 6], [0, 0]), counted("leaf", [1], rows=[0] * 4)),
    ),
    "rejection": (
        *(packing(10, (4, 3, 3), kind="rejection", bin_cost=4), 7, COUNTS, branch([1], 1)),
        *(counted("leaf", [1, 3], [3, 6], [0, 0]), counted("leaf", [1], rows=[0] * 4)),
    ),
    "train delivery": (
        *(packing(10, (4, 1, 5), (7, 1, 2), kind="train_delivery"), 7, COUNTS),
        counted("leaf", [1, 5, 2], [2, 5]),
    ),
}


@pytest.mark.parametrize("name", ACCEPTED)
def test_accepted(name):
    instance, bound, *_ = ACCEPTED[name]
    assert (
        accepted(shown(*ACCEPTED[name])).lower_bound
        == Fraction(bound)
        <= brute_force.optimum(instance)
    )


def at(position, words):
    return f"proof.steps[{position}]", words


OPEN = "proof.steps", "a case open"
REJECTED = {
    # The three arguments of format 1 that bounds on counts break. The third is in test_jobs.py.
    "the shorter, dearer type is left out": (
        *(("form", "1 worths for 2 classes"), SHORTER, 99, COUNTS),
        counted("leaf", [0, 1], [1], [0]),
    ),
    "the shorter, dearer type is called worthless": (
        *(at(1, "exceeds the worth 0 of class 1"), SHORTER, 99, COUNTS),
        counted("leaf", [0, 1], [1, 0], [0]),
    ),
    "a split below counts": (
        *(("form", "must be one of branch, cut, leaf, list"), TRADE, 9, COUNTS),
        split([1, 0, 0], 1, [0, 1]),
    ),
    "counts below a split": (
        *(("form", "not 'counts'"), OFFCUT, 11, split([1, 0], 0, [0]), COUNTS),
    ),
    "counts twice": (("form", "not 'counts'"), OFFCUT, 11, COUNTS, COUNTS),
    "counts of generators": (at(0, "packing kinds only"), system([1], ([0], 1)), 1, COUNTS),
    "counts with a key": (("form", "unknown key"), OFFCUT, 11, step("counts", rows=[])),
    "counts alone": (OPEN, OFFCUT, 11, COUNTS),
    "a dual that knows the stock": (
        *(("proof.steps[0].dual", "costs only 1"), OFFCUT, 11, step("dual", [2, 11])),
    ),
    "leaf: the bound only meets the budget": (at(1, "not exceed"), OFFCUT, 12, COUNTS, PAID_BACK),
    "leaf: too little is paid back": (
        *(at(1, "column 0 has value 2"), OFFCUT, 11, COUNTS),
        counted("leaf", [1, 10], [10, 10], [0] * 8),
    ),
    "leaf: only the last class is too dear": (
        *(at(1, "column 1 has value 11"), OFFCUT, 11, COUNTS),
        counted("leaf", [1, 10], [10, 11], [0] * 9),
    ),
    "leaf: a multiplier of the wrong sign": (
        *(("form", "must not be negative"), OFFCUT, 11, COUNTS),
        step("leaf", [1], worths=[], rows={"0": -20}),
    ),
    "leaf: a worth below the empty bin's": (
        *(("form", "must not be negative"), PRICED, 19, COUNTS),
        counted("leaf", [1, 5], [-1, 5, 10]),
    ),
    "leaf: a negative value": (at(1, "negative"), THREE, 2, COUNTS, counted("leaf", [1, -1], [0])),
    "leaf: half a worth": (("form", "whole"), THREE, 2, COUNTS, counted("leaf", [1, 0], ["1/2"])),
    "leaf: values without worths": (
        *(("form", "1 values for 0"), THREE, 2, COUNTS, counted("leaf", [1, 1])),
    ),
    "leaf: worths without values": (
        *(("form", "0 values for 1"), THREE, 2, COUNTS, counted("leaf", [1], [1])),
    ),
    "leaf: no worths": (("form", "lacks the key 'worths'"), THREE, 2, COUNTS, leaf([2, 1])),
    "leaf: nothing at all": (at(1, "not exceed"), THREE, 2, COUNTS, counted("leaf", [0])),
    "leaf: a later row": (("form", "only 1"), OFFCUT, 11, COUNTS, counted("leaf", [1], rows=[1])),
    "leaf: row −1": (("form", "negative"), OFFCUT, 11, COUNTS, counted("leaf", [1], rows=[-1])),
    "leaf: an ample stock is no row": (
        *(("form", "only 0"), THREE | {"stock": 3}, 2, COUNTS, counted("leaf", [1], rows=[0])),
    ),
    "leaf: trailing steps": (at(2, "complete"), OFFCUT, 11, COUNTS, PAID_BACK, PAID_BACK),
    "branch: one side is left open": (OPEN, PRICED, 19, COUNTS, ONE_LARGE, BY_SMALL),
    "branch: a sibling's row": (at(3, "column 2"), PRICED, 19, COUNTS, ONE_LARGE, *[BY_SMALL] * 2),
    "branch: on half a bin": (("form", "whole"), PRICED, 19, COUNTS, branch([2], "3/2")),
    "branch: on no class": (("form", "only 3"), PRICED, 19, COUNTS, branch([3], 1)),
    "cut: a zero divisor": (at(1, "scale is zero"), THREE, 2, COUNTS, counted("cut", [0, 1], [2])),
    "cut: a worth too low": (at(1, "the worth 1"), THREE, 3, COUNTS, counted("cut", [1, 1], [1])),
    "list: too little slack": (
        *(at(1, "the slack 2 is below"), PRICED, 19, COUNTS, listing([1, 5], [0, 5, 10], slack=2)),
    ),
    "list: a negative slack": (("form", "negative"), THREE, 2, COUNTS, listing([0], slack=-1)),
    "list: a negative reduced cost": (
        *(at(1, "column 0 has value 2"), THREE, 2, COUNTS, listing([1, 1], [2])),
    ),
    "list: a column at the slack stays": (
        *(at(2, "column 0"), PRICED, 19, COUNTS, listing([1, 5], [0, 5, 10], slack=4)),
        leaf([1, 10]),
    ),
    "list: the stock's multiplier keeps the offcut": (
        *(at(2, "column 0 has value 10"), OFFCUT, 12, COUNTS),
        *(listing([1, 10], [10, 10], [0] * 9), leaf([1, 10])),
    ),
    "list: the dear class stays": (
        *(at(2, "column 1"), OFFCUT, 99, COUNTS, ALL_LISTED, leaf([0, 1], 1)),
    ),
    "list: a row that was not kept": (
        *(("form", "1 entries for 0 rows"), OFFCUT, 11, COUNTS, listing([0]), leaf([1, 10], 9)),
    ),
    "list: keeps a later row": (("form", "only 1"), OFFCUT, 11, COUNTS, listing([0], keep=[1])),
    "list: worths below it": (("form", "'worths'"), OFFCUT, 11, COUNTS, ALL_LISTED, PAID_BACK),
}


@pytest.mark.parametrize("name", REJECTED)
def test_rejected(name):
    reason, *proof = REJECTED[name]
    cover = {"cover": [[0, 0], [1]]} if proof[0] is TRADE else {}
    assert_rejected(shown(*proof, **cover), *reason)


def test_version_1_has_no_counts_and_no_worths():
    assert_rejected(proving(*ACCEPTED["leaf: no stock, no row"]), "form", "not 'counts'")
    assert_rejected(trivial(THREE, dual=dual(2, 1), worths=[2]), "form", "unknown key 'worths'")


def valued(instance, vector, *worths):
    return second(trivial(instance, dual=dual(*vector), worths=list(worths)))


@pytest.mark.parametrize(
    ("certificate", "bound"),
    [
        (valued(OFFCUT, [1, 10], 10, 10), 11),
        (valued(OFFCUT, [3, 4], 4, 4), Fraction(7, 3)),
        (valued(OFFCUT, [2, 1], 1, 1), 1),  # a worth below the cost earns nothing
        (valued(OFFCUT, [1, 0], 9, 0), 0),
        (valued(shop([(10, 1, 2), (10, 10)], (9, 3)), [1, 10], 10, 10), 12),
        (valued(THREE, [2, 1], 2), Fraction(3, 2)),
    ],
)
def test_a_dual_with_worths(certificate, bound):
    assert accepted(certificate).lp_bound == bound


@pytest.mark.parametrize(
    ("certificate", "named", "words"),
    [
        (valued(OFFCUT, [1, 11], 11, 11), "dual", "class 1 is unlimited"),
        (valued(OFFCUT, [1, 10], 9, 10), "dual", "exceeds the worth 9 of class 0"),
        (valued(OFFCUT, [0, 0], 0, 0), "dual", "scale is zero"),
        (valued(OFFCUT, [1, -1], 0, 0), "dual", "negative"),
        (valued(OFFCUT, [1, 0]), "form", "0 worths for 2"),
        (valued(system([1], ([0], 1)), [1, 1], 1), "dual", "packing kinds only"),
    ],
)
def test_a_wrong_dual_with_worths(certificate, named, words):
    assert_rejected(certificate, named, words)


def _classes_by_pattern(data, instance):
    """Where a cheapest cover may need to put each pattern, from the reference's prices."""
    costs = [cost for cost, _ in instance.classes]
    assert costs == sorted(costs)
    for counts, price in brute_force.patterns(data).items():
        if data["kind"] != "variable_sized":
            yield counts, [costs.index(price)]
            continue
        offers = brute_force.offers(data, as_pieces(counts))
        holding = [k for k, number in enumerate(instance.class_types) if number in offers]
        ample = [k for k in holding if instance.classes[k].stock is None]
        yield counts, [k for k in holding if not ample or k <= ample[0]]


@pytest.mark.parametrize("kind", JOB_KINDS)
def test_pricing_and_listing_by_class_miss_no_pattern(kind):
    random, seen = Random(kind), Counter()
    for data in (part for job in jobs(kind) for part in theory.parts(job)):
        instance = Instance.from_dict(data)
        values = [random.randint(0, 4) for _ in instance.demands]
        targets = [random.randint(0, 6) for _ in instance.classes]
        pairs = [(c, k) for c, classes in _classes_by_pattern(data, instance) for k in classes]
        reached = sorted((as_pairs(c), k) for c, k in pairs if dot(values, c) >= targets[k])
        assert reaching(instance, values, targets) == reached
        if any(dot(values, counts) > targets[k] for counts, k in pairs):
            pattern, k = above_worth(instance, values, targets)
            assert sum(values[item] * copies for item, copies in pattern) > targets[k]
            seen["above"] += 1
        seen["left out"] += len(reached) < len(pairs)
    assert min(seen["above"], seen["left out"]) > 3
