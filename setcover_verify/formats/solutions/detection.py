"""Reading a solution: tell its layout, and list the ways in which it can be read."""

import re
from contextlib import suppress
from typing import Any

from setcover_verify.evidence.solution import LAYOUTS, Solution
from setcover_verify.formats.text.decoding import decode
from setcover_verify.formats.text.files import FilePath, blaming, read_bytes
from setcover_verify.formats.text.grid import MAX_TITLE_ROWS, Grid, Heading, text_grid
from setcover_verify.formats.text.literals import NoLiteral, literal
from setcover_verify.formats.text.notes import strictly
from setcover_verify.formats.text.numerals import DECIMALS
from setcover_verify.formats.text.workbook import is_workbook, sheets
from setcover_verify.model.errors import InputError
from setcover_verify.model.instance import Instance
from setcover_verify.model.reading import brief, parse_json
from setcover_verify.runtime.memory import without_collection

from .arrays import Array
from .bulk import read_bulk
from .catalogue import Catalogue
from .json_form import is_own, read_json
from .lines import Lines
from .printout import Printout
from .readings import WAYS, Options, Reading, settle
from .records import named_values, read_record
from .solvers.mip import is_mip_solution, read_mip_solution
from .solvers.packingsolver import is_packingsolver, read_packingsolver
from .solvers.vpsolver import is_vpsolver, read_vpsolver
from .statement import Bin, Statement, pass_over
from .tables.columns import SOLUTION_TABLE, bin_headings, names_pieces, role_of
from .tables.rows import read_table

_SURELY_JSON = re.compile(r'\s*(\[\s*[\[{]|\{\s*"[^"]*"\s*:)')
_ARRAYS = ("assignment", "sets", "pace", "vector")


def read_solution(
    path: FilePath,
    instance: Instance,
    *,
    layout: str | None = None,
    items_by: str | None = None,
    first_index: int | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    strict: bool = False,
) -> Solution:
    """Read a solver's output. It is not judged: `audit` does that.

    Raises InputError if the file is unusable, or if it can be read in two ways; the message then
    names the option that settles it.

    Args:
        layout: one of LAYOUTS; detected from the content by default.
        items_by: "number", "name" or "size".
        first_index: 0 or 1, the number of the first item, bin type or set.
        encoding: the code page of a file that is not Unicode.
        decimal: "point" or "comma", where the file leaves that open.
        strict: refuse the file if a part of it would be ignored.
    """
    if not isinstance(instance, Instance):
        raise InputError(f"the instance must be an Instance, not {brief(instance)}")
    options = layout, items_by, first_index, decimal
    allowed = {"layout": LAYOUTS, "items-by": WAYS, "first-index": (0, 1), "decimal": [*DECIMALS]}
    for value, (flag, choices) in zip(options, allowed.items(), strict=True):
        if value is not None and value not in choices:
            raise InputError(f"--{flag} is {brief(value)}; use {', '.join(map(str, choices))}")
    data = read_bytes(path)
    with blaming(path), strictly(strict):
        return parse_solution(data, instance, layout, items_by, first_index, encoding, decimal)


