"""Runs of Theorem 1 written by hand: right ones, ones at each limit, and ones wrong on purpose."""

from fractions import Fraction

import pytest

from setcover_verify.kernel.certificate import derive
from setcover_verify.kernel.rounding import rounds
from setcover_verify.kernel.rounding.guarantees import oversampling
from tests.kernel import theory
from tests.kernel.tiny import ALL_KINDS
from tests.kernel.writing import (
    accepted,
    assert_rejected,
    dual,
    evidence,
    packing,
    system,
    trivial,
    use,
)

SIZES = range(490, 420, -10)
PAIRS = {  # seven pieces, any two to a bin: the instance, and the cost of a full bin in each chain
    "bin_packing": (packing(1000, *((s, 1) for s in SIZES)), [1]),
    "cardinality": (packing(5000, *((s, 1) for s in SIZES), kind="cardinality", max_items=2), [1]),
    "open_end": (packing(500, *((s, 1) for s in SIZES), kind="open_end"), [1]),
    "concave_cost": (
        packing(1000, *((s, 1) for s in SIZES), kind="concave_cost", costs=[2, 3]),
        [3],
    ),
    "variable_sized": (
        packing([(1000, 3), (500, 2)], *((s, 1) for s in SIZES), kind="variable_sized"),
        [3],
    ),
    "rejection": (packing(1000, *((s, 1, s) for s in SIZES), kind="rejection", bin_cost=5), [5]),
    "train_delivery": (packing(1000, *((s, 1, 4) for s in SIZES), kind="train_delivery"), [4]),
    "vector_packing": (
        packing([1000, 9], *(([s, 1], 1) for s in SIZES), kind="vector_packing"),
        [1],
    ),
    "generators": (
        system([1] * 14, ([0, 0], 2), ([7, 7], 3), order=[(i, i + 1) for i in range(13) if i != 6]),
        [2, 3],
    ),
}


def a_round(demands, scale, patterns, *discarded):
    lp = {"scale": scale, "patterns": patterns}
    return {"demands": demands, "lp": lp, "discarded": list(discarded)}


def three_rounds(kind="bin_packing"):
    """In each chain, seven types become three and then one; the smallest piece is discarded."""
    instance, costs = PAIRS[kind]
    tops = range(0, 7 * len(costs), 7)
    cycles = [[top + k, top + (k + 1) % 7] for top in tops for k in range(7)]
    leaders = [top + k for top in tops for k in (0, 2, 4)]
    steps = [
        a_round(list(range(len(cycles))), 2, cycles, *([[top + 6]] for top in tops)),
        a_round(leaders * 2, 2, [[leader] * 2 for leader in leaders] * 2),
        a_round(dict.fromkeys(tops, 6), 1, [use([top] * 2, 3) for top in tops]),
    ]
    return evidence(
        instance,
        cover=[[leader, leader + 1] for leader in leaders] + [[top + 6] for top in tops],
        dual=dual(2, *(cost for cost in costs for _ in range(7))),
        order={"chains": [list(range(top, top + 7)) for top in tops], "antichain": list(tops)},
        rounding={"method": "additive", "tiny": [], "rounds": steps},
    )


@pytest.mark.parametrize("kind", ALL_KINDS)
def test_three_rounds(kind):
    certificate, (instance, costs) = three_rounds(kind), PAIRS[kind]
    verdict = accepted(certificate)
    discarded = 2 if kind in ("concave_cost", "variable_sized") else sum(costs)
    assert (verdict.rounds, verdict.within_bound, verdict.factor) == (3, True, None)
    assert (verdict.lp_bound, verdict.run_bound) == (Fraction(7, 2) * sum(costs), discarded)
    assert verdict.theorem_bound == theory.theorem_bound(instance, certificate["order"]["chains"])
    details, chains = verdict._details, len(costs)
    assert (details.method, details.epsilon, details.cells[0].width) == ("additive", None, chains)
    assert details.runs[0].rounds[0] == (7 * chains, 7 * chains, verdict.lp_bound, 0, discarded)
    assert details.runs[0].paid == verdict.cost == discarded + 3 * sum(costs)


def altered(changes, kind="bin_packing"):
    """A key of `changes` is a path; one that starts with a number starts in the rounds."""
    certificate = three_rounds(kind)
    for path, value in changes.items():
        *keys, last = (int(key) if key.isdigit() else key for key in path.split("."))
        place = certificate["rounding"]["rounds"] if path[0].isdigit() else certificate
        for key in keys:
            place = place[key]
        place[last] = value
    return certificate


