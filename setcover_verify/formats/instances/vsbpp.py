"""Delorme and Martinovic's format for several bin types, each with a stock."""

from typing import Any

from setcover_verify.formats.text.cursor import Cursor, Field
from setcover_verify.formats.text.notes import note
from setcover_verify.model.instance import Instance
from setcover_verify.model.kinds import VariableSized
from setcover_verify.model.reading import count, number, positive

from .writing import misfit, number_lines, require_plain


def read_vsbpp(cursor: Cursor) -> dict[str, Any]:
    def records(what: str, fields: list[Field], least: int) -> list[dict[str, Any]]:
        total = cursor.amount(f"the count of {what}s", least=least)
        rows = (cursor.record(f"{what} {k + 1} of {total}", fields) for k in range(total))
        return [dict(zip((key for key, _ in fields), row, strict=True)) for row in rows]

    bins = records("bin type", [("capacity", positive), ("stock", count), ("cost", number)], 1)
    items = records("item type", [("size", number), ("demand", count)], 0)
    cursor.finish(f"{len(items)} item types")
    return {"kind": "variable_sized", "bins": bins, "items": items}


def write_vsbpp(instance: Instance) -> str:
    if not isinstance(instance, VariableSized):
        raise misfit(instance, "vsbpp")
    require_plain(instance, "vsbpp", stock=True)
    ample = sum(instance.demands)
    if len(instance.stocks) < len(instance.bins):
        note(f"vsbpp has no unlimited stock, so that became {ample}, a bin for each piece")
    bins = [[b.capacity, ample if b.stock is None else b.stock, b.cost] for b in instance.bins]
    items = list(zip(instance.sizes, instance.demands, strict=True))
    return number_lines([[len(bins)], *bins, [len(items)], *items])
