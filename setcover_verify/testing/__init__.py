"""Assertions that judge a solver's answers exactly, for use with `setcover_verify.strategies`.

It may use any package but `cli` and `search`.
"""

from .assertions import assert_feasible, assert_optimal, assert_within
from .failure import find_failure
from .metamorphic import assert_consistent

__all__ = [
    "assert_consistent",
    "assert_feasible",
    "assert_optimal",
    "assert_within",
    "find_failure",
]