FIRST, SECOND, _ = three_rounds()["rounding"]["rounds"]
DISCARDS = "round 1, discarded groups"
WRONG = {
    "a group rounded down": ({"1.demands": [0, 0, 3, 3, 4, 4]}, "round 1, grouping", "type 2 or"),
    "a group lost": ({"1.demands": [0, 0, 2, 2]}, "round 1, grouping", "lost"),
    "a piece lost in the last round": ({"2.demands": [0] * 5}, "round 2, grouping", "lost"),
    "the last round missing": ({"rounding.rounds": [FIRST, SECOND]}, "round 2, grouping", "lost"),
    "a piece gained": ({"1.demands": [0, 0, 0, 2, 2, 4, 4]}, "round 1, grouping", "gains 1"),
    "a round that does not halve": ({"1.demands": [0, 1, 2, 2, 4, 4]}, "round 1, halving", "by 4"),
    "a dual scaled up": ({"dual.scale": 1}, "dual", "has dual value 2"),
    "a dual scaled down": ({"dual.scale": 3}, "round 1, LP value", "only 7/3 is left"),
    "a needless bin, far below B": (
        {"cover": [[0, 1], [2, 3], [4], [5], [6]]},
        *("mapping back", "costs 5, but the rounds paid only 4"),
    ),
    "needless bins in the LP": ({"2.lp.patterns": [use([0, 0], 4)]}, "round 3, LP value", "only 3"),
    "needless bins discarded": ({"0.discarded": [[[6], []]]}, DISCARDS, "above (2σ + 1)·W"),
    "an LP that forgets what was bought": (
        {"1.lp.patterns": [use([0, 0], 2), *[[2, 2], [4, 4]] * 2], "2.demands": [0] * 4},
        *("round 3, LP value", "costs 3, but only 2 is left"),
    ),
    "an LP that does not cover": (
        {"2.lp.patterns": [use([0, 0], 2)]},
        "rounding.rounds[2].lp",
        "4",
    ),
    "an overfull bin in the LP": (
        {"2.lp.patterns": [use([0, 0, 0], 2)]},
        *("rounding.rounds[2].lp.patterns", "overfull by 470"),
    ),
    "an LP with scale zero": ({"2.lp.scale": 0}, "form", "must be positive"),
    "other demands at the start": ({"0.demands": [0, *range(7)]}, "round 1, demands", ""),
    "no rounds": ({"rounding.rounds": []}, "round 1, demands", ""),
    "an unknown type": ({"1.demands": [7]}, "form", "only 7"),
    "a piece discarded twice": ({"0.discarded": [[[6, 6]]]}, DISCARDS, "not in the residual"),
    "a bought piece discarded": ({"2.discarded": [[[0]]]}, "round 3, discarded groups", "residual"),
    "a cell discards twice": ({"0.discarded": [[[6]], [[5]]]}, DISCARDS, "one cell"),
    "a discard of nothing": ({"0.discarded": [[use([5], 0)]]}, DISCARDS, "one cell"),
    "a large piece taken for tiny": ({"rounding.tiny": [[6]]}, "tiny items", "exactly"),
    "a bin for no tiny items": ({"rounding.tiny": [[]]}, "tiny items", "cost 1, above 0"),
    "a chain upside down": (
        {"order.chains": [[1, 0, 2, 3, 4, 5, 6]]},
        "chains",
        "0 cannot replace",
    ),
    "a type in no chain": ({"order.chains": [[0, 1, 2, 3, 4, 5]]}, "chains", "exactly once"),
    "a type in two chains": ({"order.chains": [[*range(7)], [6]]}, "chains", "exactly once"),
    "B inflated by an empty chain": ({"order.chains": [[*range(7)], []]}, "antichain", "hold 2"),
    "B inflated by a comparable pair": (
        {"order": {"chains": [[0, 1, 2], [3, 4, 5, 6]], "antichain": [0, 3]}},
        *("antichain", "type 3 can replace type 0"),
    ),
    "B inflated by a repeated type": (
        {"order": {"chains": [[0, 1, 2], [3, 4, 5, 6]], "antichain": [3, 3]}},
        *("antichain", "type 3 can replace type 3"),
    ),
    "an epsilon for another kind": ({"rounding.epsilon": 1}, "form", "not to bin_packing"),
}


