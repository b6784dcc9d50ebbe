"""A program that stays running, and exchanges lines."""

import queue
import threading
from contextlib import suppress
from typing import IO, cast

from . import process
from .process import Log, Process, end

_POLL_SECONDS = 0.1


class Session:
    """Threads read and write, so that a program which does neither blocks nobody."""

    def __init__(self, started: Process) -> None:
        self._process, self._closed = started, False
        self.log = Log(started)
        self._requests = queue.SimpleQueue[bytes]()
        self._lines = queue.Queue[bytes](maxsize=8)
        for job, stream in ((self._write, started.stdin), (self._read, started.stdout)):
            threading.Thread(target=job, args=[cast(IO[bytes], stream)], daemon=True).start()

    def _write(self, stream: IO[bytes]) -> None:
        with suppress(OSError), stream:
            while line := self._requests.get():
                stream.write(line)
                stream.flush()

    def _read(self, stream: IO[bytes]) -> None:
        with stream:
            while not self._closed:
                line = stream.readline(process.MOST_OUTPUT_BYTES + 1)
                while not self._closed:
                    with suppress(queue.Full):
                        self._lines.put(line, timeout=_POLL_SECONDS)
                        break
                if not line:
                    return

    def send(self, line: bytes) -> None:
        self._requests.put(line + b"\n")

    def receive(self, seconds: float) -> bytes | None:
        """The next line; empty if the program has closed its output, and None if none came."""
        try:
            return self._lines.get(timeout=min(max(0.0, seconds), threading.TIMEOUT_MAX))
        except queue.Empty:
            return None

    def close(self, patience: float = 0) -> int:
        """End the program, unless it ends by itself that soon. Returns its exit code."""
        self._closed = True
        self._requests.put(b"")
        code = end(self._process, patience)
        self.log.finish()
        return code
