"""Theorem 9 and Lemma 10. Both cut 1..n into the groups {1}, {2, 3}, {4, ..., 7}, ...

A group starts at a power of two, its `leader`, and ends before twice that.
"""

from collections.abc import Iterator

from setcover_verify.smt.claim import Claim, Induction, Obligation, Running
from setcover_verify.smt.terms import declare, min_and_max

_NEW_GROUP = "(= (+ i 1) (* 2 leader))"
_POSITION = {
    "i": Running("Int", "1", "(+ i 1)"),
    "leader": Running("Int", "1", f"(ite {_NEW_GROUP} (+ i 1) leader)"),
}
_IN_GROUP = "(<= 1 leader i (- (* 2 leader) 1))"


def _doubling() -> Iterator[Obligation]:
    group_size = "(lesser (+ i 1) (- n i))"
    rounded = Induction(
        "element by element, the rounded demand of 1..i reaches to the end of i's group",
        declare("Int", "n slots copies") + min_and_max("Int"),
        _POSITION
        | {"demand": Running("Int", "1", f"(+ demand (ite {_NEW_GROUP} {group_size} 0))")},
        f"(and {_IN_GROUP} (=> (<= i n) (= demand (lesser n (- (* 2 leader) 1)))))",
    )
    yield from rounded.obligations()
    yield rounded.then(
        "the prefix condition of the rounded instance",
        "(>= (* copies slots) demand)",
        ["(<= i n)"],
        {
            "the cover meets the prefix condition": "(>= slots i)",
            "the cover is bought twice": "(= copies 2)",
        },
    )


def _least_set() -> Iterator[Obligation]:
    """From the smallest copy up: take the copy's own element, or the next larger free one."""
    chosen = "(lesser copy (- least 1))"
    walk = Induction(
        "copy by copy, any dominating set is at least as large as the least one",
        declare("Int", "n copy other") + min_and_max("Int"),
        {
            "least": Running("Int", "(+ n 1)", chosen),
            "rival": Running("Int", "(+ n 1)", "other"),
        },
        "(<= rival least)",
        hypotheses={
            "the rival is a set": "(< other rival)",
            "the rival dominates the multiset": "(<= other copy)",
        },
    )
    yield from walk.obligations()
    yield walk.then(
        "the least one is a set and dominates", f"(and (< {chosen} least) (<= {chosen} copy))"
    )


def _slots() -> Iterator[Obligation]:
    closed = "(>= own (* 2 leader))"
    groups = Induction(
        "element by element; `earlier` counts the slots of past groups, `own` those of i's so far",
        declare("Int", "first_slots slots"),
        _POSITION
        | {
            "earlier": Running("Int", "0", f"(+ earlier (ite {_NEW_GROUP} own 0))"),
            "own": Running("Int", "first_slots", f"(+ slots (ite {_NEW_GROUP} 0 own))"),
        },
        f"(and {_IN_GROUP} (>= earlier (* 2 (- leader 1))))",
        hypotheses={"a past group has twice its size in slots": f"(=> {_NEW_GROUP} {closed})"},
    )
    yield from groups.obligations()
    yield groups.then(
        "the prefix condition",
        "(>= (+ earlier own) i)",
        ["(>= own 0)"],
        {"a group's own slots count at its end": f"(=> {_NEW_GROUP} {closed})"},
    )


CLAIMS = (
    Claim(
        "theorem9-doubling",
        "Theorem 9: any cover, bought twice, meets the prefix condition of the instance "
        "whose groups are rounded up to their largest element.",
        "all n, by induction",
        _doubling,
    ),
    Claim(
        "theorem9-oracle",
        "Theorem 9: if any set dominates a multiset, then one least set does, "
        "so one question to the oracle settles the multiset.",
        "all n, multisets of any size, by induction",
        _least_set,
    ),
    Claim(
        "lemma10-slots",
        "Lemma 10: if every group L_i has at least 2·|L_i| slots, the prefix condition holds.",
        "all n, any slot counts, by induction",
        _slots,
    ),
)
