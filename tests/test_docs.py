"""Every `python` and `console` block of the docs runs, and prints what the page shows.

Blocks run in this process where they can: a new one would load the solvers again for each command.
"""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import settings

from tests.cli.helpers import run

ROOT = Path(__file__).parent.parent
MANUAL = sorted((ROOT / "docs").rglob("*.md"))
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *MANUAL]
BLOCK = re.compile(r"^```(python|console)\n(.*?)^```", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)
# run.py would install an environment, and then hand its arguments to the same program.
OURS = re.compile(r"(?:setcover-verify|python3 run\.py) (?!tests\b)(.*)")
NEEDS_SHELL = re.compile(r"[|&;<>$`*?~\\]")
SECONDS = re.compile(r"\d+(\.\d+)? s\b")


def name(page):
    return page.relative_to(ROOT).as_posix()


@pytest.fixture
def as_a_reader(tmp_path, monkeypatch):
    """A folder with the files that pages use, and no fewer examples than Hypothesis's default."""
    for folder in ("examples", "certificates"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    monkeypatch.setenv("PYTHONUTF8", "1")
    settings.register_profile("before docs", settings())
    settings.register_profile("docs", settings(), max_examples=max(100, settings().max_examples))
    settings.load_profile("docs")
    yield
    settings.load_profile("before docs")


def outcome(command):
    """The exit code, and all that is printed."""
    if (ours := OURS.fullmatch(command)) and not NEEDS_SHELL.search(command):
        result = run(*shlex.split(ours[1], comments=True))
        return result.exit_code, result.output
    done = subprocess.run(
        ["bash", "-c", command],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        timeout=300,
    )
    return done.returncode, done.stdout


def squeezed(text):
    return " ".join(SECONDS.sub("", text).split())


@pytest.mark.skipif(not shutil.which("bash"), reason="the console blocks need bash")
@pytest.mark.usefixtures("as_a_reader")
@pytest.mark.parametrize(
    "page", [page for page in PAGES if BLOCK.search(page.read_text("utf-8"))], ids=name
)
def test_blocks_run(page):
    names = {"__name__": "page"}  # later blocks use the names of earlier ones
    for number, (language, text) in enumerate(BLOCK.findall(page.read_text("utf-8"))):
        if language == "python":
            file = Path(f"block_{number}.py").resolve()  # for tracebacks, and for Hypothesis
            file.write_text(text, "utf-8")
            exec(compile(text, file, "exec"), names)
            continue
        for command, shown in COMMAND.findall(text):
            code, output = outcome(command)
            expected = re.search(r"# exit (\d+)$", command)
            assert code == (int(expected[1]) if expected else 0), f"{command}\n{output}"
            for part in re.split(r"\.\.\.|…|\n", shown):
                assert squeezed(part) in squeezed(output), command


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text("utf-8")
    assert [name(page) for page in MANUAL if f"]({name(page)})" not in readme] == []


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"^```.*?^```", "", page.read_text("utf-8"), flags=re.MULTILINE | re.DOTALL)
    broken = []
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        file = page.parent / target if target else page
        if not file.exists() or (anchor and anchor not in anchors(file)):
            broken.append(f"{target}#{anchor}")
    assert not broken


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}