def parse_solution(
    data: bytes,
    instance: Instance,
    layout: str | None = None,
    by: str | None = None,
    first: int | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Solution:
    options = Options(layout, by, first, decimal)
    catalogue = Catalogue(instance, told=by is not None or first is not None or layout == "vector")
    if layout in (None, "table") and is_workbook(data):
        return _from_table(_plan_sheet(data, decimal), catalogue, options)
    text = decode(data, encoding)
    with without_collection():
        return read_bulk(text, catalogue, options) or _from_text(text, catalogue, options)


def _from_text(text: str, catalogue: Catalogue, options: Options) -> Solution:
    instance, (layout, by, first, decimal) = catalogue.instance, options
    bracketed = text.lstrip().startswith(("[", "{")) and not re.search(r"(?m)^\} *\n-{10} *$", text)
    if layout != "bins" and (layout == "json" or bracketed):
        value = _value(text, layout == "json")
        flat = isinstance(value, list) and not any(isinstance(v, list | dict) for v in value)
        if layout == "json" or (value is not None and not (flat and value)):
            return _from_value(value, catalogue, options)
        if flat:
            text = text.replace("\n", " ")  # one list, however it is wrapped
    if re.search(r"[A-Za-z=]", text) or layout in ("vpsolver", "table"):
        if layout == "vpsolver" or (layout is None and is_vpsolver(text)):
            if by not in (None, "number") or first == 0:
                raise InputError(
                    "VPSolver numbers items from 1; leave out --items-by and --first-index"
                )
            return Catalogue(instance, told=True).resolve(read_vpsolver(text), "number", 1)
        tidy = "\n".join(line.rstrip() for line in text.replace("\xa0", " ").split("\n"))
        if layout is None and is_mip_solution(tidy, instance):
            return read_mip_solution(tidy, instance)
        if layout in (None, "table") and is_packingsolver(text):
            return read_packingsolver(text, catalogue)
        text = re.sub(r"(?m)^\|[:| ]*-[-:| ]*$", "", text)  # the rule in a Markdown table
        if layout not in ("bins", "table") and (record := named_values(tidy)):
            return read_record(record, catalogue, options)
    grid = (
        text_grid(text, SOLUTION_TABLE, decimal)
        if layout in (None, "table", "assignment")
        else None
    )
    if grid and layout != "table" and not _is_table(grid):
        grid = None
    if grid and layout is None and any(map(catalogue.named, bin_headings(grid))):
        raise InputError(
            f"{grid.at(grid.header)} may be a header or a bin; give --layout table or --layout bins"
        )
    if grid or layout == "table":
        return _from_table(grid, catalogue, options)
    return _from_lines(text, catalogue, options)


def _value(text: str, surely: bool) -> Any:
    """The text as one JSON value, or one that Python or numpy printed; None if it is lines."""
    try:
        return parse_json(text)
    except InputError as error:
        if (
            surely
            or _SURELY_JSON.match(text)
            or re.match(r"\s*(\[\s*\(|\{\s*('[^']*'|\d+)\s*:)", text)
        ):
            with suppress(NoLiteral):
                value, end = literal(text)
                if not text[end:].strip():
                    return value
        if surely or _SURELY_JSON.match(text):
            raise error
    return None


def _from_value(value: Any, catalogue: Catalogue, options: Options) -> Solution:
    layout, by, first, _ = options
    if layout != "vector" and is_own(value, catalogue):
        rows = value if type(value) is list and all(type(row) is list for row in value) else []
        binary = rows and all(entry in (0, 1) for row in rows for entry in row)
        words = [list(map(str, row)) for row in rows] if binary and not catalogue.told else []
        if not Array(words, [], catalogue, Statement()).own_layout():
            return read_json(value, catalogue, by, first)
    return read_record(value, catalogue, options)


def _plan_sheet(data: bytes, decimal: str | None) -> Grid | None:
    """The only sheet with a plan. One that names no pieces may be a summary of another."""
    found = sheets(data)
    headers = {
        name: SOLUTION_TABLE.find(rows[: MAX_TITLE_ROWS + 1]) for name, rows in found.items()
    }
    plans = {name: header for name, header in headers.items() if header is not None}
    plans = {name: k for name, k in plans.items() if names_pieces(found[name][k])} or plans
    if len(plans) > 1:
        raise InputError(f"the sheets {', '.join(map(brief, plans))} each hold a plan; keep one")
    pass_over(
        [f"sheet {brief(name)}" for name, rows in found.items() if rows and name not in plans]
    )
    return next((Grid.cut(found[name], k, decimal, "", "row") for name, k in plans.items()), None)


def _is_table(grid: Grid) -> bool:
    """A keyword of a printout, as in "Items:", makes no header."""
    headings = bin_headings(grid)
    return any(not cell.endswith(":") for cell in headings) and (
        len(grid.header.cells) > 1 or role_of(Heading.of(headings[0]).key) == "bin"
    )


def _from_table(grid: Grid | None, catalogue: Catalogue, options: Options) -> Solution:
    if grid is None:
        raise InputError("a table needs a header with bin, and with item, name or size")
    if catalogue.pieces and not grid.rows:
        raise InputError(f"{grid.at(grid.header)} is a header, but no row follows it")
    return read_table(grid, catalogue, options.by, options.first)


def _from_lines(text: str, catalogue: Catalogue, options: Options) -> Solution:
    layout, by, first, decimal = options
    if catalogue.instance.kind == "generators" and not catalogue.named("c"):
        text = re.sub(r"(?m)^c\b", "#", text)  # PACE's comments
    printout = Printout(catalogue, decimal).read(text)
    lines = Lines(printout)
    may_be_empty = not catalogue.pieces or (catalogue.told and not printout.ignored)
    if not (lines.listings or printout.rejected or may_be_empty):
        raise InputError("no bins were found; write each on a line, as in 'bin 1: 55, 45'")
    rivals: list[Reading] = []
    known: dict[int, Bin] = {}
    if layout == "vector" and not (printout.rejected or any(x.more for x in lines.listings)):
        known = {
            k: Bin([], x.times, None, x.place, x.figures) for k, x in enumerate(lines.listings)
        }
    elif layout in _ARRAYS and not lines.is_bare():
        raise InputError(f"for the layout {layout}, the lines must hold nothing but numbers")
    if layout in _ARRAYS or (layout is None and by in (None, "number") and lines.is_bare()):
        frame = Statement(cost=printout.cost, figures=printout.figures)
        frame.figures += [figure for x in lines.listings for figure in x.figures if figure.or_total]
        array = Array(
            lines.rows, [listing.place for listing in lines.listings], catalogue, frame, known
        )
        if layout is not None:
            return settle(array.readings(layout, first))
        if by is None and (own := array.own_layout()):
            return array.read(own, first)
        rivals = list(array.readings(None, first))
    if layout is None:
        if by in (None, "size") and first is None:
            lines.take_last_column()
        if not any(r.options["layout"] == "pace" for r in rivals) and (doubt := lines.doubt()):
            raise InputError(f"{doubt}, or else give --layout bins")
    return settle(
        [*rivals, *lines.readings("number" if first is not None and not by else by, first)]
    )
