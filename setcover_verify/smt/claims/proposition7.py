"""Proposition 7. Element 1 is the largest, so slot j holds element i when j ≤ i.

`a_j` counts the chosen generators that contain j, and `b_i` is the demand of i (1 in the paper).
"""

from collections.abc import Iterator, Sequence

from setcover_verify.smt.claim import Claim, Induction, Obligation, Running, Sizes
from setcover_verify.smt.terms import declare, every, min_and_max, non_negative, numbered, total

Amounts = dict[tuple[int, int], str]
"""How many copies of an element (first) sit in the slots of an element (second), from 0."""

# Line up the slots and the demanded copies, largest first, and pair them off in that order.
_OVERLAP = min_and_max("Int") + (
    "(define-fun overlap ((from1 Int) (length1 Int) (from2 Int) (length2 Int)) Int"
    " (greater 0 (- (lesser (+ from1 length1) (+ from2 length2)) (greater from1 from2))))\n"
)


def prefix_condition(slots: Sequence[str], demand: Sequence[str]) -> str:
    ends = range(1, len(slots) + 1)
    return every(f"(>= {total(slots[:end])} {total(demand[:end])})" for end in ends)


def meets_demand(amounts: Amounts, demand: Sequence[str]) -> str:
    return every(
        f"(= {total(x for (i, _), x in amounts.items() if i == element)} {wanted})"
        for element, wanted in enumerate(demand)
    )


def within_slots(amounts: Amounts, slots: Sequence[str]) -> str:
    return every(
        f"(<= {total(x for (_, j), x in amounts.items() if j == slot)} {available})"
        for slot, available in enumerate(slots)
    )


def is_assignment(amounts: Amounts, slots: Sequence[str], demand: Sequence[str]) -> str:
    return every(
        [
            non_negative(amounts.values()),
            meets_demand(amounts, demand),
            within_slots(amounts, slots),
        ]
    )


def _necessity(n: int) -> Iterator[Obligation]:
    slots, demand = numbered("a", n), numbered("b", n)
    amounts = {(i, j): f"x_{i + 1}_{j + 1}" for i in range(n) for j in range(i + 1)}
    yield Obligation(
        f"n = {n}",
        declare("Int", [*slots, *demand, *amounts.values()]),
        prefix_condition(slots, demand),
        given=[non_negative(amounts.values())],
        hypotheses={
            "every element is covered": meets_demand(amounts, demand),
            "a slot holds one element": within_slots(amounts, slots),
        },
    )


def _sufficiency(n: int) -> Iterator[Obligation]:
    slots, demand = numbered("a", n), numbered("b", n)
    amounts = {
        (i, j): f"(overlap {total(demand[:i])} {demand[i]} {total(slots[:j])} {slots[j]})"
        for i in range(n)
        for j in range(i + 1)
    }
    yield Obligation(
        f"n = {n}",
        declare("Int", slots + demand) + _OVERLAP,
        is_assignment(amounts, slots, demand),
        given=[non_negative(slots + demand)],
        hypotheses={"the prefix condition": prefix_condition(slots, demand)},
    )


def _necessity_by_induction() -> Iterator[Obligation]:
    def count(name: str, condition: str) -> Running:
        return Running("Int", "0", f"(+ {name} (ite {condition} 1 0))")

    yield from Induction(
        "slot by slot, the prefix 1..i has at least as many slots as placed elements",
        declare("Int", "i slot element") + declare("Bool", "used"),
        {
            "slots": count("slots", "(<= slot i)"),
            "placed": count("placed", "(and used (<= element i))"),
            "placed_before": count("placed_before", "(and used (< element i))"),
            "copies": count("copies", "(and used (= element i))"),
        },
        "(and (>= slots placed) (= placed (+ placed_before copies)))",
        hypotheses={"a slot holds a smaller element": "(=> used (<= slot element))"},
    ).obligations()
    prefixes = Induction(
        "element by element, a cover places the prefix's demand",
        declare("Int", "copies b slots"),
        {
            "placed": Running("Int", "0", "(+ placed copies)"),
            "demand": Running("Int", "0", "(+ demand b)"),
        },
        "(>= placed demand)",
        hypotheses={"every element is covered": "(>= copies b)"},
    )
    yield from prefixes.obligations()
    yield prefixes.then("the prefix condition", "(>= slots demand)", ["(>= slots placed)"])


def _sufficiency_by_induction() -> Iterator[Obligation]:
    amount = "(overlap demand_before b slots_before a)"
    row = Induction(
        "element i over the slots j = 1..i",
        declare("Int", "demand_before b a") + _OVERLAP,
        {
            "slots_before": Running("Int", "0", "(+ slots_before a)"),
            "placed": Running("Int", "0", f"(+ placed {amount})"),
        },
        "(= placed (overlap demand_before b 0 slots_before))",
        given=[non_negative(["demand_before", "b", "a"])],
    )
    yield from row.obligations()
    yield row.then(
        "every copy is placed",
        "(= placed b)",
        row.given,
        {"the prefix condition": "(>= slots_before (+ demand_before b))"},
    )
    column = Induction(
        "slot j over the elements i = j..n",
        declare("Int", "slots_before a b demand_before_j") + _OVERLAP,
        {
            "demand_before": Running("Int", "demand_before_j", "(+ demand_before b)"),
            "used": Running("Int", "0", f"(+ used {amount})"),
        },
        "(<= 0 used (overlap 0 demand_before slots_before a))",
        given=[non_negative(["slots_before", "a", "b"])],
    )
    yield from column.obligations()
    yield column.then("no slot is used twice", "(<= used a)", column.given)


_PART_ONE = (
    "Proposition 7 (i): if sets dominated by the chosen generators cover the demand, "
    "every prefix 1..i has at least as many slots as demand."
)
_PART_TWO = (
    "Proposition 7 (ii): if every prefix has at least as many slots as demand, "
    "each demanded copy gets a slot of its own that is at least as large."
)
_BOUNDED = "all n ≤ {size}, any slot counts and demands"
_UNBOUNDED = "all n, any slot counts and demands, by induction"

CLAIMS = (
    Claim("prop7-i", _PART_ONE, _BOUNDED, Sizes(_necessity, 60, 150)),
    Claim("prop7-ii", _PART_TWO, _BOUNDED, Sizes(_sufficiency, 15, 50)),
    Claim("prop7-i-all-n", _PART_ONE, _UNBOUNDED, _necessity_by_induction),
    Claim("prop7-ii-all-n", _PART_TWO, _UNBOUNDED, _sufficiency_by_induction),
)
