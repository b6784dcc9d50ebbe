"""The bins and pieces that the rows state."""

import re
import unicodedata
from contextlib import suppress
from dataclasses import replace

from setcover_verify.evidence.solution import Solution
from setcover_verify.formats.text.grid import (
    Grid,
    Heading,
    Row,
    unguarded,
)
from setcover_verify.formats.text.numerals import Stored, count, looks_numeric
from setcover_verify.model.errors import InputError
from setcover_verify.model.kinds import Generators, VariableSized
from setcover_verify.model.reading import brief, integer, signed

from ..arrays import assigned
from ..catalogue import Catalogue
from ..lines import Lines
from ..listing import Listing
from ..printout import Printout
from ..readings import WAYS, item_readings, settle
from ..statement import Bin, Figure, Piece, Statement, pass_over
from .columns import (
    KEYS,
    SOLUTION_TABLE,
    figure_columns,
    measure,
    named_types,
    pass_over_columns,
    role_of,
    settle_roles,
)
from .totals import take_totals

_ERROR_CELL = re.compile(r"#[A-Z/0]+[!?]|#N/A")
_NO_BIN = {"rejected", "reject", "unassigned", "unpacked", "none", "null", "nan", "na", "n/a", "-"}


def read_table(
    grid: Grid,
    catalogue: Catalogue,
    by: str | None,
    first: int | None,
    frame: Statement | None = None,
) -> Solution:
    """`frame` has what the file states outside the table."""
    roles, others = grid.columns(SOLUTION_TABLE, repeatable=["figure", "cuts"])
    settle_roles(grid, roles, catalogue)
    pass_over_columns(grid, roles, others, catalogue)
    statement = replace(frame or Statement(), notation=grid.notation, headed=True)
    take_totals(grid, roles, statement)
    keys = [key for key in KEYS if key in roles]
    if "name" in keys and not catalogue.has_names and len(keys) > 1:
        keys.remove("name")
    labels = _labels(grid, roles["bin"]) if "bin" in roles else list[object](range(len(grid.rows)))
    bins = _bins(grid, roles, labels, catalogue, first)
    if not keys:
        if roles.keys() & {"quantity", "times", "bin_type", "total_cost"}:
            raise InputError(f"{grid.at(grid.header)}: the header needs item, name or size")
        placed = list(zip(labels, map(grid.at, grid.rows), strict=True))
        return assigned(placed, catalogue, statement, bins)
    key = keys[0]
    if key in ("items", "cuts") and len(keys) > 1:
        raise InputError(f"{grid.at(grid.header)}: the column items excludes item, name and size")
    if key in ("name", "size"):
        if by not in (None, *keys):
            raise InputError(f"--items-by {by} contradicts {grid.title(roles[key])}")
        by = key
    elif by is None and _first(grid, roles[key], None) is not None:
        by = "number"
    ways = [by] if by else WAYS
    splitter = Lines(Printout(catalogue, None, [Listing(0, x) for x in _lists(grid, roles)]))

    def stated(way: str) -> Statement:
        filled = {label: replace(known, pieces=[]) for label, known in bins.items()}
        rejected = replace(statement.rejected, pieces=[*statement.rejected.pieces])
        for row, label in zip(grid.rows, labels, strict=True):
            pieces = _pieces(grid, row, roles, key, way, splitter)
            if label is not None:
                filled[label].pieces += pieces
            else:
                times = _times(grid, row, roles)
                rejected.pieces += [p._replace(copies=p.copies * times) for p in pieces]
        unclear = splitter.unclear * (way == "size")
        return replace(statement, bins=list(filled.values()), rejected=rejected, unclear=unclear)

    start = _first(grid, roles[key], first)
    readings = list(item_readings(catalogue, stated, ways, start))
    if key == "item" and not by:  # sizes under that heading are the last resort
        with suppress(InputError):
            return settle(r for r in readings if r.options["items-by"] != "size")
    return settle(readings)


def _lists(grid: Grid, roles: dict[str, int]) -> list[str]:
    return grid.values(roles["items"]) if "items" in roles else []


def _times(grid: Grid, row: Row, roles: dict[str, int]) -> int:
    return int(grid.value(row, roles["times"], "times", count)) if "times" in roles else 1


