"""Proof trees: no cover costs as little as a budget.

Steps come in preorder. Each takes the newest open goal and replaces it by none, one or more.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple, cast

import numpy as np

from setcover_verify.model.errors import CertificateError, InputError
from setcover_verify.model.instance import Instance, Json
from setcover_verify.model.kinds import Generators
from setcover_verify.model.limits import MAX_KEPT, MAX_ROWS, STEP, at_most, spend
from setcover_verify.model.packing import Packing
from setcover_verify.model.reading import (
    Number,
    Pattern,
    brief,
    each,
    fields,
    index,
    indexes,
    json_multiset,
    multiset,
    natural,
)

from .columns import Columns, Listed, Row, Slots, rounded_row
from .dominance import supersedes, unsettled_caps
from .duals import Dual
from .knapsack import Array
from .pricing import patterns_within


class Goal(NamedTuple):
    """To show: no cover of `demands` costs `budget` or less.

    Once there are `columns`, only covers made of them that satisfy `rows` are in question.
    """

    demands: tuple[int, ...]
    budget: Number
    columns: Columns | None = None
    rows: tuple[Row, ...] = ()

    def with_row(self, row: Row) -> "Goal":
        rows = (*self.rows, row)
        at_most(MAX_ROWS, len(rows), "rows in one goal")
        at_most(MAX_KEPT, sum(len(row.columns) for row in rows), "coefficients in one goal")
        return self._replace(rows=rows)

    def after(self, pattern: Pattern, cost: Number) -> "Goal":
        left = list(self.demands)
        for item, copies in pattern:
            left[item] -= copies
        return Goal(tuple(left), self.budget - cost)


def check_tree(instance: Instance, steps: object, budget: Number) -> None:
    # A rule's goals are made only when their turn comes: a split may have very many.
    pending: list[Iterator[Goal]] = [iter([Goal(instance.demands, budget)])]
    for step, place in each(steps, "proof.steps", lambda step, place: (step, place)):
        if (goal := _next_goal(pending)) is None:
            raise CertificateError(place, "the proof is already complete")
        rules = _OPEN_RULES if goal.columns is None else _LISTED_RULES
        name = step.get("rule") if isinstance(step, Mapping) else None
        if not isinstance(name, str) or name not in rules:
            raise InputError(f"{place}.rule must be one of {', '.join(rules)}, not {brief(name)}")
        rule, keys = rules[name]
        spend((100 + len(goal.rows)) * STEP)
        pending.append(iter(rule(instance, goal, fields(step, place, f"rule {keys}"), place)))
    if _next_goal(pending) is not None:
        raise CertificateError("proof.steps", "the steps end with a case open")


def _next_goal(pending: list[Iterator[Goal]]) -> Goal | None:
    while pending:
        if (goal := next(pending[-1], None)) is not None:
            return goal
        pending.pop()
    return None


def _dual(instance: Instance, goal: Goal, step: Json, place: str) -> list[Goal]:
    dual = Dual.read(step["dual"], f"{place}.dual", len(goal.demands))
    bound = dual.bound(instance, goal.demands, f"{place}.dual")
    if bound <= goal.budget:
        raise CertificateError(place, f"the bound {bound} does not exceed {goal.budget}")
    return []


def _candidates(
    instance: Packing,
    goal: Goal,
    step: Json,
    place: str,
    caps: Sequence[int],
    holding: int | None = None,
) -> dict[Pattern, Number]:
    """The patterns within `caps` that an exact cover within the budget can use.

    Its cost is the dual bound plus its patterns' reduced costs, none of which is negative.
    """
    dual = Dual.read(step["dual"], f"{place}.dual", len(goal.demands))
    slack = (goal.budget - dual.bound(instance, goal.demands, f"{place}.dual")) * dual.scale
    return patterns_within(instance, dual.values, dual.scale, caps, slack, holding)


def _packing(instance: Instance, place: str) -> Packing:
    if not isinstance(instance, Packing):
        raise CertificateError(place, "this rule applies to packing kinds only")
    return instance


def _split(instance: Instance, goal: Goal, step: Json, place: str) -> Iterable[Goal]:
    """Some pattern holds the item: one case for each that no other case supersedes."""
    instance, types = _packing(instance, place), len(goal.demands)
    item = index(step["item"], f"{place}.item", types)
    if not goal.demands[item]:
        raise CertificateError(place, f"type {item} is not demanded, so no pattern need hold it")
    cases: list[tuple[Pattern, Number]] = []
    for pattern in each(step["cases"], f"{place}.cases", lambda p, at: multiset(p, at, types)):
        cost = instance.cost(pattern)
        if cost is None or any(copies > goal.demands[held] for held, copies in pattern):
            raise CertificateError(
                place, f"{json_multiset(pattern)} is not a pattern within the demands"
            )
        cases.append((pattern, cost))
    stated = dict(cases)
    caps = unsettled_caps(instance, goal.demands, item, stated)
    for candidate, cost in _candidates(instance, goal, step, place, caps, item).items():
        if candidate not in stated:
            for case, price in cases:
                spend(arithmetic=10 * (len(case) + len(candidate)) * (1 + len(instance.rooms[0])))
                if price <= cost and supersedes(instance, case, candidate):
                    break
            else:
                raise CertificateError(place, f"no case covers pattern {json_multiset(candidate)}")
    return (goal.after(*case) for case in cases)


def _list(instance: Instance, goal: Goal, step: Json, place: str) -> list[Goal]:
    patterns = _candidates(_packing(instance, place), goal, step, place, goal.demands)
    return [goal._replace(columns=Listed(patterns))]


def _slots(instance: Instance, goal: Goal, step: Json, place: str) -> list[Goal]:
    if not isinstance(instance, Generators):
        raise CertificateError(place, "this rule applies to kind generators only")
    return [goal._replace(columns=Slots(instance))]


def _branch(columns: Columns, goal: Goal, step: Json, place: str) -> list[Goal]:
    """The columns are used at most so many times in all, or more often."""
    chosen = indexes(step["columns"], f"{place}.columns", len(columns.costs))
    if len(set(chosen)) < len(chosen):
        raise CertificateError(place, "a column is named twice")
    most = natural(step["at_most"], f"{place}.at_most")
    where, ones = np.array(chosen, np.int64), np.ones(len(chosen), np.int64)
    rows = Row(where, -ones, -most), Row(where, ones, most + 1)
    return [goal.with_row(row) for row in rows]


def _combination(columns: Columns, goal: Goal, step: Json, place: str) -> tuple[Array, int, int]:
    """An inequality Σ values·x ≥ side that follows from the goal's rows, and the step's scale."""
    dual = Dual.read(step["dual"], f"{place}.dual", len(goal.demands))
    multipliers = each(step["rows"], f"{place}.rows", natural)
    if len(multipliers) != len(goal.rows):
        raise InputError(f"{place}.rows has {len(multipliers)} entries for {len(goal.rows)} rows")
    side = dual.worth(goal.demands)
    side += sum(m * row.side for m, row in zip(multipliers, goal.rows, strict=True))
    return columns.combine(dual, goal.rows, multipliers, place), side, dual.scale


def _cut(columns: Columns, goal: Goal, step: Json, place: str) -> list[Goal]:
    values, side, scale = _combination(columns, goal, step, place)
    if not scale:
        raise CertificateError(place, "the scale is zero")
    return [goal.with_row(rounded_row(values, side, scale))]


def _leaf(columns: Columns, goal: Goal, step: Json, place: str) -> list[Goal]:
    values, side, scale = _combination(columns, goal, step, place)
    columns.require_within_costs(values, scale, place)
    if side <= scale * goal.budget:
        raise CertificateError(place, f"the bound {side} does not exceed {scale} × {goal.budget}")
    return []


Rule = Callable[[Instance, Goal, Json, str], Iterable[Goal]]


def _on_columns(rule: Callable[[Columns, Goal, Json, str], list[Goal]]) -> Rule:
    return lambda _, goal, step, place: rule(cast(Columns, goal.columns), goal, step, place)


_OPEN_RULES: dict[str, tuple[Rule, str]] = {
    "dual": (_dual, "dual"),
    "split": (_split, "dual item cases"),
    "list": (_list, "dual"),
    "slots": (_slots, ""),
}
_LISTED_RULES: dict[str, tuple[Rule, str]] = {
    "branch": (_on_columns(_branch), "columns at_most"),
    "cut": (_on_columns(_cut), "dual rows"),
    "leaf": (_on_columns(_leaf), "dual rows"),
}
