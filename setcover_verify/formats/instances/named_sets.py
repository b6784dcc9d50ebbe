"""Set cover as people write it: sets with names, in JSON or a table, or a matrix of 0 and 1."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from setcover_verify.formats.text.decoding import choose, lines
from setcover_verify.formats.text.grid import (
    HEAD,
    Grid,
    Heading,
    Row,
    Vocabulary,
    by_alias,
    says_total,
    text_header,
    text_rows,
    unguarded,
    usual_mark,
)
from setcover_verify.formats.text.notes import note, unused
from setcover_verify.formats.text.numerals import Notation, looks_numeric
from setcover_verify.formats.text.workbook import sheet_grid, sheets
from setcover_verify.model.errors import InputError
from setcover_verify.model.reading import Number, brief, each, fields, number

from .lists import cells
from .lists.columns import Columns
from .lists.layout import Table, delimiter_of
from .lists.options import Options, settled_by
from .lists.remarks import Remark, pass_over, settings_in
from .lists.vocabulary import Term

_ROLES = by_alias(
    {
        "set": "sets subset set_name name id menge ensemble conjunto",
        "element": "item member elemento",
        "elements": "items members covers elemente elementos",
        "cost": "costs weight price kosten cout coste",
    }
)
SET_TABLE = Vocabulary(_ROLES.get, lambda r: "set" in r and ("element" in r or "elements" in r))
_LISTED = re.compile(r'("?[^\W\d][^,;:\t]{0,60})[,;:\t](.+)')
_PACKED = re.compile(r"(?i)(?:bin|bar|roll|pattern|item|part|piece)s?(?![a-z])")
_BITS = {"0": False, "1": True, "0.0": False, "1.0": True, "false": False, "true": True}


@dataclass
class _Set:
    elements: dict[str, None] = field(default_factory=dict)
    cost: Number = 1


def _form(sets: Mapping[str, _Set], universe: Iterable[str] | None = None) -> dict[str, Any]:
    """Elements are numbered as they come, and so are the sets, whose names only a note can keep."""
    listed = (element for found in sets.values() for element in found.elements)
    numbers = {e: k for k, e in enumerate(dict.fromkeys(listed if universe is None else universe))}
    for name, found in sets.items():
        if foreign := [element for element in found.elements if element not in numbers]:
            raise InputError(f"set {brief(name)} has {brief(foreign[0])}, which the universe lacks")
    if list(sets) != list(map(str, range(len(sets)))):
        first = ", ".join(f"{k} is {brief(name)}" for k, name in zip(range(20), sets, strict=False))
        note(f"the sets are numbered in the file's order: {first}{', …' * (len(sets) > 20)}")
    return {
        "kind": "generators",
        "items": [{"name": element} for element in numbers],
        "generators": [
            {"items": [numbers[element] for element in found.elements], "cost": found.cost}
            for found in sets.values()
        ],
    }


def _element(value: object, place: str) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int):
        raise InputError(f"{place} must be a name or a whole number, not {brief(value)}")
    return str(value)


def _json_set(value: object, place: str) -> _Set:
    if isinstance(value, list):
        return _Set(dict.fromkeys(each(value, place, _element)))
    data = fields(value, place, "elements", "cost")
    elements = each(data["elements"], f"{place}.elements", _element)
    return _Set(dict.fromkeys(elements), number(data.get("cost", 1), f"{place}.cost"))


def json_sets(value: Mapping[str, Any]) -> dict[str, Any]:
    """{"A": [1, 2], …}, alone or under "sets" beside "universe" and "costs"."""
    key = "subsets" if "subsets" in value else "sets"
    data = fields(value, "the file", key, "universe costs") if key in value else {key: value}

    def by_name(listed: object, place: str) -> Mapping[str, Any]:
        if isinstance(listed, Mapping):
            return listed
        return {str(k): entry for k, entry in enumerate(each(listed, place, lambda e, _: e))}

    sets = {name: _json_set(s, f"set {brief(name)}") for name, s in by_name(data[key], key).items()}
    if "costs" in data:
        costs = data["costs"]
        if isinstance(costs, list) and len(costs) == len(sets):
            costs = dict(zip(sets, costs, strict=True))
        if not isinstance(costs, Mapping) or costs.keys() != sets.keys():
            raise InputError("costs must have one entry for each set")
        for name, found in sets.items():
            if found.cost != 1:
                raise InputError(f"set {brief(name)} has a cost of its own, and one in costs")
            found.cost = number(costs[name], f"the cost of set {brief(name)}")
    return _form(sets, each(data["universe"], "universe", _element) if "universe" in data else None)


def _table(grid: Grid, options: Options) -> dict[str, Any]:
    """A row for each set with its elements in one cell, or a row for each element of a set."""
    roles, _ = grid.columns(SET_TABLE)
    terms = [
        term if (term := options.term(cell, k)).rank < 0 else Term()
        for k, cell in enumerate(grid.header.cells)
    ]
    roles = {role: column for role, column in roles.items() if not terms[column].role}
    roles |= {term.role: k for k, term in enumerate(terms) if term.role == "cost"}
    if not SET_TABLE.suffices(roles):
        raise InputError(f"{grid.at(grid.header)}: the header needs a set and its elements")
    members = roles.pop("elements", None) if "element" not in roles else roles["element"]
    columns = Columns(
        Table(grid.above, grid.header, grid.rows, grid.notation, grid.word, terms), options
    )
    columns.left -= {members, *(roles.get(role) for role in ("set", "cost"))}
    columns.close([] if "cost" in roles else ["cost"])
    remarks = [Remark(grid.at(row), row.cells, grid.notation) for row in grid.above]
    for setting in settings_in(remarks, options):
        pass_over(setting.at, setting.label)
    if not grid.rows:
        raise InputError(f"{grid.at(grid.header)}: the header has no rows below it")
    listed = [grid.cell(row, members) for row in grid.rows]
    marked = any(re.search("[,;|]", text) for text in listed)
    separator = r"\s*[,;|]\s*|(?<=\d)\s+(?=\d)" if marked else r"\s+"
    sets: dict[str, _Set] = {}
    for row, text in zip(grid.rows, listed, strict=True):
        at = grid.at(row)
        name = unguarded(cells.present(grid.cell(row, roles["set"]), f"{at}: the set", "a name"))
        if says_total(grid.cell(row, roles["set"])):
            raise InputError(f"{at} may be a total or a set; delete or rename it")
        cost: Number = 1
        if "cost" in roles:
            cost = cells.price(grid.cell(row, roles["cost"]), f"{at}: the cost", grid.notation)
        found = sets.setdefault(name, _Set(cost=cost))
        if found.cost != cost:
            raise InputError(f"{at}: set {brief(name)} had another cost before")
        words = [text] if "element" in roles else re.split(separator, text.strip("[]{}() "))
        found.elements |= dict.fromkeys(str(word).strip("'\"") for word in words if word)
    return _form(sets)


def _listed(text: str) -> list[list[str]]:
    """The lines, if each is a set's name and its elements, as in "A: 1 2" or "A,1,2".

    "rail,2100,3" is none: numbered elements leave no gaps, and named ones recur.
    """
    rows = []
    for _, line in lines(text):
        if not (match := _LISTED.fullmatch(line)) or _PACKED.match(line):
            return []
        separator = "[,;\t]" if re.search("[,;\t]", match[2]) or ":" not in line else " "
        words = (word.strip(" \"'") for word in re.split(separator, match[2].strip('[]{}" ')))
        rows.append([match[1].strip(' "'), *filter(None, words)])
    elements = [element for row in rows for element in row[1:]]
    distinct = set(elements)
    if any(element[0].isdigit() for element in distinct):
        likely = distinct in ({str(k + start) for k in range(len(distinct))} for start in (0, 1))
    else:
        likely = len(distinct) < len(elements)
    plain = all(len(set(row)) == len(row) for row in rows) and len({r[0] for r in rows}) == len(
        rows
    )
    return rows if likely and plain and rows[1:] else []


def text_sets(text: str, options: Options) -> dict[str, Any] | None:
    """None if the text lists no sets. Name, Item and Weight may also head a cutting list."""
    text = unicodedata.normalize("NFC", text)  # or one element could be two
    if options.format == "matrix":
        return _matrix(_matrix_rows(text), options.decimal, "line")
    if options.supplies or not re.search(r"[^\W\d]", text[:HEAD]):
        return None
    words = set(re.findall("[a-z]+", text[:2000].casefold()))
    plain = words & {"set", "subset", "elements"} and not words & {"capacity", "length", "size"}
    found = text_header(text, SET_TABLE)
    if found and (plain or not delimiter_of(text, options)):
        return _table(_grid(text, *found, options.decimal), options)
    if (rows := _listed(text)) and not delimiter_of(text, options):
        note("each line was read as a set's name and then its elements")
        return _form({name: _Set(dict.fromkeys(elements)) for name, *elements in rows})
    return None


def workbook_sets(data: bytes, options: Options) -> dict[str, Any] | None:
    filled = {title: rows for title, rows in sheets(data).items() if rows}
    if options.format == "matrix":
        rows = choose(filled, options.name, "sheet")
        form, first = _matrix(rows, options.decimal, "row"), rows[0]
    elif grid := sheet_grid(data, SET_TABLE, options.name, options.decimal):
        form, first = _table(grid, options), grid.header
    else:
        return None
    for title in (title for title, rows in filled.items() if first not in rows):
        if not options.names(title):
            unused(f"sheet {brief(title)} was left out", settled_by(title))
    return form


def _grid(text: str, delimiter: str, header: int, width: int, decimal: str | None) -> Grid:
    """The elements of a set may run on into further cells, if their column is the last."""
    rows = list(text_rows(text, delimiter, width - 1))
    if _ROLES.get(Heading.of(rows[header].cells[-1]).key) == "elements":
        for _, row in rows[header + 1 :]:
            row[width - 1 :] = [("," if delimiter != " " else " ").join(row[width - 1 :])]
    return Grid.cut(rows, header, decimal, usual_mark(delimiter))


def _matrix_rows(text: str) -> list[Row]:
    text = re.sub(r"(?m),? *\]\]?,? *$|^ *\[ *\[?", "", text)  # as numpy and Python print it
    return list(text_rows(text, next((d for d in "\t;,|" if d in text), " ")))


def _matrix(rows: Sequence[Row], decimal: str | None, word: str) -> dict[str, Any]:
    """A row for each element and a column for each set. Names and a row `cost` are optional."""
    if not rows:
        raise InputError("the matrix has no rows")
    header = rows[0].cells if _is_header(rows[0].cells) else None
    body = rows[1:] if header else rows
    named = bool(header and not header[0]) or any(_is_name(row.cells[0]) for row in body)
    width = len(rows[0].cells) - named
    names = header[named:] if header else list(map(str, range(width)))
    sets = {name: _Set() for name in names}
    if len(sets) < width or not body:
        fault = "two sets have one name" if body else "the header has no rows below it"
        raise InputError(f"{word} {rows[0].line}: {fault}")
    notation = Notation((cell for row in body for cell in row.cells), decimal)
    universe: dict[str, None] = {}
    for line, entries in body:
        at, name = f"{word} {line}", entries[0] if named else str(len(universe))
        if len(entries) - named != width:
            raise InputError(f"{at} has {len(entries) - named} entries, but there are {width} sets")
        priced = named and _ROLES.get(name.casefold()) == "cost"
        if not priced and name in universe:
            raise InputError(f"{at}: a second element is named {brief(name)}")
        universe |= {} if priced else {name: None}
        for found, entry in zip(sets.values(), entries[named:], strict=True):
            if priced:
                found.cost = cells.price(entry, f"{at}: a cost", notation)
            elif entry.casefold() not in _BITS:
                raise InputError(f"{at}: an entry of a matrix is 0 or 1, not {brief(entry)}")
            elif _BITS[entry.casefold()]:
                found.elements[name] = None
    if header and any(_ROLES.get(name.casefold()) == "cost" for name in names):
        raise InputError("the matrix has a column of costs, but sets are columns; transpose it")
    form = _form(sets, universe)
    return form if named else form | {"items": [{} for _ in universe]}


def _is_name(cell: str) -> bool:
    return cell.casefold() not in _BITS and not looks_numeric(cell)


def _is_header(entries: list[str]) -> bool:
    return not entries[0] or all(map(_is_name, entries))
