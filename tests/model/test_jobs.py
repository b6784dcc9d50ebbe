"""Kerf, trim, stock and materials, against what happens at the saw."""

from collections import Counter
from fractions import Fraction
from itertools import product
from random import Random

import pytest
from hypothesis.vendor.pretty import pretty

from setcover_verify import InputError, Instance, LimitError
from setcover_verify.model import instance as instance_module
from setcover_verify.model.cover import Cover, Use, judge, with_bins_stated, with_rejections_stated
from setcover_verify.model.errors import MisfitError
from setcover_verify.model.reading import abridged, shown
from setcover_verify.model.sameness import same_problem
from tests import brute_force
from tests.kernel import theory
from tests.kernel.tiny import JOB_KINDS, as_pairs, as_pieces, jobs
from tests.kernel.writing import packing, shop, system

every_kind = pytest.mark.parametrize("kind", JOB_KINDS)


def judged(data, solution):
    try:
        return judge(Instance.from_dict(data), Cover.from_dict(solution))[0]
    except MisfitError as error:
        return str(error)


def bar(items, number, count=1):
    return {"items": items, "bin": number, "count": count}


@every_kind
def test_patterns_their_costs_and_the_order(kind):
    fitting = Counter()
    for data in jobs(kind):
        instance, items = Instance.from_dict(data), range(len(data["items"]))
        assert Instance.from_dict(instance.to_dict()) == instance
        assert brute_force.stocks(instance.to_dict()) == brute_force.stocks(data)
        for counts in product(*(range(min(demand, 2) + 1) for demand in instance.demands)):
            cost = instance.cost(as_pairs(counts))
            assert cost == brute_force.cost(data, as_pieces(counts)), (data, counts)
            fitting[cost is not None] += sum(counts) > 1
        order = {(i, j) for i, j in product(items, items) if instance.replaces(i, j)}
        assert order == theory.order(data)
    assert min(fitting[True], fitting[False]) > 5


@every_kind
def test_each_material_is_a_problem_of_its_own(kind):
    assert any(len(theory.parts(data)) > 1 for data in jobs(kind))
    for data in jobs(kind):
        parts = Instance.from_dict(data).parts()
        assert sorted(i for part in parts for i in part.type_of) == [*range(len(data["items"]))]
        for (types, type_of), expected in zip(parts, theory.parts(data), strict=True):
            assert types == Instance.from_dict(expected)
            assert types.cost_values() == theory.cost_values(expected)
            assert types.pseudo_sizes() == theory.pseudo_sizes(expected)
            for item, number in type_of.items():
                assert types.sizes[number] == Fraction(data["items"][item]["size"])


@pytest.mark.parametrize("kind", ["bin_packing", "cardinality", "variable_sized"])
def test_a_plan_costs_the_least_that_the_stock_allows(kind):
    random, seen = Random(kind), Counter()
    for data in jobs(kind, 150 if kind == "variable_sized" else 30):
        pieces, types = as_pieces(brute_force.demands_of(data)), len(data.get("bins", [0]))
        for _ in range(4):
            bins = [[] for _ in range(len(pieces) + 1)]
            for piece in pieces:
                random.choice(bins).append(piece)
            plan = [
                {"items": held, "count": count}
                | ({"bin": random.randrange(types)} if random.random() < 0.1 else {})
                for held, count in Counter(map(tuple, bins)).items()
                if held or random.random() < 0.2
            ]
            cost, expected = judged(data, plan), brute_force.solution_cost(data, plan)
            assert (None if isinstance(cost, str) else cost) == expected, (data, plan)
            seen["short" if "exceeds the stock" in str(cost) else expected is not None] += 1
    assert min(seen["short"], seen[True]) > 3


