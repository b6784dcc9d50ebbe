from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import setcover_verify as sv
from setcover_verify.set_systems import cover_by_doubling
from tests import brute_force


@given(st.lists(st.integers(1, 10), max_size=8), st.sampled_from([[1], [2, 3, "3.5"]]))
def test_the_sets_partition_the_items_at_no_more_than_twice_the_optimum(sizes, costs):
    items = [{"size": size} for size in sorted(sizes, reverse=True)]
    data = {"kind": "concave_cost", "capacity": 10, "costs": costs, "items": items}

    def oracle(chosen):
        assert isinstance(chosen, frozenset)
        assert chosen and chosen <= set(range(len(items)))
        return brute_force.cost(data, list(chosen))

    sets, cost = cover_by_doubling(len(items), oracle)
    assert brute_force.solution_cost(data, [list(s) for s in sets], allow_surplus=False) == cost
    assert cost <= 2 * brute_force.optimum(data)


def test_a_multiset_is_priced_by_the_least_set_that_dominates_it():
    """b and c are both rounded up to b, and {b, b} is priced as {a, b}, not as {b, c} or {b}."""
    asked = set()

    def oracle(chosen):
        asked.add("".join(sorted(chosen)))
        return len(chosen) == 1 or chosen == set("bc")

    assert cover_by_doubling("abc", oracle).cost == 3
    assert asked == {"a", "b", "c", "ab"}


def test_sixty_items_with_decimal_costs():
    weights = {f"parcel {k}": 80 - k for k in range(60)}
    sets, cost = cover_by_doubling(weights, lambda s: sum(map(weights.get, s)) <= 200 and 0.1)
    assert sorted(item for s in sets for item in s) == sorted(weights)
    assert cost == Fraction(len(sets), 10)
    assert len(sets) <= 2 * sum(weights.values()) / 200


def test_an_order_that_is_seen_to_fail_is_refused():
    with pytest.raises(
        sv.InputError, match=r"\{'b'\} costs 1, but \{'c'\}, which it dominates, is"
    ):
        cover_by_doubling("abc", lambda chosen: chosen in ({"a"}, {"b"}))


def test_an_item_that_fits_nowhere_is_named():
    with pytest.raises(sv.InputError, match=r"no cover exists: the oracle refuses \{'a'\}"):
        cover_by_doubling("abc", lambda chosen: "a" not in chosen)


def test_too_many_items_are_refused_without_a_question():
    with pytest.raises(sv.LimitError, match="only 63 pieces"):
        cover_by_doubling(128, lambda chosen: 1 / 0)


def test_items_without_an_order_are_refused():
    with pytest.raises(sv.InputError, match="a set has no order"):
        cover_by_doubling({"a", "b"}, len)