@pytest.mark.parametrize("name", WRONG)
def test_wrong_on_purpose(name):
    changes, named, words = WRONG[name]
    assert_rejected(altered(changes), named, words)


def test_wrong_across_chains():
    assert_rejected(altered({"0.discarded": [[[6], [13]]]}, "generators"), DISCARDS, "one cell")
    moved = {"1.demands": {0: 3, 2: 2, 4: 2, 7: 2, 9: 2, 11: 1}}
    assert_rejected(altered(moved, "generators"), "round 1, grouping", "gains")
    half = {"1.demands": {0: 1, 1: 1, 2: 2, 4: 2, 7: 2, 9: 2, 11: 2}}
    assert_rejected(altered(half, "generators"), "round 1, halving", "14 types are followed by 7")


def test_an_antichain_of_types_that_are_not_demanded_does_not_inflate_b():
    instance = system([1, 1, 0], ([0, 0], 1), order=[(0, 1)])
    order = {"chains": [[0], [1]], "antichain": [0, 2]}
    audit = {"solution": [[0, 1]], "allow_surplus": False}
    assert_rejected(trivial(instance, cover=[[0, 1]], audit=audit, order=order), "antichain")


def with_tiny(cover, demands=(0, 0, 2, 2, 4, 4)):
    """Eight pieces; the last has pseudo size 124/1000, just below 1/8."""
    certificate = altered({"rounding.tiny": cover, "1.demands": list(demands)}, "variable_sized")
    items = [*certificate["instance"]["items"], {"size": 124}]
    return certificate | {
        "instance": certificate["instance"] | {"items": items},
        "cover": [*certificate["cover"], [7]],
        "dual": dual(2, *[3] * 7, 0),
        "order": {"chains": [list(range(8))], "antichain": [7]},
    }


def test_tiny_items():
    dearest = [use([7], 1) | {"bin": 0}, use([], 2) | {"bin": 0}]
    verdict = accepted(with_tiny(dearest))
    assert (verdict.run_bound, verdict.theorem_bound) == (9 + 2, (3 + 4 * 21) * 3)
    assert_rejected(with_tiny([[7], use([], 4)]), "tiny items", "cost 10, above 9")
    assert_rejected(with_tiny([]), "tiny items", "exactly")
    assert_rejected(with_tiny([[7]], [0] * 6 + [7]), "round 1, grouping", "in no cell")
    not_tiny = with_tiny([[7]])
    not_tiny["instance"]["items"][7]["size"] = 125
    assert_rejected(not_tiny, "tiny items", "exactly")


def one_round(alpha, types, demand, discarded, empties=0):
    """Pieces of pseudo size 1/2, of which the LP buys nothing. W is 3 if α is 1, else 1."""
    cost = 3 if alpha == 1 else 1
    instance = system([demand] * types, ([0, 0], 3), order=[(i, i + 1) for i in range(types - 1)])
    if alpha == 2:
        items = ((99 - i, demand) for i in range(types))
        instance = packing(999, *items, kind="cardinality", max_items=2)
    pieces = [i for i in range(types) for _ in range(demand)]
    pairs = [pieces[k : k + 2] for k in range(0, len(pieces), 2)]
    now = [pieces[k : min(k + 2, discarded)] for k in range(0, discarded, 2)]
    first = a_round(pieces, 2, [[i, i] for i in pieces], [*now, use([], empties)])
    return evidence(
        instance,
        cover=pairs,
        dual=dual(2, *[cost] * types),
        order={"chains": [list(range(types))], "antichain": [0]},
        rounding={"method": "additive", "tiny": [], "rounds": [first]},
    )


@pytest.mark.parametrize(("alpha", "types", "cost"), [(1, 10, 3), (2, 9, 1)])
def test_a_round_at_each_limit(alpha, types, cost):
    pieces, sigma = 2 * alpha * types, 8 * alpha + 2
    verdict = accepted(one_round(alpha, types, 2 * alpha, pieces, empties=sigma + 1))
    assert verdict.run_bound == (16 * alpha + 5) * cost == verdict.theorem_bound / 4
    assert_rejected(one_round(alpha, types, 2 * alpha, pieces, sigma + 2), DISCARDS, "(2σ + 1)·W")
    assert_rejected(one_round(alpha, types + 1, 2 * alpha, pieces + 1), DISCARDS, "8α + 2")
    assert_rejected(one_round(alpha, 2, 2 * alpha + 1, 2), "round 1, residual", "exceeds α·m")


