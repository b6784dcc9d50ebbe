"""One case's tree, put together from the pieces that its units wrote down."""

import zlib
from collections.abc import Iterable, Iterator

from setcover_verify.search.tree.branching import ADMITTED, EXCLUDED, OPEN
from setcover_verify.search.tree.spaces import Path

from .units import Outcome

Finished = tuple[Path, Outcome]  # a unit's path, and what came of it


def stitched(units: Iterable[Finished]) -> str:
    """The steps in preorder. A leaf that has been written before is named by its number."""
    texts: dict[Path, tuple[bytes, int, list[Path]]] = {}
    for path, outcome in units:
        packed = outcome.pieces or b""
        starts = _nodes(path)[: len(_unpacked(packed))]
        for number, start in enumerate(starts):
            # Only the last piece can be unfinished. What it lacks lies below its start.
            below = [node for node in _nodes(outcome.rest) if node[: len(start)] == start]
            texts[start] = packed, number, below if outcome.rest else []
    leaves: dict[str, str] = {}
    written, whole = 0, []
    for piece in _in_preorder(texts):
        steps = piece.split(" ")
        for position, step in enumerate(steps):
            if step in leaves:
                steps[position] = leaves[step]
            elif step[0] not in "+-":
                if len(step) > 1:
                    leaves[step] = f"r{written}"
                written += 1
        whole.append(" ".join(steps))
    return " ".join(whole)


def _in_preorder(texts: dict[Path, tuple[bytes, int, list[Path]]]) -> Iterator[str]:
    waiting: list[Path] = [()]
    while waiting:
        packed, number, below = texts.pop(waiting.pop())
        yield _unpacked(packed)[number]
        waiting += reversed(below)


def _unpacked(packed: bytes) -> list[str]:
    return zlib.decompress(packed).decode().split("\n")


def _nodes(path: Path) -> list[Path]:
    """The nodes that a path stands for, in the order in which they are searched."""
    end = tuple((pattern, cost, side & ~OPEN) for pattern, cost, side in path)
    siblings = [
        (*end[:depth], (pattern, cost, ADMITTED if side & EXCLUDED else EXCLUDED))
        for depth, (pattern, cost, side) in enumerate(path)
        if side & OPEN
    ]
    return [end, *reversed(siblings)]
