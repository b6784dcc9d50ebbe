"""The long search for better covers: more and more dives, and SCIP on what they generate."""

from functools import partial

from setcover_verify.kernel.bounds.columns import Columns, Listed, Slots
from setcover_verify.model.kinds import Generators
from setcover_verify.optimum.attempt import Attempt
from setcover_verify.optimum.incumbent import Incumbent
from setcover_verify.optimum.program import Program
from setcover_verify.runtime.errands import errand
from setcover_verify.runtime.tasks import Task

from .diving import dive
from .mip import propose

# The detours of each dive, wave by wave. Many shallow dives find more than a few deep ones.
_WAVES = ([1], [1] * 4, [1] * 16, [1] * 32 + [2])
# SCIP cannot pause for other tasks, so its nodes are set beforehand. They grow as the waves do.
_SCIP_NODES = (1, 100, 2000, 20_000)
_SCIP_WORK = 500  # for a column, at the root; later nodes are ever cheaper
_FEW_COLUMNS = 50
_CORE = 1.5  # generators for each type in SCIP's first program; each wave doubles them


def search_covers(attempt: Attempt) -> Task[None]:
    best, master, types = attempt.best, attempt.master, attempt.types
    for wave, (dives, nodes) in enumerate(zip(_WAVES, _SCIP_NODES, strict=True)):
        core = None
        if isinstance(types, Generators):
            columns: Columns = Slots(types)
            core = _promising(columns, best)[
                : _FEW_COLUMNS + (int(_CORE * len(types.demands)) << wave)
            ]
        else:
            for detours in dives:
                yield from dive(master, best, attempt.start, detours)
            if best.totals.unit == master.largest:
                continue  # with equal costs, the dives find more than SCIP does
            columns = Listed(dict(zip(master.patterns, master.costs, strict=True)))
        program = Program(columns, types.demands)
        proposing = partial(propose, program, best.budget, best.lower, nodes, core=core)
        work = _SCIP_WORK * len(program.patterns if core is None else core) * nodes**0.5
        best.offer((yield from errand(proposing, work, attempt.deadline)))


def _promising(columns: Columns, best: Incumbent) -> list[int]:
    """The columns that a better cover can use, by rising reduced cost."""
    values, scale = best.dual
    worths = columns.values(values, "dual").tolist()
    reduced = [cost * scale - worth for cost, worth in zip(columns.costs, worths, strict=True)]
    slack = (best.budget - best.lp_bound) * scale
    return sorted((k for k, cost in enumerate(reduced) if cost <= slack), key=reduced.__getitem__)
