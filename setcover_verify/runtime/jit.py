"""Numba, with its cache where one can be written."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(function: Function) -> Function:
    # Without the GIL, a Dask worker keeps answering its scheduler. Fast math lets loops over floats
    # be vectorised, and floats only ever propose.
    options = {"nogil": True, "error_model": "numpy", "fastmath": True}
    try:
        return cast(Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # no folder is writable for the cache
        return cast(Function, numba.njit(**options)(function))
