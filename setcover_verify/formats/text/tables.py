"""Writing tables, as text or as a workbook, so that they read back the same."""

import csv
import io
import re
from collections.abc import Sequence

from setcover_verify.model.errors import TooLargeError
from setcover_verify.model.instance import Instance
from setcover_verify.model.reading import Number, brief

from .decoding import INVISIBLE, note
from .grid import FORMULA_STARTS, guarded
from .numerals import decimal_text, numeral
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


def cell_names(instance: Instance) -> list[Cell]:
    return name_cells(instance.names)


def name_cells(given: Sequence[str | None]) -> list[Cell]:
    """The names as one line of plain text each."""
    names = [
        name and _UNFIT.sub(" ", INVISIBLE.sub("", name))[:_LONGEST_CELL].strip() for name in given
    ]
    if changed := [old for old, new in zip(given, names, strict=True) if old != new]:
        note(f"{len(changed)} name(s) were tidied to fit a cell, such as {brief(changed[0])}")
    return [name or None for name in names]


def from_columns(columns: dict[str, Sequence[Cell]]) -> Table:
    return [list(columns), *map(list, zip(*columns.values(), strict=True))]
