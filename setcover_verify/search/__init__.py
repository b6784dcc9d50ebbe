"""Exact values of gap(n, d, k) by exhaustive search.

Here are the public names; below, `results` uses `running`, which uses `tree`. It may use any
package but `cli` and `testing`.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .enumeration import families
from .family import Family

if TYPE_CHECKING:
    from .driver import SearchResult, largest_gap

__all__ = ["Family", "SearchResult", "families", "largest_gap"]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        # Loaded on first use, so that the plain enumeration does not wait for Numba.
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(".driver", __name__), name)
