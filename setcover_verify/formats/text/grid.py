"""Tables of any origin: find the header among the rows, and the columns under it."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from setcover_verify.model.errors import InputError, TooLargeError
from setcover_verify.model.limits import MAX_ITEMS
from setcover_verify.model.reading import Number, brief, number

from .decoding import MAX_TOKENS
from .lengths import amount_of
from .numerals import Notation, Reader, looks_numeric

MAX_TITLE_ROWS = 50
HEAD = 100_000  # characters in which a header is looked for
FORMULA_STARTS = ("=", "+", "-", "@")

_TOTALS = {"total", "totals", "subtotal", "grand_total", "sum", "summe", "gesamt", "suma"}
_TOTALS |= {"total_length", "total_pieces", "total_qty", "total_weight", "gesamtlange"}
_ROW_NUMBERS = {"", "no", "nr", "pos", "row", "index"}
_SOUNDS_TOTAL = re.compile("total|sum|gesamt", re.IGNORECASE)
_UNITS = "mm|cm|m|in|inch|inches|ft|g|kg|lb|lbs"
_BRACKETED = re.compile(r"(.*?) ?[(\[]([^()\[\]]*)[)\]]")
_SUFFIXED = re.compile(rf"(.+?)(?: in)? ({_UNITS})")


class Row(NamedTuple):
    line: int
    cells: list[str]


class Heading(NamedTuple):
    """The heading "Length (mm)" has the key "length" and the unit "mm"."""

    key: str
    unit: str

    @classmethod
    def of(cls, cell: str) -> "Heading":
        letters = unicodedata.normalize("NFKD", cell[:100].casefold())
        plain = "".join(c for c in letters if not unicodedata.combining(c))
        text = " ".join(re.sub(r"[-_.:#*/]", " ", plain).split())
        match = _BRACKETED.fullmatch(text) or _SUFFIXED.fullmatch(text)
        key, unit = (match[1], match[2].strip()) if match else (text, "")
        return cls(key.replace(" ", "_"), unit)


class Vocabulary(NamedTuple):
    """The role of each known heading, and which roles make a row a header."""

    role: Callable[[str], str | None]
    suffices: Callable[[Collection[str]], bool]

    def score(self, cells: list[str]) -> int:
        """How many headings are known; 0 if the row is no header."""
        if any(map(looks_numeric, cells)):
            return 0
        roles = [role for cell in cells if cell and (role := self.role(Heading.of(cell).key))]
        return len(roles) if self.suffices(roles) else 0

    def find(self, rows: list[Row]) -> int | None:
        """The position of the header. A title that looks like one has the real one below it."""
        found = None
        for position, row in enumerate(rows):
            if self.score(row.cells):
                found = position
            elif found is not None:
                break
        return found


def by_alias(aliases: Mapping[str, str]) -> dict[str, str]:
    return {alias: role for role, listed in aliases.items() for alias in [role, *listed.split()]}


def says_total(cell: str) -> bool:
    return bool(_SOUNDS_TOTAL.search(cell)) and Heading.of(cell).key in _TOTALS


def guarded(text: str) -> str:
    """Text that a spreadsheet will not run as a formula, nor a reader take for a row of sums."""
    bare = text.lstrip("'")
    return f"'{text}" if bare.startswith(FORMULA_STARTS) or says_total(bare) else text


def unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and guarded(text[1:]) == text else text


@dataclass
class Grid:
    """A table. `word` is what its messages call a row."""

    above: list[Row]
    header: Row
    rows: list[Row]
    notation: Notation
    word: str = "line"

    @classmethod
    def cut(
        cls, rows: Iterable[Row], header: int, decimal: str | None, usual: str, word: str = "line"
    ) -> "Grid":
        """The table whose header is at that position."""
        kept = list(islice(rows, header + MAX_ITEMS + 2))
        above, top, body = kept[:header], kept[header], kept[header + 1 :]
        if len(body) > MAX_ITEMS:
            raise TooLargeError(f"the table has more than {MAX_ITEMS} rows")
        if len(top.cells) * len(kept) > MAX_TOKENS:
            raise TooLargeError(f"the table has more than {MAX_TOKENS} cells")
        for line, cells in above:
            if len(cells) > 1 and all(map(looks_numeric, filter(None, cells))):
                raise InputError(f"{word} {line} holds data, but the header is {word} {top.line}")
        for line, cells in body:
            if len(cells) > len(top.cells):
                raise InputError(
                    f"{word} {line} has {len(cells)} cells, but the header has {len(top.cells)}"
                )
        numbers = (amount_of(cell) for row in above + body for cell in row.cells)
        return cls(above, top, body, Notation(numbers, decimal, usual), word)

    def remarks(self) -> Iterator[tuple[Row, str, str]]:
        """Each row above the header as a heading and a value: "key: value", or two cells."""
        for row in self.above:
            first, *rest = filter(None, row.cells)
            heading, *value = re.split("[:=]", first, maxsplit=1)
            values = [*filter(None, map(str.strip, value)), *rest]
            # One space would join 100 and 200 to a number with grouped digits.
            yield row, heading, values[0] if len(values) == 1 else "  ".join(values)

    def at(self, row: Row) -> str:
        return f"{self.word} {row.line}"

    def cell(self, row: Row, column: int | None) -> str:
        return row.cells[column] if column is not None and column < len(row.cells) else ""

    def values(self, column: int) -> list[str]:
        """The distinct cells of a column that are not empty."""
        return list(dict.fromkeys(filter(None, (self.cell(row, column) for row in self.rows))))

    def holds_data(self, column: int) -> bool:
        """Whether a column has numbers, other than a first column's count of the rows."""
        cells = [self.cell(row, column) for row in self.rows]
        if column == 0 and Heading.of(self.header.cells[0]).key in _ROW_NUMBERS:
            return all(cells != [str(start + k) for k in range(len(cells))] for start in (0, 1))
        return any(map(looks_numeric, cells))

    def title(self, column: int) -> str:
        cell = self.header.cells[column]
        return f"column {brief(cell) if cell else column + 1}"

    def value(self, row: Row, column: int, what: str, reader: Reader = number) -> Number:
        return self.read(self.cell(row, column), f"{self.at(row)}: {what}", reader)

    def read(self, cell: str, place: str, reader: Reader = number) -> Number:
        if not cell:
            raise InputError(f"{place} is missing")
        return self.notation.read(cell, place, reader)

    def columns(
        self, vocabulary: Vocabulary, repeatable: Collection[str] = ()
    ) -> tuple[dict[str, int], list[int]]:
        """The column of each role, and the other columns that hold anything."""
        roles: dict[str, int] = {}
        others = []
        filled = {column for row in self.rows for column, cell in enumerate(row.cells) if cell}
        for column, cell in enumerate(self.header.cells):
            role = vocabulary.role(Heading.of(cell).key)
            if role in roles and role not in repeatable:
                both = f"{self.title(roles[role])} and {self.title(column)}"
                raise InputError(f"{self.at(self.header)}: {both} both give the {role}; keep one")
            if role is not None and role not in roles:
                roles[role] = column
            elif column in filled:
                others.append(column)
        return roles, others


