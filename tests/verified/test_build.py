"""`run.py proofs` must be able to fail."""

import runpy
import shutil
import subprocess
import sys
from types import SimpleNamespace

import pytest

from tests.cli.helpers import ROOT, write

build = SimpleNamespace(**runpy.run_path(str(ROOT / "certificates/coq/build.py")))


def test_it_names_the_missing_packages(tmp_path):
    command = [sys.executable, ROOT / "run.py", "proofs"]
    done = subprocess.run(command, env={"PATH": str(tmp_path)}, capture_output=True, text=True)
    assert done.returncode == 1
    assert {"coq", "ocaml-dune", "libzarith-ocaml-dev"} <= set(done.stderr.split())


def test_it_finds_a_statement_without_a_proof(tmp_path):
    write(tmp_path / "A.v", "Lemma wrong : False.\nAdmitted.\n")
    assert build.unproved(tmp_path) == ["A.v:2: Admitted"]
    assert build.unproved(build.HERE) == []


@pytest.mark.skipif(not shutil.which("coqc"), reason="it needs Coq")
def test_an_axiom_behind_a_theorem_shows():
    assumed = build.assumptions("Coq.Logic.Classical_Prop.NNPP", [])
    assert assumed != build.CLOSED
    assert "classic" in assumed
