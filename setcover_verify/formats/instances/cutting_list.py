"""Cutting lists: a row for each item type, and settings in constant columns or above the header."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

from setcover_verify.formats.text.decoding import note
from setcover_verify.formats.text.grid import (
    Grid,
    Heading,
    Row,
    Vocabulary,
    by_alias,
    says_total,
    split_unit,
    text_rows,
    unguarded,
)
from setcover_verify.formats.text.numerals import count, looks_numeric, numeral
from setcover_verify.formats.text.tables import Cell, Table, cell_names, from_columns
from setcover_verify.model.errors import InputError
from setcover_verify.model.instance import KINDS, Instance
from setcover_verify.model.kinds import Generators, VectorPacking
from setcover_verify.model.reading import Number, brief, common_denominator, number, positive

NO_HEADER = "a cutting list needs a header with a size or length column"

SIZE_ALIASES = (
    "sizes length lengths len cut_length part_length piece_length item_length item_size "
    "lange laenge longueur longitud"
)
QUANTITY_ALIASES = "quantities qty pcs pieces copies amount menge anzahl quantite cantidad"
_ROLES = by_alias(
    {
        "size": SIZE_ALIASES,
        "width": "",
        "weight": "",
        "quantity": f"{QUANTITY_ALIASES} demand demands count",
        "name": "names label item_name part_name",
        "description": "item part piece id bezeichnung designation",
        "material": "profile",
        "reject_cost": "rejection_cost",
        "position": "",
        "kind": "",
        "capacity": "bin_capacity bin_size stock_length stock_size bar_length roll_width",
        "max_items": "",
        "bin_cost": "",
        "costs": "",
        "bins": "",
        "stock": "available stock_quantity stock_qty",
        "kerf": "saw_kerf blade_width",
    }
)
_NUMBERED = re.compile(r"(size|capacity)_?(\d{1,4})")
_SIZES = ("size", "width", "weight")
_SETTINGS = ("kind", "capacity", "max_items", "bin_cost", "costs", "bins", "stock", "kerf")
_KIND_OF = {
    "reject_cost": "rejection",
    "bin_cost": "rejection",
    "position": "train_delivery",
    "max_items": "cardinality",
    "costs": "concave_cost",
    "bins": "variable_sized",
}

Settings = dict[str, tuple[str, str]]  # by role: the text and its place


def _role(key: str) -> str | None:
    numbered = _NUMBERED.fullmatch(key)
    return f"{numbered[1]}_{int(numbered[2])}" if numbered else _ROLES.get(key)


CUTTING_LIST = Vocabulary(_role, lambda roles: any(r.startswith(_SIZES) for r in roles))


def read_size_list(text: str, decimal: str | None) -> dict[str, Any]:
    """Sizes alone, one a line, without a header."""
    rows = [Row(0, ["size"]), *text_rows(text, "\x1f")]
    for line, (cell, *_) in rows[1:]:
        if not looks_numeric(cell):
            raise InputError(f"line {line}: {brief(cell)} is not one size, and {NO_HEADER}")
        if "," in cell and decimal is None:
            raise InputError(
                f"line {line}: {brief(cell)} may be one size or two columns; "
                "give --decimal comma, or add a header"
            )
    return read_cutting_list(Grid.cut(rows, 0, decimal, "."))


def read_cutting_list(grid: Grid | None) -> dict[str, Any]:
    if grid is None:
        raise InputError(NO_HEADER)
    roles, others = grid.columns(CUTTING_LIST, repeatable=["name", "description"])
    axes = _numbered(roles, "size")
    sizes = [roles.pop(role) for role in axes or [next(r for r in _SIZES if r in roles)]]
    _drop_total(grid, sizes[0], roles.get("quantity"))
    names = roles.pop("name") if "name" in roles else roles.pop("description", None)
    _pass_over(grid, roles, others)
    units = {} if axes else {Heading.of(grid.header.cells[sizes[0]]).unit: grid.at(grid.header)}
    items = []
    for row in grid.rows:
        size = [_size(grid, row, column, units) for column in sizes]
        item: dict[str, Any] = {"size": size if axes else size[0]}
        if "quantity" in roles:
            item["demand"] = grid.value(row, roles["quantity"], "the quantity", count)
        for role in roles.keys() & {"reject_cost", "position"}:
            item[role] = grid.value(row, roles[role], f"the {role}")
        if name := grid.cell(row, names):
            item["name"] = unguarded(str(name))
        items.append(item)
    settings = _settings(grid, roles, units)
    form = {"kind": _kind(grid, settings, roles, bool(axes)), "items": items}
    form |= _values(grid, settings, bool(axes), units)
    if not axes and len(named := [unit for unit in units if unit]) > 1:
        first, second = map(brief, named[:2])
        raise InputError(f"{units[named[1]]} is in {second}, but others are in {first}")
    return form


def _numbered(roles: dict[str, Any], stem: str) -> list[str]:
    found = [role for role in roles if role.startswith(f"{stem}_")]
    return sorted(found, key=lambda role: (len(role), role))


def _measure(grid: Grid, cell: str, place: str, units: dict[str, str]) -> Number:
    text, unit = split_unit(cell)
    units.setdefault(unit, place)
    return grid.read(text, place)


def _size(grid: Grid, row: Row, column: int, units: dict[str, str]) -> Number:
    return _measure(grid, grid.cell(row, column), f"{grid.at(row)}: the size", units)


def _drop_total(grid: Grid, size: int, quantity: int | None) -> None:
    """A last row of sums is no item. If it has a size, that must be the sum of the others."""
    marked = [row for row in grid.rows if any(map(says_total, row.cells))]
    if not marked:
        return
    *rows, last = grid.rows
    is_total = marked[0] is last
    if is_total and looks_numeric(split_unit(grid.cell(last, size))[0]):
        *sizes, total = (_size(grid, row, size, {}) for row in grid.rows)
        times = [1 if quantity is None else grid.value(r, quantity, "the quantity") for r in rows]
        common_denominator([*sizes, *times], "the sizes")  # or the sums could grow without end
        is_total = total in (sum(sizes), sum(s * t for s, t in zip(sizes, times, strict=True)))
    if not is_total:
        raise InputError(f"{grid.at(marked[0])} may be a total or an item; delete or rename it")
    note(f"{grid.at(last)} is a total and was left out")
    grid.rows = rows


def _pass_over(grid: Grid, roles: dict[str, int], others: list[int]) -> None:
    """Ignore the unused columns, unless that could change the problem."""
    header = grid.at(grid.header)
    for role, problem in ("width", "cutting in two dimensions"), ("material", "several materials"):
        if role in roles and len({cell.casefold() for cell in grid.values(roles[role])}) > 1:
            raise InputError(
                f"{header}: {grid.title(roles[role])} varies, "
                f"which lies outside the model ({problem}); split the list or delete the column"
            )
    if "size" in roles:
        raise InputError(f"{header}: {grid.title(roles['size'])} stands beside numbered sizes")
    unused = others + [roles[r] for r in ("width", "weight", "description") if r in roles]
    for column in unused if "quantity" not in roles else ():
        if column in others and grid.holds_data(column):
            raise InputError(
                f"{header}: {grid.title(column)} holds numbers and may be the quantity; "
                "name it quantity, or delete it"
            )
    if unused:
        note(f"ignored: {', '.join(map(grid.title, sorted(unused)[:10]))}")


def _settings(grid: Grid, roles: dict[str, int], units: dict[str, str]) -> Settings:
    found: Settings = {}

    def add(heading: str, text: str, at: str) -> None:
        key, unit = Heading.of(heading)
        role = _role(key) or ""
        if text:
            place = f"{at}: the {role}"
            if role == "capacity":
                units.setdefault(unit, place)
            if found.setdefault(role, (text, place))[0] != text:
                earlier = brief(found[role][0])
                raise InputError(f"{place} is {brief(text)}, but was {earlier} before")

    for row, heading, text in grid.remarks():
        if (_role(Heading.of(heading).key) or "").startswith(_SETTINGS):
            add(heading, text, grid.at(row))
        elif looks_numeric(text):
            note(f"{grid.at(row)}: {brief(heading)} is no known setting and was ignored")
    for role, column in roles.items():
        if role.startswith(_SETTINGS):
            cells = {grid.cell(row, column): row for row in reversed(grid.rows)}
            for text, row in sorted(cells.items(), key=lambda pair: pair[1].line):
                add(grid.header.cells[column], text, grid.at(row))
    return found


def _kind(grid: Grid, settings: Settings, roles: dict[str, int], vector: bool) -> str:
    present = {*settings, *roles.keys() - set(_SETTINGS)}
    implied = {kind: role for role, kind in _KIND_OF.items() if role in present}
    if vector:
        implied["vector_packing"] = "numbered sizes"
    if "kind" in settings:
        text, place = settings["kind"]
        if (kind := Heading.of(text).key) not in KINDS or kind == "generators":
            raise InputError(f"{place} is {brief(text)}, which is no packing kind")
        implied.setdefault(kind, f"the kind {kind}")
    if len(implied) > 1:
        both = " and ".join(implied.values())
        raise InputError(f"{grid.at(grid.header)}: no problem kind combines {both}")
    return next(iter(implied), "bin_packing")


def _values(grid: Grid, settings: Settings, vector: bool, units: dict[str, str]) -> dict[str, Any]:
    """The instance's own keys."""
    form: dict[str, Any] = {}
    for role, (text, place) in settings.items():
        if role == "stock" and text.casefold() not in ("-1", "inf", "unlimited"):
            raise InputError(
                f"{place} is finite, which lies outside the model; a length is 'stock length'"
            )
        if role == "kerf" and _measure(grid, text, place, {}):
            raise InputError(
                f"{place} lies outside the model; add it to each size and the capacity"
            )
        if role == "costs" or (role == "capacity" and vector):
            form[role] = [grid.read(word, place) for word in text.split()]
        elif role == "capacity":
            form[role] = positive(_measure(grid, text, place, units), place)
        elif role in ("max_items", "bin_cost"):
            form[role] = grid.read(text, place, count if role == "max_items" else number)
        elif role == "bins":
            form[role] = [_bin(grid, word, place) for word in text.split()]
    if axes := _numbered(settings, "capacity"):
        if "capacity" in form or not vector:
            raise InputError(f"{settings[axes[0]][1]} needs numbered sizes and no other capacity")
        form["capacity"] = [grid.read(*settings[role], positive) for role in axes]
    return form


