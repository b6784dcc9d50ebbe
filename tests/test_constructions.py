import json
import runpy
import sys
from fractions import Fraction
from itertools import combinations
from pathlib import Path

import pytest

import setcover_verify as sv
from setcover_verify.constructions import lemma5, lemma11, theorem6, theorem8, triangles
from setcover_verify.smt.second_opinion import recheck

FOLDER = Path(__file__).parents[1] / "certificates" / "paper"
INSTANCES = runpy.run_path(str(FOLDER / "rebuild.py"))["INSTANCES"]

# (OPT, OPT_f), by the paper's arguments. None: the paper says nothing.
EXPECTED = {
    **{f"triangles_{t}": (2 * t, Fraction(3 * t, 2)) for t in (1, 4)},
    **{f"lemma5_m{m}": (2 * m, Fraction(3 * m, 2)) for m in range(1, 7)},
    "theorem6_d2_m2": (8, 6),
    "theorem6_d3_m4": (24, 18),
    **{f"lemma11_k{k}": (k, Fraction(2**k - 1, 2 ** (k - 1))) for k in (2, 3, 4)},
    "theorem8_yes_k2": (4, 4),
    "theorem8_no_k2": (6, None),
}


def test_every_certificate_is_accounted_for():
    assert {path.stem for path in FOLDER.glob("*.json")} == set(INSTANCES) == set(EXPECTED)


@pytest.mark.parametrize("name", EXPECTED)
def test_the_shipped_certificates_prove_the_papers_values(name):
    path = FOLDER / f"{name}.json"
    verdict = sv.check(path, instance=INSTANCES[name])
    optimum, lp = EXPECTED[name]
    assert (verdict.status, verdict.cost) == ("optimal", optimum)
    assert verdict.lp_value is not None
    assert verdict.lp_value == lp or lp is None
    assert recheck(json.loads(path.read_text())) > 0


def test_the_script_rebuilds_the_same_claims(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "argv", ["rebuild.py", str(tmp_path)])
    runpy.run_path(str(FOLDER / "rebuild.py"), run_name="__main__")
    for name in EXPECTED:
        assert sv.check(tmp_path / f"{name}.json") == sv.check(FOLDER / f"{name}.json")


def test_the_magnitudes():
    assert sum(lemma5(6).demands) == 3_030_303_030_300
    assert sum(lemma11(4).demands) == (8**16 - 8) // 7


def test_theorem6_has_incomparable_chains():
    assert theorem6(2, 3).to_dict()["order"] == [[0, 1], [1, 2], [3, 4], [4, 5]]


def test_lemma11_puts_each_group_in_half_of_the_generators():
    instance = lemma11(3)
    holders = [sum(item in dict(g.slots) for g in instance.generators) for item in range(7)]
    assert holders == [4] * 7


@pytest.mark.parametrize(
    "sizes", [[3, 3, 3, 3], [1, 5, 2, 4, 4], [9, 8, 7, 6, 4, 3, 3], [9, 1, 1, 1]]
)
def test_theorem8_keeps_exactly_the_subsets_that_fit(sizes):
    instance, n, ordered = theorem8(sizes, 1), len(sizes), sorted(sizes, reverse=True)
    for subset in (s for count in range(1, n + 1) for s in combinations(range(n), count)):
        fits = 2 * sum(ordered[i] for i in subset) <= sum(sizes)
        assert (instance.cost(tuple((i, n**2) for i in subset)) is not None) == fits


@pytest.mark.parametrize(
    "sizes", [[1, 1, 1, 1], [2, 2, 2, 1], [3, 2, 2, 1], [4, 3, 3, 2, 2], [4, 4, 4, 4, 2], [3] * 5]
)
def test_theorem8_decides_partition(sizes):
    subsets = (s for count in range(len(sizes)) for s in combinations(sizes, count))
    splits = any(2 * sum(subset) == sum(sizes) for subset in subsets)
    result = sv.solve(theorem8(sizes, 1))
    assert (result.status, result.cost) == ("optimal", 2 if splits else 3)


@pytest.mark.parametrize(
    ("build", "arguments", "message"),
    [
        (triangles, [0], "count is 0, but must be positive"),
        (triangles, [10**9], "at most 6666"),
        (lemma5, [1.5], "levels is 3/2, but must be a whole number"),
        (lemma5, [True], "levels must be a number"),
        (lemma5, [500], "at most 499"),
        (theorem6, [-1, 2], "chains is -1"),
        (lemma11, [10], "at most 9"),
        (theorem8, [[1, 2, 3], 1], "more than 3k = 3 sizes, but there are 3"),
        (theorem8, [[1, 2, 0, 3], 1], r"sizes\[2\] is 0"),
        (theorem8, [7, 1], "sizes must be a list"),
        (theorem8, [[1] * 21, 1], "at most 20"),
    ],
)
def test_bad_parameters_are_named(build, arguments, message):
    with pytest.raises(sv.InputError, match=message):
        build(*arguments)
