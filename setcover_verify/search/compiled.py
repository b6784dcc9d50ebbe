"""Numba's decorator, with the function's type kept for mypy."""

from collections.abc import Callable
from typing import TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

Longs = NDArray[np.int64]
Ints = NDArray[np.int32]
# In compiled code int() keeps an int32 narrow, and lists of mixed widths do not unify.
widened = cast(Callable[[object], int], np.int64)

_Function = TypeVar("_Function", bound=Callable[..., object])


def compiled(function: _Function) -> _Function:
    # Without the GIL, a Dask worker keeps answering its scheduler during a unit.
    options = {"nogil": True, "error_model": "numpy"}
    try:
        return cast(_Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # no folder is writable for the cache
        return cast(_Function, numba.njit(**options)(function))
