"""Moves on a packing instance, guided by a good packing of it."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations, groupby
from math import ceil, floor
from random import Random
from typing import Any, NamedTuple, Self

from setcover_verify.evidence.solution import Solution
from setcover_verify.model.cover import Use
from setcover_verify.model.instance import Instance
from setcover_verify.model.kinds import VectorPacking
from setcover_verify.model.linear import Linear
from setcover_verify.model.reading import Number, as_pattern, common_denominator

from .chunks import chunks
from .least_sizes import least_sizes

_FEW_PIECES = 40  # beyond this, moves on single pieces are too many to try
_EVERY_CAPACITY = 50
Sizes = tuple[Number, ...]


class Piece(NamedTuple):
    item: int
    bin: int
    size: Sizes  # one entry for each dimension


@dataclass(frozen=True)
class Sketch:
    """An instance as its pieces, in order, each in a bin. Other keys come from `origin`."""

    origin: Linear | VectorPacking
    capacity: Sizes
    pieces: Sequence[Piece]

    @classmethod
    def of(cls, instance: Linear | VectorPacking, cover: Solution | None) -> Self:
        """Pieces that the cover does not pack get a bin each."""
        homes: list[list[int]] = [[] for _ in instance.demands]
        bins = (use.items for use in (cover.patterns if cover else ()) for _ in range(use.times))
        for number, items in enumerate(bins):
            for item, copies in items:
                homes[item] += [number] * copies
        pieces = [
            Piece(item, homes[item].pop() if homes[item] else -1 - k, _vector(instance.sizes[item]))
            for k, item in enumerate(instance.piece_items)
        ]
        return cls(instance, _vector(instance.capacity), pieces)

    def bins(self) -> list[list[int]]:
        """Positions in `pieces`."""
        found: dict[int, list[int]] = {}
        for position, piece in enumerate(self.pieces):
            found.setdefault(piece.bin, []).append(position)
        return list(found.values())

    def built(self) -> tuple[Instance, Solution]:
        """The instance, and the bins as a solution that may be invalid. Raises InputError."""

        def written(size: Sizes) -> object:
            return size if isinstance(self.origin, VectorPacking) else size[0]

        data, items, numbers = self.origin.settings_json(), list[object](), []
        for (item, size), run in groupby(self.pieces, lambda piece: (piece.item, piece.size)):
            numbers += [len(items)] * (demand := len(list(run)))
            items.append(self.origin.item_json(item) | {"size": written(size), "demand": demand})
        if isinstance(self.origin, VectorPacking):
            data["capacity"] = self.capacity
        elif (factor := Fraction(self.capacity[0], self.origin.capacity)) != 1:
            unit = self.unit(0)
            for entry in [data, *data.get("bins", [])]:
                for key in entry.keys() & {"capacity", "kerf", "trim"}:
                    entry[key] = round(Fraction(entry[key]) * factor / unit) * unit
        uses = (Use(as_pattern(Counter(numbers[k] for k in held))) for held in self.bins())
        return Instance.from_dict({"kind": self.origin.kind, **data, "items": items}), Solution(
            tuple(uses)
        )

    def unit(self, axis: int) -> Fraction:
        numbers = [self.capacity[axis], *(piece.size[axis] for piece in self.pieces)]
        return Fraction(1, common_denominator(numbers, "the sizes"))

    def without(self, positions: Sequence[int]) -> Self:
        gone = set(positions)
        return replace(self, pieces=[p for k, p in enumerate(self.pieces) if k not in gone])

    def resized(self, axis: int, sizes: dict[int, Number], capacity: Number | None = None) -> Self:
        pieces = list(self.pieces)
        for k, size in sizes.items():
            pieces[k] = pieces[k]._replace(size=_with(pieces[k].size, axis, size))
        room = self.capacity if capacity is None else _with(self.capacity, axis, capacity)
        return replace(self, capacity=room, pieces=pieces)

    def joined(self, first: int, second: int) -> Self:
        pieces = list(self.pieces)
        size = tuple(a + b for a, b in zip(pieces[first].size, pieces[second].size, strict=True))
        pieces[first] = pieces[first]._replace(size=size)
        return replace(self, pieces=pieces).without([second])

    def scaled(
        self, axis: int, capacity: Number, unit: Number, rounding: Callable[[Any], int] | None
    ) -> Self:
        """Without a `rounding`, each bin's running load is rounded, so that full bins stay full."""
        factor, sizes = Fraction(capacity, self.capacity[axis] * unit), {}
        for held in self.bins():
            load: Number = 0
            for k in held:
                before, load = load, load + (size := self.pieces[k].size[axis])
                units = (
                    rounding(size * factor)
                    if rounding
                    else round(load * factor) - round(before * factor)
                )
                sizes[k] = max(units, size > 0) * unit
        return self.resized(axis, sizes, capacity)


