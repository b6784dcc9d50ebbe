"""`solve` and `audit`; schedule.py has their strategy. It uses `relaxation` and all below that."""

from .auditing import audit
from .solving import solve

__all__ = ["audit", "solve"]
