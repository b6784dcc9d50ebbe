"""Assertions about one answer to one instance."""

import reprlib
from collections import deque
from typing import Any

from setcover_verify.evidence.result import require_instance
from setcover_verify.evidence.solution import Solution, as_solution
from setcover_verify.model.errors import InputError, LimitError
from setcover_verify.model.instance import Instance
from setcover_verify.runtime.deadline import Deadline

from .claims import Amount, Fault, Guarantee, find_fault, known_cover, some_cover
from .messages import describe, on_one_screen
from .pacing import is_replay, off_the_clock

# pytest leaves this module's frames out of a traceback, which then ends in the user's test.
__tracebackhide__ = True

_SHORT = reprlib.Repr()
_SHORT.maxlist = _SHORT.maxdict = _SHORT.maxstring = _SHORT.maxother = 100

# With more luck in a second try, Hypothesis would call the test flaky instead of undecided.
_undecided: deque[tuple[object, str]] = deque(maxlen=20)


def assert_feasible(instance: Instance, solution: object, *, allow_surplus: bool = True) -> None:
    """Raise AssertionError unless `solution` is a cover, and all that it states is true.

    `solution` is a Solution, its JSON form, lists of item numbers, or None: no cover exists.
    """
    checked(instance, solution, None, allow_surplus)


def assert_optimal(
    instance: Instance,
    solution: object,
    *,
    allow_surplus: bool = True,
    time_limit: float | None = None,
    known: object = None,
) -> None:
    """Raise AssertionError unless `solution` is a cheapest cover; LimitError if undecided.

    `known` is a cover that is thought optimal. It is checked, and may save the search for one.
    """
    checked(instance, solution, Guarantee(), allow_surplus, time_limit, known)


def assert_within(
    instance: Instance,
    solution: object,
    *,
    additive: Amount = 0,
    ratio: Amount = 1,
    allow_surplus: bool = True,
    time_limit: float | None = None,
    known: object = None,
) -> None:
    """Raise AssertionError unless `solution` is a cover with cost ≤ ratio · OPT + additive.

    Raises LimitError if that is undecided, and InputError if ratio < 1 or additive < 0.
    """
    checked(instance, solution, Guarantee.read(additive, ratio), allow_surplus, time_limit, known)


def checked(
    instance: Instance,
    solution: object,
    guarantee: Guarantee | None,
    allow_surplus: bool = True,
    time_limit: float | None = None,
    known: object = None,
) -> Solution | None:
    """The solution, read and found right."""
    require_instance(instance)
    Deadline(time_limit)  # refuses a bad limit now, not at the first instance that needs it
    with off_the_clock():
        try:
            cover = None if known is None else as_solution(known)
        except InputError as error:
            raise InputError(f"known must be a solution, not only its cost: {error}") from None
        answer: Solution | str | None
        try:
            answer = None if solution is None else as_solution(solution)
        except InputError as error:
            if isinstance(error, LimitError):
                raise
            answer, reason = _SHORT.repr(solution), f"the answer is unreadable: {error}"
            better = known_cover(instance, cover) or some_cover(instance)
            fault = Fault("invalid", reason, better=better)
        else:
            found = _judged(instance, answer, guarantee, allow_surplus, time_limit, cover)
            if isinstance(found, str):
                raise LimitError(found)
            if found is None:
                return answer
            fault = found
        message = on_one_screen(describe(instance, answer, fault))
    # One line raises for every fault, so Hypothesis reports one counterexample, the smallest.
    raise AssertionError(message)


def _judged(*question: Any) -> Fault | str | None:
    """As `find_fault`, but with the reason in place of a LimitError."""
    for earlier, reason in _undecided if is_replay() else ():
        if earlier == question:
            return reason
    try:
        return find_fault(*question)
    except LimitError as error:
        _undecided.append((question, str(error)))
        return str(error)
