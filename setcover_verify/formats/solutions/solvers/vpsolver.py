"""VPSolver's output, with or without the log around it."""

import re

from setcover_verify.formats.solutions.statement import Bin, Piece, Statement
from setcover_verify.formats.text.decoding import lines
from setcover_verify.formats.text.numerals import count, looks_numeric
from setcover_verify.model.errors import InputError
from setcover_verify.model.reading import brief, signed

_FLAGS = re.IGNORECASE | re.ASCII
_SIGN = re.compile(
    r"x ?\[ ?i ?= ?\d|^ ?objective ?: ?0\n ?solution ?:$|^ ?vpsolver ", _FLAGS | re.M
)
_OBJECTIVE = re.compile(r"objective ?: ?(\S+)", _FLAGS)
_START = re.compile(r"solution ?:", _FLAGS)
_TYPE = re.compile(r"bins of type (\d+) ?: ?(\d+)(?: bins?)?", _FLAGS)
_PATTERN = re.compile(r"(\d+) ?x ?\[([^\[\]]*)\]", _FLAGS)
_PIECE = re.compile(r" ?i ?= ?(\d+)(?: opt ?= ?(\d+))? ?", _FLAGS)
_DAMAGED = re.compile(r"x ?\[|\bi ?=|^bins of type", _FLAGS)


def is_vpsolver(text: str) -> bool:
    return bool(_SIGN.search(re.sub(r"\s*\n\s*", "\n", re.sub(r"[^\S\n]+", " ", text))))


def read_vpsolver(text: str) -> Statement:
    """Items and bin types count from 1. The objective before `Solution:` is the stated cost."""
    statement = Statement()
    started, bin_type = False, None
    sections: list[tuple[int, str, int]] = []  # the bins announced, where, and the first pattern
    for number, spaced in lines(text):
        line, place = " ".join(spaced.split()), f"line {number}"
        if _START.fullmatch(line):
            if started:
                raise InputError(f"{place} starts a second solution; keep one in a file")
            started = True
        elif (match := _OBJECTIVE.fullmatch(line)) and looks_numeric(match[1]):
            if started and statement.cost is not None:
                raise InputError(f"{place} states a second objective; keep one solution in a file")
            statement.cost = signed(match[1], f"{place}: the objective")
        elif match := _TYPE.fullmatch(line):
            started, bin_type = True, count(match[1], f"{place}: the bin type") - 1
            sections.append((count(match[2], f"{place}: the count"), place, len(statement.bins)))
        elif match := _PATTERN.fullmatch(line):
            started = True
            pieces = _pieces(match[2], place, statement.unknown)
            statement.bins.append(
                Bin(pieces, count(match[1], f"{place}: the count"), bin_type, place)
            )
        elif _DAMAGED.search(line):
            raise InputError(f"{place}: {brief(line)} is not a pattern such as '3 x [i=1, i=2]'")
    if not started:
        raise InputError("the VPSolver log holds no solution: it has no line 'Solution:'")
    ends = [start for _, _, start in sections[1:]] + [len(statement.bins)]
    for (announced, place, start), end in zip(sections, ends, strict=False):
        if (found := sum(stated.times for stated in statement.bins[start:end])) != announced:
            raise InputError(f"{place} announces {announced} bins, but {found} follow")
    return statement


def _pieces(body: str, place: str, unknown: list[str]) -> list[str | Piece]:
    pieces: list[str | Piece] = []
    for part in body.split(",") if body.strip() else ():
        if not (match := _PIECE.fullmatch(part)):
            raise InputError(f"{place}: {brief(part.strip())} is not an item such as 'i=1'")
        if match[2] in (None, "1"):
            pieces.append(match[1])
        else:
            unknown.append(f"{part.strip()[:20]} in {place}")
    return pieces
