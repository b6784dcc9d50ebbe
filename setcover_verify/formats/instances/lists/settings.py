"""What holds for a whole job: its kind, capacity, kerf, trim, stock and unit."""

from collections.abc import Iterable

from setcover_verify.formats.text.lengths import Length, unit_named
from setcover_verify.formats.text.notes import note
from setcover_verify.model.errors import InputError
from setcover_verify.model.instance import KINDS
from setcover_verify.model.reading import Number, brief, shown, signed

from . import cells
from .job import Bar, Job, Stated
from .materials import label
from .options import settled_by
from .remarks import TRIMS, Setting, pass_over, role_name
from .vocabulary import FACETS, says, words_of

Settings = dict[str, Setting]

_KIND_OF = {
    "reject_cost": "rejection",
    "bin_cost": "rejection",
    "position": "train_delivery",
    "max_items": "cardinality",
    "costs": "concave_cost",
    "bins": "variable_sized",
}


def by_role(stated: Iterable[Setting]) -> Settings:
    found: Settings = {}
    for setting in stated:
        role = role_name(setting.term.role)
        if role == "stock" and unit_named(_unit_of(setting)) and setting.term.rank >= 0:
            role = "capacity"  # as in "Stock: 6 m"
        if role == "quantity" and "capacity" in found and found["capacity"].at == setting.at:
            role = "stock"  # as in "Stock length, 6000, Qty, 3"
        first = found.setdefault(role, setting)
        if role in (*FACETS, "cost", "quantity") and first is not setting:
            pass_over(setting.at, setting.label)
        elif _written(first) != _written(setting):
            now, before = (brief(" ".join(s.values)) for s in (setting, first))
            hint = "; several bin types need a table, as for --bins" * (
                role in ("capacity", "stock")
            )
            raise InputError(f"{setting.place} is {now}, but was {before} before{hint}")
    return found


def _unit_of(setting: Setting) -> str:
    return setting.term.unit or setting.values[0].lstrip("0123456789., ")


def _written(setting: Setting) -> str:
    text = " ".join(" ".join(setting.values).casefold().split())
    return text.removesuffix(setting.term.unit).strip()


def _length(setting: Setting, text: str) -> Stated:
    length = cells.length(text, setting.place, setting.notation, setting.term.unit)
    return Stated(length, setting.place)


def _words(setting: Setting) -> list[str]:
    return [part for text in setting.values for part in (text.split() if " " in text else [text])]


def take_saw(job: Job, settings: Settings) -> None:
    """The kerf and the trim."""
    if kerf := settings.pop("kerf", None):
        job.kerfs = [_length(kerf, kerf.text)]
        if kerf.term.role == "blade" and kerf.term.rank >= 0:
            _require_thin(job, kerf, job.kerfs[0].length)
    if nesting := settings.pop("nesting_length", None):
        gap = -nesting.notation.read(nesting.text, nesting.place, signed)
        if gap < 0 or (gap and job.kerfs):
            why = "lies outside the model" if gap < 0 else "is a second kerf"
            raise InputError(f"{nesting.place} {why}; {settled_by(nesting.label)}")
        job.kerfs += [Stated(Length(gap, job.unit), nesting.place)] if gap else []
    trims = [settings.pop(role) for role in TRIMS if role in settings]
    if len(trims) > 1 and {trim.term.role for trim in trims} - {"left_trim", "right_trim"}:
        both = " and ".join(brief(trim.label) for trim in trims)
        raise InputError(f"{trims[-1].at}: {both} each give a trim; keep one, or give --ignore")
    for trim in trims:
        job.trims += [_length(trim, trim.text)] * (2 if trim.term.role == "trim_each_end" else 1)


def _require_thin(job: Job, setting: Setting, kerf: Length) -> None:
    """A blade also has a diameter, and a cut part a width."""
    longest = job.longest
    most = 50 if setting.term.name.endswith("width") else 10
    if kerf.to(job.unit, setting.place) * most > longest > 0:
        raise InputError(
            f"{setting.at}: {brief(setting.label)} is large for a kerf; "
            + settled_by(setting.label, "kerf")
        )
    note(f"{setting.at}: {brief(setting.label)} was read as the kerf")


