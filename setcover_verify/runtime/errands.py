"""Searches that a spare core may take over, without any effect on the result.

An errand pays for its work first, and gets its answer once the other tasks have caught up. So the
answer arrives at the same turn whether a thread found it meanwhile or it is only worked out then.
"""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from threading import Semaphore
from typing import TypeVar

from setcover_verify.model.errors import InputError
from setcover_verify.model.reading import integer

from . import work
from .deadline import Deadline
from .tasks import Task

T = TypeVar("T")

_spare: ContextVar[Semaphore | None] = ContextVar("spare", default=None)


@contextmanager
def with_workers(workers: int) -> Iterator[None]:
    if (count := integer(workers, "workers")) < 1:
        raise InputError(f"workers is {count}, but must be at least 1")
    token = _spare.set(Semaphore(count - 1))
    try:
        yield
    finally:
        _spare.reset(token)


def errand(search: Callable[[Deadline], T], expected_work: float, deadline: Deadline) -> Task[T]:
    """`search` must change nothing that other tasks use, and gains only where it frees the GIL."""
    own, spare = deadline.copy(), _spare.get()

    def run() -> tuple[T, float]:
        with work.apart() as spent:
            return search(own), spent()

    work.charge(expected_work)
    if spare is None or not spare.acquire(blocking=False):
        yield
        found, done = run()
    else:
        with ThreadPoolExecutor(1) as pool:
            running = pool.submit(run)
            running.add_done_callback(lambda _: spare.release())
            try:
                yield
                found, done = running.result()
            finally:
                own.end()
    work.charge(max(0, done - expected_work))
    return found
