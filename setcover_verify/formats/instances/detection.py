"""Reading an instance: tell its format from its content, and hand it to that reader."""

import os
import re
from itertools import islice
from typing import Any

from setcover_verify.formats.text.cursor import data_lines
from setcover_verify.formats.text.decoding import choose, decode
from setcover_verify.formats.text.files import FilePath, blaming, read_bytes
from setcover_verify.formats.text.grid import HEAD, text_header
from setcover_verify.formats.text.lengths import looks_measured, unit_named
from setcover_verify.formats.text.notes import strictly, unused
from setcover_verify.formats.text.workbook import comments, is_workbook, sheet_grid, sheets
from setcover_verify.model.errors import InputError
from setcover_verify.model.instance import KINDS, Instance
from setcover_verify.model.reading import brief

from . import cutting_list, named_sets
from .benchmark_files import WRITERS as WRITERS
from .benchmark_files import detect, read_benchmark
from .json_form import JSON_START, read_json
from .json_form import is_certificate as is_certificate
from .lists import settings
from .lists.completion import completed
from .lists.job import Bar, Job
from .lists.layout import delimiter_of
from .lists.options import Columns, Headings, Options
from .lists.remarks import Remark, is_setting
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


def locate(path: FilePath, name: str | None) -> tuple[FilePath, str | None]:
    """The file and the name in `file#name`, unless there is a file of that whole name."""
    file, mark, suffix = os.fsdecode(path).rpartition("#")
    if mark and name is None and not os.path.exists(path) and os.path.isfile(file):
        return file, suffix
    return path, name


def load(path: FilePath, format: str | None) -> tuple[bytes, Merged | None]:
    return read_merging(path) if format in (None, *_TEXT_TABLES) else (read_bytes(path), None)


def parse_instance(data: bytes, *first: Any, merged: Merged | None = None, **rest: Any) -> Instance:
    """The other arguments are the fields of `Options`."""
    options = Options(*first, **rest)
    if options.format is not None and options.format not in FORMATS:
        known = ", ".join(FORMATS)
        raise InputError(f"the format {brief(options.format)} is unknown; use one of {known}")
    with strictly(options.strict):
        if options.format == "xlsx" or (options.format in (None, "matrix") and is_workbook(data)):
            job = _from_workbook(data, options)
        else:
            job = _from_text(decode(data, options.encoding), options, merged)
        form = completed(job, options, _bin_table(job, options))
        options.require_met()
        return Instance.from_dict(form)


def _from_workbook(data: bytes, options: Options) -> Job:
    if options.format != "matrix":
        found = cutting_list.sheets_of_workbook(data, options, options.name)
        if any(sheet.tables for sheet in found):
            notation = found[0].notation
            more = [Remark(at, [text], notation) for at, text in comments(data) if text]
            return cutting_list.read_cutting_list(found, options, more)
    filled = {title: rows for title, rows in sheets(data).items() if rows}
    title = (
        choose({title: title for title in filled}, options.name, "sheet")
        if options.format == "matrix"
        else ""
    )
    if title:
        form, used = named_sets.read_matrix(filled[title], options.decimal, "row"), filled[title][0]
    elif grid := sheet_grid(data, named_sets.SET_TABLE, options.name, options.decimal):
        form, used = named_sets.table_sets(grid, options), grid.header
    else:
        raise InputError(cutting_list.NO_HEADER)
    for title in (title for title, rows in filled.items() if used not in rows):
        unused(f"sheet {brief(title)} was left out")
    return Job(form)


def _from_text(text: str, options: Options, merged: Merged | None) -> Job:
    format = options.format or ("csv" if merged else _text_format(text, options))
    job = _in_format(text, format, options, merged)
    if options.name is not None and format != "orlib-binpack":
        raise InputError("--name is for files of several instances, but this file has one")
    return job


