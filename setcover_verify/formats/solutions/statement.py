"""A solution as a file states it, before its words are taken for items."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from setcover_verify.formats.text.notes import unused
from setcover_verify.formats.text.numerals import Notation
from setcover_verify.model.errors import InputError
from setcover_verify.model.reading import Number


class Piece(NamedTuple):
    """A word for an item. A name, size or material that stands beside it must agree with it."""

    word: str
    place: str
    copies: int = 1
    name: str = ""
    size: str = ""
    material: str = ""


class Figure(NamedTuple):
    """A number that a file states beside the pieces, such as a bin's waste."""

    kind: str
    text: str
    place: str
    or_total: bool = False  # whether it may speak of all bins, or of all of one material


@dataclass(slots=True)
class Bin:
    """A bare word is one piece. Large files have millions, so they get no record of their own."""

    pieces: list[str | Piece] = field(default_factory=list)
    times: int = 1
    bin_type: int | None = None
    place: str = ""
    figures: Sequence[Figure] = ()
    material: str = ""


@dataclass
class Statement:
    bins: list[Bin] = field(default_factory=list)
    rejected: Bin = field(default_factory=Bin)
    cost: Number | None = None
    unknown: list[str] = field(default_factory=list)
    notation: Notation = field(default_factory=lambda: Notation((), "point"))
    figures: list[Figure] = field(default_factory=list)  # of the whole
    unclear: str = ""  # why the pieces could be counted in another way
    headed: bool = False  # whether headings vouch for the meaning of each number

    def words(self) -> set[str]:
        pieces = (piece for stated in [self.rejected, *self.bins] for piece in stated.pieces)
        return {piece if isinstance(piece, str) else piece.word for piece in pieces}


class Undetermined(InputError):
    """A way of reading fits the file's words, but leaves open what was done."""


class Miscounted(InputError):
    """Under some way of reading, the bins are not as many as the file announces."""


def pass_over(parts: Sequence[str], why: str = "ignored") -> None:
    """One note for all that is left out for one reason."""
    if listed := list(dict.fromkeys(parts)):
        more = f", and {len(listed) - 10} more" if len(listed) > 10 else ""
        unused(f"{why}: {', '.join(listed[:10])}{more}")
