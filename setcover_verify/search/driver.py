"""Run searches: hand out the waiting units, and record each outcome before acting on it."""

import os
import time
import warnings
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from math import inf

from setcover_verify.formats.text.files import FilePath
from setcover_verify.model.errors import InputError
from setcover_verify.runtime import progress
from setcover_verify.runtime.deadline import Deadline

from .family import Family
from .problem import Cost, Problem, require_count
from .proof import write_proof
from .running.forecast import in_words, seconds_extrapolated, seconds_needed
from .running.guided import Walk
from .running.journal import Recorder, journalling
from .running.ledger import Ledger, Plan
from .running.units import Outcome
from .running.workers import Workers, hired

# Without a time limit, a search forecast to take longer than this is not started.
REACH_SECONDS = 3600
_SECONDS_WORTH_A_NOTICE = 30
_SECONDS_BETWEEN_FORECASTS = 10


@dataclass(frozen=True, kw_only=True)
class SearchResult:
    """The witnesses attain `gap` and `ratio`. If `complete`, the search found none to be larger.

    `reason` says why a search is not complete. `nodes` counts the work, resumed work included.
    `proved` says that the kernel has accepted a proof that none is larger.
    """

    gap: Fraction
    ratio: Fraction
    complete: bool
    gap_witness: Family
    ratio_witness: Family
    nodes: int
    reason: str | None
    proved: bool = False


RANDOM_ONLY = "a random search looks at some families only"


def largest_gap(
    items: int,
    width: int = 1,
    max_set_size: int | None = None,
    *,
    costs: Iterable[Cost] = (1,),
    bin_packing: bool = False,
    random_rounds: int | None = None,
    seed: int = 0,
    workers: int = 1,
    scheduler: str | None = None,
    journal: FilePath | None = None,
    time_limit: float | None = None,
    proof: FilePath | None = None,
) -> SearchResult:
    """The largest additive gap and the largest ratio among `families` with these arguments.

    With `random_rounds`, a guided random search of that length replaces the exhaustive one. More
    than one worker starts processes, so a script needs its `if __name__ == "__main__"`. If the
    search is complete, the file `proof` gets a gap proof, once the kernel has accepted it.
    Raises InputError for unusable arguments, and LimitError if the workers are lost.
    """
    problem = Problem.of(items, width, max_set_size, costs, bin_packing)
    if proof is not None:
        _require_place(proof, journal)
    (result,) = run_plans(
        [Plan(problem, seed, random_rounds, proof)],
        processes=workers,
        scheduler=scheduler,
        journal=journal,
        time_limit=time_limit,
    )
    return result


def _require_place(proof: FilePath, journal: FilePath | None) -> None:
    """Before the search, which may be long."""
    if not isinstance(proof, str | os.PathLike):
        raise InputError(f"proof must be the name of a file to write, not {proof!r}")
    place = os.path.realpath(proof)
    if os.path.isdir(place) or not os.path.isdir(os.path.dirname(place)):
        raise InputError(f"cannot write {proof}: it is a folder, or its folder does not exist")
    if journal is not None and place == os.path.realpath(journal):
        raise InputError(f"{proof} is named for two outputs")


def run_plans(
    plans: Sequence[Plan],
    *,
    processes: int = 1,
    scheduler: str | None = None,
    journal: FilePath | None = None,
    time_limit: float | None = None,
    notify: Callable[[str], None] = lambda notice: None,
) -> list[SearchResult]:
    """Every row is forecast before any exhaustive search starts."""
    require_count("the number of workers", processes)
    deadline = Deadline(time_limit)
    ledgers = [Ledger(plan) for plan in plans]
    with hired(processes, scheduler) as workers, journalling(journal, ledgers) as record:
        if not workers.count():
            notify("the scheduler has no workers yet; waiting for one")
        rows = [
            _Row(number, ledger, workers, record, deadline) for number, ledger in enumerate(ledgers)
        ]
        for row in rows:
            row.tell_of_missing_trees()
            row.walk()
            row.forecast(notify, reach=REACH_SECONDS if time_limit is None else inf)
        for row in rows:
            row.exhaust()
            row.prove()
    return [row.result() for row in rows]


