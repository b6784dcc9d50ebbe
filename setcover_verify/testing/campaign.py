"""Search for a counterexample to a solver's claim, and make it small."""

import hashlib
import math
import time
import warnings
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import hypothesis
from hypothesis.statistics import collector
from hypothesis.strategies import SearchStrategy

from setcover_verify.evidence.solution import Solution
from setcover_verify.model.errors import InputError, LimitError
from setcover_verify.model.instance import Instance
from setcover_verify.model.reading import brief
from setcover_verify.runtime.progress import tell

from .exhaustive import MOST_PIECES
from .reducing.descent import Envelope, bulk, reduce
from .trials import JUDGING_SECONDS, Case, Subject, Trial


class _WrongAnswerError(Exception):
    """Tells Hypothesis that an instance is a counterexample."""


class _Stop(BaseException):
    """Leaves Hypothesis, which would take an Exception for one more counterexample."""


class Campaign:
    """After `run`, even an interrupted one, the attributes hold what is known.

    Attributes:
        examples: how many instances the solver answered, up to the first counterexample.
        undecided: how many of those answers could not be judged.
        out_of_time: whether the total time ended the search for a first counterexample.
        finding: the smallest counterexample with the same type of fault as the first.
        shrunk: whether Hypothesis and the reduction after it both came to their ends.
        repeats: whether the solver failed again on the finding; None if it was not asked.
    """

    def __init__(
        self,
        subject: Subject,
        shrink_seconds: float,
        total_seconds: float | None,
        announce: Callable[[str], None],
    ) -> None:
        self.examples = self.undecided = 0
        self.finding: Trial | None = None
        self.out_of_time = self.shrunk = False
        self.repeats: bool | None = None
        self._subject, self._shrink_seconds, self._announce = subject, shrink_seconds, announce
        self._end = self._stage_end = time.monotonic() + (total_seconds or math.inf)
        self._first: Trial | None = None
        self._slowest = 0.0
        self._hangs: list[tuple[int, Trial]] = []  # with their examples' numbers
        self._fails: dict[bytes, bool] = {}
        self._envelope = Envelope()

    def run(self, instances: SearchStrategy[Any], examples: int, seed: int) -> None:
        """Raises InputError if the solver cannot be started."""
        with warnings.catch_warnings(record=True) as notes:
            warnings.simplefilter("always", UserWarning)
            try:
                try:
                    finished = self._search(instances, examples, seed)
                finally:
                    settled_for_hang = self._settle_for_hang()
                if settled_for_hang:  # Hypothesis comes to it again, and this time shrinks it
                    finished = self._search(instances, examples, seed)
                if self.finding is not None:
                    self._stage_end = self._end
                    with suppress(_Stop):
                        reduce(self.finding, self._attempt, self._envelope)
                        self.shrunk = finished
                    self._confirm(self.finding)
            finally:
                self._subject.solver.stop()
        for note in [note for note in notes if note.category is UserWarning][:1]:
            warnings.warn(note.message, stacklevel=3)  # the others would say the same

    def _search(self, instances: SearchStrategy[Any], examples: int, seed: int) -> bool:
        """Whether Hypothesis shrank a counterexample until it had nothing left to try."""
        errors: list[Exception] = []
        statistics: dict[str, Any] = {}

        @hypothesis.seed(seed)
        @hypothesis.settings(
            hypothesis.settings.get_profile("default"),  # not the one that a CI variable selects
            max_examples=2 * examples + 100,  # some repeat; only distinct ones are counted
            database=None,
            deadline=None,
            phases=[hypothesis.Phase.generate, hypothesis.Phase.shrink],
            verbosity=hypothesis.Verbosity.quiet,
            report_multiple_bugs=False,
            suppress_health_check=list(hypothesis.HealthCheck),
        )
        @hypothesis.given(instances)
        def holds(drawn: object) -> None:
            try:
                case = _as_case(drawn)
                self._envelope.include(case.instance)
                if self.finding is None and self.examples == examples:
                    raise _Stop
                if self.finding is None:
                    tell("testing", self.examples / examples)
                self._attempt(case)
            except Exception as error:
                errors.append(error)
                raise _Stop from None
            if self._fails[_key(case.instance)]:
                raise _WrongAnswerError

        with suppress(_Stop, _WrongAnswerError), collector.with_value(statistics.update):  # type: ignore[arg-type]
            holds()
        if errors:
            raise errors[0]
        return statistics.get("stopped-because") == "nothing left to do"

    def _attempt(self, case: Case) -> Trial | None:
        """The trial, if the instance is new and fails as the first did.

        The solver meets an instance once, so even a random solver has one verdict on it.
        """
        if (key := _key(case.instance)) in self._fails:
            return None
        limit, left = self._subject.time_limit, self._stage_end - time.monotonic()
        if self.finding is not None:
            tell(f"shrinking: {sum(self.finding.instance.demands)} items")
            # Waiting out every hang would take hours; `_confirm` gives the last one its full time.
            limit = min(limit, max(0.25, 5 * self._slowest))
        elif self._hangs:
            limit = min(limit, max(0.25, limit / 10))
        trial = None
        if left > 0:
            with suppress(LimitError):
                trial = self._subject.trial(case, min(limit, left), min(JUDGING_SECONDS, left))
        cut_short = trial is None or (left < limit and _type(trial) == "hang")
        if cut_short and time.monotonic() >= self._stage_end:
            self.out_of_time = self.finding is None
            raise _Stop
        if self.finding is None:
            self.examples += 1
            self.undecided += trial is None
            if trial is not None and _type(trial) == "hang":
                self._set_aside(trial)
                trial = None
        self._fails[key] = trial is not None and self._record(trial)
        return trial if self._fails[key] else None

    def _set_aside(self, hang: Trial) -> None:
        """An exact solver may just be slow. While that is rare, look for a wrong answer instead."""
        if not self._hangs:
            self._tell_of(hang, "looking on for a wrong answer")
        self._hangs.append((self.examples, hang))
        if len(self._hangs) > 2 + self.examples // 5:
            raise _Stop

    def _settle_for_hang(self) -> bool:
        if self.finding is not None or not self._hangs:
            return False
        self.examples, hang = self._hangs[0]
        self._fails[_key(hang.case.instance)] = self._record(hang)
        return True

    def _tell_of(self, trial: Trial, plan: str) -> None:
        pieces, reason = sum(trial.instance.demands), trial.fault and trial.fault.reason[:200]
        self._announce(f"example {self.examples}, of {pieces} items, fails: {reason}; {plan}")

    def _record(self, trial: Trial) -> bool:
        if _type(trial) != "hang":
            self._slowest = max(self._slowest, trial.seconds)
        if trial.fault is None:
            return False
        if self.finding is None:
            self._first = self.finding = trial
            self._tell_of(trial, "shrinking it")
            now = time.monotonic()
            self._end = min(self._end, now + self._shrink_seconds)
            self._stage_end = (now + self._end) / 2  # the other half is the reduction's
        elif _type(trial) != _type(self.finding):
            return False
        self.finding = min(self.finding, trial, key=lambda found: bulk(found.case.instance))
        return True

    def _confirm(self, finding: Trial) -> None:
        tell("running the counterexample again")
        self._subject.solver.stop()
        # Without a known cover, a small instance is shown beside its optimum.
        small = sum(finding.instance.demands) <= MOST_PIECES
        case = Case(finding.case.instance) if small else finding.case
        with suppress(LimitError):
            again = self._subject.trial(case, self._subject.time_limit)
            self.repeats = _type(again) == _type(finding)
            if self.repeats:
                self.finding = again
        if not self.repeats and _type(finding) == "hang" and finding is not self._first:
            self.finding, self.shrunk, self.repeats = self._first, False, None


def _as_case(drawn: object) -> Case:
    match drawn:
        case Instance():
            return Case(drawn)
        case (Instance() as instance, Solution() as known):
            return Case(instance, known)
    raise InputError(f"instances gave {brief(drawn)}, not an Instance or one with a Solution")


def _key(instance: Instance) -> bytes:
    return hashlib.blake2b(repr(instance).encode(), digest_size=16).digest()


def _type(trial: Trial) -> str | None:
    """A crash is told apart by its signal, code or exception: a small instance may be refused."""
    if trial.fault is None:
        return None
    return (
        trial.fault.reason.partition(":")[0]
        if trial.fault.status == "crash"
        else trial.fault.status
    )