def take_supply(job: Job, settings: Settings) -> None:
    """The capacities, with their stocks and prices."""
    axes = sorted((r for r in settings if r.startswith("capacity_")), key=lambda r: (len(r), r))
    if axes and ("capacity" in settings or not job.axes):
        raise InputError(f"{settings[axes[0]].place} needs numbered sizes and no other capacity")
    whole = [bar.capacity.length for bar in job.bars if not bar.offcut]
    bars = [Bar(_length(s, s.text)) for s in map(settings.pop, axes)]
    if stated := settings.pop("capacity", None):
        comma = stated.notation.has_comma
        listed = (
            part for text in stated.values for part in cells.several(text, stated.place, comma)
        )
        bars = [Bar(_length(stated, text)) for text in (_words(stated) if job.axes else listed)]
        lengths = [bar.capacity.length.to(job.unit, stated.place) for bar in bars if not job.axes]
        if len({bar.capacity.length.unit for bar in bars}) == 1 and lengths[1:]:
            _require_lengths(
                stated, lengths, min(item["size"] for item in job.form["items"] or [{"size": 0}])
            )
    if stated := settings.pop("bins", None):
        if bars:
            raise InputError(f"{stated.place} stand beside a capacity; keep one")
        bars = [_priced(stated, word) for word in _words(stated)]
    if (stated := settings.pop("stock", None)) and whole:
        raise InputError(f"{stated.place} stands beside a table of bin types; keep one")
    if stated:
        stocks = [cells.stock(text, stated.place, stated.notation) for text in stated.values]
        if len(stocks) != max(len(bars), 1) and stocks != [None] and not job.axes:
            raise InputError(f"{stated.place} must have one value for each capacity")
        job.stock = stocks[0] if len(bars) < 2 or job.axes else None
        bars = [bar._replace(stock=stocks[k % len(stocks)]) for k, bar in enumerate(bars)]
    if (
        bars
        and len(bars + job.bars) > 1
        and not job.axes
        and (stated := settings.pop("cost", None))
    ):
        prices = [cells.price(text, stated.place, stated.notation) for text in stated.values]
        if len(prices) != len(bars) and not (stated.term.unit and len(prices) == 1):
            raise InputError(f"{stated.place} must have one value for each capacity")
        per = stated.term.unit
        bars = [b._replace(cost=prices[k % len(prices)], per=per) for k, b in enumerate(bars)]
    if not whole:
        job.bars = bars + job.bars
    elif any(bar.capacity.length not in whole for bar in bars):
        raise InputError(f"{bars[0].capacity.place} is not in the table of bin types; keep one")


def _require_lengths(setting: Setting, lengths: list[Number], shortest: Number) -> None:
    """In "Stock length, 6000, 3" the 3 is no length."""
    if 2 * min(lengths) < shortest or 10 * min(lengths) < max(lengths):
        raise InputError(
            f"{setting.place} has the value {shown(min(lengths))}, which may be a length, a "
            "quantity or a price; write the bin types as a table, as for --bins"
        )


def _priced(setting: Setting, word: str) -> Bar:
    capacity, mark, cost = word.partition("@")
    if not mark:
        raise InputError(
            f"{setting.place} must each be written as capacity@cost, not {brief(word)}"
        )
    return Bar(_length(setting, capacity), cost=setting.notation.read(cost, setting.place))


def take_kind(job: Job, settings: Settings, at: str) -> None:
    """The kind, and its own keys. `at` is the place of the header."""
    headings = {role: setting.label for role, setting in settings.items()} | job.switches
    implied = {kind: role for role, kind in _KIND_OF.items() if role in headings}
    if job.axes:
        implied["vector_packing"] = "several sizes"
    if stated := settings.pop("kind", None):
        if (kind := "_".join(words_of(stated.text))) not in KINDS or kind == "generators":
            raise InputError(
                f"{stated.place} is {brief(stated.text)}, which is no packing kind; "
                + settled_by(stated.label, "material")
            )
        implied.setdefault(kind, f"the kind {kind}")
    elif len(implied) == 1 and not job.axes:
        [(kind, role)] = implied.items()
        note(f"{brief(headings[role])} makes the kind {kind}; if not, {settled_by(headings[role])}")
    if len(implied) > 1:
        raise InputError(f"{at}: no problem kind combines {' and '.join(implied.values())}")
    job.form["kind"] = next(iter(implied), "bin_packing")
    if stated := settings.pop("costs", None):
        job.form["costs"] = [stated.notation.read(word, stated.place) for word in _words(stated)]
    if stated := settings.pop("bin_cost", None):
        job.form["bin_cost"] = cells.price(stated.text, stated.place, stated.notation)
    if stated := settings.pop("max_items", None):
        job.form["max_items"] = cells.quantity(stated.text, stated.place, stated.notation)


def take_description(job: Job, settings: Settings) -> None:
    """What the settings say of the pieces: their unit and their material."""
    items = job.form["items"]
    if "unit" in settings and not job.axes:
        stated = settings["unit"]
        if job.unit in ("", unit_named(stated.text)):
            job.unit = unit_named(settings.pop("unit").text)
            job.form["unit"] = job.unit or str(stated.text)
    if not job.materials and (facets := [role for role in settings if role in FACETS]):
        job.sources = [brief(settings[role].label) for role in facets]
        material = tuple((role, " ".join(settings.pop(role).values)) for role in facets)
        job.materials = {label(material): material}
        for item in items:
            item["material"] = label(material)


def take_multiplier(job: Job, settings: Settings) -> None:
    """A number of sets counts only if the user says so. A tally of the list is harmless."""
    items = job.form["items"]
    for role in "multiplier", "quantity":
        if (stated := settings.get(role)) is None or not stated.values[0][:1].isdigit():
            continue
        times = cells.quantity(stated.text, stated.place, stated.notation)
        tallies = (1, len(items), sum(item["demand"] for item in items))
        of_bars = "capacity" in settings and not says(stated.label, "pieces parts items cuts pcs")
        if role == "multiplier" and (stated.term.rank < 0 or stated.term.name == role):
            del settings[role]
            note(f"{stated.at}: the quantities were multiplied by {times}")
            for item in items:
                item["demand"] *= times
        elif times != 1 if role == "multiplier" else of_bars or times not in tallies:
            raise InputError(
                f"{stated.at}: {brief(stated.label)} may multiply the quantities, or limit the "
                f"bars; {settled_by(stated.label, 'multiplier', 'stock')}"
            )


def pass_over_rest(settings: Iterable[Setting]) -> None:
    for setting in settings:
        pass_over(setting.at, setting.label)