def tidy(line: int, cells: list[str]) -> Row:
    while cells and not cells[-1]:
        cells.pop()
    return Row(line, cells)


def text_rows(text: str, delimiter: str, swallowed: int = 0) -> Iterator[Row]:
    """The rows that are not empty. A space as the delimiter stands for any run of blanks.

    A cell with a line end and `swallowed` delimiters is taken for a stray quote's doing.
    """
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if swallowed and any("\n" in c and c.count(delimiter) >= swallowed for c in cells):
                raise InputError(f"line {line}: a quote is not closed, and swallows the next line")
            row = tidy(line, [cell.strip() for cell in cells])
            if row.cells and not (line == 1 and _declared_delimiter(text)):
                yield row
            line = reader.line_num + 1
    except csv.Error:
        raise InputError(f"line {line}: a cell is too long, or its quote is not closed") from None


def _declared_delimiter(text: str) -> str | None:
    match = re.match(r' *"?sep ?=([,;\t|: ])"?[,;\t ]*\n', text, re.IGNORECASE)
    return match[1] if match else None


def delimiters(text: str) -> str:
    """Those to try. The unit separator occurs in no text, so it leaves a single column whole."""
    return _declared_delimiter(text) or "\x1f,;\t| "


def usual_mark(delimiter: str) -> str:
    """Spreadsheets write semicolons where the comma is the decimal mark, and tabs everywhere."""
    return {";": ",", "\t": ""}.get(delimiter, ".")


def text_header(text: str, vocabulary: Vocabulary) -> tuple[str, int, int] | None:
    """The delimiter that makes most of a header, and that header's position and width."""
    best, found = (0, 0), None
    for delimiter in delimiters(text):
        rows = list(islice(text_rows(text[:HEAD], delimiter), MAX_TITLE_ROWS + 1))
        if (header := vocabulary.find(rows)) is not None:
            known, width = vocabulary.score(rows[header].cells), len(rows[header].cells)
            if (delimiter != " " or known == width) and (known, width) > best:
                best, found = (known, width), (delimiter, header, width)
    return found


def text_grid(text: str, vocabulary: Vocabulary, decimal: str | None) -> Grid | None:
    if (found := text_header(text, vocabulary)) is None:
        return None
    delimiter, header, width = found
    return Grid.cut(text_rows(text, delimiter, width - 1), header, decimal, usual_mark(delimiter))
