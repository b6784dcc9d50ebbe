"""Hypothesis strategies for instances and solutions, valid by construction.

They use `model` and `evidence`, and no solver but for solutions within a very tight stock.
"""

from .any_kind import instances
from .broken import BrokenSolution, broken_solutions
from .covers import fractional_covers, solutions
from .kinds.generators import set_systems
from .kinds.priced_bins import concave_cost_packings, variable_sized_packings
from .kinds.priced_items import rejection_packings, train_deliveries
from .kinds.set_covers import planted_set_covers, set_covers
from .kinds.unit_bins import bin_packings, cardinality_packings, open_end_packings
from .kinds.vectors import vector_packings
from .multi_round import multi_round_instances
from .orders import PartialOrder, partial_orders
from .planted import planted_packings

__all__ = [
    "BrokenSolution",
    "PartialOrder",
    "bin_packings",
    "broken_solutions",
    "cardinality_packings",
    "concave_cost_packings",
    "fractional_covers",
    "instances",
    "multi_round_instances",
    "open_end_packings",
    "partial_orders",
    "planted_packings",
    "planted_set_covers",
    "rejection_packings",
    "set_covers",
    "set_systems",
    "solutions",
    "train_deliveries",
    "variable_sized_packings",
    "vector_packings",
]
