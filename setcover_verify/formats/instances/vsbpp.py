"""Delorme and Martinovic's format for several bin types, each with a stock."""

from typing import Any

from setcover_verify.formats.text.cursor import Cursor, Field
from setcover_verify.model.reading import count, number, positive


def read_vsbpp(cursor: Cursor) -> dict[str, Any]:
    def records(what: str, fields: list[Field], least: int) -> list[dict[str, Any]]:
        total = cursor.amount(f"the count of {what}s", least=least)
        rows = (cursor.record(f"{what} {k + 1} of {total}", fields) for k in range(total))
        return [dict(zip((key for key, _ in fields), row, strict=True)) for row in rows]

    bins = records("bin type", [("capacity", positive), ("stock", count), ("cost", number)], 1)
    items = records("item type", [("size", number), ("demand", count)], 0)
    cursor.finish(f"{len(items)} item types")
    return {"kind": "variable_sized", "bins": bins, "items": items}
