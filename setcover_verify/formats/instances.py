"""Reading an instance: tell its format from its content, and hand it to that reader."""

import os
import re
from collections.abc import Callable, Mapping
from itertools import islice
from typing import Any, TypeVar

from ..kernel.certificate import FORMAT as CERTIFICATE
from ..kernel.errors import InputError
from ..kernel.instance import Instance
from ..kernel.reading import brief, parse_json
from . import bpplib, orlib, vpsolver
from .capacity import with_capacity
from .cursor import Cursor, data_lines
from .files import FilePath, blaming, read_bytes
from .numerals import looks_numeric
from .text import decode

T = TypeVar("T")

_SINGLE: dict[str, Callable[[Cursor], dict[str, Any]]] = {
    "bpp": bpplib.read_bpp,
    "csp": bpplib.read_csp,
    "vbp": vpsolver.read_vbp,
    "mvp": vpsolver.read_mvp,
    "orlib-scp": orlib.read_scp,
}
FORMATS = ("json", "bpp", "csp", "vbp", "mvp", "orlib-binpack", "orlib-scp", "csv", "tsv", "xlsx")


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
    if format is not None and format not in FORMATS:
        raise InputError(f"the format {brief(format)} is unknown; use one of {', '.join(FORMATS)}")
    file, mark, suffix = os.fspath(path).rpartition("#")
    if mark and name is None and not os.path.exists(path) and os.path.isfile(file):
        path, name = file, suffix
    data = read_bytes(path)
    with blaming(path):
        return parse_instance(data, format, capacity, name, encoding, decimal)


def parse_instance(
    data: bytes,
    format: str | None = None,
    capacity: object = None,
    name: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Instance:
    text = decode(data, encoding)
    chosen = format or detect(text)
    if chosen == "orlib-binpack":
        form = choose(orlib.read_binpack(Cursor(text, decimal)), name, "instance")
    elif name is not None:
        raise InputError(f"--name is for files of several instances, but a {chosen} file has one")
    elif chosen == "json":
        form = _json_form(parse_json(text))
    else:
        form = _SINGLE[chosen](Cursor(text, decimal))
    return Instance.from_dict(with_capacity(form, capacity, decimal))


def _json_form(value: Any) -> Any:
    if isinstance(value, dict) and value.get("format") == CERTIFICATE:
        return value.get("instance")
    return value


def choose(found: Mapping[str, T], name: str | None, what: str) -> T:
    if name is None and len(found) == 1:
        return next(iter(found.values()))
    if name in found:
        return found[name]
    alike = [key for key in found if name and key.strip().casefold() == name.strip().casefold()]
    if len(alike) == 1:
        return found[alike[0]]
    names = [brief(key) for key in found]
    listed = ", ".join(names if len(names) <= 6 else [*names[:3], "…", names[-1]])
    fault = f"holds {len(found)} {what}s" if name is None else f"has no {what} {brief(name)}"
    raise InputError(f"the file {fault}; choose one with --name: {listed}")


def detect(text: str) -> str:
    """Only the first lines decide, so that a damaged file is not taken for another format."""
    if re.match(r'\s*(\{|\[\s*[-\d"\[\]{])', text):
        return "json"
    head = [words for _, words in islice(data_lines(text), 4)]
    if not head or not looks_numeric(head[0][0]):
        raise InputError("the format is not recognised")
    widths = [len(words) for words in head] + [0] * 3
    if widths[0] == 2:
        return "orlib-scp"
    if widths[1] and not looks_numeric(head[1][0]) and widths[2] == 3:
        return "orlib-binpack"
    if widths[1] > 1 or (head[0] == ["1"] and widths[2:4] == [1, 2]):
        return "vbp"
    if widths[2] > 2 and head[0] != [str(widths[2])]:
        return "mvp"
    return "csp" if widths[2] == 2 else "bpp"