def _in_format(text: str, format: str, options: Options, merged: Merged | None) -> Job:
    if format == "json":
        return _json_job(read_json(text, options))
    if format == "matrix":
        return Job(named_sets.read_matrix(named_sets.matrix_rows(text), options.decimal))
    if format in _TEXT_TABLES:
        if _lists_sets(text, options) and (grid := named_sets.set_grid(text, options.decimal)):
            return Job(named_sets.table_sets(grid, options))
        if (
            not options.supplies
            and not delimiter_of(text, options)
            and (rows := named_sets.listed_sets(text))
        ):
            return Job(named_sets.line_sets(rows))
        sheet = cutting_list.sheet_of_text(text, options, merged=merged)
        return cutting_list.read_cutting_list([sheet], options)
    try:
        return read_benchmark(text, format, options)
    except InputError as error:
        if options.format or "--name" in str(error):
            raise
        hint = f"read as {format}"
        if options.capacity is not None or not looks_measured(text.split(None, 1)[0]):
            hint += f"; {cutting_list.NO_HEADER}, and a bare list of sizes needs --format csv"
        elif re.fullmatch(r"[01\s,;]+", text[:HEAD]):
            hint += "; a table of 0 and 1 needs --format matrix"
        raise type(error)(f"{error} ({hint})") from None


def _text_format(text: str, options: Options) -> str:
    if JSON_START.match(text):
        return "json"
    uncommented = re.sub(r"(?m)(?<![^\s])# (?!of ).*", "", text[:HEAD])
    if _lists_sets(uncommented, options) or delimiter_of(uncommented, options):
        return "csv"
    if any(heading.isdigit() for heading in options.roles) or _is_bare_list(text, options):
        return "csv"
    if not options.supplies and named_sets.listed_sets(
        text[:HEAD].rpartition("\n")[0] if text[HEAD:] else text
    ):
        return "csv"
    return detect(text, options.decimal)


def _lists_sets(text: str, options: Options) -> bool:
    """Name, Item and Weight may also head a cutting list."""
    if options.supplies or not text_header(text, named_sets.SET_TABLE):
        return False
    words = set(re.findall("[a-z]+", text[:2000].casefold()))
    plain = words & {"set", "subset", "elements"} and not words & {"capacity", "length", "size"}
    return bool(plain or not delimiter_of(text, options))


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


def _json_job(form: Any) -> Job:
    """Only a form with a known kind can take the options."""
    if (
        not isinstance(form, dict)
        or not isinstance(form.get("kind"), str)
        or form["kind"] not in KINDS
    ):
        return Job(Instance.from_dict(form).to_dict())
    unit = form.get("unit")
    job = Job(form, unit_named(unit) or unit if isinstance(unit, str) else "", exact=True)
    items = form.get("items")
    for item in items if isinstance(items, list) else ():
        if isinstance(item, dict) and isinstance(material := item.get("material"), str):
            job.materials[material] = (("material", material),)
    return job


def _bin_table(job: Job, options: Options) -> list[Bar]:
    """The file of --bins may also state the kerf and the trim."""
    if options.bins is None:
        return []
    path, name = locate(options.bins, None)
    data, file = read_bytes(path), os.path.basename(path)
    if is_workbook(data):
        found = cutting_list.sheets_of_workbook(data, options, name, file)
    else:
        with blaming(path):
            text = decode(data, options.encoding)
            found = [cutting_list.sheet_of_text(text, options, f"{file}, line")]
    bars, stated = cutting_list.read_bin_table(found, name is not None, options)
    own = Job(job.form, job.unit)
    by_role = settings.by_role(stated)
    settings.take_saw(own, by_role)
    for setting in by_role.values():
        if is_setting(setting.term) or setting.term.role == "unit":
            raise InputError(f"{setting.place} belongs in a column, or in the list of pieces")
    settings.pass_over_rest(by_role.values())
    for key, ours, theirs in ("kerf", job.kerfs, own.kerfs), ("trim", job.trims, own.trims):
        if ours and theirs and [s.length for s in ours] != [s.length for s in theirs]:
            raise InputError(f"{theirs[0].place} is not the {key} that the list of pieces states")
        ours[:] = ours or theirs
    return bars