def _vector(size: Number | Sizes) -> Sizes:
    return size if isinstance(size, tuple) else (size,)


def _with(sizes: Sizes, axis: int, value: Number) -> Sizes:
    return (*sizes[:axis], value, *sizes[axis + 1 :])


def drop_bins(sketch: Sketch) -> Iterator[Sketch]:
    for dropped in chunks(sketch.bins()):
        yield sketch.without([k for held in dropped for k in held])


def drop_pieces(sketch: Sketch) -> Iterator[Sketch]:
    yield from map(sketch.without, chunks(range(len(sketch.pieces))))


def join_pieces(sketch: Sketch) -> Iterator[Sketch]:
    for held in sketch.bins() if len(sketch.pieces) <= _FEW_PIECES else ():
        yield from (sketch.joined(*pair) for pair in combinations(held, 2))


def divide(sketch: Sketch) -> Iterator[Sketch]:
    """To each small capacity, and then to ever larger ones."""
    for axis, capacity in enumerate(sketch.capacity):
        for unit in dict.fromkeys([Fraction(1), sketch.unit(axis)]):
            target = 1
            while target < capacity / sketch.unit(axis):
                for rounding in (None, round, ceil, floor):
                    yield sketch.scaled(axis, target * unit, unit, rounding)
                few = target < _EVERY_CAPACITY and len(sketch.pieces) <= _FEW_PIECES
                target = target + 1 if few else 10 ** len(str(target))


def shave(sketch: Sketch) -> Iterator[Sketch]:
    """Scale down by ever less, for a fault that needs its numbers above some limit."""
    for axis, capacity in enumerate(sketch.capacity):
        unit = sketch.unit(axis)
        for shift in range(1, min(8, int(capacity / unit).bit_length())):
            target = capacity - (int(capacity / unit) >> shift) * unit
            yield from (sketch.scaled(axis, target, unit, way) for way in (None, ceil))


def least_numbers(sketch: Sketch) -> Iterator[Sketch]:
    for axis, capacity in enumerate(sketch.capacity):
        if found := least_sizes([piece.size[axis] for piece in sketch.pieces], capacity):
            yield sketch.resized(axis, dict(enumerate(found[0])), found[1])


def sort_pieces(sketch: Sketch) -> Iterator[Sketch]:
    """Equal pieces become one item, unless the solver needs them apart."""
    first: dict[object, int] = {}
    pieces = []
    for piece in sorted(sketch.pieces, key=lambda piece: piece.size):
        others = repr(sketch.origin.item_json(piece.item) | {"size": piece.size})
        pieces.append(piece._replace(item=first.setdefault(others, piece.item)))
    yield replace(sketch, pieces=pieces) if max(sketch.origin.demands, default=0) > 1 else sketch


MOVES = (drop_bins, drop_pieces, join_pieces, divide, least_numbers, shave, sort_pieces)


def nearby(sketch: Sketch, random: Random) -> Sketch:
    """A random step that keeps each bin's load in proportion, and may lose a piece."""
    axis = random.randrange(len(sketch.capacity))
    unit = sketch.unit(axis)
    if random.random() < 0.25:
        units = int(sketch.capacity[axis] / unit)
        target = random.randint((units + 1) // 2, max(units, min(2 * units, _EVERY_CAPACITY)))
        sketch = sketch.scaled(axis, target * unit, unit, None)
    for move in random.choices(("shift", "join"), (3, 1), k=random.choice((1, 1, 2, 3))):
        if not (shared := [held for held in sketch.bins() if len(held) > 1]):
            break
        first, second = random.sample(random.choice(shared), 2)
        giver, taker = (sketch.pieces[k].size[axis] for k in (first, second))
        if move == "join":
            sketch = sketch.joined(first, second)
        elif giver > unit:
            most = int(giver / unit) - 1
            amount = unit * random.choice((1, random.randint(1, most)))
            sketch = sketch.resized(axis, {first: giver - amount, second: taker + amount})
    return sketch
