"""Work, counted and not timed, so that tasks take the same turns on every run.

A unit is meant to be about a microsecond. Only the shares of turns depend on how true that is.
"""

import threading


class _Counter(threading.local):
    done = 0.0


_counter = _Counter()


def charge(units: float) -> None:
    _counter.done += int(units)  # whole, so that differences do not depend on earlier work


def done() -> float:
    return _counter.done
