"""Reading an instance: tell its format from its content, and hand it to that reader."""

import re
from itertools import islice
from typing import Any

from setcover_verify.formats.text.cursor import data_lines
from setcover_verify.formats.text.decoding import decode
from setcover_verify.formats.text.files import FilePath, blaming, locate, read_bytes
from setcover_verify.formats.text.grid import HEAD
from setcover_verify.formats.text.lengths import looks_measured
from setcover_verify.formats.text.notes import note, strictly
from setcover_verify.formats.text.workbook import comments, is_workbook
from setcover_verify.model.errors import InputError
from setcover_verify.model.instance import Instance
from setcover_verify.model.reading import brief
from setcover_verify.runtime.memory import without_collection

from . import cutting_list, named_sets
from .benchmark_files import WRITERS as WRITERS
from .benchmark_files import detect, read_benchmark
from .bin_table import read_bin_table
from .json_form import JSON_START, read_json
from .json_form import is_certificate as is_certificate
from .lists.completion import completed
from .lists.job import Job
from .lists.layout import delimiter_of
from .lists.options import Columns, Headings, Options
from .lists.remarks import Remark
from .long_list import Merged, read_merging

FORMATS = (
    *("json", "bpp", "csp", "vbp", "mvp", "orlib-binpack", "orlib-scp", "csv", "tsv", "xlsx"),
    *("vsbpp", "rail", "triples", "hgr", "matrix"),
)
_TEXT_TABLES = ("csv", "tsv")


def read_instance(
    path: FilePath,
    *,
    format: str | None = None,
    capacity: object = None,
    name: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    kerf: object = None,
    trim: object = None,
    bins: FilePath | None = None,
    column: Columns = None,
    ignore: Headings = None,
    strict: bool = False,
) -> Instance:
    """Read an instance file. Raises InputError, naming the cause and the line.

    Args:
        format: one of FORMATS; detected from the content by default.
        capacity: for files that state none; a length, or one for each dimension or bin type.
        name: the instance or sheet to read, in a file of several. `file#name` says the same.
        encoding: the code page of a file that is not Unicode.
        decimal: "point" or "comma", where the file leaves open what 1,200 means.
        kerf, trim: for files that state none; a number in the file's unit, or text such as "3 mm".
        bins: a file with a table of bin types.
        column: what columns or settings are, as ["quantity=Number"] or {"quantity": "Number"}.
        ignore: the headings of columns, settings or sheets that do not matter.
        strict: refuse the file where there would be a note about something unused.
    """
    path, name = locate(path, name)
    data, merged = load(path, format)
    with blaming(path):
        return parse_instance(
            *(data, format, capacity, name, encoding, decimal),
            merged=merged,
            kerf=kerf,
            trim=trim,
            bins=bins,
            column=column,
            ignore=ignore,
            strict=strict,
        )


def load(path: FilePath, format: str | None) -> tuple[bytes, Merged | None]:
    return read_merging(path) if format in (None, *_TEXT_TABLES) else (read_bytes(path), None)


def parse_instance(data: bytes, *first: Any, merged: Merged | None = None, **rest: Any) -> Instance:
    """The other arguments are the fields of `Options`."""
    options = Options(*first, **rest)
    if options.format is not None and options.format not in FORMATS:
        known = ", ".join(FORMATS)
        raise InputError(f"the format {brief(options.format)} is unknown; use one of {known}")
    with strictly(options.strict), without_collection():
        if options.format == "xlsx" or (options.format in (None, "matrix") and is_workbook(data)):
            job = _from_workbook(data, options)
        else:
            job = _from_text(decode(data, options.encoding), options, merged)
        form = completed(job, options, read_bin_table(job, options))
        options.require_met()
        return Instance.from_dict(form)


def _from_workbook(data: bytes, options: Options) -> Job:
    if options.format != "matrix":
        found = cutting_list.sheets_of_workbook(data, options, options.name)
        if any(sheet.tables for sheet in found):
            more = [Remark(at, [text], found[0].notation) for at, text in comments(data) if text]
            return cutting_list.read_cutting_list(found, options, more)
    if form := named_sets.workbook_sets(data, options):
        return Job(form)
    raise InputError(cutting_list.NO_HEADER)


def _from_text(text: str, options: Options, merged: Merged | None) -> Job:
    format = options.format
    if format == "json" or (format is None and JSON_START.match(text)):
        job = read_json(text, options)
    elif format in (None, "matrix", *_TEXT_TABLES) and (
        form := named_sets.text_sets(text, options)
    ):
        job = Job(form)
    elif merged or format in _TEXT_TABLES or (format is None and _is_table(text, options)):
        sheet = cutting_list.sheet_of_text(text, options, merged=merged)
        job = cutting_list.read_cutting_list([sheet], options)
    else:
        format = format or detect(text, options.decimal)
        job = _from_benchmark(text, format, options)
    if options.name is not None and format != "orlib-binpack":
        raise InputError("--name is for files of several instances, but this file has one")
    return job


def _from_benchmark(text: str, format: str, options: Options) -> Job:
    try:
        return read_benchmark(text, format, options)
    except InputError as error:
        if options.format or "--name" in str(error):
            raise
        hint = f"read as {format}"
        if options.supplies or not looks_measured(text.split(None, 1)[0]):
            hint += f"; {cutting_list.NO_HEADER}, and a bare list of sizes needs --format csv"
        elif re.fullmatch(r"[01\s,;]+", text[:HEAD]):
            hint += "; a table of 0 and 1 needs --format matrix"
        raise type(error)(f"{error} ({hint})") from None


def _is_table(text: str, options: Options) -> bool:
    uncommented = re.sub(r"(?m)(?<![^\s])# (?!of ).*", "", text[:HEAD])
    if delimiter_of(uncommented, options) or any(map(str.isdigit, options.roles)):
        return True
    if bare := _is_bare_list(text, options):
        note("the file has no header and no count, so each line is taken for one size")
    return bare


def _is_bare_list(text: str, options: Options) -> bool:
    """Whoever gives a capacity thinks that the file has none. A bpp file, even damaged, has."""
    top = [words for _, words in islice(data_lines(text), 2)] if options.supplies else []
    if not top or not top[0][0][0].isdigit():
        return False
    if not top[0][0].isdigit() or not top[1:]:
        return True
    widths = [len(words) for _, words in data_lines(text)]
    counted = top[0][0] in (str(len(widths) - 1), str(len(widths) - 2))
    return max(widths) == 1 and not counted and top[1] != [str(options.capacity)]
