"""What a table states about the whole solution."""

import re

from setcover_verify.formats.text.grid import (
    Grid,
    says_total,
)
from setcover_verify.formats.text.lengths import looks_measured
from setcover_verify.formats.text.numerals import looks_numeric
from setcover_verify.model.errors import InputError
from setcover_verify.model.reading import Number, signed

from ..statement import Figure, Statement, pass_over
from ..words import meaning_of
from .columns import (
    FIGURES,
    figure_columns,
    measure,
)


def take_totals(grid: Grid, roles: dict[str, int], statement: Statement) -> None:
    """What stands above the header, in the column total_cost, and in a last row of totals."""
    costs, ignored = [], []
    for row, key, text in grid.remarks():
        kind = meaning_of(key)
        if kind == "cost" and text:
            costs.append((row, text))
        elif kind in FIGURES and looks_measured(text):
            statement.figures.append(Figure(kind, text, grid.at(row), True))
        elif kind == "material" or re.search(r"\d", key + text):
            ignored.append(grid.at(row))
    if grid.rows and says_total(next(filter(None, (last := grid.rows[-1]).cells))):
        grid.rows.pop()
        kinds = dict(figure_columns(grid)) | {
            roles.get("size"): "load",
            roles.get("times"): "bins",
        }
        for column, cell in enumerate(last.cells):
            if re.search(r"\d", cell) and not _is_sum(grid, column, cell):
                if column in kinds:
                    text = measure(grid, last, column, roles)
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
