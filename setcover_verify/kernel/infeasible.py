"""Why no cover exists: a piece that fits nowhere, or too little stock."""

from collections.abc import Sequence

from setcover_verify.model.errors import CertificateError, MisfitError
from setcover_verify.model.instance import Instance, Json
from setcover_verify.model.kinds import VariableSized
from setcover_verify.model.limits import spend
from setcover_verify.model.linear import material_label
from setcover_verify.model.packing import Packing
from setcover_verify.model.reading import Number, fields, index, shown

from .bounds.counts import require_packing
from .parts import proved_bound


def unfit_reason(instance: Instance, value: object) -> str:
    """Patterns are closed under subsets: an item that does not fit alone fits nowhere."""
    item = index(value, "unfit_item", len(instance.demands))
    try:
        instance.realise(((item, 1),))
    except MisfitError as error:
        if instance.demands[item]:
            return f"a pattern with only {instance.label(item)} {error}"
    raise CertificateError("unfit_item", f"item {item} fits a pattern or is not demanded")


def dearest_cover(types: Packing) -> Number:
    """If a cover exists, a cheapest one costs no more: it has at most one bin for each piece."""
    bins = sum(types.demands)
    cost: Number = 0
    for price, stock in reversed(types.classes):
        taken = bins if stock is None else min(bins, stock)
        bins, cost = bins - taken, cost + taken * price
    return cost


def shortage_reason(instance: Instance, value: Json) -> str:
    data, parts = fields(value, "shortage", "part proof"), instance.parts()
    types = require_packing(
        parts[index(data["part"], "shortage.part", len(parts))].types, "shortage"
    )
    if not types.stock_can_bind:
        raise CertificateError("shortage", "the stock cannot run out")
    # Any bound can be proved with a piece that fits nowhere, and more stock would not help.
    for item in types.demanded:
        if types.cost(((item, 1),)) is None:
            raise CertificateError("shortage", f"type {item} fits no bin; that is an unfit_item")
    bound = proved_bound(types, data["proof"], 2)
    if bound <= (most := dearest_cover(types)):
        raise CertificateError("shortage", f"the bound {bound} does not exceed {most}")
    [material] = types.by_material
    short = "too little stock" + ("" if material is None else f" of {material_label(material)}")
    if isinstance(types, VariableSized):
        return f"{short}: {_short_bars(types)}"
    # A proof that counts bins may rely on the stock, and then shows no more than that it is short.
    needed = most + 1 if data["proof"]["steps"][0]["rule"] == "counts" else -(-bound // 1)
    return f"{short}: at least {needed} bins are needed, and there are {most}"


def _short_bars(types: VariableSized) -> str:
    """The longest pieces that outweigh the bins for them; or else all that need a limited bin."""
    span: Number = 0
    smallest: Number = 0
    total, pieces, holders = sum(types.demands), 0, []
    for item in reversed(types.ascending):
        fitting = [k for k in types.class_types if types.weights[item] <= types.rooms[k]]
        spend(arithmetic=10 * len(types.classes))
        if any(types.stocks.get(k, total) >= total for k in fitting):
            break
        if demand := types.demands[item]:
            pieces, span = pieces + demand, span + demand * types.spans[item]
            holders, smallest = fitting, types.sizes[item]
            if span > sum(types.stocks[k] * types.room(types.bins[k].capacity) for k in holders):
                break
    which = f"{pieces} piece(s) of {shown(smallest)} or more"
    saw = " and ".join(f"{key} {shown(getattr(types, key))}" for key in types.saw_json())
    return f"{which} do not go into {_bars(types, holders)}" + (saw and f", with {saw}")


def _bars(types: VariableSized, numbers: Sequence[int]) -> str:
    listed = [f"{types.stocks[k]} × {shown(types.bins[k].capacity)}" for k in numbers[:8]]
    return " + ".join(listed + ["…"] * (len(numbers) > 8))
