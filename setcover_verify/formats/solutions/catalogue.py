"""The items that a statement's words stand for."""

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain, repeat

from setcover_verify.evidence.solution import Solution
from setcover_verify.formats.text.notes import note
from setcover_verify.formats.text.numerals import Notation, Stored
from setcover_verify.model.cover import Use, judge
from setcover_verify.model.errors import InputError, MisfitError
from setcover_verify.model.instance import Instance
from setcover_verify.model.kinds import VectorPacking
from setcover_verify.model.linear import Linear
from setcover_verify.model.packing import Packing
from setcover_verify.model.reading import Pattern, as_pattern, brief, integer, signed

from .figures import Figures, in_unit
from .statement import Bin, Piece, Statement, Undetermined

Group = tuple[int, ...]  # items that a word does not tell apart
Key = str | tuple[str, str, str, str]  # a bare word, or one with a name, a size and a material

_BARE = {str, Stored, int}
_LENGTHS = ("capacity", "size", "aside")


class Strays(InputError):
    """Under some way of reading, words stand for no item."""


def folded(name: str) -> str:
    return " ".join(unicodedata.normalize("NFC", name).casefold().split())


def _grouped(pairs: Iterable[tuple[int, Hashable]]) -> dict[Hashable, Group]:
    groups: dict[Hashable, list[int]] = defaultdict(list)
    for item, key in pairs:
        groups[key].append(item)
    return {key: tuple(items) for key, items in groups.items()}


def _key(piece: str | Piece, material: str) -> Key:
    if isinstance(piece, str):
        return (piece, "", "", material) if material else piece
    return piece.word, piece.name, piece.size, piece.material or material


