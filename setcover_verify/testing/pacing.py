"""What the assertions tell Hypothesis, when they run inside one of its tests."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

from hypothesis.control import current_build_context, currently_in_test_context
from hypothesis.internal.conjecture import junkdrawer


@contextmanager
def off_the_clock() -> Iterator[None]:
    """Hypothesis's deadline is for the solver. Judging may load and compile ours, once."""
    start = time.perf_counter()
    try:
        yield
    finally:
        # It has no public way to say so. The time of garbage collection is the one account that it
        # leaves out of both its deadline and its health checks.
        if currently_in_test_context() and hasattr(junkdrawer, "_gc_cumulative_time"):
            junkdrawer._gc_cumulative_time += time.perf_counter() - start


def is_replay() -> bool:
    """Whether Hypothesis is running an example that failed, for the last time."""
    return currently_in_test_context() and current_build_context().is_final


def is_reported() -> bool:
    """Whether a failure now would be shown, and not just shrunk."""
    return not currently_in_test_context() or is_replay()
