"""Instances on which Theorem 1's rounding groups pieces, and so takes several rounds.

A round discards two groups of each cell, and hands on only the groups between them. So the
residual must be large and lie in few cells: many types, on few chains, of nearly one pseudo size.
"""

from collections.abc import Iterable
from typing import Any

from hypothesis import strategies as st

from setcover_verify.model.instance import Instance

from .any_kind import BY_KIND
from .options import chosen, require_whole
from .tape import Row, Tape

CAPACITY = 2000
PLANNED_TYPES = 120, 200
_DEAREST = 10**4  # far above the number of types, so that the generators cost about the same


def multi_round_instances(
    *, kinds: str | Iterable[str] | None = None, max_demand: int = 1000
) -> st.SearchStrategy[Instance]:
    """Instances of up to 200 types, most of which `round_cover` rounds in two or three rounds.

    Args:
        kinds: one kind or several; by default all nine.
        max_demand: the largest demand of a type, at least 100.
    """
    names = chosen("kinds", BY_KIND if kinds is None else kinds, BY_KIND)
    require_whole("max_demand", max_demand, 100, 10**100)

    @st.composite
    def instances(draw: st.DrawFn, kind: str) -> Instance:
        tape = Tape(draw)
        random = tape.random
        chains = tape.number(1, 3, random.choice([2, 2, 3]))
        # Sizes from C/2^(l+1) to C/2^l make one cell. A lower cell has too few whole sizes.
        top = CAPACITY // random.choice([2, 4])
        count = random.randint(*PLANNED_TYPES)
        planned = [
            (size, random.randint(1, max_demand), random.randrange(chains))
            for size in random.sample(range(top // 2 + 1, top + 1), count)
        ]
        ranges = [(1, CAPACITY), (1, max_demand), (0, chains - 1)]
        rows = list(tape.rows(ranges, planned, 1, PLANNED_TYPES[1]))
        data = _set_system(tape, rows) if kind == "generators" else _packing(tape, kind, rows)
        return Instance.from_dict({"kind": kind} | data)

    return st.one_of([instances(kind) for kind in names])


def _packing(tape: Tape, kind: str, rows: list[Row]) -> dict[str, Any]:
    """In the kinds with a partial order, a row's chain gives the item's second attribute."""
    items: list[dict[str, Any]] = [{"size": size, "demand": demand} for size, demand, _ in rows]
    random, data = tape.random, dict[str, Any](capacity=CAPACITY, items=items)
    if kind == "cardinality":
        data["max_items"] = tape.number(1, 8, random.randint(5, 7))
    elif kind == "concave_cost":
        first = tape.number(3, 100, random.randint(3, 30))
        data["costs"] = [first, first + 3, first + 4]
    elif kind == "variable_sized":
        smaller = tape.number(1, CAPACITY, random.randint(CAPACITY // 2, CAPACITY))
        data["bins"] = [{"capacity": data.pop("capacity")}, {"capacity": smaller}]
    elif kind == "rejection":
        data["bin_cost"] = 10
    elif kind == "vector_packing":
        data["capacity"] = [CAPACITY, CAPACITY]
    for item, (size, _, chain) in zip(items, rows, strict=True):
        if kind == "rejection":
            item["reject_cost"] = 5 + 2 * chain
        elif kind == "train_delivery":
            item["position"] = 8 + chain
        elif kind == "vector_packing":
            item["size"] = [size, CAPACITY // 20 * (1 + chain)]
    return data


def _set_system(tape: Tape, rows: list[Row]) -> dict[str, Any]:
    """Each type has a generator of its own, which is a little cheaper than a larger type's."""
    random = tape.random
    slots = tape.number(2, 30, random.choice([5, 6, 7, 9, 11, 13, 17, 23]))
    descending = sorted(range(len(rows)), key=lambda item: -rows[item][0])
    order, lowest = [], dict[int, int]()
    generators = []
    for rank, item in enumerate(descending):
        size, _, chain = rows[item]
        generators.append({"items": {str(item): slots}, "cost": _DEAREST - rank})
        for other, above in lowest.items():
            # The size decides on the links between chains, so that they need no draws.
            if other == chain or size % 16 == 0:
                order.append([above, item])
            elif size % 8 == 1:
                mixed = {str(above): slots // 2, str(item): slots - slots // 2}
                generators.append({"items": mixed, "cost": _DEAREST - rank - 1})
        lowest[chain] = item
    items = [{"demand": demand} for _, demand, _ in rows]
    return {"items": items, "order": order, "generators": generators}
