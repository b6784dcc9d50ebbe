"""The table of pieces: a row for each item type."""

from typing import Any

from setcover_verify.formats.text.grid import Row, says_total, unguarded
from setcover_verify.formats.text.lengths import Length, finest, looks_measured, unit_named
from setcover_verify.formats.text.notes import note, unused
from setcover_verify.formats.text.workbook import UNSAVED
from setcover_verify.model.errors import InputError
from setcover_verify.model.reading import Number, brief, common_denominator

from . import cells
from .columns import Columns
from .job import Job
from .layout import Table
from .materials import label, materials_in
from .options import settled_by
from .vocabulary import SIZES, words_of


def size_columns(columns: Columns) -> list[int]:
    """One column, or one for each dimension."""
    table = columns.table
    found = columns.free(*SIZES)
    if asked := [column for column in found if columns.asked(column)]:
        return list(map(columns.take, asked))
    numbered = {t.role: k for k, t in enumerate(table.terms) if t.role.startswith("size_")}
    if numbered:
        if plain := columns.free("size", "gauge"):
            raise columns.refuse(plain[0], "stands beside numbered sizes")
        return [columns.take(numbered[r]) for r in sorted(numbered, key=lambda r: (len(r), r))]
    if not columns.free("size"):
        # A bending schedule calls its pieces bars.
        bars = [k for k in columns.free("bar_length") if not found or _is_no_capacity(columns, k)]
        found = bars or found
        for column in columns.left - set(found):
            if table.terms[column].role == "size" and columns.numeric(column):
                raise columns.refuse(column, "may be the length of the pieces", "size")
    if len(found) > 1 and [table.terms[column].unit for column in found[:2]] == ["ft", "in"]:
        found = found[:1]
    size = columns.best("size", found)
    if size is None:
        raise InputError(f"{table.at(table.header)}: no column gives the length of the pieces")
    return [size]


def _is_no_capacity(columns: Columns, column: int) -> bool:
    options, values = columns.options, columns.table.values(column)
    return len(values) > 1 or (options.supplies and values != [str(options.capacity)])


def lengths_in(columns: Columns, column: int, what: str) -> list[Length]:
    """A column's cells, with the units from its heading, from a column of units, or of inches."""
    table, unit = columns.table, columns.table.terms[column].unit
    named = [k for k in columns.free("unit", "quantity") if any(map(unit_named, table.values(k)))]
    units = columns.take(named[0]) if named else None
    found = []
    for row in table.rows:
        place, own = f"{table.at(row)}: the {what}", table.cell(row, units)
        if own and not unit_named(own):
            raise InputError(f"{place} is in {brief(own)}, which is no known unit")
        found.append(
            cells.length(table.cell(row, column), place, table.notation, unit_named(own) or unit)
        )
    for inches in (k for k in columns.free(*SIZES) if table.terms[k].unit == "in"):
        if unit in ("ft", "") and table.terms[inches].role in ("size", "letter"):
            return _with_inches(columns, found, inches, unit)
    return found


def _with_inches(columns: Columns, feet: list[Length], column: int, unit: str) -> list[Length]:
    table = columns.table
    inches = [
        cells.length(table.cell(row, column) or "0", f"{table.at(row)}: the inches", table.notation)
        for row in table.rows
    ]
    if not unit or any(rest.value >= 12 for rest in inches):
        raise columns.refuse(column, "may be the whole length, or inches to add to feet", "size")
    columns.take(column)
    note(f"the inches of {table.title(column)} were added to the feet")
    return [Length(f.to("in", "") + i.value, "ft+in") for f, i in zip(feet, inches, strict=True)]


def _in_one_unit(
    table: Table, column: int, lengths: list[Length]
) -> tuple[list[Number], str, bool]:
    """The sizes, their unit, and whether they were written in several."""
    units = {length.unit for length in lengths}
    if units == {"ft+in"}:
        return [length.value for length in lengths], "in", True
    heading, named = table.terms[column].unit, units - {""}
    unit = heading if unit_named(heading) else finest(named) if named else heading
    if len(units) > 1 and (bare := units & {"", heading} - {unit}):
        row = table.rows[[length.unit in bare for length in lengths].index(True)]
        if len(named) > 1:
            raise InputError(f"{table.at(row)}: the size has no unit, and others have several")
        note(f"{table.at(row)}: a size without a unit was read in {unit}, like the others")
    if named - {unit}:
        note(f"the sizes in {' and '.join(sorted(named - {unit}))} were converted to {unit}")
    sizes = [
        length.value if length.unit == unit else length.to(unit, f"{table.at(row)}: the size")
        for row, length in zip(table.rows, lengths, strict=True)
    ]
    feet = unit == "in" and any(map(_has_feet, table.values(column)))
    return sizes, unit, not unit_named(heading) and (len(named) > 1 or feet)


def _has_feet(cell: str) -> bool:
    return any(mark in cell.replace("''", "").casefold() for mark in ("'", "′", "’", "f"))


def _quantity_column(columns: Columns, size: int) -> int | None:
    table = columns.table
    found = columns.free("quantity")
    found = [
        k for k in found if columns.asked(k) or table.terms[k].name != "units" or columns.numeric(k)
    ]
    if totals := columns.free("total_quantity"):
        if not found or (columns.free("multiplier") and not columns.asked(found[0])):
            return columns.take(totals[0])
        if columns.differ(found[0], totals[0]) and not columns.asked(found[0]):
            raise columns.refuse(totals[0], f"differs from {table.title(found[0])}", "quantity")
    if found:
        return columns.best("quantity", found)
    for column in sorted(columns.left):
        values = [table.cell(row, column) for row in table.rows]
        number = words_of(table.heading(column)) in (("number",), ("no",), ("nombre",), ("n",))
        counted = number and column > size and all(value.isdigit() for value in values)
        if counted and values[:2] != ["1", "2"] and max(map(len, values), default=9) < 4:
            note(f"{table.title(column)} was read as the quantity")
            return columns.take(column)
        if values and not table.terms[column].sure and all(map(cells.looks_counted, values)):
            return columns.take(column)
    return None


