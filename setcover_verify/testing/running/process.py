"""Run an outside program: without a shell, and with bounds on its time and its output."""

import os
import shlex
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import IO, Any, NamedTuple, Protocol

from setcover_verify.model.errors import InputError

PLACEHOLDER = "{}"
MOST_OUTPUT_BYTES = 16 * 2**20
_KEPT_LOG_BYTES = 2**20
_POLL_SECONDS = 0.01


class Process(Protocol):
    """As much of Popen as is used here."""

    pid: int
    stdin: IO[bytes] | None
    stdout: IO[bytes] | None
    stderr: IO[bytes] | None

    def poll(self) -> int | None: ...

    def kill(self) -> None: ...


class Log:
    """The end of a program's standard error. It may write as much there as it likes."""

    def __init__(self, process: Process) -> None:
        self._kept = bytearray()
        self._reader = threading.Thread(target=self._read, args=[process.stderr], daemon=True)
        self._reader.start()

    def _read(self, stream: IO[bytes]) -> None:
        with stream:
            while data := os.read(stream.fileno(), 2**16):
                self._kept += data
                del self._kept[:-_KEPT_LOG_BYTES]

    def finish(self) -> None:
        self._reader.join(1)  # a child that left the session may hold the pipe for ever

    def take(self) -> bytes:
        """What came since the last call."""
        taken, self._kept = self._kept, bytearray()
        return bytes(taken)


class Call(NamedTuple):
    """`code` is None if the program was stopped: for too much output, or else for time."""

    code: int | None
    stdout: bytes
    stderr: bytes
    flooded: bool


def split_command(command: str, reads_files: bool) -> list[str]:
    """The words of a command, quoted as in a POSIX shell."""
    try:
        words = shlex.split(command.replace("\\", "\\\\") if os.name == "nt" else command)
    except ValueError as error:
        raise InputError(f"--solver cannot be split into words: {str(error).lower()}") from None
    if not words or any(PLACEHOLDER in word for word in words[1:]) != reads_files:
        raise InputError(
            "--solver needs {} where the file's name goes, as in './solve {}'"
            if reads_files
            else "with --keep-running, --solver is a command without {}: it reads standard input"
        )
    if operators := {"|", "<", ">", ">>", "&&", "||", "2>&1", "<{}"}.intersection(words):
        raise InputError(
            f"--solver runs without a shell, so {min(operators)} would have no effect; "
            "put the command in a script that takes the file's name"
        )
    return words


def flood() -> tuple[str, str]:
    return "unreadable", f"the solver wrote more than {MOST_OUTPUT_BYTES >> 20} MiB"


def start(
    arguments: Sequence[str], stdin: int, stdout: int | IO[bytes] = subprocess.PIPE, **more: Any
) -> subprocess.Popen[bytes]:
    """In a session of its own. Raises InputError if the program cannot be started."""
    options: dict[str, Any] = {"stderr": subprocess.PIPE, "start_new_session": True, **more}
    try:
        return subprocess.Popen(arguments, stdin=stdin, stdout=stdout, **options)
    except (OSError, ValueError) as error:
        why = getattr(error, "strerror", error)
        raise InputError(f"cannot run the solver {arguments[0]}: {why}") from None


def run(words: Sequence[str], path: Path, time_limit: float) -> Call:
    arguments = [words[0], *(word.replace(PLACEHOLDER, str(path)) for word in words[1:])]
    # A file, not a pipe: a child that outlives the program cannot keep us waiting.
    with tempfile.TemporaryFile() as stdout:
        deadline = time.monotonic() + time_limit
        process = start(arguments, subprocess.DEVNULL, stdout)
        try:
            log = Log(process)
            while True:
                code = None
                with suppress(subprocess.TimeoutExpired):
                    code = process.wait(_POLL_SECONDS)
                flooded = _size(stdout) > MOST_OUTPUT_BYTES
                if code is not None or flooded or time.monotonic() > deadline:
                    break
        finally:
            end(process)
        log.finish()
        return Call(None if flooded else code, _read(stdout), log.take(), flooded)


def end(process: Process, patience: float = 0) -> int:
    """End the program, unless it ends by itself that soon, and whatever it started."""
    deadline = time.monotonic() + patience
    while process.poll() is None and time.monotonic() < deadline:
        time.sleep(_POLL_SECONDS / 10)
    if sys.platform != "win32":
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)
    process.kill()
    while (code := process.poll()) is None:
        time.sleep(_POLL_SECONDS / 10)
    return code


def _size(file: IO[bytes]) -> int:
    return os.fstat(file.fileno()).st_size


def _read(file: IO[bytes]) -> bytes:
    file.seek(0)
    return file.read(MOST_OUTPUT_BYTES)
