"""A solution as a file states it, and the items that its words stand for."""

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from setcover_verify.evidence.solution import Solution
from setcover_verify.formats.text.grid import split_unit
from setcover_verify.formats.text.numerals import Notation
from setcover_verify.model.cover import Use
from setcover_verify.model.errors import InputError
from setcover_verify.model.instance import Instance
from setcover_verify.model.kinds import VectorPacking
from setcover_verify.model.linear import Linear
from setcover_verify.model.packing import Packing
from setcover_verify.model.reading import Number, as_pattern, brief, integer, signed

Group = tuple[int, ...]  # items that a word does not tell apart


class Piece(NamedTuple):
    """A word for an item. A name or size that stands beside it must agree with it."""

    word: str
    place: str
    copies: int = 1
    name: str = ""
    size: str = ""


@dataclass
class Bin:
    pieces: list[Piece] = field(default_factory=list)
    times: int = 1
    bin_type: int | None = None


@dataclass
class Statement:
    bins: list[Bin] = field(default_factory=list)
    rejected: list[Piece] = field(default_factory=list)
    cost: Number | None = None
    unknown: list[str] = field(default_factory=list)
    notation: Notation = field(default_factory=lambda: Notation((), "point"))


def _folded(name: str) -> str:
    return " ".join(unicodedata.normalize("NFC", name).casefold().split())


class Catalogue:
    """An instance's items, by number, name and size."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.pieces = sum(instance.demands)
        self.has_names = any(name is not None for name in instance.names)
        self.sizes = instance.sizes if isinstance(instance, Linear | VectorPacking) else None

    @cached_property
    def _groups(self) -> dict[tuple[str, Hashable], Group]:
        groups: dict[tuple[str, Hashable], list[int]] = defaultdict(list)
        for item, name in enumerate(self.instance.names):
            if name is not None:
                groups["name", name].append(item)
                groups["folded", _folded(name)].append(item)
            if self.sizes is not None:
                groups["size", self.sizes[item]].append(item)
        return {key: tuple(items) for key, items in groups.items()}

    def tells_by(self, way: str) -> bool:
        return {"name": self.has_names, "size": self.sizes is not None}.get(way, True)

    def named(self, word: str) -> Group:
        return self._groups.get(("name", word)) or self._groups.get(("folded", _folded(word)), ())

    def _size(self, word: str, place: str, notation: Notation) -> Hashable:
        if isinstance(self.instance, VectorPacking):
            parts = word.lower().replace("×", "x").split("x")
            return tuple(notation.read(part.strip(), place, signed) for part in parts)
        return notation.read(split_unit(word)[0], place, signed)

    def _find(self, piece: Piece, by: str, first: int, notation: Notation) -> Group:
        """The items that a piece may be. Raises InputError if its word is of the wrong sort."""
        place = f"{piece.place}: the item"
        if by == "name":
            group = self.named(piece.word)
        elif by == "size":
            group = self._groups.get(("size", self._size(piece.word, place, notation)), ())
        else:
            item = int(notation.read(piece.word, place, integer)) - first
            group = (item,) if 0 <= item < len(self.instance.demands) else ()
        if piece.name and self.has_names:
            name, names = _folded(piece.name), self.instance.names
            group = tuple(item for item in group if _folded(names[item] or "") == name)
        if piece.size and self.sizes is not None:
            size = self._size(piece.size, f"{piece.place}: the size", notation)
            group = tuple(item for item in group if self.sizes[item] == size)
        return group

    def resolve(self, statement: Statement, by: str, first: int = 0) -> Solution:
        """The solution if words are items' numbers from `first`, names or sizes."""
        if by == "size" and self.sizes is None:
            raise InputError(f"kind {self.instance.kind} has no sizes to tell items by")
        unknown = list(statement.unknown)
        stock = _Stock(self.instance)
        known: dict[tuple[str, str, str], int | None] = {}

        def counted(pieces: list[Piece]) -> Counter[int]:
            counts: Counter[int] = Counter()
            for piece in pieces:
                if (key := (piece.word, piece.name, piece.size)) not in known:
                    group = self._find(piece, by, first, statement.notation)
                    known[key] = stock.pile(group, piece) if group else None
                if (pile := known[key]) is None:
                    words = " ".join(dict.fromkeys(filter(None, key)))
                    unknown.append(f"{'size ' * (by == 'size')}{words[:20]} in {piece.place}")
                elif piece.copies:
                    counts[pile] += piece.copies
            return counts

        uses = [
            Use(as_pattern(items), times, stated.bin_type)
            for stated in statement.bins
            for items, times in stock.hand_out(counted(stated.pieces), stated.times)
        ]
        [(rejected, _)] = stock.hand_out(counted(statement.rejected), 1)
        return Solution(tuple(uses), as_pattern(rejected), statement.cost, tuple(unknown))


class _Stock:
    """Hands out interchangeable items in order, each as often as it is demanded."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._left = list(instance.demands)
        self._numbers: dict[Group, int] = {}
        self._piles: list[list[int]] = []  # the next item on top; the last takes any surplus

    def pile(self, group: Group, piece: Piece) -> int:
        if group not in self._numbers:
            instance = self._instance
            keys = set(map(instance.key, group)) if isinstance(instance, Packing) else group
            if len(keys) > 1:
                raise Undetermined(
                    f"{piece.place}: {brief(piece.word)} fits several items that differ, such as "
                    f"{instance.label(group[0])}; give item numbers"
                )
            self._numbers[group] = len(self._piles)
            self._piles.append(list(reversed(group)))
        return self._numbers[group]

    def hand_out(self, wanted: Counter[int], times: int) -> Iterator[tuple[Counter[int], int]]:
        """Runs of equal patterns that make up `times` bins. Counts are never expanded."""
        while True:
            items: Counter[int] = Counter()
            run = times
            for number, copies in wanted.items():
                pile = self._piles[number]
                while len(pile) > 1 and self._left[pile[-1]] < copies:
                    rest = max(0, self._left[pile[-1]])
                    items[pile.pop()] += rest
                    copies -= rest
                    run = min(run, 1) if rest else run
                items[pile[-1]] += copies
                if len(pile) > 1:
                    run = min(run, self._left[pile[-1]] // copies)
            for item, copies in items.items():
                self._left[item] -= copies * run
            yield items, run
            times -= run
            if not times:
                return


class Undetermined(InputError):
    """A way of reading fits the file, but does not say which items are meant."""
