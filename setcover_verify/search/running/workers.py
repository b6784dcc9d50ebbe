"""Where units run: in this process, in a pool of local processes, or on a Dask cluster."""

import multiprocessing
import os
import signal
import threading
import time
import zlib
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, CancelledError, Future, ProcessPoolExecutor
from contextlib import contextmanager
from importlib import import_module
from multiprocessing.process import BaseProcess
from pathlib import Path
from typing import Protocol

from setcover_verify.model.errors import InputError, LimitError

from .ledger import Unit
from .units import Outcome

# A pool takes about this long to start, so a search that ends sooner is better off without one.
_SECONDS_BEFORE_POOL = 1.0
_SECONDS_TO_CONNECT = 10
_SECONDS_BETWEEN_COUNTS = 1
# Sent as text, since a worker without the package could not even unpickle a function of ours.
_ASK_VERSIONS = f"__import__({__name__!r}, fromlist=['versions']).versions()"


class Workers(Protocol):
    losses: tuple[type[Exception], ...]  # what is raised when the workers are gone

    def count(self) -> int:
        """How many units can run at once, at the moment."""

    def submit(self, unit: Unit) -> Future[Outcome]: ...

    def close(self) -> None: ...


@contextmanager
def hired(processes: int, scheduler: str | None) -> Iterator[Workers]:
    workers: Workers = _Processes(processes) if scheduler is None else _Cluster(scheduler)
    try:
        yield workers
    except workers.losses:
        lost = "a worker process died" if scheduler is None else "the Dask cluster failed"
        raise LimitError(f"{lost}; a search with a journal can be resumed") from None
    finally:
        workers.close()


def available_processors() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def run_unit(unit: Unit) -> Outcome:
    return unit.run()


class _Processes:
    def __init__(self, processes: int) -> None:
        self.losses: tuple[type[Exception], ...] = (BrokenExecutor,)
        self._processes = processes
        self._pool: ProcessPoolExecutor | None = None
        self._started: set[BaseProcess] = set()
        self._seconds_here = 0.0

    def count(self) -> int:
        return self._processes

    def submit(self, unit: Unit) -> Future[Outcome]:
        if self._processes == 1 or self._seconds_here < _SECONDS_BEFORE_POOL:
            started = time.monotonic()
            done: Future[Outcome] = Future()
            done.set_result(unit.run())
            self._seconds_here += time.monotonic() - started
            return done
        if self._pool is None:
            context = multiprocessing.get_context("spawn")
            self._pool = ProcessPoolExecutor(self._processes, context, _serve_parent)
        others = set(multiprocessing.active_children())
        with _interrupts_held():
            future = self._pool.submit(run_unit, unit)
            self._started |= set(multiprocessing.active_children()) - others
        return future

    def close(self) -> None:
        if self._pool is not None:
            # After Ctrl-C or a time limit, nobody wants to wait for the units that still run.
            for process in self._started:
                process.terminate()
            self._pool.shutdown()


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """A process started meanwhile inherits the mask, so Ctrl-C cannot hit it during its imports."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _serve_parent() -> None:
    """Leave Ctrl-C to the parent, and do not outlive it even if it is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def follow_parent() -> None:
        if (parent := multiprocessing.parent_process()) is not None:
            parent.join()
            os._exit(1)

    threading.Thread(target=follow_parent, daemon=True).start()


def versions() -> dict[str, str]:
    """What a worker must share with the client. Two checkouts may have one version number."""
    sources = sorted(Path(__file__).parents[1].rglob("*.py"))
    code = zlib.crc32("".join(path.read_text("utf-8") for path in sources).encode())
    return {
        "setcover-verify": f"build {code:08x}",
        "Dask": import_module("distributed").__version__,
    }


class _Cluster:
    """Dask itself runs a unit again when its worker dies."""

    def __init__(self, address: str) -> None:
        try:
            dask = import_module("distributed")
        except ImportError:
            raise InputError("a scheduler needs Dask: pip install 'dask[distributed]'") from None
        if not address.strip():  # Dask would start a cluster of its own
            raise InputError("the scheduler's address is empty")
        try:
            self._client = dask.Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
        except (OSError, ValueError, TypeError, RuntimeError, ImportError) as error:
            raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
        self.losses: tuple[type[Exception], ...] = (
            BrokenExecutor,
            CancelledError,
            dask.KilledWorker,
        )
        self._executor = self._client.get_executor(pure=False)
        self._alike: set[str] = set()
        self._threads, self._counted_at = 0, -float("inf")

    def count(self) -> int:
        if time.monotonic() - self._counted_at > _SECONDS_BETWEEN_COUNTS:
            with self._connected():
                threads = self._client.nthreads()
            self._require_alike([address for address in threads if address not in self._alike])
            self._threads = sum(threads.values())
            self._counted_at = time.monotonic()
        return self._threads

    def _require_alike(self, addresses: list[str]) -> None:
        """A worker that cannot read a unit dies, and Dask would wait for another in silence."""
        if not addresses:
            return
        with self._connected():
            found = self._client.run(eval, _ASK_VERSIONS, workers=addresses, on_error="return")
        for address, theirs in found.items():
            if isinstance(theirs, OSError):  # it has just left
                continue
            if not isinstance(theirs, dict):
                raise InputError(f"the Dask worker {address} lacks this setcover-verify ({theirs})")
            for name, ours in versions().items():
                if theirs.get(name) != ours:
                    raise InputError(
                        f"the Dask worker {address} has {name} {theirs.get(name)}, not {ours}"
                    )
            self._alike.add(address)

    def submit(self, unit: Unit) -> Future[Outcome]:
        with self._connected():
            remote: Future[Outcome] = self._executor.submit(run_unit, unit)
        return remote

    def close(self) -> None:
        self._client.close()

    @contextmanager
    def _connected(self) -> Iterator[None]:
        if self._client.status != "running":
            raise BrokenExecutor
        try:
            yield
        except (OSError, RuntimeError) as error:
            raise BrokenExecutor from error
