"""Pseudo sizes and what they cost to cover: Lemma 3, and the first half of Theorem 1.

size(i) is the least w(G) / (slots of G that are ≽ i) over the generators G. Costs lie in [0, 1].
"""

from collections.abc import Iterator

from setcover_verify.smt.claim import Claim, Induction, Obligation, Running
from setcover_verify.smt.terms import declare, min_and_max

from .domination import ANY_ORDER


def _monotone() -> Iterator[Obligation]:
    yield from Induction(
        "slot by slot, a generator has no fewer slots above j than above i",
        ANY_ORDER + declare("Element", "i j slot"),
        {
            "above_i": Running("Int", "0", "(+ above_i (ite (above slot i) 1 0))"),
            "above_j": Running("Int", "0", "(+ above_j (ite (above slot j) 1 0))"),
        },
        "(>= above_j above_i)",
        hypotheses={"j is the smaller element": "(above i j)"},
    ).obligations()

    def least(name: str) -> dict[str, Running]:
        usable, ratio = f"(> above_{name} 0)", f"(/ w above_{name})"
        better = f"(and {usable} (or (not fits_{name}) (< {ratio} size_{name})))"
        return {
            f"fits_{name}": Running("Bool", "false", f"(or fits_{name} {usable})"),
            f"size_{name}": Running("Real", "0.0", f"(ite {better} {ratio} size_{name})"),
        }

    yield from Induction(
        "generator by generator, the least ratio of j stays below that of i",
        declare("Real", "w above_i above_j"),
        least("i") | least("j"),
        "(=> fits_i (and fits_j (<= size_j size_i)))",
        given=["(>= above_j above_i 0)"],
        hypotheses={"costs are not negative": "(>= w 0)"},
    ).obligations()


def _alpha() -> Iterator[Obligation]:
    yield from Induction(
        "the slots of one chain, largest first, are all above the last of them",
        ANY_ORDER + declare("Element", "slot first last"),
        {
            "previous": Running("Element", "first", "slot"),
            "rank": Running("Int", "0", "(+ rank 1)"),
            "above_last": Running("Int", "0", "(+ above_last (ite (above slot last) 1 0))"),
        },
        "(=> (above previous last) (= above_last rank))",
        hypotheses={"the slots form a chain": "(above previous slot)"},
    ).obligations()
    yield from Induction(
        "rank by rank up to k, one chain's slots have size at most H_rank",
        declare("Real", "w size slots_above") + declare("Bool", "present"),
        {
            "rank": Running("Real", "0.0", "(+ rank 1)"),
            "harmonic": Running("Real", "0.0", "(+ harmonic (/ 1 (+ rank 1)))"),
            "sum": Running("Real", "0.0", "(+ sum (ite present size 0.0))"),
        },
        "(and (>= rank 0) (<= sum harmonic))",
        given=["(>= slots_above (+ rank 1))"],
        hypotheses={
            "costs are at most 1": "(<= 0 w 1)",
            "a pseudo size is the least ratio": "(<= (* size slots_above) w)",
        },
    ).obligations()
    yield from Induction(
        "chain by chain, the generator has size at most d·H_k",
        declare("Real", "H_k chain_sum"),
        {
            "d": Running("Real", "0.0", "(+ d 1)"),
            "sum": Running("Real", "0.0", "(+ sum chain_sum)"),
        },
        "(<= sum (* d H_k))",
        given=["(<= chain_sum H_k)"],
    ).obligations()


def _harmonic() -> Iterator[Obligation]:
    def on_doubling(changed: str, unchanged: str) -> str:
        return f"(ite (= (+ k 1) (* 2 power)) {changed} {unchanged})"

    harmonic = Induction(
        "k by k, where power = 2^floor_log ≤ k < 2·power",
        "",
        {
            "k": Running("Int", "1", "(+ k 1)"),
            "power": Running("Int", "1", on_doubling("(* 2 power)", "power")),
            "floor_log": Running("Int", "0", on_doubling("(+ floor_log 1)", "floor_log")),
            "H_k": Running("Real", "1.0", "(+ H_k (/ 1.0 (to_real (+ k 1))))"),
        },
        "(and (<= 1 power k (- (* 2 power) 1)) (>= floor_log (ite (>= k 2) 1 0))"
        " (<= (* (- H_k (to_real floor_log)) (to_real power)) (to_real (+ (- k power) 1))))",
    )
    yield from harmonic.obligations()
    yield harmonic.then(
        "the bound", "(<= H_k (to_real (* 2 floor_log)))", [], {"k is at least 2": "(>= k 2)"}
    )


