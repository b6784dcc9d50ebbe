"""BPPLIB's two formats: `bpp` lists items, `csp` lists types with their demands."""

from typing import Any

from ..kernel.reading import number, positive
from .cursor import Cursor, Field
from .numerals import count


def read_bpp(cursor: Cursor) -> dict[str, Any]:
    total = cursor.amount("the item count")
    capacity = cursor.take("the capacity", positive)
    items = read_sizes(cursor, total)
    cursor.finish(f"{total} items")
    return {"kind": "bin_packing", "capacity": capacity, "items": items}


def read_sizes(cursor: Cursor, total: int) -> list[dict[str, Any]]:
    return [{"size": cursor.take(f"size {k + 1} of {total}", number)} for k in range(total)]


def read_csp(cursor: Cursor) -> dict[str, Any]:
    total = cursor.amount("the count of item types")
    capacity = cursor.take("the capacity", positive)
    fields: list[Field] = [("size", number), ("demand", count)]
    rows = (cursor.record(f"item type {k + 1} of {total}", fields) for k in range(total))
    items = [{"size": size, "demand": demand} for size, demand in rows]
    cursor.finish(f"{total} item types")
    return {"kind": "bin_packing", "capacity": capacity, "items": items}
