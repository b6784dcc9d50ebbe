"""Time limits."""

import copy
import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from numbers import Real

from setcover_verify.model.errors import InputError, LimitError


class OutOfTimeError(LimitError):
    """The time limit has passed."""


@contextmanager
def unless_too_hard() -> Iterator[None]:
    """Leave the block if it meets a limit on work or precision. The time limit still ends all."""
    try:
        yield
    except OutOfTimeError:
        raise
    except LimitError:
        pass


_excused = 0.0


def excuse(seconds: float) -> None:
    """Time that counts against no limit."""
    global _excused
    _excused += seconds


def _now() -> float:
    return time.monotonic() - _excused


class Deadline:
    """`reserved` seconds are kept back, for checking what was found."""

    all_passed = False

    def __init__(self, seconds: float | None = None) -> None:
        if seconds is not None and (
            isinstance(seconds, bool) or not isinstance(seconds, Real) or not seconds >= 0
        ):
            raise InputError(f"time_limit is {seconds!r}, but must be 0 or more seconds")
        self._start, self.reserved = _now(), 0.0
        self._seconds = math.inf if seconds is None else float(seconds)

    @property
    def left(self) -> float:
        if self.all_passed:
            return 0.0
        return max(0.0, self._seconds - self.reserved - (_now() - self._start))

    @property
    def share_used(self) -> float | None:
        return 1 - self.left / self._seconds if 0 < self._seconds < math.inf else None

    def copy(self) -> "Deadline":
        return copy.copy(self)

    def end(self) -> None:
        self.reserved = self._seconds = 0.0

    def check(self) -> None:
        if not self.left:
            raise OutOfTimeError("the time limit has passed")


NEVER = Deadline()
