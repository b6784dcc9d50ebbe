"""How `round`, `solve` and `audit` hand over a result."""

from pathlib import Path

from setcover_verify.evidence.result import Result
from setcover_verify.model.errors import InputError
from setcover_verify.report import facts, terminal
from setcover_verify.runtime.interrupts import Interrupt
from setcover_verify.runtime.memory import without_collection

from .common import Exit, leave, say, say_json, say_verdict, warn, write_certificate


@without_collection()
def present(result: Result, output: Path | None, as_json: bool, interrupt: Interrupt) -> None:
    """Write the certificate, then print the result. After Ctrl-C, that ends the command."""
    try:
        write_certificate(output, result.certificate)
    except InputError:
        if not as_json:  # the disk filled up during a long run: the answer is not lost with it
            say_verdict(terminal.render(result))
        raise
    if as_json:
        stopped = {"status": "interrupted", "reason": "interrupted"} if interrupt.happened else {}
        say_json(facts.summary(result) | stopped)
    else:
        say_verdict(terminal.render(result))
        if output is not None:
            say(f"\nCertificate: {output}")
    if interrupt.happened:
        warn("interrupted: this is the best that was found and proved until then")
        leave(Exit.INTERRUPTED)
