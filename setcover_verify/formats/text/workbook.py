"""Excel workbooks, through openpyxl, which is imported only when one is met."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from functools import lru_cache
from itertools import repeat
from typing import Any
from xml.etree import ElementTree

from setcover_verify.model.errors import InputError, TooLargeError, VerifyError
from setcover_verify.model.reading import Number

from .decoding import MAX_TOKENS, choose
from .files import MAX_FILE_BYTES
from .grid import MAX_TITLE_ROWS, Grid, Row, Vocabulary, tidy
from .lengths import unit_named
from .notes import note
from .numerals import Stored

EXCEL_DIGITS = 15
EXCEL_ROWS = 2**20
UNSAVED = "a formula without a saved value"
_COMMENTS = re.compile(r"xl/comments[^.]*\.xml")
_FORMULA = re.compile(rb"[<:]f[ />]")


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04")


@contextmanager
def _readable() -> Iterator[None]:
    try:
        yield
    except (VerifyError, MemoryError):
        raise
    except Exception as error:  # zipfile, zlib, the XML parser and openpyxl each have their own
        why = " ".join(str(error).split())[:80] or type(error).__name__
        raise InputError(f"the file is not a readable xlsx workbook ({why})") from None


def sheets(data: bytes) -> dict[str, list[Row]]:
    """The rows of each sheet that are not empty."""
    with _readable():
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            names = archive.namelist()
            if sum(entry.file_size for entry in archive.infolist()) > MAX_FILE_BYTES:
                raise TooLargeError(f"the workbook unpacks to over {MAX_FILE_BYTES >> 20} MiB")
            has_formulas = any(_FORMULA.search(archive.read(n)) for n in names if "sheet" in n)
        if "[Content_Types].xml" not in names:
            what = "an OpenDocument file" if "content.xml" in names else "a zip archive"
            raise InputError(f"the file is {what}; save the table as xlsx or CSV")
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions that it drops
            return _load(data, has_formulas)


def _load(data: bytes, has_formulas: bool) -> dict[str, list[Row]]:
    import openpyxl

    values = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    formulas = openpyxl.load_workbook(io.BytesIO(data), read_only=True) if has_formulas else None
    found: dict[str, list[Row]] = {}
    budget = MAX_TOKENS
    for sheet in values.worksheets:
        rows = found[sheet.title] = []
        written = _cells(formulas[sheet.title]) if formulas else repeat(())
        for line, (cells, sources) in enumerate(zip(_cells(sheet), written, strict=False), 1):
            budget -= 1 + len(cells)
            if budget < 0 or line > EXCEL_ROWS:
                raise TooLargeError(f"the workbook has more than {MAX_TOKENS} cells")
            texts = [_text(cell) for cell in cells]
            for column, (cell, source) in enumerate(zip(cells, sources, strict=False)):
                # No program has computed it yet. As an empty cell, it could hide a whole row.
                if source.data_type == "f" and cell.value is None and cell.data_type == "n":
                    texts[column] = UNSAVED
            if (row := tidy(line, texts)).cells:
                rows.append(row)
    return found


def _cells(sheet: Any) -> Iterable[Sequence[Any]]:
    sheet.reset_dimensions()  # some programs state too few rows
    rows: Iterable[Sequence[Any]] = sheet.iter_rows()
    return rows


def _text(cell: Any) -> str:
    value = cell.value
    if type(value) not in (int, float):
        return "" if value is None else str(value).strip()
    # As Excel shows it: 0.1 + 0.2 is 0.3.
    text = Stored(f"{value:.{EXCEL_DIGITS}g}" if isinstance(value, float) else value)
    text.unit = _shown_unit(cell.number_format)
    return text if text.unit or isinstance(value, float) else str(value)


@lru_cache(256)
def _shown_unit(number_format: str) -> str:
    """As in 0.0 "mm". A comma after the digits would show thousands of the value instead."""
    match = re.fullmatch(r"[#0?,. /\\]*[#0?](?:/\d+)?([^#0?,%]+)", number_format.split(";")[0])
    literal = re.sub(r'\\(.)|"([^"]*)"|_.', r"\1\2", match[1]) if match else ""
    return unit_named(literal)


def uncut(cell: Stored, value: Number, place: str) -> Number:
    """100/6 is stored a little too large, and six such pieces would not fit 100."""
    if len(cell.partition("e")[0].replace(".", "").lstrip("0")) < EXCEL_DIGITS - 1:
        return value
    simple = Fraction(value).limit_denominator(1000)
    if simple == value or f"{float(simple):.{EXCEL_DIGITS}g}" != cell:
        return value
    note(f"{place} is {cell}, which is {simple} cut to {EXCEL_DIGITS} digits; {simple} was taken")
    return simple


def comments(data: bytes) -> list[tuple[str, str]]:
    """Each cell comment's place and text, of a workbook that `sheets` has read.

    openpyxl finds them only in the mode that holds every cell in memory.
    """
    found = []
    with _readable(), zipfile.ZipFile(io.BytesIO(data)) as archive:
        for name in filter(_COMMENTS.fullmatch, archive.namelist()):
            for comment in ElementTree.fromstring(archive.read(name)).iterfind(".//{*}comment"):
                runs = [run.text or "" for run in comment.iterfind(".//{*}t")]
                signed = len(runs) > 1 and runs[0].strip().endswith(":")  # by its author
                found.append(
                    (f"the comment on {comment.get('ref')}", "".join(runs[signed:]).strip())
                )
    return found


def sheet_grid(
    data: bytes, vocabulary: Vocabulary, name: str | None, decimal: str | None
) -> Grid | None:
    """The table on the named sheet, or on the only sheet that has one."""
    tables = {
        title: (rows, header)
        for title, rows in sheets(data).items()
        if (header := vocabulary.find(rows[: MAX_TITLE_ROWS + 1])) is not None
    }
    if not tables:
        return None
    rows, header = choose(tables, name, "table")
    return Grid.cut(rows, header, decimal, "", "row")


def workbook_bytes(title: str, rows: Iterable[Sequence[Any]]) -> bytes:
    """One sheet, ready to print. Strings are stored as text, so none is run as a formula."""
    import openpyxl
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet(title)
    rows = list(rows)
    for column, values in enumerate(zip(*rows[:200], strict=False), 1):
        longest = max(len(str(value or "")) for value in values)
        sheet.column_dimensions[get_column_letter(column)].width = min(longest, 40) + 2
    sheet.freeze_panes, sheet.print_title_rows = "A2", "1:1"
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    for number, row in enumerate(rows):
        cells = [WriteOnlyCell(sheet, value) for value in row]
        for cell, value in zip(cells, row, strict=True):
            if isinstance(value, str):
                cell.data_type = "s"
            if not number:
                cell.font = Font(bold=True)
        sheet.append(cells)
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()
