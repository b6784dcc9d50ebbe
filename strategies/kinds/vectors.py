"""Vector packing."""

from typing import Any

from hypothesis import strategies as st

from setcover_verify.model.instance import Instance

from ..draft import Draft, packings
from ..options import require_whole
from ..sizes import cut
from ..tape import Row


def vector_packings(
    *,
    min_size: int = 0,
    max_size: int | None = None,
    max_capacity: int = 1000,
    places: int = 0,
    min_dimensions: int = 1,
    max_dimensions: int = 3,
    float_exact: bool = False,
) -> st.SearchStrategy[Instance]:
    """Instances of kind vector_packing. Sizes may be 0; see `bin_packings` for the options."""
    require_whole("min_dimensions", min_dimensions, 1, 8)
    require_whole("max_dimensions", max_dimensions, min_dimensions, 8)

    def build(draft: Draft) -> dict[str, Any]:
        planned = max(draft.random.randint(min_dimensions, max_dimensions) for _ in range(2))
        dimensions = draft.tape.number(min_dimensions, max_dimensions, planned)
        capacities = [draft.capacity() for _ in range(dimensions)]
        ranges = [(0, capacity) for capacity in capacities]
        return {
            "kind": "vector_packing",
            "capacity": [draft.exact(capacity) for capacity in capacities],
            "items": draft.items(ranges, _plan(draft, capacities), lambda *size: {"size": size}),
        }

    return packings(
        build,
        min_size=min_size,
        max_size=max_size,
        max_capacity=max_capacity,
        places=places,
        float_exact=float_exact,
    )


def _plan(draft: Draft, capacities: list[int]) -> list[Row]:
    """One dimension is hard by itself; each other is cut along the same bins, or is unrelated."""
    random = draft.random
    leading = random.randrange(len(capacities))
    bins = draft.plan(capacities[leading])
    columns = []
    for axis, capacity in enumerate(capacities):
        chance = random.random()
        if axis == leading:
            groups = bins
        elif chance < 0.2:
            groups = draft.plan(capacity)
        else:
            load = capacity if chance < 0.7 else random.randint(capacity // 2, capacity)
            groups = [cut(random, load, len(sizes), least=0) for sizes in bins]
        zeros = 0 if axis == leading else random.choice([0, 0, 0.3])
        columns.append([s if random.random() >= zeros else 0 for sizes in groups for s in sizes])
    return list(zip(*columns, strict=True))
