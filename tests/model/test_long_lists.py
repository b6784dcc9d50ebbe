"""Long lists are read in bulk. What is accepted, what is refused and where stays the same."""

from collections import Counter

import pytest

from setcover_verify import InputError, Instance, LimitError
from setcover_verify.model.cover import Cover, Use
from setcover_verify.model.limits import WORK_PER_ENTRY, metered, spend
from setcover_verify.model.reading import indexes, multiset


def bins_of_ten(*items):
    return Instance.from_dict({"kind": "bin_packing", "capacity": 10, "items": list(items)})


@pytest.mark.parametrize(
    ("odd", "message"),
    [
        ({"size": -1}, r"items\[1\].size is -1"),
        ({"size": True}, r"items\[1\].size must be a number"),
        ({"size": 10**1000}, r"items\[1\].size has more than 1000 digits"),
        ({"size": 4, "demand": -1}, r"items\[1\].demand is -1"),
        ({"size": 4, "demand": None}, r"items\[1\].demand must be a number"),
        ({"size": 4, "name": None}, r"items\[1\].name must be a string"),
        ({"size": 4, "colour": 1}, r"items\[1\] has the unknown key 'colour'"),
        ({"demand": 4}, r"items\[1\] lacks the key 'size'"),
        (["size"], r"items\[1\] must be an object"),
    ],
)
def test_one_odd_item_among_plain_ones_is_named(odd, message):
    with pytest.raises(InputError, match=message):
        bins_of_ten({"size": 3}, odd, {"size": 5})


@pytest.mark.parametrize("odd", [-1, 3, 7, True, "1/2", None])
@pytest.mark.parametrize("read", [indexes, multiset])
def test_one_odd_index_is_refused(read, odd):
    with pytest.raises(InputError):
        read([0, odd, 2], "here", 3)


@pytest.mark.parametrize(
    "odd",
    [
        {"items": [1], "count": -1},
        {"items": [1], "count": True},
        {"items": [True], "count": 1},
        {"items": [1], "times": 1},
        {"items": "1", "count": 1},
        {"items": [1], "count": 1, "colour": 1},
    ],
)
def test_one_odd_use_is_named(odd):
    with pytest.raises(InputError, match=r"solution\[1\]"):
        Cover.from_dict([{"items": [0], "count": 1}, odd])


@pytest.mark.parametrize("more", [[], [-1], [2**62], [7, 7]])
def test_uses_are_read_as_written(more):
    lists = [[2, 0, 2], [], [5, 1, *more]]
    cover = Cover.from_dict([{"items": items, "count": k} for k, items in enumerate(lists)])
    counted = [tuple(sorted(Counter(items).items())) for items in lists]
    assert cover.patterns == tuple(map(Use, counted, range(3)))


def test_a_stated_bin_is_kept():
    assert Cover.from_dict([{"items": [0], "bin": 2}]).patterns == (Use(((0, 1),), 1, 2),)


@pytest.mark.parametrize("items", [[0, 1], [0, "1"]])
def test_each_entry_buys_the_same_work_either_way(items):
    with metered(0):
        Cover.from_dict([{"items": items, "count": 1}])
        spend(3 * WORK_PER_ENTRY)
        with pytest.raises(LimitError):
            spend(1)
