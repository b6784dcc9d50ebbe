"""The one place that calls z3, so that `unknown` and Ctrl-C are handled once."""

import math
import threading
import time
from decimal import Decimal
from fractions import Fraction
from typing import Any

from setcover_verify.model.errors import InputError, LimitError

Model = dict[str, Fraction]
"""The numeric and Boolean constants of a model; true is 1. Those that z3 left free are absent."""

_POLL_SECONDS = 0.05
_STOP_SECONDS = 5.0
_idle_contexts: list[Any] = []


def deadline_after(time_limit: float | None) -> float:
    """Turn a limit in seconds into a moment on the monotonic clock."""
    if time_limit is None:
        return math.inf
    if isinstance(time_limit, bool) or not isinstance(time_limit, int | float):
        raise InputError(f"the time limit must be a number of seconds, not {time_limit!r}")
    if not time_limit >= 0:
        raise InputError(f"the time limit must be 0 seconds or more, not {time_limit}")
    return time.monotonic() + time_limit


def find_model(script: str, deadline: float = math.inf, *, light: bool = False) -> Model | None:
    """Return a model of the SMT-LIB assertions, or None when z3 proves that there is none.

    An empty model is falsy, so compare the result with None. A `light` query, one of many small
    linear ones, skips the set-up of a fresh context and of z3's full strategy.

    Raises:
        LimitError: z3 answered `unknown`, or the deadline passed.
    """
    return _Query(script, light, read_model=True).answer(deadline)


def satisfiable(script: str, deadline: float = math.inf, *, light: bool = False) -> bool:
    """As `find_model`, but without reading the model, which can take longer than finding it."""
    return _Query(script, light, read_model=False).answer(deadline) is not None


class _Query:
    """Runs z3 beside the calling thread, which stays free to see Ctrl-C and the clock.

    Left to itself z3 turns Ctrl-C into `unknown`, and Python drops one that arrives inside a z3
    object's finaliser. So z3's objects live and die in the other thread.
    """

    def __init__(self, script: str, light: bool, *, read_model: bool) -> None:
        self._script, self._light, self._read_model = script, light, read_model
        self._result: Model | Exception | None = LimitError("z3 stopped without an answer")
        self._finished = threading.Event()
        self._guard = threading.Lock()  # of the next two
        self._context: Any = None
        self._cancelled = False

    def answer(self, deadline: float) -> Model | None:
        if time.monotonic() >= deadline:
            raise LimitError("z3 reached the time limit")
        try:
            threading.Thread(target=self._run, daemon=True).start()
            while not self._finished.wait(_POLL_SECONDS):
                if time.monotonic() >= deadline:
                    raise LimitError("z3 reached the time limit")
        except BaseException:
            self._cancel()
            raise
        if isinstance(self._result, Exception):
            raise self._result
        return self._result

    def _cancel(self) -> None:
        # An interrupt that arrives before the search has begun is lost, so repeat it.
        give_up = time.monotonic() + _STOP_SECONDS
        while time.monotonic() < give_up:
            with self._guard:
                self._cancelled = True
                if self._context is None:
                    return
                self._context.interrupt()
            self._finished.wait(_POLL_SECONDS)

    def _run(self) -> None:
        try:
            self._result = self._solve()
        except Exception as error:
            self._result = error.with_traceback(None)  # its frames would hold z3's objects
        finally:
            with self._guard:
                if self._light and self._context is not None and not self._cancelled:
                    _idle_contexts.append(self._context)
                self._context = None
            self._finished.set()

    def _solve(self) -> Model | None:
        import z3

        with self._guard:
            if self._cancelled:
                raise LimitError("z3 was cancelled")
            try:
                self._context = _idle_contexts.pop() if self._light else z3.Context()
            except IndexError:
                self._context = z3.Context()
        solver = (z3.SimpleSolver if self._light else z3.Solver)(ctx=self._context)
        solver.set(ctrl_c=False)
        solver.from_string(self._script)
        try:
            answer = solver.check()
        except z3.Z3Exception as error:
            raise LimitError(f"z3 gave up ({error})") from None
        if answer == z3.unsat:
            return None
        if answer != z3.sat:
            raise LimitError(f"z3 answered unknown ({solver.reason_unknown()})")
        return _constants(solver.model()) if self._read_model else {}


def _constants(model: Any) -> Model:
    import z3

    values: Model = {}
    for constant in model.decls():
        value: Any = model[constant] if constant.arity() == 0 else None
        if z3.is_bool(value):
            values[constant.name()] = Fraction(z3.is_true(value))
        elif z3.is_int_value(value) or z3.is_rational_value(value):
            # Through Decimal, which has no limit on the digits that it reads.
            parts = value.as_string().split("/")
            values[constant.name()] = Fraction(*(int(Decimal(part)) for part in parts))
    return values
