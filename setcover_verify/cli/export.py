"""`export`: an instance, a solution or a certificate in another format."""

from pathlib import Path
from typing import Any

import click

from setcover_verify.formats.export import TARGETS, instance_bytes, read_any, solution_bytes
from setcover_verify.formats.instances.detection import is_certificate
from setcover_verify.formats.programs.models import MODELS
from setcover_verify.formats.programs.vipr import vipr_text
from setcover_verify.formats.text.files import write_atomically
from setcover_verify.formats.text.tables import TABLE_FORMATS
from setcover_verify.kernel.certificate import check, is_gap_proof, load
from setcover_verify.model.cover import Cover
from setcover_verify.model.errors import CertificateError, InputError
from setcover_verify.model.instance import Instance
from setcover_verify.report.text import json_lines
from setcover_verify.runtime.deadline import Deadline

from . import common
from .solution_file import load_solution, solution_options


@click.command("export")
@click.argument("file", type=common.FILE)
@click.option(
    "--to",
    "target",
    type=click.Choice(TARGETS, case_sensitive=False),
    metavar="FORMAT",
    required=True,
    help=f"One of {', '.join(TARGETS)}.",
)
@common.output_option("Write to FILE.", required=True)
@click.option(
    "--part",
    type=click.Choice(["instance", "solution"]),
    help="What to take from a certificate. Default: the solution for csv, tsv and xlsx.",
)
@click.option(
    "--model",
    type=click.Choice(MODELS),
    help="The integer program for lp and mps. Default: the first that is small enough.",
)
@click.option("--instance", type=common.FILE, metavar="FILE", help="The instance of a solution.")
@click.option(
    "--time-limit", type=float, metavar="SECONDS", help="For vipr: give up a new proof then."
)
@solution_options
@common.instance_options
@common.json_option
def command(
    file: Path,
    target: str,
    output: Path,
    part: str | None,
    model: str | None,
    instance: Path | None,
    time_limit: float | None,
    as_json: bool,
    **reading: Any,
) -> None:
    """Convert FILE: an instance, a solution (with --instance) or a certificate.

    A certificate is checked first. As vipr, its bounds can be confirmed by viprchk.

    \b
    Example:
      setcover-verify export examples/cutting_stock.json --to lp -o model.lp
      setcover-verify export certificate.json --to vipr -o certificate.vipr
    """
    layout = {key: reading.pop(key) for key in ("layout", "items_by", "first_index")}
    if model and target not in ("lp", "mps"):
        raise InputError("--model applies to --to lp and --to mps")
    if instance is None and any(value is not None for value in layout.values()):
        raise InputError("--layout, --items-by and --first-index need --instance")
    if target == "vipr" and (part or instance):
        raise InputError("--to vipr takes a whole certificate, so neither --part nor --instance")
    common.require_writable(output, file, instance)
    with common.progress_bar("exporting"):
        if target == "vipr":
            what, content = "certificate", _vipr(file, Deadline(time_limit))
        else:
            subject, problem = _subject(file, instance, target, part, layout, reading)
            what = "instance" if isinstance(subject, Instance) else "solution"
            if part not in (None, what):
                raise InputError(f"{file} is no certificate, and holds no {part}")
            content = _converted(subject, problem, target, model)
        write_atomically(output, content)
    if as_json:
        common.say_json({"status": "written", "what": what, "to": target, "file": str(output)})
    else:
        common.say(f"wrote the {what} to {output} as {target}")


def _vipr(file: Path, deadline: Deadline) -> bytes:
    try:
        certificate = load(file)
    except CertificateError:
        certificate = None
    if isinstance(certificate, dict) and is_gap_proof(certificate):
        raise InputError(f"{file} is a gap proof, which has no VIPR form; its witnesses have one")
    if not isinstance(certificate, dict) or not is_certificate(certificate):
        raise InputError(f"{file} is not a certificate; `solve -o FILE` writes one")
    return vipr_text(certificate, check(certificate), deadline).encode()


def _subject(
    file: Path,
    instance: Path | None,
    target: str,
    part: str | None,
    layout: dict[str, Any],
    reading: dict[str, Any],
) -> tuple[Instance | Cover, Instance | None]:
    """What is to be written, and the instance that a solution belongs to, if it is known."""
    if instance is not None:
        problem, solution = load_solution(instance, file, **layout, **reading)
        return solution, problem
    source = read_any(file, **reading)
    if isinstance(source, Instance | Cover):
        return source, None
    details = check(source)._details
    if part == "instance" or (part is None and target not in TABLE_FORMATS):
        return details.instance, None
    if details.cover is None:
        raise InputError(f"{file} holds no cover; --part instance exports its instance")
    return details.cover, details.instance


def _converted(
    subject: Instance | Cover, problem: Instance | None, target: str, model: str | None
) -> bytes:
    if target == "json":
        return (json_lines(subject.to_dict()) + "\n").encode()
    if isinstance(subject, Instance):
        return instance_bytes(subject, target, model)
    return solution_bytes(subject, problem, target)
