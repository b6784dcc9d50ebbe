"""The kinds whose costs depend on the bin: its type, or how many items it holds."""

from itertools import accumulate
from typing import Any

from hypothesis import strategies as st

from setcover_verify.model.instance import Instance

from ..draft import MAX_COST, Draft, packings
from ..sizes import hard_sizes
from .unit_bins import sized_items

_MOST_BIN_TYPES = 4
_MOST_STEPS = 6


def concave_cost_packings(
    *,
    min_size: int = 0,
    max_size: int | None = None,
    max_capacity: int = 1000,
    places: int = 0,
    float_exact: bool = False,
    kerf: bool = False,
    trim: bool = False,
    materials: bool = False,
) -> st.SearchStrategy[Instance]:
    """Instances of kind concave_cost. The options are those of `bin_packings`."""
    return packings(_concave_cost, **locals())


def variable_sized_packings(
    *,
    min_size: int = 0,
    max_size: int | None = None,
    max_capacity: int = 1000,
    places: int = 0,
    float_exact: bool = False,
    kerf: bool = False,
    trim: bool = False,
    materials: bool = False,
    stock: bool = False,
    shortage: bool = False,
) -> st.SearchStrategy[Instance]:
    """Instances of kind variable_sized. The options are those of `bin_packings`."""
    return packings(_variable_sized, **locals())


def _concave_cost(draft: Draft) -> dict[str, Any]:
    capacity, random = draft.capacity(), draft.random
    top = random.choice([3, 10, MAX_COST])
    planned = [(random.randint(0, top),) for _ in range(random.randint(1, _MOST_STEPS))]
    # Any steps make a concave function once they are sorted; the first is at least 1.
    drawn = draft.tape.rows([(0, MAX_COST)], planned, 1, _MOST_STEPS)
    first, *steps = sorted((step for (step,) in drawn), reverse=True)
    return {
        "kind": "concave_cost",
        "capacity": draft.exact(capacity),
        "costs": [draft.exact(cost) for cost in accumulate([max(1, first), *steps])],
        "items": sized_items(draft, draft.plan(capacity), capacity),
    }


def _variable_sized(draft: Draft) -> dict[str, Any]:
    random, most = draft.random, draft.limits.max_capacity
    largest = draft.tape.plan_capacity(most, draft.count)
    others = random.choices(range(_MOST_BIN_TYPES), [1, 4, 4, 2])[0]
    capacities = [largest, *(random.randint(largest // 4 + 1, largest) for _ in range(others))]
    random.shuffle(capacities)
    # Costs near the capacities make the types compete; wild ones leave some type useless.
    top = random.choice([5, 20, MAX_COST])
    noise = random.choice([0, 1, top // 5, top])
    planned = [(c, top * c // largest + random.randint(-noise, noise)) for c in capacities]
    types = list(draft.tape.rows([(1, most), (1, MAX_COST)], planned, 1, _MOST_BIN_TYPES))
    apart = random.choice([0, random.randint(0, draft.count), draft.count // 2])
    bins = hard_sizes(random, apart, random.choice(capacities))
    bins += hard_sizes(random, draft.count - apart, largest)
    return {
        "kind": "variable_sized",
        "bins": [{"capacity": draft.exact(c), "cost": draft.exact(cost)} for c, cost in types],
        "items": sized_items(draft, bins, max(capacity for capacity, _ in types)),
    }
