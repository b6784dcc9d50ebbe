"""VPSolver's instance formats: `vbp` for vector packing, `mvp` for several bin types."""

from typing import Any

from ..kernel.errors import InputError
from ..kernel.limits import MAX_DIMENSIONS
from ..kernel.reading import Number, integer, number, positive
from .cursor import Cursor, Field
from .numerals import count

_UNLIMITED = -1


def read_vbp(cursor: Cursor) -> dict[str, Any]:
    dimensions = cursor.amount("the dimension count", MAX_DIMENSIONS, least=1)
    capacity = cursor.record("the bin", [("capacity", positive)] * dimensions)
    total = cursor.amount("the count of item types")
    fields: list[Field] = [*[("size", number)] * dimensions, ("demand", count)]
    rows = [cursor.record(f"item type {k + 1} of {total}", fields) for k in range(total)]
    cursor.finish(f"{total} item types")
    if dimensions > 1:
        return {"kind": "vector_packing", "capacity": capacity, "items": _items(rows)}
    return {"kind": "bin_packing", "capacity": capacity[0], "items": _items(rows)}


def _items(rows: list[list[Number]]) -> list[dict[str, Any]]:
    return [{"size": size if size[1:] else size[0], "demand": demand} for *size, demand in rows]


def read_mvp(cursor: Cursor) -> dict[str, Any]:
    dimensions = cursor.amount("the dimension count", MAX_DIMENSIONS, least=1)
    bins = []
    fields = [*[("capacity", positive)] * dimensions, ("cost", number), ("stock", integer)]
    for k in range(cursor.amount("the count of bin types", least=1)):
        *capacity, cost, stock = cursor.record(f"bin type {k + 1}", fields)
        if stock != _UNLIMITED:
            raise _outside(cursor.line, f"bin type {k + 1} has a finite stock ({stock})")
        bins.append((capacity, cost, cursor.line))
    total = cursor.amount("the count of item types")
    rows = []
    for k in range(total):
        what = f"item type {k + 1} of {total}"
        options, demand = cursor.record(what, [("option count", positive), ("demand", count)])
        if options != 1:
            raise _outside(cursor.line, f"item type {k + 1} has several options ({options})")
        rows.append([*cursor.record(what, [("size", number)] * dimensions), demand])
    cursor.finish(f"{total} item types")
    if dimensions == 1:
        listed = [{"capacity": capacity[0], "cost": cost} for capacity, cost, _ in bins]
        return {"kind": "variable_sized", "bins": listed, "items": _items(rows)}
    capacity, cost, line = bins[-1]
    if len(bins) > 1:
        raise _outside(line, "there are several bin types in several dimensions")
    if cost != 1:
        raise _outside(line, f"a bin of several dimensions costs {cost} instead of 1")
    return {"kind": "vector_packing", "capacity": capacity, "items": _items(rows)}


def _outside(line: int, what: str) -> InputError:
    return InputError(f"line {line}: {what}, which lies outside the model")
