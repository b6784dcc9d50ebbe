"""What each column of a solution's table means, and in which unit."""

import re
from collections.abc import Iterator
from functools import lru_cache

from setcover_verify.formats.text.grid import (
    Grid,
    Heading,
    Row,
    Vocabulary,
    by_alias,
)
from setcover_verify.formats.text.lengths import unit_named
from setcover_verify.formats.text.numerals import Stored, decimal_text, looks_numeric
from setcover_verify.model.errors import InputError
from setcover_verify.model.reading import signed

from ..catalogue import Catalogue, folded
from ..statement import pass_over
from ..words import BINS, PATTERNS, meaning_of, words_of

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
KEYS = ("item", "items", "entry", "cuts", "name", "size")
_NUMBERED = re.compile(r"(?:cut|piece|item|part|length|size)_?\d+")
FIGURES = ("load", "waste", "kerf", "trim", "capacity", "cost", "bins", "pieces", "total", "size")


def _figure_kind(key: str) -> str | None:
    return None if key in _ROLES else "size" if key == "bar_or_load" else meaning_of(key)


def role_of(key: str) -> str | None:
    if key in _ROLES or _NUMBERED.fullmatch(key):
        return _ROLES.get(key, "cuts")
    kind = _figure_kind(key)
    return (
        "figure" if kind in (*FIGURES, "remark", "yield") else "count" if kind == "count" else None
    )


SOLUTION_TABLE = Vocabulary(role_of, lambda roles: not {"bin", "items"}.isdisjoint(roles))


def bin_headings(grid: Grid) -> list[str]:
    """The cells that made a header of their row."""
    return [c for c in grid.header.cells if role_of(Heading.of(c).key) in ("bin", "items")]


def names_pieces(header: Row) -> bool:
    return any(role_of(Heading.of(cell).key) in KEYS for cell in header.cells)


def settle_roles(grid: Grid, roles: dict[str, int], catalogue: Catalogue) -> None:
    """Where a row lists a whole bin, a quantity counts equal bins."""
    several = re.compile(r"\w[\s,;+|×*]+\w")

    def lists(column: int) -> bool:
        cells = grid.values(column)
        return any(
            several.search(c) and not (catalogue.named(c) or catalogue.is_size(c)) for c in cells
        )

    keyless = roles.keys().isdisjoint(KEYS)
    if (
        keyless
        and "bin" in roles
        and all(c[0] in "[(0123456789" for c in grid.values(roles["bin"]))
    ):
        if lists(roles["bin"]):
            roles["items"] = roles.pop("bin")
        elif "quantity" in roles and lists(roles["quantity"]):  # "pieces"
            roles["items"] = roles.pop("quantity")
    if roles.keys() & KEYS == {"size"} and lists(roles["size"]):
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


def figure_columns(grid: Grid) -> Iterator[tuple[int, str]]:
    for column, cell in enumerate(grid.header.cells):
        heading = Heading.of(cell)
        percent = "%" in cell or any(value.endswith("%") for value in grid.values(column))
        kind = _figure_kind(heading.key)
        if kind == "yield" or (kind in FIGURES and not percent):
            yield column, kind or ""


def pass_over_columns(
    grid: Grid, roles: dict[str, int], others: list[int], catalogue: Catalogue
) -> None:
    checked = {column for column, _ in figure_columns(grid)}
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
            named = any(named_types(value, catalogue) for value in grid.values(column)[:50])
            if named or (role is None and words & {"type", *BINS}):
                raise InputError(
                    f"{grid.at(grid.header)}: {grid.title(column)} may say which bins were taken; "
                    "name it stock_name or bin_type, or delete it"
                )
        ignored += [grid.title(column)] if role != "cuts" and grid.values(column) else []
    pass_over(ignored)


def measure(grid: Grid, row: Row, column: int | None, roles: dict[str, int]) -> str:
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


def named_types(name: str, catalogue: Catalogue) -> list[int]:
    types = getattr(catalogue.instance, "bins", ())
    return [k for k, b in enumerate(types) if b.name and folded(b.name) == folded(name)]
