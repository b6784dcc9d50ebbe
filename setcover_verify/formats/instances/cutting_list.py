"""Cutting lists: a table of pieces, with settings and perhaps a table of bin types around it."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from setcover_verify.formats.text.decoding import choose
from setcover_verify.formats.text.grid import MAX_TITLE_ROWS, Row, text_rows, usual_mark
from setcover_verify.formats.text.lengths import looks_measured
from setcover_verify.formats.text.notes import note, unused
from setcover_verify.formats.text.workbook import sheets
from setcover_verify.model.errors import InputError
from setcover_verify.model.reading import brief

from .lists import settings
from .lists.columns import Columns
from .lists.job import Job
from .lists.layout import Sheet, Table, delimiter_of, rows_of
from .lists.options import Options, settled_by
from .lists.pieces import read_pieces
from .lists.remarks import Remark, settings_in
from .lists.stock import bars_by_material, read_stock, split_by_type
from .lists.vocabulary import STOCK_WORDS, says
from .long_list import Merged

NO_HEADER = "a cutting list needs a header with a size or length column, or --column size=HEADING"

_MOST_REMARKS = 4 * MAX_TITLE_ROWS  # of a sheet without a table; more rows are no settings


def sheet_of_text(
    text: str, options: Options, word: str = "line", merged: Merged | None = None
) -> Sheet:
    """A file without a header has one size a line, or the columns that --column numbers."""
    if delimiter := delimiter_of(text, options):
        rows = rows_of(text, delimiter, options)
    elif any(map(str.isdigit, options.roles)):
        delimiter = next((d for d in "\t;|," if d in text[:1000]), " ")
        spaced = re.sub(r"(?<=\d) ?[x×*] ?(?=\d)", " ", text) if delimiter == " " else text
        rows = _headed(text_rows(spaced, delimiter), numbered=True)
    else:
        delimiter = "\x1f"
        rows = _headed((_one_size(row, options) for row in text_rows(text, delimiter)), False)
    usual = usual_mark(delimiter)
    sheet = Sheet.of(merged.renumbered(rows) if merged else rows, options, usual, word, "")
    for table in sheet.tables:
        table.repeats = merged.repeats if merged else {}
    return sheet


def _headed(rows: Iterator[Row], numbered: bool) -> Iterator[Row]:
    """A header is put in after the first comments."""
    for row in rows:
        if not row.cells[0].startswith("#"):
            numbers = [f"#{column}" for column in range(1, len(row.cells) + 1)]
            yield from chain([Row(row.line - 1, numbers if numbered else ["size"]), row], rows)
            return
        yield row


def _one_size(row: Row, options: Options) -> Row:
    line, (cell, *_) = row
    by_number = "add a header, or give --column size=1 --column quantity=2"
    if cell.startswith("#"):
        return row
    if not looks_measured(cell):
        remedy = by_number if cell[0].isdigit() else NO_HEADER
        raise InputError(f"line {line}: {brief(cell)} is not one size; {remedy}")
    if re.search(r",|\d \d{3}$", cell) and options.decimal is None:
        raise InputError(
            f"line {line}: {brief(cell)} may be one size or two columns; "
            f"give --decimal comma, or {by_number}"
        )
    return row


def sheets_of_workbook(
    data: bytes, options: Options, name: str | None, file: str = ""
) -> list[Sheet]:
    """All but those that --ignore names, or that are faulty beside the one that `name` chooses."""
    found = []
    filled = {title: rows for title, rows in sheets(data).items() if rows}
    wanted = choose({title: title for title in filled}, name, "sheet") if name else None
    for title, rows in filled.items():
        word = ", ".join(filter(None, [file, f"sheet {brief(title)}" * (len(filled) > 1), "row"]))
        if title != wanted and len(filled) > 1 and options.names(title):
            note(f"sheet {brief(title)} was ignored, as asked")
            continue
        try:
            found.append(Sheet.of(rows, options, "", word, title))
        except InputError as error:
            if wanted in (None, title):
                raise
            unused(f"sheet {brief(title)} was left out ({error})", settled_by(title))
    return sorted(found, key=lambda sheet: sheet.title != wanted)


def only_table(tables: list[Table], what: str) -> Table:
    if len(tables) > 1:
        raise InputError(
            f"{tables[1].at(tables[1].header)}: the size must be a number, but a second table of "
            f"{what} starts here; join the tables, or write 'Stock' above that of the bin types"
        )
    return tables[0]


def _remarks(sheet: Sheet) -> list[Remark]:
    if says(sheet.title, STOCK_WORDS) and not sheet.tables:
        for remark in sheet.remarks:
            if looks_measured(next(filter(None, remark.cells), "")):
                raise InputError(
                    f"{remark.place} may be a bin type, but has no header such as Length, Qty; "
                    f"add one, or {settled_by(sheet.title)}"
                )
    if rest := sheet.remarks[_MOST_REMARKS:] * (not sheet.tables):
        unused(f"{rest[0].place} and those below it were left out", settled_by(sheet.title))
    return list(islice(sheet.remarks, len(sheet.remarks) - len(rest)))


def read_cutting_list(found: list[Sheet], options: Options, more: Iterable[Remark] = ()) -> Job:
    """With --name, the first sheet is the chosen one. `more` are the comments on cells."""
    tables = [table for sheet in found for table in sheet.tables]
    if not tables or (options.name and not found[0].tables):
        raise InputError(NO_HEADER)
    eligible = found[0].tables if options.name else tables
    least = min(table.stockiness for table in eligible)
    holders = {s.title: s for s in found if any(t.stockiness == least for t in s.tables)}
    home = found[0] if options.name else choose(holders, None, "table")
    main = only_table([table for table in home.tables if table.stockiness == least], "pieces")
    pieces, *stock = split_by_type(main)
    remarks = list(more)
    for sheet in found:
        if sheet is home or all(table.stockiness for table in sheet.tables):
            stock += [table for table in sheet.tables if table is not main]
            remarks += _remarks(sheet)
        else:
            unused(f"sheet {brief(sheet.title)} was left out", settled_by(sheet.title))
    stated = list(settings_in(remarks, options))
    _require_rows(pieces, bool(stated or stock))
    columns = Columns(pieces, options)
    job = read_pieces(columns)
    job.bars = bars_by_material(columns, job)
    stated += columns.settings()
    columns.close([] if job.counted else ["quantity"])
    for table in stock:
        if job.axes:
            raise InputError(f"{table.at(table.header)}: bin types need pieces of one size")
        bars, beside = read_stock(table, options)
        job.bars += bars
        stated += beside
        note(f"{table.at(table.header)} heads {len(bars)} bin type(s)")
    by_role = settings.by_role(stated)
    settings.take_description(job, by_role)
    settings.take_multiplier(job, by_role)
    settings.take_kind(job, by_role, pieces.at(pieces.header))
    settings.take_saw(job, by_role)
    settings.take_supply(job, by_role)
    settings.pass_over_rest(by_role.values())
    return job


def _require_rows(table: Table, has_settings: bool) -> None:
    """An instance without items is exported as its settings and this header."""
    if not table.rows:
        fault = f"{table.at(table.header)}: the header has no rows below it"
        if not has_settings or "quantity" not in table.header.cells:
            raise InputError(fault)
        note(f"{fault}, so there is nothing to pack")
