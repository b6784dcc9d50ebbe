"""Runs the extracted checker on a certificate's own text."""

import json
import os
import shutil
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

from setcover_verify.kernel.certificate import is_gap_proof, load
from setcover_verify.model.errors import CertificateError, InputError, LimitError
from setcover_verify.model.instance import Json
from setcover_verify.model.limits import MAX_CERTIFICATE_BYTES

from .hints import hints_for

VARIABLE = "SETCOVER_VERIFY_CHECKER"
BUILT = Path(__file__).parents[2] / "build/coq/default/program/main.exe"
# Extracted code recurses along its lists, so it gets all the stack that it may have.
_WITH_STACK = 'ulimit -s "$(ulimit -H -s)"; exec "$0"'


def find_program() -> Path:
    named = os.environ.get(VARIABLE)
    if found := shutil.which(named or BUILT):
        return Path(found)
    if named:
        raise InputError(f"{VARIABLE} is {named!r}, which is no program")
    raise InputError(
        "the verified checker is not built: run `python3 run.py proofs` in a checkout, "
        f"and outside it set {VARIABLE} to the program that it names"
    )


def load_with_text(path: Path) -> tuple[Json, bytes]:
    """The file is read once, so that both checkers see the same bytes, also from a pipe."""
    try:
        with path.open("rb") as file:
            text = file.read(MAX_CERTIFICATE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    if len(text) > MAX_CERTIFICATE_BYTES:
        raise LimitError(f"{path} is larger than {MAX_CERTIFICATE_BYTES} bytes")
    with TemporaryDirectory() as folder:
        (copy := Path(folder, "certificate.json")).write_bytes(text)
        return load(copy), text


def answer(program: Path, text: bytes, hints: object, seconds: int = 3600) -> str:
    """The checker's line: "accepted", "refused: what" or "undecided: why"."""
    if (encoding := json.detect_encoding(text)) != "utf-8":
        text = text.decode(encoding).encode()
    given = json.dumps(hints, separators=(",", ":")).encode() + b"\n" + text
    try:
        done = subprocess.run(
            ["sh", "-c", _WITH_STACK, program], input=given, capture_output=True, timeout=seconds
        )
    except subprocess.TimeoutExpired:
        return f"undecided: it took over {seconds} s"
    if done.returncode:
        last = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        return f"undecided: it stopped with code {done.returncode}" + (last and f" ({last})")
    return done.stdout.decode(errors="replace").strip()


def confirm(program: Path, text: bytes, certificate: Json) -> None:
    """For a certificate that the kernel has accepted. Only hints are taken from `certificate`.

    Raises CertificateError if the checker refuses it, and LimitError if it does not decide.
    """
    if is_gap_proof(certificate):
        raise LimitError("not covered by the verified checker: it reads no gap proof")
    said = answer(program, text, hints_for(certificate))
    outcome, _, detail = said.partition(": ")
    if outcome == "undecided":
        raise LimitError(f"not covered by the verified checker: {detail}")
    if said != "accepted":
        raise CertificateError(
            "THE CHECKERS DISAGREE",
            f"the kernel accepts the certificate, but the verified checker answers {said!r}. "
            "Do not rely on its claim, and please report it",
        )
