"""How `round`, `solve` and `audit` hand over a result."""

from pathlib import Path

from setcover_verify.evidence.result import Result
from setcover_verify.model.errors import InputError
from setcover_verify.report import facts, terminal

from .common import say, say_json, say_verdict, write_certificate


def present(result: Result, output: Path | None, as_json: bool) -> None:
    """Write the certificate, then print the result."""
    try:
        write_certificate(output, result.certificate)
    except InputError:
        if not as_json:  # the disk filled up during a long run: the answer is not lost with it
            say_verdict(terminal.render(result))
        raise
    if as_json:
        say_json(facts.summary(result))
    else:
        say_verdict(terminal.render(result))
        if output is not None:
            say(f"\nCertificate: {output}")
