"""Work, counted and not timed, so that tasks take the same turns on every run.

A unit is meant to be about a microsecond. Only the shares of turns depend on how true that is.
"""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager


class _Counter(threading.local):
    done = 0.0


_counter = _Counter()


def charge(units: float) -> None:
    _counter.done += int(units)  # whole, so that differences do not depend on earlier work


def done() -> float:
    return _counter.done


@contextmanager
def apart() -> Iterator[Callable[[], float]]:
    """The block's work is counted from 0, and not added to that outside."""
    before, _counter.done = _counter.done, 0.0
    try:
        yield done
    finally:
        _counter.done = before
