"""Whether bins can be taken from a limited stock, and at what least cost, as z3 finds it."""

from collections.abc import Sequence
from fractions import Fraction

from .families import Packed
from .solver import satisfiable
from .stated import Use
from .terms import declare, every, numeral, total


class Taking:
    """Shares each use among the bin types. A transport problem, so real shares do as well as whole.

    A use counts 1 / `scale` of its `times`.
    """

    def __init__(self, family: Packed, uses: Sequence[Use], scale: int = 1) -> None:
        self._deadline = family.deadline
        names, conditions, costs = [], [], []
        taken: dict[int, list[str]] = {number: [] for number in family.stock}
        for position, use in enumerate(uses):
            shares = []
            for number, (fits, cost) in family.ways(use).items():
                shares.append(name := f"x_{position}_{number}")
                conditions.append(f"(ite {fits} (>= {name} 0) (= {name} 0))")
                costs.append(f"(* {numeral(cost)} {name})")
                taken.get(number, []).append(name)
            conditions.append(f"(= {total(shares)} {numeral(use.times)})")
            names += shares
        for number, stock in family.stock.items():
            conditions.append(f"(<= {total(taken[number])} {numeral(stock * scale)})")
        self._script = f"{declare('Real', names)}(assert {every(conditions)})"
        self._cost = total(costs)

    def _admits(self, condition: str) -> bool:
        return satisfiable(f"{self._script}(assert {condition})", self._deadline, light=True)

    def is_possible(self) -> bool:
        return self._admits("true")

    def costs_at_best(self, cost: int | Fraction) -> bool:
        equal, less = (f"({relation} {self._cost} {numeral(cost)})" for relation in "=<")
        return self._admits(equal) and not self._admits(less)
