"""A printout's lines, sorted into bins, the figures that go with them, and mere talk."""

import re
from dataclasses import dataclass, field

from setcover_verify.formats.text.decoding import lines
from setcover_verify.formats.text.numerals import Notation, looks_numeric
from setcover_verify.model.errors import InputError
from setcover_verify.model.limits import MAX_MATERIAL_LENGTH
from setcover_verify.model.reading import Number, brief, signed

from .catalogue import Catalogue, folded
from .listing import AMOUNT, KEYED, PLAIN, LineReader, Listing, unwrapped
from .statement import Figure, pass_over
from .words import PATTERNS, is_remark, meaning_of

_ITEM_LINE = re.compile(
    r"(?:[-*•] )?(?:item|piece|part) #?(\d+)\b"
    rf"(?:[\s:,(-]*(?:weight|size|length)[\s:=]*({AMOUNT}))?",
    re.I,
)
_NOTHING = re.compile(r"^(?:none|empty|nothing)$", re.I)
_TITLE = re.compile(r":$|\b(?:plan|solution|results?|packing|cutting|bins|bars|optimal)\b", re.I)


@dataclass
class Printout:
    catalogue: Catalogue
    decimal: str | None
    listings: list[Listing] = field(default_factory=list)
    rejected: list[Listing] = field(default_factory=list)
    figures: list[Figure] = field(default_factory=list)
    cost: Number | None = None
    ignored: list[str] = field(default_factory=list)

    def read(self, text: str) -> "Printout":
        # Runs of blanks mean no more than one, and would make the patterns below slow.
        text = re.sub(r"\t[\t ]+", "\t", re.sub(r"[^\S\n\t]{2,}|[^\S\n\t ]", " ", text))
        self._text = text
        self._reader = LineReader(text, self.catalogue, self.decimal, self.ignored)
        names = self.catalogue.instance.names if self.catalogue.has_names else ()
        marks = tuple(m for m in ("#", "%", "//") if not any(n and n.startswith(m) for n in names))
        self._block: Listing | None = None  # a label alone on its line, which the next lines fill
        self._keyed = ""  # what the block's list of pieces was called
        self._section: list[Figure] = []  # a bar's length, stated above the bins cut from it
        self._material, self._last = "", 0
        for number, line in lines(text):
            if self._block is None and PLAIN.fullmatch(line) and not self._reader.is_labelled(line):
                self._add(Listing(number, line))
            elif self.catalogue.named(line):
                self._pieces(Listing(number, line))
            elif line.startswith(marks) and not self._is_numbered(line):
                if re.search(r"\d", line):
                    self._ignore(number, line)
            elif re.search(r"\w|[\[({]", line):
                self._line(number, line)
            self._last = number
        self._drop_talk()
        if (
            self._stacked
            and len(self._section) == 1
            and sum(f.kind == "capacity" for f in self.figures) > 1
        ):
            raise InputError(
                f"{self._section[0].place}: a length may be that of the bins above it or below it; "
                "put it in the label, as in 'bin 1 (6000):'"
            )
        self._check_labels()
        pass_over(self.ignored)
        return self

    def _is_numbered(self, line: str) -> bool:
        """Whether # starts an item's or a bin's number, and no comment."""
        return bool(self._block and re.match(r"#\d", line)) or self._reader.is_labelled(line)

    def _ignore(self, number: int, line: str) -> None:
        """A line that names a bar may say that a dearer one was cut than the bins need."""
        if self.catalogue.instance.open_choice() == "bin type" and not is_remark(line):
            for length in filter(self._reader.is_length, re.findall(r"(?<![\d.])\d+", line)):
                raise InputError(
                    f"line {number} may say which bars were cut; "
                    f"write 'stock length: {length}' above their bins, or delete the line"
                )
        if not any(part.endswith(f" in line {number}") for part in self.ignored[-3:]):
            self.ignored.append(f"line {number}")

    def _add(self, listing: Listing) -> None:
        listing.material = listing.material or self._material
        if len(self._section) == 1:
            listing.figures += (self._section[0],)
        self.listings.append(listing)

    def _pieces(self, listing: Listing) -> None:
        """A line of pieces belongs to the open block, or else is a bin."""
        block = self._block
        if block is None or listing.marked:
            self._block = None
            self._add(listing)
        else:
            block.more += ((listing.line, listing.body),)
            block.figures += listing.figures

    def _line(self, number: int, line: str) -> None:
        listing, place = Listing(number, line), f"line {number}"
        if self._is_material(line):
            return None
        if self._block and (item := _ITEM_LINE.match(line)):
            listing.body = line[item.end() :]
            self._reader.take_figures(listing)
            if listing.figures or re.search(r"\w", listing.body):
                raise InputError(f"{place}: {brief(line)} is not understood as one item")
            listing.body = f"{item[1]}({item[2].replace(' ', '')})" if item[2] else item[1]
            return self._pieces(listing)
        self._reader.take_label(listing)
        labelled = listing.label is not None or listing.marked
        if not PLAIN.fullmatch(listing.body):
            if (keyed := KEYED.match(line)) and meaning_of(keyed["phrase"]) == "rejected":
                listing.body = _NOTHING.sub("", unwrapped(line[keyed.end() :]))
                return self.rejected.append(listing)
            if self._reader.is_names(listing.body):
                listing.body, stated = unwrapped(listing.body), listing.body
                listing.closed |= listing.body != stated
            else:
                self._reader.take_figures(listing)
                if not (labelled or listing.marked or listing.body):
                    return self._alone(listing, line)
                listing.marked |= listing.closed and not self._block
                keyword = self._reader.take_asides(listing, labelled, self._block is not None)
                if keyword and self._keyed not in ("", keyword):  # the sizes, after the items
                    return self.ignored.append(f"{brief(keyword)} in {place}")
                self._keyed = keyword or self._keyed
                listing.body = _NOTHING.sub("", listing.body) if labelled else listing.body
        if not labelled:
            return self._pieces(listing)
        self._block, self._keyed = (None if listing.body or listing.closed else listing), ""
        listing.closed |= bool(listing.word) and listing.word not in PATTERNS
        return self._add(listing)

    def _is_material(self, line: str) -> bool:
        """A line that names the material of the bins below it."""
        if not self.catalogue.materials or len(line) > 2 * MAX_MATERIAL_LENGTH:
            return False
        name = folded(re.sub(r"(?i)^[\W_]*(?:material\b|plan for)?[\s:=]*|[\s:=*#-]*$", "", line))
        if name in self.catalogue.materials:
            self._material, self._block, self._section = name, None, []
        elif re.match(r"(?i)\W*material\s*[:=]", line):
            raise InputError(f"{brief(line)} names no material of the instance")
        return name in self.catalogue.materials

    def _alone(self, listing: Listing, line: str) -> None:
        """A line of figures speaks of the block above it, of the bins below it, or of the whole."""
        within = self._block is not None and listing.line == self._last + 1
        if listing.closed and not self._block:
            raise InputError(f"{listing.place} has a count, but no bin")
        if self._block and listing.closed:
            self._reader.repeat(self._block, str(listing.times))
        for figure in listing.figures:
            if figure.kind == "cost" and (figure.or_total or not within):
                self._state_cost(figure)
            elif figure.kind == "capacity" and not (within or figure.or_total):
                fresh = not self.listings or self.listings[-1].line < int(self._last)
                self._section = [*self._section, figure] if fresh and self._stacked else [figure]
                self.figures.append(figure)
            elif self.listings and figure.kind != "bins":
                whole = figure.or_total or not within or figure.kind == "cost"
                kind = "total" if figure.kind == "size" and not within else figure.kind
                self.listings[-1].figures += (figure._replace(kind=kind, or_total=whole),)
            else:
                self.figures.append(figure)

    @property
    def _stacked(self) -> bool:
        """Whether no bin has followed the last length. Several in a row only list the stock."""
        return not (
            self.listings and self._section and self._section[-1] in self.listings[-1].figures
        )

    def _state_cost(self, figure: Figure) -> None:
        if self.cost is not None:
            raise InputError(f"{figure.place} states a second cost; keep one solution in a file")
        notation = Notation([figure.text], self.decimal)
        self.cost = notation.read(figure.text, f"{figure.place}: the cost", signed)

    def _is_talk(self, listing: Listing, title: bool) -> bool:
        words = re.findall(r"[^\s,;|]+", listing.body)
        if listing.marked or listing.label is not None or not words or words[0][:1].isdigit():
            return False
        if any(map(self.catalogue.named, [listing.body, *words, *listing.body.split(", ")])):
            return False
        if looks_numeric(words[0]) or re.match(r"[\[({]|(?i:true|false|set #?\d+$)", listing.body):
            return False
        if is_remark(listing.body):
            return True
        return sum(map(looks_numeric, words)) < 2 if title else not re.search(r"\d", listing.body)

    def _may_be_names(self, listing: Listing) -> bool:
        """Whether it is a bare line of names, which a line of unknown ones would resemble."""
        if listing.marked or listing.closed or listing.label is not None:
            return False
        words = [listing.body, *re.split(r" ?[,;\t] ?", listing.body), *listing.body.split()]
        return any(map(self.catalogue.named, words))

    def _drop_talk(self) -> None:
        """Only around numbers or labels: among bare names, it would be a bin of unknown items."""
        listings = self.listings
        start, end = 0, len(listings)
        while start < end and self._is_talk(listings[start], title=True):
            start += 1
        while start < end and self._is_talk(listings[end - 1], title=False):
            end -= 1
        kept, talk = listings[start:end], listings[:start] + listings[end:]
        if any(listing.word for listing in kept):
            talk += [x for x in kept if not x.word and self._is_talk(x, title=False)]
            for block in (x for x in kept if x.more):
                inner = [Listing(*pair) for pair in block.more]
                idle = [x for x in inner if self._is_talk(x, title=False)]
                talk += [x for x in idle if is_remark(x.body) or not self.catalogue.has_names]
        elif talk and self.catalogue.has_names and (not kept or any(map(self._may_be_names, kept))):
            talk = [x for x in talk if is_remark(x.body) or _TITLE.search(x.body)]
        if not (dropped := {listing.line for listing in talk}):
            return
        written = self._text.split("\n")
        for line in sorted(dropped):
            self._ignore(line, written[line - 1])
        self.listings = [listing for listing in listings if listing.line not in dropped]
        for block in self.listings:
            block.more = tuple(pair for pair in block.more if pair[0] not in dropped)

    def _check_labels(self) -> None:
        """A label that repeats or jumps may be a count, an item, or one bin in two parts."""
        labelled = [listing for listing in self.listings if listing.label is not None]
        if labelled and all(self._reader.is_length(str(listing.label)) for listing in labelled):
            for listing in labelled:  # "6000: 2100, 1450"
                listing.figures += (Figure("capacity", str(listing.label), listing.place),)
                listing.label, listing.marked = None, True
        seen: set[tuple[str, int]] = set()
        for listing in self.listings if labelled else ():
            label, material = listing.label, listing.material
            if label is None:
                if seen:
                    raise InputError(
                        f"{listing.place} has no label, and may continue a bin; "
                        "join it to that, or start it with # if it holds no pieces"
                    )
                continue
            if (material, label) in seen:
                raise InputError(f"{listing.place}: bin {label} appears a second time")
            if not listing.marked and (material, label - 1) not in seen and (seen or label > 1):
                raise InputError(
                    f"{listing.place}: {label} may be a label or a count; "
                    f"write 'bin {label}:' or '{label} x:'"
                )
            seen.add((material, label))