class _Row:
    def __init__(
        self, number: int, ledger: Ledger, workers: Workers, record: Recorder, deadline: Deadline
    ) -> None:
        self._number, self._ledger = number, ledger
        self._workers, self._record, self._deadline = workers, record, deadline
        self._out_of_reach: str | None = None
        self._seconds_left = self._forecast_cost = 0.0
        self._far_end = -inf  # from extrapolation; samples of so large a tree fall short

    def tell_of_missing_trees(self) -> None:
        ledger = self._ledger
        if ledger.plan.proving and not ledger.complete and (lacking := ledger.without_trees()):
            nodes = sum(outcome.nodes for outcome in lacking)
            warnings.warn(
                f"{ledger.plan.problem}: the journal lacks the trees of {len(lacking):,} "
                f"finished units; for a proof, their {nodes:,} nodes must be "
                "searched again",
                stacklevel=1,
            )

    def walk(self) -> None:
        started, before = time.monotonic(), self._rounds_left()

        def report() -> None:
            done = before - (left := self._rounds_left())
            spent = time.monotonic() - started
            self._tell("random search", spent, spent * left / done if done else None)

        self._work(lambda: self._ledger.walking, report)

    def forecast(self, notify: Callable[[str], None], reach: float) -> None:
        if self._ledger.walking or self._ledger.complete or not self._deadline.left:
            return
        problem = self._ledger.plan.problem
        progress.tell(f"{problem}: estimating the work")
        hands = max(1, self._workers.count())
        if not self._ledger.subtrees_done:
            self._seconds_left = seconds_extrapolated(problem, REACH_SECONDS * hands) / hands
        if self._seconds_left > REACH_SECONDS:
            self._far_end = time.monotonic() + self._seconds_left
        else:
            self._update_forecast()
        estimate = f"an estimated {in_words(self._seconds_left)} or more"
        if self._seconds_left > reach:
            self._out_of_reach = f"out of reach: the exhaustive search would take {estimate}"
            notify(
                f"{problem} is {self._out_of_reach}, and is not run; "
                "give a time limit to run it anyway, or ask for a random search"
            )
        elif self._seconds_left > _SECONDS_WORTH_A_NOTICE:
            notify(f"{problem} will take {estimate}")

    def exhaust(self) -> None:
        started = forecast_at = time.monotonic()

        def report() -> None:
            nonlocal forecast_at
            age = time.monotonic() - forecast_at
            if age > max(_SECONDS_BETWEEN_FORECASTS, 50 * self._forecast_cost):
                self._update_forecast()
                forecast_at, age = time.monotonic(), 0
            # Count down, but do not reach 0 on a forecast that turns out short.
            left = max(self._seconds_left - age, self._seconds_left / 4)
            self._tell("exhaustive search", time.monotonic() - started, left)

        if self._out_of_reach is None:
            self._work(lambda: True, report)

    def prove(self) -> None:
        ledger = self._ledger
        if ledger.plan.proof is not None and ledger.complete:
            write_proof(ledger, ledger.plan.proof)
            ledger.finished.clear()

    def result(self) -> SearchResult:
        ledger = self._ledger
        unfinished = self._out_of_reach or "the time limit came first"
        return SearchResult(
            gap=ledger.gap_witness.gap,
            ratio=ledger.ratio_witness.ratio,
            complete=ledger.complete,
            gap_witness=ledger.gap_witness,
            ratio_witness=ledger.ratio_witness,
            nodes=ledger.nodes,
            reason=None if ledger.complete else unfinished if ledger.waiting else RANDOM_ONLY,
            proved=ledger.plan.proving and ledger.complete,
        )

    def _work(self, going_on: Callable[[], bool], report: Callable[[], None]) -> None:
        waiting = self._ledger.waiting
        running: dict[Future[Outcome], str] = {}
        while waiting and going_on() and self._deadline.left:
            report()
            # Newest first is depth first, which keeps the list of waiting units short.
            busy = set(running.values())
            idle = (name for name in reversed(waiting) if name not in busy)
            for name in islice(idle, max(0, 2 * self._workers.count() + 1 - len(running))):
                future = self._workers.submit(waiting[name])
                running[future] = name
                if future.done():
                    break
            finished, _ = wait(running, min(1, self._deadline.left), FIRST_COMPLETED)
            for future in finished:
                name, outcome = running.pop(future), future.result()
                self._record(self._number, name, outcome)
                self._ledger.record(name, outcome)

    def _rounds_left(self) -> int:
        units = self._ledger.waiting.values()
        return sum(unit.rounds_left for unit in units if isinstance(unit, Walk))

    def _update_forecast(self) -> None:
        started = time.monotonic()
        seconds = seconds_needed(self._ledger.outlook())
        self._seconds_left = max(seconds / max(1, self._workers.count()), self._far_end - started)
        self._forecast_cost = time.monotonic() - started

    def _tell(self, stage: str, spent: float, left: float | None) -> None:
        ledger = self._ledger
        text = f"{ledger.plan.problem}: {stage}, gap ≥ {ledger.gap_witness.gap}"
        if left:
            progress.tell(f"{text}, about {in_words(left)} left", spent / (spent + left))
        else:
            progress.tell(text)
