"""Named values among which one is the plan: another tool's JSON, or MiniZinc's output."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any

from setcover_verify.evidence.solution import Solution
from setcover_verify.formats.text.grid import Grid, Row
from setcover_verify.formats.text.literals import NoLiteral, literal
from setcover_verify.formats.text.numerals import Stored, count, looks_numeric
from setcover_verify.model.errors import InputError
from setcover_verify.model.kinds import Generators
from setcover_verify.model.reading import brief, parse_json

from .arrays import Array
from .catalogue import Catalogue
from .json_form import pieces_in
from .readings import WAYS, Options, item_readings, settle
from .statement import Bin, Figure, Statement, pass_over
from .tables.columns import role_of
from .tables.rows import read_table
from .words import BINS, PATTERNS, meaning_of, words_of

_NAME = re.compile(r"\s*([^\W\d][\w ]{0,40}?) *[=:][ \t]*(?=\S)")
_BIN_COUNT = re.compile(r"\d \w")  # as in "Cut 3 rolls:"
_BARE_LIST = re.compile(r"-?\d+(?:[ \t,]+-?\d+)+(?=[ \t;]*(?:\n|$))")
_PLAN_WORDS = {
    *BINS,
    *PATTERNS,
    *["solution", "assignment", "assign", "packing", "plan", "x", "result"],
}
_PLAN_WORDS |= {"set", "cover", "chosen", "selected"}
_PER_BIN = ("load", "waste", "capacity", "cost", "count", "times")
_FIGURES = ("load", "waste", "capacity", "cost", "bins", "total", "kerf", "pieces")


def named_values(text: str) -> dict[str, Any] | None:
    """Lines such as `bin = [1, 1, 2];`. Of MiniZinc's ever better solutions, the last."""
    if unsolved := re.search(r"(?m)^=====([A-Z]+\w*)=====", text):
        raise InputError(f"the solver found no solution: it says {unsolved[1]}")
    parts = re.split(r"(?m)^-{10}$", re.sub(r"(?m)^(?:={10}|[%#].*)$", "", text))
    last, position = parts[-2 if len(parts) > 1 else 0].rstrip(), 0
    values: dict[str, Any] = {}
    if len(parts) > 1 and re.match(r'\s*\{\s*"', last):  # MiniZinc's JSON mode
        values, position = parse_json(last), len(last)
    while position < len(last):
        if not (name := _NAME.match(last, position)) or name[1] in values:
            return None
        if re.search(r"\d$| [A-Z]$", name[1]) or _BIN_COUNT.search(name[1]):
            return None  # a bin's label
        try:
            bare = _BARE_LIST.match(last, name.end())
            value, position = literal(f"[{bare[0]}]") if bare else literal(last, name.end())
        except NoLiteral:
            return None
        position = bare.end() if bare else position
        if not (end := re.compile(r"[ \t]*(?:;|\n|$)").match(last, position)):
            return None
        values[name[1]], position = value, end.end()
    plans = [k for k, v in values.items() if type(v) is list and meaning_of(k) in (None, "bins")]
    if not plans or (len(parts) > 1 and re.search(r"\d", parts[-1])):
        return None
    if len(parts) > 2:
        pass_over([f"the {len(parts) - 2} solution(s) before the last"])
    pass_over([brief(line) for line in re.findall(r"(?m)^[%#].*\d.*", text)])
    return values


def _is_number(value: Any) -> bool:
    return type(value) in (int, Fraction)


def _cell(value: Any) -> str:
    if type(value) is list:
        return "x".join(map(_cell, value))
    return Stored(value) if _is_number(value) else "" if value is None else str(value)


def _is_labelled(value: Mapping[str, Any], catalogue: Catalogue) -> bool:
    """Whether the keys are bins or items, and not the names of fields."""
    stems = {re.sub(r"\d+$|(?<![^\W_])[A-Z]$", "#", key) for key in value}
    return (len(stems) == 1 and stems.pop().endswith("#")) or all(map(catalogue.named, value))


def _fields(value: Any, catalogue: Catalogue, name: str = "solution") -> Iterator[tuple[str, Any]]:
    if isinstance(value, Mapping) and not (value and _is_labelled(value, catalogue)):
        for key, inner in value.items():
            yield from _fields(inner, catalogue, key)
    else:
        yield name, value


def read_record(record: Any, catalogue: Catalogue, options: Options) -> Solution:
    frame, ignored = Statement(), []
    plans: list[tuple[str, Any]] = []
    columns: list[tuple[str, str, list[Any]]] = []  # figures that come with one entry a bin
    for name, value in _fields(record, catalogue):
        kind, place = meaning_of(name), f"the value {brief(name)}"
        if kind == "rejected" and type(value) is list:
            frame.rejected = Bin(pieces_in(value, name, catalogue), place=name)
        elif kind in _PER_BIN and type(value) is list and all(map(_is_number, value)):
            columns.append((kind or "", place, value))
        elif isinstance(value, list | Mapping):
            plans.append((name, value))
        elif kind == "cost" and _is_number(value) and frame.cost in (None, value):
            frame.cost = value
        elif kind in _FIGURES and _is_number(value):
            frame.figures.append(Figure(kind, _cell(value), place, True))
        else:
            ignored.append(brief(name))
    name, plan = _plan(plans, catalogue)
    nested = all(isinstance(entry, list | Mapping) for entry in plan)
    for other, value in plans if nested else ():
        if value is not plan and len(value) == len(plan) and all(map(_is_number, value)):
            raise InputError(
                f"{brief(other)} has a number of unknown meaning for each bin; "
                "name it times, load, waste or capacity, or delete it"
            )
    if any(
        kind in ("count", "times") and (not nested or len(v) != len(plan)) for kind, _, v in columns
    ):
        raise InputError(
            f"the counts do not go with the bins of {brief(name)}; give each bin its own"
        )
    pass_over(ignored + [brief(other) for other, value in plans if value is not plan])
    known: dict[int, Bin] = {}
    for kind, place, values in columns:
        for position, value in enumerate(values):
            stated = known.setdefault(position, Bin())
            if kind in ("count", "times"):
                stated.times = count(value, place)
            else:
                stated.figures = [*stated.figures, Figure(kind, _cell(value), place)]
    return _read_plan(name, plan, catalogue, options, frame, known)


