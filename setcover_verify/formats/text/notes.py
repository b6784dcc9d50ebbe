"""What a reader tells the user without stopping. In Python a note is a UserWarning."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from setcover_verify.model.errors import InputError

_strict = ContextVar("strict", default=False)


def note(message: str) -> None:
    """Tell the user of a choice that the reader made for them."""
    warnings.warn(message, stacklevel=2)


def unused(message: str, remedy: str = "delete it") -> None:
    """Name a part of the file that plays no part in what was read."""
    if _strict.get():
        raise InputError(f"{message}, which --strict does not allow; {remedy}")
    note(message)


@contextmanager
def strictly(strict: bool) -> Iterator[None]:
    """Within the block, `unused` refuses the file."""
    token = _strict.set(strict)
    try:
        yield
    finally:
        _strict.reset(token)
