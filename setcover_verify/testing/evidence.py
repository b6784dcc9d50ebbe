"""What a counterexample comes with: its account, a certificate, and the files that hold them."""

from collections import Counter
from contextlib import suppress
from itertools import count
from pathlib import Path

from setcover_verify.evidence.covers import item_cover
from setcover_verify.evidence.records import Audit, Bounds, Evidence
from setcover_verify.evidence.result import Result, certified
from setcover_verify.evidence.solution import Solution
from setcover_verify.formats.text.files import write_atomically
from setcover_verify.model.cover import judge, with_bins_stated
from setcover_verify.model.errors import InputError, LimitError
from setcover_verify.model.instance import Instance
from setcover_verify.model.reading import Pattern
from setcover_verify.optimum import audit, solve
from setcover_verify.report.text import json_lines

from .bounds import quick_dual
from .campaign import Campaign
from .claims import Fault
from .messages import describe
from .trials import Trial

DEFAULT_FOLDER = "counterexample"
_SOLVED_PIECES = 200
_SOLVING_SECONDS = 10


def account(campaign: Campaign, trial: Trial) -> list[str]:
    fault, reply = trial.fault, trial.reply
    assert fault is not None
    shown = reply.answer if reply.trouble is None else _excerpt(reply.stdout)
    lines = [f"counterexample in example {campaign.examples}: {fault.status}"]
    lines += describe(trial.instance, shown, fault)
    if reply.trouble and reply.file and reply.stderr.strip():
        lines.append(f"{'last error:':<14}{_excerpt(reply.stderr.strip().splitlines()[-1])}")
    if not campaign.shrunk:
        lines.append("note: shrinking was cut short, so a smaller counterexample may exist")
    if campaign.repeats is False:
        lines.append("note: a second run did not fail this way; the solver is not deterministic")
    return lines


def _excerpt(output: bytes) -> str:
    text = output[:200].decode(errors="replace").strip()
    return (text + ("..." if len(output) > 200 else "")) or "(no output)"


def certify(trial: Trial, fault: Fault, allow_surplus: bool) -> Result | None:
    """The audit of the answer or, where there is no answer, a cover of the instance."""
    instance, answer = trial.instance, trial.reply.answer
    with suppress(LimitError):
        if answer is not None and fault.status == "invalid":
            return audit(instance, answer, allow_surplus=allow_surplus)
        if fault.better is None or sum(instance.demands) <= _SOLVED_PIECES:
            if answer is None:
                return solve(instance, time_limit=_SOLVING_SECONDS)
            result = audit(
                instance, answer, allow_surplus=allow_surplus, time_limit=_SOLVING_SECONDS
            )
            if (
                fault.better
                and result.best_cost is not None
                and result.best_cost <= fault.better[1]
            ):
                return result
    # The solvers might not find the better cover again.
    with suppress(LimitError):
        if fault.better is not None:
            cover = _exact(instance, fault.better[0])
            bounds = [Bounds(quick_dual(types, cover)[0]) for types, _ in instance.parts()]
            stated = Audit(with_bins_stated(instance, answer), allow_surplus) if answer else None
            return certified(instance, Evidence(cover, bounds, stated))
    return None


def _exact(instance: Instance, cover: Solution) -> Solution:
    if not judge(instance, cover)[1]:
        return Solution(with_bins_stated(instance, cover).patterns, cover.rejected)
    patterns: Counter[Pattern] = Counter({((item, 1),): n for item, n in cover.rejected})
    for items, times, _ in cover.patterns:
        patterns[items] += times
    return item_cover(instance, patterns)


def save(
    trial: Trial, format: str, result: Result | None, report: list[str] | None, folder: Path | None
) -> dict[str, Path]:
    """Write the files, by default into a new folder, and return them by their roles."""
    contents = {
        "instance": (f"instance.{format}", trial.reply.file.encode()),
        "output": ("output.txt", trial.reply.stdout),
        "errors": ("errors.txt", trial.reply.stderr),
    }
    if result is not None:
        contents["certificate"] = "certificate.json", f"{json_lines(result.certificate)}\n".encode()
    if report is not None:
        contents["report"] = "failure.txt", "\n".join([*report, ""]).encode(errors="replace")
    try:
        folder = folder or _new_folder()
        folder.mkdir(parents=True, exist_ok=True)
        for name in {"certificate.json", "failure.txt"} - {name for name, _ in contents.values()}:
            (folder / name).unlink(missing_ok=True)  # it is about an earlier finding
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