def _bin(grid: Grid, word: str, place: str) -> dict[str, Number]:
    capacity, mark, cost = word.partition("@")
    if not mark:
        raise InputError(f"{place} must each be written as capacity@cost, not {brief(word)}")
    return {"capacity": grid.read(capacity, place, positive), "cost": grid.read(cost, place)}


def instance_table(instance: Instance) -> Table:
    """Settings are constant columns, or rows above the header if there is no item."""
    if isinstance(instance, Generators):
        raise InputError("a table cannot hold kind generators; json holds every kind")
    columns: dict[str, Sequence[Cell]] = {}
    if any(names := cell_names(instance)):
        columns["name"] = names
    settings = dict(_stated_settings(instance))
    items = [instance.item_json(item) for item in range(len(names))]
    if isinstance(instance, VectorPacking):
        for axis in range(len(instance.capacity)):
            columns[f"size_{axis + 1}"] = [size[axis] for size in instance.sizes]
    else:
        columns |= {key: [Fraction(x[key]) for x in items] for key in instance.item_keys.split()}
    columns["quantity"] = instance.demands
    if not items:
        return [*([key, value] for key, value in settings.items()), list(columns)]
    return from_columns(columns | {key: [value] * len(items) for key, value in settings.items()})


def _stated_settings(instance: Instance) -> Iterator[tuple[str, Cell]]:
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
