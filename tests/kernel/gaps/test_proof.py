"""A verdict is about exactly the stated question."""

import gc
import json
from fractions import Fraction

import pytest

from setcover_verify import CertificateError, Instance, LimitError, Solution, check
from setcover_verify.kernel.certificate import derive
from setcover_verify.kernel.gaps.subsets import Subsets
from setcover_verify.kernel.verdict import claim_of
from tests.kernel.writing import assert_rejected, packing, singletons, system, trivial

from .writing import FOLDER, question, stored


def rejected(proof, named, *parts):
    assert_rejected(proof, named, *parts, judge=check)


def test_the_verdict():
    verdict = check(FOLDER / "two_chains_and_costs.json")
    assert (verdict.status, verdict.gap, verdict.ratio) == ("proved", Fraction(2, 3), 1.5)
    assert (verdict.items, verdict.width, verdict.max_set_size) == (4, 2, 3)
    assert (verdict.costs, verdict.bin_packing) == ((Fraction(2, 3), 1), False)
    assert verdict.cost - verdict.lp_value == verdict.gap
    assert "witness" not in repr(verdict)


@pytest.mark.parametrize(
    ("change", "named", "part"),
    [
        ({"version": 2}, "form", "version is 2"),
        ({"version": True}, "form", "version is True"),
        ({"format": "setcover-verify-gap"}, "form", "format"),
        ({"claim": {}}, "form", "unknown key"),
        ({"gap": "1/3"}, "gap", "the witness has 1/2"),
        ({"gap": "2/3"}, "gap", "the witness has 1/2"),
        ({"gap": 0.5}, "form", "must be a string"),
        ({"gap": "-1/2"}, "form", "negative"),
        ({"ratio": "4/3"}, "ratio", "the witness has 6/5"),
        ({"items": 5}, "gap_witness", "5 items"),
        ({"items": 0}, "form", "between 1 and items"),
        ({"items": -4}, "form", "negative"),
        ({"width": 0}, "form", "between 1 and items"),
        ({"width": 5}, "form", "between 1 and items"),
        ({"width": 4}, "cases", "chains [1, 1, 1, 1]"),
        ({"max_set_size": 0}, "form", "between 1 and items"),
        ({"max_set_size": 5}, "form", "between 1 and items"),
        ({"max_set_size": 1}, "gap_witness", "at most 1 items"),
        ({"max_set_size": 3}, "cases[0]", "step"),
        ({"costs": ["1/2", "1"]}, "cases", "optimum 1"),
        ({"costs": ["2"]}, "gap_witness", "not among the costs"),
        ({"costs": []}, "form", "must rise"),
        ({"costs": [0]}, "form", "must rise"),
        ({"costs": [1, 1]}, "form", "must rise"),
        ({"costs": [1, 2, 0]}, "form", "must rise"),
        ({"costs": [-1, 1]}, "form", "negative"),
        ({"bin_packing": 0}, "form", "true or false"),
        ({"bin_packing": True}, "gap_witness", "kind is generators"),
        ({"bin_packing": True, "width": 2}, "form", "width 1"),
        ({"bin_packing": True, "costs": [2]}, "form", "width 1"),
        ({"cases": []}, "cases", "none for the chains [4] and the optimum 2"),
        ({"cases": [{"chains": [-4], "optimum": 2, "steps": ""}]}, "form", "negative"),
        ({"cases": [{"chains": [4], "optimum": -2, "steps": ""}]}, "form", "negative"),
        ({"cases": [{"chains": [4], "optimum": 2, "steps": []}]}, "form", "a string"),
        ({"gap_witness": str(FOLDER / "four.json")}, "gap_witness", "is an object"),
        ({"ratio_witness": stored("four_in_pairs")}, "ratio_witness", "is an object"),
    ],
    ids=lambda value: str(value)[:40],
)
def test_another_question_or_answer_is_rejected(change, named, part):
    rejected(stored("four_in_pairs") | change, named, part)


