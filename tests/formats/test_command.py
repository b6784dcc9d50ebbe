"""The `export` command."""

import json

import pytest
from click.testing import CliRunner

import setcover_verify as sv
from setcover_verify.cli import main

from .programs.vipr_reader import Vipr
from .samples import FENCE, FOLDER, ITEMS, TYPES, contents


@pytest.fixture
def export(tmp_path):
    def run(file, target, *options, code=0):
        output = tmp_path / "output"
        arguments = ["export", file, "--to", target, "-o", output, *options]
        result = CliRunner().invoke(main, list(map(str, arguments)))
        assert result.exit_code == code, result.output
        assert output.exists() == (code == 0)
        return result.output if code else output

    return run


@pytest.fixture
def certificate(saved):
    return saved(json.dumps(sv.solve(FENCE).certificate))


@pytest.mark.parametrize("target", ["json", "csp", "vbp", "CSV", "tsv", "xlsx"])
def test_instance(export, target):
    assert sv.read_instance(export(FOLDER / "types.csp", target)) == TYPES


def test_reading_options_and_models(export):
    path = export(FOLDER / "binpack.txt", "lp", "--name", "small", "--model", "flow")
    assert path.read_text().startswith("\\ setcover-verify, flow model")


def test_certificate(export, certificate):
    assert Vipr(export(certificate, "vipr").read_text()).claim == (4, 4)
    assert sv.audit(FENCE, sv.read_solution(export(certificate, "csv"), FENCE)).status == "optimal"
    assert sv.read_instance(export(certificate, "csv", "--part", "instance")) == FENCE
    assert sv.read_instance(export(certificate, "json")) == FENCE
    assert "patterns" in json.loads(export(certificate, "json", "--part", "solution").read_text())


def test_solution(export, saved):
    options = "--instance", FOLDER / "items.bpp", "--layout", "assignment"
    path = export(FOLDER / "assignment.txt", "csv", *options)
    assert contents(sv.read_solution(path, ITEMS)) == [[0, 3], [1, 6], [2, 4, 5]]
    lines = export(saved("[[2, 2]]"), "csv").read_text().splitlines()
    assert lines == ["pattern,times,item (from 0),quantity", "1,1,2,2"]


@pytest.mark.parametrize("target", ["vipr", "csv"])
def test_a_false_certificate_is_not_exported(export, certificate, target):
    certificate.write_text(certificate.read_text().replace('"cost": "4"', '"cost": "3"'))
    assert "rejected" in export(certificate, target, code=1)


@pytest.mark.parametrize(
    ("file", "arguments", "message"),
    [
        ("types.csp", ["vipr"], "is not a certificate"),
        ("../../certificates/gaps/proofs/n6-d2-k3-proof.json", ["vipr"], "is a gap proof"),
        ("types.csp", ["csv", "--model", "flow"], "--model applies to"),
        ("types.csp", ["csv", "--part", "solution"], "holds no solution"),
        ("types.csp", ["csv", "--layout", "bins"], "need --instance"),
        ("cover.scp", ["bpp"], "cannot hold kind generators"),
        ("by_number.txt", ["lp", "--instance", FOLDER / "items.bpp"], "a solution is written as"),
        ("missing", ["json"], "cannot read"),
    ],
)
def test_refusals_write_nothing(export, file, arguments, message):
    assert message in export(FOLDER / file, *arguments, code=2)
