"""A finished search as a gap proof. docs/reference/gap-proofs.md specifies the format."""

import warnings
import zlib
from typing import Any

from setcover_verify.formats.text.files import FilePath, write_atomically
from setcover_verify.kernel.certificate import check
from setcover_verify.kernel.gaps.proof import FORMAT, VERSION
from setcover_verify.model.errors import InputError
from setcover_verify.model.limits import MAX_CERTIFICATE_BYTES
from setcover_verify.report.text import json_lines
from setcover_verify.runtime import progress

from .running.ledger import Ledger
from .running.stitching import stitched
from .tree.spaces import cases
from .witness import certify


def proof_of(ledger: Ledger) -> dict[str, Any]:
    problem = ledger.plan.problem
    try:
        trees = [
            {
                "chains": list(case.chains),
                "optimum": str(case.target * problem.cost_unit),
                "steps": stitched(ledger.finished[case]),
            }
            for case in cases(problem)
        ]
    except (zlib.error, LookupError, ValueError):
        raise InputError("the journal's trees do not fit together; start a new journal") from None
    return {
        "format": FORMAT,
        "version": VERSION,
        **problem.to_dict(),
        "gap": str(ledger.gap_witness.gap),
        "ratio": str(ledger.ratio_witness.ratio),
        "gap_witness": certify(ledger.gap_witness, problem.bin_packing).certificate,
        "ratio_witness": certify(ledger.ratio_witness, problem.bin_packing).certificate,
        "cases": trees,
    }


def write_proof(ledger: Ledger, path: FilePath) -> None:
    """Only what the kernel has accepted is written."""
    progress.tell(f"{ledger.plan.problem}: checking the proof")
    proof = proof_of(ledger)
    check(proof)
    text = json_lines(proof) + "\n"
    if len(text) > MAX_CERTIFICATE_BYTES:
        warnings.warn(
            f"{path} is larger than the {MAX_CERTIFICATE_BYTES} bytes that `check` reads; in "
            "Python, give `check` the parsed JSON",
            stacklevel=1,
        )
    write_atomically(path, text)
