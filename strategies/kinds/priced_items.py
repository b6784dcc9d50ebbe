"""The kinds whose items have a cost as well as a size, so that the order is partial."""

from typing import Any

from hypothesis import strategies as st

from setcover_verify.model.instance import Instance

from ..draft import MAX_COST, Draft, packings
from ..tape import Row


def rejection_packings(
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
    """Instances of kind rejection. The options are those of `bin_packings`."""
    return packings(_rejection, **locals())


def train_deliveries(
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
    """Instances of kind train_delivery. The options are those of `bin_packings`."""
    return packings(_train_delivery, **locals())


def _rejection(draft: Draft) -> dict[str, Any]:
    capacity, random = draft.capacity(), draft.random
    bin_cost = draft.tape.number(1, MAX_COST, random.choice([1, 4, 10, 30, MAX_COST]))
    sizes = [size for sizes in draft.plan(capacity) for size in sizes]
    if sizes and random.random() < 0.15:
        sizes[0] = random.choice([capacity + 1, random.randint(capacity + 1, 2 * capacity)])
    # The choice is close where rejecting an item costs about its share of a bin.
    percent = random.choice([100, 100, 120, 150, 300])
    noise = random.choice([0, 1, bin_cost // 5, bin_cost])
    rows: list[Row] = [
        (size, -(-size * bin_cost * percent // (100 * capacity)) + random.randint(-noise, noise))
        for size in sizes
    ]
    ranges = [(1, 2 * capacity), (0, 3 * MAX_COST)]
    return {
        "kind": "rejection",
        "capacity": draft.exact(capacity),
        "bin_cost": draft.exact(bin_cost),
        "items": draft.items(ranges, rows, lambda size, cost: {"size": size, "reject_cost": cost}),
    }


def _train_delivery(draft: Draft) -> dict[str, Any]:
    capacity, random = draft.capacity(), draft.random
    top = random.choice([3, 10, MAX_COST])
    stops = [random.randint(0, top) for _ in range(random.choice([2, 3, 5, 12]))]
    loyalty = random.choice([0, 0.5, 0.9])  # how often an item shares its planted train's stop
    rows: list[Row] = []
    for sizes in draft.plan(capacity):
        stop = random.choice(stops)
        rows += [(s, stop if random.random() < loyalty else random.choice(stops)) for s in sizes]
    ranges = [(1, capacity), (0, MAX_COST)]
    items = draft.items(ranges, rows, lambda size, stop: {"size": size, "position": stop})
    return {"kind": "train_delivery", "capacity": draft.exact(capacity), "items": items}
