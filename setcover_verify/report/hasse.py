"""The Hasse diagram of an explicit replacement order."""

from statistics import fmean
from xml.etree.ElementTree import Element

from setcover_verify.model.kinds import Generators
from setcover_verify.model.order import Order

from .bins import name_of
from .markup import hue, note, section, tag
from .numbers import exact

WIDTH = 900
MOST_DRAWN = 20_000  # items and lines together
_BOX_WIDTH, _BOX_HEIGHT, _LONGEST_LABEL = 132, 38, 17
_MOST_LABELLED = 6, 14  # items side by side, and levels
_TITLE = "The replacement order"


def cover_pairs(order: Order) -> list[tuple[int, int]]:
    """The pairs (larger, smaller) with no item between them."""
    pairs = []
    for larger, children in enumerate(order.children):
        implied = 0
        for child in children:
            implied |= order.below[child] ^ 1 << child
        pairs += [(larger, child) for child in sorted(set(children)) if not implied >> child & 1]
    return pairs


def _levels(order: Order, pairs: list[tuple[int, int]]) -> list[list[int]]:
    """From the top down; within a level, each item near the middle of the items above it."""
    parents: list[list[int]] = [[] for _ in order.children]
    for larger, smaller in pairs:
        parents[smaller].append(larger)
    depth = [0] * len(parents)
    for item in reversed(order.ascending):
        depth[item] = max((depth[parent] + 1 for parent in parents[item]), default=0)
    levels: list[list[int]] = [[] for _ in range(max(depth) + 1)]
    for item, level in enumerate(depth):
        levels[level].append(item)
    place: dict[int, float] = {}
    for items in levels:
        items.sort(key=lambda item: fmean([place[parent] for parent in parents[item]] or [0]))
        place |= {item: (k + 0.5) / len(items) for k, item in enumerate(items)}
    return levels


def draw_order(instance: Generators) -> Element:
    pairs = cover_pairs(instance.order)
    if not pairs:
        return section(_TITLE, note("No item can replace another: this is plain set cover."))
    if len(pairs) + len(instance.demands) > MOST_DRAWN:
        return section(_TITLE, note(f"With {len(pairs)} lines, its diagram is too large to draw."))
    levels = _levels(instance.order, pairs)
    widest = max(map(len, levels))
    labelled = widest <= _MOST_LABELLED[0] and len(levels) <= _MOST_LABELLED[1]
    rise = 72 if labelled else max(2, min(48, 700 / len(levels)))
    run = min(200, WIDTH / widest)
    at = {
        item: (WIDTH / 2 + (k - (len(items) - 1) / 2) * run, 24 + level * rise)
        for level, items in enumerate(levels)
        for k, item in enumerate(items)
    }
    lines = []
    for (x1, y1), (x2, y2) in ((at[larger], at[smaller]) for larger, smaller in pairs):
        # A line that skips a level bends, so as not to hide behind the items of that level.
        bend = run if y2 - y1 > 1.5 * rise else 0
        middle = f"{(x1 + x2) / 2 + bend:.1f} {(y1 + y2) / 2:.1f}"
        lines.append(f"M{x1:.1f} {y1:.1f}Q{middle} {x2:.1f} {y2:.1f}")
    radius = None if labelled else max(1.5, min(7, run / 2.5, rise / 2.5))
    picture = tag(
        "svg",
        tag("path", d="".join(lines), class_="edge"),
        *(_node(instance, item, *point, radius) for item, point in at.items()),
        viewBox=f"0 0 {WIDTH} {48 + (len(levels) - 1) * rise:.0f}",
        role="img",
        aria_label="Hasse diagram",
    )
    hint = "" if labelled else " Point at an item for its name."
    return section(_TITLE, note(f"An item can take the place of any item above it.{hint}"), picture)


def _node(instance: Generators, item: int, x: float, y: float, radius: float | None) -> Element:
    name, demand = name_of(instance, item), f"demand {exact(instance.demands[item])}"
    if radius is not None:
        shapes = [tag("circle", r=f"{radius:.1f}")]
    else:
        corner = {"x": str(-_BOX_WIDTH // 2), "y": str(-_BOX_HEIGHT // 2)}
        shapes = [
            tag("rect", width=str(_BOX_WIDTH), height=str(_BOX_HEIGHT), rx="6", **corner),
            tag("text", _clipped(name, _LONGEST_LABEL), y="-2"),
            tag("text", _clipped(demand, _LONGEST_LABEL + 4), y="13", class_="minor"),
        ]
    place = f"translate({x:.1f} {y:.1f})"
    title = tag("title", f"{name}, {demand}")
    return tag("g", title, *shapes, transform=place, style=hue(item), class_="node")


def _clipped(text: str, length: int) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"