class Catalogue:
    """An instance's items, by number, name and size."""

    def __init__(self, instance: Instance, told: bool = False) -> None:
        """With `told`, an option has said how to read the words, so none is misunderstood."""
        self.instance, self.told = instance, told
        self.items, self.pieces = len(instance.demands), sum(instance.demands)
        self.has_names = instance.names.count(None) < self.items
        self.sizes = instance.sizes if isinstance(instance, Linear | VectorPacking) else None
        self.materials = {folded(material) for material in set(instance.materials) if material}

    @cached_property
    def _names(self) -> tuple[dict[Hashable, Group], dict[Hashable, Group]]:
        names = [pair for pair in enumerate(self.instance.names) if pair[1] is not None]
        return _grouped(names), _grouped((item, folded(name or "")) for item, name in names)

    @cached_property
    def _by_size(self) -> dict[Hashable, Group]:
        return _grouped(enumerate(self.sizes or ()))

    def tells_by(self, way: str) -> bool:
        return {"name": self.has_names, "size": self.sizes is not None}.get(way, True)

    def named(self, word: str) -> Group:
        if not self.has_names:
            return ()
        return self._names[0].get(word) or self._names[1].get(folded(word), ())

    def is_size(self, word: str, decimal: str | None = None) -> bool:
        try:
            return self._size(word, "", Notation([word], decimal)) in self._by_size
        except InputError:
            return False

    def _size(self, word: str, place: str, notation: Notation) -> Hashable:
        if isinstance(self.instance, VectorPacking):
            parts = word.lower().replace("×", "x").split("x")
            return tuple(notation.read(part.strip(), place, signed) for part in parts)
        if word.startswith(("-", "−")):
            return notation.read(word, place, signed)
        return in_unit(self.instance, word, place, notation).value

    def _find(self, key: Key, at: str, by: str, first: int, notation: Notation) -> Group:
        """The items that a piece may be. Raises InputError if its word is of the wrong sort."""
        word, name, size, material = (key, "", "", "") if isinstance(key, str) else key
        if by == "name":
            group = self.named(word)
        elif by == "size":
            group = self._by_size.get(self._size(word, f"{at}: the item", notation), ())
        else:
            item = int(notation.read(word, f"{at}: the item", integer)) - first
            group = (item,) if 0 <= item < self.items else ()
        if name and self.has_names:
            name, names = folded(name), self.instance.names
            group = tuple(item for item in group if folded(names[item] or "") == name)
        if size and self.sizes is not None:
            value = self._size(size, f"{at}: the size", notation)
            group = tuple(item for item in group if self.sizes[item] == value)
        if material and self.materials:
            material, materials = folded(material), self.instance.materials
            group = tuple(item for item in group if folded(materials[item] or "") == material)
        return group

    def _groups(self, statement: Statement, by: str, first: int, lenient: bool) -> dict[Key, Group]:
        """Unless `lenient`, raises Strays at the first word that is no item."""
        groups: dict[Key, Group] = {}
        group: Group
        for stated in chain(statement.bins, [statement.rejected]):
            material = stated.material
            for piece in stated.pieces:
                key = piece if type(piece) is str and not material else _key(piece, material)
                if key in groups:
                    continue
                if by == "number" and isinstance(key, str) and key.isdecimal() and len(key) < 19:
                    item = int(key) - first
                    group = groups[key] = (item,) if 0 <= item < self.items else ()
                else:
                    place = stated.place if isinstance(piece, str) else piece.place
                    group = groups[key] = self._find(key, place, by, first, statement.notation)
                    if len(group) > 1:
                        self._require_alike(group, key, place, by)
                if not (group or lenient):
                    raise Strays
        return groups

    def _require_alike(self, group: Group, key: Key, place: str, by: str) -> None:
        instance = self.instance
        if by == "size" and instance.item_keys == "size" and len(instance.by_material) == 1:
            return
        if not isinstance(instance, Packing) or len(set(map(instance.key, group))) > 1:
            word = key if isinstance(key, str) else key[0]
            several = len({instance.materials[item] for item in group}) > 1
            raise Undetermined(
                f"{place}: {brief(word)} fits several items that differ, such as "
                f"{instance.label(group[0])}; give item numbers{' or materials' * several}"
            )

    def _unknown(self, statement: Statement, groups: dict[Key, Group], by: str) -> list[str]:
        """A few words that are no items are the solver's slips. Many are our misreading."""
        unknown: list[str] = []
        words = bins = spoiled = 0
        for stated in chain(statement.bins, [statement.rejected]):
            before = len(unknown)
            for piece in stated.pieces:
                if not groups[key := _key(piece, stated.material)]:
                    text = (
                        key if isinstance(key, str) else " ".join(dict.fromkeys(filter(None, key)))
                    )
                    place = stated.place if isinstance(piece, str) else piece.place
                    unknown.append(f"{'size ' * (by == 'size')}{text[:40]} in {place}")
            words += len(stated.pieces)
            bins += bool(stated.pieces)
            spoiled += len(unknown) > before
        recurring = 2 * spoiled > bins and (bins > 1 or by == "size")
        if not self.told and (2 * len(unknown) > words or recurring):
            raise Strays(len(unknown), words, unknown[0])
        return unknown

    def may_be_counts(self, bins: Iterable[Sequence[object]]) -> bool:
        """Whether every bin has a number for each item, and these are no list of all items."""
        words: set[str] = set()
        for pieces in bins:
            if self.told or len(pieces) != self.items or not set(map(type, pieces)) <= _BARE:
                return False
            words.update(map(str, pieces))
        numbers = [{str(item + first) for item in self.instance.demanded} for first in (0, 1)]
        listed = any(wanted <= words for wanted in numbers) or all(map(self.is_size, words))
        return (
            self.items > 1
            and not listed
            and all(map(str.isdecimal, words))
            and bool(words & {"0", "1"})
        )

    def resolve(
        self, statement: Statement, by: str, first: int = 0, lenient: bool = True
    ) -> Solution:
        """The solution if words are items' numbers from `first`, names or sizes.

        Raises Strays for a word that is no item; if `lenient`, only for too many.
        """
        if by == "size" and self.sizes is None:
            raise InputError(f"kind {self.instance.kind} has no sizes to tell items by")
        groups = self._groups(statement, by, first, lenient)
        if by == "number" and self.may_be_counts(stated.pieces for stated in statement.bins):
            raise Undetermined(
                "each bin may give a count for every item; then give --layout vector, "
                "or else --items-by number"
            )
        unknown = [] if all(groups.values()) else self._unknown(statement, groups, by)
        if statement.unclear:
            raise Undetermined(statement.unclear)
        stock, figures = _Stock(self.instance, groups), Figures(self.instance, statement.notation)
        # One length for the whole file is that of each bin that states none.
        shared = [f._replace(or_total=False) for f in statement.figures if f.kind == "capacity"]
        shared = shared if len(shared) == 1 and self.instance.open_choice() else []
        uses = []
        for stated in statement.bins:
            own = stated.figures
            if shared and stated.bin_type is None and all(f.kind not in _LENGTHS for f in own):
                own = [*shared, *own]
            for items, times in stock.patterns(stated):
                use = Use(items, times, stated.bin_type)
                if own and not unknown:
                    uses += figures.settled(use, own)
                else:
                    uses.append(use)
        [(rejected, _)] = stock.patterns(statement.rejected)
        solution = Solution(tuple(uses), rejected, statement.cost, (*statement.unknown, *unknown))
        if not unknown:
            figures.check_totals(uses, statement.figures)
        if figures.doubts:
            # Without headings, a figure that disagrees may mean that the line was misread.
            if not statement.headed or _is_valid(self.instance, solution):
                raise Undetermined(f"{figures.doubts[0]}; correct that figure or delete it")
            note(figures.doubts[0])
        return solution


