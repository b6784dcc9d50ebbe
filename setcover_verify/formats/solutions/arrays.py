"""Solutions that are nothing but numbers: a bin for each piece, the chosen sets, or 0/1 values."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain, repeat
from typing import Any

from setcover_verify.evidence.solution import Solution, filled_generators
from setcover_verify.formats.programs.decoding import chosen_generators, whole_values
from setcover_verify.formats.text.notes import note
from setcover_verify.model.errors import InputError
from setcover_verify.model.kinds import Generators
from setcover_verify.model.reading import brief, integer

from .catalogue import Catalogue, Strays
from .figures import Figures
from .readings import Reading, settle
from .statement import Bin, Piece, Statement, Undetermined, pass_over

_TRUTH = {"true": "1", "false": "0"}
_BINARY = re.compile(
    r"true|false|-?0(\.(0*|0000\d+))?|1(\.(0*|0000\d+))?|0\.9999\d+|-?\d(\.\d+)?e-(0[5-9]|[1-9]\d)",
    re.I,
)


def assigned(
    labels: Sequence[tuple[object, str]],
    catalogue: Catalogue,
    frame: Statement,
    known: Mapping[object, Bin],
) -> Solution:
    """The k-th label is the bin of the k-th piece, an item's copies in a row. None is no bin.

    `frame` has what is stated of the whole, and `known` what is stated of single bins.
    """
    demands = enumerate(catalogue.instance.demands)
    items = chain.from_iterable(repeat(str(item), min(n, len(labels))) for item, n in demands)
    statement = replace(frame, rejected=Bin(), unknown=[])
    bins: dict[object, Bin] = {}
    for position, (label, place) in enumerate(labels):
        if (item := next(items, None)) is None:
            statement.unknown.append(f"entry {position + 1} in {place}")
        elif label is None:
            statement.rejected.pieces.append(item)
        else:
            if label not in bins:
                bins[label] = replace(known.get(label) or Bin(place=place), pieces=[])
            bins[label].pieces.append(item)
    statement.bins = list(bins.values())
    _pass_over_idle(stated for label, stated in known.items() if label not in bins)
    return catalogue.resolve(statement, "number")


def _pass_over_idle(bins: Iterable[Bin]) -> None:
    places = (f.place for stated in bins for f in stated.figures if f.text != "0")
    pass_over([f"{place}, for bins that hold nothing" for place in places])


@dataclass
class Array:
    """Rows of words, each with its place. `frame` has what else the file states."""

    rows: Sequence[Sequence[str]]
    places: Sequence[str]
    catalogue: Catalogue
    frame: Statement
    known: Mapping[Any, Bin] = field(default_factory=dict)  # of single bins, by their number

    @property
    def _entries(self) -> list[tuple[str, str]]:
        return [(word, at) for row, at in zip(self.rows, self.places, strict=True) for word in row]

    def _is_line(self) -> bool:
        return len(self.rows) == 1 or all(len(row) == 1 for row in self.rows)

    def is_flat(self) -> bool:
        """Whether it is one row or one column of whole numbers."""
        words = set(chain(*self.rows)) if self._is_line() else ()
        return bool(words) and all(re.fullmatch(r"-?\d+(\.0*)?", word) for word in words)

    def _numbers(self, what: str) -> list[tuple[int, str]]:
        return [(integer(word, f"{at}: the {what}"), at) for word, at in self._entries]

    def _generators(self, layout: str) -> Generators:
        instance = self.catalogue.instance
        if not isinstance(instance, Generators):
            raise InputError(f"the layout {layout} is for kind generators, not {instance.kind}")
        return instance

    def own_layout(self) -> str | None:
        """A layout that leaves no doubt, since as a list of items the array would make no sense."""
        instance, rows = self.catalogue.instance, self.rows
        if not rows or not all(_BINARY.fullmatch(word) for row in rows for word in row):
            return "pace" if self._is_counted() and not self._may_be_plain() else None
        truths = any(word.lower() in _TRUTH for word in chain(*rows))
        if isinstance(instance, Generators):
            sets = len(instance.generators)
            plain = sets > 2 and max(instance.demands, default=0) <= 1
            return "vector" if truths or (plain and sum(map(len, rows)) == sets) else None
        shape = {len(rows), *map(len, rows)}
        sides = {len(instance.demands), self.catalogue.pieces}
        fits = not self._is_line() and any(side > 2 for side in shape & sides)
        return "vector" if truths or (fits and len(set(map(len, rows))) == 1) else None

    def _is_counted(self) -> bool:
        """Whether a first line counts the sets that follow."""
        rows = self.rows
        if not isinstance(self.catalogue.instance, Generators) or not rows:
            return False
        shaped = len(rows) == 2 or self._is_line()
        words = list(chain(*rows[1:]))
        return shaped and list(rows[0]) == [str(len(words))] and all(map(str.isdecimal, words))

    def _may_be_plain(self) -> bool:
        """A rising column may be sets throughout, and PACE's form has neither costs nor a set 0."""
        numbers = [number for number, _ in self._numbers("set")]
        rising = self._is_line() and numbers == sorted(set(numbers))
        return rising or 0 in numbers or not self.catalogue.instance.cost_values() <= {1}

    def readings(self, layout: str | None, first: int | None) -> Iterator[Reading]:
        """Those that the layout asks for, or without one the rivals of a bin a line."""
        flat = layout is None and self.is_flat()
        if layout == "vector":
            yield Reading({"layout": layout}, lambda _: self._vector())
        if layout == "assignment" or (flat and sum(map(len, self.rows)) >= self.catalogue.pieces):
            yield Reading({"layout": "assignment"}, lambda _: self._assignment())
        if layout == "sets" or (flat and isinstance(self.catalogue.instance, Generators)):
            for start in (0, 1) if first is None else (first,):
                options = {"layout": "sets", "first-index": start}
                yield Reading(options, partial(self._sets, "sets", start))
        if layout == "pace" or (layout is None and self._is_counted()):
            start = 1 if first is None else first
            yield Reading(
                {"layout": "pace", "first-index": start}, partial(self._sets, "pace", start)
            )

    def read(self, layout: str, first: int | None) -> Solution:
        solution = settle(self.readings(layout, first))
        note(f"the solution was read as with --layout {layout}")
        return solution

    def _assignment(self) -> Solution:
        labels = [(None if n < 0 else n, place) for n, place in self._numbers("bin")]
        return assigned(labels, self.catalogue, self.frame, self.known)

    def _sets(self, layout: str, first: int, lenient: bool) -> Solution:
        instance, numbers = self._generators(layout), self._numbers("set")
        if layout == "pace":
            announced, place = numbers.pop(0) if numbers else (1, "no line")
            if announced != len(numbers):
                raise InputError(f"{place} announces {announced} sets, but {len(numbers)} follow")
        sets = range(first, len(instance.generators) + first)
        chosen = [number - first for number, _ in numbers if number in sets]
        unknown = [f"set {brief(n)} in {place}" for n, place in numbers if n not in sets]
        if unknown and not (lenient and (self.catalogue.told or len(unknown) <= len(chosen))):
            raise Strays(len(unknown), len(numbers), unknown[0])
        uses = filled_generators(instance, chosen)
        return self._checked(Solution(uses, cost=self.frame.cost, unknown=tuple(unknown)))

    def _checked(self, solution: Solution) -> Solution:
        figures = Figures(self.catalogue.instance, self.frame.notation)
        figures.check_totals(solution.patterns, self.frame.figures)
        if figures.doubts and not solution.unknown:
            raise Undetermined(figures.doubts[0])
        return solution

    def _vector(self) -> Solution:
        """How often each set is chosen; or for each bin, how many of each item it holds."""
        instance = self.catalogue.instance
        values = whole_values((_TRUTH.get(word.lower(), word), at) for word, at in self._entries)
        if isinstance(instance, Generators):
            if len(values) != len(instance.generators):
                raise InputError(
                    f"the vector has {len(values)} entries for {len(instance.generators)} sets"
                )
            return self._checked(
                Solution(chosen_generators(instance, values), cost=self.frame.cost)
            )
        width, items = len(self.rows[0]) if self.rows else 0, range(len(instance.demands))
        for row, place in zip(self.rows, self.places, strict=True):
            if len(row) != width:
                raise InputError(f"{place} has {len(row)} entries, but the first row has {width}")
        rows = [values[k : k + width] for k in range(0, len(values), width or 1)]
        sides = (len(items), self.catalogue.pieces)
        if width in sides and len(rows) in sides and not self.catalogue.told:
            raise InputError(
                "the bins may be the matrix's rows or its columns; "
                "give --layout vector if each row is a bin"
            )
        if width not in sides and not any(stated.times != 1 for stated in self.known.values()):
            rows = [list(column) for column in zip(*rows, strict=True)]
        if not rows or len(rows[0]) not in sides:
            raise InputError(
                f"neither rows nor columns have an entry for each of {len(items)} items"
            )
        order = items if len(rows[0]) == len(items) else instance.piece_items
        bins = []
        for position, counts in enumerate(rows):  # a model has more bins than it uses
            held = [Piece(str(item), "", n) for item, n in zip(order, counts, strict=True) if n]
            bins += [replace(self.known.get(position) or Bin(), pieces=[*held])] if held else []
        _pass_over_idle(b for k, b in self.known.items() if k >= len(rows) or not any(rows[k]))
        return self.catalogue.resolve(replace(self.frame, bins=bins), "number")
