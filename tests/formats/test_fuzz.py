"""Altered files are read or refused; nothing but InputError is raised.

ALTERATIONS=100000 makes the long run.
"""

import io
import json
import os
import random
import re
import zipfile
from collections import Counter

import setcover_verify as sv
from setcover_verify.evidence.solution import as_solution
from setcover_verify.formats import FORMATS, LAYOUTS
from setcover_verify.formats.export import instance_bytes, solution_bytes
from setcover_verify.formats.instances.detection import parse_instance
from setcover_verify.formats.solutions.detection import WAYS, parse_solution

from .samples import COVER, FENCE, FOLDER, INSTANCES, ITEMS, SERVERS, SOLUTIONS, TWO_BINS

ALTERATIONS = int(os.environ.get("ALTERATIONS", 4000))
PRINTED = """
    0 1 2 -1 -0 7 1.5 1,5 1.200 1,200 1/0 1/3 . , ; : # " ' [ ] { } ( ) x @ = + e 1e9 1e999999999
    nan inf null true [] {} ² ٣ − ½ ß İ mm 3x4 i=1 opt=2 sep=; Total size size_1 capacity
    capacity_1 bins costs kind bin item items name times rejected: cost: \\ud800
"""
BLANK = ["", " ", "\n", "\r", "\t", "\0", "\x85", "\u2028", "\ufeff"]
WORDS = [*PRINTED.split(), *BLANK, "9" * 1001, "9" * 5000]


def seeds():
    """(content, the instance if it is a solution, options)"""
    for file, (_, options, _) in INSTANCES.items():
        yield (FOLDER / file).read_bytes(), None, options
    for file, (instance, options, _) in SOLUTIONS.items():
        yield (FOLDER / file).read_bytes(), instance, options
    for path in sorted(FOLDER.parent.glob("*.json")):
        instance = sv.read_instance(path)
        yield path.read_bytes(), None, {}
        if instance.kind != "generators":
            yield instance_bytes(instance, "csv"), None, {}
    yield instance_bytes(FENCE, "xlsx"), None, {}
    plan = sv.Solution.from_dict({"patterns": [{"items": [0, 2], "bin": 0}, [1, 1]], "cost": 10})
    for instance in FENCE, TWO_BINS, SERVERS, COVER:
        yield json.dumps(plan.to_dict()).encode(), instance, {}
        yield solution_bytes(plan, instance, "tsv"), instance, {}
    yield solution_bytes(plan, FENCE, "xlsx"), FENCE, {}
    yield b'[["rail", "post"], {"brace": 2}]', FENCE, {}
    yield b"Objective: 9\nSolution:\nBins of type 1: 1\n1 x [i=1 opt=1]\n", TWO_BINS, {}
    yield b"bins: 3\n2 x [62x4, 33x10]\n45x8\nrejected: 27x2\ncost: 3\n", SERVERS, {}
    yield b"2 3 5\n", COVER, {"layout": "sets"}
    yield b"bin\n0\n1\n2\n0\n2\n2\n1\n", ITEMS, {}


def altered(rng, data):
    if data.startswith(b"PK") and rng.random() < 0.8:
        return _altered_inside(rng, data)
    if rng.random() < 0.15:
        at = rng.randrange(len(data) + 1)
        return data[:at] + rng.choice([b"", rng.randbytes(1) + data[at + 1 :]])
    parts = re.findall(rb"[\w.]+|." if rng.random() < 0.7 else rb"[^\n]*\n|[^\n]+", data, re.S)
    parts = parts or [b""]
    at, other = rng.randrange(len(parts)), rng.randrange(len(parts))
    word = rng.choice(WORDS).encode()
    parts[at] = rng.choice([word, word, parts[at] + word, b"", parts[at] * 2, parts[other]])
    return b"".join(parts)


def _altered_inside(rng, data):
    output = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(output, "w") as new:
        chosen = rng.choice([name for name in old.namelist() if re.search("sheet|Str|book", name)])
        for name in old.namelist():
            content = old.read(name)
            new.writestr(
                zipfile.ZipInfo(name), altered(rng, content) if name == chosen else content
            )
    return output.getvalue()


def some_options(rng, is_solution):
    choices = {"decimal": ["point", "comma"], "encoding": ["cp1251", "utf-16", "utf-7", "idna"]}
    if is_solution:
        choices |= {"layout": LAYOUTS, "by": WAYS, "first": [0, 1]}
    else:
        choices |= {"format": FORMATS, "capacity": WORDS, "name": ["small", "instance", ""]}
    return {key: rng.choice(values) for key, values in choices.items() if rng.random() < 0.08}


def test_altered_files_are_read_or_refused():
    corpus, outcomes = list(seeds()), Counter()
    for seed in range(ALTERATIONS):
        rng = random.Random(seed)
        data, instance, options = rng.choice(corpus)
        for _ in range(1 if data.startswith(b"PK") else rng.choice([1, 1, 2, 4])):
            data = altered(rng, data)
        options = options | some_options(rng, instance is not None)
        try:
            if instance is None:
                found = parse_instance(data, **options)
                again = sv.Instance.from_dict(found.to_dict())
            else:
                found = parse_solution(data, instance, **options)
                again = None
        except sv.InputError as error:
            assert str(error) and "\n" not in str(error), (seed, error)
            outcomes["refused"] += 1
        except Exception as error:
            error.add_note(f"seed {seed}, options {options}, content {data[:500]!r}")
            raise
        else:
            assert found == (again or as_solution(found)), seed
            outcomes["read"] += 1
    print(dict(outcomes))
    assert min(outcomes["read"], outcomes["refused"]) > ALTERATIONS / 10
