"""Closing the gap between the best cover and the best proved bound."""

import time
from collections import Counter
from contextlib import suppress
from fractions import Fraction
from itertools import chain, count, islice
from math import gcd

from ..deadline import Deadline, OutOfTimeError
from ..kernel.columns import Columns, Listed, Slots
from ..kernel.errors import LimitError
from ..kernel.instance import Instance
from ..kernel.kinds import Generators
from ..kernel.packing import Packing
from ..kernel.reading import Number, Pattern
from ..progress import tell
from ..relaxation.certify import EXACT_TYPES, NEAR_ENOUGH, relax, rounded_dual, started_master
from ..relaxation.float_lp import NumericalError
from ..relaxation.master import Master
from .diving import dive
from .incumbent import Incumbent
from .mip import propose
from .program import Program
from .prover import refuting
from .repacking import repack
from .tasks import Task, finish, in_turns

# With more pieces, an error of one part in 10**11 starts to matter, and dives get long.
_MANY_PIECES = 10**5
_LP_SOLVES_A_TURN = 20


def close_gap(best: Incumbent, deadline: Deadline, *, exact_lp: bool = False) -> None:
    """Improve the cover and the bound until they meet, time is up, or nothing is left to try."""
    types = best.types
    precise = exact_lp or len(types.demands) <= EXACT_TYPES or sum(types.demands) > _MANY_PIECES
    if best.is_optimal and not exact_lp and (not precise or best.lp_bound == best.cost):
        return
    if not precise and deadline.left:
        finish(repack(best, 1))
        if best.is_optimal:
            return
    tell("solving the LP", deadline.share_used)
    master = None
    try:
        master = started_master(types, deadline, best.cover)
        if precise:
            work = _after_the_lp(master, best, _precise_lp(master, best, exact_lp))
        else:
            work = _from_the_start(master, best)
        while not best.is_optimal and next(work, "done") is None:
            gap = f"at least {best.lower // 1}, at most {-(-best.cost // 1)}"
            tell(
                f"closing the gap: {gap}" if best.cost < 10**15 else "closing the gap",
                deadline.share_used,
            )
            deadline.check()
    except OutOfTimeError:
        # Column generation that is cut short still has a dual.
        if master and master.caps == types.demands and master.lower > master.relative(best.lower):
            master.deadline = Deadline(1)
            with suppress(LimitError):
                best.offer_dual(rounded_dual(master, master.center))


def _precise_lp(master: Master, best: Incumbent, exact_lp: bool) -> Counter[Pattern]:
    """Solve the LP and round it. Returns its solution, rounded down."""
    types = best.types
    try:
        relaxation = relax(types, master, exact=exact_lp)
    except LimitError as error:
        if exact_lp or isinstance(error, OutOfTimeError):
            raise
        return Counter()  # exact pricing is out of reach; the volume bound stands
    best.offer_dual(relaxation.dual)
    if exact_lp:
        best.fractional = relaxation.fractional.to_json()
    amounts = relaxation.amounts.items()
    whole = relaxation.fractional.whole_part()
    best.offer_completed(whole)
    best.offer(whole + Counter(pattern for pattern, amount in amounts if amount % relaxation.scale))
    return whole


def _from_the_start(master: Master, best: Incumbent) -> Task[None]:
    """Where the LP is slow, forced splits may settle the instance without it."""

    def by_the_lp() -> Task[None]:
        with suppress(NumericalError):
            yield from lp
        yield from _after_the_lp(master, best, master.whole_part())

    lp = _rough_lp(master, best)
    with suppress(NumericalError):
        slow = next(lp, "done") is None and isinstance(best.types, Packing)
        if slow and master.value < master.relative(best.lower) + 1:
            own = started_master(best.types, master.deadline, best.cover)
            yield from in_turns(_refuting(own, best, best.lower, shortcut=True), by_the_lp())
            return
    yield from by_the_lp()


