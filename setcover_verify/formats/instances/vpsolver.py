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
from setcover_verify.model.reading import Number, integer, number, positive, present

from .writing import Numbers, misfit, number_lines, require_plain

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
        if stock < _UNLIMITED:
            raise InputError(f"line {cursor.line}: a stock is {stock}, but -1 means unlimited")
        bins.append((capacity, cost, None if stock == _UNLIMITED else stock, cursor.line))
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
        listed = [present(capacity=c[0], cost=cost, stock=limit) for c, cost, limit, _ in bins]
        return {"kind": "variable_sized", "bins": listed, "items": _items(rows)}
    capacity, cost, limit, line = bins[-1]
    if len(bins) > 1:
        raise _outside(line, "there are several bin types in several dimensions")
    if limit is not None and limit < sum(row[-1] for row in rows):
        raise _outside(line, f"a bin of several dimensions has a finite stock ({limit})")
    if limit is not None:
        note(f"line {line}: the stock of {limit} cannot run out, and was left out")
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
    require_plain(instance, "vbp")
    rows = ([*size, demand] for size, demand in zip(sizes, instance.demands, strict=True))
    return number_lines([[len(capacity)], capacity, [len(sizes)], *rows])


def write_mvp(instance: Instance) -> str:
    sizes: Sequence[Numbers]
    require_plain(instance, "mvp", stock=not isinstance(instance, Cardinality))
    if isinstance(instance, VariableSized):
        bins = [[b.capacity, b.cost, -1 if b.stock is None else b.stock] for b in instance.bins]
        sizes = [(size,) for size in instance.sizes]
    else:
        capacities, sizes = _vectors(instance, "mvp")
        bins = [[*capacities, 1, instance.stocks.get(0, _UNLIMITED)]]
    rows: list[Numbers] = [[len(bins[0]) - 2], [len(bins)], *bins, [len(sizes)]]
    for size, demand in zip(sizes, instance.demands, strict=True):
        rows += [1, demand], size
    return number_lines(rows)
