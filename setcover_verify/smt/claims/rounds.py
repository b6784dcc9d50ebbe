"""The arithmetic in the rounds of Lemma 2 and Theorem 1. `unit` is 2^-l for class l.

These are single steps, which do not add up to either result. `certificates/coq/paper` has the
whole proof.
"""

from collections.abc import Iterator

from setcover_verify.smt.claim import Claim, Induction, Obligation, Running
from setcover_verify.smt.terms import declare, min_and_max

CELL = declare("Real", "unit alpha group")
CELL_RANGES = ("(< 0 unit)", "(<= unit 1)", "(< 0 alpha)")

# group = ⌈4·α / unit⌉. The proofs need these two bounds only, not that it is whole.
_LARGE_ENOUGH = {"the group size is rounded up": "(>= (* group unit) (* 4 alpha))"}
_SMALL_ENOUGH = {"the group size is rounded by less than 1": "(< (* (- group 1) unit) (* 4 alpha))"}


def _sum(name: str, term: str) -> dict[str, Running]:
    return {name: Running("Real", "0.0", f"(+ {name} {term})")}


def _residual_lp() -> Iterator[Obligation]:
    """`amount` is a pattern's copies of one item type, and then just as well its cost."""
    split = Induction(
        "pattern by pattern, x splits into what is bought and a fraction",
        declare("Real", "whole fraction amount b") + min_and_max("Real"),
        _sum("of_x", "(* (+ whole fraction) amount)")
        | _sum("bought", "(* whole amount)")
        | _sum("of_fraction", "(* fraction amount)"),
        "(and (= of_fraction (- of_x bought)) (>= of_fraction 0))",
        given=["(>= amount 0)"],
        hypotheses={"x is rounded down": "(>= fraction 0)"},
    )
    yield from split.obligations()
    yield split.then(
        "the fractions cover the residual",
        "(>= of_fraction (greater 0.0 (- b bought)))",
        hypotheses={"x covers the demand": "(>= of_x b)"},
    )


def _residual_size() -> Iterator[Obligation]:
    yield from _residual_lp()
    yield from Induction(
        "type by type, size is linear: u ≤ v + t·p gives size(u) ≤ size(v) + t·size(p)",
        declare("Real", "s u v t p"),
        _sum("size_u", "(* s u)") | _sum("size_v", "(* s v)") | _sum("size_p", "(* s p)"),
        "(<= size_u (+ size_v (* t size_p)))",
        given=["(>= s 0)", "(<= u (+ v (* t p)))"],
    ).obligations()
    patterns = Induction(
        "pattern by pattern, the fractions have size at most α each",
        declare("Real", "alpha fraction size_p m residual"),
        _sum("support", "1") | _sum("size", "(* fraction size_p)"),
        "(<= size (* alpha support))",
        given=["(>= fraction 0)", "(>= size_p 0)"],
        hypotheses={
            "fractions are below 1": "(< fraction 1)",
            "a pattern has size at most α": "(<= size_p alpha)",
        },
    )
    yield from patterns.obligations()
    yield patterns.then(
        "the bound",
        "(<= residual (* alpha m))",
        ["(<= residual size)", "(>= alpha 0)"],
        {"x is a vertex": "(<= support m)"},
    )


def _grouping() -> Iterator[Obligation]:
    yield Obligation(
        "the copy at a position, rounded up, fits where the copy one group earlier was",
        declare("Int", "group leader position earlier") + "(declare-fun item (Int) Int)",
        "(and (>= earlier 0) (<= (item earlier) (item leader)))",
        ["(<= leader position (+ leader group (- 1)))", "(= earlier (- position group))"],
        {
            "the first group is discarded": "(>= leader group)",
            "the copies are sorted, largest first": "(forall ((x Int) (y Int))"
            " (=> (<= x y) (<= (item x) (item y))))",
        },
    )


