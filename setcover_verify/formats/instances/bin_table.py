"""The file of --bins: a table of bin types, which may also state the kerf and the trim."""

import os

from setcover_verify.formats.text.decoding import decode
from setcover_verify.formats.text.files import blaming, locate, read_bytes
from setcover_verify.formats.text.notes import unused
from setcover_verify.formats.text.workbook import is_workbook
from setcover_verify.model.errors import InputError
from setcover_verify.model.reading import brief

from .cutting_list import only_table, sheet_of_text, sheets_of_workbook
from .lists import settings
from .lists.job import Bar, Job
from .lists.layout import Sheet
from .lists.options import Options, settled_by
from .lists.remarks import has_digit, is_setting, settings_in
from .lists.stock import read_stock


def read_bin_table(job: Job, options: Options) -> list[Bar]:
    if options.bins is None:
        return []
    path, name = locate(options.bins, None)
    data, file = read_bytes(path), os.path.basename(path)
    if is_workbook(data):
        found = sheets_of_workbook(data, options, name, file)
    else:
        with blaming(path):
            found = [sheet_of_text(decode(data, options.encoding), options, f"{file}, line")]
    home = _stock_sheet(found[:1] if name else found)
    bars, beside = read_stock(only_table(home.tables, "bin types"), options)
    by_role = settings.by_role([*settings_in(home.remarks, options), *beside])
    own = Job(job.form, job.unit)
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


def _stock_sheet(found: list[Sheet]) -> Sheet:
    most = max((table.stockiness for sheet in found for table in sheet.tables), default=None)
    if most is None:
        raise InputError("the table of --bins needs a header with a length or capacity column")
    holders = {s.title: s for s in found if any(t.stockiness == most for t in s.tables)}
    if len(holders) > 1:
        raise InputError(f"--bins has several sheets; choose one as FILE#{next(iter(holders))}")
    [home] = holders.values()
    for sheet in found:
        if sheet is not home and (
            sheet.tables or any(has_digit("".join(r.cells)) for r in sheet.remarks)
        ):
            unused(f"sheet {brief(sheet.title)} of --bins was left out", settled_by(sheet.title))
    return home
