"""Search for a counterexample to an outside solver, and shrink it."""

import tempfile
import time
from contextlib import suppress
from pathlib import Path

import hypothesis
from hypothesis.configuration import set_hypothesis_home_dir
from hypothesis.strategies import SearchStrategy

from setcover_verify.model.errors import LimitError
from setcover_verify.model.instance import Instance
from setcover_verify.runtime.progress import tell

from .outside import OutsideSolver, Trial


class _WrongAnswerError(Exception):
    """Tells Hypothesis that an instance is a counterexample."""


class _Stop(BaseException):
    """Leaves Hypothesis, which would take an Exception for one more counterexample."""


class Campaign:
    """After `run`, even an interrupted one, the attributes hold what is known.

    Attributes:
        examples: how many instances the solver got, up to the first counterexample.
        undecided: how many of them could not be judged.
        finding: the smallest counterexample with the same type of fault as the first.
        shrunk: whether shrinking came to its end.
        repeats: whether the solver failed again on the finding; None if it was not asked.
    """

    def __init__(self, solver: OutsideSolver, shrink_seconds: float) -> None:
        self.examples = self.undecided = 0
        self.finding: Trial | None = None
        self.shrunk = False
        self.repeats: bool | None = None
        self._solver, self._shrink_seconds = solver, shrink_seconds
        self._first: Trial | None = None
        self._found_at = self._slowest = 0.0
        self._fails: dict[str, bool] = {}

    def run(self, instances: SearchStrategy[Instance], examples: int, seed: int) -> None:
        """Raises InputError if the solver cannot be started."""
        errors: list[Exception] = []

        @hypothesis.seed(seed)
        @hypothesis.settings(
            hypothesis.settings.get_profile("default"),  # not the one that a CI variable selects
            max_examples=2 * examples + 100,  # some repeat; only distinct ones are counted
            database=None,
            deadline=None,
            phases=[hypothesis.Phase.generate, hypothesis.Phase.shrink],
            verbosity=hypothesis.Verbosity.quiet,
            report_multiple_bugs=False,
        )
        @hypothesis.given(instances)
        def holds(instance: Instance) -> None:
            # The solver meets an instance once, so even a random solver has one verdict on it.
            if (key := repr(instance)) not in self._fails:
                try:
                    self._fails[key] = self._is_counterexample(instance, folder, examples)
                except Exception as error:
                    errors.append(error)
                    raise _Stop from None
            if self._fails[key]:
                raise _WrongAnswerError

        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
            folder = Path(name)
            set_hypothesis_home_dir(folder / "hypothesis")  # leave nothing in the user's folder
            try:
                with suppress(_Stop):
                    try:
                        holds()
                    except _WrongAnswerError:
                        self.shrunk = True
            finally:
                set_hypothesis_home_dir(None)
            if errors:
                raise errors[0]
            self._confirm(folder)

    def _is_counterexample(self, instance: Instance, folder: Path, wanted: int) -> bool:
        limit = self._solver.time_limit
        if self.finding is None:
            if self.examples == wanted:
                raise _Stop
            tell("testing", self.examples / wanted)
            self.examples += 1
        elif time.monotonic() - self._found_at >= self._shrink_seconds:
            raise _Stop
        else:
            tell(f"shrinking: {sum(self.finding.instance.demands)} items")
            # Waiting out every hang would take hours; `_confirm` gives the last one its full time.
            limit = min(limit, max(0.25, 5 * self._slowest))
        try:
            trial = self._solver.trial(instance, folder, limit)
        except LimitError:
            self.undecided += self.finding is None
            return False
        if trial.call.code is not None:
            self._slowest = max(self._slowest, trial.call.seconds)
        if trial.fault is None:
            return False
        if self.finding is None:
            self._first = self.finding = trial
            self._found_at = time.monotonic()
        elif _status(trial) != _status(self.finding):
            return False
        self.finding = min(trial, self.finding, key=_size)
        return True

    def _confirm(self, folder: Path) -> None:
        if self.finding is None:
            return
        tell("running the counterexample again")
        with suppress(LimitError):
            again = self._solver.trial(self.finding.instance, folder, self._solver.time_limit)
            self.repeats = _status(again) == _status(self.finding)
            if self.repeats:
                self.finding = again
        if not self.repeats and _status(self.finding) == "hang" and self.finding is not self._first:
            self.finding, self.shrunk, self.repeats = self._first, False, None


def _status(trial: Trial) -> str | None:
    return None if trial.fault is None else trial.fault.status


def _size(trial: Trial) -> tuple[int, int]:
    return sum(trial.instance.demands), len(trial.file)
