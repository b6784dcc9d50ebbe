"""A solution's patterns as pictures: bins to scale, or generators with their slots."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from setcover_verify.evidence.plan import batches
from setcover_verify.model.cover import Cover
from setcover_verify.model.instance import Instance
from setcover_verify.model.kinds import Generators, OpenEnd, VariableSized, VectorPacking
from setcover_verify.model.linear import Linear
from setcover_verify.model.reading import Number

from . import facts, job
from .bins import (
    MOST_DIMENSIONS,
    Bin,
    bin_of,
    bins_of,
    fill,
    item_text,
    items_text,
    length,
    name_of,
    sizes_of,
)
from .markup import hue, note, section, share, table, tag, width
from .numbers import counted, exact

MOST_PATTERNS = 2000
MOST_BLOCKS = 60  # in one bin; beyond that, the copies of an item are one block
_NARROWEST_LABEL = 25  # pieces in a full strip
MOST_ROOMY = 40  # patterns; more are drawn in columns


def draw_plan(instance: Instance, cover: Cover, title: str) -> Iterator[Element]:
    """A valid cover: for each material, what it takes and how each bin is filled."""
    room = MOST_PATTERNS
    for batch in batches(instance, cover):
        numbered = enumerate(batch.uses[:room], batch.first)
        shown = [bin_of(instance, *pair) for pair in numbered]
        room -= len(shown)
        takings = list(job.takings(instance, batch))
        yield section(
            job.plan_title(instance, batch, title),
            table((), takings, "facts") if takings else None,
            *_drawn(instance, shown, len(batch.uses), batch.bars.total(), "no."),
        )
    yield from _rejected(instance, cover)


def draw_as_stated(instance: Instance, cover: Cover) -> Iterator[Element]:
    """An audited solution. Its patterns keep their numbers, and faulty ones come first."""
    shown = sorted(bins_of(instance, cover), key=lambda b: not b.fault)[:MOST_PATTERNS]
    used = sum(use.times for use in cover.patterns)
    drawn = _drawn(instance, shown, len(cover.patterns), used, "pattern")
    yield section("The audited solution", *drawn)
    yield from _rejected(instance, cover)


def _rejected(instance: Instance, cover: Cover) -> Iterator[Element]:
    for _, total, items in facts.rejected_fact(instance, cover):
        yield tag("p", tag("strong", f"Rejected, {total}: "), items)


def _drawn(
    instance: Instance, shown: list[Bin], patterns: int, used: int, word: str
) -> Iterator[Element]:
    # One scale for each dimension, so that bins of different types and overhangs compare.
    scales = [max(axis) for axis in zip(*(v for b in shown for v in _extents(b)), strict=True)]
    unit_costs = instance.cost_values() <= {1}
    cards = [
        tag(
            "li",
            _caption(instance, b, word, unit_costs),
            *(
                _slots(instance, b)
                if isinstance(instance, Generators)
                else _strips(instance, b, scales)
            ),
            tag("p", f"Pattern {b.number} {b.fault}.", class_="fault") if b.fault else None,
        )
        for b in shown
    ]
    amount = f"{counted(patterns, 'pattern')}, used {counted(used, 'time')} in all."
    yield note(f"{amount} {_legend(instance)}")
    yield tag("ul", *cards, class_="bins" if len(shown) <= MOST_ROOMY else "bins many")
    if len(shown) < patterns:
        yield note(f"Only {len(shown)} of them are drawn.")


def _legend(instance: Instance) -> str:
    if isinstance(instance, Generators):
        return "Each box is a slot of the generator: its own item above, the item it holds below."
    if isinstance(instance, VectorPacking):
        return f"Drawn to scale, one strip for each dimension, up to {MOST_DIMENSIONS}."
    if isinstance(instance, OpenEnd):
        return "Drawn to scale; the smallest item of a bin may lie beyond its end."
    trimmed = isinstance(instance, Linear) and instance.trim
    return f"Drawn to scale; hatched room is unused{', and the trim is dark' if trimmed else ''}."


def _extents(found: Bin) -> list[tuple[Number, ...]]:
    return [found.loads, found.capacities] if found.loads else []


def _caption(instance: Instance, found: Bin, word: str, unit_costs: bool) -> Element:
    parts, times = [], f"{exact(found.times)} ×"
    if isinstance(instance, Linear):
        times += f" {job.bar_text(instance, found.bin_type)}"
    if found.bin_type is not None and isinstance(instance, Generators | VariableSized):
        kind = "generator" if isinstance(instance, Generators) else "bin type"
        parts.append(f"{kind} {found.bin_type}")
    if found.loads:
        parts.append(f"load {fill(instance, found)}")
    if used := found.usage:
        losses = {"trim": used.trim, "kerf": used.kerf}
        parts += [f"{name} {length(instance, loss)}" for name, loss in losses.items() if loss]
        spare = "offcut" if job.bin_noun(instance) == "bar" else "free"
        parts.append(f"{spare} {length(instance, used.offcut)}")
    if found.cost is not None and not unit_costs:
        parts.append(f"cost {exact(found.cost)}")
    details = "".join(f" · {part}" for part in parts)
    return tag("p", f"{word} {found.number} · ", tag("strong", times), details)


def _strips(instance: Instance, found: Bin, scales: list[Number]) -> Iterator[Element]:
    if not _extents(found):
        yield tag("p", items_text(instance, found.items))
        return
    ranked = sorted(found.items, key=lambda pair: sizes_of(instance, pair[0]), reverse=True)
    if sum(copies for _, copies in ranked) <= MOST_BLOCKS:
        ranked = [(item, 1) for item, copies in ranked for _ in range(copies)]
    kerf, trim = (instance.kerf, instance.trim) if isinstance(instance, Linear) else (0, 0)
    for axis, scale in enumerate(scales[:MOST_DIMENSIONS]):
        pieces = [tag("b", style=width(trim, scale))] if trim and ranked else []
        for item, copies in ranked:
            size, text = sizes_of(instance, item)[axis], item_text(instance, item, copies)
            name = name_of(instance, item)
            label = f"{length(instance, size)} {name if instance.names[item] else f'({name})'}"
            if copies > 1:
                label = f"{exact(copies)} × {label}"
            if size * copies * _NARROWEST_LABEL < scale:
                label = ""  # the first digit alone would read as the size
            style = f"{width(size * copies, scale)};{hue(item)}"
            if kerf:
                style += f";margin-right:{100 * share(kerf * copies, scale):.3f}%"
            pieces.append(tag("span", label, style=style, title=text))
        walls = tag("i", style=width(found.capacities[axis], scale))
        yield tag("div", walls, *pieces, class_="strip faulty" if found.fault else "strip")
    # Paper has no pointer, and a narrow piece no label.
    yield tag("p", items_text(instance, found.items, len(found.items)), class_="cuts")


def _slots(instance: Generators, found: Bin) -> Iterator[Element]:
    slots = () if found.fault or found.bin_type is None else instance.generators[found.bin_type][0]
    held = instance.order.assignment(found.items, slots)
    if not held:
        yield tag("p", items_text(instance, found.items))
        return
    boxes: list[tuple[int, int | None, int]] = []
    for slot, room in slots:
        boxes += [(slot, item, copies) for item, copies in held[slot].items()]
        if free := room - held[slot].total():
            boxes.append((slot, None, free))
    if sum(copies for *_, copies in boxes) <= MOST_BLOCKS // 4:
        boxes = [(slot, item, 1) for slot, item, copies in boxes for _ in range(copies)]
    drawn = [
        tag(
            "span",
            tag("small", item_text(instance, slot, copies)),
            "free" if item is None else name_of(instance, item),
            **({"class_": "free"} if item is None else {"style": hue(item)}),
        )
        for slot, item, copies in boxes
    ]
    yield tag("div", *drawn, class_="slots")
