"""Taking a table's columns one role at a time, and accounting for those that are left."""

import re
from collections.abc import Iterator

from setcover_verify.formats.text.grid import Row, says_total
from setcover_verify.formats.text.lengths import looks_measured
from setcover_verify.formats.text.notes import note, unused
from setcover_verify.formats.text.workbook import UNSAVED
from setcover_verify.model.errors import InputError
from setcover_verify.model.reading import brief

from .cells import looks_counted
from .layout import Table
from .options import IGNORED, Options, settled_by
from .remarks import RISKS, SAW, Remark, Setting, has_digit, is_setting, statements
from .vocabulary import FACETS

_SECTION = re.compile(r"(?i)(?:\d+ ?[x×] ?\d|[ø⌀] ?\d|(?:ipe|he[abm]|upn|[rsc]hs|dn) ?\d).*")
_NOTHING = re.compile(r"[-0.,]*")


class Columns:
    def __init__(self, table: Table, options: Options) -> None:
        self.table, self.options = table, options
        self.left = set(range(len(table.terms)))

    def free(self, *roles: str) -> list[int]:
        """The columns of these roles that are not taken, the best first."""
        found = [column for column in self.table.having(*roles) if column in self.left]
        return sorted(found, key=lambda column: self.table.terms[column].rank)

    def take(self, column: int) -> int:
        self.left.discard(column)
        return column

    def best(self, what: str, found: list[int]) -> int | None:
        """Take the first, unless another with other values has as good a claim."""
        table = self.table
        for rival in found[1:]:
            if table.terms[rival].rank == table.terms[found[0]].rank and self.differ(
                found[0], rival
            ):
                raise InputError(
                    f"{table.at(table.header)}: {table.title(found[0])} and {table.title(rival)} "
                    f"both give the {what}; keep one, or give --ignore for the other"
                )
        return self.take(found[0]) if found else None

    def differ(self, first: int, second: int) -> bool:
        return any(self.table.cell(r, first) != self.table.cell(r, second) for r in self.table.rows)

    def varies(self, column: int) -> bool:
        return len({cell.casefold() for cell in self.table.values(column)}) > 1

    def numeric(self, column: int) -> bool:
        return any(looks_measured(c) or looks_counted(c) for c in self.table.values(column))

    def asked(self, column: int) -> bool:
        """Whether --column gave it its role."""
        return self.table.terms[column].rank < 0

    def refuse(self, column: int, why: str, *roles: str) -> InputError:
        table = self.table
        remedy = settled_by(table.heading(column), *roles)
        return InputError(f"{table.at(table.header)}: {table.title(column)} {why}; {remedy}")

    def settings(self) -> Iterator[Setting]:
        """A setting for each distinct cell of the columns that hold one."""
        table = self.table
        for column in sorted(self.left):
            term = table.terms[column]
            worded = term.role in ("blade", "trim") and not self.numeric(column)
            if (
                (is_setting(term) or term.role == "nesting_length")
                and not worded
                and table.values(column)
            ):
                self.take(column)
                if term.role == "stock" and table.heading(column) != "stock":
                    note(f"{table.title(column)} was read as the number of bars, not of pieces")
                firsts = {table.cell(row, column): row for row in reversed(table.rows)}
                for text, row in sorted(firsts.items(), key=lambda pair: pair[1].line):
                    if text:
                        yield Setting(
                            table.heading(column), term, [text], table.at(row), table.notation
                        )

    def close(self, lacking: list[str]) -> None:
        """Note the columns that are left. `lacking` are the roles that numbers might yet have."""
        table = self.table
        left = sorted(self.left)
        if asked := [column for column in left if table.terms[column].role == IGNORED]:
            note(f"ignored, as asked: {self._titles(asked)}")
        left = [k for k in left if k not in asked and (table.header.cells[k] or table.values(k))]
        for column in left:
            self._require_harmless(column, lacking)
        if left:
            unused(f"ignored: {self._titles(left)}", settled_by(table.heading(left[0])))

    def _titles(self, columns: list[int]) -> str:
        table = self.table
        where = f" on {table.word.removesuffix(', row')}" if "," in table.word else ""
        titles = (
            table.title(k) + f" (with {UNSAVED})" * (UNSAVED in table.values(k)) for k in columns
        )
        return ", ".join(titles) + where

    def _require_harmless(self, column: int, lacking: list[str]) -> None:
        table, term = self.table, self.table.terms[column]
        values = table.values(column)
        numbers = self.numeric(column) and not all(map(_NOTHING.fullmatch, values))
        if self.asked(column):
            raise self.refuse(column, f"cannot be the {term.role} in this table")
        if term.role == "rule" and not all(map(_NOTHING.fullmatch, values)):
            raise self.refuse(column, "states a rule that lies outside the model")
        if numbers and term.role == "addend":
            raise self.refuse(column, "may add to the lengths, which must each stand in one cell")
        if numbers and term.role in RISKS and getattr(self.options, RISKS[term.role], None) is None:
            raise self.refuse(column, f"may state the {RISKS[term.role]}", RISKS[term.role])
        sections = all(map(_SECTION.fullmatch, values)) and term.role != "name"
        if (term.role in FACETS or sections) and self.varies(column):
            raise self.refuse(column, "may tell materials apart", "material")
        known = term.sure and term.role in ("name", "width", "weight", "height", "cost", "size")
        counts = any(map(looks_counted, values)) or UNSAVED in values or table.holds_data(column)
        if lacking and values and counts and not known:
            why = f"holds {UNSAVED if UNSAVED in values else 'numbers'} and may be the "
            raise self.refuse(column, why + " or the ".join(lacking), *lacking)
        for row in self._stating(column):
            why = f"may state a setting on {table.at(row)}, {brief(table.cell(row, column))}"
            raise self.refuse(column, f"{why}, which belongs above the header")

    def _stating(self, column: int) -> Iterator[Row]:
        """The rows where this cell, or this and the next, say something like "kerf 3"."""
        table = self.table
        seen: set[str] = set()
        for row in table.rows:
            cell = table.cell(row, column)
            if cell in seen or len(seen) > 1000 or looks_measured(cell) or says_total(cell):
                continue
            seen.add(cell)
            beside = table.cell(row, column + 1) if column + 1 in self.left else ""
            for stated in statements(Remark("", [cell, beside], table.notation), self.options):
                role, text = stated.term.role, " ".join([stated.label, *stated.values])
                plain = stated.term.sure and role in (*SAW, "capacity", "stock") and stated.values
                if has_digit(text) and (plain or role == "kerf"):
                    yield row
