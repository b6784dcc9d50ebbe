"""The public solution type, and ways to build one from a solver's output."""

import warnings
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Self

from setcover_verify.model.cover import Cover, Use, supply
from setcover_verify.model.errors import InputError
from setcover_verify.model.instance import Instance
from setcover_verify.model.kinds import Generators, VectorPacking
from setcover_verify.model.linear import Linear
from setcover_verify.model.reading import (
    Number,
    abridged,
    as_pattern,
    brief,
    each,
    integer,
    signed,
)

# Here, so that `check` can offer them without loading the readers.
LAYOUTS = ("json", "vpsolver", "bins", "assignment", "table", "sets", "pace", "vector")

Size = Number | tuple[Number, ...]


class Solution(Cover):
    """A solution as stated. Nothing about it is checked until it is audited.

    `patterns` holds named tuples (items, times, bin), with `items` as (item, copies) pairs;
    `rejected` holds such pairs too. `from_dict` and `to_dict` convert the JSON forms.
    """

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(abridged(repr(self)))

    @classmethod
    def from_sizes(cls, instance: Instance, bins: Iterable[Iterable[Any]]) -> Self:
        """A solution from the sizes in each bin. A size that no item has makes it invalid.

        Raises InputError if the kind has no sizes, or if items of one size differ otherwise.
        """
        if not isinstance(instance, Linear | VectorPacking):
            raise InputError(f"kind {instance.kind} has no sizes; give item numbers instead")
        # Items of equal size are handed out in order, so the stack has the first on top.
        waiting: dict[Size, list[int]] = {}
        for item in reversed(range(len(instance.demands))):
            waiting.setdefault(instance.sizes[item], []).append(item)
        ambiguous = {s for s, items in waiting.items() if len(set(map(instance.key, items))) > 1}
        left = list(instance.demands)
        uses, unknown = [], []
        for position, sizes in enumerate(each(plain(bins), "bins", _read_sizes)):
            counts: Counter[int] = Counter()
            for size in sizes:
                if size in ambiguous:
                    raise InputError(
                        f"bins[{position}]: items of size {size} are not alike; give item numbers"
                    )
                if (items := waiting.get(size)) is None:
                    unknown.append(f"size {size} in bin {position}")
                    continue
                while len(items) > 1 and left[items[-1]] <= 0:
                    items.pop()
                left[items[-1]] -= 1
                counts[items[-1]] += 1
            uses.append(Use(as_pattern(counts)))
        return cls(tuple(uses), unknown=tuple(unknown))

    @classmethod
    def from_pieces(cls, instance: Instance, bins: Iterable[Iterable[int]]) -> Self:
        """A solution from bins of indexes into `instance.pieces`. One too large makes it invalid.

        A piece that is listed twice does not make up for an equal one that is left out.
        """
        items = instance.piece_items
        listed = each(plain(bins), "bins", lambda pieces, at: each(pieces, at, integer))
        unseen = set(range(len(items))).difference(*listed)
        short = {items[piece] for piece in unseen}
        uses, unknown, seen = [], [], set()
        for position, pieces in enumerate(listed):
            counts: Counter[int] = Counter()
            for piece in pieces:
                if not 0 <= piece < len(items):
                    unknown.append(f"piece {brief(piece)} in bin {position}")
                elif piece not in seen or items[piece] not in short:
                    counts[items[piece]] += 1
                seen.add(piece)
            uses.append(Use(as_pattern(counts)))
        return cls(tuple(uses), unknown=tuple(unknown))

    @classmethod
    def from_sets(cls, instance: Instance, chosen: Iterable[int]) -> Self:
        """A solution from the numbers of the chosen generators, each charged its own cost.

        A number that no generator has makes it invalid. Raises InputError for other kinds.
        """
        if not isinstance(instance, Generators):
            raise InputError(f"kind {instance.kind} has no sets to choose; give its bins instead")
        numbers = each(plain(chosen), "chosen", integer)
        known = range(len(instance.generators))
        uses = filled_generators(instance, [g for g in numbers if g in known])
        return cls(uses, unknown=tuple(f"set {brief(g)}" for g in numbers if g not in known))


def warn_of_repricing(instance: Instance, solution: Cover) -> None:
    """A solver that lists its chosen sets' elements is charged for cheaper supersets instead."""
    if not isinstance(instance, Generators):
        return
    unstated = {use.items for use in solution.patterns if use.bin is None}
    if any(
        slots in unstated and instance.realise(slots)[0] < w for slots, w in instance.generators
    ):
        # Always the same words, so that a property test shows them once.
        warnings.warn(
            "a listed pattern is exactly a dearer generator, but is charged the cheapest that "
            "holds it; to pay for the chosen sets, give their numbers (Solution.from_sets, or "
            "--layout sets)",
            stacklevel=2,
        )


def filled_generators(instance: Generators, chosen: Sequence[int]) -> tuple[Use, ...]:
    """A use for each chosen generator. A slot holds its own item unless a smaller one needs it."""
    offered = [Use(instance.generators[g].slots, 1, g) for g in chosen]
    demands = as_pattern(dict(enumerate(instance.demands)))
    held = instance.pairs and instance.order.assignment(demands, as_pattern(supply(offered)))
    if not held:
        return tuple(offered)
    uses = []
    for use in offered:
        counts: Counter[int] = Counter()
        for slot, room in use.items:
            for item, waiting in held[slot].items():
                taken = min(room, waiting)
                counts[item] += taken
                held[slot][item] -= taken
                room -= taken
            counts[slot] += room
        uses.append(use._replace(items=as_pattern(counts)))
    return tuple(uses)


def _read_sizes(value: object, place: str) -> list[Size]:
    def read(size: object, at: str) -> Size:
        return tuple(each(size, at, signed)) if isinstance(size, list) else signed(size, at)

    return each(value, place, read)


def plain(value: Any, depth: int = 3) -> Any:
    """Sets, arrays and other iterables as nested lists."""
    if depth and isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping):
        return [plain(entry, depth - 1) for entry in value]
    return value


def as_solution(value: object) -> Solution:
    """A Solution from itself, from either JSON form, or from any iterables of item numbers."""
    # Reading a Solution's own form again refuses one that was put together with wrong types.
    return Solution.from_dict(value.to_dict() if isinstance(value, Cover) else plain(value))
