"""Solutions as a table: a row says which bin an item is in."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from setcover_verify.evidence.solution import Solution
from setcover_verify.formats.instances.cutting_list import QUANTITY_ALIASES, SIZE_ALIASES
from setcover_verify.formats.text.decoding import note
from setcover_verify.formats.text.grid import (
    Grid,
    Heading,
    Row,
    Vocabulary,
    by_alias,
    split_unit,
    unguarded,
)
from setcover_verify.formats.text.numerals import count, looks_numeric, numeral
from setcover_verify.formats.text.tables import Cell, cell_names, from_columns
from setcover_verify.model.cover import Cover, Use
from setcover_verify.model.errors import InputError
from setcover_verify.model.instance import Instance
from setcover_verify.model.kinds import Generators, VariableSized, VectorPacking
from setcover_verify.model.linear import Linear
from setcover_verify.model.reading import Number, brief, integer, signed

from .lines import assigned
from .statement import Bin, Catalogue, Piece, Statement

_ROLES = by_alias(
    {
        "bin": "bin_id bin_no bin_number bin_index pattern roll bar trip",
        "item": "item_id item_no item_number item_index id index piece part",
        "items": "",
        "name": "item_name part_name label",
        "size": f"{SIZE_ALIASES} width weight",
        "quantity": QUANTITY_ALIASES,
        "times": "repeat repeats",
        "bin_type": "generator",
        "total_cost": "",
        "capacity": "stock_length",
        "remark": "load waste offcut remainder start end offset",
    }
)
_KEYS = ("item", "items", "name", "size")
_ERROR_CELL = re.compile(r"#[A-Z/0]+[!?]|#N/A")
_COSTS = ("cost", "total_cost", "objective", "objective_value")
_NO_BIN = {"rejected", "reject", "unassigned", "unpacked", "none", "null", "nan", "na", "n/a", "-"}

SOLUTION_TABLE = Vocabulary(_ROLES.get, lambda roles: "bin" in roles)


class Table(NamedTuple):
    """A statement, the ways in which its words may stand for items, and their first number."""

    statement: Statement
    ways: tuple[str, ...]
    first: int | None


def bin_headings(grid: Grid) -> list[str]:
    """The cells that made a header of their row."""
    return [cell for cell in grid.header.cells if _ROLES.get(Heading.of(cell).key) == "bin"]


def read_table(
    grid: Grid, catalogue: Catalogue, by: str | None, first: int | None
) -> Table | Solution:
    roles, others = grid.columns(SOLUTION_TABLE, repeatable=["remark", "capacity"])
    _pass_over(grid, others)
    keys = [key for key in _KEYS if key in roles]
    if "name" in keys and not catalogue.has_names and len(keys) > 1:
        keys.remove("name")
    labels = _labels(grid, roles["bin"])
    cost = _cost(grid, roles.get("total_cost"))
    types = _bin_types(grid, roles.get("bin_type"), catalogue, first)
    if isinstance(catalogue.instance, VariableSized) and "capacity" in roles:
        types = _by_capacity(grid, roles["capacity"], catalogue.instance, types)
    type_of = _one_type_each(grid, labels, types)
    if not keys:
        if roles.keys() - {"bin", "remark", "capacity"}:
            raise InputError(f"{grid.at(grid.header)}: the header needs item, name or size")
        placed = list(zip(labels, map(grid.at, grid.rows), strict=True))
        return assigned(placed, catalogue, cost, type_of)
    if "items" in keys and len(keys) > 1:
        raise InputError(f"{grid.at(grid.header)}: the column items excludes item, name and size")
    key = keys[0]
    statement = Statement(cost=cost, notation=grid.notation)
    bins: dict[object, Bin] = {}
    for row, label in zip(grid.rows, labels, strict=True):
        pieces = _pieces(grid, row, roles, key)
        times = int(grid.value(row, roles["times"], "times", count)) if "times" in roles else 1
        if label is None:
            statement.rejected += [p._replace(copies=p.copies * times) for p in pieces]
            continue
        stated = bins.setdefault(label, Bin([], times, type_of.get(label)))
        if stated.times != times:
            shown = brief(grid.cell(row, roles["bin"]))
            raise InputError(f"{grid.at(row)}: bin {shown} had other times before")
        stated.pieces += pieces
    statement.bins = list(bins.values())
    if key in ("name", "size"):
        if by not in (None, *keys):
            raise InputError(f"--items-by {by} contradicts {grid.title(roles[key])}")
        return Table(statement, (key,), first)
    if by is None and _first(grid, roles[key], None) is not None:
        by = "number"
    ways = (by,) if by else ("number", "name", "size") if key == "items" else ("number", "name")
    return Table(statement, ways, _first(grid, roles[key], first))


def _pass_over(grid: Grid, others: list[int]) -> None:
    for column in others:
        known = _ROLES.get(Heading.of(grid.header.cells[column]).key)
        if not known and grid.holds_data(column):
            raise InputError(
                f"{grid.at(grid.header)}: {grid.title(column)} holds numbers of unknown meaning; "
                "name it item, quantity (in one bin), times (equal bins) or bin_type, or delete it"
            )
    if others:
        note(f"ignored: {', '.join(map(grid.title, others[:10]))}")


def _pieces(grid: Grid, row: Row, roles: dict[str, int], key: str) -> list[Piece]:
    word, name, size = (grid.cell(row, roles.get(role)) for role in (key, "name", "size"))
    if not word:
        if name or size or grid.cell(row, roles.get("quantity")):
            raise InputError(f"{grid.at(row)}: the {key} is missing")
        return []  # an empty bin
    copies = grid.value(row, roles["quantity"], "quantity", count) if "quantity" in roles else 1
    words = re.findall(r"[^\s,;\[\]]+", word) if key == "items" else [unguarded(word)]
    return [Piece(each, grid.at(row), int(copies), unguarded(name), size) for each in words]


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


def _cost(grid: Grid, column: int | None) -> Number | None:
    """The cost that is stated above the header, or in a column."""
    stated = [(r, text) for r, key, text in grid.remarks() if Heading.of(key).key in _COSTS]
    stated += [(row, grid.cell(row, column)) for row in grid.rows]
    costs = {grid.read(text, f"{grid.at(r)}: the cost", signed): r for r, text in stated if text}
    if len(costs) > 1:
        raise InputError(f"{grid.at(list(costs.values())[1])} states a second total cost")
    return next(iter(costs), None)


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


def _by_capacity(
    grid: Grid, column: int, instance: VariableSized, types: list[int | None]
) -> list[int | None]:
    """A stated length names the bar that was cut, which may be dearer than the one needed."""
    found = []
    for row, stated in zip(grid.rows, types, strict=True):
        if (cell := grid.cell(row, column)) and cell.casefold() not in _NO_BIN:
            capacity = grid.read(split_unit(cell)[0], f"{grid.at(row)}: the capacity")
            alike = {k: b.cost for k, b in enumerate(instance.bins) if b.capacity == capacity}
            if not alike or stated not in (None, *alike):
                which = "no bin type has" if not alike else f"bin type {stated} lacks"
                raise InputError(f"{grid.at(row)}: {which} the capacity {brief(cell)}")
            if stated is None and len(set(alike.values())) > 1:
                raise InputError(
                    f"{grid.at(row)}: bin types of several costs have the capacity {brief(cell)}; "
                    "add a column bin_type"
                )
            stated = min(alike) if stated is None else stated
        found.append(stated)
    return found


def _one_type_each(grid: Grid, labels: list[object], types: list[int | None]) -> dict[object, int]:
    """The type of each bin that states one, in any of its rows."""
    found: dict[object, int] = {}
    for row, label, stated in zip(grid.rows, labels, types, strict=True):
        if label is not None and stated is not None and found.setdefault(label, stated) != stated:
            raise InputError(f"{grid.at(row)}: this bin had another type before")
    return found


def solution_table(solution: Cover, instance: Instance | None) -> list[list[Cell]]:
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
    return from_columns(columns)


def _descriptions(instance: Instance) -> Iterator[tuple[str, Sequence[Cell]]]:
    if any(names := cell_names(instance)):
        yield "name", names
    if isinstance(instance, Linear):
        yield "size", instance.sizes
    elif isinstance(instance, VectorPacking):
        yield "size", ["x".join(map(numeral, size)) for size in instance.sizes]
