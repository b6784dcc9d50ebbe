"""The arguments behind the paper's constructions, for the sizes that no certificate reaches."""

from collections.abc import Iterator
from itertools import combinations

from setcover_verify.smt.claim import Claim, Induction, Obligation, Running, Sizes
from setcover_verify.smt.terms import declare, every, numbered, some


def _whole_groups() -> Iterator[Obligation]:
    yield Obligation(
        "an element inside a group that `copies` chosen generators contain",
        declare("Real", "slots_before demand_before copies length offset"),
        "(>= (+ slots_before (* copies offset)) (+ demand_before offset))",
        ["(<= 0 offset length)"],
        {
            "the condition holds before the group": "(>= slots_before demand_before)",
            "the condition holds after the group": "(>= (+ slots_before (* copies length))"
            " (+ demand_before length))",
        },
    )


def _lemma5() -> Iterator[Obligation]:
    surplus_after = "(+ (/ surplus 100) (to_real (- (* 2 sets) 3)))"
    levels = Induction(
        "level by level; `surplus` is the prefix's spare slots in units of 100^level",
        declare("Int", "sets"),
        {
            "m": Running("Int", "0", "(+ m 1)"),
            "cost": Running("Int", "0", "(+ cost sets)"),
            "surplus": Running("Real", "0.0", surplus_after),
        },
        "(and (>= cost (* 2 m)) (<= surplus (to_real (+ (* 2 (- cost (* 2 m))) 2))))",
        given=["(>= sets 0)"],
        hypotheses={"the prefix condition": f"(>= {surplus_after} 0)"},
    )
    yield from levels.obligations()


def _theorem8() -> Iterator[Obligation]:
    yield Obligation(
        "the prefix of L_p that ends with item i; `scale` is n^(2p-2)",
        declare("Real", "n k scale i own earlier"),
        "(> own (- i 1))",
        ["(>= k 1)", "(>= n 1)", "(>= scale 1)"],
        {
            "3k < n": "(< (* 3 k) n)",
            "fewer than 3k sets": "(<= earlier (* 3 k n scale))",
            "the prefix condition": "(>= (+ earlier (* own n n scale)) (* i n n scale))",
        },
    )


def _lemma11_slots() -> Iterator[Obligation]:
    groups = Induction(
        "group by group, the groups before one of this `length` are small",
        declare("Real", "k sets slots"),
        {
            "length": Running("Real", "(* 2 k)", "(* 2 k length)"),
            "earlier": Running("Real", "0.0", "(+ earlier length)"),
        },
        "(=> (>= k 1) (and (> length 0) (<= (* k earlier) length)))",
    )
    yield from groups.obligations()
    yield groups.then(
        "the prefix condition fails after a group that no set contains",
        "(< slots (+ earlier length))",
        ["(>= k 1)", "(>= earlier 0)"],
        {
            "fewer than k sets": "(< sets k)",
            "no set contains the group": "(<= slots (* sets earlier))",
        },
    )


def _lemma11_base(k: int) -> Iterator[Obligation]:
    """Elements and sets are the non-zero vectors of k bits; an odd overlap means membership."""
    sets = [numbered(f"set_{number}_bit", k) for number in range(1, k + 1)]

    def contains(bits: list[str], element: tuple[int, ...]) -> str:
        return f"(xor false {' '.join(bits[position] for position in element)})"

    elements = [ones for size in range(1, k + 1) for ones in combinations(range(k), size)]
    yield Obligation(
        f"k = {k}",
        declare("Bool", [bit for bits in sets for bit in bits]),
        some(f"(not {some(contains(bits, element) for bits in sets)})" for element in elements),
        hypotheses={"one of the k sets is empty": every(f"(not {bit})" for bit in sets[-1])},
    )


CLAIMS = (
    Claim(
        "whole-groups",
        "If generators contain whole groups of consecutive elements, the prefix condition "
        "needs checking only at the groups' ends, so a group is one item type with a demand.",
        "groups of any length",
        _whole_groups,
    ),
    Claim(
        "lemma5",
        "Lemma 5: every cover of the instance with m levels has at least 2m sets.",
        "all m, by induction",
        _lemma5,
    ),
    Claim(
        "theorem8-prefix",
        "Theorem 8: among fewer than 3k sets, those of one group L_p "
        "meet that group's prefix condition by themselves.",
        "all n and k with 3k < n",
        _theorem8,
    ),
    Claim(
        "lemma11-slots",
        "Lemma 11: fewer than k sets cannot cover a group that none of them contains.",
        "all k, by induction",
        _lemma11_slots,
    ),
    Claim(
        "lemma11-base",
        "Lemma 11: fewer than k sets of the underlying set cover instance miss some element.",
        "all k ≤ {size}",
        Sizes(_lemma11_base, 5, 14),
    ),
)
