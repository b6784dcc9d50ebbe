"""Past a limit comes a refusal, in a process whose memory and CPU time are capped."""

import io
import json
import os
import subprocess
import sys
import zipfile

import pytest

from setcover_verify.formats.text.files import MAX_FILE_BYTES

from .samples import FOLDER, workbook

SCRIPT = """
import json, resource, sys
resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
import setcover_verify as sv
instance, found = sv.read_instance(sys.argv[1]), []
for path in sys.argv[2:]:
    try:
        sv.read_solution(path, instance) if "solution" in path[-30:] else sv.read_instance(path)
        found.append("accepted")
    except sv.InputError as error:
        found.append(str(error))
print(json.dumps(found))
"""


def _bomb():
    output = io.BytesIO(workbook(parts=[["size"], [1]]))
    with zipfile.ZipFile(output, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", bytes(MAX_FILE_BYTES))
    return output.getvalue()


def _json(size):
    return f'{{"kind": "bin_packing", "capacity": 1, "items": [{{"size": {size}}}]}}'


CASES = {
    "exponent in json": (lambda: _json("1e999999999"), "digits"),
    "exponent in a string": (lambda: _json('"1e-999999999"'), "digits"),
    "exponent in bpp": (lambda: "1\n9\n1e999999999\n", "line 3: size 1 of 1 has more than 1000"),
    "exponent in csv": (lambda: "size;qty\n1;1,5E+999999999\n", "line 2: the quantity has more"),
    "exponent, solution": (lambda: "0 1e999999999\n1 2 3\n", "digits"),
    "digits in json": (lambda: _json("9" * 10**6), "digits"),
    "digits in csp": (lambda: "1\n9\n1 " + "9" * 10**6, "line 3"),
    "multiplier, solution": (lambda: "9" * 10**6 + " x [i=1]", "digits"),
    "nesting": (lambda: "[" * 10**6, "nested too deeply"),
    "nesting, solution": (lambda: '{"patterns": ' * 10**5, "nested too deeply"),
    "item types": (lambda: "1000001\n9\n1\n", "the limit is 1000000"),
    "announced items": (lambda: "1\nname\n9 999999999999 1\n1\n", "ends after line 4"),
    "dimensions": (lambda: "999999999\n9 9\n", "the limit is 1000"),
    "rows of set cover": (lambda: "999999999 1\n1\n", "the limit is 20000"),
    "rows of a table": (lambda: "size,name\n" + "1,a\n" * 1_000_100, "more than 1000000 rows"),
    "cells": (lambda: "size" + ",a" * 5000 + "\n1" * 5000, "more than 10000000 cells"),
    "values": (lambda: "1\n9\n" + "11 " * 11_000_000, "more than 10000000 values"),
    "strips": (lambda: "size" + ",,a" * 3000 + "\n1" + ",,b" * 3000, "states no capacity"),
    "cell": (lambda: "size,name\n1," + "a" * 10**6, "line 2: a cell is too long"),
    "bytes": (lambda: bytes(MAX_FILE_BYTES + 1), "larger than 64 MiB"),
    "packed bytes": (_bomb, "unpacks to over 64 MiB"),
    "blanks, solution": (lambda: "1" + " " * 10**6 + "x y", "must be a number"),
    "quotes, solution": (lambda: "bin 1: " + "'\"" * 10**5 + " x", "must be a number"),
}


@pytest.mark.skipif(sys.platform != "linux", reason="the cap on memory")
def test_refusals_under_a_memory_cap(tmp_path):
    for name, (content, _) in CASES.items():
        data = content()
        (tmp_path / name).write_bytes(data if isinstance(data, bytes) else data.encode())
    run = subprocess.run(
        [sys.executable, "-c", SCRIPT, FOLDER / "items.bpp", *CASES],
        capture_output=True,
        cwd=tmp_path,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1", "PYTHONPATH": str(FOLDER.parents[1])},
    )
    assert run.returncode == 0, run.stderr
    for (name, (_, expected)), message in zip(CASES.items(), json.loads(run.stdout), strict=True):
        assert expected in message, name
        assert len(message) < 300, name
        (tmp_path / name).unlink()
