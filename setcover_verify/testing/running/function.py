"""A Python function as a solver, in a process of its own."""

import json
import os
import subprocess
import sys
import time
import warnings
from base64 import b64encode
from contextlib import suppress
from typing import IO

import cloudpickle

from setcover_verify.evidence.solution import Solution
from setcover_verify.model.errors import InputError
from setcover_verify.model.instance import Instance

from . import process, worker
from .session import Session
from .solver import Reply, Solver, crash, hang

_MOST_LOADING_SECONDS = 300.0


class FunctionSolver(Solver):
    """The function goes to a fresh interpreter, or to a fork of this one if it cannot be pickled.

    A fork comes second because thread pools, as in OpenMP, hang in it, which would look like a
    fault of the solver.
    """

    def __init__(self, function: worker.Function) -> None:
        self._function = function
        self._session: Session | None = None
        self._pickled: bytes | None = None
        with suppress(Exception):
            self._pickled = b64encode(cloudpickle.dumps(function))

    def _started(self) -> Session:
        if self._session is None:
            if self._pickled is not None:
                path = os.pathsep.join(os.path.abspath(entry) for entry in sys.path)
                arguments = [sys.executable, "-P", worker.__file__]
                environment = os.environ | {"PYTHONPATH": path}
                self._session = Session(process.start(arguments, subprocess.PIPE, env=environment))
                self._session.send(self._pickled)
            elif hasattr(os, "fork"):
                self._session = Session(_Fork(self._function))
            else:
                raise InputError("the solver cannot be pickled; import what it needs inside it")
            if not self._session.receive(_MOST_LOADING_SECONDS):
                self.stop()
                if self._pickled is None:
                    raise InputError("the process for the solver does not start")
                self._pickled = None
                return self._started()
        return self._session

    def ask(self, instance: Instance, time_limit: float) -> Reply:
        session = self._started()
        session.send(json.dumps(instance.to_dict()).encode())
        end, loading = time.monotonic() + time_limit, 0.0
        while line := session.receive(end + min(loading, _MOST_LOADING_SECONDS) - time.monotonic()):
            if len(line) > process.MOST_OUTPUT_BYTES:
                self.stop()
                return Reply(trouble=process.flood())
            match json.loads(line):
                case {"loading": seconds}:
                    loading += seconds
                    continue
                case {"answer": answer}:
                    session.log.take()
                    return Reply(None if answer is None else Solution.from_dict(answer))
                case {"unreadable": why, "text": text}:
                    trouble = "unreadable", f"the answer is unreadable: {why}"
                    return Reply(trouble=trouble, stdout=text.encode())
                case {"raised": name, "text": text}:
                    trouble = "crash", f"the solver raised {name}: {text}"
                case message:
                    trouble = crash(message["exit"])
            return Reply(trouble=trouble, stderr=session.log.take())
        self._session = None
        code = session.close(patience=0 if line is None else 1)
        return Reply(
            None, hang(time_limit) if line is None else crash(code), stderr=session.log.take()
        )

    def stop(self) -> None:
        if self._session is not None:
            self._session.close()
            self._session = None


class _Fork:
    """A worker in a copy of this process, with as much of Popen as a session needs."""

    def __init__(self, function: worker.Function) -> None:
        (requests, stdin), (stdout, replies), (stderr, log) = os.pipe(), os.pipe(), os.pipe()
        with warnings.catch_warnings(action="ignore"):  # of threads; there is no other way left
            self.pid = os.fork()
        if not self.pid:
            try:
                os.setsid()
                for number, descriptor in enumerate((requests, replies, log)):
                    os.dup2(descriptor, number)
                for descriptor in (stdin, stdout, stderr):
                    os.close(descriptor)
                worker.serve(function)
            finally:
                os._exit(1)
        for descriptor in (requests, replies, log):
            os.close(descriptor)
        self.stdin: IO[bytes] | None = os.fdopen(stdin, "wb")
        self.stdout: IO[bytes] | None = os.fdopen(stdout, "rb")
        self.stderr: IO[bytes] | None = os.fdopen(stderr, "rb")
        self._code: int | None = None

    def poll(self) -> int | None:
        if self._code is None:
            pid, status = os.waitpid(self.pid, os.WNOHANG)
            self._code = os.waitstatus_to_exitcode(status) if pid else None
        return self._code

    def kill(self) -> None:
        if self.poll() is None:
            os.kill(self.pid, 9)
