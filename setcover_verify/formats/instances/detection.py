"""Reading an instance: tell its format from its content, and hand it to that reader."""

import os
import re
from collections.abc import Callable
from itertools import islice
from typing import Any

from setcover_verify.formats.text.cursor import Cursor, data_lines
from setcover_verify.formats.text.decoding import choose, decode
from setcover_verify.formats.text.files import FilePath, blaming, read_bytes
from setcover_verify.formats.text.grid import HEAD, text_grid, text_header
from setcover_verify.formats.text.numerals import looks_numeric
from setcover_verify.formats.text.workbook import is_workbook, sheet_grid
from setcover_verify.kernel.certificate import FORMAT as CERTIFICATE
from setcover_verify.model.errors import InputError
from setcover_verify.model.instance import Instance
from setcover_verify.model.reading import brief, parse_json

from . import bpplib, orlib, vpsolver, vsbpp
from .capacity import with_capacity
from .cutting_list import CUTTING_LIST, NO_HEADER, read_cutting_list, read_size_list

_JSON_START = re.compile(r'(?:\s*+(?://|/\*|#).*+){0,9}\s*+(\{|\[\s*[-\d"\[\]{])')
_PAIR = re.compile(r"[\d.]+,\d+")
_SINGLE: dict[str, Callable[[Cursor], dict[str, Any]]] = {
    "bpp": bpplib.read_bpp,
    "csp": bpplib.read_csp,
    "vbp": vpsolver.read_vbp,
    "mvp": vpsolver.read_mvp,
    "orlib-scp": orlib.read_scp,
    "vsbpp": vsbpp.read_vsbpp,
}
WRITERS: dict[str, Callable[[Instance], str]] = {
    "bpp": bpplib.write_bpp,
    "csp": bpplib.write_csp,
    "vbp": vpsolver.write_vbp,
    "mvp": vpsolver.write_mvp,
    "orlib-binpack": orlib.write_binpack,
    "orlib-scp": orlib.write_scp,
}
FORMATS = (
    "json",
    "bpp",
    "csp",
    "vbp",
    "mvp",
    "orlib-binpack",
    "orlib-scp",
    "csv",
    "tsv",
    "xlsx",
    "vsbpp",
)


def read_instance(
    path: FilePath,
    *,
    format: str | None = None,
    capacity: object = None,
    name: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Instance:
    """Read an instance file. Raises InputError, naming the cause and the line.

    Args:
        format: one of FORMATS; detected from the content by default.
        capacity: for files that state none; a number, or one for each dimension.
        name: the instance or sheet to read, in a file of several. `file#name` says the same.
        encoding: the code page of a file that is not Unicode.
        decimal: "point" or "comma", where the file leaves open what 1,200 means.
    """
    path, name = locate(path, name)
    data = read_bytes(path)
    with blaming(path):
        return parse_instance(data, format, capacity, name, encoding, decimal)


def locate(path: FilePath, name: str | None) -> tuple[FilePath, str | None]:
    """The file and the name in `file#name`, unless there is a file of that whole name."""
    file, mark, suffix = os.fsdecode(path).rpartition("#")
    if mark and name is None and not os.path.exists(path) and os.path.isfile(file):
        return file, suffix
    return path, name


def parse_instance(
    data: bytes,
    format: str | None = None,
    capacity: object = None,
    name: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Instance:
    if format is not None and format not in FORMATS:
        raise InputError(f"the format {brief(format)} is unknown; use one of {', '.join(FORMATS)}")
    if format == "xlsx" or (format is None and is_workbook(data)):
        form = read_cutting_list(sheet_grid(data, CUTTING_LIST, name, decimal))
    else:
        found = _text_forms(decode(data, encoding), format, decimal, capacity is not None)
        if name is not None and "" in found:
            raise InputError("--name is for files of several instances, but this file has one")
        form = choose(found, name, "instance")
    return Instance.from_dict(with_capacity(form, capacity, decimal))


def _text_forms(
    text: str, format: str | None, decimal: str | None, has_capacity: bool
) -> dict[str, Any]:
    """The JSON form of each instance, by name. A file's only instance may have the empty name."""
    if format == "json" or (format is None and _JSON_START.match(text)):
        value = parse_json(text)
        return {"": value.get("instance") if is_certificate(value) else value}
    if format in ("csv", "tsv"):
        grid = text_grid(text, CUTTING_LIST, decimal)
        return {"": read_cutting_list(grid) if grid else read_size_list(text, decimal)}
    if format is not None:
        return _benchmark_forms(text, format, decimal)
    uncommented = re.sub(r"(?m)(?<![^\s])# .*", "", text[:HEAD])
    if text_header(uncommented, CUTTING_LIST) and (grid := text_grid(text, CUTTING_LIST, decimal)):
        return {"": read_cutting_list(grid)}
    detected = _detect(text, decimal)
    try:
        return _benchmark_forms(text, detected, decimal)
    except InputError as error:
        hint = f"read as {detected}"
        if has_capacity or not looks_numeric(text.split(None, 1)[0]):
            hint += f"; {NO_HEADER}, and a bare list of sizes needs --format csv"
        raise type(error)(f"{error} ({hint})") from None


def _benchmark_forms(text: str, format: str, decimal: str | None) -> dict[str, Any]:
    cursor = Cursor(text, decimal)
    if format == "orlib-binpack":
        return orlib.read_binpack(cursor)
    return {"": _SINGLE[format](cursor)}


def is_certificate(value: object) -> bool:
    return isinstance(value, dict) and value.get("format") == CERTIFICATE


def _detect(text: str, decimal: str | None) -> str:
    """Only the first lines decide, so that a damaged file is not taken for another format."""
    top = list(islice(data_lines(text), 4))
    head = [words for _, words in top]
    if not head or not looks_numeric(head[0][0]):
        line = top[0][0] if top else 1
        raise InputError(f"line {line} starts none of the known formats; {NO_HEADER}")
    if head[::2] == [["1"], ["0"]] and len(head) == 3:
        raise InputError("line 3 may be a size or a count; give --format bpp or --format vbp")
    widths = [len(words) for words in head] + [0] * 3
    if widths[0] == 2:
        return "orlib-scp"
    if widths[1] and not looks_numeric(head[1][0]) and widths[2] == 3:
        return "orlib-binpack"
    if widths[1] > 1 or (head[0] == ["1"] and widths[2:4] == [1, 2]):
        return "vbp"
    if widths[2] > 2 and head[0] != [str(widths[2])]:
        return "mvp"
    if widths[2] == 2:
        return "csp"
    rows = (words for _, words in islice(data_lines(text), 2, None))
    if widths[2] and decimal is None and all(_PAIR.fullmatch(words[0]) for words in rows):
        raise InputError(
            f"line {top[2][0]}: {brief(head[2][0])} may be one size or a size and a demand; "
            "give --decimal comma, or put a space between size and demand"
        )
    return "bpp"
