"""A proof's steps in the checker's terms, still in preorder.

The checker has fewer rules: `dual` is a count of bins that ends in a leaf at once, and `list` is a
count that is listed at once. It lists the candidates itself.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from setcover_verify.model.instance import Instance, Json
from setcover_verify.model.kinds import Generators
from setcover_verify.model.reading import Number, integer, multiset

from .shapes import Hint, Shapes


def whole(value: Any) -> int:
    return value if type(value) is int else integer(value, "a number")


def dual_of(types: Instance, dual: Json) -> tuple[int, list[int]]:
    """The scale and the values. A slot is given the value of the best item that it can hold."""
    values = list(map(whole, dual["values"]))
    if isinstance(types, Generators):
        values = [values[item] for item in types.order.best_below(values)]
    return whole(dual["scale"]), values


class Combination(NamedTuple):
    scale: int
    values: Sequence[int]
    worths: Sequence[int] = ()
    rows: Sequence[tuple[int, int]] = ()

    def in_units(self, unit: Fraction) -> "Combination":
        """The same comparison with costs, once those are counted in units."""
        q = unit.denominator
        values, worths = ([q * x for x in xs] if q > 1 else xs for xs in (self.values, self.worths))
        return Combination(
            self.scale * unit.numerator, values, worths, [(r, q * m) for r, m in self.rows]
        )


class _Goal(NamedTuple):
    """`rows` has the checker's number for each row, and is None while there are no columns."""

    demands: Sequence[int]
    budget: int
    rows: tuple[int, ...] | None = None


def translated(
    types: Instance, shapes: Shapes | None, unit: Fraction, steps: Sequence[Json], budget: int
) -> Iterator[Hint]:
    goals = [_Goal(types.demands, budget)]
    for step in steps:
        goal, rule = goals.pop(), step["rule"]
        if goal.rows is not None:
            hint, more = _over_columns(types, unit, goal.rows, step)
            goals += (goal._replace(rows=rows) for rows in more)
            yield hint
        elif rule in ("slots", "counts"):
            goals.append(goal._replace(rows=tuple(shapes.limited if shapes else ())))
            yield from [["counts"]] if shapes else []
        else:
            dual = Combination(*dual_of(types, step["dual"])).in_units(unit)
            if rule == "split":
                cases = [_case(types, unit, case) for case in step["cases"]]
                goals += (_after(goal, *case) for case in reversed(cases))
                yield ["split", dual.scale, dual.values, whole(step["item"]), cases]
                continue
            if shapes:
                dual = dual._replace(worths=[dual.scale * cost for cost in shapes.costs])
                yield ["counts"]
            if rule == "list":
                worth = sum(v * b for v, b in zip(dual.values, goal.demands, strict=True))
                goals.append(goal._replace(rows=()))
                yield ["list", dual, dual.scale * goal.budget - worth, []]
            else:
                yield ["leaf", dual]
    if goals:
        raise ValueError("the steps end with a case open")


def _case(types: Instance, unit: Fraction, case: object) -> tuple[Sequence[tuple[int, int]], int]:
    pattern = multiset(case, "a case", len(types.demands))
    cost: Number = types.realise(pattern)[0]
    return pattern, cost // unit


def _after(goal: _Goal, pattern: Sequence[tuple[int, int]], cost: int) -> _Goal:
    left = list(goal.demands)
    for item, copies in pattern:
        left[item] -= copies
    return _Goal(left, goal.budget - cost)


def _over_columns(
    types: Instance, unit: Fraction, rows: tuple[int, ...], step: Json
) -> tuple[Hint, list[tuple[int, ...]]]:
    """The step, and the rows of its new goals."""
    new = max(rows, default=-1) + 1
    if step["rule"] == "branch":
        chosen = list(map(whole, step["columns"]))
        return ["branch", new, chosen, whole(step["at_most"])], [(*rows, new)] * 2
    stated = multiset(step["rows"], "rows") if "worths" in step else enumerate(step["rows"])
    multipliers: Counter[int] = Counter()
    for row, multiplier in stated:
        if multiplier:
            multipliers[rows[row]] += whole(multiplier)
    worths = list(map(whole, step.get("worths", ())))
    combined = Combination(*dual_of(types, step["dual"]), worths, list(multipliers.items()))
    if step["rule"] == "cut":
        return ["cut", new, combined], [(*rows, new)]
    if step["rule"] == "leaf":
        return ["leaf", combined.in_units(unit)], []
    kept = tuple(rows[whole(row)] for row in step["keep"])
    return ["list", combined.in_units(unit), whole(step["slack"]) * unit.denominator, kept], [kept]