@pytest.mark.parametrize(
    ("at_the_limit", "beyond"),
    [
        ({"items": 16}, {"items": 17}),
        ({"costs": [*range(6)]}, {"costs": [*range(7)]}),
        ({"costs": [1, 10_000]}, {"costs": [1, 10_001]}),
        ({"costs": ["1/3", "10000/3"]}, {"costs": ["1/10001", 1]}),
    ],
)
def test_limits(at_the_limit, beyond):
    with pytest.raises(CertificateError):
        check(stored("four") | at_the_limit)
    with pytest.raises(LimitError):
        check(stored("four") | beyond)


def test_a_proof_for_bin_packing_is_none_for_all_families():
    rejected(stored("five_packed") | {"bin_packing": False}, "gap_witness", "kind is bin_packing")


@pytest.mark.parametrize("key", stored("four"))
def test_no_key_has_a_default(key):
    rejected({k: value for k, value in stored("four").items() if k != key}, "form")


def test_every_case_is_needed_once_and_checked():
    proof = stored("two_chains_and_costs")
    cases = proof["cases"]
    assert {tuple(case["chains"]) for case in cases} == {(3, 1), (2, 2)}
    assert check(proof | {"cases": cases[::-1]}) == check(proof)
    for k, case in enumerate(cases):
        others = cases[:k] + cases[k + 1 :]
        rejected(proof | {"cases": [*others, others[0]]}, "cases", "there is none")
        rejected(proof | {"cases": [case | {"steps": "x"}, *others]}, "cases[0]")
    for extra in cases[0], cases[0] | {"optimum": "9"}:
        rejected(proof | {"cases": [*cases, extra]}, "cases", "twice")


def test_each_split_is_checked_on_its_own_chains():
    proof = stored("two_chains_and_costs")
    trees = {case["optimum"]: case["steps"] for case in proof["cases"] if case["chains"] == [2, 2]}
    cases = [case | {"steps": trees[case["optimum"]]} for case in proof["cases"]]
    with pytest.raises(CertificateError) as caught:
        check(proof | {"cases": cases})
    assert cases[int(caught.value.step[6:-1])]["chains"] == [3, 1]


@pytest.mark.parametrize("value", ["gap", "ratio"])
def test_a_lesser_witness_does_not_make_a_lesser_value_true(value):
    lesser = stored("four_in_pairs")
    rejected(stored("four") | {k: lesser[k] for k in (value, f"{value}_witness")}, "cases[0]")


def test_the_floor_is_in_the_unit_of_the_costs():
    for factor in Fraction(1, 7), Fraction(7):
        proof, lesser = (scaled(stored(name), factor) for name in ("four", "four_in_pairs"))
        assert check(proof).gap == factor * 2 / 3
        rejected(proof | {k: lesser[k] for k in ("gap", "gap_witness")}, "cases[0]")


def scaled(proof, factor):
    from setcover_verify import solve

    for key in "gap_witness", "ratio_witness":
        instance = proof[key]["instance"]
        instance["generators"] = [g | {"cost": str(factor)} for g in instance["generators"]]
        proof[key] = solve(Instance.from_dict(instance), exact_lp=True).certificate
    cases = [case | {"optimum": str(int(case["optimum"]) * factor)} for case in proof["cases"]]
    return proof | {
        "costs": [str(factor)],
        "gap": str(Fraction(proof["gap"]) * factor),
        "cases": cases,
    }


@pytest.mark.parametrize("key", ["gap_witness", "ratio_witness"])
def test_a_witness_must_be_checked_optimal_and_exact(key):
    proof = stored("four")
    witness = proof[key]
    rejected(proof | {key: witness | {"cover": [], "claim": witness["claim"]}}, key)
    rejected(proof | {key: witness | {"claim": {"status": "optimal"}}}, key, "claim")
    singletons = [{"items": [item], "count": 1} for item in range(4)]
    inexact = {k: value for k, value in witness.items() if k != "fractional"}
    for weaker in witness | {"cover": {"patterns": singletons}}, inexact:
        weaker["claim"] = claim_of(derive(weaker))
        rejected(proof | {key: weaker}, key, "an optimum and an exact LP value")