OFFCUT = shop([(10, 10), (10, 1, 1), (6, 3)], (9, 1), (5, 1))
WOODS = shop([(10, 5, None, "oak"), (8, 4), (20, 1, 0, "oak")], (4, 1, "oak"), (4, 1, "ash"))
NAMED = shop([(10, 1, 1)], (9, 2))
NAMED["bins"][0]["name"] = "offcut"
LONE = packing(10, (4, 2, 1), (4, 1, 2), kind="rejection", bin_cost=5)
PLANS = {
    "the last piece needs no kerf": (shop(10, (4, 2), kerf=2), [[0, 0]], 1),
    "a whole bar needs no cut": (shop(10, (10, 1), kerf=2), [[0]], 1),
    "the kerf is forgotten": (
        *(shop(10, (5, 2), kerf="0.5"), [[0, 0]]),
        "pattern 0 is overfull by 0.5: load 10 + 1 × kerf 0.5, capacity 10",
    ),
    "the trim is taken once": (shop(10, (4, 2), trim=2), [[0, 0]], 1),
    "the trim is forgotten": (
        *(shop(10, (10, 1), trim=1, kerf=1), [[0]]),
        "pattern 0 is overfull by 1: load 10 + trim 1, capacity 10",
    ),
    "no kerf to speak of": (
        *(shop(10, (6, 2)), [[0, 0]]),
        "pattern 0 is overfull by 2: load 12, capacity 10",
    ),
    "a bar costs its length by default": (shop([(7,), (9,)], (8, 1)), [[0]], 9),
    "the fullest pattern takes the offcut": (OFFCUT, [[1], [0]], 4),
    "a stated type goes first": (OFFCUT, [[0], bar([1], 1)], 11),
    "one use, two types": (shop([(10, 10), (10, 1, 1)], (9, 3)), [{"items": [0], "count": 3}], 21),
    "an empty bin chooses last": (
        *(shop([(5, 1, 1, "oak"), (5, 2, 1, "ash")], (0, 1, "oak")), [[], [0]], 3),
    ),
    "an empty bin uses stock": (
        *(shop(10, (4, 1), stock=1), [[], [0]]),
        "pattern 0 exceeds the stock by 1: it needs a bin, with a stock of 1",
    ),
    "the emptiest bin is the one too many": (
        *(shop(10, (1, 2), (9, 1), kind="cardinality", max_items=2, stock=1), [[0, 0], [1]]),
        "pattern 0 exceeds the stock by 1: it needs a bin, with a stock of 1",
    ),
    "an empty bin is the cheapest": (shop([(9, 5), (5, 1)], (9, 1)), [[0], []], 6),
    "but not one that the trim uses up": (shop([(9, 5), (1, 1)], (1, 1), trim=2), [[0], []], 10),
    "a lone piece in a bin pays for the bin": (LONE, [[0], [0], [1]], 15),
    "two copies are never a rejection": (LONE, [[0, 0], [1]], 10),
    "a rejection is listed apart": (LONE, {"patterns": [[0, 0]], "rejected": [1]}, 7),
    **{
        f"a lone item {item}": (
            *(LONE, [[item]]),
            f"pattern 0 names the unknown item {item}: the instance has 2, numbered from 0",
        )
        for item in (-3, 2)
    },
    "the offcut twice": (
        *(NAMED, [bar([0], 0, 2)]),
        "pattern 0 exceeds the stock by 1: it needs bin type 0 ('offcut', 10), with a stock of 1",
    ),
    "three types are named": (
        *(shop([(c, c, 1) for c in (5, 6, 7, 8)], (5, 5)), [{"items": [0], "count": 5}]),
        "pattern 0 exceeds the stock by 1: it needs "
        + " or ".join(f"bin type {k} ({k + 5}), with a stock of 1" for k in range(3)),
    ),
    "a type without a material takes any": (WOODS, [bar([0], 1), [1]], 8),
    "but one at a time": (WOODS, [[0, 1]], "pattern 0 mixes material 'oak' and material 'ash'"),
    "no material is a material": (
        *(shop(10, (1, 1, "oak"), (1, 1)), [[0, 1]]),
        "pattern 0 mixes material 'oak' and no stated material",
    ),
    "another material's type": (
        *(WOODS, [[0], bar([1], 0)]),
        "pattern 1 has material 'ash', but bin type 0 (10) is of material 'oak'",
    ),
    "only a type out of stock holds it": (
        *(WOODS, [[0, 0, 0], [1]]),
        "pattern 0 needs bin type 2 (20), which is out of stock",
    ),
    "too long for its own material": (
        *(WOODS, [[0], [1, 1, 1]]),
        "pattern 1 is overfull by 4: load 12, capacity 8",
    ),
    "no type for the material": (
        *(shop([(10, 1, None, "oak")], (1, 1, "ash")), [[0]]),
        "pattern 0 has material 'ash', for which there is no bin type",
    ),
}


@pytest.mark.parametrize("name", PLANS)
def test_plans(name):
    data, plan, expected = PLANS[name]
    assert judged(data, plan) == expected
    assert brute_force.solution_cost(data, plan) == (None if type(expected) is str else expected)


