"""Keeping Python's cycle collector away from long lists."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def without_collection() -> Iterator[None]:
    """Millions of small tuples, none of them garbage, would set off one sweep after another."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled and not gc.get_freeze_count():
            gc.freeze()  # these two make everything old at once, which spares the next sweep
            gc.unfreeze()
        if enabled:
            gc.enable()
