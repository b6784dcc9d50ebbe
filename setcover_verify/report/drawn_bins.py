"""A solution's patterns as pictures: bins to scale, or generators with their slots."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from setcover_verify.model.cover import Cover
from setcover_verify.model.instance import Instance
from setcover_verify.model.kinds import Generators, OpenEnd, VariableSized, VectorPacking
from setcover_verify.model.reading import Number

from . import facts
from .bins import MOST_DIMENSIONS, Bin, bins_of, item_text, items_text, name_of, sizes_of
from .markup import hue, note, section, tag, width
from .numbers import counted, exact

MOST_PATTERNS = 2000
MOST_BLOCKS = 60  # in one bin; beyond that, the copies of an item are one block
_NARROWEST_LABEL = 25  # pieces in a full strip
MOST_ROOMY = 40  # patterns; more are drawn in columns


def draw_solution(instance: Instance, cover: Cover, title: str, as_stated: bool) -> Element:
    """With `as_stated`, the patterns keep their order and show their numbers, faulty ones first."""
    found = list(bins_of(instance, cover))
    if as_stated:
        found.sort(key=lambda b: not b.fault)
    else:
        found.sort(key=lambda b: (b.times, _largest(instance, b)), reverse=True)
    shown = found[:MOST_PATTERNS]
    # One scale for each dimension, so that bins of different types and overhangs compare.
    scales = [max(axis) for axis in zip(*(v for b in shown for v in _extents(b)), strict=True)]
    unit_costs = instance.cost_values() <= {1}
    cards = [
        tag(
            "li",
            _caption(instance, b, as_stated, unit_costs),
            *(
                _slots(instance, b)
                if isinstance(instance, Generators)
                else _strips(instance, b, scales)
            ),
            tag("p", f"Pattern {b.number} {b.fault}.", class_="fault") if b.fault else None,
        )
        for b in shown
    ]
    used = counted(sum(b.times for b in found), "time")
    return section(
        title,
        note(f"{counted(len(found), 'pattern')}, used {used} in all. {_legend(instance)}"),
        tag("ul", *cards, class_="bins" if len(shown) <= MOST_ROOMY else "bins many"),
        note(f"Only {len(shown)} of them are drawn.") if len(shown) < len(found) else None,
        *(
            tag("p", tag("strong", f"Rejected, {total}: "), items)
            for _, total, items in facts.rejected_fact(instance, cover)
        ),
    )


def _legend(instance: Instance) -> str:
    if isinstance(instance, Generators):
        return "Each box is a slot of the generator: its own item above, the item it holds below."
    if isinstance(instance, VectorPacking):
        return f"Drawn to scale, one strip for each dimension, up to {MOST_DIMENSIONS}."
    if isinstance(instance, OpenEnd):
        return "Drawn to scale; the smallest item of a bin may lie beyond its end."
    return "Drawn to scale; hatched room is unused. Point at a piece for its name and size."


def _largest(instance: Instance, found: Bin) -> tuple[Number, ...]:
    return max((sizes_of(instance, item) for item, _ in found.items), default=())


def _extents(found: Bin) -> list[tuple[Number, ...]]:
    return [found.loads, found.capacities] if found.loads else []


def _caption(instance: Instance, found: Bin, numbered: bool, unit_costs: bool) -> Element:
    parts = [f"pattern {found.number}"] if numbered else []
    if found.bin_type is not None and isinstance(instance, Generators | VariableSized):
        kind = "generator" if isinstance(instance, Generators) else "bin type"
        parts.append(f"{kind} {found.bin_type}")
    if found.loads:
        parts.append(f"load {found.fill}")
    if found.cost is not None and not unit_costs:
        parts.append(f"cost {exact(found.cost)}")
    return tag("p", tag("strong", f"{exact(found.times)} ×"), " " + " · ".join(parts))


def _strips(instance: Instance, found: Bin, scales: list[Number]) -> Iterator[Element]:
    if not _extents(found):
        yield tag("p", items_text(instance, found.items))
        return
    ranked = sorted(found.items, key=lambda pair: sizes_of(instance, pair[0]), reverse=True)
    if sum(copies for _, copies in ranked) <= MOST_BLOCKS:
        ranked = [(item, 1) for item, copies in ranked for _ in range(copies)]
    for axis, scale in enumerate(scales[:MOST_DIMENSIONS]):
        pieces = []
        for item, copies in ranked:
            size, text = sizes_of(instance, item)[axis], item_text(instance, item, copies)
            name = name_of(instance, item)
            label = f"{name} ({exact(size)})" if instance.names[item] else f"{exact(size)} ({name})"
            if copies > 1:
                label = f"{exact(copies)} × {label}"
            if size * copies * _NARROWEST_LABEL < scale:
                label = ""  # the first digit alone would read as the size
            style = f"{width(size * copies, scale)};{hue(item)}"
            pieces.append(tag("span", label, style=style, title=text))
        walls = tag("i", style=width(found.capacities[axis], scale))
        yield tag("div", walls, *pieces, class_="strip faulty" if found.fault else "strip")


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