def _is_valid(instance: Instance, solution: Solution) -> bool:
    try:
        judge(instance, solution)
    except MisfitError:
        return False
    return True


class _Stock:
    """Hands out interchangeable items in order, each as often as it is demanded."""

    def __init__(self, instance: Instance, groups: dict[Key, Group]) -> None:
        self._groups = groups
        self._left = list(instance.demands)
        # The next item is on top, and the last takes any surplus. A group is known by its number.
        self._piles: list[list[int]] = []
        self._pile_of: dict[Key, int] = {}
        numbers: dict[Group, int] = {}
        for key, group in groups.items():
            if len(group) > 1:
                if (number := numbers.setdefault(group, len(numbers))) == len(self._piles):
                    self._piles.append(list(reversed(group)))
                self._pile_of[key] = number

    def patterns(self, stated: Bin) -> Iterable[tuple[Pattern, int]]:
        if stated.times == 1 and (items := self._one_by_one(stated)) is not None:
            items.sort()
            distinct = len(set(items)) == len(items)
            return [(tuple(zip(items, repeat(1)) if distinct else Counter(items).items()), 1)]
        wanted: Counter[int] = Counter()  # piles by number, and single items as ~item
        for piece in stated.pieces:
            if group := self._groups[key := _key(piece, stated.material)]:
                copies = 1 if isinstance(piece, str) else piece.copies
                wanted[self._pile_of.get(key, ~group[0])] += copies
        return [(as_pattern(items), run) for items, run in self._hand_out(+wanted, stated.times)]

    def _one_by_one(self, stated: Bin) -> list[int] | None:
        """The quick way, for bare words."""
        words = [piece for piece in stated.pieces if isinstance(piece, str)]
        if stated.material or len(words) < len(stated.pieces):
            return None
        items, left = [], self._left
        for word in words:
            if len(group := self._groups[word]) > 1:
                pile = self._piles[self._pile_of[word]]
                while left[pile[-1]] <= 0 and len(pile) > 1:
                    pile.pop()
                item = pile[-1]
            elif group:
                item = group[0]
            else:
                continue
            left[item] -= 1
            items.append(item)
        return items

    def _hand_out(self, wanted: Counter[int], times: int) -> Iterator[tuple[Counter[int], int]]:
        """Runs of equal patterns that make up `times` bins. Counts are never expanded."""
        while True:
            items: Counter[int] = Counter()
            run = times
            for number, copies in wanted.items():
                pile = self._piles[number] if number >= 0 else [~number]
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
