"""Bounds on input and memory, and a meter that bounds the work a certificate can demand."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from .errors import LimitError

MAX_DIGITS = 1000  # of a number in an instance, and of a common denominator
MAX_PROOF_DIGITS = 4000  # of any other number
MAX_ITEMS = 1_000_000
MAX_ORDERED_ITEMS = 20_000  # an explicit order takes a bit for each pair
MAX_DIMENSIONS = 1000
MAX_MATERIAL_LENGTH = 1000  # materials are compared for each pattern
MAX_PIECES = 10**7  # where pieces are listed one by one, which the kernel never does
MAX_CERTIFICATE_BYTES = 256 * 2**20

# A longer certificate buys more work, but these bound memory however long it is.
MAX_TABLE_CELLS = 2**23
MAX_NUMBERS = 2**22  # being worked on at once; a long one counts as its `words`
MAX_KEPT = 2**25  # pairs of int64 that are only remembered
MAX_LISTED = 500_000
MAX_ROWS = 5000

# Below this bound, a sum or difference of two values still fits int64.
INT64_SAFE = 2**62

# Work is counted, not timed, so a verdict is the same on every machine. A unit is about one
# array element touched; a step of the interpreter counts as STEP.
STEP = 200
BASE_WORK = 3 * 10**9
WORK_PER_ENTRY = 50_000


@dataclass(slots=True)
class _Meter:
    left: int
    longest: int = 1  # the `words` of the longest number met


_meter: ContextVar[_Meter | None] = ContextVar("meter", default=None)


@contextmanager
def metered(work: int | None = None) -> Iterator[None]:
    """Within the block, `spend` raises LimitError once `work` (or BASE_WORK) is used up."""
    token = _meter.set(_Meter(BASE_WORK if work is None else work))
    try:
        yield
    finally:
        _meter.reset(token)


@contextmanager
def without_credit() -> Iterator[None]:
    """What is read a second time buys no more work."""
    meter = _meter.get() or _Meter(0)
    before = meter.left
    yield
    meter.left = min(meter.left, before)


def spend(work: int = 0, *, arithmetic: int = 0) -> None:
    """Account for work about to be done. Negative work is credit.

    `arithmetic` counts steps on the certificate's own numbers, which take longer if those are long.
    """
    if meter := _meter.get():
        meter.left -= work + arithmetic * STEP * meter.longest
        if meter.left < 0:
            raise LimitError("checking needs more work than a certificate of this size is allowed")


def meet(number: int) -> None:
    """Tell the meter of a number that later arithmetic may involve."""
    if meter := _meter.get():
        meter.longest = max(meter.longest, words(number))


def words(number: int) -> int:
    """A factor for the time and memory that long integers take."""
    return 1 + number.bit_length() // 256


def at_most(limit: int, count: int, what: str) -> None:
    if count > limit:
        raise LimitError(f"checking needs more than {limit} {what}")
