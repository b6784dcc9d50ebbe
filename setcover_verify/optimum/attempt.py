"""What the stages of `solve` share while they work on one instance."""

from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property

from setcover_verify.model.instance import Instance
from setcover_verify.model.reading import Pattern
from setcover_verify.relaxation.certify import EXACT_TYPES, SLOW_LP_TYPES, started_master
from setcover_verify.relaxation.master import Master
from setcover_verify.relaxation.short_fills import is_tight
from setcover_verify.runtime.deadline import Deadline

from .incumbent import Incumbent

# With more pieces, an error of one part in 10**11 starts to matter, and dives get long.
_PIECES_FOR_PRECISION = 10**5
# With more pieces, searching over all of them is slower than trusting the LP with most.
LARGE_DEMAND = 1000


@dataclass
class Attempt:
    best: Incumbent
    deadline: Deadline
    exact_lp: bool = False
    activity: str = ""
    lp_is_unfinished: bool = False
    whole: Counter[Pattern] = field(default_factory=Counter)  # the LP's solution, rounded down

    @property
    def types(self) -> Instance:
        return self.best.types

    @cached_property
    def master(self) -> Master:
        return started_master(self.types, self.deadline, self.best.cover)

    @property
    def wastes_nothing(self) -> bool:
        """Whether the types are too many for a quick LP, and only exact fills meet the bound."""
        types = self.types
        return len(types.demands) > SLOW_LP_TYPES and is_tight(
            types, types.demands, self.best.lower
        )

    @property
    def has_master(self) -> bool:
        return "master" in vars(self)

    @property
    def has_few_types(self) -> bool:
        return len(self.types.demands) <= EXACT_TYPES

    @property
    def has_large_demands(self) -> bool:
        return sum(self.types.demands) > LARGE_DEMAND

    @property
    def is_precise(self) -> bool:
        """Whether the LP is solved to its optimum, not only until its rounded value is known."""
        many = sum(self.types.demands) > _PIECES_FOR_PRECISION
        return self.exact_lp or self.has_few_types or many

    @property
    def start(self) -> Counter[Pattern]:
        """What searches take as fixed. Leaving one of each open lets them undo the rounding."""
        if not self.has_large_demands:
            return Counter()
        return self.whole - Counter(dict.fromkeys(self.whole, 1))
