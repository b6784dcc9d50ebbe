"""Reading a solution: tell its layout, and list the ways in which it can be read."""

import re
from collections.abc import Iterator
from functools import partial
from typing import Any

from setcover_verify.evidence.solution import LAYOUTS, Solution
from setcover_verify.formats.instances.detection import is_certificate
from setcover_verify.formats.text.decoding import decode
from setcover_verify.formats.text.files import FilePath, blaming, read_bytes
from setcover_verify.formats.text.grid import Grid, text_grid
from setcover_verify.formats.text.numerals import DECIMALS, Stored, looks_numeric
from setcover_verify.formats.text.workbook import is_workbook, sheet_grid
from setcover_verify.model.cover import with_rejections_stated
from setcover_verify.model.errors import InputError
from setcover_verify.model.instance import Instance
from setcover_verify.model.reading import brief, parse_json

from .json_form import json_statement
from .lines import Lines
from .readings import Reading, item_readings, settle
from .statement import Catalogue
from .table import SOLUTION_TABLE, bin_headings, read_table
from .vpsolver import is_vpsolver, read_vpsolver

WAYS = ("number", "name", "size")

_SURELY_JSON = re.compile(r'\s*(\[\s*[\[{]|\{\s*"[^"]*"\s*:)')


def read_solution(
    path: FilePath,
    instance: Instance,
    *,
    layout: str | None = None,
    items_by: str | None = None,
    first_index: int | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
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
    """
    if not isinstance(instance, Instance):
        raise InputError(f"the instance must be an Instance, not {brief(instance)}")
    options = layout, items_by, first_index, decimal
    allowed = {"layout": LAYOUTS, "items-by": WAYS, "first-index": (0, 1), "decimal": [*DECIMALS]}
    for value, (flag, choices) in zip(options, allowed.items(), strict=True):
        if value is not None and value not in choices:
            raise InputError(f"--{flag} is {brief(value)}; use {', '.join(map(str, choices))}")
    data = read_bytes(path)
    with blaming(path):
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
    catalogue = Catalogue(instance)
    if layout in (None, "table") and is_workbook(data):
        return _from_table(sheet_grid(data, SOLUTION_TABLE, None, decimal), catalogue, by, first)
    text = decode(data, encoding)
    if layout != "bins" and (layout == "json" or text.lstrip().startswith(("[", "{"))):
        try:
            value = parse_json(text)
        except InputError:
            if layout == "json" or _SURELY_JSON.match(text):
                raise
        else:
            flat = isinstance(value, list) and not any(isinstance(v, list | dict) for v in value)
            if layout == "json" or not (flat and value):
                return _from_json(value, catalogue, by, first)
            text = text.replace("\n", " ")  # one list, however it is wrapped
    if layout == "vpsolver" or (layout is None and is_vpsolver(text)):
        if by not in (None, "number") or first == 0:
            raise InputError(
                "VPSolver numbers items from 1; leave out --items-by and --first-index"
            )
        return catalogue.resolve(read_vpsolver(text), "number", 1)
    grid = None if layout in ("bins", "sets") else text_grid(text, SOLUTION_TABLE, decimal)
    if grid and layout is None and any(map(catalogue.named, bin_headings(grid))):
        raise InputError(
            f"{grid.at(grid.header)} may be a header or a bin; give --layout table or --layout bins"
        )
    if grid or layout == "table":
        return _from_table(grid, catalogue, by, first)
    lines = Lines(text, catalogue, decimal)
    if layout is None and (doubt := lines.doubt()):
        raise InputError(f"{doubt}, or else give --layout bins")
    if first is not None and by is None:
        by = "number"
    return settle(list(_line_readings(lines, catalogue, layout, by, first, decimal)))


def _from_json(value: Any, catalogue: Catalogue, by: str | None, first: int | None) -> Solution:
    """JSON counts items from 0 unless an option, or a word that is no number, says otherwise."""
    if is_certificate(value):
        if "cover" not in value:
            raise InputError("the certificate holds no cover")
        cover = with_rejections_stated(
            catalogue.instance, Solution.from_dict(value["cover"], "cover")
        )
        return Solution(cover.patterns, cover.rejected, cover.cost, cover.unknown)
    if by in (None, "number") and not first and not catalogue.has_names:
        return Solution.from_dict(value)
    statement = json_statement(value, first or 0)
    if by is None and catalogue.has_names:
        groups = [statement.rejected, *(stated.pieces for stated in statement.bins)]
        words = [piece.word for pieces in groups for piece in pieces]
        quoted = [word for word in words if not isinstance(word, Stored)]
        if not all(map(looks_numeric, quoted)):
            if len(quoted) < len(words):
                raise InputError("the solution mixes item numbers and names; use one or the other")
            by = "name"
        elif words and all(map(catalogue.named, quoted)) and len(quoted) == len(words):
            ways = "number", "name"
            return settle(list(item_readings(catalogue, lambda _: statement, ways, first or 0)))
    if by in (None, "number") and not first:
        return Solution.from_dict(value)
    return catalogue.resolve(statement, by or "number", first or 0)


def _from_table(
    grid: Grid | None, catalogue: Catalogue, by: str | None, first: int | None
) -> Solution:
    if grid is None:
        raise InputError("a table needs a header with bin, and with item, name or size")
    table = read_table(grid, catalogue, by, first)
    if isinstance(table, Solution):
        return table
    statement, ways, start = table
    return settle(list(item_readings(catalogue, lambda _: statement, ways, start)))


def _line_readings(
    lines: Lines,
    catalogue: Catalogue,
    layout: str | None,
    by: str | None,
    first: int | None,
    decimal: str | None,
) -> Iterator[Reading]:
    flat = layout is None and by in (None, "number") and lines.is_flat()
    if layout == "assignment" or (flat and sum(map(len, lines.rows)) >= catalogue.pieces):
        yield Reading({"layout": "assignment"}, lines.assignment, rival=True)
    if layout == "sets" or (flat and catalogue.instance.kind == "generators"):
        for start in (0, 1) if first is None else (first,):
            yield Reading({"layout": "sets", "first-index": start}, partial(lines.sets, start))
    if layout not in (None, "bins"):
        return
    for way in (by,) if by else WAYS:
        if by is None and not catalogue.tells_by(way):
            continue
        marks = [decimal] if decimal or way != "size" or not lines.joins_digits() else DECIMALS
        for mark in marks:
            statement = partial(lines.bins, decimal=mark)
            options = {"layout": "bins"} | ({"decimal": mark} if mark else {})
            yield from item_readings(catalogue, statement, [way], first, **options)
