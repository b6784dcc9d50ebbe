"""Jobs with kerf, trim, stock and materials, against the cheapest way to hand out bars."""

import os
from collections import Counter
from fractions import Fraction
from functools import cache
from random import Random

import pytest

import setcover_verify as sv
from setcover_verify.optimum import counting
from setcover_verify.optimum.proofs import count_lp
from tests.instances import bins

JOBS = int(os.environ.get("JOBS", 80))


def cheapest(data):
    """Give the first piece left a bar, with each set of other pieces; None if nothing works."""
    pieces = [(i["size"], i.get("material")) for i in data["items"] for _ in range(i["demand"])]
    bars = data.get("bins") or [{"capacity": data["capacity"], "cost": 1, "stock": data["stock"]}]

    @cache
    def bars_for(chosen):
        sizes, materials = zip(*(p for k, p in enumerate(pieces) if chosen >> k & 1), strict=True)
        length = sum(sizes) + (len(sizes) - 1) * data["kerf"] + data["trim"]
        return [
            b
            for b, bar in enumerate(bars)
            if length <= bar["capacity"] and set(materials) == {bar.get("material", materials[0])}
        ]

    @cache
    def best(left, stock):
        if not left:
            return 0
        offers, chosen = [], left
        while chosen:
            for b in bars_for(chosen) if chosen & left & -left else ():
                after = tuple(n - (k == b) if n else n for k, n in enumerate(stock))
                if stock[b] != 0 and (rest := best(left ^ chosen, after)) is not None:
                    offers.append(bars[b]["cost"] + rest)
            chosen = chosen - 1 & left
        return min(offers, default=None)

    return best(2 ** len(pieces) - 1, tuple(bar.get("stock") for bar in bars))


def job(seed):
    random = Random(seed)
    materials = random.choice([[{}], [{}], [{"material": "oak"}, {"material": "elm"}]])
    items = [
        {"size": random.randint(0, 14), "demand": random.randint(1, 2)} | random.choice(materials)
        for _ in range(4)
    ]
    data = {"items": items, "kerf": random.randint(0, 2), "trim": random.choice([0, 3])}
    if materials == [{}] and random.random() < 0.15:
        return data | {"kind": "bin_packing", "capacity": 20, "stock": random.randint(1, 4)}
    scale = random.choice([1, 1, Fraction(1, 7), 10**15])
    bars = [
        {
            "capacity": random.randint(17 if k < 2 else 2, 30),
            "cost": random.randint(0, 20) * scale + k,
        }
        | ({"stock": random.randint(0, 3)} if random.random() < 0.8 else {})
        | materials[k % len(materials)]
        for k in range(random.randint(2, 5))
    ]
    return data | {"kind": "variable_sized", "bins": bars}


@pytest.mark.parametrize("steering", ["none", "exact arithmetic", "no dives"])
def test_small_jobs_agree_with_brute_force(steering, monkeypatch):
    if steering == "exact arithmetic":
        monkeypatch.setattr(count_lp, "fits_floats", lambda *_: False)
    if steering == "no dives":  # so that listing has to find the covers
        monkeypatch.setattr(counting, "fill", lambda *_: iter(()))
    seen = Counter()
    for seed in range(JOBS):
        data = job(f"{steering} {seed}")
        instance, optimum = sv.Instance.from_dict(data), cheapest(data)
        result = sv.solve(instance, exact_lp=seed % 5 == 0)
        expected = "infeasible" if optimum is None else "optimal"
        assert (result.status, result.cost) == (expected, optimum), data
        assert (result.lp_value is not None) == (seed % 5 == 0 and optimum is not None), data
        seen.update(result.certificate.keys() & {"shortage", "parts", "worths", "proof"})
    assert min(seen[key] for key in ("shortage", "parts", "worths", "proof")) >= 3, seen


def test_whole_counts_that_cannot_be_filled_are_refuted_by_listing():
    """Fieldhouse's pieces need six bars, where the LP needs fewer than five."""
    items = bins(30, (15, 3), (10, 5), (6, 9)).to_dict()["items"]
    bars = [{"capacity": 30, "cost": 10, "stock": 5}, {"capacity": 15, "cost": 9}]
    result = sv.solve(
        sv.Instance.from_dict({"kind": "variable_sized", "bins": bars, "items": items})
    )
    assert (result.status, result.cost) == ("optimal", 59)
    assert "list" in {step["rule"] for step in result.certificate["proof"]["steps"]}
    short = sv.Instance.from_dict({"kind": "variable_sized", "bins": bars[:1], "items": items})
    assert "17 piece(s) of 6 or more do not go into 5 × 30" in sv.solve(short).reason


def test_huge_demands_are_never_expanded():
    many = 10**18
    bars = [{"capacity": 10, "cost": 3, "stock": many // 4}, {"capacity": 5, "cost": 2}]
    data = {"kind": "variable_sized", "bins": bars, "items": [{"size": 5, "demand": many + 1}]}
    result = sv.solve(sv.Instance.from_dict(data))
    assert (result.status, result.cost) == ("optimal", 3 * many // 4 + 2 * (many // 2 + 1))


def test_a_job_of_the_first_format_keeps_it_where_a_short_proof_exists():
    bars = [{"capacity": 100, "cost": 31}, {"capacity": 70, "cost": 23}]
    items = [{"size": size, "demand": 2} for size in (58, 45, 36, 31, 22)] + [{"size": 40}]
    result = sv.solve(
        sv.Instance.from_dict({"kind": "variable_sized", "bins": bars, "items": items})
    )
    assert (result.status, result.certificate["version"]) == ("optimal", 1)
    assert "proof" in result.certificate


def test_no_time_and_no_cover_is_undecided():
    items = [{"size": size, "demand": 2} for size in (51, 27, 26, 23, 23)]
    data = {"kind": "bin_packing", "capacity": 100, "stock": 3, "items": items}
    with pytest.raises(sv.LimitError, match="no cover within the stock"):
        sv.solve(sv.Instance.from_dict(data), time_limit=0)
    assert sv.solve(sv.Instance.from_dict(data)).cost == 3


@pytest.mark.parametrize(("stock", "binds"), [(2, True), (3, False)])
def test_round_needs_a_stock_that_cannot_run_out(stock, binds):
    data = {
        "kind": "bin_packing",
        "capacity": 9,
        "stock": stock,
        "items": [{"size": 4, "demand": 3}],
    }
    if binds:
        with pytest.raises(sv.InputError, match=r"Theorem 1.*use solve"):
            sv.round_cover(sv.Instance.from_dict(data))
    else:
        assert sv.round_cover(sv.Instance.from_dict(data)).cost == 2
