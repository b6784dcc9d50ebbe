"""VPSolver's instance formats: `vbp` for vector packing, `mvp` for several bin types."""

from collections.abc import Sequence
from typing import Any

from setcover_verify.formats.text.cursor import Cursor, Field
from setcover_verify.formats.text.decoding import note
from setcover_verify.formats.text.numerals import count
from setcover_verify.model.errors import InputError
from setcover_verify.model.instance import Instance
from setcover_verify.model.kinds import (
    BinPacking,
    Cardinality,
    VariableSized,
    VectorPacking,
)
from setcover_verify.model.limits import MAX_DIMENSIONS
from setcover_verify.model.reading import Number, integer, number, positive

from .writing import Numbers, misfit, number_lines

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


def _vectors(instance: Instance, format: str) -> tuple[Numbers, Sequence[Numbers]]:
    if isinstance(instance, VectorPacking):
        return instance.capacity, instance.sizes
    if isinstance(instance, Cardinality):
        note("the limit on items became a second dimension")
        return (instance.capacity, instance.max_items), [(size, 1) for size in instance.sizes]
    if isinstance(instance, BinPacking):
        return (instance.capacity,), [(size,) for size in instance.sizes]
    raise misfit(instance, format)


def write_vbp(instance: Instance) -> str:
    capacity, sizes = _vectors(instance, "vbp")
    rows = ([*size, demand] for size, demand in zip(sizes, instance.demands, strict=True))
    return number_lines([[len(capacity)], capacity, [len(sizes)], *rows])


def write_mvp(instance: Instance) -> str:
    sizes: Sequence[Numbers]
    if isinstance(instance, VariableSized):
        bins = [[b.capacity, b.cost, -1 if b.stock is None else b.stock] for b in instance.bins]
        sizes = [(size,) for size in instance.sizes]
    else:
        capacities, sizes = _vectors(instance, "mvp")
        bins = [[*capacities, 1, -1]]
    rows: list[Numbers] = [[len(bins[0]) - 2], [len(bins)], *bins, [len(sizes)]]
    for size, demand in zip(sizes, instance.demands, strict=True):
        rows += [1, demand], size
    return number_lines(rows)
