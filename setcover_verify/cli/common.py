"""What the commands share: options, exit codes, JSON output and output files."""

import math
import os
from collections.abc import Callable, Mapping
from enum import IntEnum
from pathlib import Path
from typing import Any, NoReturn, TypeVar

import click

from setcover_verify.model.errors import CertificateError, InputError, LimitError, VerifyError
from setcover_verify.model.instance import Instance
from setcover_verify.report.text import json_lines

from .streams import notes
from .streams import progress_bar as progress_bar
from .streams import say as say
from .streams import say_verdict as say_verdict
from .streams import warn as warn

Command = TypeVar("Command", bound=Callable[..., Any])


class Exit(IntEnum):
    HOLDS = 0
    FALSE = 1
    UNUSABLE = 2
    UNDECIDED = 3
    BUG = 70  # EX_SOFTWARE; Python's own 1 would read as "the claim is false"
    INTERRUPTED = 130
    CLOSED_PIPE = 141


def leave(code: int) -> NoReturn:
    raise click.exceptions.Exit(code)


def describe_failure(error: BaseException) -> tuple[Exit, str, str]:
    """The exit code, the status and the reason for an exception."""
    match error:
        case click.ClickException():
            return Exit.UNUSABLE, "error", error.format_message()
        case CertificateError():
            return Exit.FALSE, "rejected", str(error)
        case LimitError() if not isinstance(error, InputError):
            return Exit.UNDECIDED, "undecided", str(error)
        case VerifyError():
            return Exit.UNUSABLE, "error", str(error)
        case MemoryError():
            return Exit.UNDECIDED, "undecided", "out of memory"
        case ValueError() if "integer string conversion" in str(error):
            return Exit.UNDECIDED, "undecided", "a number has too many digits to be written out"
        case KeyboardInterrupt() | click.Abort():
            return Exit.INTERRUPTED, "interrupted", "interrupted"
        case BrokenPipeError():
            return Exit.CLOSED_PIPE, "error", "the output was closed"
        case OSError():
            place = f"{error.filename}: " if error.filename else ""
            return Exit.UNUSABLE, "error", f"{place}{error.strerror or error}"
    return Exit.BUG, "error", f"internal error, nothing was decided: {error!r}"


def failure_json(status: str, reason: str) -> dict[str, Any]:
    return {"status": status, "reason": reason} | dict.fromkeys(("cost", "lower_bound", "lp_bound"))


def say_json(summary: Mapping[str, Any]) -> None:
    """Print the one object that `--json` promises. It is ASCII, so every encoding carries it."""
    say(json_lines({**summary, "notes": notes()}))


# Readers name what is wrong with a file; click's own test would add a page of usage.
FILE = click.Path(path_type=Path, readable=False)

json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")


def output_option(
    text: str = "Write the certificate to FILE.", required: bool = False
) -> Callable[[Command], Command]:
    return click.option("-o", "--output", type=FILE, metavar="FILE", required=required, help=text)


def _seconds(context: click.Context, option: click.Parameter, value: float | None) -> float | None:
    if value is not None and not value >= 0:  # NaN too
        raise click.BadParameter(f"{value} is not a number of seconds.")
    return None if value == math.inf else value


time_limit_option = click.option(
    "--time-limit",
    type=float,
    callback=_seconds,
    metavar="SECONDS",
    help="Stop searching then, and certify what is known.",
)


workers_option = click.option(
    "--workers",
    type=click.IntRange(min=1),
    default=1,
    metavar="N",
    help="Use up to N cores. The result is the same, only sooner.",
)


class _FormatOption(click.Option):
    """Lists the formats only in `--help`, so that `check` need not import the readers."""

    def get_help_record(self, ctx: click.Context) -> tuple[str, str] | None:
        from setcover_verify.formats import FORMATS

        self.help = f"The instance's format: {', '.join(FORMATS)}. Default: detect."
        return super().get_help_record(ctx)


def _none_if_absent(context: click.Context, option: click.Parameter, value: object) -> object:
    return value or None


def instance_options(command: Command) -> Command:
    """Adds the readers' options; take them as `**reading` and pass them to `load_instance`."""
    repeatable: dict[str, Any] = {"multiple": True, "callback": _none_if_absent}
    for option in (
        click.option(
            "--strict",
            is_flag=True,
            callback=_none_if_absent,
            help="Refuse a file of which anything would stay unused.",
        ),
        click.option(
            "--ignore",
            metavar="HEADING",
            help="A column, setting or sheet that does not matter. Repeatable.",
            **repeatable,
        ),
        click.option(
            "--column",
            metavar="ROLE=HEADING",
            help="What a column or setting is, such as quantity=Number. Repeatable.",
            **repeatable,
        ),
        click.option(
            "--decimal",
            type=click.Choice(["point", "comma"]),
            help="The decimal mark, where a file leaves it open.",
        ),
        click.option("--encoding", metavar="NAME", help="The code page of a text file."),
        click.option("--name", metavar="NAME", help="Which instance, in a file with several."),
        click.option("--bins", type=FILE, metavar="FILE", help="A table of bin types."),
        click.option("--trim", metavar="LENGTH", help="What each bar loses at its ends, in all."),
        click.option("--kerf", metavar="LENGTH", help="The width of a cut, such as 3mm."),
        click.option("--capacity", metavar="LENGTH", help="The capacity, for a file with none."),
        click.option("--format", cls=_FormatOption, metavar="FORMAT"),
    ):
        command = option(command)
    return command


def load_instance(path: Path, **options: Any) -> Instance:
    from setcover_verify.formats import read_instance

    return read_instance(path, **options)


def require_writable(output: Path | None, *inputs: Path | None) -> None:
    """Refuse, before any long work, an output that cannot be written or is one of the inputs."""
    if output is None:
        return
    import tempfile  # `check` writes nothing, and starts sooner without it

    if context := click.get_current_context(silent=True):
        inputs += (context.params.get("bins"),)
    if str(output) == "-":
        raise InputError("-o needs a file name; standard output carries the summary")
    try:
        if output.is_dir():
            raise InputError(f"cannot write {output}: it is a folder")
        if output.exists():
            for source in filter(None, inputs):
                if source.exists() and output.samefile(source):
                    raise InputError(f"will not write {output}: it is the input {source}")
            if not os.access(output, os.W_OK):
                raise InputError(f"cannot write {output}: it is read-only")
            if not output.is_file():  # a device or a pipe is written in place
                return
        tempfile.TemporaryFile(dir=output.resolve().parent).close()
    except (OSError, RuntimeError, ValueError) as error:  # RuntimeError: a loop of links
        raise InputError(f"cannot write {output}: {getattr(error, 'strerror', error)}") from None


def write_certificate(output: Path | None, certificate: Mapping[str, Any]) -> None:
    """Write atomically, if there is an output."""
    if output is not None:
        from setcover_verify.formats.text.files import write_atomically

        write_atomically(output, json_lines(certificate) + "\n")
