"""The process in which `find_failure` runs a function. It reads an instance a line, as JSON.

It is run as a script, so that it loads the function's modules and none of our solvers.
"""

import faulthandler
import json
import os
import pickle
import signal
import sys
import threading
import time
import traceback
from base64 import b64decode
from collections.abc import Callable
from typing import IO, Any

from setcover_verify.evidence.solution import as_solution
from setcover_verify.model.errors import InputError
from setcover_verify.model.instance import Instance

Function = Callable[[Instance], object]

FORKS = hasattr(os, "fork") and sys.platform != "darwin"  # macOS's libraries do not survive it
_LOADERS = ("importlib._bootstrap", "numba.core")
_TICK_SECONDS = 0.02


def serve(function: Function | None = None) -> None:
    """Without a function, the first line holds it, pickled."""
    requests, replies = open(os.dup(0), "rb"), open(os.dup(1), "wb")  # noqa: SIM115
    # The function may print and read what it likes.
    os.dup2(2, 1)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    sys.stdout = sys.stderr = open(2, "w", buffering=1, errors="replace", closefd=False)  # noqa: SIM115
    faulthandler.enable()
    if FORKS:
        _end_with(os.getppid())
    solver: Function = (
        pickle.loads(b64decode(requests.readline())) if function is None else function
    )
    _send(replies, {"ready": True})
    # A crash then costs a fork, and not all the imports again.
    while FORKS and (child := os.fork()):
        _send(replies, {"exit": os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])})
    threading.Thread(
        target=_report_loading, args=[threading.get_ident(), replies], daemon=True
    ).start()
    for line in requests:
        _send(replies, _reply(solver, Instance.from_dict(json.loads(line))))
    if FORKS:
        os.killpg(0, signal.SIGKILL)


def _end_with(parent: int) -> None:
    """A worker has a session of its own, so it would outlive a parent that is killed."""

    def look(*_: object) -> None:
        if os.getppid() != parent:
            os.killpg(0, signal.SIGKILL)

    signal.signal(signal.SIGALRM, look)
    signal.setitimer(signal.ITIMER_REAL, 0.5, 0.5)  # a fork does not inherit the timer


def _reply(solver: Function, instance: Instance) -> dict[str, Any]:
    try:
        answer = solver(instance)
        try:
            return {"answer": None if answer is None else as_solution(answer).to_dict()}
        except InputError as error:
            return {"unreadable": str(error), "text": repr(answer)[:1000]}
    except BaseException as error:
        last = traceback.extract_tb(error.__traceback__)[-1]
        place = f"{os.path.basename(last.filename)}, line {last.lineno}"
        return {"raised": type(error).__name__, "text": f"{str(error)[:150]} ({place})"}


def _report_loading(thread: int, replies: IO[bytes]) -> None:
    """Imports and Numba's compiler are slow once, and that is no hang."""
    while True:
        start = time.monotonic()
        time.sleep(_TICK_SECONDS)
        frames = traceback.walk_stack(sys._current_frames()[thread])
        if any(str(frame.f_globals.get("__name__")).startswith(_LOADERS) for frame, _ in frames):
            _send(replies, {"loading": time.monotonic() - start})


def _send(replies: IO[bytes], message: dict[str, Any]) -> None:
    replies.write(json.dumps(message).encode() + b"\n")
    replies.flush()


if __name__ == "__main__":
    serve()
