import copy
import random
from collections import Counter
from fractions import Fraction
from itertools import pairwise

import pytest
import z3
from hypothesis import given, settings
from hypothesis import strategies as st

import setcover_verify as sv
from setcover_verify import strategies
from setcover_verify.evidence.result import certified_json
from setcover_verify.model.errors import MisfitError
from setcover_verify.model.order import Order
from setcover_verify.smt import stated
from setcover_verify.smt.families import Generated, Packed
from setcover_verify.smt.second_opinion import recheck
from setcover_verify.smt.solver import find_model
from setcover_verify.smt.terms import numeral
from tests import brute_force
from tests.kernel import theory
from tests.kernel.tiny import JOB_KINDS, as_pieces, jobs
from tests.kernel.writing import shop, stored

# Item 0 is above 1 and 2. The cheap generator has one slot, so it cannot hold both.
FORK = {
    "kind": "generators",
    "items": [{"demand": 0}, {}, {}],
    "order": [[0, 1], [0, 2]],
    "generators": [{"items": [0], "cost": 1}, {"items": [0, 0], "cost": 3}],
}
BINS = {"kind": "bin_packing", "capacity": 10, "items": [{"size": s} for s in (6, 4, 6, 5)]}


def seeded(examples):
    return settings(max_examples=examples, derandomize=True, deadline=None)


def parts(instance, cover, cost, **more):
    return {
        "instance": instance,
        "claim": {"status": "feasible", "cost": cost},
        "cover": cover,
    } | more


@seeded(250)
@given(strategies.instances(), st.data())
def test_z3_and_the_kernel_agree_on_patterns_and_costs(instance, data):
    written = instance.to_dict()
    items = stated.items_of(written)
    generated = instance.kind == "generators"
    family = Generated(written, items, float("inf")) if generated else Packed(written, items)
    held = Counter(
        data.draw(st.lists(st.sampled_from(range(len(items))), max_size=4)) if items else []
    )
    bin_type = data.draw(st.sampled_from([None, None, 0, 1, -1]))
    fits, cost = family.realise(stated.Use(held, 1, bin_type))
    try:
        price, _ = instance.realise(tuple(sorted(held.items())), bin_type)
        agreed = f"(and {fits} (= {cost} {numeral(price)}))"
    except MisfitError:
        agreed = f"(not {fits})"
    assert find_model(f"(assert (not {agreed}))", light=True) is None


@seeded(60)
@given(strategies.instances(), st.data())
def test_what_the_solvers_certify_is_confirmed(instance, data):
    assert recheck(sv.solve(instance, exact_lp=True).certificate) > 0
    assert recheck(sv.round_cover(instance).certificate) > 0
    numbers = st.integers(0, len(instance.demands))
    guess = data.draw(st.lists(st.lists(numbers, max_size=2), max_size=3))
    singles = [[item] for item, demand in enumerate(instance.demands) for _ in range(demand)]
    surplus = data.draw(st.booleans())
    for solution in (guess, guess + singles):
        assert recheck(sv.audit(instance, solution, allow_surplus=surplus).certificate) > 0


def test_a_kernel_that_trusts_principal_up_sets_is_caught(monkeypatch):
    def careless(self, pattern, slots):
        def room(item):
            return sum(copies for slot, copies in slots if self.below[slot] >> item & 1)

        return {} if all(copies <= room(item) for item, copies in pattern) else None

    monkeypatch.setattr(Order, "assignment", careless)
    dual = {"scale": 1, "values": [0, 0, 0]}
    result = certified_json(sv.Instance.from_dict(FORK), {"cover": [[1, 2]], "dual": dual})
    assert result.cost == 1
    with pytest.raises(sv.CertificateError, match="z3: cover does not cost 1"):
        recheck(result.certificate)


def audited(solution, status, allow_surplus=True):
    certificate = parts(BINS, [[0, 1], [2], [3]], "3")
    certificate["claim"]["status"] = status
    return certificate | {"audit": {"solution": solution, "allow_surplus": allow_surplus}}


def test_conditions_are_counted():
    # Two patterns, Hall's condition, the demand and the cost.
    assert recheck(parts(FORK, [[1], [2]], "2")) == 5


@pytest.mark.parametrize(
    ("certificate", "message"),
    [
        (parts(FORK, [{"items": [1, 2], "bin": 0}], "1"), "multiset 0 is no pattern"),
        (parts(FORK, [{"items": [1, 2], "bin": -1}], "3"), "multiset 0 is no pattern"),
        (parts(FORK, [[1]], "1"), r"up-set \{0, 1, 2\} has demand 2 but only 1"),
        (parts(FORK, [[1], [1]], "2"), "does not match the demand"),
        (parts(BINS, [[0, 1], [2, 3]], "2"), "multiset 1 is no pattern"),
        (parts(BINS, [[0, 1], [2], [-1]], "3"), "multiset 2 is no pattern"),
        (parts(BINS, [[0, 1], [2], [3]], "2"), "does not cost 2"),
        (parts(BINS, {"patterns": [[0, 1], [2]], "rejected": [3]}, "2"), "cannot be rejected"),
        (parts(BINS, [{"items": [0], "count": -1}], "2"), "cannot be read"),
        (parts(BINS | {"kind": "strip_packing"}, [[0]], "1"), "cannot be read"),
        (parts(BINS, [], "0", unfit_item=0), "item 0 fits a pattern"),
        (audited([[0, 1], [2], [3]], "invalid"), "called invalid is a valid cover"),
        (audited([[0, 1], [2], [3, 1]], "optimal", False), "does not match the demand"),
        (audited({"patterns": [[0, 1], [2], [3]], "unknown": ["x"]}, "optimal"), "unknown item"),
        ({}, "cannot be read"),
    ],
)
def test_false_statements_are_rejected(certificate, message):
    with pytest.raises(sv.CertificateError, match=message):
        recheck(certificate)


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ({"order": {"chains": [[0, 1, 2]]}}, "type 2 cannot replace type 1"),
        ({"fractional": {"scale": 1, "patterns": [[0, 1], [2]]}}, "fractional misses its demand"),
        ({"fractional": {"scale": 0, "patterns": []}}, "fractional misses its demand"),
    ],
)
def test_proofs_speak_of_merged_types(more, message):
    """The types are 6 (twice), 4 and 5."""
    right = {
        "order": {"chains": [[0, 2, 1]]},
        "fractional": {"scale": 2, "patterns": [{"items": [0, 1], "count": 4}, [2, 2]]},
    }
    certificate = parts(BINS, [[0, 1], [2], [3]], "3", **right)
    assert recheck(certificate) > 0
    with pytest.raises(sv.CertificateError, match=message):
        recheck(certificate | more)


