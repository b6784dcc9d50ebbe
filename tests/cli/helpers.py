import json
import os
import subprocess
import sys
from pathlib import Path

from click.testing import CliRunner

from setcover_verify.cli import main

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "examples"
CORPUS = ROOT / "certificates" / "corpus"
COMMAND = [sys.executable, "-m", "setcover_verify"]


def run(*arguments):
    """In this process, which is quick."""
    return CliRunner().invoke(main, [str(argument) for argument in arguments])


def run_json(*arguments):
    result = run(*arguments, "--json")
    return result.exit_code, json.loads(result.stdout)


def spawn(*arguments, env=None, **options):
    """In a process of its own, for what depends on real streams."""
    command = [*COMMAND, *map(str, arguments)]
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options
    return subprocess.run(command, env=os.environ | (env or {}), timeout=120, **options)


def write(path, value):
    path.write_text(value if isinstance(value, str) else json.dumps(value), encoding="utf-8")
    return path


def bins(capacity, *sizes):
    return {"kind": "bin_packing", "capacity": capacity, "items": [{"size": s} for s in sizes]}


def words(text):
    """The lines of an output, without their alignment."""
    return [" ".join(line.split()) for line in text.splitlines()]