def test_an_instance_and_a_solution_are_compared_with_the_gaps_witness():
    proof = stored("four")
    proof["ratio_witness"]["instance"]["order"].append([0, 3])
    own, other = (
        Instance.from_dict(proof[k]["instance"]) for k in ("gap_witness", "ratio_witness")
    )
    cover = Solution.from_dict(proof["gap_witness"]["cover"])
    assert own != other
    assert check(proof, instance=own, solution=cover).gap == Fraction(2, 3)
    with pytest.raises(CertificateError, match="another instance"):
        check(proof, instance=other)
    with pytest.raises(CertificateError, match="another solution"):
        check(proof, solution=Solution.from_dict({"patterns": []}))


def test_a_family_that_costs_nothing_has_ratio_1():
    instance = system([1], ([0], 0))
    witness = trivial(instance, fractional={"scale": 1, "patterns": singletons(instance)})
    witness["claim"] = claim_of(derive(witness))
    cases = [{"chains": [1], "optimum": 1, "steps": "w1"}]
    proof = stored("one_item") | {"costs": [0, 1], "ratio_witness": witness, "cases": cases}
    assert check(proof).ratio == 1


def test_the_tables_of_a_finished_split_are_freed_at_once():
    def alive():
        return sum(type(value) is Subsets for value in gc.get_objects(0))

    gc.collect(0)
    gc.disable()
    try:
        check(stored("two_chains_and_costs"))
        assert not alive()
    finally:
        gc.enable()


def test_a_file_with_trailing_data(tmp_path):
    (path := tmp_path / "proof.json").write_text(json.dumps(stored("four")) + "{}")
    rejected(path, "form", "not valid JSON")


CHAIN, ONES, PAIR = [(0, 1), (1, 2)], [1, 1, 1], ([0, 1], 1)
SIZES = (2, 1), (1, 1), (3, 1)
PACKED = {"size": 2, "packing": True}
OAK = packing(5, *SIZES)
OAK["items"][0]["material"] = "oak"
WITNESSES = {
    "one chain": ({"size": 2}, system(ONES, PAIR, order=CHAIN), None),
    "fewer chains": ({"width": 3}, system(ONES, PAIR, order=CHAIN), None),
    "two chains": ({"width": 2}, system(ONES, PAIR, order=CHAIN[1:]), None),
    "a chain too many": ({}, system(ONES, PAIR, order=CHAIN[1:]), "1 chains"),
    "a fork": ({}, system(ONES, PAIR, order=[(0, 1), (0, 2)]), "1 chains"),
    "an item too few": ({}, system([1, 1], PAIR, order=CHAIN[:1]), "3 items"),
    "an item twice": ({}, system([1, 2, 1], PAIR, order=CHAIN), "wanted once"),
    "an item unwanted": ({}, system([1, 0, 1], PAIR, order=CHAIN), "wanted once"),
    "a set too large": ({"size": 2}, system(ONES, PAIR, ([0, 1, 2], 1), order=CHAIN), "at most 2"),
    "a slot twice": ({}, system(ONES, ([1, 0, 0], 1), order=CHAIN), "not a set"),
    "another cost": ({"costs": [1, 3]}, system(ONES, PAIR, ([0], 2), order=CHAIN), "costs 2"),
    "two fit": (PACKED, packing(5, *SIZES), None),
    "three fit": (PACKED, packing(6, *SIZES), "more than 2"),
    "the smallest fit": (PACKED | {"size": 1}, packing(3, *SIZES[::-1]), "more than 1"),
    "a kerf": (PACKED, packing(5, *SIZES, kerf=1), "kerf"),
    "a trim": (PACKED, packing(5, *SIZES, trim=1), "trim"),
    "a stock": (PACKED, packing(5, *SIZES, stock=2), "stock"),
    "materials": (PACKED, OAK, "materials"),
    "another kind": (PACKED, packing(5, *SIZES, kind="open_end"), "open_end"),
}


@pytest.mark.parametrize("name", WITNESSES)
def test_which_instances_are_witnesses(name):
    limits, instance, expected = WITNESSES[name]
    objection = question(3, **limits).objection(Instance.from_dict(instance))
    assert objection is None if expected is None else expected in objection
