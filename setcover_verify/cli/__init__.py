"""The command line: finds a command when it is asked for, and turns errors into exit codes.

One thin file a command. It may use every other package.
"""

import sys
import traceback
from collections.abc import Sequence
from importlib import import_module
from itertools import takewhile
from typing import Any, NoReturn

import click

from setcover_verify.model.errors import VerifyError

from . import streams
from .common import Exit, describe_failure, failure_json, say_json

__all__ = ["main"]

PROGRAM = "setcover-verify"

# The summaries stand here so that `--help` imports no command, and so no solver.
COMMANDS = {
    "round": "Round the LP to a cover, with a certified bound on the loss.",
    "solve": "Find an optimum, and prove it.",
    "audit": "Judge another solver's output.",
    "check": "Check certificates, using no solver.",
    "test": "Property-test a solver written in any language.",
    "prove": "Machine-check steps of the paper's proofs.",
    "search": "Search all small set systems for the largest gap.",
    "report": "Check a certificate, then draw it as one HTML page.",
    "export": "Convert an instance, a solution or a certificate.",
}


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            ctx.fail(f"There is no command {cmd_name!r}; use one of {', '.join(COMMANDS)}.")
        command: click.Command = import_module(f".{cmd_name}", __name__).command
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(COMMANDS.items())

    def main(  # type: ignore[override]
        self, args: Sequence[str] | None = None, prog_name: str | None = None, **extra: Any
    ) -> NoReturn:
        arguments = sys.argv[1:] if args is None else args
        as_json = "--json" in takewhile(lambda argument: argument != "--", arguments)
        streams.prepare()
        try:
            with streams.warnings_as_notes():
                code = super().main(args, prog_name or PROGRAM, standalone_mode=False, obj=as_json)
        except (Exception, KeyboardInterrupt) as error:
            code = _report(error, as_json)
        streams.flush()
        sys.exit(int(code or Exit.HOLDS))

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except (BrokenPipeError, EOFError, KeyboardInterrupt) as error:
            # Left to click, these would end with exit code 1, which here means "false".
            return _report(error, ctx.obj)


def _report(error: BaseException, as_json: bool) -> Exit:
    code, status, reason = describe_failure(error)
    if code is Exit.CLOSED_PIPE:
        return code
    if isinstance(error, click.ClickException):
        error.show()
    elif code is Exit.BUG:
        streams.warn("".join(traceback.format_exception(error)) + f"{PROGRAM}: {reason}")
    else:
        prefix = f"{status}: " if isinstance(error, VerifyError) and status != "error" else ""
        streams.warn(f"{PROGRAM}: {prefix}{reason}")
    if as_json:
        try:
            say_json(failure_json(status, reason))
        except OSError:
            streams.silence(sys.stdout)  # standard output itself is what failed
    return code


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name=PROGRAM, prog_name=PROGRAM, message="%(prog)s %(version)s")
def main() -> None:
    """Solvers propose, a small exact checker decides: certified answers for packing and covering.

    \b
    Example:
      setcover-verify round examples/cutting_stock.json -o certificate.json
      setcover-verify check certificate.json

    \b
    Exit codes: 0 the claim holds, 1 it is false, 2 unusable input,
    3 undecided within the limits, 130 interrupted.
    """
