"""Proof trees: no cover costs as little as a budget.

Steps come in preorder. Each takes the newest open goal and replaces it by none, one or more.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from math import ceil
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
    numbers,
)

from .columns import Columns, Listed, Row, Slots, integers, rounded_row, with_rows
from .counts import Counts, read_worths, require_packing
from .dominance import supersedes, unsettled_caps
from .duals import Dual
from .knapsack import Array
from .pricing import patterns_within


class Goal(NamedTuple):
    """To show: no cover of `demands` costs `budget` or less.

    Once there are `columns`, only covers made of them that satisfy `rows` are in question. Until
    then the stock is ignored, which only admits more covers.
    """

    demands: tuple[int, ...]
    budget: Number
    columns: Columns | None = None
    rows: tuple[Row, ...] = ()

    def with_rows(self, more: Iterable[Row]) -> "Goal":
        """Takes one row at a time, so that none is made beyond a limit."""
        rows, size = list(self.rows), sum(len(row.columns) for row in self.rows)
        for row in more:
            rows.append(row)
            size += len(row.columns)
            at_most(MAX_ROWS, len(rows), "rows in one goal")
            at_most(MAX_KEPT, size, "coefficients in one goal")
        return self._replace(rows=tuple(rows))

    def after(self, pattern: Pattern, cost: Number) -> "Goal":
        left = list(self.demands)
        for item, copies in pattern:
            left[item] -= copies
        return Goal(tuple(left), self.budget - cost)


def check_tree(instance: Instance, steps: object, budget: Number, version: int) -> None:
    # A rule's goals are made only when their turn comes: a split may have very many.
    pending: list[Iterator[Goal]] = [iter([Goal(instance.demands, budget)])]
    for position, (step, place) in enumerate(each(steps, "proof.steps", lambda *pair: pair)):
        may_count = version > 1 and not position  # after a split, some stock would be used up
        if (goal := _next_goal(pending)) is None:
            raise CertificateError(place, "the proof is already complete")
        if goal.columns is None:
            rules = _FIRST_RULES if may_count else _OPEN_RULES
        else:
            rules = _COUNT_RULES if isinstance(goal.columns, Counts) else _LISTED_RULES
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


def _split(instance: Instance, goal: Goal, step: Json, place: str) -> Iterable[Goal]:
    """Some pattern holds the item: one case for each that no other case supersedes."""
    instance, types = require_packing(instance, place), len(goal.demands)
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
    patterns = _candidates(require_packing(instance, place), goal, step, place, goal.demands)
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
    return [goal.with_rows([row]) for row in rows]


def _counts(instance: Instance, goal: Goal, step: Json, place: str) -> list[Goal]:
    counts = Counts(require_packing(instance, place))
    return [Goal(goal.demands, goal.budget, counts).with_rows(counts.stock_rows())]


class _Combination(NamedTuple):
    """The inequality Σ coefficients·x ≥ side, which follows from a goal's rows and `dual`."""

    coefficients: Array
    side: int
    dual: Dual
    worths: Sequence[int] = ()


def _combination(columns: Columns, goal: Goal, step: Json, place: str) -> _Combination:
    if isinstance(columns, Counts):
        return _count_combination(columns, goal, step, place)
    dual = Dual.read(step["dual"], f"{place}.dual", len(goal.demands))
    multipliers = numbers(step["rows"], f"{place}.rows", natural)
    if len(multipliers) != len(goal.rows):
        raise InputError(f"{place}.rows has {len(multipliers)} entries for {len(goal.rows)} rows")
    side = dual.worth(goal.demands)
    side += sum(m * row.side for m, row in zip(multipliers, goal.rows, strict=True))
    return _Combination(columns.combine(dual, goal.rows, multipliers, place), side, dual)


def _count_combination(counts: Counts, goal: Goal, step: Json, place: str) -> _Combination:
    """Most steps only weigh earlier rows, so empty `worths` stand for a dual of zeros."""
    priced = step["worths"] != []
    dual = Dual.read(step["dual"], f"{place}.dual", len(goal.demands) if priced else 0)
    if priced:
        worths = read_worths(counts.instance, dual.values, step["worths"], place)
        side = dual.worth(goal.demands)
    else:
        worths, side = [0] * len(counts.costs), 0
    spend(STEP * len(worths))
    used = [(goal.rows[r], m) for r, m in multiset(step["rows"], f"{place}.rows", len(goal.rows))]
    total = with_rows(integers(worths, max(worths, default=0)), used)
    return _Combination(total, side + sum(m * row.side for row, m in used), dual, worths)


def _cut(columns: Columns, goal: Goal, step: Json, place: str) -> list[Goal]:
    values, side, (_, scale), _ = _combination(columns, goal, step, place)
    if not scale:
        raise CertificateError(place, "the scale is zero")
    return [goal.with_rows([rounded_row(values, side, scale)])]


def _leaf(columns: Columns, goal: Goal, step: Json, place: str) -> list[Goal]:
    values, side, (_, scale), _ = _combination(columns, goal, step, place)
    columns.require_within_costs(values, scale, place)
    if side <= scale * goal.budget:
        raise CertificateError(place, f"the bound {side} does not exceed {scale} × {goal.budget}")
    return []


def _list_by_class(columns: Columns, goal: Goal, step: Json, place: str) -> list[Goal]:
    """scale · cost is at least the side plus each bin's reduced cost, none of which is negative.

    That of pattern p in class k is (scale · w[k] − coefficients[k]) + (worths[k] − values(p)).
    """
    counts = cast(Counts, columns)
    coefficients, side, (values, scale), worths = _count_combination(counts, goal, step, place)
    counts.require_within_costs(coefficients, scale, place)
    slack = natural(step["slack"], f"{place}.slack")
    if slack < scale * goal.budget - side:
        raise CertificateError(
            place, f"the slack {slack} is below {scale} × {goal.budget} − {side}"
        )
    triples = zip(counts.costs, coefficients.tolist(), worths, strict=True)
    targets = [
        ceil(scale * cost - coefficient + worth - slack) for cost, coefficient, worth in triples
    ]
    kept = [goal.rows[r] for r in indexes(step["keep"], f"{place}.keep", len(goal.rows))]
    listed, rows = counts.listed(values or [0] * len(goal.demands), targets, kept)
    return [Goal(goal.demands, goal.budget, listed).with_rows(rows)]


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
_FIRST_RULES = {**_OPEN_RULES, "counts": (_counts, "")}
_COUNT_RULES: dict[str, tuple[Rule, str]] = {
    "branch": _LISTED_RULES["branch"],
    "cut": (_on_columns(_cut), "dual worths rows"),
    "leaf": (_on_columns(_leaf), "dual worths rows"),
    "list": (_on_columns(_list_by_class), "dual worths rows slack keep"),
}
