"""Numba, with its cache where one can be written."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(function: Function) -> Function:
    try:
        return cast(Function, numba.njit(cache=True, fastmath=True)(function))
    except RuntimeError:  # no folder is writable for the cache
        return cast(Function, numba.njit(fastmath=True)(function))
