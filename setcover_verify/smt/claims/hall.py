"""Hall's condition on a partial order that z3 chooses: one Boolean for each pair of elements."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

from setcover_verify.smt.claim import Claim, Induction, Obligation, Running, Sizes
from setcover_verify.smt.terms import declare, every, non_negative, numbered, some, total

from .domination import ANY_ORDER
from .proposition7 import Amounts, is_assignment


@dataclass(frozen=True)
class SymbolicOrder:
    """Any partial order on n elements, numbered so that larger ones come first.

    Every finite order has such a numbering, and it makes the relation antisymmetric.
    """

    n: int

    def above(self, larger: int, smaller: int) -> str:
        if larger >= smaller:
            return "true" if larger == smaller else "false"
        return f"above_{larger + 1}_{smaller + 1}"

    def pairs(self) -> list[tuple[int, int]]:
        return list(combinations(range(self.n), 2))

    def declarations(self) -> str:
        return declare("Bool", [self.above(*pair) for pair in self.pairs()])

    def transitive(self) -> str:
        return every(
            f"(=> (and {self.above(i, j)} {self.above(j, k)}) {self.above(i, k)})"
            for i, j, k in combinations(range(self.n), 3)
        )

    def amounts(self) -> Amounts:
        return {(i, j): f"x_{i + 1}_{j + 1}" for i in range(self.n) for j in range(i + 1)}

    def is_assignment(self, amounts: Amounts, slots: Sequence[str], demand: Sequence[str]) -> str:
        legal = every(f"(or {self.above(j, i)} (= {x} 0))" for (i, j), x in amounts.items())
        return f"(and {legal} {is_assignment(amounts, slots, demand)})"

    def hall_condition(self, slots: Sequence[str], demand: Sequence[str]) -> str:
        """Every subset that is an up-set has at least as many slots as demand."""
        conditions = []
        for size in range(1, self.n + 1):
            for subset in combinations(range(self.n), size):
                leaks = [
                    self.above(j, i) for j, i in self.pairs() if i in subset and j not in subset
                ]
                enough = (
                    f"(>= {total(slots[i] for i in subset)} {total(demand[i] for i in subset)})"
                )
                conditions.append(some([*leaks, enough]))
        return every(conditions)


def _necessity() -> Iterator[Obligation]:
    slots = Induction(
        "slot by slot, an up-set has at least as many slots as placed elements",
        ANY_ORDER
        + "(declare-fun inside (Element) Bool)\n"
        + declare("Element", "slot element")
        + declare("Bool", "used")
        + declare("Int", "demand"),
        {
            "slots": Running("Int", "0", "(+ slots (ite (inside slot) 1 0))"),
            "placed": Running("Int", "0", "(+ placed (ite (and used (inside element)) 1 0))"),
        },
        "(>= slots placed)",
        hypotheses={
            "a slot holds a smaller element": "(=> used (above slot element))",
            "the set is an up-set": "(forall ((x Element) (y Element))"
            " (=> (and (above x y) (inside y)) (inside x)))",
        },
    )
    yield from slots.obligations()
    yield slots.then(
        "Hall's condition", "(>= slots demand)", [], {"the demand is placed": "(>= placed demand)"}
    )


def _one_fewer(counts: Sequence[str], position: int) -> list[str]:
    return [f"(- {count} 1)" if at == position else count for at, count in enumerate(counts)]


def _sufficiency(n: int) -> Iterator[Obligation]:
    """Induction on the total demand: place one copy so that Hall's condition survives."""
    order = SymbolicOrder(n)
    slots, demand = numbered("a", n), numbered("b", n)
    declarations = order.declarations() + declare("Int", slots + demand)
    given = [order.transitive(), non_negative(slots + demand)]
    amounts = order.amounts()
    yield Obligation(
        f"n = {n}: no demand needs no slot",
        declarations,
        order.is_assignment(dict.fromkeys(amounts, "0"), slots, demand),
        [*given, f"(= {total(demand)} 0)"],
    )
    for i in range(n):
        usable = {j: f"(and {order.above(j, i)} (> {slots[j]} 0))" for j in range(i + 1)}
        rest = {j: (_one_fewer(slots, j), _one_fewer(demand, i)) for j in usable}
        extended = {j: amounts | {(i, j): f"(+ {amounts[i, j]} 1)"} for j in usable}
        yield Obligation(
            f"n = {n}: some slot takes a copy of {i + 1} and leaves Hall's condition intact",
            declarations,
            some(f"(and {usable[j]} {order.hall_condition(*rest[j])})" for j in usable),
            [*given, f"(> {demand[i]} 0)"],
            {"Hall's condition": order.hall_condition(slots, demand)},
        )
        yield Obligation(
            f"n = {n}: that copy of {i + 1} extends an assignment of the rest",
            declarations + declare("Int", amounts.values()),
            every(
                f"(=> (and {usable[j]} {order.is_assignment(amounts, *rest[j])})"
                f" {order.is_assignment(extended[j], slots, demand)})"
                for j in usable
            ),
            given,
        )


CLAIMS = (
    Claim(
        "hall-necessary",
        "If each demanded copy has a slot of its own that is at least as large, "
        "every up-set has at least as many slots as demand.",
        "every partial order, any slot counts and demands, by induction",
        _necessity,
    ),
    Claim(
        "hall-sufficient",
        "If every up-set has at least as many slots as demand, "
        "each demanded copy gets a slot of its own that is at least as large.",
        "every partial order on n ≤ {size} elements, any slot counts and demands, "
        "by induction on the total demand",
        Sizes(_sufficiency, 8, 10),
    ),
)
