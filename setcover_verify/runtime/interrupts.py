"""Ctrl-C as an early time limit, so that a command keeps what it has found."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from . import deadline


@dataclass
class Interrupt:
    happened: bool = False


_wanted: Interrupt | None = None


@contextmanager
def keeping_results() -> Iterator[Interrupt]:
    """For commands. A library call raises KeyboardInterrupt, as Python's users expect."""
    global _wanted
    interrupt = _wanted = Interrupt()
    try:
        yield interrupt
    except deadline.OutOfTimeError:
        if interrupt.happened:  # before there was anything to keep
            raise KeyboardInterrupt from None
        raise
    finally:
        _wanted = None


@contextmanager
def stoppable() -> Iterator[None]:
    """A search that ends at its deadlines. The first Ctrl-C makes them pass; a second one raises.

    A flag, unlike an exception, is neither lost in the compiler nor mangled by compiled code.
    """
    interrupt = _wanted
    if (
        interrupt is None
        or threading.current_thread() is not threading.main_thread()
        or signal.getsignal(signal.SIGINT) is not signal.default_int_handler
    ):
        yield
        return

    def stop(*_: object) -> None:
        interrupt.happened = deadline.Deadline.all_passed = True
        signal.signal(signal.SIGINT, signal.default_int_handler)

    signal.signal(signal.SIGINT, stop)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        deadline.Deadline.all_passed = False
