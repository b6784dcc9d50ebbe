"""The problem as it was read, and what a plan takes and wastes, in the user's own lengths."""

from collections import Counter
from collections.abc import Iterator, Sequence

from setcover_verify.evidence.plan import Batch, is_cut, length_of, total_usage
from setcover_verify.model.instance import Instance
from setcover_verify.model.kinds import Cardinality, Generators, VariableSized
from setcover_verify.model.linear import Linear
from setcover_verify.model.reading import Number

from .bins import capacities_of, length, measured, short, vector
from .facts import Fact
from .numbers import counted, exact

_MOST_LISTED = 12
_LENGTH_UNITS = ("mm", "cm", "m", "in", "ft")


def bin_noun(instance: Instance) -> str:
    sawn = isinstance(instance, Linear) and (instance.kerf or instance.trim)
    return "bar" if sawn or instance.unit in _LENGTH_UNITS else "bin"


def describe_job(instance: Instance) -> Iterator[str]:
    """A line for the whole, then each material's pieces and bins."""
    yield ", ".join(_settings(instance))
    if not isinstance(instance, Linear):
        return
    for material, items in list(instance.by_material.items())[:_MOST_LISTED]:
        of = f" of {material_name(material)}" if any(instance.materials) else ""
        if pieces := _pieces(instance, items):
            yield f"pieces{of}: {pieces}"
        if isinstance(instance, VariableSized):
            types = [k for k, b in enumerate(instance.bins) if b.material in (None, material)]
            offers = [_offer(instance, k) for k in types[:_MOST_LISTED]]
            offers += [f"{len(types) - len(offers)} more"] * (len(types) > len(offers))
            yield f"{bin_noun(instance)}s{of}: {'; '.join(offers) or 'none'}"
    if len(instance.by_material) > _MOST_LISTED:
        yield f"and {counted(len(instance.by_material) - _MOST_LISTED, 'more material')}"


def material_name(material: str | None) -> str:
    return "no stated material" if material is None else short(material)


def _settings(instance: Instance) -> Iterator[str]:
    yield instance.kind
    yield counted(len(instance.demands), "item")
    yield counted(sum(instance.demands), "piece")
    if isinstance(instance, Generators):
        yield counted(len(instance.generators), "generator")
    elif isinstance(instance, VariableSized):
        yield counted(len(instance.bins), "bin type")
    elif isinstance(instance, Linear):
        yield f"capacity {measured(instance, instance.capacity)}"
        yield from (f"stock {exact(stock)}" for stock in instance.stocks.values())
    else:
        yield f"capacity {vector(capacities_of(instance))}"
    if isinstance(instance, Cardinality):
        yield f"at most {exact(instance.max_items)} to a bin"
    if is_cut(instance):
        # A kerf that was meant but not read must show by its absence.
        if bin_noun(instance) == "bar":
            yield f"kerf {measured(instance, instance.kerf)}" if instance.kerf else "no kerf"
        if instance.trim:
            yield f"trim {measured(instance, instance.trim)}"
    if len(instance.by_material) > 1:
        yield counted(len(instance.by_material), "material")


def _pieces(instance: Linear, items: Sequence[int]) -> str:
    counts: Counter[Number] = Counter()
    for item in items:
        counts[instance.sizes[item]] += instance.demands[item]
    if len(sizes := +counts) > _MOST_LISTED:
        ends = f"{length(instance, min(sizes))} to {measured(instance, max(sizes))}"
        return f"{exact(sizes.total())} in {len(sizes)} sizes from {ends}"
    ranked = sorted(sizes.items(), reverse=True)
    return ", ".join(f"{exact(n)} × {measured(instance, size)}" for size, n in ranked)


def _offer(instance: VariableSized, bin_type: int) -> str:
    _, cost, stock, *_ = instance.bins[bin_type]
    limit = "" if stock is None else f", {exact(stock)} in stock"
    return f"{bar_text(instance, bin_type)} at {exact(cost)}{limit}"


def bar_text(instance: Linear, bin_type: int | None) -> str:
    """For example "2400 mm (offcut)"."""
    text = measured(instance, length_of(instance, bin_type))
    if isinstance(instance, VariableSized) and bin_type in range(len(instance.bins)):
        name = instance.bins[bin_type or 0].name
        return f"{text} ({short(name)})" if name else text
    return text


def plan_title(instance: Instance, batch: Batch, title: str) -> str:
    return f"{title} for {material_name(batch.material)}" if any(instance.materials) else title


def takings(instance: Instance, batch: Batch) -> Iterator[Fact]:
    """The bins to buy, or to take from a limited stock; then the waste and the yield."""
    if not is_cut(instance):
        return
    taken: Counter[int] = Counter()
    for bin_type, bars in batch.bars.items():
        taken[bin_type or 0] += bars
    for bin_type, bars in sorted(taken.items()):
        stock = instance.stocks.get(bin_type)
        terms = [] if stock is None else [f"of {exact(stock)} in stock"]
        if isinstance(instance, VariableSized):
            cost = instance.bins[bin_type].cost
            each = f"at {exact(cost)}" + f" each, {exact(cost * bars)} in all" * (bars > 1)
            terms.append(each if cost else "at no cost")
        # Plain bins are only counted, and the cost has said how many.
        if terms or bin_noun(instance) == "bar":
            amount = f"{exact(bars)} × {bar_text(instance, bin_type)}"
            yield Fact("buy" if stock is None else "take", amount, ", ".join(terms))
    total = total_usage(instance, batch.uses)
    shares = {"offcuts": total.offcut, "kerf": total.kerf, "trim": total.trim}
    parts = [f"{name} {length(instance, share)}" for name, share in shares.items() if share]
    sawn = total.kerf or total.trim
    yield Fact("waste", measured(instance, total.waste), ", ".join(parts) if sawn else "")
    whole = f"{length(instance, total.load)} of {measured(instance, total.load + total.waste)}"
    yield Fact("yield", f"{exact(total.percent)}%", whole)
