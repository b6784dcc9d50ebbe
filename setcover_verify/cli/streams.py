"""Writing to terminals and pipes, whatever their encoding and whether or not anyone listens."""

import codecs
import io
import os
import sys
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, TextIO

from setcover_verify.report.text import printable
from setcover_verify.runtime import progress

if TYPE_CHECKING:
    from rich.progress import Progress

# Work that ends sooner shows no bar, and so never pays for importing rich.
PROGRESS_DELAY = 0.5

_notes: dict[str, None] = {}

_PLAIN = dict(
    pair.split(":")
    for pair in str.split(
        "≤:<= ≥:>= ≼:<= ≽:>= ≈:~ ×:x ·:* −:- →:-> …:... ²:^2 ₂:2 ⌈:ceil( ⌉:) ⌊:floor( ⌋:) "
        "α:alpha ε:epsilon λ:lambda σ:sigma Σ:sum ℓ:l"
    )
)


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    lacking = error.object[error.start : error.end]
    return "".join(_PLAIN.get(c) or ascii(c)[1:-1] for c in lacking), error.end


def prepare() -> None:
    """Have the standard streams spell out the symbols that their encoding lacks."""
    codecs.register_error("setcover-verify", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="setcover-verify")


def silence(stream: TextIO) -> None:
    """Send what is still to come nowhere, Python's own flush at exit included."""
    with suppress(OSError), open(os.devnull, "w") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())


def _write(stream: TextIO | None, text: str) -> None:
    if stream is None:  # the process was started with this stream closed
        return
    try:
        stream.write("\n".join(map(printable, text.split("\n"))) + "\n")
        stream.flush()
    except BrokenPipeError:
        silence(stream)  # the reader has left, but the exit code must still tell the verdict


def say(text: str = "") -> None:
    """Print lines to standard output, with control characters made harmless."""
    _write(sys.stdout, text)


def warn(text: str) -> None:
    """Print lines to standard error."""
    with suppress(OSError):
        _write(sys.stderr, text)


@contextmanager
def warnings_as_notes() -> Iterator[None]:
    """The readers warn of their harmless choices; show the sentence without its source line."""
    _notes.clear()
    with warnings.catch_warnings():
        # The environment's own filters must not hide what was left out of a problem.
        warnings.filterwarnings("always", category=UserWarning, module="setcover_verify")
        warnings.showwarning = lambda message, *_, **__: note(str(message))
        yield


def note(text: str) -> None:
    if text not in _notes:
        _notes[text] = None
        warn(f"note: {text}")


def notes() -> list[str]:
    """Those of this command so far."""
    return list(_notes)


def say_verdict(text: str) -> None:
    """Print a verdict with the notes after its first paragraph, unless they stand just above."""
    with suppress(AttributeError, OSError, ValueError):  # a stream is closed, or is no file
        if os.path.sameopenfile(sys.stdout.fileno(), sys.stderr.fileno()):
            return say(text)
    head, gap, rest = text.partition("\n\n")
    return say("".join([head, *(f"\n  note: {line}" for line in _notes), gap, rest]))


def flush() -> None:
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:
            silence(stream)


class _Bar:
    def __init__(self, activity: str) -> None:
        self.state: tuple[str, float | None] = activity, None
        self.finished = threading.Event()

    def update(self, activity: str, done: float | None) -> None:
        self.state = activity, done

    def draw_until_finished(self) -> None:
        if self.finished.wait(PROGRESS_DELAY):
            return
        with _rich_progress() as display:
            task = display.add_task("", total=None)
            while not self.finished.is_set():
                activity, done = self.state
                display.tasks[0].total = None if done is None else 1  # update() cannot unset it
                completed = min(done or 0, 0.999)  # a finished task would stop its clock
                display.update(task, description=printable(activity), completed=completed)
                display.refresh()
                self.finished.wait(0.1)


def _rich_progress() -> "Progress":
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    return Progress(
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        TimeElapsedColumn(),
        console=Console(stderr=True),
        auto_refresh=False,
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    )


@contextmanager
def progress_bar(activity: str) -> Iterator[None]:
    """Show what `progress.tell` reports, on a terminal only. Print after the block, not in it."""
    if sys.stderr is None or not sys.stderr.isatty() or os.environ.get("TERM") == "dumb":
        yield
        return
    bar = _Bar(activity)
    painter = threading.Thread(target=bar.draw_until_finished, daemon=True)
    painter.start()
    try:
        with progress.listening(bar.update):
            yield
    finally:
        bar.finished.set()
        painter.join()