def _plan(plans: list[tuple[str, Any]], catalogue: Catalogue) -> tuple[str, Any]:
    def is_plan(name: str) -> bool:
        return any(word.removesuffix("s") in _PLAN_WORDS for word in words_of(name))

    likely = plans if len(plans) == 1 else [pair for pair in plans if is_plan(pair[0])]
    # Another list may say which bin types were taken.
    others = [name for name, _ in plans if not is_plan(name) and meaning_of(name) != "items"]
    if len(likely) != 1 or (len(plans) > 1 and others and catalogue.instance.open_choice()):
        names = ", ".join(brief(name) for name, _ in plans[:6])
        fault = f"any of {names} may hold the bins" if plans else "no value is a list of bins"
        raise InputError(f"{fault}; keep just the plan, such as [[0, 3], [1, 2]]")
    return likely[0]


def _read_plan(
    name: str,
    plan: Any,
    catalogue: Catalogue,
    options: Options,
    frame: Statement,
    known: Mapping[int, Bin],
) -> Solution:
    layout, by, first, _ = options
    layout = None if layout == "json" else layout
    if isinstance(plan, Mapping):
        if not all(isinstance(entry, list | Mapping) for entry in plan.values()):
            plan = [{"item": item, "bin": label} for item, label in plan.items()]
        else:
            plan = list(plan.values())
    records = [entry for entry in plan if isinstance(entry, Mapping)]
    if records and not all(_is_labelled(entry, catalogue) for entry in records):
        if known or len(records) < len(plan):
            raise InputError(f"{brief(name)} has bins of several forms; give each as one object")
        return read_table(_grid(records), catalogue, by, first, frame)
    nested = any(isinstance(entry, list | Mapping) for entry in plan)
    rows = [list(map(_cell, row)) for row in (plan if nested else [plan]) if type(row) is list]
    array = Array(rows, [f"the value {brief(name)}"] * len(rows), catalogue, frame, known)
    if not (layout or by or records) and (own := array.own_layout()):
        return array.read(own, first)
    if layout == "vector" or (plan and not nested):
        if 0 not in plan and not nested:  # the bins are numbered from 1, and so are their figures
            array = replace(array, known={position + 1: b for position, b in known.items()})
        if layout is None and isinstance(catalogue.instance, Generators):
            layout = "sets"
        elif layout is None and len(plan) != catalogue.pieces:
            raise InputError(
                f"{brief(name)} has {len(plan)} entries, so it is not a bin for each of the "
                f"{catalogue.pieces} pieces; give --layout assignment to have it judged as one"
            )
        return array.read(layout or "assignment", first)
    if len(known) > len(plan):
        pass_over([f"figures beyond the {len(plan)} bins"])
    for position, entry in enumerate(plan):
        place = f"{name}[{position}]"
        pieces = pieces_in(entry, place, catalogue)
        frame.bins.append(replace(known.get(position) or Bin(), pieces=pieces, place=place))
    return settle(item_readings(catalogue, lambda _: frame, [by] if by else WAYS, first))


def _grid(records: list[Mapping[str, Any]]) -> Grid:
    """Objects as a table, with a row for each piece."""
    rows = [
        (number, row) for number, record in enumerate(records, 1) for row in _rows(number, record)
    ]
    header = list(dict.fromkeys(key for _, row in rows for key in row))
    body = [Row(number, [_cell(row.get(key)) for key in header]) for number, row in rows]
    return Grid.cut([Row(1, header), *body], 0, None, ".", "entry")


def _rows(number: int, record: Mapping[str, Any]) -> Iterator[dict[str, Any]]:
    lists = [key for key, value in record.items() if type(value) is list]
    lists = [key for key in lists if meaning_of(key) == "items"] or lists
    if not lists:  # an item and its bin
        yield {"_".join(words_of(key)): value for key, value in record.items()}
        return
    own: dict[str, Any] = {"bin": number}
    pieces = record[lists[0]]
    for key, value in record.items():
        heading = "_".join(words_of(key))
        role, kind = role_of(heading), meaning_of(key)
        if key == lists[0] or role in ("bin", "item", "name"):
            continue  # the bin's own label
        if kind == "count" and value == len(pieces) > 1:
            raise InputError(
                f"entry {number}: {brief(key)} may count pieces or bins; name it times"
            )
        heading = "times" if kind == "count" else "bar_or_load" if role == "size" else heading
        own[heading] = "a list" if isinstance(value, list | Mapping) else value
    if None in pieces:
        raise InputError(f"entry {number}: {brief(lists[0])} holds a null")
    for piece in pieces or [None]:
        if isinstance(piece, Mapping):
            yield own | {"_".join(words_of(key)): value for key, value in piece.items()}
        else:
            plain = piece is None or _is_number(piece) or looks_numeric(_cell(piece))
            yield own | {"entry" if plain or type(piece) is list else "name": piece}
