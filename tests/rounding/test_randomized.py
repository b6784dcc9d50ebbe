from collections import Counter
from itertools import accumulate
from random import Random

from hypothesis import given, settings
from hypothesis import strategies as st

import setcover_verify as sv
from setcover_verify.kernel.rounding.guarantees import oversampling
from setcover_verify.model.reading import as_pattern
from setcover_verify.rounding import randomized
from tests import brute_force
from tests.instances import plain_rounding

from .totally_ordered import totally_ordered


def cutting_list(demand):
    items = [{"size": size, "demand": demand + size} for size in (47, 36, 31, 22, 14, 9)]
    return sv.Instance.from_dict({"kind": "bin_packing", "capacity": 100, "items": items})


@settings(max_examples=120)
@given(totally_ordered(), st.integers(-5, 5))
def test_the_cover_is_valid_and_within_the_lemmas_factor(data, seed):
    result = plain_rounding(sv.Instance.from_dict(data), method="randomized", seed=seed)
    assert brute_force.solution_cost(data, result.solution.to_dict(), False) == result.cost
    assert result.lower_bound <= brute_force.optimum(data) <= result.cost
    assert sv.check(result.certificate).factor == 4 * oversampling(
        sum(brute_force.demands_of(data))
    )


@settings(max_examples=200)
@given(
    st.lists(st.lists(st.integers(0, 3), max_size=3), max_size=5),
    st.lists(st.integers(0, 2), min_size=4, max_size=4),
)
def test_slots_are_filled_exactly_when_the_prefix_condition_holds(bought, demands):
    slots = Counter(slot for pattern in bought for slot in pattern)
    holds = min(accumulate(slots[item] - demands[item] for item in range(4))) >= 0
    counts = Counter(as_pattern(Counter(pattern)) for pattern in bought)
    filled = randomized.fill_slots(counts, range(4), demands)
    assert (filled is not None) == holds
    if holds:
        data = {
            "kind": "generators",
            "items": [{"demand": demand} for demand in demands],
            "order": [[0, 1], [1, 2], [2, 3]],
            "generators": [{"items": pattern} for pattern in bought],
        }
        uses = [{"items": dict(pattern), "count": times} for pattern, times in filled.items()]
        assert brute_force.solution_cost(data, uses, allow_surplus=False) <= len(bought)


def test_a_sample_buys_lambda_times_x_on_average():
    random, pattern = Random(1), ((0, 1),)
    drawn = Counter(randomized.sample({pattern: 9}, 64, 16, random)[pattern] for _ in range(4000))
    assert drawn.keys() == {2, 3}  # 16 · 9/64 = 2.25
    assert 900 < drawn[3] < 1100


def test_the_seed_alone_decides_the_sample(monkeypatch):
    samples, sample = [], randomized.sample
    monkeypatch.setattr(randomized, "sample", lambda *a: samples.append(sample(*a)) or samples[-1])
    for seed in (0, 0, 1, 2, 3, 4):
        plain_rounding(cutting_list(1), method="randomized", seed=seed)
    assert samples[0] == samples[1]
    assert any(other != samples[0] for other in samples[2:])


def test_failed_samples_are_drawn_again(monkeypatch):
    sample = randomized.sample
    attempts = [
        sample,
        lambda amounts, *_: dict.fromkeys(amounts, 10**9),  # too dear
        lambda amounts, *_: dict.fromkeys(amounts, 0),  # too few slots
    ]
    monkeypatch.setattr(randomized, "sample", lambda *a: attempts.pop()(*a))
    assert plain_rounding(cutting_list(1), method="randomized").solution is not None
    assert not attempts


def test_demands_are_not_expanded():
    result = plain_rounding(cutting_list(10**30), method="randomized")
    assert len(result.solution.patterns) < 30
    assert 10**30 < result.lower_bound <= result.cost


def test_a_generator_with_far_more_slots_than_pieces_is_still_bought():
    generators = [{"items": {"0": 10**9}, "cost": 1000}, {"items": [1], "cost": 1}]
    data = {"kind": "generators", "items": [{}, {}], "order": [[0, 1]], "generators": generators}
    result = plain_rounding(sv.Instance.from_dict(data), method="randomized")
    assert result.lp_bound < 1
    assert 1000 <= result.cost <= result.factor * result.lower_bound
