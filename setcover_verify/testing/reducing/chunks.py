"""What to try to leave out of a list: large parts first, as in delta debugging."""

from collections.abc import Iterator, Sequence
from typing import TypeVar

T = TypeVar("T")
_MOST_CHUNKS = 64


def chunks(entries: Sequence[T]) -> Iterator[Sequence[T]]:
    """Halves, quarters and so on, down to single entries unless those are too many."""
    length = len(entries)
    while length > 1 and len(entries) <= _MOST_CHUNKS * (length := (length + 1) // 2):
        yield from (entries[start : start + length] for start in range(0, len(entries), length))
