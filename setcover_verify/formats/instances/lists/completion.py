"""From a job and the options to the JSON form, in one unit. No option overrides the file."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

from setcover_verify.formats.text.lengths import Length, amount_of
from setcover_verify.formats.text.notes import note, unused
from setcover_verify.formats.text.numerals import Notation
from setcover_verify.model.errors import InputError
from setcover_verify.model.instance import KINDS
from setcover_verify.model.reading import Number, brief, each, number, positive, present, shown

from . import cells
from .job import Bar, Job, Stated
from .materials import label, takers
from .options import Options
from .units import settle_unit

_NO_CAPACITY = "the file states no capacity; give it with --capacity, or bin types with --bins"


def _given(value: object, flag: str, options: Options, vector: bool = False) -> list[Stated]:
    """The lengths of an option."""
    if isinstance(value, str):
        text, comma = value.strip(), options.decimal == "comma"
        words = [text] if flag != "--capacity" or vector else cells.several(text, flag, comma)
        value = re.findall(r"[^\s,;x×]+", text) if vector else words
    values = [] if value is None else list(value) if isinstance(value, Iterable) else [value]
    notation = Notation((amount_of(v) for v in values if isinstance(v, str)), options.decimal)
    return [
        Stated(
            cells.length(v, flag, notation) if isinstance(v, str) else Length(number(v, flag)), flag
        )
        for v in values
    ]


def completed(job: Job, options: Options, table: list[Bar]) -> dict[str, Any]:
    """`table` has the bin types of --bins."""
    form, kind = job.form, job.form["kind"]
    stated_bins = "capacity" in form or "bins" in form
    wishes = (options.capacity, options.kerf, options.trim, options.bins)
    if job.exact and stated_bins and all(wish is None for wish in wishes):
        return form
    given = _given(options.capacity, "--capacity", options, kind == "vector_packing")
    saw = {
        "kerf": (job.kerfs, _given(options.kerf, "--kerf", options)),
        "trim": (job.trims, _given(options.trim, "--trim", options)),
    }
    sawn = [stated for pair in saw.values() for side in pair for stated in side]
    if "kerf" not in KINDS[kind].optional_keys:
        if cut := [stated for stated in sawn if stated.length.value]:
            raise InputError(f"{cut[0].place} does not apply to kind {kind}")
        sawn, saw = [], {}
    if table and "bins" in form:
        raise InputError("the file states its bin types, so leave out --bins")
    if table and kind in ("generators", "vector_packing"):
        raise InputError(f"--bins does not apply to kind {kind}")
    if kind == "generators" or "bins" in form:
        if given:
            raise InputError(f"--capacity does not apply to kind {kind}")
    elif kind == "vector_packing":
        _vector_capacity(job, given)
    elif "capacity" in form:
        stated = Stated(Length(number(form.pop("capacity"), "capacity"), job.unit), "capacity")
        job.bars = [Bar(stated, form.pop("stock", None))]
    if kind not in ("generators", "vector_packing"):
        capacities = [bar.capacity for bar in job.bars + table] + given
        settle_unit(job, capacities, sawn)
        for key, (stated_in_file, option) in saw.items():
            _fill(job, key, stated_in_file, option)
        if "bins" not in form:
            _supply(job, _bars(job, given, table), bool(table))
    if job.stock is not None:
        raise InputError(f"one stock for the whole job does not suit kind {kind}")
    _settle_materials(job)
    return form


def _vector_capacity(job: Job, given: list[Stated]) -> None:
    def vector(lengths: Sequence[Stated]) -> list[Number]:
        units = job.axes + [""] * len(lengths)
        return [
            positive(s.length.to(u, s.place), s.place) for s, u in zip(lengths, units, strict=False)
        ]

    stated = vector([bar.capacity for bar in job.bars])
    if "capacity" in job.form:
        stated = each(job.form["capacity"], "capacity", positive)
    if stated and given and stated != vector(given):
        raise _stated_already("capacity", stated)
    if not stated and not given:
        raise InputError("the file states no capacity; give it with --capacity, such as 100,16")
    job.form["capacity"], job.bars = stated or vector(given), []


def _stated_already(key: str, values: Iterable[Number], flag: str = "") -> InputError:
    listed = " ".join(map(shown, values))
    return InputError(f"the file states the {key} {listed}, so leave out --{flag or key}")


def _fill(job: Job, key: str, in_file: list[Stated], option: list[Stated]) -> None:
    stated = [sum(s.length.to(job.unit, s.place) for s in in_file)] if in_file else []
    stated = [number(job.form[key], key)] if key in job.form else stated
    given = [s.length.to(job.unit, s.place) for s in option]
    if len(given) > 1:
        raise InputError(f"--{key} takes one length")
    if stated and given and stated != given:
        raise _stated_already(key, stated)
    if any(stated + given):
        job.form[key] = (stated + given)[0]


def _bars(job: Job, given: list[Stated], table: list[Bar]) -> list[Bar]:
    def lengths(capacities: Iterable[Stated]) -> list[Number]:
        return [positive(s.length.to(job.unit, s.place), s.place) for s in capacities]

    if job.bars and all(bar.offcut for bar in job.bars) and (given or table):
        offcuts, job.bars = job.bars, []
        return _bars(job, given, table) + offcuts
    stated, listed = (lengths(bar.capacity for bar in bars) for bars in (job.bars, table))
    if table and given:
        raise InputError("--bins gives the capacities, so leave out --capacity")
    if stated and given and sorted(stated) != sorted(lengths(given)):
        raise _stated_already("capacity", stated)
    if table and stated and (stated, [b[1:] for b in job.bars]) != (listed, [b[1:] for b in table]):
        if any(bar[1:] != Bar(bar.capacity)[1:] for bar in job.bars) or not {*stated} <= {*listed}:
            raise _stated_already("capacity", stated, "bins, or give --ignore for that setting")
        note("the file's capacity is among the bin types of --bins, which were taken")
    if not (table or stated or given):
        hint = "; 'stock' is a number of bars, and a length is 'stock length'" * bool(job.stock)
        raise InputError(_NO_CAPACITY + hint)
    if job.stock is not None and not stated and len(given) != 1:
        raise InputError("the file states one stock, but there are several bin types")
    return table or job.bars or [Bar(capacity, job.stock) for capacity in given]


def _supply(job: Job, bars: list[Bar], listed: bool) -> None:
    """One plain bin type is a capacity. More than that is kind variable_sized."""
    form, [first, *others] = job.form, bars
    job.stock = None
    plain = not others and not first.material and first.cost is None and not listed
    if form["kind"] == "variable_sized" or (form["kind"] == "bin_packing" and not plain):
        form |= {"kind": "variable_sized", "bins": _bin_types(job, bars)}
        if any(bar.cost is None for bar in bars) and others:
            note("a bin type without a price costs its length, so that the least material is used")
        return
    stockable = "stock" in KINDS[form["kind"]].optional_keys
    extras = {
        "several bin types": others,
        "a bar's material": first.material,
        "a stock": first.stock is not None and not stockable,
    }
    if what := next((what for what, stated in extras.items() if stated), None):
        raise InputError(f"no problem kind combines {form['kind']} and {what}")
    if first.cost is not None:
        unused(f"the bin type's cost plays no part in kind {form['kind']}")
    form |= present(capacity=_capacity(job, first), stock=first.stock)


def _capacity(job: Job, bar: Bar) -> Number:
    return positive(bar.capacity.length.to(job.unit, bar.capacity.place), bar.capacity.place)


def _bin_types(job: Job, bars: list[Bar]) -> list[dict[str, Any]]:
    if (unpriced := [bar for bar in bars if bar.cost is None]) and len(unpriced) < len(bars):
        place = unpriced[0].capacity.place
        raise InputError(f"{place} has no price, but other bin types have; give it one, even 0")
    if len(job.materials) > 1 and not any(bar.material for bar in bars):
        named = [bar._replace(material=(("material", bar.name),)) for bar in bars if bar.name]
        if len(named) == len(bars) and all(takers(bar.material, job.materials) for bar in named):
            note("the names of the bin types were read as their materials")
            bars = named
    offered = dict.fromkeys(bar.material for bar in bars if bar.material)
    if offered and job.form.get("items") and not (job.materials or job.insisted or job.exact):
        if len(offered) > 1:
            raise InputError(
                "the bin types have several materials, but the pieces have none; "
                "give --column material=HEADING, or --ignore for the bin types' column"
            )
        [material] = offered
        note(f"the pieces have no material, and were given the bin types' {brief(label(material))}")
        job.materials = {label(material): material}
        job.form["items"] = [item | {"material": label(material)} for item in job.form["items"]]
    suited = {material: takers(material, job.materials) for material in offered}
    found = []
    for bar in bars:
        names: Sequence[str | None] = (
            (suited[bar.material] or [label(bar.material)]) if bar.material else [None]
        )
        if bar.stock and len(job.materials) > 1 and (len(names) > 1 or not bar.material):
            raise InputError(
                f"{bar.capacity.place} has a limited stock that several materials would share, "
                "which is ambiguous; give each material bin types of its own"
            )
        capacity, cost = _capacity(job, bar), bar.cost
        if cost is not None and bar.per:
            if not job.unit:
                raise InputError(f"the prices are for each {bar.per}, but the lengths have no unit")
            cost *= Length(capacity, job.unit).to(bar.per, "a length that is priced")
        entry = present(capacity=capacity, cost=cost, stock=bar.stock, name=bar.name or None)
        found += [entry | present(material=name) for name in names]
    served = {entry.get("material") for entry in found}
    if None not in served and (lacking := [name for name in job.materials if name not in served]):
        others = ", ".join(brief(label(material)) for material in list(offered)[:6])
        note(f"no bin type is of material {brief(lacking[0])}; they are of {others}")
    return found


def _settle_materials(job: Job) -> None:
    """A material that all pieces share changes nothing, so a plain list stays a plain instance."""
    form = job.form
    if not job.materials or job.exact:
        return
    names = {item.get("material") for item in form["items"]}
    held = "material" in KINDS[form["kind"]].optional_item_keys
    workshop = form.keys() & {"kerf", "trim", "stock"} or any(
        bin_type.keys() & {"stock", "material"} for bin_type in form.get("bins", ())
    )
    if len(names) == 1 and not job.insisted and not (held and workshop):
        note(
            f"{', '.join(job.sources)}: all pieces are of {brief(names.pop())}, so it plays no part"
        )
        for item in form["items"]:
            del item["material"]
    elif not held:
        raise InputError(f"no problem kind combines {form['kind']} and materials; give --ignore")
