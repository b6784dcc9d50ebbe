"""Solutions in plain lines: a bin a line, a bin number an item, or the chosen sets."""

import re
from collections.abc import Mapping, Sequence
from itertools import chain
from types import MappingProxyType
from typing import NamedTuple

from setcover_verify.evidence.solution import Solution, filled_generators
from setcover_verify.formats.text.decoding import Line, lines, note
from setcover_verify.formats.text.numerals import Notation, count, looks_numeric
from setcover_verify.model.errors import InputError
from setcover_verify.model.kinds import Generators
from setcover_verify.model.reading import Number, brief, integer, signed

from .statement import Bin, Catalogue, Piece, Statement, Undetermined

_FLAGS = re.IGNORECASE | re.ASCII
_STATED = re.compile(
    r"(?:(?P<cost>(?:total )?cost|objective(?: value)?)|(?P<bins>(?:number of )?bins(?: used)?)"
    r"|(?P<rejected>rejected))\s*[:=]\s*(?P<value>.*)",
    _FLAGS,
)
_LABEL = re.compile(r"(?:(bin|bar|roll|pattern|trip)[ _#]{0,3})?(\d{1,9})\s*:\s*", _FLAGS)
_TIMES = re.compile(r"(\d+)\s*[x×*]\s*(?::\s*|(?=[\[({]))", _FLAGS)
_LONE_COMMA = r",(?!\d)"
_CLOSING = {"[": "]", "(": ")", "{": "}"}
_QUOTED = r""""[^"]*"|'[^']*'"""
_PAIRS = "each line may be an item and its bin; then make it a CSV with the header 'item,bin'"


class Listing(NamedTuple):
    """One line of a solution, with its pieces not yet split."""

    line: int
    body: str
    times: int = 1
    label: int | None = None
    marked: bool = False  # whether a word or a multiplier shows that the line is a bin

    @property
    def place(self) -> str:
        return f"line {self.line}"


