"""Numba: a cache that cannot fail a run, compilation off the clock, and none for small jobs."""

import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from types import FunctionType
from typing import Any, TypeVar, cast

import numba
from numba.core import caching, event

from . import deadline

Function = TypeVar("Function", bound=Callable[..., Any])

# Small calls are interpreted until they have taken so long in all: a fraction of compiling, and
# about what loading the compiled code takes.
_SECONDS_INTERPRETED = 1.0

_stand_ins: dict[object, Callable[..., Any]] = {}
_interpreted = 0.0


class _Cache(caching.FunctionCache):  # type: ignore[misc]
    """A damaged file raises whatever its unpickling runs into, hence the wide nets."""

    def load_overload(self, signature: object, context: object) -> object:
        try:
            return super().load_overload(signature, context)
        except Exception:
            with suppress(Exception):
                self.flush()
            return None

    def save_overload(self, signature: object, data: object) -> None:
        with suppress(Exception):
            super().save_overload(signature, data)


class _OffTheClock(event.Listener):  # type: ignore[misc]
    def __init__(self) -> None:
        self._depth, self._began = 0, 0.0

    def on_start(self, _: object) -> None:
        if not self._depth:
            self._began = time.monotonic()
        self._depth += 1

    def on_end(self, _: object) -> None:
        self._depth -= 1
        if not self._depth:
            deadline.excuse(time.monotonic() - self._began)


event.register("numba:compiler_lock", _OffTheClock())


def compiled(function: Function) -> Function:
    # Without the GIL, a Dask worker keeps answering its scheduler. These flags let float loops be
    # vectorised but not reordered, so that the results are those of the interpreter.
    flags = {"nnan", "ninf", "nsz"}
    dispatcher = numba.njit(nogil=True, error_model="numpy", fastmath=flags)(function)
    with suppress(RuntimeError, OSError):  # no folder is writable for the cache
        dispatcher._cache = _Cache(function)
    return cast(Function, dispatcher)


def interpreted_as(dispatcher: object) -> Callable[[Function], Function]:
    """Mark a function that gives the same results, for one that the interpreter runs too slowly."""

    def mark(function: Function) -> Function:
        _stand_ins[dispatcher] = function
        return function

    return mark


@cache
def _uncompiled(dispatcher: Any) -> Callable[..., Any]:
    if dispatcher in _stand_ins:
        return _stand_ins[dispatcher]
    function = dispatcher.py_func
    called = {name: function.__globals__.get(name) for name in function.__code__.co_names}
    plain = {
        name: _uncompiled(value) for name, value in called.items() if hasattr(value, "py_func")
    }
    return FunctionType(function.__code__, function.__globals__ | plain)


def quickest(function: Function, *, is_small: bool) -> Function:
    """A compiled function, or for a small call the interpreter's run of it. Both give the same."""
    if not is_small or cast(Any, function).signatures or _interpreted >= _SECONDS_INTERPRETED:
        return function

    def timed(*arguments: object) -> object:
        global _interpreted
        began = time.monotonic()
        try:
            return _uncompiled(function)(*arguments)
        finally:
            _interpreted += time.monotonic() - began

    return cast(Function, timed)
