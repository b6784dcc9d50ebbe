"""OR-Library's formats for bin packing, and its two for set cover."""

from typing import Any

from setcover_verify.formats.text.cursor import Cursor
from setcover_verify.formats.text.numerals import count
from setcover_verify.model.errors import InputError
from setcover_verify.model.instance import Instance
from setcover_verify.model.kinds import Generators
from setcover_verify.model.limits import MAX_ORDERED_ITEMS
from setcover_verify.model.reading import brief, number, positive

from .bpplib import read_sizes
from .writing import misfit, number_lines, one_line_a_piece


def read_binpack(cursor: Cursor) -> dict[str, dict[str, Any]]:
    """Every instance, by name. Each has its `best_known` value, which is not to be believed."""
    total = cursor.amount("the instance count", least=1)
    found: dict[str, dict[str, Any]] = {}
    for k in range(total):
        name = cursor.label(f"the name of instance {k + 1} of {total}")
        if name in found:
            raise InputError(f"line {cursor.line}: a second instance is named {brief(name)}")
        header = [("capacity", positive), ("item count", count), ("best known value", number)]
        capacity, size, best = cursor.record(f"instance {brief(name)}", header)
        items = read_sizes(cursor, int(size))
        found[name] = {"kind": "bin_packing", "capacity": capacity, "items": items}
        found[name]["best_known"] = best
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


def write_binpack(instance: Instance) -> str:
    """The best known value is given as one bin for each item."""
    capacity, sizes = one_line_a_piece(instance, "orlib-binpack")
    return "1\ninstance\n" + number_lines([[capacity, len(sizes), len(sizes)], *sizes])


def write_scp(instance: Instance) -> str:
    if not isinstance(instance, Generators):
        raise misfit(instance, "orlib-scp")
    if any(high != low for high, low in instance.pairs) or set(instance.demands) - {1}:
        raise InputError("the format orlib-scp holds neither an order nor demands other than 1")
    holders: list[list[int]] = [[] for _ in instance.demands]
    for column, (slots, _) in enumerate(instance.generators, 1):
        for item, _ in slots:
            holders[item].append(column)
    costs = [cost for _, cost in instance.generators]
    rows = (row for columns in holders for row in ([len(columns)], columns))
    return number_lines([[len(holders), len(costs)], costs, *rows])


def read_rail(cursor: Cursor) -> dict[str, Any]:
    """The crew scheduling files list each column's rows, a column a line."""
    rows = cursor.amount("the row count", MAX_ORDERED_ITEMS)
    columns = cursor.amount("the column count")
    generators = []
    for k in range(columns):
        what = f"column {k + 1} of {columns}"
        cost = cursor.take(f"the cost of {what}", number)
        size = cursor.amount(f"the row count of {what}", rows)
        generators.append({"items": cursor.members(f"a row of {what}", rows, size), "cost": cost})
    cursor.finish(f"{columns} columns")
    return {"kind": "generators", "items": [{} for _ in range(rows)], "generators": generators}
