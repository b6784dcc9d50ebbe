"""How long computations tell a listener how far they are, without knowing about terminals."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Listener = Callable[[str, float | None], None]
"""Called with what is going on, and the share that is done if that is known."""

_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def tell(activity: str, done: float | None = None) -> None:
    if (listener := _listener.get()) is not None:
        listener(activity, done)
