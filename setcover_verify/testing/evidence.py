"""Save a counterexample: the solver's input, its output, and a certificate."""

from contextlib import suppress
from itertools import count
from pathlib import Path

from setcover_verify.evidence.result import Result
from setcover_verify.formats.text.files import write_atomically
from setcover_verify.model.errors import InputError, LimitError
from setcover_verify.optimum import audit, solve
from setcover_verify.report.text import json_lines

from .outside import JUDGING_SECONDS, OutsideSolver, Trial

DEFAULT_FOLDER = "counterexample"


def certify(trial: Trial, solver: OutsideSolver) -> Result | None:
    """The audit of the answer or, where there is no answer, a cover of the instance."""
    with suppress(LimitError):
        if trial.answer is None:
            return solve(trial.instance, time_limit=JUDGING_SECONDS)
        surplus = solver.allow_surplus
        return audit(
            trial.instance, trial.answer, allow_surplus=surplus, time_limit=JUDGING_SECONDS
        )
    return None


def save(trial: Trial, format: str, result: Result | None, folder: Path | None) -> dict[str, Path]:
    """Write the files, by default into a new folder, and return them by their roles."""
    contents = {
        "instance": (f"instance.{format}", trial.file.encode()),
        "output": ("output.txt", trial.call.stdout),
        "errors": ("errors.txt", trial.call.stderr),
    }
    if result is not None:
        contents["certificate"] = "certificate.json", f"{json_lines(result.certificate)}\n".encode()
    try:
        folder = folder or _new_folder()
        folder.mkdir(parents=True, exist_ok=True)
        if result is None:
            (folder / "certificate.json").unlink(missing_ok=True)  # it is about an earlier finding
    except OSError as error:
        raise InputError(f"cannot write {error.filename}: {error.strerror}") from None
    for name, data in contents.values():
        write_atomically(folder / name, data)
    return {role: folder / name for role, (name, _) in contents.items()}


def _new_folder() -> Path:
    numbers = count(2)
    folder = Path(DEFAULT_FOLDER)
    while True:
        with suppress(FileExistsError):
            folder.mkdir()
            return folder
        folder = Path(f"{DEFAULT_FOLDER}-{next(numbers)}")
