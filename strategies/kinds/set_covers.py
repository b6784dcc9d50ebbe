"""Plain set cover: no order, demands of 1, and no element twice in a set."""

from random import Random

from hypothesis import strategies as st
from hypothesis.errors import InvalidArgument

from setcover_verify.evidence.solution import Solution
from setcover_verify.model.instance import Instance
from setcover_verify.model.limits import MAX_ORDERED_ITEMS

from ..draft import DEFAULT_SIZE, MAX_COST
from ..options import require_whole, size_range
from .generators import MOST_GENERATORS, MOST_TYPES, systems

_MOST_SETS = 10**6
_SETS_AN_ELEMENT = 5


def set_covers(
    *,
    min_size: int = 0,
    max_size: int | None = None,
    min_sets: int = 0,
    max_sets: int | None = None,
    max_set_size: int = 6,
    max_cost: int = MAX_COST,
) -> st.SearchStrategy[Instance]:
    """Instances of kind generators that are plain set cover. Each has a cover.

    Args:
        min_size, max_size: bounds on the number of elements, up to 20,000.
        min_sets, max_sets: bounds on the number of sets. By default there are up to five for each
            element, or up to 70 in small instances.
        max_set_size: the most elements of a set.
        max_cost: the largest cost; 1 gives unit costs.
    """
    options = dict(locals())
    planted = planted_set_covers(**options).map(lambda pair: pair[0])
    least, most = size_range(min_size, max_size, DEFAULT_SIZE)
    if least > MOST_TYPES or min_sets or (max_sets or _MOST_SETS) < MOST_GENERATORS + MOST_TYPES:
        return planted
    # These shrink set by set, which planted ones do not.
    small = systems(None, least, min(most, MOST_TYPES), None, max_set_size, 1, max_cost, plain=True)
    return small if most <= MOST_TYPES else small | planted


def planted_set_covers(
    *,
    min_size: int = 0,
    max_size: int | None = None,
    min_sets: int = 0,
    max_sets: int | None = None,
    max_set_size: int = 6,
    max_cost: int = MAX_COST,
) -> st.SearchStrategy[tuple[Instance, Solution]]:
    """Pairs of a set cover instance and an optimal solution. The options are `set_covers`'s."""
    least, most = size_range(min_size, max_size, DEFAULT_SIZE)
    require_whole("max_size", most, int(bool(min_sets)), MAX_ORDERED_ITEMS)
    require_whole("min_sets", min_sets, 0, _MOST_SETS)
    require_whole("max_set_size", max_set_size, 1, 30)
    require_whole("max_cost", max_cost, 1, 10**100)
    if max_sets is not None:
        require_whole("max_sets", max_sets, min_sets, _MOST_SETS)
        if least > (most := min(most, max_sets * max_set_size)):
            raise InvalidArgument(f"max_sets={max_sets} sets cannot cover min_size={least}")

    @st.composite
    def pairs(draw: st.DrawFn) -> tuple[Instance, Solution]:
        elements = draw(st.integers(max(least, bool(min_sets)), most))
        top = max(min_sets, _SETS_AN_ELEMENT * elements) if max_sets is None else max_sets
        fewest = max(min_sets, min(top, 2 * elements))
        sets = draw(st.integers(fewest, top)) if elements else 0
        random = Random(f"{elements} {sets} {draw(st.binary(min_size=4, max_size=4)).hex()}")
        return _planted(random, elements, sets, max_set_size, max_cost)

    return pairs()


def _planted(
    random: Random, elements: int, sets: int, widest: int, max_cost: int
) -> tuple[Instance, Solution]:
    """A partition, among decoys that cost just what their elements do in it.

    Each element's share of its part's cost is then a dual that proves the partition optimal, and a
    greedy rule has nothing to tell the decoys by.
    """
    order, unit = random.sample(range(elements), elements), random.choice([1, max_cost, max_cost])
    width = random.randint(max(-(-elements // (sets or 1)), min(2, widest), widest // 2), widest)
    listed, shares = [], dict[int, tuple[int, int]]()
    for start in range(0, elements, width):
        part, cost = order[start : start + width], random.randint((unit + 1) // 2, unit)
        listed.append((part, cost, True))
        shares |= dict.fromkeys(part, (cost, len(part)))
    # A last, short part has dearer elements; the shares are over this denominator.
    scale = width * (elements % width or 1)
    values = [shares[element][0] * scale // shares[element][1] for element in range(elements)]
    while len(listed) < sets:
        part = random.sample(order, min(elements, random.choice([width, random.randint(1, width)])))
        while (worth := sum(values[element] for element in part)) > max_cost * scale:
            part.pop()
        listed.append((part, min(max_cost, -(-worth // scale) + (random.random() < 0.3)), False))
    random.shuffle(listed)
    generators = [{"items": sorted(part), "cost": cost} for part, cost, _ in listed]
    data = {"kind": "generators", "items": [{}] * elements, "generators": generators}
    instance = Instance.from_dict(data)
    return instance, Solution.from_sets(instance, [k for k, entry in enumerate(listed) if entry[2]])
