"""Trusted: one file a kind, with its definition and its patterns described as knapsacks.

Importing a kind registers it. A kind uses only the rest of `model`.
"""

from .bin_packing import BinPacking as BinPacking
from .cardinality import Cardinality as Cardinality
from .concave_cost import ConcaveCost as ConcaveCost
from .generators import Generators as Generators
from .open_end import OpenEnd as OpenEnd
from .rejection import Rejection as Rejection
from .train_delivery import TrainDelivery as TrainDelivery
from .variable_sized import VariableSized as VariableSized
from .vector_packing import VectorPacking as VectorPacking
