"""A printout's lines, sorted into bins, the figures that go with them, and mere talk."""

import re
from dataclasses import dataclass, field

from setcover_verify.formats.text.decoding import lines
from setcover_verify.formats.text.numerals import Notation, count, looks_numeric
from setcover_verify.model.errors import InputError
from setcover_verify.model.limits import MAX_MATERIAL_LENGTH
from setcover_verify.model.linear import Linear
from setcover_verify.model.reading import Number, brief, signed

from .catalogue import Catalogue, folded
from .statement import Figure, pass_over
from .words import BINS, PATTERNS, PHRASE, is_remark, meaning_of, words_of

_I = re.IGNORECASE
UNIT = r"""(?:mm|cm|m|in|inch|inches|ft|kg|g|lbs?)\b|["″]"""
_AMOUNT = rf"[-−]?\d+(?:[.,]\d+){{0,4}}(?:e[-+]?\d+)?(?:[ -]\d+/\d\d?\b)?(?: ?(?:{UNIT}|'))?"
_SHARE = rf"(?P<value>{_AMOUNT}(?: ?%)?)(?: ?(?:/|of) ?(?P<of>{_AMOUNT}))?"
_BIN_WORD = "|".join(BINS + PATTERNS)

_PLAIN = re.compile(r"\d[\d ,.;\t]*")
_LABEL = re.compile(
    rf"(?P<word>{_BIN_WORD})(?: (?:number|no\.?|nr\.?|id))?"
    r"(?:[ _#]{0,3}(?P<label>\d{1,9})|\ (?P<letter>(?-i:[A-Z])))"
    rf"(?![\w/]|[.,]\d| ?(?:{UNIT}|[x×*]\s*\d+\s*[^\s:\d]))\s*(?P<colon>:|->|=>?)?\s*"
    r"|(?P<bare>\d{1,9})\s*:\s*",
    _I,
)
_TIMES = re.compile(
    rf"(\d+)\s*(?:[x×*]|times|(?:{_BIN_WORD})s?(?: of| with)?(?: [x×*])?)\s*"
    rf"(?::\s*|(?=[\[({{]|(?:{_BIN_WORD})\b|{_AMOUNT}\s*(?::|->)))",
    _I,
)
_TIMES_AFTER = re.compile(
    r"(?<=[\])}])\s*[x×*] ?(\d+)(?=\s*(?:$|[,;|(]|[a-z]))"
    r"|^\(?[x×] ?(\d+)\)?\s*(?=:|$)|^\(?(\d+) ?[x×]\)?\s*(?=:|$)"
    rf"|\((\d+) (?:times|(?:{_BIN_WORD})s?)\)|\b(?:used |cut )?(\d+) times\b",
    _I,
)
_FIGURE = re.compile(
    rf"(?<![^\W\d])(?=[a-z])(?P<phrase>{PHRASE})"
    rf"(?: \((?P<unit>\w+|%)\))?(?P<colon>\s*[:=])?\s*{_SHARE}",
    _I,
)
_FIGURE_FIRST = re.compile(
    rf"(?:^|(?<=[(\[,;|]))\s*{_SHARE} (?P<phrase>{PHRASE})\s*(?=[)\],;]|$)", _I
)
_KEYED = re.compile(rf"[\s,;|:-]*(?=[a-z])(?P<phrase>{PHRASE})\s*(?:[:=]\s*|(?=[\[({{\d]))", _I)
_HEAD = re.compile(rf"(?:of |(?:{_BIN_WORD}) )?[(\[]?{_SHARE}[)\]]?\s*(?::|->|$)\s*", _I)
_TAIL = re.compile(rf"\s*(?:(?P<sum>=|->|=>)\s*|[(\[]){_SHARE}(?(sum)|[)\]])\s*$", _I)
_ITEM_LINE = re.compile(
    r"(?:[-*•] )?(?:item|piece|part) #?(\d+)\b"
    rf"(?:[\s:,(-]*(?:weight|size|length)[\s:=]*({_AMOUNT}))?",
    _I,
)
_LETTER = re.compile(r"[A-Za-z]")
_TITLE = re.compile(r":$|\b(?:plan|solution|results?|packing|cutting|bins|bars|optimal)\b", _I)
_HOLLOW = re.compile(r"[(\[][\s,;|]*[)\]]")
_CLOSING = {"[": "]", "(": ")", "{": "}"}


