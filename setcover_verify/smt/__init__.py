"""Domination and Hall's condition, decided by z3. z3 is loaded at the first question."""

from setcover_verify.smt.flows import Violator
from setcover_verify.smt.questions import Covering, Domination, covers, dominates

__all__ = ["Covering", "Domination", "Violator", "covers", "dominates"]
