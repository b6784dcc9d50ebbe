"""The kinds with one size an item and bins of cost 1."""

from typing import Any

from hypothesis import strategies as st

from setcover_verify.model.instance import Instance

from ..draft import Draft, packings
from ..sizes import Bins


def bin_packings(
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
    """Instances of kind bin_packing, mostly hard ones. Every item fits a bin.

    Args:
        min_size, max_size: bounds on the number of items, counted with their demands. The default
            max_size is 16 here and 12 for the other kinds.
        max_capacity: the largest capacity; 10**18 gives numbers that floats cannot tell apart.
        places: the decimal point of all numbers moves left by up to so many places.
        float_exact: only numbers that a float holds exactly, and so their sums: `places` gives
            halves, quarters and so on, and the capacity stays well below 2**53.
        kerf, trim, materials: instances may have these keys.
        stock: the stock may be limited, but always suffices.
        shortage: as `stock`, but it may be too small for any cover.
    """
    return packings(_bin_packing, 16, **locals())


def cardinality_packings(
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
    """Instances of kind cardinality. The options are those of `bin_packings`."""
    return packings(_cardinality, **locals())


def open_end_packings(
    *,
    min_size: int = 0,
    max_size: int | None = None,
    max_capacity: int = 1000,
    places: int = 0,
    float_exact: bool = False,
) -> st.SearchStrategy[Instance]:
    """Instances of kind open_end. The options are those of `bin_packings`."""
    return packings(_open_end, **locals())


def sized_items(draft: Draft, bins: Bins, largest: int) -> list[dict[str, Any]]:
    rows = [(size,) for sizes in bins for size in sizes]
    return draft.items([(1, largest)], list(rows), lambda size: {"size": size})


def _bin_packing(draft: Draft) -> dict[str, Any]:
    capacity = draft.capacity()
    items = sized_items(draft, draft.plan(capacity), capacity)
    return {"kind": "bin_packing", "capacity": draft.exact(capacity), "items": items}


def _cardinality(draft: Draft) -> dict[str, Any]:
    capacity = draft.capacity()
    bins = draft.plan(capacity)
    # The limit matters where it just allows the planted bins, or just forbids one.
    fullest = max(map(len, bins), default=1)
    planned = draft.random.choice([fullest, fullest, fullest - 1, draft.random.randint(1, 6)])
    return {
        "kind": "cardinality",
        "capacity": draft.exact(capacity),
        "max_items": draft.tape.number(1, max(2, draft.limits.max_size), planned),
        "items": sized_items(draft, bins, capacity),
    }


def _open_end(draft: Draft) -> dict[str, Any]:
    capacity, random = draft.capacity(), draft.random
    # A planted bin is tight here once it has one more item, no larger than its smallest.
    extras = random.choice([0, draft.count // 4, draft.count // 4, draft.count // 3])
    draft.count -= extras
    bins = draft.plan(capacity)
    for position in range(extras):
        sizes = bins[position % len(bins)]
        sizes.append(random.choice([min(sizes), random.randint(1, min(sizes))]))
    if bins and random.random() < 0.1:
        bins[0][0] = random.randint(capacity + 1, 2 * capacity)  # fits, but only alone
    items = sized_items(draft, bins, 2 * capacity)
    return {"kind": "open_end", "capacity": draft.exact(capacity), "items": items}
