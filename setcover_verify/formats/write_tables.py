"""Instances and solutions as tables that read back the same."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from fractions import Fraction

from ..kernel.cover import Cover, Use
from ..kernel.errors import InputError, TooLargeError
from ..kernel.instance import Instance
from ..kernel.kinds import Generators, VectorPacking
from ..kernel.packing import Linear
from ..kernel.reading import Number, brief
from .grid import FORMULA_STARTS, guarded
from .numerals import decimal_text, numeral
from .text import INVISIBLE, note
from .workbook import EXCEL_DIGITS, EXCEL_ROWS, workbook_bytes

TABLE_FORMATS = ("csv", "tsv", "xlsx")

Cell = Number | str | None
Table = list[list[Cell]]

_UNFIT = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_LONGEST_CELL = 32_000


def table_bytes(table: Table, format: str, title: str) -> bytes:
    if format == "xlsx":
        if len(table) > EXCEL_ROWS:
            raise TooLargeError(f"a sheet holds at most {EXCEL_ROWS} rows; use csv")
        return workbook_bytes(title, ([_stored(cell) for cell in row] for row in table))
    output = io.StringIO()
    # A spreadsheet set to another delimiter would start a new cell, perhaps a formula, there.
    texts = [cell for row in table for cell in row if isinstance(cell, str)]
    risky = any(re.search(r"[,;]\s*[-=+@]", text) for text in texts)
    writer = csv.writer(
        output,
        delimiter="," if format == "csv" else "\t",
        quoting=csv.QUOTE_ALL if risky else csv.QUOTE_MINIMAL,
    )
    writer.writerows([_written(cell) for cell in row] for row in table)
    text = output.getvalue()
    return text.encode("ascii" if text.isascii() else "utf-8-sig")  # Excel needs the mark


def _written(cell: Cell) -> str:
    if isinstance(cell, str):
        return guarded(cell)
    return "" if cell is None else numeral(cell)


def _stored(cell: Cell) -> object:
    """A numeric cell where that is exact, else text. A text cell is no formula anyway."""
    if isinstance(cell, str):
        return cell if cell.startswith(FORMULA_STARTS) else guarded(cell)
    if cell is not None and len(decimal_text(cell) or "?" * 20) <= EXCEL_DIGITS:
        return int(cell) if cell.denominator == 1 else float(cell)
    return _written(cell) or None


def _names(instance: Instance) -> list[Cell]:
    """The names as one line of plain text each."""
    names = [
        name and _UNFIT.sub(" ", INVISIBLE.sub("", name))[:_LONGEST_CELL].strip()
        for name in instance.names
    ]
    if changed := [old for old, new in zip(instance.names, names, strict=True) if old != new]:
        note(f"{len(changed)} name(s) were tidied to fit a cell, such as {brief(changed[0])}")
    return [name or None for name in names]


def _table(columns: dict[str, Sequence[Cell]]) -> Table:
    return [list(columns), *map(list, zip(*columns.values(), strict=True))]


def instance_table(instance: Instance) -> Table:
    """Settings are constant columns, or rows above the header if there is no item."""
    if isinstance(instance, Generators):
        raise InputError("a table cannot hold kind generators; json holds every kind")
    columns: dict[str, Sequence[Cell]] = {}
    if any(names := _names(instance)):
        columns["name"] = names
    settings = dict(_settings(instance))
    items = [instance.item_json(item) for item in range(len(names))]
    if isinstance(instance, VectorPacking):
        for axis in range(len(instance.capacity)):
            columns[f"size_{axis + 1}"] = [size[axis] for size in instance.sizes]
    else:
        columns |= {key: [Fraction(x[key]) for x in items] for key in instance.item_keys.split()}
    columns["quantity"] = instance.demands
    if not items:
        return [*([key, value] for key, value in settings.items()), list(columns)]
    return _table(columns | {key: [value] * len(items) for key, value in settings.items()})


def _settings(instance: Instance) -> Iterator[tuple[str, Cell]]:
    def text(value: int | str) -> str:
        return numeral(Fraction(value))

    for key, value in instance.settings_json().items():
        if key == "bins":
            yield key, " ".join(f"{text(b['capacity'])}@{text(b['cost'])}" for b in value)
        elif key == "costs":
            yield key, " ".join(map(text, value))
        elif isinstance(value, list):
            yield from ((f"{key}_{axis}", Fraction(v)) for axis, v in enumerate(value, 1))
        else:
            yield key, Fraction(value)
    if instance.kind == "open_end":  # the other kinds show in their columns
        yield "kind", instance.kind


def solution_table(solution: Cover, instance: Instance | None) -> Table:
    """A row for each item of each pattern; `times` bins are filled that way."""
    if solution.unknown:
        raise InputError(f"the solution names an unknown item: {brief(solution.unknown[0])}")
    labelled: list[tuple[Cell, Use]] = list(enumerate(solution.patterns, 1))
    if solution.rejected:
        labelled.append(("rejected", Use(solution.rejected)))
    rows = [(label, use, pair) for label, use in labelled for pair in use.items or [(None, None)]]
    items = [item for _, _, (item, _) in rows]
    columns: dict[str, Sequence[Cell]] = {
        "pattern": [label for label, _, _ in rows],
        "times": [use.times for _, use, _ in rows],
    }
    if any(use.bin is not None for use in solution.patterns):
        columns["bin_type (from 0)"] = [use.bin for _, use, _ in rows]
    columns["item (from 0)"] = items
    if instance is not None:
        for title, values in _descriptions(instance):
            known = dict(enumerate(values))
            columns[title] = [None if item is None else known.get(item) for item in items]
    columns["quantity"] = [copies for _, _, (_, copies) in rows]
    if solution.cost is not None:
        columns["total_cost"] = [solution.cost] * len(rows)
    return _table(columns)


def _descriptions(instance: Instance) -> Iterator[tuple[str, Sequence[Cell]]]:
    if any(names := _names(instance)):
        yield "name", names
    if isinstance(instance, Linear):
        yield "size", instance.sizes
    elif isinstance(instance, VectorPacking):
        yield "size", ["x".join(map(numeral, size)) for size in instance.sizes]