def test_an_item_that_fits_nowhere_is_confirmed():
    instance = sv.Instance.from_dict(BINS | {"capacity": 5})
    assert recheck(sv.solve(instance).certificate) == 1


def test_rounded_costs_are_confirmed():
    items = [{"size": 3 + i % 5, "position": 100 + 7 * i % 11} for i in range(11)]
    instance = sv.Instance.from_dict({"kind": "train_delivery", "capacity": 10, "items": items})
    assert recheck(sv.round_cover(instance, epsilon=Fraction(1, 2)).certificate) > 0


@pytest.fixture(scope="module")
def rounded():
    draw = random.Random(1)
    sizes = draw.sample(range(251, 500), 80)
    items = [{"size": size, "demand": draw.randint(1, 1000)} for size in sizes]
    instance = sv.Instance.from_dict({"kind": "bin_packing", "capacity": 1000, "items": items})
    result = sv.round_cover(instance)
    assert result.rounds >= 2
    assert recheck(result.certificate) > 0
    return result.certificate


def round_a_group_down(certificate):
    second = certificate["rounding"]["rounds"][1]
    pieces = stated.multiset(second["demands"]).total()
    smallest = str(certificate["order"]["chains"][0][-1])
    second["demands"] = {smallest: pieces}


def lose_the_last_discards(certificate):
    discarding = [step for step in certificate["rounding"]["rounds"] if step["discarded"]]
    discarding[-1]["discarded"] = []


def understate_the_loss(certificate):
    certificate["claim"]["run_bound"] = "0"


@pytest.mark.parametrize(
    ("tamper", "message"),
    [
        (round_a_group_down, "round 1: the up-set"),
        (lose_the_last_discards, r"round \d: the up-set"),
        (understate_the_loss, "the rounds pay more"),
    ],
)
def test_wrong_rounds_are_rejected(rounded, tamper, message):
    certificate = copy.deepcopy(rounded)
    tamper(certificate)
    with pytest.raises(sv.CertificateError, match=message):
        recheck(certificate)


def test_unknown_confirms_nothing(monkeypatch):
    monkeypatch.setattr(z3.Solver, "check", lambda solver: z3.unknown)
    with pytest.raises(sv.LimitError, match="unknown"):
        recheck(parts(BINS, [[0, 1], [2], [3]], "3"))


def confirmed(certificate):
    try:
        return recheck(certificate) > 0
    except sv.CertificateError:
        return False


@pytest.mark.parametrize("kind", JOB_KINDS)
def test_plans_for_jobs_are_judged_as_at_the_saw(kind):
    rng, seen = random.Random(kind), Counter()
    for data in jobs(kind, 60 if kind == "variable_sized" else 15):
        pieces = as_pieces(brute_force.demands_of(data))
        cuts = [0, *(k for k in range(1, len(pieces)) if rng.random() < 0.7), len(pieces)]
        plan = [pieces[a:b] for a, b in pairwise(cuts)]
        cost = brute_force.solution_cost(data, plan, in_certificate=True)
        audit = {"solution": plan, "allow_surplus": False}
        invalid = {"instance": data, "claim": {"status": "invalid"}, "audit": audit}
        assert confirmed(invalid) == (cost is None), (data, plan)
        seen[cost is None] += 1
        if cost is not None:
            stated_parts = {"parts": [{}] * len(theory.parts(data))}
            assert confirmed(parts(data, plan, str(cost), **stated_parts))
            assert not confirmed(parts(data, plan, str(cost + 1), **stated_parts))
    assert min(seen[True], seen[False]) > 1


def test_a_plan_is_charged_the_least_that_the_stock_allows():
    offcut = shop([(10, 1, 1), (10, 10)], (9, 2))
    assert [cost for cost in (2, 11, 20) if confirmed(parts(offcut, [[0], [0]], cost))] == [11]
    too_many = {"scale": 2, "patterns": [{"items": [0], "count": 4, "bin": 0}]}
    assert not confirmed(parts(offcut, [[0], [0]], 11, fractional=too_many))


@pytest.mark.parametrize("name", ["solve", "exact_lp", "round", "audit", "shortage", "worths"])
def test_the_corpus_of_jobs_is_confirmed(name):
    assert confirmed(stored(f"job_{name}"))


def test_each_material_is_looked_at():
    certificate = stored("job_round")
    certificate["parts"][-1]["rounding"] |= {"tiny": [], "rounds": []}
    assert not confirmed(certificate)


@pytest.mark.parametrize("change", [{"stock": 8}, {"capacity": 1460}])
def test_a_shortage_needs_a_stock_that_is_short_of_bins_that_would_do(change):
    certificate = stored("job_shortage")
    certificate["instance"]["bins"][0] |= change
    assert not confirmed(certificate)