def inexact(first, last):
    """The first and the last LP cost so many millionths of a bin, or of W, more than they may."""
    million = 10**6
    cycle = [use(pair, million // 2) for pair in FIRST["lp"]["patterns"]]
    changes = {
        "0.lp": {"scale": million, "patterns": [*cycle, use([], first)]},
        "2.lp": {"scale": million, "patterns": [use([0, 0], 3 * million), use([], last)]},
    }
    return altered(changes, "rejection")


def test_the_allowances_are_summed_bounded_and_charged():
    assert accepted(inexact(400, 499_600)).run_bound == 5 * Fraction(3, 2)
    assert_rejected(inexact(400, 499_601), "round 3, LP value")
    assert_rejected(inexact(500_001, 0), "round 1, LP value")


def test_the_total_is_checked_apart_from_the_steps_that_imply_it(monkeypatch):
    monkeypatch.setattr(rounds, "MAX_ALLOWANCE", 99)
    assert accepted(inexact(62 * 10**6, 0)).run_bound == 63 * 5
    assert_rejected(inexact(62 * 10**6, 1), "total", "above B = 315")


def with_epsilon(epsilon, extra=0):
    """The positions 4 and 3 become one level if 4 ≤ 3·(1 + ε); then the types form a chain."""
    instance = packing(10, (6, 1, 4), (7, 1, 3), kind="train_delivery")
    first = a_round([0, 1], 1, [[0], [1], use([0], extra)])
    return trivial(
        instance,
        dual=dual(1, 4, 2),
        order={"chains": [[1, 0]], "antichain": [0]},
        rounding={"method": "additive", "epsilon": epsilon, "tiny": [], "rounds": [first]},
    )


def test_rounded_costs():
    verdict = accepted(with_epsilon("1/3", extra=1))
    assert (verdict.cost, verdict.lp_bound, verdict.factor) == (7, 6, Fraction(4, 3))
    assert (verdict.run_bound, verdict.theorem_bound) == (4, 2 * 21 * 4 + 4)
    assert verdict._details.epsilon == Fraction(1, 3)
    assert_rejected(with_epsilon("1/3", extra=2), "round 1, LP value", "only 12 is left")
    assert_rejected(with_epsilon("0.33"), "chains")
    assert_rejected(with_epsilon(0), "form", "must be positive")


def test_an_empty_instance_takes_no_rounds():
    order, rounding = (
        {"chains": [], "antichain": []},
        {"method": "additive", "tiny": [], "rounds": []},
    )
    verdict = accepted(trivial(packing(5, (9, 0)), cover=[], order=order, rounding=rounding))
    assert (verdict.status, verdict.rounds, verdict.theorem_bound) == ("optimal", 0, 0)


@pytest.mark.parametrize(("method", "factor"), [("doubling", 2), ("randomized", 96)])
def test_factors(method, factor):
    def costing(cost):
        cover = [use([0], 3), use([], cost - 3)]
        parts = {"cover": cover, "dual": dual(2, 1), "rounding": {"method": method}}
        return trivial(packing(10, (4, 3)), **parts)

    verdict = accepted(costing(2 * factor))
    assert (verdict.factor, verdict.theorem_bound, verdict._details.method) == (
        factor,
        None,
        method,
    )
    assert_rejected(costing(2 * factor + 1), "factor", f"above {factor} × 2")
    assert_rejected(costing(3) | {"rounding": {"method": "magic"}}, "form", "'magic'")


def test_the_factor_counts_the_pieces_of_all_types():
    certificate = trivial(packing(10, (6, 1), (7, 1)), dual=dual(1, 1, 1))
    assert accepted(certificate | {"rounding": {"method": "randomized"}}).factor == 4 * 24


def test_oversampling():
    assert [oversampling(pieces) for pieces in (0, 1, 2, 4, 8, 16)] == [16, 16, 24, 29, 32, 35]


def test_order_comes_exactly_with_an_additive_rounding():
    certificate = three_rounds()
    for missing in ("order", "rounding"):
        assert_rejected({k: v for k, v in certificate.items() if k != missing}, "form", "only then")
    assert_rejected(certificate | {"rounding": {"method": "doubling"}}, "form", "only then")
    assert derive(certificate).status == "optimal"
