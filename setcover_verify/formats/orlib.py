"""OR-Library's formats for bin packing and for set cover."""

from typing import Any

from ..kernel.errors import InputError
from ..kernel.limits import MAX_ORDERED_ITEMS
from ..kernel.reading import brief, number, positive
from .bpplib import read_sizes
from .cursor import Cursor
from .numerals import count


def read_binpack(cursor: Cursor) -> dict[str, dict[str, Any]]:
    """Every instance, by name. The best known value is not believed, so it is dropped."""
    total = cursor.amount("the instance count", least=1)
    found: dict[str, dict[str, Any]] = {}
    for k in range(total):
        name = cursor.label(f"the name of instance {k + 1} of {total}")
        if name in found:
            raise InputError(f"line {cursor.line}: a second instance is named {brief(name)}")
        header = [("capacity", positive), ("item count", count), ("best known value", number)]
        capacity, size, _ = cursor.record(f"instance {brief(name)}", header)
        items = read_sizes(cursor, int(size))
        found[name] = {"kind": "bin_packing", "capacity": capacity, "items": items}
    cursor.finish(f"{total} instances")
    return found


def read_scp(cursor: Cursor) -> dict[str, Any]:
    """Rows become items, and columns become generators."""
    rows = cursor.amount("the row count", MAX_ORDERED_ITEMS)
    columns = cursor.amount("the column count")
    costs = [cursor.take(f"the cost of column {k + 1}", number) for k in range(columns)]
    covered: list[list[int]] = [[] for _ in costs]
    for row in range(rows):
        what = f"a column of row {row + 1}"
        for _ in range(cursor.amount(f"the column count of row {row + 1}")):
            column = int(cursor.take(what, count))
            if not 1 <= column <= columns:
                raise InputError(
                    f"line {cursor.line}: {what} is {brief(column)}, not one of 1 to {columns}"
                )
            if covered[column - 1][-1:] == [row]:
                raise InputError(f"line {cursor.line}: row {row + 1} lists column {column} twice")
            covered[column - 1].append(row)
    cursor.finish(f"{rows} rows")
    generators = [{"items": items, "cost": w} for items, w in zip(covered, costs, strict=True)]
    return {"kind": "generators", "items": [{} for _ in range(rows)], "generators": generators}