@dataclass(slots=True)
class Listing:
    """One bin of a printout, with its pieces not yet split."""

    line: int
    body: str
    times: int = 1
    label: int | None = None
    word: str = ""  # what the label calls the bin
    marked: bool = False  # whether a word or a multiplier shows that the line is a bin
    closed: bool = False  # whether a multiplier among its pieces can only count pieces
    material: str = ""
    figures: tuple[Figure, ...] = ()
    more: tuple[tuple[int, str], ...] = ()  # the further lines of a block

    @property
    def place(self) -> str:
        return f"line {self.line}"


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
        names = self.catalogue.instance.names if self.catalogue.has_names else ()
        marks = tuple(m for m in ("#", "%", "//") if not any(n and n.startswith(m) for n in names))
        self._block: Listing | None = None  # a label alone on its line, which the next lines fill
        self._keyed = ""  # what the block's list of pieces was called
        self._section: list[Figure] = []  # a bar's length, stated above the bins cut from it
        self._material, self._last = "", 0
        for number, line in lines(text):
            if self._block is None and _PLAIN.fullmatch(line):
                self._add(Listing(number, line))
            elif self.catalogue.named(line):
                self._pieces(Listing(number, line))
            elif line.startswith(marks) and not (self._block and re.match(r"#\d", line)):
                self.ignored += [f"line {number}"] if re.search(r"\d", line) else []
            elif re.search(r"\w|[\[({]", line):
                self._line(number, line)
            self._last = number
        self._drop_talk()
        self._check_labels()
        pass_over(self.ignored)
        return self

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
            self._take_figures(listing)
            if listing.figures or re.search(r"\w", listing.body):
                raise InputError(f"{place}: {brief(line)} is not understood as one item")
            listing.body = f"{item[1]}({item[2].replace(' ', '')})" if item[2] else item[1]
            return self._pieces(listing)
        self._take_label(listing)
        labelled = listing.label is not None or listing.marked
        if not _PLAIN.fullmatch(listing.body):
            if (keyed := _KEYED.match(line)) and meaning_of(keyed["phrase"]) == "rejected":
                listing.body = _unwrapped(line[keyed.end() :])
                return self.rejected.append(listing)
            if self._is_names(listing.body):
                listing.body, stated = _unwrapped(listing.body), listing.body
                listing.closed |= listing.body != stated
            else:
                self._take_figures(listing)
                if not (labelled or listing.marked or listing.body):
                    return self._alone(listing, line)
                if not self._take_asides(listing, labelled):
                    return None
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
        return name in self.catalogue.materials

    def _is_names(self, body: str) -> bool:
        parts = re.split("[,;\t]", _unwrapped(body)) if self.catalogue.has_names else [""]
        return all(self.catalogue.named(part.strip(" \"'")) for part in parts)

    def _take_label(self, listing: Listing) -> None:
        """What stands before the pieces: a label, a multiplier, and a material, in any order."""
        for _ in range(3):
            body = listing.body
            if listing.label is None and (found := _LABEL.match(body)):
                if not (found["colon"] or found["bare"]) and self._is_names(body):
                    break
                if listing.marked and found["bare"]:
                    break  # as in "2 x 6000:", the length of the bar
                listing.word = (found["word"] or "").lower()
                listing.label = int(found["label"] or found["bare"] or -ord(found["letter"]))
                listing.marked |= bool(listing.word)
            elif not listing.closed and (found := _TIMES.match(body)):
                listing.times = count(found[1], f"{listing.place}: the multiplier")
                listing.marked = listing.closed = True
            else:
                break
            listing.body = body[found.end() :]
        if self.catalogue.materials and ":" in listing.body:
            head, _, rest = listing.body.partition(":")
            for material in sorted(self.catalogue.materials, key=len, reverse=True):
                if found := re.search(rf"(?<!\w){re.escape(material)}(?!\w)", head, _I):
                    head = re.sub(r"[,;]|(?i:material)", " ", head.replace(found[0], "", 1))
                    head = re.sub(r"(?<=\()\s+|\s+(?=\))", "", _HOLLOW.sub("", head)).strip()
                    listing.material, listing.marked = material, True
                    listing.body = f"{head}:{rest}" if head else rest.strip()
                    break

    def _take_figures(self, listing: Listing) -> None:
        """Labelled numbers, such as "waste 5" and "load: 95/100", wherever they stand."""
        place = listing.place

        def take(found: re.Match[str]) -> str:
            phrase, value, before = (
                found["phrase"],
                found["value"],
                found.string[max(0, found.start() - 2) : found.start()],
            )
            kind, unit = meaning_of(phrase), found.groupdict().get("unit") or ""
            in_name = re.search(r"[^\W\d] $", before) and not found.groupdict().get("colon")
            if self.catalogue.has_names and (in_name or self.catalogue.named(found[0].strip())):
                return found[0]
            if kind == "items" and found.re is _FIGURE_FIRST:
                kind = "pieces"
            if kind == "count":
                kind = "pieces" if listing.word and listing.word not in PATTERNS else "times"
            if kind in (None, "items", "rejected", "material") or self.catalogue.named(phrase):
                return found[0]
            if kind == "type":
                raise InputError(
                    f"{place}: a bin type's number may count from 0 or from 1; "
                    "state the bin's length, as in 'bin 1 (6000):'"
                )
            if kind in ("remark", "yield") or "%" in value + unit:
                self.ignored.append(f"{brief(phrase)} in {place}")
            elif kind == "times":
                self._repeat(listing, value)
            else:
                whole = kind == "bins" or not {"total", "objective"}.isdisjoint(words_of(phrase))
                listing.figures += (Figure(kind, f"{value} {unit}".strip(), place, whole),)
                if found["of"]:
                    listing.figures += (Figure("capacity", found["of"], place, whole),)
            return "\0"

        def repeat(found: re.Match[str]) -> str:
            self._repeat(listing, next(filter(None, found.groups())))
            return "\0"

        body = _TIMES_AFTER.sub(repeat, listing.body)
        for pattern in _FIGURE, _FIGURE_FIRST:
            body = pattern.sub(take, body) if _LETTER.search(body) else body
        if "\0" in body:
            body = re.sub(r"[(\[][\s,;|]*\0[\s,;|\0]*[)\]]", "\0", body)
            *before, rest = body.split("\0")
            parts = [part.rstrip(" \t,;|+->=") for part in before]
            body = " ".join([*filter(None, parts), rest.removeprefix(".")]).strip(" ,;|:\t")
        listing.body = body

    def _repeat(self, listing: Listing, times: str) -> None:
        if listing.times != 1:
            raise InputError(f"{listing.place} says twice how often its bin is used")
        listing.times = count(times, f"{listing.place}: the multiplier")
        listing.closed = True
        listing.marked |= listing.label is not None or self._block is None

    def _take_asides(self, listing: Listing, labelled: bool) -> bool:
        """Bare numbers before a colon or after the pieces, and a keyword. False for an echo."""
        body, place = listing.body, listing.place
        if (head := _HEAD.match(body)) and (":" in head[0] or ">" in head[0] or self._is_bar(head)):
            self._aside(listing, head, "size" if labelled else "capacity")
            body, listing.marked = body[head.end() :], True
        if (keyed := _KEYED.match(body)) and meaning_of(keyed["phrase"]) == "items":
            listed = body[keyed.end() :]
            if self._block and not labelled:
                if self._keyed not in ("", keyed["phrase"]):  # such as the sizes, after the items
                    self.ignored.append(f"{brief(keyed['phrase'])} in {place}")
                    return False
                self._keyed, body = keyed["phrase"], listed
            elif labelled or not listed.isdigit():
                body, listing.marked = listed, True
        for _ in range(3):
            if not ((tail := _TAIL.search(body)) and tail.start() and self._is_aside(body, tail)):
                break
            self._aside(listing, tail, "load" if tail["sum"] == "=" else "aside")
            body = body[: tail.start()]
        listing.body = _unwrapped(body)
        listing.closed |= listing.body != body.rstrip(",; \t")
        return True

    def _is_bar(self, head: re.Match[str]) -> bool:
        """Whether a number that ends a label's line is no piece: "Bar 1 (6000 mm)"."""
        number = head["value"]
        return bool(head["of"]) or (
            not head[0].startswith(number)
            and not self._is_names(number)
            and self._is_length(number)
        )

    def _is_length(self, text: str) -> bool:
        instance = self.catalogue.instance
        if not isinstance(instance, Linear) or self.catalogue.is_size(text, self.decimal):
            return False
        lengths = [b.capacity for b in getattr(instance, "bins", [instance])]
        digits = re.match(r"\d{1,30}(?![\d.,])", text)
        return (
            digits is not None
            and int(digits[0]) in lengths
            and int(digits[0]) > len(instance.sizes)
        )

    def _is_aside(self, body: str, tail: re.Match[str]) -> bool:
        """Not so in "rail (2100)", where the brackets hold that piece's size."""
        before = body[: tail.start()]
        if tail["sum"] or tail["of"] or tail["value"].endswith("%"):
            return True
        if "[" in tail[0]:
            return not before.endswith("]")  # or it is a second bin
        name = re.sub(r"^\d+ ?[x×*] ?", "", re.split("[,;]", before)[-1].strip())
        own = self.catalogue.named(name) and self.catalogue.is_size(tail["value"], self.decimal)
        return not own and not re.search(r"\(\s*\d[^(),]*\)|#\d+$", before)

    def _aside(self, listing: Listing, found: re.Match[str], kind: str) -> None:
        if found["value"].endswith("%"):
            self.ignored.append(f"the percentage in {listing.place}")
        elif found["of"]:
            pairs = ("load", found["value"]), ("capacity", found["of"])
            listing.figures += tuple(Figure(*pair, listing.place) for pair in pairs)
        else:
            listing.figures += (Figure(kind, found["value"], listing.place),)

    def _alone(self, listing: Listing, line: str) -> None:
        """A line of figures speaks of the block above it, of the bins below it, or of the whole."""
        within = self._block is not None and listing.line == self._last + 1
        if self._block and listing.closed:
            self._repeat(self._block, str(listing.times))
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
        if looks_numeric(words[0]) or re.match(r"[\[({]|(?i:true|false)\b", listing.body):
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
        self.ignored += [f"line {line}" for line in sorted(dropped)]
        self.listings = [listing for listing in listings if listing.line not in dropped]
        for block in self.listings:
            block.more = tuple(pair for pair in block.more if pair[0] not in dropped)
        self.figures += [x for idle in talk for x in idle.figures if x not in self._section]

    def _check_labels(self) -> None:
        """A label that repeats or jumps may be a count, an item, or one bin in two parts."""
        labelled = [listing for listing in self.listings if listing.label is not None]
        if labelled and all(self._is_length(str(listing.label)) for listing in labelled):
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


def _unwrapped(body: str) -> str:
    bare = body.rstrip(",; \t")
    if len(bare) < 2 or _CLOSING.get(bare[0]) != bare[-1]:
        return body
    inner = bare[1:-1]
    unpaired = re.sub(r"\([^()]*\)", "", inner) if bare[0] == "(" else inner
    return body if bare[0] in unpaired else inner.strip()
