"""Turn a drafted instance into a cutting job: a kerf, a trim, materials and a limited stock."""

from collections import Counter
from typing import TYPE_CHECKING, Any, cast

from setcover_verify.model.instance import Instance
from setcover_verify.model.packing import Packing

from .stock import first_fit_from_stock

if TYPE_CHECKING:
    from .draft import Draft

_MATERIALS = (None, "oak", "ash")
_SAW = {"kerf", "trim", "materials"}
_STOCK = {"stock", "shortage"}
JOB_OPTIONS = {
    **dict.fromkeys(("bin_packing", "cardinality", "variable_sized"), _SAW | _STOCK),
    **dict.fromkeys(("concave_cost", "rejection", "train_delivery"), _SAW),
}


def as_job(draft: "Draft", data: dict[str, Any]) -> dict[str, Any]:
    limits = draft.limits
    if limits.kerf or limits.trim:
        _saw(draft, data)
    if limits.materials:
        _materials(draft, data)
    if limits.stock or limits.shortage:
        _stock(draft, data)
    return data


def _saw(draft: "Draft", data: dict[str, Any]) -> None:
    """The drafted sizes become sizes plus kerf, so a planted packing stays as tight as it was."""
    random, bins = draft.random, data.get("bins", [data])
    rooms = [draft.whole(entry["capacity"]) for entry in bins]
    kerf = trim = 0
    if draft.limits.kerf:
        smallest = min((draft.whole(item["size"]) for item in data["items"]), default=1)
        kerf = draft.tape.number(0, min(rooms) - 1, random.randint(1, max(1, smallest - 1)))
    if draft.limits.trim:
        spare = draft.limits.max_capacity - max(rooms) + kerf
        trim = draft.tape.number(0, spare, random.randint(1, max(rooms) // 8 + 1))
    for item in data["items"]:
        item["size"] = draft.exact(max(1, draft.whole(item["size"]) - kerf))
    for entry, room in zip(bins, rooms, strict=True):
        entry["capacity"] = draft.exact(room - kerf + trim)
    data |= {"kerf": draft.exact(kerf), "trim": draft.exact(trim)}


def _materials(draft: "Draft", data: dict[str, Any]) -> None:
    random, bins = draft.random, data.get("bins", [])
    palette = random.choice([(1,), (1, 2), (1, 2), (1, 1, 1, 2), (0, 1, 2)])
    # A stock that several materials would share is refused, and here it would be the only one.
    one = not bins and (draft.limits.stock or draft.limits.shortage) and random.random() < 0.6
    for entry in data["items"] + bins:
        planned = random.choice((0, *palette) if "capacity" in entry else palette)
        if material := _MATERIALS[draft.tape.number(0, 2, 1 if one else planned)]:
            entry["material"] = material
    for material in dict.fromkeys(item.get("material") for item in data["items"] if bins):
        longest = max(item["size"] for item in data["items"] if item.get("material") == material)
        own = [entry for entry in bins if entry.get("material") in (None, material)]
        if all(entry["capacity"] - data.get("trim", 0) < longest for entry in own):
            copy = dict(max(bins, key=lambda entry: entry["capacity"]))
            copy.pop("material", None)
            bins.append(copy | ({"material": material} if material else {}))


def _stock(draft: "Draft", data: dict[str, Any]) -> None:
    """Little of each type, topped up until a greedy rule gets by; for a shortage, a bit less."""
    random, bins = draft.random, data.get("bins", [data])
    several = len({item.get("material") for item in data["items"]}) > 1
    for entry in bins:
        planned = random.choice([0, 1, 2, 2, 3, 4] if "bins" in data else [0, *[1] * 9])
        drawn = draft.tape.number(0, 4, planned)
        if drawn and ("material" in entry or not several):
            entry["stock"] = drawn - 1
    needed: Counter[int | None] = Counter()
    for _, times, number in first_fit_from_stock(cast(Packing, Instance.from_dict(data))):
        needed[number] += times
    for number, entry in enumerate(bins):
        if "stock" in entry:
            spare = draft.tape.number(0, 1, random.random() < 0.4)
            lacking = draft.tape.number(0, 2 * draft.limits.shortage, random.choice([0, 1, 1, 2]))
            entry["stock"] = max(0, max(entry["stock"], needed[number]) + spare - lacking)
