"""Proposition 7's prefix condition: the slots never fall behind the pieces, largest items first."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, pairwise
from xml.etree.ElementTree import Element

from setcover_verify.evidence.covers import covered_by
from setcover_verify.evidence.records import Round
from setcover_verify.kernel.rounding.cells import Cells
from setcover_verify.model.cover import Cover, Use, supply
from setcover_verify.model.instance import Instance
from setcover_verify.model.kinds import Generators
from setcover_verify.orders.ranking import descending

from .bins import bins_of, item_text
from .markup import note, section, share, tag
from .numbers import counted, exact

WIDTH, HEIGHT, _MARGIN = 900, 240, 22


def draw_prefixes(instance: Instance, cover: Cover) -> Element | None:
    """The slots of a solution against the demands."""
    items = descending(instance)
    if not any(instance.demands):
        return None
    slots = _slots(instance, cover)
    needed = list(accumulate(instance.demands[item] for item in items))
    offered = list(accumulate(slots[item] for item in items))
    spare = [have - need for have, need in zip(offered, needed, strict=True)]
    if (least := min(spare)) < 0:
        where = item_text(instance, items[spare.index(least)])
        finding = f"The items down to {where} lack {counted(-least, 'slot')}."
    elif most := max(spare):
        finding = f"The slots stay ahead, by between {exact(least)} and {exact(most)}."
    else:
        finding = "Each piece has a slot of its own size, so the two staircases coincide."
    if all(instance.replaces(smaller, larger) for larger, smaller in pairwise(items)):
        scope = "In a total order, the pieces can then be moved into the slots (Proposition 7)."
    else:
        scope = (
            "This order is partial, so the picture follows one ranking that agrees with it: "
            "a necessary condition only."
        )
    rule = (
        "Counting from the largest item down, the valid patterns of a cover have at least as many "
        "slots as there are pieces."
    )
    ends = item_text(instance, items[0]), item_text(instance, items[-1])
    return section(
        "The prefix condition",
        note(f"{rule} {scope} {finding}"),
        _chart(needed, offered, ("pieces", "slots"), ends),
    )


def _slots(instance: Instance, cover: Cover) -> Counter[int]:
    uses = [Use(cover.rejected)]
    for found in (found for found in bins_of(instance, cover) if not found.fault):
        items = found.items
        if isinstance(instance, Generators) and found.bin_type is not None:
            items = instance.generators[found.bin_type].slots
        uses.append(Use(items, found.times))
    return supply(uses)


def draw_groupings(cells: Cells, rounds: Sequence[Round]) -> Iterator[Element]:
    """For each round of Theorem 1 that has a successor: what it left, and what that became."""
    ranking = [item for members in cells.members.values() for item in members]
    for number, (this, following) in enumerate(pairwise(rounds), 1):
        kept, rounded = Counter(dict(this.demands)), Counter(dict(following.demands))
        for paid in (this.lp.whole_part(), *this.discarded):
            kept -= covered_by(paid)
        items = [item for item in ranking if kept[item] or rounded[item]]
        yield note(
            f"Round {number} leaves {counted(kept.total(), 'piece')} of "
            f"{counted(len(kept), 'type')}. Rounded up, they are the "
            f"{counted(len(rounded), 'type')} of round {number + 1}:"
        )
        needed, offered = (_running(counts, items) for counts in (kept, rounded))
        ends = "the first cell's largest", "the last cell's smallest"
        yield _chart(needed, offered, ("pieces left", "rounded up"), ends)


def _running(counts: Mapping[int, int], items: Sequence[int]) -> list[int]:
    return list(accumulate(counts[item] for item in items))


def _chart(
    needed: Sequence[int], offered: Sequence[int], names: tuple[str, str], ends: tuple[str, str]
) -> Element:
    top, floor = max(needed[-1], offered[-1]), HEIGHT - _MARGIN

    def stairs(heights: Sequence[int]) -> str:
        # Keyed by pixel, so that a million items make no longer a path than a thousand.
        steps = {k * WIDTH // len(heights): height for k, height in enumerate(heights)}
        rises = (f"H{x}V{floor - (floor - _MARGIN) * share(h, top):.1f}" for x, h in steps.items())
        return f"M0 {floor}{''.join(rises)}H{WIDTH}"

    picture = tag(
        "svg",
        tag("path", d=f"M0 {_MARGIN}H{WIDTH}M0 {floor}H{WIDTH}", class_="grid"),
        tag("path", d=f"{stairs(needed)}V{floor}Z", class_="needed"),
        tag("path", d=stairs(offered), class_="offered"),
        tag("text", exact(top), x="0", y=str(_MARGIN - 7)),
        tag("text", ends[0], x="0", y=str(HEIGHT - 5)),
        tag("text", ends[1], x=str(WIDTH), y=str(HEIGHT - 5), text_anchor="end"),
        viewBox=f"-2 0 {WIDTH + 4} {HEIGHT}",
        role="img",
        aria_label=f"Running totals of {names[0]} and {names[1]}",
    )
    keys = tag("span", names[0], class_="needed"), tag("span", names[1], class_="offered")
    return tag("figure", picture, tag("figcaption", *keys))
