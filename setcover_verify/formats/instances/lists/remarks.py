"""Text outside a table: settings such as "Kerf, 3 mm", and titles and comments."""

import csv
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from setcover_verify.formats.text.lengths import looks_measured, unit_named
from setcover_verify.formats.text.notes import note, unused
from setcover_verify.formats.text.numerals import Notation
from setcover_verify.model.errors import InputError
from setcover_verify.model.reading import brief

from .cells import looks_counted
from .options import IGNORED, Options, settled_by
from .vocabulary import FACETS, OFFCUT_WORDS, Term, says, term_of, words_of

TRIMS = ("trim", "left_trim", "right_trim", "trim_each_end")
SAW = ("kerf", "blade", *TRIMS)
SETTINGS = (
    *SAW,
    "capacity",
    "bar_length",
    "stock",
    "kind",
    "max_items",
    "bin_cost",
    "costs",
    "bins",
)
_LABELS = (*SETTINGS, *FACETS, "unit", "cost", "multiplier", "quantity", IGNORED)
# The option or role that a doubtful label may stand for.
RISKS = dict.fromkeys(TRIMS, "trim") | {"kerf": "kerf", "blade": "kerf", "stock": "stock"}
# Beside a length, these words add it to each piece or cut.
_ALLOWANCES = {"allow", "allowance", "per", "between", "extra", "gap", "plus", "zugabe", "pro"}
_EVERYDAY = ("stock", "available", "inventory", "trim", "saw", "blade", "lame", "sierra")
_MOST_NOTES = 12

_MARKS = re.compile(r"^(?:#+|//|%)\s*")
_DELIMITED = re.compile(r"[^\W\d][^,;\t|:=]*([,;\t|])")
_AMOUNT = r"[\d.¼-¾⅐-⅞]"


class Remark(NamedTuple):
    place: str
    cells: list[str]
    notation: Notation


class Setting(NamedTuple):
    label: str
    term: Term
    values: list[str]
    at: str
    notation: Notation

    @property
    def place(self) -> str:
        return f"{self.at}: the {role_name(self.term.role)}"

    @property
    def text(self) -> str:
        """The value, where there must be just one."""
        if len(self.values) > 1:
            raise InputError(f"{self.place} has {len(self.values)} values, but takes one")
        return self.values[0]


def role_name(role: str) -> str:
    return {"bar_length": "capacity", "blade": "kerf"}.get(role, role)


def is_setting(term: Term) -> bool:
    return term.sure and (term.role in SETTINGS or term.role.startswith("capacity_"))


def has_digit(text: str) -> bool:
    return bool(re.search(r"[\d¼-¾⅐-⅞]", text))


def _is_value(text: str) -> bool:
    return looks_measured(text) or looks_counted(text)


def _is_label(term: Term) -> bool:
    return is_setting(term) or (term.sure and term.role in _LABELS)


def _pieces(cell: str, options: Options) -> list[str]:
    """A cell cut into labels and values. In a list of one column, it is a whole line."""
    cell = _MARKS.sub("", cell) if _MARKS.match(cell) else cell
    if (
        _is_value(cell)
        or len(cell) > 1000
        or (not has_digit(cell) and _is_label(options.term(cell)))
    ):
        return [cell]
    if (line := _DELIMITED.match(cell)) and not has_digit(line[0]):
        cells = next(csv.reader([cell.replace("\n", " ")], delimiter=line[1]))
        return [piece for c in cells if c.strip() for piece in _pieces(c.strip(), options)]
    if len(clauses := re.split(r"(?<=[\w\"'])[,;]\s*(?=[^\W\d]{2})", cell)) > 1:
        found = [_pieces(clause, options) for clause in clauses]
        if all(len(pieces) == 2 for pieces in found):
            return [piece for pieces in found for piece in pieces]
    if stated := re.fullmatch(r"(?s)([^:=]*[^\W\d][^:=]*?)\s*[:=]\s*(.*)", cell):
        return list(filter(None, stated.groups()))
    after = re.fullmatch(rf"(?s)(\D+?)\s+({_AMOUNT}.*)", cell)
    if after and _is_label(options.term(after[1])) and all(map(_is_value, after[2].split(", "))):
        return [after[1], after[2]]
    for blank in re.finditer(r"\s+(?=\D+$)", cell[:60]):  # as in "3 mm kerf"
        value, label = cell[: blank.start()], cell[blank.end() :]
        if looks_measured(value) and is_setting(options.term(label)):
            return [label, value]
    return [cell]


