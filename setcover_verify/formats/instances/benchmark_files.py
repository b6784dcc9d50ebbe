"""The formats that are only numbers, and telling them apart by the shape of their first lines."""

import re
from collections.abc import Callable
from contextlib import suppress
from itertools import islice
from typing import Any

from setcover_verify.formats.text.cursor import Cursor, asides, data_lines
from setcover_verify.formats.text.decoding import choose
from setcover_verify.formats.text.grid import HEAD
from setcover_verify.formats.text.notes import note
from setcover_verify.formats.text.numerals import Notation, looks_numeric
from setcover_verify.model.errors import InputError
from setcover_verify.model.instance import Instance
from setcover_verify.model.reading import brief

from . import bpplib, hitting_sets, orlib, vpsolver, vsbpp
from .cutting_list import NO_HEADER
from .lists import settings
from .lists.job import Job
from .lists.options import Options, settled_by
from .lists.remarks import SAW, Remark, settings_in

_PAIR = re.compile(r"[\d.]+,\d+")
_READERS: dict[str, Callable[[Cursor], dict[str, Any]]] = {
    "bpp": bpplib.read_bpp,
    "csp": bpplib.read_csp,
    "vbp": vpsolver.read_vbp,
    "mvp": vpsolver.read_mvp,
    "orlib-scp": orlib.read_scp,
    "vsbpp": vsbpp.read_vsbpp,
    "rail": orlib.read_rail,
    "triples": hitting_sets.read_triples,
    "hgr": hitting_sets.read_hgr,
}
WRITERS: dict[str, Callable[[Instance], str]] = {
    "bpp": bpplib.write_bpp,
    "csp": bpplib.write_csp,
    "vbp": vpsolver.write_vbp,
    "mvp": vpsolver.write_mvp,
    "orlib-binpack": orlib.write_binpack,
    "orlib-scp": orlib.write_scp,
    "vsbpp": vsbpp.write_vsbpp,
}


def read_benchmark(text: str, format: str, options: Options) -> Job:
    text = hitting_sets.hgr_numbers(text) if format == "hgr" else text
    cursor = Cursor(text, options.decimal)
    if format == "orlib-binpack":
        form = choose(orlib.read_binpack(cursor), options.name, "instance")
        note(f"the best known value, {form.pop('best_known')}, plays no part")
    else:
        form = _READERS[format](cursor)
    job, notation = Job(form), Notation([], options.decimal)
    remarks = (Remark(f"line {line}", [aside], notation) for line, aside in asides(text))
    stated = list(settings_in(remarks, options))
    if stock := next((setting for setting in stated if setting.term.role == "stock"), None):
        raise InputError(f"{stock.place} has no place in {format}; {settled_by(stock.label)}")
    saw = settings.by_role(s for s in stated if s.term.role in SAW)
    settings.take_saw(job, saw)
    settings.pass_over_rest(s for s in stated if s.term.role not in SAW)
    return job


def detect(text: str, decimal: str | None) -> str:
    """Only the first lines decide, so that a damaged file is not taken for another format."""
    if hitting_sets.HGR_START.search(text[:HEAD]):
        return "hgr"
    top = list(islice(data_lines(text), 4))
    head = [words for _, words in top]
    if not head or not looks_numeric(head[0][0]):
        line = top[0][0] if top else 1
        raise InputError(f"line {line} starts none of the known formats; {NO_HEADER}")
    if head[::2] == [["1"], ["0"]] and len(head) == 3 and len(head[1]) == 1:
        raise InputError("line 3 may be a size or a count; give --format bpp or --format vbp")
    widths = [len(words) for words in head] + [0] * 3
    if widths[0] == 2:
        return _set_cover_format(text, head, decimal)
    if widths[1] and not looks_numeric(head[1][0]) and widths[2] == 3:
        return "orlib-binpack"
    if widths[1] == 3 and widths[2] == (1 if head[0] == ["1"] else 3):
        return "vsbpp"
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


def _set_cover_format(text: str, head: list[list[str]], decimal: str | None) -> str:
    """Three formats start with two counts. In two, each further line has a fixed shape."""
    shapes: dict[str, Callable[[list[str]], bool]] = {
        "triples": lambda words: len(words) == 3,
        "rail": lambda words: words[1:2] == [str(len(words) - 2)],
    }
    fitting = [name for name, fits in shapes.items() if head[1:] and all(map(fits, head[1:]))]
    if fitting:
        lines = [words for _, words in islice(data_lines(text), 1, None)]
        fitting = [
            n for n in fitting if str(len(lines)) == head[0][1] and all(map(shapes[n], lines))
        ]
    if not fitting:
        return "orlib-scp"
    with suppress(InputError):
        orlib.read_scp(Cursor(text, decimal))
        note(f"the file was read as orlib-scp; if it is not, give --format {fitting[0]}")
        return "orlib-scp"
    if len(fitting) > 1:
        raise InputError("line 2 may be a column or a triple; give --format rail or triples")
    note(f"the file is no orlib-scp file, and was read as --format {fitting[0]}")
    return fitting[0]