TWO = (1, 1, "oak"), (1, 1, "ash")
REFUSED = {
    "a shared stock": (shop(10, *TWO, stock=5), "^stock is ambiguous: .* 'oak' and .* 'ash'"),
    "three materials": (shop(10, *TWO, (1, 1), stock=5), "^stock is ambiguous"),
    "a shared bin type": (shop([(10, 1), (9, 1, 1)], *TWO), r"bins\[1\].stock is ambiguous"),
    "nothing left by the trim": (shop(10, trim=10), "leaves nothing of 10"),
    "a negative kerf": (shop(10, kerf=-1), "must not be negative"),
    "a negative stock": (shop(10, stock=-1), "must not be negative"),
    "half a bar": (shop([(10, 1, "1/2")]), "whole number"),
    "a bar of no length": (shop([(0, 1), (5, 1)]), "must be positive"),
    "a negative price": (shop([(5, -1)]), "must not be negative"),
    "one stock for several types": (shop([(10, 1)], stock=1), "unknown key 'stock'"),
    "a kerf in open_end": (shop(10, kind="open_end", kerf=1), "unknown key 'kerf'"),
    "a material in open_end": (shop(10, *TWO, kind="open_end"), "unknown key 'material'"),
    "a material that is no text": (shop(10, (1, 1, 7)), "must be a string"),
    "an endless material": (shop(10, (1, 1, "x" * 1001)), "more than 1000 characters"),
    "an endless material of a bin": (shop([(1, 1, 1, "x" * 1001)]), "more than 1000 characters"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_refused(name):
    with pytest.raises(InputError, match=REFUSED[name][1]):
        Instance.from_dict(REFUSED[name][0])


@pytest.mark.parametrize(
    ("data", "binds"),
    [
        (shop(10, (4, 3)), False),
        (shop(10, (4, 3), stock=3), False),
        (shop(10, (4, 3), stock=2), True),
        (shop([(10, 1, 3), (10, 2, 1)], (4, 3)), False),
        (shop([(10, 1, 2), (10, 2)], (4, 3)), True),
        (shop([(10, 1, 2), (10, 2)], (4, 2), (3, 1)), True),
        (shop([(10, 1, 2), (10, 1)], (4, 3)), False),
        (shop([(9, 1, 2), (10, 1)], (4, 3)), False),
        (shop([(10, 1, 0), (10, 2)], *TWO), False),
        (shop([(10, 1, 1, "x" * 1000), (10, 2)], (4, 3)), False),
        (system([1], ([0], 1)), False),
    ],
)
def test_whether_the_stock_can_run_out(data, binds):
    assert Instance.from_dict(data).stock_can_bind is binds


def test_only_names_and_the_unit_may_differ_in_the_same_problem():
    plain = Instance.from_dict(shop([(10, 1, 1)], (9, 2)))
    assert same_problem(plain, Instance.from_dict(NAMED | {"unit": "mm"}))
    others = [NAMED | {"kerf": 1}, NAMED | {"trim": 1}, shop([(10, 1)], (9, 2))]
    others += [shop([(10, 1, 1, "oak")], (9, 2)), shop([(10, 1, 1)], (9, 2, "oak"))]
    assert not any(same_problem(plain, Instance.from_dict(other)) for other in others)


def test_patterns_are_not_laid_out_across_materials():
    with pytest.raises(InputError, match="one material at a time"):
        Instance.from_dict(shop(10, *TWO)).layout([1, 1])


def test_pieces(monkeypatch):
    instance = Instance.from_dict(packing(10, (4, 2), (9, 0), ("1/2", 1)))
    instance.pieces.clear()  # solvers sort and consume their input
    assert instance.pieces == [4, 4, Fraction(1, 2)]
    assert Instance.from_dict(system([2, 1], ([0, 1], 1))).pieces == [0, 0, 1]
    assert instance_module.MAX_PIECES == 10_000_000  # as the manual says
    monkeypatch.setattr(instance_module, "MAX_PIECES", 3)
    assert Instance.from_dict(packing(10, (4, 3))).pieces == [4, 4, 4]
    with pytest.raises(LimitError, match="cannot be listed"):
        Instance.from_dict(packing(10, (4, 2), (3, 2))).pieces.sort()


def test_only_a_lone_piece_without_a_bin_changes_between_a_user_and_a_certificate():
    instance = Instance.from_dict(LONE)
    others = Use(((0, 2),)), Use(((0, 1),), 1, 0), Use(((0, 1), (1, 1))), Use(((-1, 1),))
    cover = Cover((Use(((0, 1),), 2), Use(((1, 1),)), *others))
    assert with_rejections_stated(instance, cover) == Cover(others, ((0, 2), (1, 1)))
    stated = Use(((0, 1),), 2, 0), Use(((1, 1),), 1, 0)
    assert with_bins_stated(instance, cover) == Cover((*stated, *others))


def test_a_bar_that_the_trim_uses_up_holds_only_pieces_of_no_length():
    data = shop([(2, 1), (9, 1, None, "oak")], (0, 1), ("1/2", 0), trim=2)
    assert Instance.from_dict(data).pseudo_sizes() == theory.pseudo_sizes(data) == ([0, 0.5], 1)


def test_types_of_one_cost_leave_no_choice_to_state():
    assert Instance.from_dict(shop([(9, 1), (5, 1)])).open_choice() is None


@pytest.mark.parametrize("text", ["7", "-12.5", "1/3", "0.000000000001", "1/10000000000000"])
def test_numbers_are_shown_as_decimals_where_those_are_short(text):
    assert shown(Fraction(text)) == text


def test_a_long_instance_is_shown_in_part():
    small, large = (Instance.from_dict(packing(9, *[(1, 1)] * count)) for count in (2, 999))
    assert pretty(small) == repr(small)
    assert pretty(large) == f"{repr(large)[:1000]} … ({len(repr(large)):,} characters in all)"
    assert abridged("x" * 1000) == "x" * 1000
