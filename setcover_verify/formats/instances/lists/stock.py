"""The table of bin types: a length, and perhaps a quantity, a cost, a material and a name."""

from dataclasses import replace

from setcover_verify.formats.text.notes import note
from setcover_verify.model.errors import InputError

from . import cells
from .columns import Columns
from .job import Bar, Job, Stated
from .layout import Table
from .materials import materials_in
from .options import Options
from .pieces import drop_total, lengths_in, names_in, require_one_dimension
from .remarks import Setting
from .vocabulary import OFFCUT_WORDS, SIZES, STOCK_WORDS, says, words_of


def read_stock(table: Table, options: Options) -> tuple[list[Bar], list[Setting]]:
    """The bin types, and the settings that stand in columns beside them."""
    columns = Columns(table, options)
    # "Stock size" may be a section, so a plain length outranks it.
    found = columns.free("capacity", "bar_length", *SIZES)
    found.sort(key=lambda column: table.terms[column].name.startswith("stock size"))
    size = columns.best("length", found)
    if size is None or not table.rows:
        raise InputError(f"{table.at(table.header)}: the table of bin types has no rows")
    for column in columns.free("capacity"):
        if not columns.numeric(column):
            table.terms[column] = table.terms[column]._replace(role="section")
    counts = [k for k in columns.free("stock") if columns.numeric(k) or not table.values(k)]
    quantity = columns.best("stock", counts or columns.free("quantity", "total_quantity"))
    drop_total(table, size, quantity)
    cost = columns.best("cost", columns.free("cost", "bin_cost", "costs"))
    lengths = lengths_in(columns, size, "length")
    bars, offcuts = [], says(table.caption, OFFCUT_WORDS)
    described = zip(names_in(columns), materials_in(columns, True), strict=True)
    for row, length, (name, material) in zip(table.rows, lengths, described, strict=True):
        at = table.at(row)
        stock = cells.stock(table.cell(row, quantity), f"{at}: the stock", table.notation)
        length = length._replace(unit=length.unit.removeprefix("ft+"))
        if quantity is None and (offcuts or says(name, OFFCUT_WORDS)):
            stock = 1
            note("an offcut without a quantity was counted once")
        bar = Bar(Stated(length, f"{at}: the capacity"), stock, None, material, name, "", offcuts)
        if table.cell(row, cost) == "-1":  # PackingSolver's default
            bar = bar._replace(cost=length.value)
        elif cost is not None:
            price = cells.price(table.cell(row, cost), f"{at}: the cost", table.notation)
            bar = bar._replace(cost=price, per=table.terms[cost].unit)
        bars.append(bar)
    for column in columns.free("enabled"):
        flags = [cells.truth(table.cell(r, column), f"{table.at(r)}: enabled") for r in table.rows]
        bars = [bar if on else bar._replace(stock=0) for bar, on in zip(bars, flags, strict=True)]
        columns.take(column)
    if quantity is None and table.heading(size) == "X":
        note("the bin types have no COPIES, so their stock is unlimited")
    require_one_dimension(columns, size)
    settings = list(columns.settings())
    columns.close(["stock"] * (quantity is None) + ["cost"] * (cost is None))
    return bars, settings


def bars_by_material(columns: Columns, job: Job) -> list[Bar]:
    """Beside each piece may stand the stock length of its material, and how many there are."""
    table, found = columns.table, columns.free("capacity", "bar_length")
    if len(found) != 1 or len(job.materials) < 2 or job.axes:
        return []
    counts = next(iter(columns.free("stock")), None)
    if not columns.varies(found[0]) and counts is None:
        return []
    bars: dict[str | None, Bar] = {}
    for row, item in zip(table.rows, job.form["items"], strict=True):
        at, name = table.at(row), item.get("material")
        if not table.cell(row, found[0]) and name in bars:
            continue
        place, unit = f"{at}: the capacity", table.terms[found[0]].unit
        length = cells.length(table.cell(row, found[0]), place, table.notation, unit)
        stock = cells.stock(table.cell(row, counts), f"{at}: the stock", table.notation)
        bar = bars.setdefault(
            name, Bar(Stated(length, place), stock, None, job.materials.get(name, ()))
        )
        if name is None or (bar.capacity.length, bar.stock) != (length, stock):
            return []  # as settings, the columns then name their own fault
    columns.left -= {found[0], counts}
    return list(bars.values())


def split_by_type(table: Table) -> list[Table]:
    """The pieces and then the stock, if a column calls some rows the stock."""
    words = {(word,) for word in STOCK_WORDS.split()} | {("stock", "bar"), ("stock", "length")}
    for column, term in enumerate(table.terms):
        values = (
            table.values(column) if term.role in ("", "kind", "name") and term.rank >= 0 else []
        )
        marks = {value for value in values[:1000] if words_of(value) in words}
        if not marks or (term.role == "name" and table.heading(column) == "name"):
            continue
        stock = [row for row in table.rows if table.cell(row, column) in marks]
        if len(stock) == len(table.rows):
            continue
        if words_of(table.heading(column)) not in (("type",), ("kind",), ("typ",), ("tipo",)):
            why = f"calls {table.at(stock[0])} the stock, which belongs in a table of its own"
            raise Columns(table, Options()).refuse(column, why, "name")
        note(f"{table.title(column)} marks {len(stock)} row(s) as the stock")
        rest = [row for row in table.rows if table.cell(row, column) not in marks]
        terms = [
            t._replace(role="name", sure=True, rank=99) if k == column else t
            for k, t in enumerate(table.terms)
        ]
        caption = " ".join(marks) if all(says(mark, OFFCUT_WORDS) for mark in marks) else ""
        return [
            replace(table, rows=rest, terms=terms),
            replace(table, rows=stock, terms=list(terms), caption=caption),
        ]
    return [table]