class Lines:
    """The lines of a solution, and each way of reading them."""

    def __init__(self, text: str, catalogue: Catalogue, decimal: str | None) -> None:
        self._catalogue = catalogue
        self.listings: list[Listing] = []
        self._rejected: list[Listing] = []
        self._cost: Number | None = None
        announced = None
        comments = not any(name and name.startswith("#") for name in catalogue.instance.names)
        for line in lines(re.sub(r"[^\S\n\t ]", " ", text)):
            place = f"line {line.number}"
            if (comments and line.text.startswith("#")) or not line.text.strip(",; \t"):
                continue
            if not (stated := _STATED.fullmatch(line.text)):
                self.listings.append(self._listing(line))
            elif stated["rejected"]:
                self._rejected.append(self._listing(Line(line.number, stated["value"])))
            elif stated["bins"]:
                announced = count(stated["value"], f"{place}: the number of bins"), place
            elif self._cost is None:
                notation = Notation([stated["value"]], decimal)
                self._cost = notation.read(stated["value"], f"{place}: the cost", signed)
            else:
                raise InputError(f"{place} states a second cost; keep one solution in a file")
        self._drop_title()
        self._check_labels()
        self._announced = announced
        self.rows = [self._words(listing, "number") for listing in self.listings]

    def _listing(self, line: Line) -> Listing:
        body, times, label, marked = line.text, 1, None, False
        if self._catalogue.named(body):
            return Listing(line.number, body)
        if match := _LABEL.match(body):
            body, label, marked = body[match.end() :], int(match[2]), bool(match[1])
        if match := _TIMES.match(body):
            times = count(match[1], f"line {line.number}: the multiplier")
            body, marked = body[match.end() :], True
        bare = body.rstrip(",; \t")
        if len(bare) > 1 and _CLOSING.get(bare[0]) == bare[-1] and bare[0] not in bare[1:]:
            body = bare[1:-1].strip()
        return Listing(line.number, body, times, label, marked)

    def _drop_title(self) -> None:
        """Only above numbers or labels: among bare names, it would be a bin of unknown items."""
        for position, listing in enumerate(self.listings):
            words = self._words(listing, "number")
            if listing.marked or not words or words[0][:1].isdigit():
                rest = (w for later in self.listings[position:] for w in self._words(later, "size"))
                labelled = listing.marked and listing.label is not None
                if position and (labelled or not any(map(self._catalogue.named, rest))):
                    note(f"line {self.listings[0].line} was taken for a title")
                    del self.listings[:position]
                return
            named = self._catalogue.has_names and any(map(self._catalogue.named, words))
            if named or looks_numeric(words[0]) or sum(map(looks_numeric, words)) > 1:
                return

    def _check_labels(self) -> None:
        """A label that repeats or jumps may be a count, an item, or one bin in two parts."""
        seen: set[int] = set()
        for listing in self.listings:
            if listing.label in seen:
                raise InputError(f"{listing.place}: bin {listing.label} appears a second time")
            if listing.label is None:
                if seen:
                    raise InputError(f"{listing.place} has no label, and may continue a bin")
                continue
            if not listing.marked and listing.label - 1 not in (seen or (-1, 0)):
                raise InputError(
                    f"{listing.place}: {listing.label} may be a label or a count; "
                    f"write 'bin {listing.label}:' or '{listing.label} x:'"
                )
            seen.add(listing.label)

    def _words(self, listing: Listing, by: str, comma_splits: bool = True) -> list[str]:
        body = listing.body
        if by != "name":
            splits = comma_splits and not (by == "size" and re.search(r"[;\t].", body))
            words = re.split(rf"[\s;]|(?<![eE])\+|{',' if splits else _LONE_COMMA}", body)
            return [word.strip("\"'") for word in words if word]
        delimiter = next((d for d in ";\t," if d in re.sub(_QUOTED, "", body)), r"\s")
        quoted, plain = (
            rf"(?:{_QUOTED})(?= *(?:{delimiter}|$))",
            rf"[^\s{delimiter}][^{delimiter}]*",
        )
        parts = re.findall(f"{quoted}|{plain}", body)
        words = [_unquoted(part.strip()) for part in parts]
        if len(words) > 1 and self._catalogue.named(body):
            if all(map(self._catalogue.named, words)):
                raise Undetermined(f"{listing.place} may be one name or several; quote each name")
            return [body]
        return words

    def bins(self, by: str, decimal: str | None) -> Statement:
        comma_splits = by != "size" or decimal != "comma"

        def pieces(listing: Listing) -> list[Piece]:
            return [Piece(w, listing.place) for w in self._words(listing, by, comma_splits)]

        bins = [Bin(pieces(listing), listing.times) for listing in self.listings]
        rejected = [piece for listing in self._rejected for piece in pieces(listing)]
        words = (piece.word for stated in bins for piece in stated.pieces)
        self._check_count(sum(stated.times for stated in bins))
        return Statement(bins, rejected, self._cost, notation=Notation(words, decimal))

    def _check_count(self, bins: int) -> None:
        if self._announced and self._announced[0] != bins:
            total, place = self._announced
            raise InputError(f"{place} announces {brief(total)} bins, but {brief(bins)} follow")

    def joins_digits(self) -> bool:
        """Whether a comma might be a decimal mark."""
        return any(re.search(r"\d,\d", x.body) for x in self.listings + self._rejected)

    def is_flat(self) -> bool:
        """Whether the file is one row or one column of whole numbers."""
        if self._rejected or any(x.marked or x.label is not None for x in self.listings):
            return False
        shaped = len(self.rows) == 1 or all(len(row) == 1 for row in self.rows)
        words = [word for row in self.rows for word in row]
        return shaped and bool(words) and all(re.fullmatch(r"-?\d+(\.0*)?", w) for w in words)

    def _numbers(self, what: str) -> list[tuple[int, str]]:
        for listing in self.listings + self._rejected:
            if listing.marked or listing.label is not None or listing in self._rejected[:1]:
                raise InputError(f"{listing.place} must hold nothing but {what} numbers")
        return [
            (integer(word, f"{listing.place}: the {what}"), listing.place)
            for listing, row in zip(self.listings, self.rows, strict=True)
            for word in row
        ]

    def assignment(self) -> Solution:
        labels = [(None if n < 0 else n, place) for n, place in self._numbers("bin")]
        solution = assigned(labels, self._catalogue, self._cost)
        self._check_count(len(solution.patterns))
        return solution

    def sets(self, first: int) -> Solution:
        instance = self._catalogue.instance
        if not isinstance(instance, Generators):
            raise InputError(f"the layout sets is for kind generators, not {instance.kind}")
        chosen, unknown = [], []
        for stated, place in self._numbers("set"):
            if 0 <= (g := stated - first) < len(instance.generators):
                chosen.append(g)
            else:
                unknown.append(f"set {brief(stated)} in {place}")
        self._check_count(len(chosen) + len(unknown))
        return Solution(
            filled_generators(instance, chosen), cost=self._cost, unknown=tuple(unknown)
        )

    def doubt(self) -> str | None:
        """Why some words might not be items at all, if the lines are taken for bins."""
        rows, listings = self.rows, self.listings
        if len(rows) < 2 or any(listing.marked for listing in listings):
            return None
        if listings[0].label is not None:
            return _PAIRS if all(len(row) == 1 for row in rows) else None
        if rows[0] == [str(len(rows) - 1)]:
            return f"{listings[0].place} may count the bins; then write 'bins: {rows[0][0]}'"
        if all(len(row) == 1 for row in rows) and listings[-1].line - listings[0].line >= len(rows):
            return "blank lines may separate the bins; then put each bin on one line"
        if sum(map(len, rows)) <= self._catalogue.pieces:
            return None
        widths = set(map(len, rows))
        if widths == {2} and any(all(looks_numeric(row[k]) for row in rows) for k in (0, 1)):
            return _PAIRS
        if widths == {len(self._catalogue.instance.demands)} and "0" in chain(*rows):
            return "each line may give a count for every item; then list the items themselves"
        if all(row[:1] == [str(len(row) - 1)] for row in rows):
            return "each line may start with the count of its items; then delete the counts"
        firsts = [row[0] if row else "" for row in rows]
        if any(firsts == [str(start + k) for k in range(len(rows))] for start in (0, 1)):
            return "each line may start with its bin's number; then put a colon after it"
        return None


def _unquoted(word: str) -> str:
    return word[1:-1] if re.fullmatch(_QUOTED, word) else word


def assigned(
    labels: Sequence[tuple[object, str]],
    catalogue: Catalogue,
    cost: Number | None = None,
    bin_types: Mapping[object, int] = MappingProxyType({}),
) -> Solution:
    """The k-th label is the bin of the k-th piece, an item's copies in a row. None is no bin."""
    instance = catalogue.instance
    items = (item for item, demand in enumerate(instance.demands) for _ in range(demand))
    statement = Statement(cost=cost)
    bins: dict[object, Bin] = {}
    for position, (label, place) in enumerate(labels):
        if (item := next(items, None)) is None:
            statement.unknown.append(f"entry {position + 1} in {place}")
        elif label is not None:
            stated = bins.setdefault(label, Bin(bin_type=bin_types.get(label)))
            stated.pieces.append(Piece(str(item), place))
        else:
            statement.rejected.append(Piece(str(item), place))
    statement.bins = list(bins.values())
    return catalogue.resolve(statement, "number")
