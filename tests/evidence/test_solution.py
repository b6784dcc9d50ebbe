from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

import setcover_verify as sv
from setcover_verify.evidence.covers import substitute
from tests.instances import bins


def test_equal_sizes_are_handed_out_by_demand():
    solution = sv.Solution.from_sizes(bins(10, 4, (4, 2), 0.1), [[4, 4], [4.0, 0.1]])
    assert [use.items for use in solution.patterns] == [((0, 1), (1, 1)), ((1, 1), (2, 1))]


def test_sizes_that_do_not_identify_items_are_refused():
    items = [{"size": 4, "position": 1}, {"size": 4, "position": 2}]
    instance = sv.Instance.from_dict({"kind": "train_delivery", "capacity": 9, "items": items})
    with pytest.raises(sv.InputError, match="give item numbers"):
        sv.Solution.from_sizes(instance, [[4, 4]])


def test_vector_sizes():
    data = {"kind": "vector_packing", "capacity": [5, 5], "items": [{"size": [1, 2], "demand": 2}]}
    solution = sv.Solution.from_sizes(sv.Instance.from_dict(data), [[(1, 2), [1, 2]]])
    assert solution.to_dict() == {"patterns": [{"items": [0, 0], "count": 1}]}


amounts = st.integers(1, 4) | st.integers(1, 10**20)


@given(st.lists(st.tuples(amounts, amounts), max_size=5), st.lists(amounts, max_size=5))
def test_substitution_fills_as_many_places_as_it_can(uses, runs):
    counts = Counter()
    for places, times in uses:
        counts[((0, places),)] += times
    filled = substitute(counts, {0: list(enumerate(runs))})
    placed = Counter()
    for pattern, times in filled.items():
        placed.update({item: copies * times for item, copies in pattern})
    assert placed.total() == min(sum(runs), sum(places * times for places, times in uses))
    assert all(copies <= runs[item] for item, copies in placed.items())
    assert filled.total() <= counts.total()


RAILS = sv.Instance.from_dict(
    {"kind": "bin_packing", "capacity": 10, "items": [{"size": 4, "demand": 2}, {"size": 6}]}
)


@pytest.mark.parametrize(
    ("pieces", "status"),
    [
        ([[0, 2], [1]], "optimal"),
        ([[0, 2], [1, 0]], "optimal"),  # in surplus
        ([[0, 2], [0]], "invalid"),  # an equal piece is left out
        ([[0, 2], [1, 3]], "invalid"),
        ([[0, -1], [1]], "invalid"),
    ],
)
def test_from_pieces(pieces, status):
    assert sv.audit(RAILS, sv.Solution.from_pieces(RAILS, pieces)).status == status


def test_from_sets():
    sets = [{"items": [0, 0], "cost": 9}, {"items": [0, 1], "cost": 2}]
    data = {"kind": "generators", "items": [{}, {}], "order": [[0, 1]], "generators": sets}
    instance = sv.Instance.from_dict(data)
    assert sv.audit(instance, sv.Solution.from_sets(instance, {0})).cost == 9
    assert sv.audit(instance, sv.Solution.from_sets(instance, [1, -1])).status == "invalid"
    with pytest.raises(sv.InputError, match="no sets"):
        sv.Solution.from_sets(RAILS, [0])
