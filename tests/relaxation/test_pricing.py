import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from setcover_verify import strategies
from setcover_verify.relaxation.certify import relax
from setcover_verify.relaxation.greedy import greedy_cover
from setcover_verify.relaxation.pricers import knapsack
from tests import brute_force
from tests.instances import KINDS, bins, narrow

packings = strategies.instances(kinds=KINDS[:-1], min_size=1, max_size=7, max_capacity=10**6)


@given(packings, st.data(), st.sampled_from([1, 2**21]))
def test_pricer_finds_the_most_profitable_pattern(instance, data, cells):
    values = np.array([data.draw(st.integers(0, 20)) / 20 for _ in instance.demands])
    largest = instance.largest_cost() or 1
    profits = {
        tuple((i, n) for i, n in enumerate(counts) if n): values @ counts - float(cost / largest)
        for counts, cost in brute_force.patterns(instance.to_dict()).items()
    }
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(knapsack, "_FIRST_CELLS", cells)
        offer = knapsack.KnapsackPricer(instance, instance.demands).offer(values, 100)
    assert offer.complete
    offered = max((profits[pattern] for pattern in offer.patterns), default=0)
    assert offered == pytest.approx(max([0, *profits.values()]), abs=1e-8)


@given(strategies.instances(max_size=10**6, max_capacity=100))
def test_greedy_cover_is_exact(instance):
    cover = greedy_cover(instance, dict(enumerate(instance.demands)))
    covered = [0] * len(instance.demands)
    for pattern, times in cover.items():
        assert instance.cost(pattern) is not None
        for item, copies in pattern:
            covered[item] += copies * times
    assert tuple(covered) == instance.demands


@pytest.mark.parametrize("kind", KINDS)
def test_floating_point_lp_is_made_exact_at_a_tiny_loss(kind):
    instance = narrow(kind, 50)
    rounded, exact = relax(instance), relax(instance, exact=True)
    assert exact.bound == exact.fractional.cost(instance)
    assert rounded.dual.bound(instance, instance.demands, "dual") == rounded.bound
    assert 0 <= exact.bound - rounded.bound < exact.bound / 10**9
    assert len(rounded.fractional.patterns) <= 50


def test_sampling_knows_which_loads_occur():
    """Even sizes never fill an odd room. A coarse table could not tell, and would search on."""
    instance = bins(8001, *range(1000, 1800, 2))
    pricer = knapsack.KnapsackPricer(instance, instance.demands)
    assert knapsack.Sampler(pricer, np.array(instance.sizes) / 8001, 0).count(10) == 0
