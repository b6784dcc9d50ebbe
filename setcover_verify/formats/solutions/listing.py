"""One line of a printout, taken apart: its label, its multiplier, its figures and its pieces."""

import re
from collections import Counter
from dataclasses import dataclass

from setcover_verify.formats.text.numerals import count
from setcover_verify.model.errors import InputError
from setcover_verify.model.kinds import VariableSized
from setcover_verify.model.linear import Linear
from setcover_verify.model.reading import brief

from .catalogue import Catalogue
from .statement import Figure
from .words import BINS, PATTERNS, PHRASE, meaning_of, words_of

_I = re.IGNORECASE
UNIT = r"""(?:mm|cm|m|in|inch|inches|ft|kg|g|lbs?)\b|["″]"""
AMOUNT = rf"[-−]?\d+(?:[.,]\d+){{0,4}}(?:e[-+]?\d+)?(?:[ -]\d+/\d\d?\b)?(?: ?(?:{UNIT}|'))?"
_SHARE = rf"(?P<value>{AMOUNT}(?: ?%)?)(?: ?(?:/|of) ?(?P<of>{AMOUNT}))?"
_BIN_WORD = "|".join(BINS + PATTERNS)

PLAIN = re.compile(r"\d[\d ,.;\t]*")
_LABEL = re.compile(
    rf"(?P<word>{_BIN_WORD})(?: (?:number|no\.?|nr\.?|id))?"
    r"(?:[ _#]{0,3}(?P<label>\d{1,9})|\ (?P<letter>(?-i:[A-Z])))"
    rf"(?![\w/]|[.,]\d| ?(?:{UNIT}|[x×*]\s*\d+\s*[^\s:\d]))\s*(?P<colon>:|->|=>?)?\s*"
    r"|(?P<bare>\d{1,9})\s*:\s*",
    _I,
)
_ANY_LABEL = re.compile(
    r"^[ \t]*([^\W\d_]{1,20}|#|(?=\d+[.)] ))[ _#]{0,2}(\d{1,9})(?::|[.)] )[ \t]*(?=[\d\[({]|item)",
    re.M,
)
_NO_LABELS = {"item", "piece", "part", "job", "task", "object", "element"}
_RANGE = re.compile(rf"(?:{_BIN_WORD})s? #?(\d{{1,9}}) ?(?:-|–|to) ?(\d{{1,9}})\s*:\s*", _I)
_UNNUMBERED = re.compile(rf"(?:use |cut )?(?:{_BIN_WORD}):? ?(?=[\[({{])", _I)
_TIMES = re.compile(
    rf"(\d+)\s*(?:[x×*]|times|(?:{_BIN_WORD})s?(?P<of> of| with)?(?: [x×*])?)\s*"
    rf"(?::\s*|(?=[\[({{]|(?:{_BIN_WORD})\b|{AMOUNT}\s*(?::|->))|(?(of)|(?!)))",
    _I,
)
_TIMES_AFTER = re.compile(
    r"(?<=[\])}])\s*[x×*] ?(\d+)(?=\s*(?:$|[,;|(]|[a-z]))"
    r"|^\(?[x×] ?(\d+)\)?\s*(?=:|$)|^\(?(\d+) ?[x×]\)?\s*(?=:|$)"
    rf"|\((\d+) (?:times|(?:{_BIN_WORD})s?)\)|\((\d+) ?[x×]\)$|\b(?:used |cut )?(\d+) times\b",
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
KEYED = re.compile(rf"[\s,;|:-]*(?=[a-z])(?P<phrase>{PHRASE})\s*(?:[:=]\s*|(?=[\[({{\d]))", _I)
_HEAD = re.compile(rf"(?:, )?(?:of |(?:{_BIN_WORD}) )?[(\[]?{_SHARE}[)\]]?\s*(?::|->|$)\s*", _I)
_TAIL = re.compile(rf"\s*(?:(?P<sum>=|->|=>|:|(?<=\]))\s*|[(\[]){_SHARE}(?(sum)|[)\]])\s*$", _I)
_LETTER = re.compile(r"[A-Za-z]")
_PERCENTAGE = re.compile(r"(?<![\d.,])(\d+(?:[.,]\d+)? ?%)(?: full| used)?")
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


class LineReader:
    """Moves what is no piece from a listing's body to its fields. `ignored` names the rest."""

    def __init__(
        self, text: str, catalogue: Catalogue, decimal: str | None, ignored: list[str]
    ) -> None:
        self.catalogue, self.decimal, self.ignored = catalogue, decimal, ignored
        # Any word is a label if it numbers several lines, unless it numbers items.
        words = Counter(word.lower() for word, _ in _ANY_LABEL.findall(text))
        self._labels = {word for word, lines in words.items() if lines > 1} - _NO_LABELS
        self._labels -= set(filter(meaning_of, self._labels))

    def is_labelled(self, line: str) -> bool:
        return (found := _ANY_LABEL.match(line)) is not None and found[1].lower() in self._labels

    def is_names(self, body: str) -> bool:
        parts = re.split("[,;\t]", unwrapped(body)) if self.catalogue.has_names else [""]
        return all(self.catalogue.named(part.strip(" \"'")) for part in parts)

    def take_label(self, listing: Listing) -> None:
        """What stands before the pieces: a label, a multiplier, and a material, in any order."""
        for _ in range(3):
            body = listing.body
            if not listing.marked and (found := _RANGE.match(body)):
                listing.label, listing.word = int(found[1]), BINS[0]
                self.repeat(listing, str(int(found[2]) - listing.label + 1))
            elif not listing.marked and (found := _UNNUMBERED.match(body)):
                listing.marked = True
                if body[found.end()] == "(" and body.endswith(")") and "=" in body:  # a repr
                    body = f"{body[: found.end()]}{body[found.end() + 1 : -1]}"
            elif listing.label is None and (found := _LABEL.match(body)):
                if not (found["colon"] or found["bare"]) and self.is_names(body):
                    break
                if listing.marked and found["bare"]:
                    break  # as in "2 x 6000:", the length of the bar
                listing.word = (found["word"] or "").lower()
                listing.label = int(found["label"] or found["bare"] or -ord(found["letter"]))
                listing.marked |= bool(listing.word)
            elif (
                not listing.marked and self.is_labelled(body) and (found := _ANY_LABEL.match(body))
            ):
                listing.label, listing.word = int(found[2]), found[1].lower()
                listing.marked = bool(listing.word)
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

    def take_figures(self, listing: Listing) -> None:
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
            if "%" in value + unit or kind == "yield":
                self._percentage(listing, value)
            elif kind == "remark":
                self.ignored.append(f"{brief(phrase)} in {place}")
            elif kind == "times":
                self.repeat(listing, value)
            else:
                whole = kind == "bins" or not {"total", "objective"}.isdisjoint(words_of(phrase))
                listing.figures += (Figure(kind, f"{value} {unit}".strip(), place, whole),)
                if found["of"]:
                    listing.figures += (Figure("capacity", found["of"], place, whole),)
            return "\0"

        def repeat(found: re.Match[str]) -> str:
            self.repeat(listing, next(filter(None, found.groups())))
            return "\0"

        body = _TIMES_AFTER.sub(repeat, listing.body)
        for pattern in _FIGURE, _FIGURE_FIRST:
            body = pattern.sub(take, body) if _LETTER.search(body) else body
        body = _PERCENTAGE.sub(lambda found: self._percentage(listing, found[1]), body)
        if "\0" in body:
            body = re.sub(r"[(\[][\s,;|]*\0[\s,;|\0]*[)\]]", "\0", body)
            *before, rest = body.split("\0")
            parts = [part.rstrip(" \t,;|+->=") for part in before]
            body = " ".join([*filter(None, parts), rest.removeprefix(".")]).strip(" ,;|:\t")
        listing.body = body

    def _percentage(self, listing: Listing, text: str) -> str:
        """Beside a bin it may be all that tells which bar was cut."""
        if isinstance(self.catalogue.instance, VariableSized) and listing.marked:
            listing.figures += (Figure("yield", text, listing.place),)
        else:
            self.ignored.append(f"the percentage in {listing.place}")
        return "\0"

    def repeat(self, listing: Listing, times: str) -> None:
        if listing.times != 1:
            raise InputError(f"{listing.place} says twice how often its bin is used")
        listing.times = count(times, f"{listing.place}: the multiplier")
        listing.closed = True
        listing.marked |= listing.label is not None

    def take_asides(self, listing: Listing, labelled: bool, in_block: bool) -> str:
        """Bare numbers before a colon or after the pieces, and a keyword, which it returns."""
        body, keyword = listing.body, ""
        if (head := _HEAD.match(body)) and (":" in head[0] or ">" in head[0] or self._is_bar(head)):
            self._aside(listing, head, "size" if labelled else "capacity")
            body, listing.marked = body[head.end() :], True
        if (keyed := KEYED.match(body)) and meaning_of(keyed["phrase"]) == "items":
            listed = body[keyed.end() :]
            if in_block and not labelled:
                keyword, body = keyed["phrase"], listed
            elif labelled or not listed.isdigit():
                body, listing.marked = listed, True
        for _ in range(3):
            if not ((tail := _TAIL.search(body)) and tail.start() and self._is_aside(body, tail)):
                break
            self._aside(listing, tail, "load" if tail["sum"] == "=" else "aside")
            body = body[: tail.start()]
        listing.body = unwrapped(body)
        listing.closed |= listing.body != body.rstrip(",; \t")
        return keyword

    def _is_bar(self, head: re.Match[str]) -> bool:
        """Whether a number that ends a label's line is no piece: "Bar 1 (6000 mm)"."""
        number = head["value"]
        return bool(head["of"]) or (
            not head[0].startswith(number) and not self.is_names(number) and self.is_length(number)
        )

    def is_length(self, text: str) -> bool:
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
        if tail["sum"] or tail["of"]:
            return True
        if "[" in tail[0]:
            return not before.endswith("]")  # or it is a second bin
        name = re.sub(r"^\d+ ?[x×*] ?", "", re.split("[,;]", before)[-1].strip())
        own = self.catalogue.named(name) and self.catalogue.is_size(tail["value"], self.decimal)
        return not own and not re.search(r"\(\s*\d[^(),]*\)|#\d+$", before)

    def _aside(self, listing: Listing, found: re.Match[str], kind: str) -> None:
        if found["of"]:
            pairs = ("load", found["value"]), ("capacity", found["of"])
            listing.figures += tuple(Figure(*pair, listing.place) for pair in pairs)
        else:
            listing.figures += (Figure(kind, found["value"], listing.place),)


def unwrapped(body: str) -> str:
    bare = body.rstrip(",; \t")
    if len(bare) < 2 or _CLOSING.get(bare[0]) != bare[-1]:
        return body
    inner = bare[1:-1]
    unpaired = re.sub(r"\([^()]*\)", "", inner) if bare[0] == "(" else inner
    return body if bare[0] in unpaired else inner.strip()
