import json

from .helpers import CORPUS, run, run_json, write


def test_an_accepted_certificate_gets_a_page(tmp_path):
    page = tmp_path / "page.html"
    result = run("report", CORPUS / "solve_rejection.json", "-o", page)
    assert (result.exit_code, result.stdout.splitlines()[1]) == (0, f"Report: {page}")
    assert "<title>solve_rejection.json: optimal</title>" in page.read_text(encoding="utf-8")


def test_an_invalid_solution_is_drawn_and_exits_with_1(tmp_path):
    code, summary = run_json("report", CORPUS / "audit_invalid.json", "-o", tmp_path / "page.html")
    assert (code, summary["status"]) == (1, "invalid")
    assert "is overfull by 280" in (tmp_path / "page.html").read_text(encoding="utf-8")


def test_a_rejected_certificate_gets_no_page(tmp_path):
    forged = json.loads((CORPUS / "audit_suboptimal.json").read_text())
    forged["claim"]["status"] = "optimal"
    result = run("report", write(tmp_path / "c.json", forged), "-o", tmp_path / "page.html")
    assert (result.exit_code, (tmp_path / "page.html").exists()) == (1, False)
    assert "rejected: claim: status is stated as 'optimal'" in result.stderr
