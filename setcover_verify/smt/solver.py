"""The one place that calls z3, so that `unknown` and Ctrl-C are handled once."""

import math
import threading
import time
from fractions import Fraction
from typing import Any

from setcover_verify.kernel.errors import InputError, LimitError

Model = dict[str, Fraction]
"""The numeric and Boolean constants of a model; true is 1. Those that z3 left free are absent."""

_POLL_SECONDS = 0.05
_STOP_SECONDS = 5.0


def deadline_after(time_limit: float | None) -> float:
    """Turn a limit in seconds into a moment on the monotonic clock."""
    if time_limit is None:
        return math.inf
    if isinstance(time_limit, bool) or not isinstance(time_limit, int | float):
        raise InputError(f"The time limit must be a number of seconds, not {time_limit!r}.")
    if not time_limit >= 0:
        raise InputError(f"The time limit must be 0 seconds or more, not {time_limit}.")
    return time.monotonic() + time_limit


def new_context() -> Any:
    """A z3 context for a series of small linear queries from one thread."""
    import z3

    return z3.Context()


def find_model(script: str, deadline: float = math.inf, context: Any = None) -> Model | None:
    """Return a model of the SMT-LIB assertions, or None when z3 proves that there is none.

    An empty model is falsy, so compare the result with None. Without a `context` the query
    gets z3's full strategy and a context of its own, so that earlier ones cannot sway it.

    Raises:
        LimitError: z3 answered `unknown`, or the deadline passed.
    """
    import z3

    if time.monotonic() >= deadline:
        raise LimitError("z3 reached the time limit.")
    solver = z3.Solver(ctx=new_context()) if context is None else z3.SimpleSolver(ctx=context)
    solver.set(ctrl_c=False)
    solver.from_string(script)
    answer = _check_interruptibly(solver, deadline)
    if answer == z3.unsat:
        return None
    if answer != z3.sat:
        raise LimitError(f"z3 answered unknown ({solver.reason_unknown()}).")
    model = solver.model()
    values: Model = {}
    for constant in model.decls():
        value: Any = model[constant] if constant.arity() == 0 else None
        if z3.is_bool(value):
            values[constant.name()] = Fraction(z3.is_true(value))
        elif z3.is_int_value(value) or z3.is_rational_value(value):
            values[constant.name()] = Fraction(value.as_string())
    return values


def _check_interruptibly(solver: Any, deadline: float) -> Any:
    """Run z3 beside the calling thread, which stays free to see Ctrl-C and the clock.

    Left to itself z3 swallows Ctrl-C, answers `unknown` and lets the caller carry on.
    """
    answers: list[Any] = []
    finished = threading.Event()

    def check() -> None:
        try:
            answers.append(solver.check())
        except Exception as error:
            answers.append(error)
        finally:
            finished.set()

    try:
        threading.Thread(target=check, daemon=True).start()
        while not finished.wait(_POLL_SECONDS):
            if time.monotonic() >= deadline:
                raise LimitError("z3 reached the time limit.")
    finally:
        # An interrupt that arrives before the search has begun is lost, so repeat it.
        give_up = time.monotonic() + _STOP_SECONDS
        while not finished.is_set() and time.monotonic() < give_up:
            solver.ctx.interrupt()
            finished.wait(_POLL_SECONDS)
    if isinstance(answers[0], Exception):
        raise LimitError(f"z3 gave up ({answers[0]}).") from answers[0]
    return answers[0]
