"""What a campaign needs of a solver, however it is run."""

import signal
from abc import ABC, abstractmethod
from typing import NamedTuple

from setcover_verify.evidence.solution import Solution
from setcover_verify.model.instance import Instance


class Reply(NamedTuple):
    """`trouble` is a crash, a hang or unreadable output, with its reason.

    Without trouble, an `answer` of None says that no cover exists.
    """

    answer: Solution | None = None
    trouble: tuple[str, str] | None = None
    file: str = ""
    stdout: bytes = b""
    stderr: bytes = b""


class Solver(ABC):
    lists_pieces = False  # whether it is given one item for each piece

    @abstractmethod
    def ask(self, instance: Instance, time_limit: float) -> Reply:
        """Raises InputError if the solver cannot be started."""

    @abstractmethod
    def stop(self) -> None:
        """End what is running. The next question starts it again."""


def hang(time_limit: float) -> tuple[str, str]:
    return "hang", f"the solver did not finish within {time_limit:g} s"


def crash(code: int) -> tuple[str, str]:
    if code >= 0:
        return "crash", f"the solver exited with code {code}"
    names = {int(member): member.name for member in signal.Signals}
    return "crash", f"the solver was killed by {names.get(-code, f'signal {-code}')}"
