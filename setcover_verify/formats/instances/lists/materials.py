"""Materials: which pieces may share a bar, and which bars are theirs."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from functools import lru_cache

from setcover_verify.formats.text.grid import unguarded
from setcover_verify.formats.text.notes import note
from setcover_verify.model.errors import InputError
from setcover_verify.model.reading import brief

from .cells import present
from .columns import Columns
from .vocabulary import FACETS

Material = tuple[tuple[str, str], ...]
"""Pairs such as ("grade", "S235") and ("diameter", "16"). None at all: no material is stated."""

NO_MATERIAL = "-"


@lru_cache(1024)
def _plain(text: str) -> str:
    """One spelling for "2 × 4" and "2x4", and for "Ø16", "16.0" and "16 mm"."""
    folded = unicodedata.normalize("NFKC", text).casefold().rstrip(".")
    tight = re.sub(r"(?<!\d)\s+|\s+(?!\d)", "", folded).replace("×", "x").replace("*", "x")
    if gauge := re.fullmatch(r"[ø⌀]?(\d+)(?:[.,](\d*?)0*)?(?:mm)?", tight):
        return f"{gauge[1]}.{gauge[2] or ''}"
    return tight


def label(material: Material) -> str:
    return " ".join(value for _, value in material)


def materials_in(columns: Columns, blanks: bool) -> list[Material]:
    """Each row's material, in its first spelling. `blanks`: a row may leave it out."""
    table = columns.table
    found = columns.free("only_material", *FACETS)
    # Beside a length, Size is a bar's diameter or section, and so is a Stock that is no number.
    found += columns.free("gauge")
    found += [k for k in columns.free("stock") if table.values(k) and not _counts(columns, k)]
    found = [columns.take(column) for column in sorted(found) if table.values(column)]
    for column in found:
        if table.terms[column].role != "material" and columns.varies(column) and not blanks:
            note(f"{table.title(column)} tells materials apart; if it does not, give --ignore")
    spellings: dict[tuple[str, ...], Material] = {}
    materials = []
    for row in table.rows if found else ():
        cells = [table.cell(row, column) for column in found]
        for column, cell in zip(found, cells, strict=True):
            ditto = table.terms[column].role == "material" or not any(cells)
            if cell:
                present(cell, f"{table.at(row)}: the material", "text")
            elif ditto and not blanks and not columns.asked(column):
                if columns.varies(column) or len(found) > 1:
                    why = f"is empty on {table.at(row)}, which may mean the material above, or none"
                    raise columns.refuse(column, f"{why}; fill it in", "material")
                note(f"{table.title(column)} has empty cells, and all pieces got its one value")
                cells = table.values(column)[:1]
        material = tuple(
            (table.terms[column].role, unguarded(str(cell)))
            for column, cell in zip(found, cells, strict=True)
            if unguarded(cell) not in ("", NO_MATERIAL)
        )
        key = tuple(map(_plain, cells))
        materials.append(spellings.setdefault(key, material))
    _require_distinct(spellings.values())
    return materials or [()] * len(table.rows)


def _counts(columns: Columns, column: int) -> bool:
    words = ("inf", "unlimited", "yes", "no", "true", "false")
    return columns.numeric(column) or columns.table.values(column)[0].casefold() in words


def _require_distinct(materials: Iterable[Material]) -> None:
    seen: dict[str, Material] = {}
    for material in materials:
        if seen.setdefault(label(material), material) != material:
            raise InputError(f"two materials would both be called {brief(label(material))}")


def _agree(bar: Material, piece: Material) -> bool:
    """A bar that states less than the piece, such as its grade alone, still suits it."""
    if _plain(label(bar)) == _plain(label(piece)):
        return True
    facets = {facet for facet, _ in piece}
    return all(
        any(_plain(v) == _plain(value) and (f == facet or facet not in facets) for f, v in piece)
        for facet, value in bar
    )


def takers(bar: Material, pieces: Mapping[str, Material]) -> list[str]:
    """The materials of the pieces that may be cut from a bar of this one."""
    if label(bar) in pieces:
        return [label(bar)]
    return [name for name, piece in pieces.items() if piece and _agree(bar, piece)]
