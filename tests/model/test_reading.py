"""Numbers, multisets and JSON, and instances whose assumptions are refused with their values."""

import re
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from setcover_verify import InputError, Instance
from setcover_verify.model.errors import TooLargeError
from setcover_verify.model.reading import brief, json_multiset, multiset, parse_json, signed
from tests.kernel.writing import packing, system


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        *[(-7, -7), ("+7", 7), ("-6/4", Fraction(-3, 2)), ("10/10", 1), (np.int64(3), 3)],
        *[(0.1, Fraction(1, 10)), (Decimal("2.50"), Fraction(5, 2)), ("5.", 5), (".5e1", 5)],
        *[("1E-2", Fraction(1, 100)), (Fraction(4, 2), 2), (2**62, 2**62)],
    ],
)
def test_numbers_are_exact(value, expected):
    assert signed(value, "x") == expected
    assert type(signed(value, "x")) is type(expected)


@pytest.mark.parametrize(
    "value",
    [
        *[True, None, [], {}, "", " 1", "1\n", "1_0", "١", "0x1", "1/-2", "1/2/3", "1.5/2", "--1"],
        *[float("nan"), float("inf"), "1/0", "0/00", 1j, "1" * 1001 + "/" + "1" * 1001 + "/5"],
    ],
    ids=lambda value: repr(value)[:12],
)
def test_other_values_are_no_numbers(value):
    with pytest.raises(InputError, match=r"^x (must be a number|.* divides by zero)"):
        signed(value, "x")


def test_digits_are_limited():
    most = 10**1000 - 1
    for value in (
        most,
        -most,
        f"-{most}/{most - 1}",
        "1e999",
        "1e-999",
        "0.1e1000",
        f".{most - 4}",
    ):
        assert signed(value, "x") == Fraction(value)
    for value in (
        most + 1,
        -most - 1,
        f"1/{most + 1}",
        "1e1000",
        "0e1001",
        "0e-1001",
        "0" * 1002 + "/1",
    ):
        with pytest.raises(TooLargeError, match="x has more than 1000 digits"):
            signed(value, "x")


def test_values_are_quoted_briefly():
    quoted = map(brief, ({}, (), -(10**4000), 10**3999, "x" * 38, "x" * 39))
    long = ["1" + "0" * 36 + "...", repr("x" * 38), "'" + "x" * 36 + "..."]
    assert list(quoted) == ["an object", "a list", "a huge number", *long]


def test_multisets():
    assert multiset([2, 0, 2], "m") == multiset({"2": 2, "1": 0, 0: 1}, "m", 3) == ((0, 1), (2, 2))
    assert json_multiset(((0, 31), (2, 1))) == [0] * 31 + [2]
    assert json_multiset(((0, 32), (2, 1))) == {"0": 32, "2": 1}
    assert json_multiset(tuple((item, 1) for item in range(40))) == list(range(40))
    for value, words in [({"1": 0, "1.0": 1}, "item 1 twice"), ([3], "only 3"), ("01", "a list")]:
        with pytest.raises(InputError, match=words):
            multiset(value, "m", 3)


def test_json():
    assert parse_json('{"a": [0.1, 1e30]}') == {"a": [Fraction(1, 10), 10**30]}
    with pytest.raises(InputError, match="'b' appears twice"):
        parse_json('{"a": 1, "b": 1, "b": 1}')
    with pytest.raises(InputError, match="must be a number, not 'NaN'"):
        parse_json("[NaN]")
    for text in ("[" * 100_000, "1" * 5000, "1e4000"):
        with pytest.raises(TooLargeError):
            parse_json(text)


def concave(*costs):
    return packing(9, kind="concave_cost", costs=list(costs))


def vectors(capacity, *sizes):
    return packing(capacity, *((size, 1) for size in sizes), kind="vector_packing")


def cycle(length):
    return system([1] * length, order=[(i, (i + 1) % length) for i in range(length)])