def _rough_lp(master: Master, best: Incumbent) -> Task[None]:
    """Column generation, only until the rounded-up bound can rise no further."""

    def settled(lower: float, value: float) -> bool:
        bound = best.totals.at_least(Fraction(lower - 1e-7) * master.largest)
        near = NEAR_ENOUGH if master.is_struggling else 1e-7
        return bound >= best.cost or master.relative(bound) >= value - near

    master.pose(best.types.demands)
    for pause in count(_LP_SOLVES_A_TURN, _LP_SOLVES_A_TURN):
        optimal = master.optimise(
            lambda *bounds, at=pause: master.iterations > at or settled(*bounds)
        )
        if optimal or settled(master.lower, master.value):
            break
        best.offer_completed(master.whole_part())  # in case the time runs out first
        yield
    if master.lower > master.relative(best.lower) + 1e-9:
        best.offer_dual(rounded_dual(master, master.center))


def _after_the_lp(master: Master, best: Incumbent, whole: Counter[Pattern]) -> Task[None]:
    """`whole` is the LP's solution, rounded down."""
    # Large demands are mostly fixed; leaving some open lets a dive undo what rounding decides.
    large = sum(best.types.demands) > 1000
    start = whole - Counter(dict.fromkeys(whole, 1)) if large else Counter()
    if len(best.types.demands) > EXACT_TYPES:
        yield from repack(best, 2, start)
    yield from in_turns(dive(master, best, start, 0))
    searches = [_searching(master, best, start), repack(best, 16, start)]
    if large:
        searches.append(batches := _by_batches(best, master.deadline))
        yield from islice(batches, 500)  # a head start: on large demands, proof steps are slow
    yield from in_turns(_proving(master, best), *searches)


def _by_batches(best: Incumbent, deadline: Deadline) -> Task[None]:
    """Demands are often multiples of one batch, whose cover is far easier to find."""
    if (batches := gcd(*best.types.demands)) > 1:
        data = best.types.to_dict()
        for item in data["items"]:
            item["demand"] //= batches
        batch = Incumbent(Instance.from_dict(data))
        for _ in chain(
            repack(batch, 1), _from_the_start(started_master(batch.types, deadline), batch)
        ):
            best.offer(Counter({pattern: n * batches for pattern, n in batch.cover.items()}))
            if batch.lower * batches >= best.cost:
                return
            yield


def _searching(master: Master, best: Incumbent, start: Counter[Pattern]) -> Task[None]:
    """Look for better covers: more and more dives, and SCIP on the patterns that they generate."""
    types, began = best.types, time.monotonic()
    for stage, dives in enumerate(([1], [1] * 4, [1] * 16, [1] * 32 + [2])):
        if isinstance(types, Generators):
            columns: Columns = Slots(types)
        else:
            for detours in dives:
                yield from dive(master, best, start, detours)
            if best.totals.unit == master.largest:
                continue  # with equal costs, the dives find more than SCIP does
            columns = Listed(dict(zip(master.patterns, master.costs, strict=True)))
        yield
        # SCIP cannot pause for other tasks, so its share is set beforehand.
        seconds = min(master.deadline.left / 2, 4**stage / 2 + (time.monotonic() - began) / 4)
        best.offer(propose(Program(columns, types.demands), best.budget, best.lower, seconds))


def _proving(master: Master, best: Incumbent) -> Task[None]:
    """Work up from the bound, where few patterns matter: a cover found there is nearly optimal."""
    own = Master(master.instance, master.deadline)
    own.add(master.patterns)
    reach = Fraction(master.largest, 64)
    while not best.is_optimal:
        yield from _refuting(own, best, min(best.budget, best.totals.at_most(best.lower + reach)))
        reach *= 4


def _refuting(
    master: Master, best: Incumbent, budget: Number, *, shortcut: bool = False
) -> Task[None]:
    """Decide whether a cover within the budget exists, unless that becomes known meanwhile."""
    task = refuting(master, budget, only_if_reducible=shortcut)
    try:
        while best.lower <= budget < best.cost:
            yield next(task)
    except StopIteration as stop:
        if isinstance(stop.value, list):
            best.offer_proof(budget, stop.value)
        else:
            best.offer(stop.value)
