"""Millions of lengths, one a line, as for packing sequences. Equal lines are merged."""

import codecs
import json
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from setcover_verify.formats.text.files import MAX_FILE_BYTES, FilePath, chunks, joined
from setcover_verify.formats.text.grid import MAX_TITLE_ROWS, Row
from setcover_verify.formats.text.notes import note
from setcover_verify.model.errors import InputError, TooLargeError
from setcover_verify.model.limits import MAX_ITEMS

MAX_LIST_BYTES = 2**30

_PLAIN = re.compile(r'\s*"?[\d.,]*"?\s*')


class Merged(NamedTuple):
    """Where each distinct line first stood, and by that line number how often it did."""

    lines: list[int]
    repeats: dict[int, int]

    def renumbered(self, rows: Iterable[Row]) -> Iterator[Row]:
        return (Row(line and self.lines[line - 1], cells) for line, cells in rows)


def read_merging(path: FilePath) -> tuple[bytes, Merged | None]:
    """The file's bytes; or, if it has more lengths than there may be items, its distinct lines."""
    stream = chunks(path)
    first = next(stream, b"")
    # Latin-1 keeps the bytes of every narrow encoding as they are.
    wide = json.detect_encoding(first) not in ("utf-8", "utf-8-sig")
    encoding = json.detect_encoding(first) if wide else "latin-1"
    sample = first[:20_000].decode(encoding, "replace").splitlines()[MAX_TITLE_ROWS + 1 : -1]
    if len(first) < MAX_ITEMS or not sample or not all(map(_PLAIN.fullmatch, sample)):
        return joined(chain([first], stream), path), None
    kept: list[bytes] = []
    counts, firsts = _count(_lines(_keeping(chain([first], stream), kept, path), encoding), path)
    numbers = [line for line in counts if line.strip() and _PLAIN.fullmatch(line)]
    total = sum(counts[line] for line in numbers)
    if total <= MAX_ITEMS or numbers[0].strip() in (str(total - 1), str(total - 2)):
        return joined(kept, path), None  # it is short, or starts with a count
    note(f"equal lines were merged: {total} lengths became {len(numbers)} items with demands")
    data = "\n".join(counts).encode("utf-16" if wide else encoding)
    return data, Merged(firsts, dict(zip(firsts, counts.values(), strict=True)))


def _keeping(stream: Iterable[bytes], kept: list[bytes], path: FilePath) -> Iterator[bytes]:
    """A pipe cannot be read again, so as much is kept as an ordinary file may have."""
    size = 0
    for chunk in stream:
        if size <= MAX_FILE_BYTES:
            kept.append(chunk)
        if (size := size + len(chunk)) > MAX_LIST_BYTES:
            raise TooLargeError(f"{path} is larger than {MAX_LIST_BYTES >> 20} MiB")
        yield chunk


def _lines(stream: Iterable[bytes], encoding: str) -> Iterator[list[str]]:
    rest = ""
    try:
        for text in codecs.iterdecode(stream, encoding):
            if len(rest) > len(text) + MAX_ITEMS:
                raise TooLargeError("a line of the list is too long")
            text = rest + text
            held = text.endswith("\r")  # perhaps half of a line end
            *lines, rest = (
                text[: len(text) - held].replace("\r\n", "\n").replace("\r", "\n").split("\n")
            )
            rest += "\r" * held
            yield lines
    except UnicodeError:
        raise InputError(f"the list is not valid {encoding}") from None
    yield [rest.rstrip("\r")]


def _count(batches: Iterable[list[str]], path: FilePath) -> tuple[Counter[str], list[int]]:
    counts: Counter[str] = Counter()
    firsts: list[int] = []
    before = size = 0
    for lines in batches:
        known = len(counts)
        counts.update(lines)
        position = 0
        for line in reversed(list(islice(reversed(counts), len(counts) - known))):
            position = lines.index(line, position)  # a Counter keeps the order of first sight
            firsts.append(before + position + 1)
            size += len(line)
        before += len(lines)
        if len(counts) > MAX_ITEMS + 2 * MAX_TITLE_ROWS or size > MAX_FILE_BYTES:
            raise TooLargeError(f"{path} has more than {MAX_ITEMS} rows that differ")
    return counts, firsts
