"""Hitting set files, PACE's `hgr` and Steiner `triples`: edges are items, vertices generators."""

import re
from typing import Any

from setcover_verify.formats.text.cursor import Cursor
from setcover_verify.model.errors import InputError
from setcover_verify.model.limits import MAX_ORDERED_ITEMS

HGR_START = re.compile(r"(?m)^[ \t]*p[ \t]+(hs|ds)[ \t]+(?=\d)")


def hgr_numbers(text: str) -> str:
    """The text with PACE's comments marked as ours, and without the words before the counts."""
    text = re.sub(r"(?m)^[ \t]*c(?!\S)", "#", text)
    if (start := HGR_START.search(text)) is None or start[1] != "hs":
        raise InputError("a hitting set file needs the line 'p hs VERTICES EDGES'")
    return text[: start.start()] + text[start.end() :]


def read_hgr(cursor: Cursor, size: int | None = None) -> dict[str, Any]:
    """An edge a line. `size` is that of every edge."""
    hit: list[list[int]] = [[] for _ in range(cursor.amount("the vertex count"))]
    edges = cursor.amount("the edge count", MAX_ORDERED_ITEMS)
    for edge in range(edges):
        vertices = cursor.members(f"a vertex of edge {edge + 1} of {edges}", len(hit))
        if size not in (None, len(vertices)):
            raise InputError(f"line {cursor.line}: a triple has {len(vertices)} numbers")
        for vertex in vertices:
            hit[vertex].append(edge)
    cursor.finish(f"{edges} edges")
    generators = [{"items": items} for items in hit]
    return {"kind": "generators", "items": [{} for _ in range(edges)], "generators": generators}


def read_triples(cursor: Cursor) -> dict[str, Any]:
    return read_hgr(cursor, 3)
