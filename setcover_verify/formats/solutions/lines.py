"""Solutions with a bin a line or a block: the ways to split its words into pieces."""

import re
from collections.abc import Iterator, Sequence
from functools import cache, cached_property, partial
from itertools import chain

from setcover_verify.formats.text.lengths import amount_of
from setcover_verify.formats.text.notes import note
from setcover_verify.formats.text.numerals import DECIMALS, Notation, count, looks_numeric
from setcover_verify.model.errors import InputError
from setcover_verify.model.kinds import VectorPacking
from setcover_verify.model.linear import Linear

from .listing import UNIT, Listing
from .printout import Printout
from .readings import WAYS, Reading, item_readings
from .statement import Bin, Figure, Piece, Statement, Undetermined

_QUOTED = r""""[^"]*"|'[^']*'"""
_PAIRS = "each line may be an item and its bin; then make it a CSV with the header 'item,bin'"
_SIMPLE = re.compile(r"[\d .]*")
# A multiplier becomes one mark: < if the count comes first, > if last, * if that is open.
_PRODUCTS = [
    (re.compile(r"\s*\(\s*[x×*] ?(\d+)\s*\)|\s+[x×*](\d+)\b(?![x×.]\d)", re.I), r">\1\2"),
    (re.compile(r"\b(\d+)(?:[x×*]\s+|\s*@\s*|\s*pcs?\.? (?:of |[x×] )?)(?=[\d#])", re.I), r"\1<"),
    (re.compile(r"""(?<=[\dmnt"'″])\s+[x×*]\s+(?=[\d#])""", re.I), "*"),
]
_TIGHT = re.compile(r"""(?<=[\dmnt"'″])[x×](?=\d)""", re.I)
_SPACED_UNIT = re.compile(
    rf"(?<=[\d¼-¾⅐-⅞]) (?=(?:{UNIT}|'))|(?<=\d') ?-? ?(?=[\d /-]+[\"″])", re.I
)
_SIZED = re.compile(r"#?(.+?)\s*\(([^()]+)\)|#(\d+)")
_COUNTED_NAME = re.compile(r"(\d+)\s*[x×*@]\s*(.+)|(.+?)\s*\(?[x×*] ?(\d+)\)?", re.I)


