"""`solve`: close the gap between the best cover and the best proved bound."""

import time
from collections import Counter
from contextlib import suppress
from fractions import Fraction
from itertools import count
from typing import Any

from ..deadline import Deadline, OutOfTimeError
from ..kernel.columns import Listed, Slots
from ..kernel.cover import Use, supply
from ..kernel.errors import LimitError
from ..kernel.instance import Instance
from ..kernel.kinds import Generators
from ..kernel.reading import Pattern
from ..progress import tell
from ..relaxation.certify import EXACT_TYPES, relax, rounded_dual, started_master
from ..relaxation.float_lp import NumericalError
from ..relaxation.greedy import greedy_cover
from ..relaxation.master import Master
from ..result import Result, certified, cover_json, dual_json, require_instance, unfit_item
from .branching import Task, finish
from .diving import dive
from .incumbent import Incumbent
from .mip import propose
from .program import Program
from .prover import refuting, V


def solve(instance: Instance, *, time_limit: float | None = None, exact_lp: bool = False) -> Result:
    """An optimal cover, with a proof that the kernel has accepted.

    At the time limit (in seconds), or where no proof is within the kernel's limits, the status is
    `feasible` and the best cover and bound are certified. With `exact_lp`, the certificate also
    proves the LP's exact optimum, `lp_value`.
    """
    require_instance(instance)
    deadline = Deadline(time_limit)
    if (item := unfit_item(instance)) is not None:
        return certified(instance, unfit_item=item)
    types, type_of = instance.merged()
    best = Incumbent(types)
    close_gap(best, deadline, exact_lp=exact_lp)
    return certify_best(instance, type_of, best)


def certify_best(instance: Instance, type_of: list[int], best: Incumbent, **parts: Any) -> Result:
    tell("checking the certificate")
    parts |= {"cover": cover_json(instance, type_of, best.cover), "dual": dual_json(best.dual)}
    if best.proof is not None:
        with suppress(LimitError):  # too long to check: the dual's bound still stands
            return certified(instance, **parts, fractional=best.fractional, proof=best.proof)
    return certified(instance, **parts, fractional=best.fractional)


def close_gap(best: Incumbent, deadline: Deadline, *, exact_lp: bool = False) -> None:
    """Improve the cover and the bound until they meet, time is up, or nothing is left to try."""
    small = len(best.types.demands) <= EXACT_TYPES
    if best.is_optimal and not exact_lp and (not small or best.lp_bound == best.cost):
        return
    with suppress(OutOfTimeError):
        tell("solving the LP", deadline.share_used)
        master = started_master(best.types, deadline)
        start = _solve_root(master, best, exact_lp)
        if V:
            print("root", float(best.lp_bound), best.cost, time.process_time())
        with suppress(NumericalError):
            finish(dive(master, best, start, 0))
        if V:
            print("dive", best.cost, time.process_time())
        if not best.is_optimal:
            _take_turns(best, deadline, [_proving(master, best), _searching(master, best, start)])


def _solve_root(master: Master, best: Incumbent, exact_lp: bool) -> Counter[Pattern]:
    """Bound by the LP. Returns patterns that dives start from, where demands are too large."""
    types = best.types
    many = sum(types.demands) > 10**5
    try:
        if many or exact_lp or len(types.demands) <= EXACT_TYPES:
            relaxation = relax(types, master, exact=exact_lp)
            best.offer_dual(relaxation.dual)
            if exact_lp:
                best.fractional = relaxation.fractional.to_json()
            amounts = relaxation.amounts.items()
            whole = +Counter({pattern: amount // relaxation.scale for pattern, amount in amounts})
            rest = Counter(dict(enumerate(types.demands))) - supply(Use(*p) for p in whole.items())
            best.offer(whole + greedy_cover(types, rest))
            best.offer(whole + Counter(p for p, amount in amounts if amount % relaxation.scale))
            return whole - Counter(dict.fromkeys(whole, 2)) if many else Counter()

        def settled(lower: float, value: float) -> bool:
            bound = best.totals.at_least(Fraction(lower - 1e-7) * master.largest)
            return bound >= best.cost or master.relative(bound) >= value - 1e-7

        master.pose(types.demands)
        master.optimise(settled)
        if master.lower > master.relative(best.lower) + 1e-9 or best.totals.unit != master.largest:
            best.offer_dual(rounded_dual(master, master.center))
    except OutOfTimeError:
        _salvage(master, best)
        raise
    except LimitError:  # exact pricing is out of reach; the volume bound stands
        if exact_lp:
            raise
    return Counter()


def _salvage(master: Master, best: Incumbent) -> None:
    """Column generation that is cut short still has a dual."""
    if master.lower > master.relative(best.lower) and master.caps == best.types.demands:
        master.deadline = Deadline(1)
        with suppress(LimitError):
            best.offer_dual(rounded_dual(master, master.center))


def _take_turns(best: Incumbent, deadline: Deadline, tasks: list[Task[None]]) -> None:
    """Share the time evenly while the first task lasts. It gets a fixed start, for repeatability."""
    spent = dict.fromkeys(tasks, 0.0)
    for turn in count():
        if best.is_optimal or not spent:
            return
        tell(f"cost {float(best.cost):.6g}, bound {float(best.lower):.6g}", deadline.share_used)
        deadline.check()
        task, began = min(spent, key=spent.__getitem__), time.perf_counter()
        try:
            next(task)
            spent[task] += time.perf_counter() - began
        except OutOfTimeError:
            raise
        except (StopIteration, LimitError) as e:
            if V:
                print("ended", task, repr(e))
            del spent[task]


def _copy(master: Master) -> Master:
    copy = Master(master.instance, master.deadline)
    copy.add(master.patterns)
    return copy


def _searching(master: Master, best: Incumbent, start: Counter[Pattern]) -> Task[None]:
    """Look for better covers: SCIP on the patterns so far, and ever wider dives."""
    types = best.types
    if isinstance(types, Generators):
        program = Program(Slots(types), types.demands)
        best.offer(propose(program, best.budget, best.lower, 200, master.deadline))
        return
    for detours in (1, 2, 3, 4):
        yield from dive(master, best, start, detours)
        if V:
            print("dived", detours, best.cost, time.process_time())


def _proving(master: Master, best: Incumbent) -> Task[None]:
    """Refute the budget of a better cover; start again whenever one is found."""
    master = _copy(master)
    while not best.is_optimal:
        budget = best.budget
        task = refuting(master, budget)
        try:
            while best.budget == budget:
                yield next(task)
        except StopIteration as stop:
            if isinstance(stop.value, list):
                best.offer_proof(budget, stop.value)
            else:
                best.offer(stop.value)
