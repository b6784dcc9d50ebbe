"""Cutting a sheet into tables, above or beside each other, and the remarks around them."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import groupby, islice, pairwise

from setcover_verify.formats.text.decoding import MAX_TOKENS, lines
from setcover_verify.formats.text.grid import (
    HEAD,
    MAX_TITLE_ROWS,
    Grid,
    Row,
    delimiters,
    says_total,
    text_rows,
    tidy,
)
from setcover_verify.formats.text.lengths import looks_measured, unit_named
from setcover_verify.formats.text.notes import unused
from setcover_verify.formats.text.numerals import Notation
from setcover_verify.model.errors import InputError, TooLargeError
from setcover_verify.model.limits import MAX_ITEMS
from setcover_verify.model.reading import brief

from .cells import bare_number
from .options import Options
from .remarks import Remark, has_digit, is_setting, states_a_setting
from .vocabulary import PIECE_WORDS, SIZES, STOCK_WORDS, Term, says, words_of

_TOP = MAX_TITLE_ROWS + 3  # rows that hold the header, and show that it is one
_RULE = re.compile("[-=:+]{4,}")  # as under the header of a Markdown table
_MOST_TABLES = 20  # on a sheet; each costs a pass over its rows
_BARS = ("capacity", "bar_length")


@dataclass
class Table(Grid):
    terms: list[Term] = field(default_factory=list)
    caption: str = ""  # the text just above it, and the name of its sheet
    repeats: Mapping[int, int] = field(default_factory=dict)  # how often a line stood in the file

    def having(self, *roles: str) -> list[int]:
        """The columns that surely have one of the roles."""
        return [k for k, term in enumerate(self.terms) if term.sure and term.role in roles]

    @property
    def stockiness(self) -> int:
        """0 for a table of pieces, and more the more it looks like one of bin types."""
        if not any(map(_is_size, self.terms)):
            return 3 if self.having("capacity") else 1 + says(self.caption, STOCK_WORDS)
        if self.having("capacity"):
            return 0
        counted = self.having("stock") and not self.having("quantity")
        titled = says(self.caption, STOCK_WORDS) * (1 + (len(words_of(self.caption)) < 4))
        return max(titled, bool(counted))

    def heading(self, column: int) -> str:
        """What --column and --ignore call it."""
        return self.header.cells[column] or str(column + 1)


def _is_size(term: Term) -> bool:
    return term.sure and (term.role in SIZES or term.role.startswith("size_"))


def _is_units_row(cells: list[str]) -> bool:
    if not all(len(cell) < 12 and not has_digit(cell) for cell in cells):
        return False
    bare = {cell.strip("()[].").casefold() for cell in cells}
    return any(map(unit_named, cells)) or ("-" in bare and bare <= {"", "-", *PIECE_WORDS.split()})


def _cell(row: Row, column: int) -> str:
    return row.cells[column] if column < len(row.cells) else ""


def _anchors(row: Row, options: Options) -> list[int]:
    """The columns of lengths, if the row is a header. Settings may stand beyond an empty cell."""
    found: list[tuple[bool, int, int]] = []
    if not any(cell and not cell[0].isdigit() for cell in row.cells):
        return []
    for _, group in groupby(enumerate(row.cells), lambda pair: bool(pair[1])):
        run = list(group)
        if not any(looks_measured(cell) for _, cell in run):
            terms = (
                (k, options.term(c, k)) for k, c in run if c and not re.search(r"^\d|[;\t|]", c)
            )
            found += [
                (not _is_size(term), term.rank, k)
                for k, term in terms
                if _is_size(term) or (term.sure and term.role in _BARS)
            ]
    return [column for _, _, column in sorted(found)]


def _heads_data(rows: list[Row], position: int, options: Options) -> bool:
    anchors = _anchors(rows[position], options)
    below = (row for row in rows[position + 1 : position + 3] if not _is_units_row(row.cells))
    first = next(below, None) if anchors else None
    return first is not None and any(looks_measured(_cell(first, column)) for column in anchors)


def _headers(rows: list[Row], options: Options) -> list[int]:
    """The positions of the headers. A title may look like one, but has no lengths below it."""
    found: list[int] = []
    for position, row in enumerate(rows):
        if not found and position > MAX_TITLE_ROWS:
            break
        if found and any(cell[:1].isdigit() for cell in row.cells):
            continue
        units = found[-1:] == [position - 1] and _is_units_row(row.cells)
        if not units and _heads_data(rows, position, options):
            found.append(position)

    def sized(position: int) -> bool:
        row = rows[position]
        terms = (options.term(row.cells[k], k) for k in _anchors(row, options))
        return any(_is_size(t) and (t.role != "letter" or position in found) for t in terms)

    if not any(map(sized, found)):  # a list without rows, or with a fault in its first
        top = range(min(len(rows), MAX_TITLE_ROWS + 1))
        found += [k for k in top if sized(k) and (not found or len(rows[k].cells) > 1)][-1:]
    return sorted(found)


@dataclass
class Sheet:
    """`word` is what messages call a row."""

    title: str
    word: str
    notation: Notation
    options: Options
    tables: list[Table] = field(default_factory=list)
    remarks: list[Remark] = field(default_factory=list)

    @classmethod
    def of(
        cls, rows: Iterable[Row], options: Options, usual: str, word: str, title: str
    ) -> "Sheet":
        kept = list(islice(rows, MAX_ITEMS + 2 * MAX_TITLE_ROWS))
        if len(kept) == MAX_ITEMS + 2 * MAX_TITLE_ROWS:
            raise TooLargeError(f"the table has more than {MAX_ITEMS} rows")
        kept[:_TOP] = [row for row in kept[:_TOP] if not _RULE.fullmatch("".join(row.cells))]
        cells = {cell for row in kept for cell in row.cells if "." in cell or "," in cell}
        notation = Notation(map(bare_number, cells), options.decimal, usual)
        sheet = cls(title, word, notation, options)
        sheet._split(kept, [])
        return sheet

    def _remark(self, row: Row) -> Remark:
        return Remark(f"{self.word} {row.line}", row.cells, self.notation)

    def _split(self, rows: list[Row], above: list[Row]) -> None:
        starts = _headers(rows, self.options)
        if starts and len(self.tables) + len(starts) > _MOST_TABLES:
            raise InputError(
                f"{self.word} {rows[starts[-1]].line} is one of many headers; keep one"
            )
        top = rows[: starts[0]] if starts else rows
        for line, cells in top if starts else ():
            if len(cells) > 1 and all(map(looks_measured, filter(None, cells))):
                self._require_labels(top, line, rows[starts[0]].line)
        self._loose(top)
        for start, end in pairwise([*starts, len(rows)]):
            self._strips(rows[start:end], [rows[start - 1]] if start else above, end < len(rows))

    def _require_labels(self, rows: list[Row], line: int, header: int) -> None:
        if not any(self._labels(row, below) for row, below in pairwise(rows) if below.line == line):
            raise InputError(
                f"{self.word} {line} holds data, but the header is {self.word} {header}"
            )

    def _labels(self, row: Row, below: Row) -> bool:
        """Whether settings are written with their values beneath them."""
        settings = [k for k, cell in enumerate(row.cells) if is_setting(self.options.term(cell))]
        under = any(looks_measured(_cell(below, column)) for column in settings)
        return under and not any(map(has_digit, row.cells))

    def _loose(self, rows: list[Row]) -> None:
        values = None
        for row, below in pairwise([*rows, Row(0, [])]):
            if row is not values and self._labels(row, below):
                values = below
                pairs = ([_cell(row, k), cell] for k, cell in enumerate(below.cells))
                self.remarks += [self._remark(Row(below.line, pair)) for pair in pairs]
            elif row is not values:
                self.remarks.append(self._remark(row))

    def _strips(self, rows: list[Row], above: list[Row], followed: bool) -> None:
        """Beyond an empty column there may be settings, another table, or more of this one."""
        if len(rows) > MAX_ITEMS + 1:
            raise TooLargeError(f"the table has more than {MAX_ITEMS} rows")
        width = max(len(row.cells) for row in rows)
        if width * len(rows) > MAX_TOKENS:
            raise TooLargeError(f"the table has more than {MAX_TOKENS} cells")
        anchor = _anchors(rows[0], self.options)[0]
        own = set(range(width))
        runs = groupby(range(width), lambda k: any(_cell(row, k) for row in rows))
        strips = [set(run) for filled, run in runs if filled]
        for columns in strips if len(strips) <= _MOST_TABLES else ():
            if anchor not in columns and self._stands_apart(rows, columns):
                own -= columns
                self._split(_only(rows, columns), _only(above, columns))
        if len(own) < width:
            rows, above = _only(rows, own), _only(above, own)
        self._table(rows, above, anchor, followed)

    def _stands_apart(self, rows: list[Row], columns: set[int]) -> bool:
        side = _only(rows[: 2 * MAX_TITLE_ROWS], columns)
        if not side or side[0].line != rows[0].line or any(map(has_digit, side[0].cells)):
            return True
        if any(states_a_setting(self._remark(row), self.options) for row in side[1:]):
            return True
        terms = dict(enumerate(map(self.options.term, rows[0].cells)))
        counts = {k for k, term in terms.items() if term.sure and term.role == "quantity"}
        if counts and counts <= columns:
            return False
        for start in _headers(side, self.options):
            anchor = _anchors(side[start], self.options)[0]
            lengths = [_cell(row, anchor) for row in side[start + 1 :]]
            repeated = len(side) == len(rows) and len(set(lengths)) < len(lengths)
            role = self.options.term(side[start].cells[anchor]).role
            if counts & columns or start or (role in _BARS and not repeated):
                return True
        return False

    def _table(self, rows: list[Row], above: list[Row], anchor: int, followed: bool) -> None:
        header, *body = rows
        terms = [self.options.term(cell, k) for k, cell in enumerate(header.cells)]
        if body and _is_units_row(body[0].cells):
            units = body.pop(0)
            terms = [
                t._replace(unit=unit_named(_cell(units, k)) or t.unit) for k, t in enumerate(terms)
            ]
        # "Stock length, 6000" above a list does not make that list the stock.
        titles = [row for row in above if not any(map(has_digit, row.cells))]
        caption = " ".join(
            [self.title, *(r.cells[-1] for r in titles if sum(map(bool, r.cells)) == 1)]
        )
        table = Table([], header, [], self.notation, self.word, terms, caption)
        fits = [looks_measured(_cell(row, anchor)) for row in body]
        last = max((k for k, fit in enumerate(fits) if fit), default=-1)
        apart = False  # an empty row has ended the list
        for position, row in enumerate(body):
            gap = row.line > (body[position - 1] if position else header).line + 1
            apart = position > last and (apart or gap or followed)
            suspect = not fits[position] or position > last - MAX_TITLE_ROWS
            if suspect and self._is_remark(table, row, fits[position], gap, apart):
                self.remarks.append(self._remark(row))
            elif len(row.cells) > len(header.cells):
                sizes = f"{len(row.cells)} cells, but the header has {len(header.cells)}"
                raise InputError(f"{table.at(row)} has {sizes}")
            else:
                table.rows.append(row)
        self.tables.append(table)

    def _is_remark(self, table: Table, row: Row, fits: bool, gap: bool, apart: bool) -> bool:
        first, *rest = filter(None, row.cells)
        if looks_measured(first):
            return False
        if not fits:
            closing = apart and not rest and not says_total(first)
            comment = first.startswith(("#", "//")) and not re.fullmatch(r"#[A-Z/0]+[!?]?", first)
            if comment and not has_digit("".join(row.cells)):
                unused(f"{table.at(row)}: {brief(first)} was read as a comment, not as a material")
            return closing or comment or states_a_setting(self._remark(row), self.options)
        term = self.options.term(first)
        if not is_setting(term) or len(rest) > 1 + any(map(unit_named, rest)) or table.stockiness:
            return False
        counts = table.having("quantity")
        if counts and not any(has_digit(table.cell(row, column)) for column in counts):
            return True
        if term.role in ("kerf", "capacity") or gap:
            raise InputError(
                f"{table.at(row)}: {brief(first)} may be a setting or a piece; "
                "move it above the header, or rename it"
            )
        return False


def _only(rows: list[Row], columns: set[int]) -> list[Row]:
    """The other cells are emptied, so that each column keeps its number."""
    masked = (
        tidy(line, [cell if k in columns else "" for k, cell in enumerate(cells)])
        for line, cells in rows
    )
    return [row for row in masked if row.cells]


def delimiter_of(text: str, options: Options) -> str | None:
    """The delimiter that makes most of a header; None if none makes one."""
    best, found = (False, 0, 0), None
    top = "\n".join(line for _, line in islice(lines(text[:HEAD]), 2 * _TOP))
    for delimiter in delimiters(text) if re.search(r"[^\W\d]", top) else "":
        if delimiter not in f"{top}\x1f":
            continue
        rows = list(islice(text_rows(text[:HEAD], delimiter), _TOP))
        for start in _headers(rows, options):
            cells = rows[start].cells
            terms = [options.term(cell, k) for k, cell in enumerate(cells)]
            known = sum(term.sure for term in terms)
            whole_line = delimiter == "\x1f" and "," in cells[0]
            words = delimiter == " " and (known < len(cells) or any(map(unit_named, cells)))
            score = _heads_data(rows, start, options), known, len(cells)
            if not whole_line and not words and score > best:
                best, found = score, delimiter
    return found


def rows_of(text: str, delimiter: str, options: Options) -> Iterator[Row]:
    head = list(islice(text_rows(text[:HEAD], delimiter), _TOP))
    width = max((len(head[start].cells) for start in _headers(head, options)), default=1)
    return text_rows(text, delimiter, width - 1)
