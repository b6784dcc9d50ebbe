"""`find_failure`: all of a property test in one call."""

import sys
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from hypothesis.strategies import SearchStrategy

from setcover_verify.evidence.solution import Solution
from setcover_verify.model.errors import InputError, LimitError
from setcover_verify.model.instance import Instance
from setcover_verify.model.reading import brief, integer, positive
from setcover_verify.runtime.progress import listening

from .campaign import Campaign
from .claims import Amount, claimed
from .evidence import account, certify
from .messages import on_one_screen
from .running.function import FunctionSolver
from .trials import Subject


@dataclass(frozen=True, repr=False)
class Failure:
    """A counterexample. It prints as an assertion's message does.

    Attributes:
        fault: invalid, suboptimal, crash, hang or unreadable.
        reason: what is wrong, in a sentence.
        instance: the smallest instance found that has this type of fault.
        answer: the solver's answer to it, or None if it gave no solution.
        certificate: the answer's audit, or else a cover. None only beyond the kernel's limits.
        examples: how many instances it took to find the first counterexample.
        shrunk: whether shrinking came to its end.
    """

    fault: str
    reason: str
    instance: Instance
    answer: Solution | None
    certificate: dict[str, Any] | None
    examples: int
    shrunk: bool
    _text: str

    def __repr__(self) -> str:
        return self._text


def find_failure(
    solver: Callable[[Instance], object],
    instances: SearchStrategy[Any],
    *,
    claim: str = "feasible",
    examples: int = 200,
    seed: int = 0,
    ratio: Amount | None = None,
    additive: Amount | None = None,
    allow_surplus: bool = True,
    metamorphic: bool = False,
    time_limit: float = 10,
    shrink_time: float = 120,
    total_time: float | None = 600,
) -> Failure | None:
    """Run `solver` on drawn instances in a worker process; return a small counterexample, or None.

    `instances` is a strategy for instances, or for pairs with a known optimum. `claim` is feasible
    or optimal; `ratio` and `additive` claim cost ≤ ratio · OPT + additive. `time_limit` is for one
    call, `shrink_time` for all shrinking, and `total_time` for the search and the shrinking.

    Raises LimitError if no counterexample was found but some answer could not be judged.
    """
    if not callable(solver):
        raise InputError(f"solver is {brief(solver)}, but must be a function of an instance")
    if not isinstance(instances, SearchStrategy):
        raise InputError(f"instances is {brief(instances)}; use a strategy, as bin_packings()")
    wanted = integer(positive(examples, "examples"), "examples")
    times = {"time_limit": time_limit, "shrink_time": shrink_time, "total_time": total_time}
    for name, seconds in times.items():
        if not (isinstance(seconds, int | float) and seconds > 0) and (name, seconds) != (
            "total_time",
            None,
        ):
            raise InputError(
                f"{name} is {brief(seconds)}, but must be a positive number of seconds"
            )
    guarantee = claimed(claim, additive, ratio, metamorphic)
    subject = Subject(FunctionSolver(solver), guarantee, allow_surplus, time_limit, metamorphic)
    with _status_line() as announce:
        campaign = Campaign(subject, shrink_time, total_time, announce)
        try:
            campaign.run(instances, wanted, integer(seed, "seed"))
        except KeyboardInterrupt:
            passed = f"{campaign.examples - campaign.undecided} answers had passed"
            found = campaign.finding and on_one_screen(account(campaign, campaign.finding))
            announce(f"interrupted: {found or passed}")
            raise
    if (trial := campaign.finding) is None or trial.fault is None:
        if campaign.undecided:
            raise LimitError(
                f"{campaign.undecided} of {campaign.examples} answers could not be judged"
            )
        if not campaign.examples:
            raise LimitError(f"no answer came within the total time of {total_time} s")
        if campaign.out_of_time:
            warnings.warn(f"the total time allowed only {campaign.examples} examples", stacklevel=2)
        return None
    result = certify(trial, trial.fault, allow_surplus)
    return Failure(
        trial.fault.status,
        trial.fault.reason,
        trial.instance,
        trial.reply.answer,
        None if result is None else result.certificate,
        campaign.examples,
        campaign.shrunk,
        on_one_screen(account(campaign, trial)),
    )


@contextmanager
def _status_line() -> Iterator[Callable[[str], None]]:
    """Progress on one line that is written over, in a terminal or a notebook. Gives a `print`."""
    live = sys.stderr is not None and (sys.stderr.isatty() or "ipykernel" in sys.modules)
    shown_at = time.monotonic()

    def write(text: str, end: str = "") -> None:
        if sys.stderr is not None:
            print(f"\r{text:40}" if live else text, end=end, file=sys.stderr, flush=True)

    def progress(activity: str, done: float | None) -> None:
        nonlocal shown_at
        if live and time.monotonic() > shown_at + 0.2:
            shown_at = time.monotonic()
            write((activity if done is None else f"{activity}: {done:.0%}")[:40])

    try:
        with listening(progress):
            yield lambda text: write(text, "\n")
    finally:
        write("", "\r" * live)