def _halving() -> Iterator[Obligation]:
    groups = Induction(
        "group by group, a full group has size above 2α",
        CELL + declare("Real", "group_size m"),
        _sum("groups", "1") | _sum("size", "group_size"),
        "(or (= groups size 0) (> size (* 2 alpha groups)))",
        given=CELL_RANGES,
        hypotheses=_LARGE_ENOUGH
        | {"each item is larger than 2^-(l+1)": "(> group_size (* group (/ unit 2)))"},
    )
    yield from groups.obligations()
    yield groups.then(
        "the bound",
        "(< (* 2 groups) m)",
        ["(> alpha 0)", "(>= m 1)"],
        {"the residual has size at most α·m": "(<= size (* alpha m))"},
    )


def _discard_cost() -> Iterator[Obligation]:
    yield Obligation(
        "one cell",
        CELL + declare("Real", "discarded size cost"),
        "(and (<= size (+ (* 8 alpha) 2)) (<= cost (+ (* 16 alpha) 5)))",
        CELL_RANGES,
        _SMALL_ENOUGH
        | {
            "two groups are discarded": "(<= discarded (* 2 group))",
            "each item is at most 2^-l": "(<= size (* discarded unit))",
            "Lemma 3": "(<= cost (+ (* 2 size) 1))",
        },
    )


def _total_bound() -> Iterator[Obligation]:
    count = Induction(
        "round by round, the types halve; power = 2^rounds",
        declare("Real", "m types_after"),
        {
            "types": Running("Real", "m", "types_after"),
            "power": Running("Real", "1.0", "(* 2 power)"),
        },
        "(and (>= power 1) (<= (* types power) m))",
        hypotheses={"the types halve": "(<= (* 2 types_after) types)"},
    )
    yield from count.obligations()
    yield count.then("another round needs rounds ≤ log₂ m", "(<= power m)", ["(>= types 1)"])
    cost = Induction(
        "round by round, cost plus LP grows by the discards alone",
        declare("Real", "OPT_f T K alpha R bought discards lp_after"),
        _sum("rounds", "1")
        | {
            "cost": Running("Real", "T", "(+ cost bought discards)"),
            "lp": Running("Real", "OPT_f", "lp_after"),
        },
        "(<= (+ cost lp) (+ OPT_f T (* rounds K (+ (* 16 alpha) 5))))",
        hypotheses={
            "the LP falls by what is bought": "(<= lp_after (- lp bought))",
            "each of K cells discards at most 16α + 5": "(<= discards (* K (+ (* 16 alpha) 5)))",
        },
    )
    yield from cost.obligations()
    yield cost.then(
        "the bound",
        "(<= cost (+ OPT_f T (* R K (+ (* 16 alpha) 5))))",
        ["(>= lp 0)", "(>= K 0)", "(>= alpha 0)", "(<= rounds R)"],
    )


CLAIMS = (
    Claim(
        "residual-lp",
        "Inequality (3): the fractional parts of x cover the residual max(0, b − bought), "
        "at the cost of x less that of ⌊x⌋.",
        "any number of types and patterns, by induction",
        _residual_lp,
    ),
    Claim(
        "residual-size",
        "Inequality (4): if x uses at most m patterns, the residual has pseudo size at most α·m.",
        "any number of types and patterns, by induction",
        _residual_size,
    ),
    Claim(
        "grouping",
        "A step of Lemma 2: in a sorted chain without its first group, a piece that is rounded up "
        "to its group's largest is no larger than the piece one group earlier.",
        "any chain, any group size; what follows for the LP is not checked",
        _grouping,
    ),
    Claim(
        "halving",
        "A step of Lemma 2: groups of ⌈4·2^ℓ·α⌉ items leave fewer than m/2 types.",
        "all m, α and classes, by induction",
        _halving,
    ),
    Claim(
        "discard-cost",
        "A step of Lemma 2: a cell's first and last group have pseudo size at most 8α + 2 "
        "and so, by Lemma 3, cost at most 16α + 5.",
        "all α and classes",
        _discard_cost,
    ),
    Claim(
        "theorem1-bound",
        "The sum in Theorem 1: if each round halves the types, lowers the LP by what it buys and "
        "discards at most K·(16α + 5), then there are at most R = ⌊log₂ m⌋ + 1 rounds, "
        "and all that is paid is at most OPT_f + T + R·K·(16α + 5).",
        "any number of rounds, by induction; it assumes that grouping does not raise the LP, "
        "and does not map the cover back",
        _total_bound,
    ),
)
