"""Bounds on input, and a meter that bounds the work a certificate can demand."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from .errors import LimitError

MAX_DIGITS = 1000  # of a number in an instance, and of a common denominator
MAX_PROOF_DIGITS = 4000  # of any other number
MAX_ITEMS = 1_000_000
MAX_ORDERED_ITEMS = 20_000  # an explicit order takes a bit for each pair
MAX_DIMENSIONS = 1000
MAX_CERTIFICATE_BYTES = 256 * 2**20
MAX_TABLE_CELLS = 2**23
MAX_STATES = 2**22  # numbers alive in a knapsack search; eight times as many may be remembered
MAX_LISTED = 500_000

# Below this bound, a sum or difference of two values still fits int64.
INT64_SAFE = 2**62

# Work is counted, not timed, so a verdict is the same on every machine. A unit is about one
# array element touched; a step of the interpreter counts as STEP.
STEP = 200
BASE_WORK = 3 * 10**9
WORK_PER_ENTRY = 50_000

_work_left: ContextVar[int | None] = ContextVar("work_left", default=None)


@contextmanager
def metered(work: int = BASE_WORK) -> Iterator[None]:
    """Within the block, `spend` raises LimitError once `work` is used up."""
    token = _work_left.set(work)
    try:
        yield
    finally:
        _work_left.reset(token)


def spend(work: int) -> None:
    """Account for work about to be done. Negative work is credit."""
    left = _work_left.get()
    if left is not None:
        if work > left:
            raise LimitError("checking needs more work than a certificate of this size is allowed")
        _work_left.set(left - work)


def words(number: int) -> int:
    """A factor for the cost of arithmetic on long integers."""
    return 1 + number.bit_length() // 256
