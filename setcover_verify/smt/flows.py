"""Hall's theorem as two z3 queries: a flow of slots down the order, or an up-set that lacks some.

Counts appear as numerals and are never expanded, so 10^13 copies cost what 10 do.
"""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

from setcover_verify.model.errors import LimitError

from .order import PartialOrder
from .solver import Model, find_model, satisfiable
from .terms import declare, every, non_negative, numeral, total

Counts = Mapping[int, int]
Children = dict[int, list[int]]
"""The items of a question, larger ones first, each with those directly below it."""


@dataclass(frozen=True)
class Violator:
    """An up-set with more `demand` than `slots`. On a total order it is a prefix."""

    items: frozenset[int]
    demand: int
    slots: int

    def __str__(self) -> str:
        listed = sorted(self.items)
        shown = ", ".join(map(str, listed if len(listed) < 12 else [*listed[:10], "..."]))
        return f"the up-set {{{shown}}} has demand {self.demand} but only {self.slots} slot(s)"


class Matcher:
    """Answers questions about one order."""

    def __init__(self, order: PartialOrder, deadline: float) -> None:
        self.order = order
        self._deadline = deadline

    def fits(self, slots: Counts, demand: Counts) -> bool:
        script = _flow_query(self._children(slots, demand), slots, demand)
        return satisfiable(script, self._deadline, light=True)

    def assignment(self, slots: Counts, demand: Counts) -> dict[tuple[int, int], int] | None:
        """How many copies of each item (first) go to each slot type (second), if all fit."""
        children = self._children(slots, demand)
        flow = self._ask(_flow_query(children, slots, demand))
        if flow is None:
            return None
        free = {item: Counter[int]() for item in children}
        placed = {}
        for item, below in children.items():
            pool = free.pop(item)
            pool[item] = slots.get(item, 0)
            for slot, copies in take(pool, demand.get(item, 0)).items():
                placed[item, slot] = copies
            if len(below) == 1:
                pool.update(free[below[0]])
                free[below[0]] = pool
            else:
                for child in below:
                    free[child].update(take(pool, int(flow.get(f"f{item}_{child}", 0))))
        return dict(sorted(placed.items()))

    def violator(self, slots: Counts, demand: Counts) -> Violator:
        """The reason why `demand` does not fit. On a total order, the shortest violated prefix."""
        children = self._children(slots, demand)
        lack = {item: demand.get(item, 0) - slots.get(item, 0) for item in children}
        up_set = self.order.up_set(_short_prefix(children, lack) or self._short_set(children, lack))
        found = Violator(up_set, *(sum(c.get(i, 0) for i in up_set) for c in (demand, slots)))
        if found.demand <= found.slots:
            raise LimitError("z3 found neither an assignment nor a violated up-set")
        return found

    def _children(self, slots: Counts, demand: Counts) -> Children:
        children: Children = {item: [] for item in self.order.descending({*slots, *demand})}
        for larger, smaller in self.order.arcs_among(children):
            children[larger].append(smaller)
        return children

    def _short_set(self, children: Children, lack: Counts) -> list[int]:
        """z3 finds weights that grow upward and favour the demand.

        They are a mixture of their level sets, which are up-sets, so one of those is violated.
        """
        names = {item: f"u{item}" for item in children}
        conditions = [
            non_negative(names.values()),
            *(f"(>= u{item} u{child})" for item, below in children.items() for child in below),
            f"(>= {total(f'(* {numeral(lack[item])} u{item})' for item in children)} 1)",
        ]
        weights = self._ask(declare("Real", names.values()) + f"(assert {every(conditions)})") or {}
        inside, shortage = [], 0
        for item in sorted(children, key=lambda item: -weights.get(names[item], 0)):
            inside.append(item)
            shortage += lack[item]
            if shortage > 0:
                break
        return [item for item in inside if lack[item] > 0]

    def _ask(self, script: str) -> Model | None:
        return find_model(script, self._deadline, light=True)


def _flow_query(children: Children, slots: Counts, demand: Counts) -> str:
    """Spare slots flow from each item to those directly below it, and none may run short."""
    gains = {item: [numeral(slots.get(item, 0))] for item in children}
    lines, conditions = [], []
    for item, below in children.items():
        spare = f"spare{item}"
        balance = f"(- {total(gains[item])} {numeral(demand.get(item, 0))})"
        lines.append(f"(define-fun {spare} () Int {balance})")
        # An only child may as well get every spare slot. That leaves a chain without
        # unknowns, on which z3's simplex would take quadratic time or worse.
        if len(below) == 1:
            gains[below[0]].append(spare)
            conditions.append(f"(>= {spare} 0)")
            continue
        names = [f"f{item}_{child}" for child in below]
        lines.append(declare("Int", names))
        conditions += [non_negative(names), f"(>= {spare} {total(names)})"]
        for child, name in zip(below, names, strict=True):
            gains[child].append(name)
    return "\n".join([*lines, f"(assert {every(conditions)})"])


def _short_prefix(children: Children, lack: Counts) -> list[int]:
    """The first item whose up-set is violated, looking only above the points where chains fork."""
    shortage, forked = dict(lack), set()
    for item, below in children.items():
        if item not in forked and shortage[item] > 0:
            return [item]
        if item in forked or len(below) > 1:
            forked.update(below)
        elif below:
            shortage[below[0]] += shortage[item]
    return []


def take(pool: Counter[int], wanted: int) -> dict[int, int]:
    """Remove `wanted` units from the pool, the latest arrivals first."""
    taken = {}
    while wanted:
        if not pool:
            raise LimitError("z3's flow is not an assignment")
        key, available = pool.popitem()
        if amount := min(wanted, available):
            taken[key] = amount
        if available > amount:
            pool[key] = available - amount
        wanted -= amount
    return taken
