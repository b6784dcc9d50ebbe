"""Moves on an instance of kind generators. Each gives an instance, and perhaps a cover of it."""

from collections.abc import Collection, Iterator, Mapping
from fractions import Fraction
from math import ceil

from setcover_verify.evidence.solution import Solution
from setcover_verify.model.instance import Instance
from setcover_verify.model.kinds import Generators
from setcover_verify.model.reading import Number

from .chunks import chunks

Candidate = tuple[Instance, Solution]


def _changed(
    instance: Generators,
    cover: Solution,
    items: Collection[int] = (),
    sets: Collection[int] = (),
    costs: Mapping[Number, Number] | None = None,
) -> Candidate:
    """Without those items and sets, and with other costs."""
    kept = {
        old: new
        for new, old in enumerate(i for i in range(len(instance.demands)) if i not in items)
    }
    generators, numbers = list[object](), {}
    for number, (slots, cost) in enumerate(instance.generators):
        if number not in sets and (left := {kept[i]: n for i, n in slots if i in kept}):
            numbers[number] = len(generators)
            generators.append({"items": left, "cost": costs[cost] if costs else cost})
    changed = Instance.from_dict(
        {
            "kind": "generators",
            "items": [{"demand": instance.demands[item]} for item in kept],
            "order": [[kept[a], kept[b]] for a, b in instance.pairs if a in kept and b in kept],
            "generators": generators,
        }
    )
    chosen = [numbers[g] for _, times, g in cover.patterns if g in numbers for _ in range(times)]
    return changed, Solution.from_sets(changed, chosen)


def drop_items(instance: Generators, cover: Solution) -> Iterator[Candidate]:
    """All that some of the cover's sets hold, and then any."""
    for uses in chunks(cover.patterns):
        yield _changed(instance, cover, items={item for use in uses for item, _ in use.items})
    for items in chunks(range(len(instance.demands))):
        yield _changed(instance, cover, items=items)


def drop_sets(instance: Generators, cover: Solution) -> Iterator[Candidate]:
    used = {use.bin for use in cover.patterns}
    for sets in chunks(range(len(instance.generators))):
        yield _changed(instance, cover, sets=set(sets) - used)


def divide_costs(instance: Generators, cover: Solution) -> Iterator[Candidate]:
    values = sorted(instance.cost_values())
    yield _changed(instance, cover, costs={w: k + (values[0] > 0) for k, w in enumerate(values)})
    for top in (1, 2, 3, 5, 10, 20, 50, 100, 1000) if any(values) else ():
        yield _changed(
            instance, cover, costs={w: ceil(Fraction(w * top, values[-1])) for w in values}
        )


def lower_costs(instance: Generators, cover: Solution) -> Iterator[Candidate]:
    """All by the same amount, which keeps their differences; or only the largest."""
    values = sorted(instance.cost_values())
    for amount in (values[0] // 2, 1) if values and values[0] > 1 else ():
        yield _changed(instance, cover, costs={w: w - amount for w in values})
    if values and values[-1] > 1:
        yield _changed(instance, cover, costs={w: min(w, values[-1] - 1) for w in values})


MOVES = (drop_items, drop_sets, divide_costs, lower_costs)