class Lines:
    """The bins of a printout, and each way of reading them."""

    def __init__(self, printout: Printout) -> None:
        self._printout, self._catalogue = printout, printout.catalogue
        self.listings = printout.listings
        self._bodies = [x.body for x in self.listings + printout.rejected]
        self._bodies += [body for x in self.listings for _, body in x.more]
        self._text = "\n".join(self._bodies)
        self._ornate = bool(re.search(r"[x×*@(#p]", self._text, re.I))
        self.unclear = ""  # why sizes and counts could change places
        self._count_last: dict[str | None, bool] = {}

    @cached_property
    def rows(self) -> list[list[str]]:
        """The words of each bin's own line."""
        return [self._words(listing.body, "number", True) for listing in self.listings]

    def _words(self, body: str, by: str, comma_splits: bool) -> list[str]:
        if _SIMPLE.fullmatch(plain := body.replace(", ", " ")):
            return plain.split()
        body = _SPACED_UNIT.sub("", re.sub(r"(?i)^[-•] |\b(?:item|piece|set) #?(?=\d)", "", body))
        for pattern, mark in _PRODUCTS:
            body = pattern.sub(mark, body)
        if not isinstance(self._catalogue.instance, VectorPacking):
            body = _TIGHT.sub("*", body)
        body = re.sub(r"\s+\((?=[^(),]+\))|\s+(?=[¼-¾⅐-⅞])", lambda found: found[0].strip(), body)
        body = re.sub(r"(?<![\d/.])(\d+) (\d+/\d+)", self._joined, body) if by == "size" else body
        if by == "size" and comma_splits:
            body = re.sub(r"(?<![\d,.])(\d{1,3}),(\d{3})(?![\d]|,\d)", self._grouped, body)
        splits = comma_splits and not (by == "size" and re.search(r"[;\t].", body))
        words = re.split(rf"[\s;|]|(?<![eE])\+|{',' if splits else ',(?![0-9])'}", body)
        return [_unquoted(word) for word in words if word]

    def _joined(self, found: re.Match[str]) -> str:
        """23 1/2 is one length, unless 1/2 is an item's."""
        return found[0] if self._catalogue.is_size(found[2]) else f"{found[1]}-{found[2]}"

    def _grouped(self, found: re.Match[str]) -> str:
        """2,100 is one length, unless 2 is an item's."""
        is_size, whole = self._catalogue.is_size, found[1] + found[2]
        return whole if is_size(whole) and not is_size(found[1]) else found[0]

    def _names(self, body: str, place: str) -> list[str]:
        named = self._catalogue.named
        body = body if named(body) else re.sub(r"^[-•] ", "", body)
        bare = re.sub(_QUOTED, "", body)
        whole = named(body) or (self._counted_name(body, place) != body and "," not in bare)
        spaced = next((d for d in (" | ", " + ") if d in bare and not whole), None)
        body = body.replace(spaced, "\t") if spaced else body
        delimiter = next((d for d in ";\t," if d in re.sub(_QUOTED, "", body)), r"\s")
        quoted = rf"(?:{_QUOTED})(?= *(?:{delimiter}|$))"
        parts = re.findall(rf"{quoted}|[^\s{delimiter}][^{delimiter}]*", body)
        words = [_unquoted(part.strip()) for part in parts]
        if len(words) > 1 and whole:
            if all(map(named, words)):
                raise Undetermined(f"{place} may be one name or several; quote each name")
            return [body]
        return words

    def _counted_name(self, word: str, place: str) -> str | Piece:
        """For example "2 × rail (2100)"."""
        named, copies, name = self._catalogue.named, None, word
        if not named(word) and (found := _COUNTED_NAME.fullmatch(word)):
            copies, name = found[1] or found[4], found[2] or found[3]
        size = ""
        if not named(name) and (found := _SIZED.fullmatch(name)) and found[1]:
            name, size = found[1], found[2]
        if name == word or not named(name):
            return word
        return Piece(name, place, count(copies or 1, f"{place}: the count"), size=size)

    def _count_is_last(self, decimal: str | None) -> bool:
        """Whether the file writes 30 x 3 for three pieces of 30."""
        if not re.search(r"[x×*]", self._text, re.I):
            return False
        rows = (self._words(body, "size", decimal != "comma") for body in set(self._bodies))
        pairs = {tuple(word.split("*", 1)) for word in chain.from_iterable(rows) if "*" in word}
        is_size = cache(partial(self._catalogue.is_size, decimal=decimal))
        first = sum(a.isdigit() and is_size(b) for a, b in pairs)
        last = sum(b.isdigit() and is_size(a) for a, b in pairs)
        if first == last == len(pairs) and (open_ := sorted(p for p in pairs if p[0] != p[1])):
            a, b = open_[0]
            self.unclear = (
                f"in '{a} x {b}' either number may be the size; write '{a}x {b}' or '{b}x {a}'"
            )
        return last > first

    def _piece(self, word: str, place: str, by: str, count_is_last: bool) -> str | Piece:
        copies = None
        if found := re.fullmatch(r"(.+?)([<>*])(.+)", word):
            last = found[2] == ">" or (found[2] == "*" and count_is_last)
            word, copies = (found[1], found[3]) if last else (found[3], found[1])
        size = ""
        if by == "number" and (found := _SIZED.fullmatch(word)):
            word, size = found[1] or found[3], found[2] or ""
        if copies is None and not size:
            return word
        return Piece(word, place, count(copies or 1, f"{place}: the count"), size=size)

    def pieces(
        self, body: str, place: str, by: str, decimal: str | None = None
    ) -> list[str | Piece]:
        if by == "name":
            return [self._counted_name(word, place) for word in self._names(body, place)]
        if decimal not in self._count_last:
            self._count_last[decimal] = self._count_is_last(decimal)
        if self._count_last[decimal] and by == "number" and not self._catalogue.told:
            raise InputError("the numbers before the multipliers are sizes")
        words = self._words(body, by, by != "size" or decimal != "comma")
        if not self._ornate:
            return [*words]
        return [self._piece(word, place, by, self._count_last[decimal]) for word in words]

    def _statement(self, by: str, decimal: str | None) -> Statement:
        def stated(x: Listing, row: Sequence[str | Piece] | None = None) -> Bin:
            listed = self.pieces(x.body, x.place, by, decimal) if row is None else list(row)
            for line, body in x.more:
                listed += self.pieces(body, f"line {line}", by, decimal)
            return Bin(listed, x.times, None, x.place, x.figures, x.material)

        printout = self._printout
        if by != "name" and re.fullmatch(r"[\d .\n]*", self._text.replace(", ", " ")):
            bins = list(map(stated, self.listings, self.rows))
        else:
            bins = list(map(stated, self.listings))
        unclear = self._settle_multipliers(bins) if self._ornate else ""
        rejected = Bin([p for x in printout.rejected for p in stated(x).pieces])
        rejected.place = next((x.place for x in printout.rejected), "")
        statement = Statement(bins, rejected, printout.cost, figures=printout.figures)
        statement.unclear = unclear or self.unclear * (by == "size")
        words = statement.words() if by == "size" and re.search(r"\d[.,]\d", self._text) else ()
        statement.notation = Notation(map(amount_of, words), decimal)
        return statement

    def _settle_multipliers(self, bins: list[Bin]) -> str:
        """In "3 x 55, 45" the 3 may count the bin or its first piece. Other lines may tell.

        Returns what stays unclear.
        """
        edges: list[tuple[Bin, int]] = []
        for listing, stated in zip(self.listings, bins, strict=True):
            if listing.more:
                continue
            leading = re.match(r"\d+\s*[x×*]\s*\S", listing.body, re.I)
            trailing = re.search(r"[x×*] ?\d+\)?$", listing.body, re.I)
            for position, piece in enumerate(stated.pieces):
                if isinstance(piece, str) or (piece.size and not (leading or trailing)):
                    continue
                copies = str(piece.copies)
                first = position == 0 and leading and listing.body.startswith(copies)
                last = position == len(stated.pieces) - 1 and trailing and copies in trailing[0]
                if not (first or last) or (edges and edges[-1][0] is stated):
                    return ""  # multipliers count pieces in this file
                if not listing.closed:
                    edges.append((stated, position))
        bare = [(stated, stated.pieces[k]) for stated, k in edges]
        counted = [(stated, piece) for stated, piece in bare if isinstance(piece, Piece)]

        def tells(stated: Bin, piece: Piece) -> bool:
            """Who spells out a repeated piece, or has "1 x" only once a line, counts bins."""
            words = [getattr(p, "word", p) for p in stated.pieces]
            return len(set(words)) < len(words) or (piece.copies == 1 and len(words) > 1)

        if len(counted) == len(bins) and any(tells(*pair) for pair in counted):
            for stated, piece in counted:
                stated.times = piece.copies
                stated.pieces[stated.pieces.index(piece)] = piece._replace(copies=1)
        elif unclear := next((piece for _, piece in counted if piece.copies != 1), None):
            return (
                f"{unclear.place}: {unclear.copies} may count equal bins or copies of one piece; "
                f"write '{unclear.copies} x [55, 45]' or '[{unclear.copies} x 55, 45]'"
            )
        return ""

    def readings(self, by: str | None, first: int | None) -> Iterator[Reading]:
        decimal = self._printout.decimal
        joins_digits = re.search(r"\d,\d", self._text)  # then a comma might be a decimal mark
        for way in (by,) if by else filter(self._catalogue.tells_by, WAYS):
            for mark in [decimal] if decimal or way != "size" or not joins_digits else DECIMALS:
                statement = cache(partial(self._statement, decimal=mark))
                options = {"layout": "bins"} | ({"decimal": mark} if mark else {})
                yield from item_readings(self._catalogue, statement, [way], first, **options)

    def is_bare(self) -> bool:
        """Whether the file has nothing but rows of numbers."""
        own = any(not figure.or_total for x in self.listings for figure in x.figures)
        marked = any(x.marked or x.label is not None or x.more for x in self.listings)
        return not (self._printout.rejected or own or marked)

    def take_last_column(self) -> None:
        """Lines that all end in their sum or their waste, though nothing says so."""
        instance, rows = self._catalogue.instance, self.rows
        if not isinstance(instance, Linear) or not self._may_end_in_figures():
            return
        if all(self._catalogue.is_size(word) for word in {row[-1] for row in rows}):
            return
        numbers = [list(map(int, row)) for row in rows]
        if all(2 * row[-1] == sum(row) for row in numbers):
            kind = "load"
        elif all(sum(row) == instance.capacity for row in numbers):
            kind = "waste"
        else:
            return
        if all(self._catalogue.is_size(word) for word in {w for row in rows for w in row[:-1]}):
            for listing, row in zip(self.listings, rows, strict=True):
                listing.figures += (Figure(kind, row.pop(), listing.place),)
                listing.body = " ".join(row)
            note(f"the last number of each line was taken for its {kind}")

    def _may_end_in_figures(self) -> bool:
        rows = self.rows
        surplus = len(rows) > 1 and sum(map(len, rows)) > self._catalogue.pieces
        return surplus and all(
            len(row) > 1 and all(word.isdecimal() and len(word) < 19 for word in row)
            for row in rows
        )

    def doubt(self) -> str | None:
        """Why some words might not be items at all, if the lines are taken for bins."""
        rows, listings = self.rows, self.listings
        if len(rows) < 2 or any(listing.marked or listing.figures for listing in listings):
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
            return "each line may give a count for every item; then give --layout vector"
        if all(row[:1] == [str(len(row) - 1)] for row in rows):
            return "each line may start with the count of its items; then delete the counts"
        firsts = [row[0] if row else "" for row in rows]
        if any(firsts == [str(start + k) for k in range(len(rows))] for start in (0, 1)):
            return "each line may start with its bin's number; then put a colon after it"
        if self._may_end_in_figures() and all(2 * int(r[-1]) == sum(map(int, r)) for r in rows):
            return "each line may end in its sum; then put = before it"
        return None


def _unquoted(word: str) -> str:
    return word[1:-1] if re.fullmatch(_QUOTED, word) else word
