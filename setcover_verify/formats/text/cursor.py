"""A cursor over the numbers of a benchmark file, which knows the line of each."""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import dropwhile

from setcover_verify.model.errors import InputError, TooLargeError
from setcover_verify.model.limits import MAX_ITEMS
from setcover_verify.model.reading import Number, brief

from .decoding import Line, lines
from .numerals import Notation, Reader, count

Field = tuple[str, Reader]

_MANY = 10_000


def data_lines(text: str) -> Iterator[tuple[int, list[str]]]:
    """Each line's number and words, without comments and without a title at the top."""
    split = ((n, line.partition("#")[0].replace(";", " ").split()) for n, line in lines(text))
    return dropwhile(lambda line: _is_title(line[1]), (line for line in split if line[1]))


def asides(text: str) -> Iterator[Line]:
    """What `data_lines` leaves out."""
    first = next(data_lines(text), (math.inf,))[0]
    commented = "#" in text
    for number, line in lines(text):
        if number < first:
            yield Line(number, line)
        elif not commented:
            return
        elif comment := line.partition("#")[2].strip():
            yield Line(number, comment)


def _is_title(words: list[str]) -> bool:
    return bool(re.match(r"\W*[^\W\d]{2}", words[0]) or re.match(r"[^\W\d]\w{2}", words[0]))


class Cursor:
    def __init__(self, text: str, decimal: str | None = None) -> None:
        self._text, self._lines = text, data_lines(text)
        marked = "," in text or "." in text
        words = (word for _, line in data_lines(text) for word in line) if marked else ()
        self._notation = Notation(words, decimal)
        self._pending: list[str] = []  # the rest of the current line, last word first
        self.line = 1

    def _load(self, what: str) -> None:
        if not self._pending:
            found = next(self._lines, None)
            if found is None:
                raise InputError(f"the file ends after line {self.line}, before {what}")
            self.line, self._pending = found[0], found[1][::-1]

    def take(self, what: str, reader: Reader) -> Number:
        """The next number, on this line or a later one."""
        self._load(what)
        return self._notation.read(self._pending.pop(), f"line {self.line}: {what}", reader)

    def take_many(self, what: str, total: int, reader: Reader) -> list[Number]:
        """So many numbers. If they are all that is left, each distinct word is read only once."""
        if not self._pending and total >= _MANY:
            words = "".join(self._text.split("\n", self.line)[self.line :]).split()
            with suppress(InputError):  # the slow way names the line
                if len(words) == total:
                    known = {word: self._notation.read(word, what, reader) for word in {*words}}
                    self._lines = iter(())
                    return list(map(known.__getitem__, words))
        return [self.take(f"{what} {k + 1} of {total}", reader) for k in range(total)]

    def amount(self, what: str, most: int = MAX_ITEMS, least: int = 0) -> int:
        """A number that announces how many things follow."""
        value = int(self.take(what, count))
        if value > most:
            raise TooLargeError(f"line {self.line}: {what} is {brief(value)}; the limit is {most}")
        if value < least:
            raise InputError(f"line {self.line}: {what} is {value}, but must be at least {least}")
        return value

    def record(self, what: str, fields: Sequence[Field]) -> list[Number]:
        """A line of exactly these fields, so that a lost number cannot shift those after it."""
        self._load(what)
        if len(self._pending) != len(fields):
            names = ", ".join(dict.fromkeys(name for name, _ in fields))
            raise InputError(
                f"line {self.line}: {what} needs {len(fields)} value(s) ({names}), "
                f"but the line has {len(self._pending)}"
            )
        return [self.take(f"the {name} of {what}", reader) for name, reader in fields]

    def members(self, what: str, most: int, size: int | None = None) -> list[int]:
        """Distinct numbers from 1 to `most`, less one each: `size` of them, or else a line."""
        if size is None:
            self._load(what)
        found: dict[int, None] = {}
        for _ in range(len(self._pending) if size is None else size):
            member = int(self.take(what, count))
            if not 1 <= member <= most or member - 1 in found:
                fault = "which is repeated" if member - 1 in found else f"not one of 1 to {most}"
                raise InputError(f"line {self.line}: {what} is {brief(member)}, {fault}")
            found[member - 1] = None
        return list(found)

    def label(self, what: str) -> str:
        """A line of text."""
        self._load(what)
        words, self._pending = self._pending, []
        return " ".join(reversed(words))

    def finish(self, announced: str) -> None:
        line, words = (self.line, self._pending[::-1]) if self._pending else (0, [])
        if not words:
            line, words = next(self._lines, (0, []))
        if words:
            raise InputError(f"line {line}: {brief(words[0])} follows the last of the {announced}")
