"""Computations that pause now and then, so that several can share one core."""

import time
from collections.abc import Generator
from typing import TypeVar, cast

from setcover_verify.model.errors import LimitError

from .deadline import OutOfTimeError

T = TypeVar("T")
Task = Generator[None, None, T]

# The first turns alternate, whatever they take, so that easy instances always end the same way.
_FIXED_TURNS = 20


def finish(task: Task[T]) -> T:
    while True:
        try:
            next(task)
        except StopIteration as stop:
            return cast(T, stop.value)


def in_turns(*tasks: Task[None]) -> Task[None]:
    """Share the time evenly. A task that meets a limit other than the deadline just ends."""
    spent = dict.fromkeys(tasks, 0.0)
    turns = 0
    while spent:
        turns += 1
        task, began = min(spent, key=spent.__getitem__), time.perf_counter()
        try:
            next(task)
            spent[task] += time.perf_counter() - began if turns > _FIXED_TURNS else 1e-6
        except OutOfTimeError:
            raise
        except (StopIteration, LimitError):
            del spent[task]
        yield
