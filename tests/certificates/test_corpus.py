import json
import runpy

import pytest

import setcover_verify as sv
from setcover_verify.kernel.bounds import tree
from setcover_verify.model.instance import KINDS
from tests import brute_force
from tests.cli.helpers import CORPUS

FOLDER = CORPUS.parent
# Gap proofs have another format; tests/search/results/test_table.py has them.
PATHS = sorted(
    p for p in FOLDER.rglob("*.json") if not p.name.endswith((".schema.json", "-proof.json"))
)
every_certificate = pytest.mark.parametrize(
    "path", PATHS, ids=lambda p: f"{p.parent.name}/{p.stem}"
)


@every_certificate
def test_the_kernel_accepts_it(path):
    assert sv.check(path).status == json.loads(path.read_text())["claim"]["status"]


@pytest.mark.parametrize("path", sorted(CORPUS.glob("proof_*.json")), ids=lambda path: path.stem)
def test_each_written_proof_reaches_the_true_optimum_above_the_lp(path):
    verdict = sv.check(path)
    optimum = brute_force.optimum(json.loads(path.read_text())["instance"])
    assert verdict.lp_bound + 1 <= verdict.lower_bound == optimum


def require_every_sort(folder):
    found = [json.loads(path.read_text()) for path in folder.glob("*.json")]
    roundings = [c["rounding"] for c in found if "rounding" in c]
    rules = {step["rule"] for c in found if "proof" in c for step in c["proof"]["steps"]}
    assert {c["instance"]["kind"] for c in found} == set(KINDS)
    assert {c["claim"]["status"] for c in found} == {
        *("optimal", "feasible", "suboptimal", "invalid", "infeasible")
    }
    assert rules == {*tree._FIRST_RULES, *tree._LISTED_RULES}
    steps = [step for c in found if "proof" in c for step in c["proof"]["steps"]]
    assert {step["rule"] for step in steps if "worths" in step} == {"cut", "leaf", "list"}
    assert {"parts", "shortage", "worths"} <= {key for c in found for key in c}
    assert {c["version"] for c in found} == {1, 2}
    assert {r["method"] for r in roundings} == {"additive", "doubling", "randomized"}
    assert any(len(r.get("rounds", ())) > 1 for r in roundings)
    assert any(r.get("tiny") for r in roundings)
    assert any("epsilon" in r for r in roundings)
    assert any("lp_value" in c["claim"] for c in found)


def test_the_corpus_has_every_sort_of_certificate():
    require_every_sort(CORPUS)


def test_the_script_rebuilds_the_corpus(tmp_path):
    runpy.run_path(str(FOLDER / "rebuild_corpus.py"))["rebuild"](tmp_path)
    require_every_sort(tmp_path)
    assert {path.name for path in tmp_path.iterdir()} == {path.name for path in CORPUS.iterdir()}
    for path in tmp_path.iterdir():
        # Another release of the LP solver may pick another vertex, so only the instance must match.
        sv.check(path, instance=sv.check(CORPUS / path.name)._details.instance)
