"""Solvers with one realistic fault each, and the right solvers that they were derived from.

They read an instance's JSON form and share no code with the package.
"""

from . import completion, heuristics, kinds
from .entry import Entry

ENTRIES: list[Entry] = [*heuristics.ENTRIES, *completion.ENTRIES, *kinds.ENTRIES]
