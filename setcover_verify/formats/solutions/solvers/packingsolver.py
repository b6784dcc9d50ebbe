"""PackingSolver's one-dimensional solutions: a row for each bin, then one for each piece."""

import re

from setcover_verify.evidence.solution import Solution
from setcover_verify.formats.solutions.catalogue import Catalogue
from setcover_verify.formats.solutions.readings import item_readings, settle
from setcover_verify.formats.solutions.statement import Bin, Figure, Piece, Statement, pass_over
from setcover_verify.formats.text.grid import Vocabulary, text_grid
from setcover_verify.formats.text.numerals import count
from setcover_verify.model.errors import InputError
from setcover_verify.model.reading import brief

_COLUMNS = ("type", "id", "copies", "bin", "lx")
_TABLE = Vocabulary(lambda key: key if key in _COLUMNS else None, set(_COLUMNS).issubset)


def is_packingsolver(text: str) -> bool:
    rows = text[:10_000].lower().split("\n")
    return any(set(re.findall(r"\w+", row)).issuperset(_COLUMNS) for row in rows)


def read_packingsolver(text: str, catalogue: Catalogue) -> Solution:
    """IDs count from 0. COPIES is the number of equal bins, in a piece's row too."""
    if (grid := text_grid(text, _TABLE, None)) is None:
        raise InputError("the header must be TYPE,ID,COPIES,BIN,X,LX")
    if catalogue.pieces and not grid.rows:
        raise InputError(f"{grid.at(grid.header)} is a header, but no row follows it")
    roles, others = grid.columns(_TABLE)
    bins: dict[str, Bin] = {}
    for row in grid.rows:
        kind, number, _, label, length = (grid.cell(row, roles[key]) for key in _COLUMNS)
        place, times = grid.at(row), int(grid.value(row, roles["copies"], "COPIES", count))
        if kind.upper() == "BIN" and label not in bins:
            bin_type = int(grid.value(row, roles["id"], "the ID", count))
            figures = [Figure("capacity", length, place)] if length else []
            bins[label] = Bin([], times, bin_type, place, figures)
        elif kind.upper() == "ITEM" and label in bins and bins[label].times == times:
            bins[label].pieces.append(Piece(number, place, size=length))
        else:
            raise InputError(
                f"{place} is neither a new BIN, nor an ITEM with the COPIES of bin {brief(label)}"
            )
    pass_over([*map(grid.at, grid.above), *map(grid.title, others)])
    statement = Statement(list(bins.values()), notation=grid.notation, headed=True)
    return settle(item_readings(catalogue, lambda _: statement, ["number"], 0))
