"""Assertions about one answer to one instance."""

import reprlib

from setcover_verify.evidence.result import require_instance
from setcover_verify.evidence.solution import Solution, as_solution
from setcover_verify.model.errors import InputError, LimitError
from setcover_verify.model.instance import Instance
from setcover_verify.runtime.deadline import Deadline

from .claims import Amount, Fault, Guarantee, find_fault, some_cover
from .messages import describe

# pytest leaves this module's frames out of a traceback, which then ends in the user's test.
__tracebackhide__ = True

_SHORT = reprlib.Repr()
_SHORT.maxlist = _SHORT.maxdict = _SHORT.maxstring = _SHORT.maxother = 100


def assert_feasible(instance: Instance, solution: object, *, allow_surplus: bool = True) -> None:
    """Raise AssertionError unless `solution` is a cover, and all that it states is true.

    `solution` is a Solution, its JSON form, or lists of item numbers.
    """
    checked(instance, solution, None, allow_surplus)


def assert_optimal(
    instance: Instance,
    solution: object,
    *,
    allow_surplus: bool = True,
    time_limit: float | None = None,
) -> None:
    """Raise AssertionError unless `solution` is a cheapest cover; LimitError if undecided."""
    checked(instance, solution, Guarantee(), allow_surplus, time_limit)


def assert_within(
    instance: Instance,
    solution: object,
    *,
    additive: Amount = 0,
    ratio: Amount = 1,
    allow_surplus: bool = True,
    time_limit: float | None = None,
) -> None:
    """Raise AssertionError unless `solution` is a cover with cost ≤ ratio · OPT + additive.

    Raises LimitError if that is undecided, and InputError if ratio < 1 or additive < 0.
    """
    checked(instance, solution, Guarantee.read(additive, ratio), allow_surplus, time_limit)


def checked(
    instance: Instance,
    solution: object,
    guarantee: Guarantee | None,
    allow_surplus: bool = True,
    time_limit: float | None = None,
) -> Solution:
    """The solution, read and found right."""
    require_instance(instance)
    Deadline(time_limit)  # refuses a bad limit now, not at the first instance that needs it
    answer: Solution | str
    try:
        answer = as_solution(solution)
    except InputError as error:
        if isinstance(error, LimitError):
            raise
        answer, reason = _SHORT.repr(solution), f"the answer is unreadable: {error}"
        fault = Fault("invalid", reason, better=some_cover(instance))
    else:
        if (found := find_fault(instance, answer, guarantee, allow_surplus, time_limit)) is None:
            return answer
        fault = found
    # One line raises for every fault, so Hypothesis reports one counterexample, the smallest.
    raise AssertionError("\n".join(describe(instance, answer, fault)))
