"""Instances of any kind. A new kind is one strategy, and one line here."""

from collections.abc import Callable, Iterable

from hypothesis import strategies as st

from setcover_verify.model.instance import Instance

from .draft import DEFAULT_SIZE
from .kinds.generators import set_systems
from .kinds.priced_bins import concave_cost_packings, variable_sized_packings
from .kinds.priced_items import rejection_packings, train_deliveries
from .kinds.unit_bins import bin_packings, cardinality_packings, open_end_packings
from .kinds.vectors import vector_packings
from .options import chosen, size_range

BY_KIND: dict[str, Callable[..., st.SearchStrategy[Instance]]] = {
    "bin_packing": bin_packings,
    "cardinality": cardinality_packings,
    "open_end": open_end_packings,
    "concave_cost": concave_cost_packings,
    "variable_sized": variable_sized_packings,
    "rejection": rejection_packings,
    "train_delivery": train_deliveries,
    "vector_packing": vector_packings,
    "generators": lambda max_capacity, **options: set_systems(**options),
}


def instances(
    *,
    kinds: str | Iterable[str] | None = None,
    min_size: int = 0,
    max_size: int | None = None,
    max_capacity: int = 1000,
    places: int = 0,
) -> st.SearchStrategy[Instance]:
    """Instances of one kind, of several, or of all nine. Each has a cover.

    The other options are those of `bin_packings`, but max_size defaults to 12.
    """
    least, most = size_range(min_size, max_size, DEFAULT_SIZE)
    return st.one_of(
        [
            BY_KIND[kind](min_size=least, max_size=most, max_capacity=max_capacity, places=places)
            for kind in chosen("kinds", BY_KIND if kinds is None else kinds, BY_KIND)
        ]
    )
