"""Format 2's parts: a bound for each material, fractional covers within stock, and shortages."""

from fractions import Fraction

import pytest

from setcover_verify import LimitError
from setcover_verify.kernel.certificate import derive
from setcover_verify.model import instance as instance_module
from setcover_verify.model.cover import Cover
from tests import brute_force

from .bounds.test_counts import COUNTS, OFFCUT, counted
from .rounding.test_rounds import three_rounds, with_epsilon
from .writing import (
    accepted,
    assert_rejected,
    dual,
    evidence,
    packing,
    second,
    shop,
    singletons,
    step,
    system,
    trivial,
    use,
)

# Each wood needs 3/2 bars in the LP, and 2 in a cover. Items 0 and 2 are one type.
WOODS = shop(10, (4, 2, "oak"), (5, 3, "ash"), (4, 1, "oak"))
COVER = [[0, 0], [2], [1, 1], [1]]
HALF, NONE = {"dual": dual(2, 1)}, {"dual": dual(1, 0)}
PAIRS = {"fractional": {"scale": 2, "patterns": [use([0, 0], 3)]}}
ORDER = {"order": {"chains": [[0]], "antichain": [0]}}
DOUBLING, RANDOMIZED = ({"rounding": {"method": m}} for m in ("doubling", "randomized"))
AUDIT = {"solution": singletons(WOODS), "allow_surplus": False}


def woods(*parts, **keys):
    return second(evidence(WOODS, **{"cover": COVER, "parts": list(parts)} | keys))


def twice(certificate):
    """The same job and evidence in two materials."""
    data, count = certificate["instance"], len(certificate["instance"]["items"])
    items = [item | {"material": m} for m in ("oak", "ash") for item in data["items"]]
    uses = Cover.from_dict(certificate["cover"]).patterns
    part = {key: certificate[key] for key in ("dual", "order", "rounding")}
    cover = [use({i + shift: n for i, n in u.items}, u.times) for shift in (0, count) for u in uses]
    return second(evidence(data | {"items": items}, cover=cover, parts=[part, part]))


PARTS = {
    "each bound is rounded up on its own": (
        woods(HALF, HALF),
        {"status": "optimal", "lp_bound": 3, "lower_bound": 4, "lp_value": None},
    ),
    "a proof for one material": (
        woods(NONE, NONE | {"proof": {"bound": 2, "steps": [step("dual", [2, 1])]}}),
        {"status": "feasible", "lp_bound": 0, "lower_bound": 2},
    ),
    "the LP's value": (woods(HALF | PAIRS, HALF | PAIRS), {"lp_value": 3}),
    "one material's LP value is not the whole's": (woods(HALF | PAIRS, NONE), {"lp_value": None}),
    "an audit's B adds up": (
        woods(HALF | ORDER, HALF | ORDER, audit=AUDIT),
        {"status": "suboptimal", "best_cost": 4, "theorem_bound": 42, "within_bound": True},
    ),
    "a factor": (woods(HALF | DOUBLING, NONE | DOUBLING), {"factor": 2, "lower_bound": 2}),
    "the largest factor": (
        second(
            evidence(
                shop(10, (6, 1, "oak"), (6, 2, "ash")),
                cover=[[0], [1], [1]],
                parts=[{"dual": dual(1, 1)} | RANDOMIZED] * 2,
            )
        ),
        {"factor": 96},
    ),
    "a fractional cover that uses up the stock": (
        second(
            trivial(
                OFFCUT,
                dual=dual(1, 10),
                worths=[10, 10],
                fractional={"scale": 2, "patterns": [use([0], 2), use([0], 2) | {"bin": 1}]},
            )
        ),
        {"status": "optimal", "lp_value": 11},
    ),
    "Theorem 1 with an ample stock": (
        second(trivial(shop(10, (6, 1), stock=1), audit=AUDIT | {"solution": [[0]]}, **ORDER)),
        {"theorem_bound": 3},
    ),
    "an audit takes types within the stock": (
        second(trivial(OFFCUT, audit=AUDIT | {"solution": [[0], [0]]})),
        {
            "cost": 11,
            "assumed": "each pattern with no stated bin type takes the cheapest that holds it, "
            "as far as the stock allows",
        },
    ),
    "version 2 holds all that version 1 does": (second(trivial(packing(10, (6, 1)))), {"cost": 1}),
}


@pytest.mark.parametrize("name", PARTS)
def test_accepted(name):
    certificate, facts = PARTS[name]
    verdict = accepted(certificate)
    assert {key: getattr(verdict, key) for key in facts} == facts


@pytest.mark.parametrize("certificate", [three_rounds("bin_packing"), with_epsilon(1)])
def test_roundings_add_up(certificate):
    one, two = accepted(certificate), accepted(twice(certificate))
    for key in ("cost", "lp_bound", "theorem_bound", "run_bound"):
        assert getattr(two, key) == 2 * getattr(one, key)
    assert (two.rounds, two.factor) == (one.rounds, one.factor)


