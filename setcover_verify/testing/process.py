"""Run an outside program once: without a shell, and with bounds on its time and its output."""

import os
import shlex
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import IO, NamedTuple

from setcover_verify.model.errors import InputError

PLACEHOLDER = "{}"
MOST_OUTPUT_BYTES = 16 * 2**20
_POLL_SECONDS = 0.01


class Call(NamedTuple):
    """`code` is None if the program was stopped: for too much output, or else for time."""

    code: int | None
    stdout: bytes
    stderr: bytes
    seconds: float
    flooded: bool


def split_command(command: str) -> list[str]:
    """The words of a command, quoted as in a POSIX shell."""
    try:
        words = shlex.split(command.replace("\\", "\\\\") if os.name == "nt" else command)
    except ValueError as error:
        raise InputError(f"--solver cannot be split into words: {str(error).lower()}") from None
    if not any(PLACEHOLDER in word for word in words[1:]):
        raise InputError("--solver needs {} where the file's name goes, as in './solve {}'")
    if operators := {"|", "<", ">", ">>", "&&", "||", "2>&1", "<{}"}.intersection(words):
        raise InputError(
            f"--solver runs without a shell, so {min(operators)} would have no effect; "
            "put the command in a script that takes the file's name"
        )
    return words


def run(words: Sequence[str], path: Path, time_limit: float) -> Call:
    """Raises InputError if the program cannot be started."""
    arguments = [words[0], *(word.replace(PLACEHOLDER, str(path)) for word in words[1:])]
    # Files, not pipes: a child that outlives the program cannot keep us waiting.
    with tempfile.TemporaryFile() as stdout, tempfile.TemporaryFile() as stderr:
        start = time.monotonic()
        try:
            process = subprocess.Popen(
                arguments,
                stdin=subprocess.DEVNULL,
                stdout=stdout,
                stderr=stderr,
                start_new_session=True,
            )
        except (OSError, ValueError) as error:
            why = getattr(error, "strerror", error)
            raise InputError(f"cannot run the solver {words[0]}: {why}") from None
        try:
            while True:
                code = None
                with suppress(subprocess.TimeoutExpired):
                    code = process.wait(_POLL_SECONDS)
                seconds = time.monotonic() - start
                flooded = max(map(_size, (stdout, stderr))) > MOST_OUTPUT_BYTES
                if code is not None or flooded or seconds > time_limit:
                    break
        finally:
            _end(process)
        return Call(None if flooded else code, _read(stdout), _read(stderr), seconds, flooded)


def _end(process: subprocess.Popen[bytes]) -> None:
    """End the program, and whatever it started."""
    if sys.platform != "win32":
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)
    process.kill()
    process.wait()


def _size(file: IO[bytes]) -> int:
    return os.fstat(file.fileno()).st_size


def _read(file: IO[bytes]) -> bytes:
    file.seek(0)
    return file.read(MOST_OUTPUT_BYTES)