def _lemma3() -> Iterator[Obligation]:
    cell = Induction(
        "set by set, the full sets of a cell cost at most twice the size they cover",
        declare("Real", "unit w slots covered last_w last_covered"),
        {
            "cost": Running("Real", "0.0", "(+ cost w)"),
            "size": Running("Real", "0.0", "(+ size covered)"),
        },
        "(<= cost (* 2 size))",
        given=["(>= slots 1)", "(> unit 0)"],
        hypotheses={
            "the set defines a pseudo size of at most 2^-l": "(<= w (* slots unit))",
            "each covered item is larger than 2^-(l+1)": "(> covered (* slots (/ unit 2)))",
        },
    )
    yield from cell.obligations()
    yield cell.then(
        "with the last set",
        "(<= (+ cost last_w) (+ (* 2 (+ size last_covered)) 1))",
        ["(>= last_covered 0)"],
        {"costs are at most 1": "(<= last_w 1)"},
    )


def _first_fit() -> Iterator[Obligation]:
    bins = Induction(
        "bin by bin, all but the lightest are more than half full",
        declare("Real", "load first") + min_and_max("Real"),
        {
            "bins": Running("Real", "1.0", "(+ bins 1)"),
            "lightest": Running("Real", "first", "(lesser lightest load)"),
            "size": Running("Real", "first", "(+ size load)"),
        },
        "(<= (- bins 1) (* 2 (- size lightest)))",
        hypotheses={"no two bins fit in one": "(> (+ load lightest) 1)"},
    )
    yield from bins.obligations()
    yield bins.then("the bound", "(<= bins (+ (* 2 size) 1))", ["(>= lightest 0)"])


def _tiny_items() -> Iterator[Obligation]:
    tiny = Induction(
        "set by set, the full sets cost at most 1/N for each item they cover",
        declare("Real", "N d w slots last_sets"),
        {
            "cost": Running("Real", "0.0", "(+ cost w)"),
            "covered": Running("Real", "0.0", "(+ covered slots)"),
        },
        "(<= (* cost N) covered)",
        given=["(>= N 1)", "(>= slots 1)"],
        hypotheses={"the set defines a pseudo size below 1/N": "(< (* w N) slots)"},
    )
    yield from tiny.obligations()
    yield tiny.then(
        "with one last set for each chain",
        "(<= (+ cost last_sets) (+ d 1))",
        ["(>= N 1)", "(<= last_sets d)"],
        {"there are N items": "(<= covered N)"},
    )


def _unit_costs() -> Iterator[Obligation]:
    yield Obligation(
        "the ratio that defines a pseudo size",
        declare("Real", "w slots k size"),
        "(>= (* size k) 1)",
        ["(>= slots 1)", "(= (* size slots) w)"],
        {"costs are 1": "(= w 1)", "sets have at most k elements": "(<= slots k)"},
    )


CLAIMS = (
    Claim(
        "sizes-monotone",
        "Theorem 1: if j ≼ i then size(j) ≤ size(i).",
        "every partial order, any generators and costs, by induction",
        _monotone,
    ),
    Claim(
        "alpha-harmonic",
        "Theorem 1: the pseudo sizes of a generator with at most k slots on d chains "
        "add up to at most d·H_k.",
        "every partial order, all d and k, by induction",
        _alpha,
    ),
    Claim(
        "alpha-log",
        "Theorem 1: H_k ≤ 2·log₂ k for k ≥ 2, so the printed α ≤ 2d·log k holds from there on.",
        "all k ≥ 2, by induction",
        _harmonic,
    ),
    Claim(
        "lemma3",
        "Lemma 3: the greedy cover of one cell with total pseudo size σ costs at most 2σ + 1.",
        "every class, any number of sets, by induction",
        _lemma3,
    ),
    Claim(
        "first-fit",
        "Corollaries 12 to 16: if no two bins fit in one, as after first fit, "
        "items of total size σ take at most 2σ + 1 bins.",
        "any number of bins, by induction",
        _first_fit,
    ),
    Claim(
        "tiny-items",
        "Theorem 1: the greedy cover of the items of pseudo size below 1/N, chain by chain, "
        "costs at most d + 1.",
        "all N and d, by induction",
        _tiny_items,
    ),
    Claim(
        "unit-cost-sizes",
        "Corollary 4: with unit costs and sets of at most k elements, "
        "every pseudo size is at least 1/k.",
        "all k",
        _unit_costs,
    ),
)