def statements(remark: Remark, options: Options) -> list[Setting]:
    """Each label with the values after it. Free text is a label without values."""
    found: list[Setting] = []
    cells = list(filter(None, remark.cells))
    for position, cell in enumerate(cells, 1):
        axis = position < len(cells) and options.term(cell).role.startswith("capacity_")
        awaited = found and not found[-1].values and _is_label(found[-1].term)
        for piece in [cell] if awaited or axis else filter(None, _pieces(cell, options)):
            last = found[-1] if found else None
            if last and unit_named(piece) and last.term.role != "unit":
                found[-1] = last._replace(term=last.term._replace(unit=unit_named(piece)))
            elif last and (_is_value(piece) or (not last.values and _awaits(last, piece))):
                last.values.append(piece)
            else:
                found.append(Setting(piece, options.term(piece), [], remark.place, remark.notation))
    return found


def _awaits(label: Setting, piece: str) -> bool:
    return _is_label(label.term) or (piece[0].isdigit() and " " not in piece)


def states_a_setting(remark: Remark, options: Options) -> bool:
    return any(
        s.values and (is_setting(s.term) or s.term.role in (*RISKS, "unit", IGNORED))
        for s in statements(remark, options)
    )


def settings_in(remarks: Iterable[Remark], options: Options) -> Iterator[Setting]:
    """The settings. Every other remark with a number is named in a note, or refused."""
    passed: list[tuple[str, str]] = []
    for remark in remarks:
        for stated in statements(remark, options):
            text = " ".join([stated.label, *stated.values])
            if stated.term.role == IGNORED or (not stated.term.sure and options.ignores(text)):
                note(f"{stated.at}: {brief(text)} was ignored, as asked")
            elif stated.values and _is_label(stated.term) and _suits(stated):
                yield stated
            elif has_digit(text):
                _require_harmless(stated, text, options)
                passed.append((stated.at, stated.label))
    for at, label in passed[:_MOST_NOTES]:
        pass_over(at, label)
    if rest := passed[_MOST_NOTES:]:
        unused(f"{len(rest)} more remarks with numbers were ignored, {rest[0][0]} to {rest[-1][0]}")


def pass_over(at: str, label: str) -> None:
    unused(f"{at}: {brief(label)} is no known setting and was ignored", settled_by(label))


def _suits(stated: Setting) -> bool:
    """In "Saw, Makita" and "Trim, white" the words have their other meanings."""
    return stated.term.name not in _EVERYDAY or _is_value(stated.values[0])


def _require_harmless(stated: Setting, text: str, options: Options) -> None:
    term = stated.term if stated.term.role in RISKS else term_of(re.sub(r"[\d.()\[\]]", " ", text))
    measured = any(map(unit_named, re.findall(r"\d\s*([^\W\d]+|[\"'])", text)))
    if term.role == "rule" and stated.values:
        raise InputError(
            f"{stated.at}: {brief(stated.label)} is a rule outside the model; "
            + settled_by(stated.label)
        )
    if stated.values and says(stated.label, OFFCUT_WORDS) and len(words_of(stated.label)) < 2:
        raise InputError(
            f"{stated.at}: {brief(stated.label)} may be stock, which needs a table under that "
            f"title; or {settled_by(stated.label)}"
        )
    valued = any(value[0].isdigit() for value in stated.values)
    if valued and term.role == "capacity" and term.name != "capacity":
        raise InputError(
            f"{stated.at}: {brief(text)} may state a bin type; "
            + settled_by(stated.label, "capacity")
        )
    allowance = measured and not _ALLOWANCES.isdisjoint(re.findall(r"\w+", text.casefold()))
    role = RISKS.get(term.role, "kerf" if allowance else None)
    doubtful = measured or valued or term.name not in _EVERYDAY
    if role and doubtful and getattr(options, role, None) is None:
        named = stated.label if stated.values else term.name or stated.label
        remedy = f"write it as '{role}: NUMBER'" if role == "stock" else f"give --{role}"
        raise InputError(
            f"{stated.at}: {brief(text)} may state the {role}; {remedy}, or {settled_by(named)}"
        )