def test_the_rounds_are_those_of_the_material_that_took_most():
    one = three_rounds("bin_packing")
    items = [*one["instance"]["items"], {"size": 1, "demand": 0, "material": "ash"}]
    idle = {"order": {"chains": [], "antichain": []}}
    idle["rounding"] = {"method": "additive", "tiny": [], "rounds": []}
    parts = [{key: one[key] for key in ("dual", "order", "rounding")}, NONE | idle]
    both = evidence(one["instance"] | {"items": items}, cover=one["cover"], parts=parts)
    assert accepted(second(both)).rounds == 3


def short(instance, bound, *steps, part=0):
    proof = {"bound": bound, "steps": list(steps)}
    return second(evidence(instance, shortage={"part": part, "proof": proof}))


ONE_BAR = shop(10, (6, 3), stock=1)
EACH = step("dual", [1, 1])
NO_WAY = counted("leaf", [0, 1], [1], [0])
ASH = shop([(10, 1, None, "oak"), (10, 3, 1, "ash")], (6, 2, "oak"), (6, 2, "ash"))
SHORTAGES = {
    "by a dual": (short(ONE_BAR, "5/2", EACH), ": at least 3 bins are needed, and there are 1"),
    "a bound from counts says only that one more is needed": (
        short(ONE_BAR, 99, COUNTS, NO_WAY),
        ": at least 2 bins are needed, and there are 1",
    ),
    "no stock at all": (
        short(ONE_BAR | {"stock": 0}, 1, EACH),
        ": at least 1 bins are needed, and there are 0",
    ),
    "of one material": (
        short(ASH, 4, COUNTS, NO_WAY, part=1),
        " of material 'ash': 2 piece(s) of 6 or more do not go into 1 × 10",
    ),
    "of free offcuts, for the saw": (
        short(shop([(11, 0, 1)], (5, 2), kerf="1/2", trim=1), 1, COUNTS, NO_WAY),
        ": 2 piece(s) of 5 or more do not go into 1 × 11, with kerf 0.5 and trim 1",
    ),
    "of the bars for the long pieces": (
        short(
            shop([(10, 1, 1), (4, 1, 6)], (6, 1), (7, 1), (5, 0), (4, 4), (99, 0)),
            *(7, COUNTS, counted("leaf", [0, 1, 1, 0, 0, 0], [1, 0], [0])),
        ),
        ": 2 piece(s) of 6 or more do not go into 1 × 10",
    ),
    "the longest pieces that are too many": (
        short(
            shop([(10, 1, 1)], (5, 2), (4, 1), (3, 1)),
            *(2, step("dual", [10, 5, 4, 3])),
        ),
        ": 3 piece(s) of 4 or more do not go into 1 × 10",
    ),
    "each copy has its length": (
        short(shop([(10, 1, 1)], (4, 3), (3, 1)), 2, step("dual", [10, 4, 3])),
        ": 3 piece(s) of 4 or more do not go into 1 × 10",
    ),
    "the longest pieces alone would go in": (
        short(shop([(10, 1, 2), (9, 1, 1)], (8, 3), (3, 1)), 4, step("dual", [1, 1, 1])),
        ": 4 piece(s) of 3 or more do not go into 2 × 10 + 1 × 9",
    ),
    "each item alone would go in": (
        short(shop([(10, 1, 2)], (6, 2), (7, 1)), 3, step("dual", [1, 1, 1])),
        ": 3 piece(s) of 6 or more do not go into 2 × 10",
    ),
    "though the total length suffices": (
        short(
            shop([(10, 1, 2), (2, 1, 4)], (6, 3), (5, 0), (2, 1)),
            *(5, COUNTS, counted("leaf", [0, 1, 0, 0], [1, 0], [0])),
        ),
        ": 3 piece(s) of 6 or more do not go into 2 × 10",
    ),
    **{
        f"of {count} offcuts": (
            short(shop([(10, 1, 1)] * count, (6, 10)), 10, EACH),
            ": 10 piece(s) of 6 or more do not go into " + " + ".join(["1 × 10"] * 8 + more),
        )
        for count, more in ((8, []), (9, ["…"]))
    },
}


@pytest.mark.parametrize("name", SHORTAGES)
def test_shortages(name):
    certificate, reason = SHORTAGES[name]
    verdict = accepted(certificate)
    assert verdict.status == "infeasible"
    assert verdict.reason == f"no cover exists: too little stock{reason}"
    assert brute_force.optimum(certificate["instance"]) is None


