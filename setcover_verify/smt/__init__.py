"""Domination and Hall's condition, decided by z3, which is loaded at the first question.

It is a second opinion, so it uses the model's errors and readers, but none of its reasoning.
"""

from .flows import Violator
from .questions import Covering, Domination, covers, dominates

__all__ = ["Covering", "Domination", "Violator", "covers", "dominates"]
