"""Changes to an instance whose effect on the optimum is known. None where one does not apply."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from fractions import Fraction
from random import Random
from typing import Any, NamedTuple

from setcover_verify.model.instance import Instance
from setcover_verify.model.kinds import Generators
from setcover_verify.model.reading import Number, as_pattern, json_multiset, multiset


class Variation(NamedTuple):
    """`forth` gives each old item's new number; `back` each new item's old number."""

    instance: Instance
    how: str
    forth: Mapping[int, int]
    back: Mapping[int, int]


def _same_numbers(instance: Instance) -> dict[int, int]:
    return {item: item for item in range(len(instance.demands))}


def _rearranged(instance: Instance, data: dict[str, Any], kept: list[int], how: str) -> Variation:
    forth = {old: new for new, old in enumerate(kept)}
    data["items"] = [data["items"][old] for old in kept]
    if isinstance(instance, Generators):
        data["order"] = [[forth[item] for item in pair] for pair in data["order"]]
        for generator in data["generators"]:
            slots = {forth[slot]: copies for slot, copies in multiset(generator["items"], "slots")}
            generator["items"] = json_multiset(as_pattern(slots))
    return Variation(Instance.from_dict(data), how, forth, dict(enumerate(kept)))


def _one_fewer(instance: Instance, data: dict[str, Any], item: int, how: str) -> Variation:
    """An item without demand goes, unless generators need it as a slot."""
    data["items"][item]["demand"] -= 1
    stays = instance.demands[item] > 1 or isinstance(instance, Generators)
    kept = [other for other in range(len(data["items"])) if stays or other != item]
    return _rearranged(instance, data, kept, how)


def permute(instance: Instance, random: Random) -> Variation | None:
    items = list(range(len(instance.demands)))
    if len(items) < 2:
        return None
    kept = random.sample(items, len(items))
    kept = items[::-1] if kept == items else kept
    return _rearranged(instance, instance.to_dict(), kept, "its items in another order")


def scale(instance: Instance, random: Random) -> Variation:
    factor, data = random.choice([2, 3, 7, 10]), instance.to_dict()

    def times(value: Any) -> Any:
        return [times(v) for v in value] if isinstance(value, list) else Fraction(value) * factor

    for part in [data, *data["items"], *data.get("bins", [])]:
        part.update(
            {key: times(part[key]) for key in ("size", "capacity", "kerf", "trim") if key in part}
        )
    for generator in data.get("generators", []):
        generator["cost"] = times(generator["cost"])
    what = "costs" if isinstance(instance, Generators) else "sizes and capacities"
    same = _same_numbers(instance)
    return Variation(Instance.from_dict(data), f"its {what} multiplied by {factor}", same, same)


def drop(instance: Instance, random: Random) -> Variation | None:
    if sum(instance.demands) < 2:  # a solver need not take an empty instance that it was not given
        return None
    item = random.choice(instance.demanded)
    return _one_fewer(instance, instance.to_dict(), item, f"one of item {item} dropped")


def shrink(instance: Instance, random: Random) -> Variation | None:
    data, same = instance.to_dict(), _same_numbers(instance)
    for item in random.sample(instance.demanded, len(instance.demanded)):
        entry = data["items"][item]
        if isinstance(instance, Generators):
            if not (below := instance.order.children[item]):
                continue
            smaller = random.choice(below)
            data["items"][smaller]["demand"] += entry["demand"]
            entry["demand"] = 0
            how = f"item {item} replaced by the smaller item {smaller}"
            return Variation(Instance.from_dict(data), how, same | {item: smaller}, same)
        size = _smaller(entry["size"], random)
        if size is not None:
            entry["size"] = size
            return Variation(Instance.from_dict(data), f"item {item} made smaller", same, same)
    return None


def _smaller(size: Any, random: Random) -> Number | list[Any] | None:
    """A smaller positive size with no finer digits, so that a solver for integers still applies."""
    if isinstance(size, list):
        for axis in random.sample(range(len(size)), len(size)):
            if (entry := _smaller(size[axis], random)) is not None:
                return [*size[:axis], entry, *size[axis + 1 :]]
        return None
    top, bottom = Fraction(size).as_integer_ratio()
    if top < 2:
        return None
    return Fraction(random.choice([top - 1, random.randint(1, top - 1)]), bottom)


VARIATIONS: dict[str, Callable[[Instance, Random], Variation | None]] = {
    "permute": permute,
    "scale": scale,
    "shrink": shrink,
    "drop": drop,
}


def varied(instance: Instance, names: Iterable[str], seed: int) -> Iterator[Variation]:
    return filter(None, (VARIATIONS[name](instance, Random(f"{seed} {name}")) for name in names))
