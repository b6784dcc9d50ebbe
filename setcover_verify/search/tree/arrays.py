"""Array types of the compiled search."""

from collections.abc import Callable
from typing import cast

import numpy as np
from numpy.typing import NDArray

Longs = NDArray[np.int64]
Ints = NDArray[np.int32]
# In compiled code int() keeps an int32 narrow, and lists of mixed widths do not unify.
widened = cast(Callable[[object], int], np.int64)
