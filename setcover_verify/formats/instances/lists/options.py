"""What the user says about a file, beside the file itself."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from setcover_verify.formats.text.files import FilePath
from setcover_verify.formats.text.notes import note
from setcover_verify.model.errors import InputError
from setcover_verify.model.reading import brief, string

from .vocabulary import Term, term_of, without_unit, words_of

Headings = str | Iterable[str] | None
Columns = Headings | Mapping[str, str | Iterable[str]]

IGNORED = "ignored"
_ROLES = "size, quantity, name, material, kerf, trim, capacity, stock, cost, multiplier or unit"


@dataclass
class Options:
    """As in `read_instance`."""

    format: str | None = None
    capacity: object = None
    name: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    kerf: object = None
    trim: object = None
    bins: FilePath | None = None
    column: Columns = None
    ignore: Headings = None
    strict: bool = False
    _met: set[str] = field(default_factory=set)

    def __post_init__(self) -> None:
        pairs = [(heading, IGNORED) for heading in _listed(self.ignore, "--ignore")]
        self.roles = dict([*_assigned(self.column), *pairs])  # by heading

    @property
    def supplies(self) -> bool:
        """Whether they give bins, so that the file is to be packed, not covered."""
        return self.capacity is not None or self.bins is not None

    def term(self, heading: str, column: int | None = None) -> Term:
        """What a heading means. The user's word, by heading or column number, outranks ours."""
        term = term_of(heading)
        for position, (given, role) in enumerate(self.roles.items()):
            if _same(given, heading) or (column is not None and given == str(column + 1)):
                self._met.add(given)
                unit = term.unit if term.role == role else without_unit(heading)[1]
                return Term(role, unit, position - len(self.roles), True)
        return term

    def names(self, title: str) -> bool:
        """Whether --ignore names this sheet."""
        return self.term(title).role == IGNORED

    def ignores(self, text: str) -> bool:
        """A title or a comment has no heading, so any run of its words names it."""
        for given, role in self.roles.items():
            if role == IGNORED and f" {_plain(given)} " in f" {_plain(text)} ":
                self._met.add(given)
                return True
        return False

    def require_met(self) -> None:
        for given, role in self.roles.items():
            if given not in self._met:
                if role != IGNORED:
                    raise InputError(f"--column names {brief(given)}, but no heading says that")
                note(f"--ignore names {brief(given)}, but no heading says that")


def _plain(text: str) -> str:
    return " ".join(words_of(text)) or text


def _same(given: str, heading: str) -> bool:
    return _plain(given) in (_plain(heading), _plain(without_unit(heading)[0]))


def _listed(value: object, flag: str) -> list[str]:
    if value is None:
        return []
    entries = value if isinstance(value, Iterable) and not isinstance(value, str) else [value]
    return [string(entry, flag).strip() for entry in entries]


def _assigned(column: Columns) -> Iterable[tuple[str, str]]:
    if isinstance(column, Mapping):
        column = [f"{role}={h}" for role, some in column.items() for h in _listed(some, "--column")]
    for entry in _listed(column, "--column"):
        role, _, heading = entry.partition("=")
        term = term_of(role)
        if not (term.sure and heading.strip()):
            raise InputError(f"--column is {brief(entry)}; write ROLE=HEADING, with {_ROLES}")
        yield heading.strip(), "size" if term.role == "gauge" else term.role


def settled_by(heading: str, *roles: str) -> str:
    """The options that say what a heading is, as a shell takes them."""
    heading = " ".join(heading[:40].split()).replace('"', "")
    shown = heading if heading.isalnum() else f'"{heading}"'
    return "give " + " or ".join([*(f"--column {r}={shown}" for r in roles), f"--ignore {shown}"])
