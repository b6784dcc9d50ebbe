"""A solver in another language: write the instance, run the program, and read its output."""

import json
import re
import subprocess
import warnings
from dataclasses import dataclass
from pathlib import Path

from setcover_verify.evidence.solution import Solution
from setcover_verify.formats.instances.detection import WRITERS
from setcover_verify.formats.solutions.detection import parse_solution
from setcover_verify.formats.solutions.solvers.vpsolver import is_vpsolver
from setcover_verify.formats.text.decoding import decode
from setcover_verify.model.errors import InputError
from setcover_verify.model.instance import Instance

from ..messages import with_decimals
from . import process
from .session import Session
from .solver import Reply, Solver, crash, hang

# The kinds that each format holds with their items' numbers and their meaning unchanged.
FILE_FORMATS: dict[str, tuple[str, ...] | None] = {
    "json": None,
    "bpp": ("bin_packing",),
    "csp": ("bin_packing",),
    "vbp": ("bin_packing", "cardinality", "vector_packing"),
    "mvp": ("bin_packing", "cardinality", "vector_packing", "variable_sized"),
    "orlib-scp": ("set_cover",),
}
_NESTED_JSON = re.compile(r'\s*(\[\s*[\[\]{]|\{\s*")')


@dataclass
class OutsideSolver(Solver):
    """A command, and how to talk to it. `plain_layout` is that of output that is not JSON."""

    words: list[str]
    format: str
    folder: Path
    layout: str | None = None
    items_by: str = "number"
    first_index: int | None = None
    plain_layout: str = "bins"
    keep_running: bool = False
    _session: Session | None = None

    def __post_init__(self) -> None:
        self.lists_pieces = self.format == "bpp"

    def ask(self, instance: Instance, time_limit: float) -> Reply:
        with warnings.catch_warnings(action="ignore"):  # the formats' notes, once an example
            file = _json(instance) if self.format == "json" else WRITERS[self.format](instance)
            reply = (self._exchange if self.keep_running else self._call)(file, time_limit)
            if reply.trouble is not None:
                return reply
            try:
                return reply._replace(answer=self._read(reply.stdout, instance))
            except InputError as error:
                return reply._replace(trouble=("unreadable", f"the output is unreadable: {error}"))

    def stop(self) -> None:
        if self._session is not None:
            self._session.close()
            self._session = None

    def _call(self, file: str, time_limit: float) -> Reply:
        path = self.folder / f"instance.{self.format}"
        path.write_bytes(file.encode())
        code, stdout, stderr, flooded = process.run(self.words, path, time_limit)
        if code is None:
            return Reply(
                None, process.flood() if flooded else hang(time_limit), file, stdout, stderr
            )
        return Reply(None, crash(code) if code else None, file, stdout, stderr)

    def _exchange(self, file: str, time_limit: float) -> Reply:
        if self._session is None:
            self._session = Session(process.start(self.words, subprocess.PIPE))
        session, trouble = self._session, None
        if line := session.receive(0):  # taken for an answer, it would blame a right solver
            raise InputError(
                f"the solver wrote a line that answers no instance: {line[:60].strip()!r}; with "
                "--keep-running it must write one line for each, and all else to standard error"
            )
        if line is None:
            session.send(" ".join(file.split()).encode())
            line = session.receive(time_limit)
        if not line or len(line) > process.MOST_OUTPUT_BYTES:
            self._session, code = None, session.close(patience=line == b"")
            trouble = process.flood() if line else crash(code)
        if line is None:
            status, reason = hang(time_limit)
            trouble = status, f"{reason}; it must flush its output after each line"
        return Reply(None, trouble, file, line or b"", session.log.take())

    def _read(self, output: bytes, instance: Instance) -> Solution | None:
        """Always the same way: a guess that depends on the instance would blame a right solver."""
        if not output.strip():  # no bins: right for no items, and invalid otherwise
            return Solution()
        text, layout, first = decode(output, None), self.layout, self.first_index
        if text.strip().lower() in ("infeasible", "null"):
            return None
        if self.keep_running and not _NESTED_JSON.match(text):
            output = re.sub(rb"[|;]", b"\n", output)
        if layout is None:
            plain = "vpsolver" if is_vpsolver(text) else self.plain_layout
            layout = "json" if _NESTED_JSON.match(text) else plain
        if first is None and layout != "vpsolver":
            first = 0
        return parse_solution(output, instance, layout, self.items_by, first, decimal="point")


def _json(instance: Instance) -> str:
    """Decimals as JSON numbers, which any solver reads, where `to_dict` has strings "p/q"."""
    return with_decimals(json.dumps(instance.to_dict()), quoted=False) + "\n"
