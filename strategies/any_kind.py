"""Instances of any kind. A new kind is one strategy, and one line here."""

from collections.abc import Callable, Iterable

from hypothesis import strategies as st
from hypothesis.errors import InvalidArgument

from setcover_verify.model.instance import Instance

from .draft import DEFAULT_SIZE
from .jobs import JOB_OPTIONS
from .kinds.generators import set_systems
from .kinds.priced_bins import concave_cost_packings, variable_sized_packings
from .kinds.priced_items import rejection_packings, train_deliveries
from .kinds.unit_bins import bin_packings, cardinality_packings, open_end_packings
from .kinds.vectors import vector_packings
from .options import chosen, require_switches, size_range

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
    float_exact: bool = False,
    kerf: bool = False,
    trim: bool = False,
    materials: bool = False,
    stock: bool = False,
    shortage: bool = False,
) -> st.SearchStrategy[Instance]:
    """Instances of one kind, of several, or of all nine. Each has a cover, but for a `shortage`.

    The other options are those of `bin_packings`, but max_size defaults to 12. An option for
    cutting jobs goes to the kinds that take it, of which there must be one.
    """
    least, most = size_range(min_size, max_size, DEFAULT_SIZE)
    names = chosen("kinds", BY_KIND if kinds is None else kinds, BY_KIND)
    job = {"kerf": kerf, "trim": trim, "materials": materials, "stock": stock, "shortage": shortage}
    require_switches(job)
    for option in filter(job.get, job):
        if not any(option in JOB_OPTIONS.get(kind, ()) for kind in names):
            raise InvalidArgument(f"{option} does not apply to {', '.join(names)}")
    shared = {"min_size": least, "max_size": most, "places": places, "float_exact": float_exact}
    return st.one_of(
        [
            BY_KIND[kind](
                max_capacity=max_capacity,
                **shared,
                **{option: job[option] for option in JOB_OPTIONS.get(kind, ())},
            )
            for kind in names
        ]
    )
