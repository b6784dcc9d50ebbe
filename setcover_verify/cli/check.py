"""`check`: the kernel alone."""

from pathlib import Path
from typing import Any, NamedTuple

import click

from .. import progress
from ..kernel.certificate import check, load
from ..kernel.errors import VerifyError
from ..kernel.instance import Instance
from ..kernel.verdict import Verdict
from ..report import facts, terminal
from ..report.text import printable
from . import common
from .common import Exit

# A certificate that is false is worse than one that is undecided.
_FROM_BEST = (Exit.HOLDS, Exit.UNDECIDED, Exit.FALSE, Exit.UNUSABLE)


class _Outcome(NamedTuple):
    code: Exit
    summary: dict[str, Any]
    text: str


@click.command("check")
@click.argument("certificates", metavar="CERTIFICATE...", type=common.FILE, nargs=-1, required=True)
@click.option(
    "--instance",
    type=common.FILE,
    metavar="FILE",
    help="Also require that each certificate is about this instance, item names aside.",
)
@click.option(
    "--z3",
    "with_z3",
    is_flag=True,
    help="Also have z3 re-derive the patterns and costs (not the lower bound).",
)
@common.instance_options
@common.json_option
def command(
    certificates: tuple[Path, ...],
    instance: Path | None,
    with_z3: bool,
    as_json: bool,
    **reading: Any,
) -> None:
    """Check each CERTIFICATE in exact arithmetic, using no solver.

    One certificate is shown in full, several in one line each. Exits with the worst of:
    0 accepted, 3 beyond the checker's limits, 1 rejected (or accepted as proof that a solution is
    invalid or that no cover exists), 2 unreadable.

    \b
    Example:
      setcover-verify check certificate.json --instance examples/cutting_stock.json
    """
    if instance is None and (given := [key for key, value in reading.items() if value is not None]):
        raise click.UsageError(f"--{given[0]} describes the file of --instance, which is missing.")
    expected = None if instance is None else common.load_instance(instance, **reading)
    outcomes = []
    for done, path in enumerate(certificates):
        with common.progress_bar(f"checking {path}"):
            if len(certificates) > 1:
                progress.tell(f"checking {path}", done / len(certificates))
            outcome = _judge(
                path, expected, with_z3, in_full=len(certificates) == 1 and not as_json
            )
        outcomes.append(outcome)
        if not as_json:
            common.say(f"{printable(str(path))}: {outcome.text}")
    worst = max(outcomes, key=lambda outcome: _FROM_BEST.index(outcome.code))
    if as_json:
        named = zip(map(str, certificates), outcomes, strict=True)
        common.say_json(worst.summary | {"files": [{"file": f} | o.summary for f, o in named]})
    common.leave(worst.code)


def read_certificate(path: Path) -> Any:
    """The JSON value in a file, in a form that `check` cannot mistake for another file's name."""
    value = load(path)
    return [value] if isinstance(value, str) else value


def exit_code(verdict: Verdict) -> Exit:
    return Exit.FALSE if verdict.status in ("invalid", "infeasible") else Exit.HOLDS


def _judge(path: Path, expected: Instance | None, with_z3: bool, in_full: bool) -> _Outcome:
    try:
        certificate = read_certificate(path)
        verdict = check(certificate, instance=expected)
        if with_z3:
            from ..smt.second_opinion import recheck

            recheck(certificate)
    except (VerifyError, MemoryError) as error:
        code, status, reason = common.describe_failure(error)
        summary = common.failure_json(status, reason) | {"accepted": False}
        return _Outcome(code, summary, printable(f"{status}: {reason}"))
    accepted = "certificate accepted" + (", z3 agrees on patterns and costs" if with_z3 else "")
    text = f"\n{terminal.render(verdict)}" if in_full else f"; {terminal.status_line(verdict)}"
    summary = facts.summary(verdict, solution=False) | {"accepted": True}
    return _Outcome(exit_code(verdict), summary, accepted + text)
