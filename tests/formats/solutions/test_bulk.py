"""The quick reader of long files gives what the general one does, or leaves the file to it."""

from collections import Counter
from random import Random

from setcover_verify.formats.solutions import bulk
from setcover_verify.formats.solutions.catalogue import Catalogue
from setcover_verify.formats.solutions.detection import parse_solution
from setcover_verify.formats.solutions.readings import Options
from tests.formats.samples import packing


def test_both_readers_agree(monkeypatch):
    random, seen = Random(3), Counter()
    for turn in range(400):
        top = random.choice([6, 60])
        items = [(random.randint(top - 5, top), random.randint(0, 3)) for _ in range(6)]
        items = [
            (size + random.choice([0, 0.5]) if top > 6 and turn % 2 else size, n)
            for size, n in items
        ]
        pieces = [k for k, (_, demand) in enumerate(items) for _ in range(demand)]
        pieces += random.sample(range(6), random.randint(0, 1))
        random.shuffle(pieces)
        way = random.choice(["size", 0, 1])
        words = [str(items[k][0] if way == "size" else k + way) for k in pieces]
        form = random.choice(["{1}", "[{1}]", "Bin {0}: {1}", "bar #{0}:[{1}]"])
        glue, width = random.choice([" ", ",", ", "]), random.randint(1, 3)
        rows = [words[k : k + width] for k in range(0, len(words), width)]
        lines = [form.format(n, glue.join(row)) for n, row in enumerate(rows)]
        head = random.choice(["", "Plan", "2", "cost: 4", f"bins: {len(rows)}", "bins: 9"])
        text, instance = "\n".join([head, *lines, "Time: 1 s"]), packing(200, *items)
        monkeypatch.setattr(bulk, "FEWEST_LINES", 0)
        quick = bulk.read_bulk(text, Catalogue(instance), Options())
        monkeypatch.undo()
        if quick is not None:
            assert quick == parse_solution(text.encode(), instance), text
        seen[way, quick is not None] += 1
    assert len(seen) == 6 and min(seen.values()) >= 10, seen
