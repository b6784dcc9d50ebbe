"""The JSON forms of a solution, with items given by name, by size or by numbers from 1."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from setcover_verify.evidence.solution import Solution
from setcover_verify.formats.text.numerals import Stored, count
from setcover_verify.model.errors import InputError
from setcover_verify.model.reading import brief, each, fields

from .statement import Bin, Piece, Statement


def json_statement(value: Any, first: int) -> Statement:
    """The words of a JSON solution. All but the items is read as in the plain form."""
    data = value if isinstance(value, Mapping) else {"patterns": value}
    fields(data, "solution", "patterns", "rejected cost unknown")
    entries = each(data["patterns"], "solution.patterns", _entry)
    hollow: list[Any] = [dict(entry, items=[]) for entry, _ in entries]
    frame = Solution.from_dict(dict(data, patterns=hollow, rejected=[]))
    bins = [
        Bin(pieces, use.times, None if use.bin is None else use.bin - first)
        for use, (_, pieces) in zip(frame.patterns, entries, strict=True)
    ]
    rejected = _pieces(data.get("rejected", []), "rejected")
    return Statement(bins, rejected, frame.cost, list(frame.unknown))


def _entry(value: Any, place: str) -> tuple[Mapping[str, Any], list[Piece]]:
    entry = value if isinstance(value, Mapping) and "items" in value else {"items": value}
    return entry, _pieces(entry["items"], place.removeprefix("solution."))


def _pieces(value: Any, place: str) -> list[Piece]:
    if isinstance(value, Mapping):
        return [Piece(k, place, count(n, f"{place}[{brief(k)}]")) for k, n in value.items()]
    return each(value, place, lambda word, at: Piece(_word(word, at), place))


def _word(value: Any, place: str) -> str:
    parts = value if isinstance(value, list) else [value]  # a list is a vector of sizes
    if not all(type(part) in (str, int, Fraction) for part in parts):
        raise InputError(f"{place} must be an item's number, name or size, not {brief(value)}")
    word = "x".join(map(str, parts))
    return word if isinstance(value, str) else Stored(word)
