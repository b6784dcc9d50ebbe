"""Computations that pause now and then, so that several can share one core."""

from collections.abc import Generator
from typing import TypeVar, cast

from setcover_verify.model.errors import LimitError

from . import work
from .deadline import OutOfTimeError

T = TypeVar("T")
Task = Generator[None, None, T]

_A_TURN = 100  # the work of a turn that reports none, so that no task can starve the others


def finish(task: Task[T]) -> T:
    while True:
        try:
            next(task)
        except StopIteration as stop:
            return cast(T, stop.value)


def in_turns(*tasks: Task[None]) -> Task[None]:
    """Share the work evenly. A task that meets a limit other than the deadline just ends."""
    spent = dict.fromkeys(tasks, 0.0)
    while spent:
        task, began = min(spent, key=spent.__getitem__), work.done()
        try:
            next(task)
            spent[task] += work.done() - began + _A_TURN
        except OutOfTimeError:
            raise
        except (StopIteration, LimitError):
            del spent[task]
        yield
