"""Every `python` and `console` block of the docs runs, and prints what the page shows."""

import os
import re
import shutil
import subprocess
import sys
from itertools import groupby
from operator import itemgetter
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(python|console)\n(.*?)^```", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)
SECONDS = re.compile(r"\d+(\.\d+)? s\b")


def run(command, folder):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    return subprocess.run(
        command,
        cwd=folder,
        env=os.environ | {"PATH": path, "PYTHONUTF8": "1"},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        timeout=300,
    )


def squeezed(text):
    return " ".join(SECONDS.sub("", text).split())


@pytest.mark.skipif(not shutil.which("bash"), reason="the console blocks need bash")
@pytest.mark.parametrize(
    "page", [page for page in PAGES if BLOCK.search(page.read_text("utf-8"))], ids=lambda p: p.name
)
def test_blocks_run(page, tmp_path):
    for folder in ("examples", "certificates"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    program = ""
    for language, blocks in groupby(BLOCK.findall(page.read_text("utf-8")), key=itemgetter(0)):
        text = "".join(text for _, text in blocks)
        if language == "python":  # later blocks use the names of earlier ones
            program += text
            (tmp_path / "page.py").write_text(program, "utf-8")
            done = run([sys.executable, "page.py"], tmp_path)
            assert done.returncode == 0, done.stdout
            continue
        for command, shown in COMMAND.findall(text):
            done = run(["bash", "-c", command], tmp_path)
            expected = re.search(r"# exit (\d+)$", command)
            assert done.returncode == (int(expected[1]) if expected else 0), done.stdout
            for part in re.split(r"\.\.\.|…|\n", shown):
                assert squeezed(part) in squeezed(done.stdout), command


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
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
