"""BPPLIB's two formats: `bpp` lists items, `csp` lists types with their demands."""

from typing import Any

from setcover_verify.formats.text.cursor import Cursor, Field
from setcover_verify.formats.text.numerals import count
from setcover_verify.model.instance import Instance
from setcover_verify.model.kinds import BinPacking
from setcover_verify.model.reading import number, positive

from .writing import misfit, number_lines, one_line_a_piece, require_plain


def read_bpp(cursor: Cursor) -> dict[str, Any]:
    total = cursor.amount("the item count")
    capacity = cursor.take("the capacity", positive)
    items = read_sizes(cursor, total)
    cursor.finish(f"{total} items")
    return {"kind": "bin_packing", "capacity": capacity, "items": items}


def read_sizes(cursor: Cursor, total: int) -> list[dict[str, Any]]:
    return [{"size": size} for size in cursor.take_many("size", total, number)]


def read_csp(cursor: Cursor) -> dict[str, Any]:
    total = cursor.amount("the count of item types")
    capacity = cursor.take("the capacity", positive)
    fields: list[Field] = [("size", number), ("demand", count)]
    rows = (cursor.record(f"item type {k + 1} of {total}", fields) for k in range(total))
    items = [{"size": size, "demand": demand} for size, demand in rows]
    cursor.finish(f"{total} item types")
    return {"kind": "bin_packing", "capacity": capacity, "items": items}


def write_bpp(instance: Instance) -> str:
    capacity, sizes = one_line_a_piece(instance, "bpp")
    return number_lines([[len(sizes)], [capacity], *sizes])


def write_csp(instance: Instance) -> str:
    if not isinstance(instance, BinPacking):
        raise misfit(instance, "csp")
    require_plain(instance, "csp")
    rows = zip(instance.sizes, instance.demands, strict=True)
    return number_lines([[len(instance.sizes)], [instance.capacity], *rows])
