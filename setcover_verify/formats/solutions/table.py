"""Solutions as a table: a row says which bin an item is in."""

import re
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

from setcover_verify.evidence.solution import Solution
from setcover_verify.formats.text.grid import (
    Grid,
    Heading,
    Row,
    Vocabulary,
    by_alias,
    says_total,
    unguarded,
)
from setcover_verify.formats.text.lengths import looks_measured, unit_named
from setcover_verify.formats.text.numerals import Stored, count, decimal_text, looks_numeric
from setcover_verify.model.errors import InputError
from setcover_verify.model.kinds import Generators, VariableSized
from setcover_verify.model.reading import Number, brief, integer, signed

from .arrays import assigned
from .catalogue import Catalogue, folded
from .lines import Lines
from .listing import Listing
from .printout import Printout
from .readings import WAYS, item_readings, settle
from .statement import Bin, Figure, Piece, Statement, pass_over
from .words import BINS, PATTERNS, meaning_of, words_of

_ROLES = by_alias(
    {
        "bin": " ".join(
            f"{word}{end}"
            for word in BINS + PATTERNS
            for end in ("", "_id", "_no", "_nr", "_number", "_index")
            if word + end != "stock"
        ),
        "item": "item_id item_no item_number item_index id index piece part",
        "items": "cuts contents cut_list cutting_pattern parts",
        "entry": "cut",  # a number, a name or a size
        "name": "item_name part_name label",
        "size": (
            "sizes length lengths len cut_length part_length piece_length item_length item_size "
            "lange laenge longueur longitud width weight"
        ),
        "quantity": "quantities qty pcs pieces copies amount menge anzahl quantite cantidad",
        "times": "repeat repeats repetitions frequency",
        "bin_type": "generator",
        "total_cost": "",
        "material": "",
        "unit": "",
        "stock_name": "",
    }
)
_KEYS = ("item", "items", "entry", "cuts", "name", "size")
_NUMBERED = re.compile(r"(?:cut|piece|item|part|length|size)_?\d+")
_ERROR_CELL = re.compile(r"#[A-Z/0]+[!?]|#N/A")
_NO_BIN = {"rejected", "reject", "unassigned", "unpacked", "none", "null", "nan", "na", "n/a", "-"}
_FIGURES = ("load", "waste", "kerf", "trim", "capacity", "cost", "bins", "pieces", "total", "size")


def _figure_kind(key: str) -> str | None:
    return None if key in _ROLES else "size" if key == "bar_or_load" else meaning_of(key)


def role_of(key: str) -> str | None:
    if key in _ROLES or _NUMBERED.fullmatch(key):
        return _ROLES.get(key, "cuts")
    kind = _figure_kind(key)
    return (
        "figure" if kind in (*_FIGURES, "remark", "yield") else "count" if kind == "count" else None
    )


SOLUTION_TABLE = Vocabulary(role_of, lambda roles: not {"bin", "items"}.isdisjoint(roles))


def bin_headings(grid: Grid) -> list[str]:
    """The cells that made a header of their row."""
    return [c for c in grid.header.cells if role_of(Heading.of(c).key) in ("bin", "items")]


def names_pieces(header: Row) -> bool:
    return any(role_of(Heading.of(cell).key) in _KEYS for cell in header.cells)


def read_table(
    grid: Grid,
    catalogue: Catalogue,
    by: str | None,
    first: int | None,
    frame: Statement | None = None,
) -> Solution:
    """`frame` has what the file states outside the table."""
    roles, others = grid.columns(SOLUTION_TABLE, repeatable=["figure", "cuts"])
    _settle_roles(grid, roles, catalogue)
    _pass_over(grid, roles, others, catalogue)
    statement = replace(frame or Statement(), notation=grid.notation, headed=True)
    _take_totals(grid, roles, statement)
    keys = [key for key in _KEYS if key in roles]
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


