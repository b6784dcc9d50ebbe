"""The one place where bytes become text, and text becomes lines."""

import codecs
import json
import re
from collections.abc import Iterator, Mapping
from itertools import islice
from typing import NamedTuple, TypeVar

from setcover_verify.model.errors import InputError, TooLargeError
from setcover_verify.model.reading import brief

from .notes import note as note

T = TypeVar("T")

MAX_TOKENS = 10_000_000  # values, separators and line ends: what a reader's memory grows with

_TOKEN = re.compile(r"[^\s,;|]+|[\n\t,;|]")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1a\x1c-\x1f]")
INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u2060]")
_COLOUR = re.compile(r"\x1b\[[\d;]*m")
_FENCE = re.compile(r"(?m)^```\w* *$")
_FOREIGN = {
    b"\xd0\xcf\x11\xe0": "an xls or password-protected workbook; save it as plain xlsx or CSV",
    b"\x1f\x8b": "compressed with gzip; unpack it first",
    b"\xfd7zXZ": "compressed with xz; unpack it first",
    b"BZh91AY": "compressed with bzip2; unpack it first",
    b"PK\x03\x04": "a zip archive or a workbook, not text",
    b"%PDF-": "a PDF document; save the data as CSV",
    b"{\\rtf": "rich text (RTF); save it as plain text",
}


class Line(NamedTuple):
    number: int
    text: str


def decode(data: bytes, encoding: str | None = None) -> str:
    """Text with plain line ends and without invisible marks, colours or Markdown fences."""
    for signature, what in _FOREIGN.items():
        if data.startswith(signature):
            raise InputError(f"the file is {what}")
    text = _decoded(data, encoding).replace("\r\n", "\n").replace("\r", "\n")
    text = INVISIBLE.sub("", text).removesuffix("\x1a")  # DOS marks the end of a file
    text = _FENCE.sub("", _COLOUR.sub("", text))
    if control := _CONTROL.search(text):
        line = text.count("\n", 0, control.start()) + 1
        raise InputError(f"line {line}: the control character {control[0]!r} is not text")
    if not text or text.isspace():
        raise InputError("the file is empty")
    if len(text) > MAX_TOKENS and next(islice(_TOKEN.finditer(text), MAX_TOKENS, None), None):
        raise TooLargeError(f"the file has more than {MAX_TOKENS} values and separators")
    return text


def _decoded(data: bytes, encoding: str | None) -> str:
    # JSON's rule, a byte-order mark or else the zero bytes of an ASCII start, suits all formats.
    marked = json.detect_encoding(data)
    chosen = marked if encoding is None or marked != "utf-8" else encoding
    try:
        return data.decode(chosen)
    except UnicodeDecodeError as error:
        wide = error.encoding.startswith(("utf-16", "utf-32"))
        before = error.object[: error.start].decode(
            error.encoding if wide else "latin-1", "replace"
        )
        line = len(re.findall("\r\n?|\n", before)) + 1
    except (LookupError, ValueError):
        raise InputError(
            f"--encoding {brief(encoding)} is unknown, or is not this file's"
        ) from None
    if encoding is None and chosen == "utf-8" and _looks_western(data):
        note(f"line {line} is not UTF-8 and was read as Windows-1252; --encoding names another")
        return data.decode("cp1252")
    remedy = "; name the file's code page with --encoding, such as cp1250, cp1251 or cp932"
    name = codecs.lookup(chosen).name.removesuffix("-sig")
    raise InputError(f"line {line} is not valid {name}{remedy if marked == 'utf-8' else ''}")


def _looks_western(data: bytes) -> bool:
    """Accents stand among ASCII letters, while other scripts make runs of high bytes."""
    if not data.decode(errors="ignore").isascii():  # it is UTF-8 in part
        return False
    return not re.search(rb"[\x80-\xff]{4}|[\x81\x8d\x8f\x90\x9d]", data)


def lines(text: str) -> Iterator[Line]:
    """The lines that are not blank, stripped."""
    number, position = 1, 0
    for match in re.finditer(r"\S[^\n]*", text):
        number += text.count("\n", position, match.start())
        position = match.end()
        yield Line(number, match[0].rstrip())


def choose(found: Mapping[str, T], name: str | None, what: str) -> T:
    """The part of a file that the name option asks for."""
    if name is None and len(found) == 1:
        return next(iter(found.values()))
    if name is not None and name in found:
        return found[name]
    alike = [key for key in found if name and key.strip().casefold() == name.strip().casefold()]
    if len(alike) == 1:
        return found[alike[0]]
    names = [brief(key) for key in found]
    listed = ", ".join(names if len(names) <= 6 else [*names[:3], "…", names[-1]])
    fault = f"holds {len(found)} {what}s" if name is None else f"has no {what} {brief(name)}"
    raise InputError(f"the file {fault}; choose one with --name: {listed}")
