"""`check`: the kernel, and on request a second checker beside it."""

import warnings
from pathlib import Path
from typing import Any, NamedTuple

import click

from setcover_verify.kernel.certificate import check, instance_of, is_gap_proof, load
from setcover_verify.kernel.gaps.proof import WITNESSES
from setcover_verify.kernel.verdict import Verdict
from setcover_verify.model.errors import VerifyError
from setcover_verify.model.instance import Instance
from setcover_verify.report import facts, terminal
from setcover_verify.report.text import printable
from setcover_verify.runtime import progress

from . import common
from .common import Exit
from .solution_file import SOLUTION_OPTIONS, instance_part, read_for, solution_options

# A certificate that is false is worse than one that is undecided.
_FROM_BEST = (Exit.HOLDS, Exit.UNDECIDED, Exit.FALSE, Exit.UNUSABLE)


class _Outcome(NamedTuple):
    code: Exit
    summary: dict[str, Any]
    text: str


class _Expected(NamedTuple):
    """The user's own files, which a certificate must be about."""

    instance: Instance | None
    solution: Path | None
    reading: dict[str, Any]

    def check(self, certificate: Any) -> Verdict:
        solution, subject = None, _ordinary(certificate)[0]
        if self.solution is not None:
            problem = self.instance or instance_of(subject)
            solution = read_for(problem, self.solution, self.reading)
        verdict = check(certificate, instance=self.instance, solution=solution)
        if self.instance is not None and self.instance != instance_of(subject):
            warnings.warn("the certificate has other names; the file's are shown", stacklevel=1)
        return verdict


def _ordinary(certificate: Any) -> list[Any]:
    """The certificate itself, or a gap proof's witnesses, that of the gap first."""
    return list(map(certificate.get, WITNESSES)) if is_gap_proof(certificate) else [certificate]


@click.command("check")
@click.argument("certificates", metavar="CERTIFICATE...", type=common.FILE, nargs=-1, required=True)
@click.option(
    "--instance",
    type=common.FILE,
    metavar="FILE",
    help="Also require that each certificate is about this instance. Its names are shown.",
)
@click.option(
    "--solution",
    type=common.FILE,
    metavar="FILE",
    help="Also require that each certificate is about this solution.",
)
@click.option(
    "--z3",
    "with_z3",
    is_flag=True,
    help="Also have z3 re-derive the patterns and costs (not the lower bound).",
)
@click.option(
    "--verified",
    is_flag=True,
    help="Also require that the checker extracted from Coq accepts it.",
)
@solution_options
@common.instance_options
@common.json_option
def command(
    certificates: tuple[Path, ...],
    instance: Path | None,
    solution: Path | None,
    with_z3: bool,
    verified: bool,
    as_json: bool,
    **reading: Any,
) -> None:
    """Check each CERTIFICATE in exact arithmetic, using no solver.

    A proof from `search --proof` is a certificate too; the options then apply to its witness.
    One certificate is shown in full, several in one line each. Exits with the worst of:
    0 accepted, 3 beyond the checker's limits, 1 rejected (or accepted as proof that a solution is
    invalid or that no cover exists), 2 unreadable.

    \b
    Example:
      setcover-verify check certificate.json --instance examples/cutting_stock.json
    """
    _require_files(instance, solution, reading)
    program = None
    if verified:
        from setcover_verify.verified.program import find_program

        program = find_program()
    problem = None if instance is None else common.load_instance(instance, **instance_part(reading))
    expected = _Expected(problem, solution, reading)
    outcomes = []
    for done, path in enumerate(certificates):
        with common.progress_bar(f"checking {path}"):
            if len(certificates) > 1:
                progress.tell(f"checking {path}", done / len(certificates))
            outcome = _judge(
                path, expected, with_z3, program, in_full=len(certificates) == 1 and not as_json
            )
        outcomes.append(outcome)
        if not as_json:
            common.say(f"{printable(str(path))}: {outcome.text}")
    worst = max(outcomes, key=lambda outcome: _FROM_BEST.index(outcome.code))
    if as_json:
        named = zip(map(str, certificates), outcomes, strict=True)
        common.say_json(worst.summary | {"files": [{"file": f} | o.summary for f, o in named]})
    common.leave(worst.code)


def _require_files(instance: Path | None, solution: Path | None, reading: dict[str, Any]) -> None:
    for key in (key for key, value in reading.items() if value is not None):
        flag, file = ("solution", solution) if key in SOLUTION_OPTIONS else ("instance", instance)
        if file is None and not (solution and key in ("encoding", "decimal", "strict")):
            raise click.UsageError(
                f"--{key.replace('_', '-')} describes the file of --{flag}, which is missing."
            )


def exit_code(verdict: Verdict) -> Exit:
    return Exit.FALSE if verdict.status in ("invalid", "infeasible") else Exit.HOLDS


def _judge(
    path: Path, expected: _Expected, with_z3: bool, program: Path | None, in_full: bool
) -> _Outcome:
    try:
        if program is None:
            verdict = expected.check(certificate := load(path))
        else:
            from setcover_verify.verified.program import confirm, load_with_text

            certificate, text = load_with_text(path)
            verdict = expected.check(certificate)
            confirm(program, text, certificate)
        if with_z3:
            from setcover_verify.smt.second_opinion import recheck

            for part in _ordinary(certificate):
                recheck(part)
    except (VerifyError, MemoryError) as error:
        code, status, reason = common.describe_failure(error)
        summary = common.failure_json(status, reason) | {"accepted": False}
        return _Outcome(code, summary, printable(f"{status}: {reason}"))
    accepted = "certificate accepted" + (", z3 agrees on patterns and costs" if with_z3 else "")
    accepted += ", also by the verified checker" if program else ""
    shown = f"\n{terminal.render(verdict)}" if in_full else f"; {terminal.status_line(verdict)}"
    summary = facts.summary(verdict, solution=False) | {"accepted": True}
    summary |= {"verified": True} if program else {}
    return _Outcome(exit_code(verdict), summary, accepted + shown)