def _settle_roles(grid: Grid, roles: dict[str, int], catalogue: Catalogue) -> None:
    """Where a row lists a whole bin, a quantity counts equal bins."""
    several = re.compile(r"\w[\s,;+|×*]+\w")

    def lists(column: int) -> bool:
        cells = grid.values(column)
        return any(
            several.search(c) and not (catalogue.named(c) or catalogue.is_size(c)) for c in cells
        )

    keyless = roles.keys().isdisjoint(_KEYS)
    if (
        keyless
        and "bin" in roles
        and all(c[0] in "[(0123456789" for c in grid.values(roles["bin"]))
    ):
        if lists(roles["bin"]):
            roles["items"] = roles.pop("bin")
        elif "quantity" in roles and lists(roles["quantity"]):  # "pieces"
            roles["items"] = roles.pop("quantity")
    if roles.keys() & _KEYS == {"size"} and lists(roles["size"]):
        heading = Heading.of(grid.header.cells[roles["size"]]).key
        if heading.endswith("s"):  # "lengths"
            roles["items"] = roles.pop("size")
    whole = "cuts" in roles or ("items" in roles and lists(roles["items"]))
    counter = next((role for role in ("quantity", "count") if role in roles), None)
    if counter and "times" not in roles and ("cuts" in roles or "items" in roles):
        column = roles[counter]
        once = "bin" not in roles or len(grid.values(roles["bin"])) == len(grid.rows)
        pattern = "bin" not in roles or Heading.of(grid.header.cells[roles["bin"]]).key.startswith(
            tuple(PATTERNS)
        )
        if once and pattern and (whole or counter == "count"):
            roles["times"] = roles.pop(counter)
        elif (whole or (once and pattern)) and set(grid.values(column)) != {"1"}:
            raise InputError(
                f"{grid.at(grid.header)}: {grid.title(column)} may count pieces or equal bins; "
                "name it times, or give each item a row under the heading item or size"
            )


def _figure_columns(grid: Grid) -> Iterator[tuple[int, str]]:
    for column, cell in enumerate(grid.header.cells):
        heading = Heading.of(cell)
        percent = "%" in cell or any(value.endswith("%") for value in grid.values(column))
        kind = _figure_kind(heading.key)
        if kind == "yield" or (kind in _FIGURES and not percent):
            yield column, kind or ""


def _pass_over(grid: Grid, roles: dict[str, int], others: list[int], catalogue: Catalogue) -> None:
    checked = {column for column, _ in _figure_columns(grid)}
    idle = (k for k, cell in enumerate(grid.header.cells) if re.search(r"\d", cell))
    ignored = [grid.title(k) for k in idle if not grid.values(k)]  # a number that heads nothing
    for column in sorted(
        {*others, *(roles[r] for r in ("figure", "count") if r in roles)} - checked
    ):
        role = role_of(Heading.of(grid.header.cells[column]).key)
        if role in (None, "count") and grid.holds_data(column):
            raise InputError(
                f"{grid.at(grid.header)}: {grid.title(column)} holds numbers of unknown meaning; "
                "name it item, quantity (in one bin), times (equal bins) or bin_type, or delete it"
            )
        words = set(words_of(grid.header.cells[column]))
        if catalogue.instance.open_choice() and not roles.keys() & {"bin_type", "stock_name"}:
            named = any(_named_types(value, catalogue) for value in grid.values(column)[:50])
            if named or (role is None and words & {"type", *BINS}):
                raise InputError(
                    f"{grid.at(grid.header)}: {grid.title(column)} may say which bins were taken; "
                    "name it stock_name or bin_type, or delete it"
                )
        ignored += [grid.title(column)] if role != "cuts" and grid.values(column) else []
    pass_over(ignored)


def _measure(grid: Grid, row: Row, column: int | None, roles: dict[str, int]) -> str:
    """A cell, with the unit that its heading or its row gives it."""
    cell = grid.cell(row, column)
    if column is None or not looks_numeric(cell) or (isinstance(cell, Stored) and cell.unit):
        return cell
    if unit := unit_named(grid.cell(row, roles.get("unit")) or _unit(grid.header.cells[column])):
        value = grid.read(cell, f"{grid.at(row)}: {grid.title(column)}", signed)
        cell = Stored(decimal_text(value) or value)
        cell.unit = unit
    return cell


