"""The long search for better covers: more and more dives, and SCIP on what they generate."""

import time

from setcover_verify.kernel.bounds.columns import Columns, Listed, Slots
from setcover_verify.model.kinds import Generators
from setcover_verify.optimum.attempt import Attempt
from setcover_verify.optimum.program import Program
from setcover_verify.runtime.tasks import Task

from .diving import dive
from .mip import propose

# The detours of each dive, wave by wave. Many shallow dives find more than a few deep ones.
_WAVES = ([1], [1] * 4, [1] * 16, [1] * 32 + [2])
# SCIP cannot pause for other tasks, so its time is set beforehand. It grows as the waves do.
_SCIP_SECONDS = (0.5, 2, 8, 32)
_SCIP_SHARE = 1 / 4  # of the time spent so far, on top of that


def search_covers(attempt: Attempt) -> Task[None]:
    best, master, types, began = attempt.best, attempt.master, attempt.types, time.monotonic()
    for dives, allowed in zip(_WAVES, _SCIP_SECONDS, strict=True):
        if isinstance(types, Generators):
            columns: Columns = Slots(types)
        else:
            for detours in dives:
                yield from dive(master, best, attempt.start, detours)
            if best.totals.unit == master.largest:
                continue  # with equal costs, the dives find more than SCIP does
            columns = Listed(dict(zip(master.patterns, master.costs, strict=True)))
        yield
        seconds = min(master.deadline.left / 2, allowed + (time.monotonic() - began) * _SCIP_SHARE)
        best.offer(propose(Program(columns, types.demands), best.budget, best.lower, seconds))
