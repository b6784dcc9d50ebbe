"""`report`: check a certificate, then draw it."""

from pathlib import Path

import click

from setcover_verify.formats.text.files import write_atomically
from setcover_verify.kernel.certificate import check, load
from setcover_verify.report import facts, terminal
from setcover_verify.report.page import render_page

from . import common
from .check import exit_code


@click.command("report")
@click.argument("certificate", type=common.FILE)
@common.output_option("Write the page to FILE.", required=True)
@common.json_option
def command(certificate: Path, output: Path, as_json: bool) -> None:
    """Check CERTIFICATE, then draw it as one self-contained HTML page.

    Exits as check does. A rejected certificate gets no page.

    \b
    Example:
      setcover-verify report certificate.json -o report.html
    """
    common.require_writable(output, certificate)
    with common.progress_bar(f"checking {certificate}"):
        data = load(certificate)
        verdict = check(data)
        write_atomically(output, render_page(verdict, data, certificate.name))
    if as_json:
        common.say_json(facts.summary(verdict, solution=False))
    else:
        common.say(f"{terminal.status_line(verdict)}\nReport: {output}")
    common.leave(exit_code(verdict))