THREE_TYPES = shop([(10, 1, 1), (10, 5, 1), (10, 7, 1)], (6, 2))
REJECTED = {
    "a part is missing": (woods(HALF), "form", "1 entries for 2 materials"),
    "a part too many": (woods(HALF, HALF, HALF), "form", "3 entries for 2"),
    "a part without a dual": (woods(HALF, {}), "form", "lacks the key 'dual'"),
    "only the last part is wrong": (woods(HALF, {"dual": dual(1, 1)}), "dual", "costs only 1"),
    "a part speaks of items": (woods({"dual": dual(2, 1, 1)}, HALF), "form", "2 values for 1"),
    "a dual beside the parts": (woods(HALF, HALF, **HALF), "form", "unknown key 'dual'"),
    "parts for one material": (second(trivial(OFFCUT, parts=[NONE])), "form", "key 'parts'"),
    "a cover that mixes": (woods(HALF, HALF, cover=[[0, 0], [1, 2], [1, 1]]), "cover", "mixes"),
    "a cover beyond the stock": (second(trivial(ONE_BAR)), "cover", "exceeds the stock by 2"),
    "one part's order": (woods(HALF | ORDER, HALF, audit=AUDIT), "form", "all or none"),
    "two methods": (woods(HALF | DOUBLING, HALF | RANDOMIZED), "form", "the same method"),
    "an audit's rounding": (woods(HALF | DOUBLING, HALF, audit=AUDIT), "form", "key 'rounding'"),
    "a factor missed": (woods(NONE | DOUBLING, NONE | DOUBLING), "factor", "above 2 × 0"),
    "a theorem where stock runs out": (second(trivial(OFFCUT, **DOUBLING)), "stock", "theorems"),
    "a fractional cover beyond the stock": (
        second(trivial(OFFCUT, fractional={"scale": 2, "patterns": [use([0], 2)] * 2})),
        *("fractional", "exceeds the stock of bin type 0"),
    ),
    "a fractional cover beyond the one stock": (
        second(trivial(shop(10, (6, 1), stock=1), fractional={"scale": 1, "patterns": [[0], []]})),
        *("fractional", "exceeds the stock"),
    ),
    "a shortage of an ample stock": (short(ONE_BAR | {"stock": 3}, 3, EACH), "shortage", "cannot"),
    "a shortage of the other material": (short(ASH, 4, COUNTS, NO_WAY), "shortage", "cannot run"),
    "a shortage of no material": (short(ASH, 4, EACH, part=2), "form", "only 2"),
    "a shortage of material −1": (short(ASH, 4, COUNTS, NO_WAY, part=-1), "form", "negative"),
    "a shortage of generators": (short(system([1]), 9, EACH), "shortage", "packing kinds only"),
    "a shortage without steps": (short(ONE_BAR, 2), "proof.steps", "open"),
    "a bound that the stock meets": (short(ONE_BAR, 1, EACH), "shortage", "1 does not exceed 1"),
    "a bound that the dearest bins meet": (short(THREE_TYPES, 2, EACH), "shortage", "exceed 12"),
    "a bound that unlimited bins meet": (short(OFFCUT, 2, EACH), "shortage", "not exceed 20"),
    "a bound that a bin for each piece meets": (
        short(shop([(10, 1, 1), (10, 10)], (9, 1), (8, 1)), 2, step("dual", [1, 1, 1])),
        *("shortage", "not exceed 20"),
    ),
    "a piece that no stock would hold": (
        short(shop(10, (1, 1), (11, 1), stock=1), 99, step("dual", [1, 0, 99])),
        *("shortage", "type 1 fits no bin"),
    ),
    "a shortage beside a cover": (short(ONE_BAR, 2, EACH) | {"cover": []}, "form", "key 'cover'"),
    "a shortage in version 1": (
        short(packing(10, (6, 3)), 2, EACH) | {"version": 1},
        *("form", "unknown key 'shortage'"),
    ),
    "version 3": (woods(HALF, HALF) | {"version": 3}, "form", "reads 1 and 2"),
    **{
        f"{name} in version 1": (evidence(instance, unfit_item=0), "form", "need version 2")
        for name, instance in {
            **{key: shop(10, (11, 1), **{key: 0}) for key in ("kerf", "trim", "stock")},
            "a unit": shop(10, (11, 1), unit="mm"),
            "a material": shop(10, (11, 1), (1, 1, "oak")),
            "a bin's stock": shop([(9, 1), (10, 1, 1)], (11, 1)),
            "a bin without a cost": shop([(10,)], (11, 1)),
        }.items()
    },
}


@pytest.mark.parametrize("name", REJECTED)
def test_rejected(name):
    assert_rejected(*REJECTED[name])


def test_an_unfit_piece_is_not_called_too_long_for_a_bar_that_is_out_of_stock():
    certificate = second(evidence(shop([(10, 1), (20, 1, 0)], (15, 1)), unfit_item=0))
    assert accepted(certificate).reason.endswith("needs bin type 1 (20), which is out of stock")


def test_a_sum_over_materials_is_refused_as_soon_as_it_is_too_long():
    scales = 10**2500, 10**2500 + 1
    assert accepted(woods(*[{"dual": dual(scales[0], 1)}] * 2)).lp_bound == Fraction(6, scales[0])
    with pytest.raises(LimitError, match="a sum over the materials"):
        derive(woods(*({"dual": dual(scale, 1)} for scale in scales)))


def test_the_copies_of_the_bin_types_are_limited(monkeypatch):
    certificate = SHORTAGES["of one material"][0]
    monkeypatch.setattr(instance_module, "MAX_LISTED", 4)
    assert derive(certificate).status == "infeasible"
    monkeypatch.setattr(instance_module, "MAX_LISTED", 3)
    with pytest.raises(LimitError, match="once for each material"):
        derive(certificate)