REFUSED = {
    "an object with a 'kind'": [],
    "an instance is an object": ["kind"],
    "with a 'kind': one of bin_packing": {"items": []},
    "kind must be a string, not 3": {"kind": 3},
    "kind is 'knapsack'; use one of": {"kind": "knapsack"},
    "lacks the key 'capacity'": {"kind": "bin_packing", "items": []},
    "unknown key 'max_items'": packing(9, max_items=2),
    "items must be a list, not 3": packing(9) | {"items": 3},
    "items[0] must be an object, not 3": packing(9) | {"items": [3]},
    "items[0] has the unknown key 'reject_cost'": packing(9, (1, 1, 1)),
    "items[0].name must be a string": packing(9) | {"items": [{"size": 1, "name": 1}]},
    "capacity is 0, but must be positive": packing(0),
    "items[1].size is -1/2, but must not be negative": packing(9, (0, 1), (-0.5, 1)),
    "items[0].demand is 3/2, but must be a whole number": packing(9, (1, 1.5)),
    "items[0].demand is -1": packing(9, (1, -1)),
    "max_items is 0": packing(9, kind="cardinality", max_items=0),
    "max_items is 5/2": packing(9, kind="cardinality", max_items=2.5),
    "costs is empty": concave(),
    "costs[0] is -1": concave(-1),
    "not monotone: f(2) = 1 < f(1) = 2": concave(2, 1),
    "not monotone: f(3) = 2 < f(2) = 3": concave(2, 3, 2),
    "not concave: the step grows in f(0) = 0, f(1) = 1, f(2) = 3": concave(1, 3),
    "not concave: the step grows in f(2) = 4, f(3) = 4, f(4) = 5": concave(3, 4, 4, 5),
    "bins is empty": packing([], kind="variable_sized"),
    "bins[1].capacity is 0": packing([(1, 1), (0, 1)], kind="variable_sized"),
    "bins[0].cost is -1": packing([(1, -1)], kind="variable_sized"),
    "bin_cost is -1": packing(9, kind="rejection", bin_cost=-1),
    "items[0].reject_cost is -2": packing(9, (1, 1, -2), kind="rejection"),
    "items[0].position is -3": packing(9, (1, 1, -3), kind="train_delivery"),
    "capacity is empty": vectors([]),
    "capacity[1] is 0": vectors([1, 0]),
    "items[0].size[0] is -1": vectors([1], [-1]),
    "items[1].size has 1 dimensions, capacity has 2": vectors([1, 1], [1, 1], [1]),
    "items[0].size has 2 dimensions, capacity has 1": vectors([1], [1, 1]),
    "a cycle: items 0 > 1 > 2 > 3 > 4 > 5 > 6 > 7 > 8 > 9 > 10 > 11 > 0": cycle(12),
    "a cycle: items 0 > 1 > 2 > 3 > 4 > 5 > 6 > 7 > 8 > 9 > ... > 12 > 0": cycle(13),
    "order[0] must be a pair": system([1, 1], order=[(0, 1, 1)]),
    "order[0][1] is 2, but there are only 2": system([1, 1], order=[(0, 2)]),
    "generators[0].items is 1, but there are only 1": system([1], ([1], 1)),
    "generators[0].cost is -1": system([1], ([0], -1)),
}


@pytest.mark.parametrize("words", REFUSED)
def test_refused(words):
    with pytest.raises(InputError, match=re.escape(words)):
        Instance.from_dict(REFUSED[words])


A, B = f"1/{10**600}", f"1/{10**600 + 1}"
TOO_LARGE = {
    "sizes": packing(9, (A, 1), (B, 1)),
    "a common denominator just too long": packing(9, (f"1/{2**1000}", 1), (f"1/{5**1000}", 1)),
    "concave costs": concave(B, A),
    "bins' costs": packing([(1, A), (2, B)], kind="variable_sized"),
    "rejection costs": packing(9, (1, 1, A), kind="rejection", bin_cost=B),
    "positions": packing(9, (1, 1, A), (1, 1, B), kind="train_delivery"),
    "generators' costs": system([1], ([0], A), ([0], B)),
    "a demand": packing(9, (1, 10**1000)),
    "dimensions": vectors([1] * 1001),
}


@pytest.mark.parametrize("name", TOO_LARGE)
def test_too_large(name):
    with pytest.raises(TooLargeError, match="1000 di"):
        Instance.from_dict(TOO_LARGE[name])


def test_pseudo_sizes_need_a_short_common_denominator():
    instance = Instance.from_dict(system([1, 1], ({0: 10**600, 1: 10**600 + 1}, 1)))
    with pytest.raises(TooLargeError, match="pseudo sizes"):
        instance.pseudo_sizes()


def test_defaults_equality_and_repr():
    short = {"kind": "generators", "items": [{"name": "a"}], "generators": [{"items": [0]}]}
    instance, long = Instance.from_dict(short), system([1], ([0], 1))
    assert instance.to_dict() == long | {"items": [{"demand": 1, "name": "a"}]}
    assert eval(repr(instance)) == instance != Instance.from_dict(long)
    assert instance != short
    assert len({instance, Instance.from_dict(short)}) == 1
    assert Instance.from_dict(packing(9, kind="rejection")).to_dict()["bin_cost"] == 1
    assert len(Instance.from_dict(vectors([1] * 1000)).capacity) == 1000
