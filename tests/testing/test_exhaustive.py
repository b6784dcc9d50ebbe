import pytest
from hypothesis import given
from hypothesis import strategies as st

import setcover_verify as sv
from setcover_verify import strategies
from setcover_verify.model.cover import judge
from setcover_verify.model.instance import KINDS
from setcover_verify.testing.bounds import dual_bound, volume_bound
from setcover_verify.testing.exhaustive import best_cover
from tests import brute_force
from tests.kernel.tiny import JOB_KINDS, jobs

from .solvers import packing


@pytest.mark.parametrize("kind", KINDS)
@given(data=st.data())
def test_agrees_with_brute_force_also_on_zeros_and_misfits(kind, data):
    options = data.draw(st.sampled_from([{}, {"places": 2}, {"max_capacity": 10**20}]))
    form = data.draw(strategies.instances(kinds=kind, max_size=6, **options)).to_dict()
    if form["items"]:
        item = data.draw(st.sampled_from(form["items"]))
        key = data.draw(st.sampled_from([None, *item]))
        if key and not isinstance(item[key], list):
            item[key] = data.draw(st.sampled_from([0, 2] if key == "demand" else [0, 1, 10**6]))
    instance, optimum = sv.Instance.from_dict(form), brute_force.optimum(form)
    cover = best_cover(instance)
    if optimum is None:
        assert cover is None
    else:
        assert brute_force.solution_cost(form, cover.to_dict(), False) == optimum
        assert max(volume_bound(instance), dual_bound(instance, cover)) <= optimum


@pytest.mark.parametrize("kind", JOB_KINDS)
def test_on_jobs_it_finds_the_optimum_or_leaves_the_stock_to_the_kernel(kind):
    found = 0
    for form in jobs(kind, 80 if kind == "variable_sized" else 30):
        instance, optimum = sv.Instance.from_dict(form), brute_force.optimum(form)
        if (cover := best_cover(instance)) is None:
            assert optimum is None or instance.stock_can_bind
            continue
        assert brute_force.solution_cost(form, cover.to_dict(), False) == optimum
        assert max(volume_bound(instance), dual_bound(instance, cover)) <= optimum
        found += 1
    assert found > 10


@given(strategies.instances(min_size=8, max_size=13))
def test_agrees_with_the_kernel(instance):
    result = sv.solve(instance)
    assert (result.status, result.cost) == ("optimal", judge(instance, best_cover(instance))[0])


def test_declines_what_is_beyond_it():
    assert best_cover(packing(100, *range(1, 18))) is None
    bins = [{"capacity": 5, "cost": 2**62}]
    form = {"kind": "variable_sized", "bins": bins, "items": [{"size": 3, "demand": 4}]}
    assert best_cover(sv.Instance.from_dict(form)) is None