@lru_cache(256)
def _unit(heading: str) -> str:
    return Heading.of(heading).unit


def _take_totals(grid: Grid, roles: dict[str, int], statement: Statement) -> None:
    """What stands above the header, in the column total_cost, and in a last row of totals."""
    costs, ignored = [], []
    for row, key, text in grid.remarks():
        kind = meaning_of(key)
        if kind == "cost" and text:
            costs.append((row, text))
        elif kind in _FIGURES and looks_measured(text):
            statement.figures.append(Figure(kind, text, grid.at(row), True))
        elif kind == "material" or re.search(r"\d", key + text):
            ignored.append(grid.at(row))
    if grid.rows and says_total(next(filter(None, (last := grid.rows[-1]).cells))):
        grid.rows.pop()
        kinds = dict(_figure_columns(grid)) | {
            roles.get("size"): "load",
            roles.get("times"): "bins",
        }
        for column, cell in enumerate(last.cells):
            if re.search(r"\d", cell) and not _is_sum(grid, column, cell):
                if column in kinds:
                    text = _measure(grid, last, column, roles)
                    statement.figures.append(Figure(kinds[column], text, grid.at(last), True))
                else:
                    ignored.append(f"{grid.title(column)} in {grid.at(last)}")
    pass_over(ignored)
    costs += [(row, grid.cell(row, roles.get("total_cost"))) for row in grid.rows]
    found = {grid.read(text, f"{grid.at(r)}: the cost", signed): r for r, text in costs if text}
    if len(found.keys() | {statement.cost} - {None}) > 1:
        raise InputError(f"{grid.at(list(found.values())[-1])} states a second total cost")
    statement.cost = next(iter(found), statement.cost)


def _is_sum(grid: Grid, column: int, total: str) -> bool:
    cells = [cell for row in grid.rows if (cell := grid.cell(row, column))]
    if not all(map(looks_numeric, [total, *cells])):
        return False
    values: list[Number] = [grid.read(cell, grid.title(column), signed) for cell in [total, *cells]]
    return values[0] == sum(values[1:])


def _times(grid: Grid, row: Row, roles: dict[str, int]) -> int:
    return int(grid.value(row, roles["times"], "times", count)) if "times" in roles else 1


def _bins(
    grid: Grid, roles: dict[str, int], labels: list[object], catalogue: Catalogue, first: int | None
) -> dict[object, Bin]:
    """What the rows say of each bin but its pieces. Any of its rows may say it."""
    types = _bin_types(grid, roles.get("bin_type"), catalogue, first)
    columns = list(_figure_columns(grid))
    bins: dict[object, Bin] = {}
    running: set[int] = set()
    figures: dict[object, dict[object, Figure]] = {}
    for row, label, bin_type in zip(grid.rows, labels, types, strict=True):
        if label is None:
            continue
        place, times = grid.at(row), _times(grid, row, roles)
        if bin_type is None and (name := grid.cell(row, roles.get("stock_name"))):
            named = _named_types(unguarded(name), catalogue)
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
                text = cell if counted else _measure(grid, row, column, roles)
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


def _named_types(name: str, catalogue: Catalogue) -> list[int]:
    types = getattr(catalogue.instance, "bins", ())
    return [k for k, b in enumerate(types) if b.name and folded(b.name) == folded(name)]


def _pieces(
    grid: Grid, row: Row, roles: dict[str, int], key: str, by: str, splitter: Lines
) -> list[Piece]:
    word, name, material = (grid.cell(row, roles.get(role)) for role in (key, "name", "material"))
    place, size = grid.at(row), _measure(grid, row, roles.get("size"), roles)
    if key == "cuts":
        headings = enumerate(grid.header.cells)
        columns = (k for k, cell in headings if role_of(Heading.of(cell).key) == "cuts")
        cells = (_measure(grid, row, k, roles if by == "size" else {}) for k in columns)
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
