"""The tree stays easy to find one's way in."""

import ast
import tomllib
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).parents[1]
SOURCE = ("setcover_verify", "strategies")


def test_no_folder_has_more_than_14_modules():
    paths = (
        path for top in (*SOURCE, "tests", "benchmarks") for path in (ROOT / top).rglob("*.py")
    )
    counts = Counter(path.parent for path in paths if path.name != "__init__.py")
    assert [folder for folder, modules in counts.items() if modules > 14] == []


def test_each_package_is_described_and_installed():
    found = [path for top in SOURCE for path in (ROOT / top).rglob("__init__.py")]
    assert all(ast.get_docstring(ast.parse(path.read_text("utf-8"))) for path in found)
    names = {".".join(path.parent.relative_to(ROOT).parts) for path in found}
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]["packages"]
    assert {name.replace("setcover_verify.strategies", "strategies") for name in listed} == names