def _bins(
    grid: Grid, roles: dict[str, int], labels: list[object], catalogue: Catalogue, first: int | None
) -> dict[object, Bin]:
    """What the rows say of each bin but its pieces. Any of its rows may say it."""
    types = _bin_types(grid, roles.get("bin_type"), catalogue, first)
    columns = list(figure_columns(grid))
    bins: dict[object, Bin] = {}
    running: set[int] = set()
    figures: dict[object, dict[object, Figure]] = {}
    for row, label, bin_type in zip(grid.rows, labels, types, strict=True):
        if label is None:
            continue
        place, times = grid.at(row), _times(grid, row, roles)
        if bin_type is None and (name := grid.cell(row, roles.get("stock_name"))):
            named = named_types(unguarded(name), catalogue)
            bin_type = named[0] if len(named) == 1 else None
            measured = any(kind == "capacity" for _, kind in columns)
            if bin_type is None and not measured and catalogue.instance.open_choice():
                raise InputError(f"{place}: {len(named)} bin types have the name {brief(name)}")
        stated = bins.setdefault(label, Bin([], times, bin_type, place))
        if stated.times != times:
            shown = brief(grid.cell(row, roles["bin"]))
            raise InputError(f"{place}: bin {shown} had other times before")
        if stated.bin_type is None:
            stated.bin_type = bin_type
        elif bin_type not in (None, stated.bin_type) and "bin_type" in roles:
            raise InputError(f"{place}: this bin had another type before")
        for column, kind in columns:
            if (cell := grid.cell(row, column)) and cell.casefold() not in _NO_BIN:
                counted = kind in ("cost", "bins", "pieces", "yield")
                text = cell if counted else measure(grid, row, column, roles)
                whole = kind in ("bins", "yield") or "total" in grid.header.cells[column].lower()
                # A load or a remainder may run along the rows, and then the last one counts.
                key = (column, cell) if kind in ("capacity", "cost") else column
                own = figures.setdefault(label, {})
                if key in own and own[key].text != text:
                    running.add(column)
                own[key] = Figure(kind, text, place, whole)
    pass_over([f"all but each bin's last value in {grid.title(k)}" for k in sorted(running)])
    for label, own in figures.items():
        bins[label].figures = list(own.values())
    return bins


def _pieces(
    grid: Grid, row: Row, roles: dict[str, int], key: str, by: str, splitter: Lines
) -> list[Piece]:
    word, name, material = (grid.cell(row, roles.get(role)) for role in (key, "name", "material"))
    place, size = grid.at(row), measure(grid, row, roles.get("size"), roles)
    if key == "cuts":
        headings = enumerate(grid.header.cells)
        columns = (k for k, cell in headings if role_of(Heading.of(cell).key) == "cuts")
        cells = (measure(grid, row, k, roles if by == "size" else {}) for k in columns)
        listed: list[str | Piece] = [cell for cell in cells if cell and cell != "-"]
    elif not word:
        if name or size or grid.cell(row, roles.get("quantity")):
            raise InputError(f"{place}: the {key} is missing")
        return []  # an empty bin
    elif key == "items":
        listed = splitter.pieces(word.strip("[]") if word[0] == "[" else word, place, by)
    else:
        listed = [size if key == "size" else word if isinstance(word, Stored) else unguarded(word)]
    copies = grid.value(row, roles["quantity"], "quantity", count) if "quantity" in roles else 1
    name, material = unguarded(name), unguarded(material)
    pieces = (
        Piece(piece, place, 1, name, size) if isinstance(piece, str) else piece for piece in listed
    )
    return [p._replace(copies=p.copies * int(copies), material=material) for p in pieces]


def _labels(grid: Grid, column: int) -> list[object]:
    """What tells each row's bin from the others; None for an item in no bin.

    Two spellings of one label would split a bin, and the halves of an overfull bin may fit.
    """
    labels: list[object] = []
    numeric: bool | None = None
    for row in grid.rows:
        cell = grid.cell(row, column)
        if cell.casefold() in _NO_BIN:
            labels.append(None)
            continue
        if numeric is None:
            numeric = looks_numeric(cell)
        parts = re.findall(r"\d+|[^\W\d_]+", unicodedata.normalize("NFKC", cell).casefold())
        if numeric or not cell:
            number = grid.value(row, column, "the bin", signed)
            labels.append(None if number < 0 else number)
        elif looks_numeric(cell) or not parts or _ERROR_CELL.fullmatch(cell):
            raise InputError(f"{grid.at(row)}: the bin {brief(cell)} is no label like the others")
        else:
            labels.append(tuple(part.lstrip("0") for part in parts))
    return labels


def _first(grid: Grid, column: int, first: int | None) -> int | None:
    """Where a column's numbers start, as its heading or the option says."""
    stated = {"from 0": 0, "from 1": 1}.get(Heading.of(grid.header.cells[column]).unit)
    if stated is not None and first not in (None, stated):
        raise InputError(f"--first-index {first} contradicts {grid.title(column)}")
    return first if stated is None else stated


def _bin_types(
    grid: Grid, column: int | None, catalogue: Catalogue, first: int | None
) -> list[int | None]:
    if column is None or not grid.values(column):
        return [None] * len(grid.rows)
    stated = [
        int(grid.value(row, column, "the bin type", integer)) if grid.cell(row, column) else None
        for row in grid.rows
    ]
    start = _first(grid, column, first)
    if start is None:
        instance = catalogue.instance
        total = len(instance.bins) if isinstance(instance, VariableSized) else 1
        total = len(instance.generators) if isinstance(instance, Generators) else total
        if 0 not in stated and total not in stated:
            raise InputError(
                f"{grid.at(grid.header)}: {grid.title(column)} may count from 0 or from 1; "
                "give --first-index 0 or --first-index 1"
            )
        start = 0 if 0 in stated else 1
    return [None if number is None else number - start for number in stated]
