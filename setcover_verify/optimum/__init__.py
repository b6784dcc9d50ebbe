"""Integer optima with proofs, and verdicts on other solvers' output."""

from .auditing import audit
from .solving import solve

__all__ = ["audit", "solve"]