def _demands(columns: Columns, quantity: int | None) -> list[int]:
    table = columns.table

    def counts(column: int, what: str) -> list[int]:
        return [
            cells.quantity(table.cell(row, column), f"{table.at(row)}: the {what}", table.notation)
            for row in table.rows
        ]

    factors = [[table.repeats.get(row.line, 1) for row in table.rows]]
    if quantity is not None:
        factors.append(counts(quantity, "quantity"))
    each = quantity is not None and not {"each", "per"}.isdisjoint(
        words_of(table.heading(quantity))
    )
    total = quantity is not None and table.terms[quantity].role == "total_quantity"
    for column in [] if total else columns.free("multiplier"):
        if columns.asked(column) or each:
            factors.append(counts(columns.take(column), "multiplier"))
            note(f"the quantities were multiplied by {table.title(column)}")
        elif columns.numeric(column) and table.values(column) != ["1"]:
            raise columns.refuse(column, "may multiply the quantities", "multiplier")
    for column in columns.free("enabled", "disabled"):
        wanted = table.terms[columns.take(column)].role == "enabled"
        places = (f"{table.at(row)}: {table.title(column)}" for row in table.rows)
        flags = (table.cell(row, column) or ("" if wanted else "no") for row in table.rows)
        factors.append([cells.truth(*pair) == wanted for pair in zip(flags, places, strict=True)])
        if not all(factors[-1]):
            off = factors[-1].count(False)
            note(f"{table.title(column)} switches off {off} row(s), whose quantity is now 0")
    demands = factors[0]
    for factor in factors[1:]:
        demands = [demand * times for demand, times in zip(demands, factor, strict=True)]
    return demands


def drop_total(table: Table, size: int, quantity: int | None) -> None:
    """A last row of sums is no item. If it has a size, that must be the sum of the others."""
    marked = [row for row in table.rows if any(map(says_total, row.cells))]
    if not marked:
        return
    *rows, last = table.rows
    is_total = marked[0] is last

    def value(row: Row) -> Number:
        place, unit = f"{table.at(row)}: the size", table.terms[size].unit
        return cells.length(table.cell(row, size), place, table.notation).to(unit, place)

    def times(row: Row) -> int:
        cell = table.cell(row, quantity) or "1"
        return cells.quantity(cell, f"{table.at(row)}: the quantity", table.notation)

    if is_total and looks_measured(table.cell(last, size)):
        common_denominator(map(value, rows), "the sizes")  # or the sums could grow without end
        is_total = value(last) in (sum(map(value, rows)), sum(value(r) * times(r) for r in rows))
    if not is_total:
        raise InputError(f"{table.at(marked[0])} may be a total or an item; delete or rename it")
    unused(f"{table.at(last)} is a total and was left out")
    table.rows = rows


def names_in(columns: Columns) -> list[str]:
    table = columns.table
    found = [column for column in columns.free("name") if UNSAVED not in table.values(column)]
    column = columns.take(found[0]) if found else None
    return [unguarded(str(table.cell(row, column))) for row in table.rows]


def read_pieces(columns: Columns) -> Job:
    """The items, and the kind that their columns imply. Columns of settings are left."""
    table = columns.table
    sizes = size_columns(columns)
    drop_total(table, sizes[0], next(iter(columns.free("quantity")), None))
    measured = [_in_one_unit(table, k, lengths_in(columns, k, "size")) for k in sizes]
    quantity = _quantity_column(columns, sizes[0])
    vector = len(sizes) > 1 or table.terms[sizes[0]].role.startswith("size_")
    items: list[dict[str, Any]] = [
        {"size": size if vector else size[0], "demand": demand}
        for demand, *size in zip(
            _demands(columns, quantity), *(m[0] for m in measured), strict=True
        )
    ]
    job = Job({"items": items})
    if vector:
        job.axes = [unit for _, unit, _ in measured]
    else:
        _, job.unit, job.mixed = measured[0]
    job.insisted = any(map(columns.asked, columns.free("material")))
    job.insisted |= bool(columns.free("only_material"))
    names, before = names_in(columns), set(columns.left)
    materials = materials_in(columns, False)
    job.sources = [table.title(column) for column in sorted(before - columns.left)]
    for item, name, material in zip(items, names, materials, strict=True):
        if name:
            item["name"] = name
        if material:
            item["material"] = label(material)
            job.materials[item["material"]] = material
    for role in "reject_cost", "position":
        found = [k for k in columns.free(role) if columns.numeric(k) or not table.rows]
        if (column := columns.best(role, found)) is not None:
            job.switches[role] = table.heading(column)
            for item, row in zip(items, table.rows, strict=True):
                place = f"{table.at(row)}: the {role}"
                item[role] = cells.price(table.cell(row, column), place, table.notation)
    require_one_dimension(columns, sizes[0])
    job.counted = quantity is not None
    return job


def require_one_dimension(columns: Columns, size: int) -> None:
    weighed = columns.table.terms[size].role == "weight"
    for column in columns.free("width", "height", *["volume"] * weighed):
        if columns.varies(column):
            raise InputError(
                f"{columns.table.at(columns.table.header)}: {columns.table.title(column)} varies, "
                "but cutting in two dimensions lies outside the model; "
                + settled_by(columns.table.heading(column), "material")
            )
