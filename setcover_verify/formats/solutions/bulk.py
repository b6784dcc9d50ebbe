"""Long files with a bin of plain numbers on each line, read as arrays.

It gives what the general reader would, and leaves every file that raises a question to that.
"""

import re
from decimal import Context, Decimal
from itertools import chain

import numpy as np

from setcover_verify.evidence.solution import Solution
from setcover_verify.formats.text.notes import note
from setcover_verify.kernel.bounds.knapsack import Array
from setcover_verify.model.cover import Use
from setcover_verify.model.instance import Instance
from setcover_verify.model.limits import INT64_SAFE
from setcover_verify.model.linear import Linear
from setcover_verify.model.reading import Number

from .catalogue import Catalogue
from .printout import Printout
from .readings import Options

FEWEST_LINES = 1000

_MOST_AROUND = 20  # other lines before the bins, and after them
_LABEL = re.compile(r"(?:bin|bar|roll|pattern)[ _#]{0,3}(?=\d+:)", re.IGNORECASE)
_NUMBER = r"\d{1,9}+(?:\.\d{1,9}+)?+"
_NUMBERS = rf"{_NUMBER}(?:(?:, ?| ){_NUMBER})*+"
_SCALE = 10**9  # makes every such number whole
_LISTED = rf"(?:{_NUMBERS}|\[{_NUMBERS}\]) ?"
_BLANKED = str.maketrans(",:[]", "    ")


def read_bulk(text: str, catalogue: Catalogue, options: Options) -> Solution | None:
    if options.layout not in (None, "bins") or options.by == "name" or options.decimal == "comma":
        return None
    rows = text.split("\n")
    if len(rows) < FEWEST_LINES or not isinstance(instance := catalogue.instance, Linear):
        return None
    found = _LABEL.match(rows[len(rows) // 2])
    label = found[0] if found else ""
    form = re.compile(rf"{label}\d{{1,9}}: ?{_LISTED}" if label else _LISTED, re.ASCII)
    regular = [k for k, row in enumerate(rows[:_MOST_AROUND]) if form.fullmatch(row)]
    behind = [k for k, row in enumerate(rows[: -_MOST_AROUND - 1 : -1]) if form.fullmatch(row)]
    if not (regular and behind):
        return None
    start, end = regular[0], len(rows) - behind[0]
    if not all(map(form.fullmatch, rows[start:end])):
        return None
    body = " -1 ".join([*rows[start:end], ""]).replace(label, "").translate(_BLANKED)
    if "." in body:
        tokens = body.split()
        scaled = {token: int(Decimal(token).scaleb(9, Context(prec=18))) for token in set(tokens)}
        numbers = np.array(list(map(scaled.__getitem__, tokens)), np.int64)
    else:
        numbers = np.fromstring(body, np.int64, sep=" ") * _SCALE
    ends = np.flatnonzero(numbers < 0)
    firsts = np.concatenate(([0], ends[:-1] + 1))
    kept = numbers >= 0
    if label:
        kept[firsts] = False
    words, lengths = numbers[kept], ends - firsts - bool(label)
    if label and (numbers[firsts[0]] > _SCALE or (np.diff(numbers[firsts]) != _SCALE).any()):
        return None
    # The general reader doubts a leading count, a single column, and more words than pieces.
    if not label and (lengths[0] == 1 or len(ends) < 2 or len(words) > catalogue.pieces):
        return None
    if any(name and name.lstrip()[:1].isdigit() for name in instance.names):
        return None
    # A comma between digits may be a decimal mark.
    if re.search(r",\d", text) and (",0" in text or set(map(type, instance.sizes)) != {int}):
        return None
    if (lengths == catalogue.items).all():  # it may be a count for every item
        return None
    readings = _readings(words, instance, options)
    if readings is None or len(readings) != 1 or words.max() < 2 * _SCALE:
        return None
    others = "\n".join(chain(rows[:start], [""] * (end - start), rows[end:]))
    if catalogue.materials and others.strip():  # it may name the bins' material
        return None
    around = Printout(catalogue, options.decimal).read(others)
    counted = all((f.kind, f.text) == ("bins", str(len(ends))) for f in around.figures)
    if around.listings or around.rejected or not counted:
        return None
    [(flags, items)] = readings.items()
    if options.first is None and options.by != "size":
        note(f"the solution was read as with {flags}")
    return Solution(patterns_of(items, lengths), cost=around.cost)


def _readings(words: Array, instance: Linear, options: Options) -> dict[str, Array] | None:
    """The items under each reading in which all words are items; None if that is not cheap."""
    found = {}
    if options.by != "size" and not (words % _SCALE).any():
        numbers = words // _SCALE
        for first in (0, 1) if options.first is None else (options.first,):
            if first <= numbers.min() and numbers.max() < first + len(instance.sizes):
                found[f"--items-by number --first-index {first}"] = numbers - first
    if options.by == "size" or (options.by is None and options.first is None):
        sizes = np.array(list(map(_scaled, instance.sizes)), np.int64)
        if np.isin(words, sizes).all():
            if instance.item_keys != "size" or len(instance.by_material) > 1:
                return None
            found["--items-by size"] = _handed_out(words, sizes, instance)
    return found


def _scaled(size: Number) -> int:
    """-1 for a size that no word can be."""
    whole, rest = divmod(size.numerator * _SCALE, size.denominator)
    return -1 if rest or whole >= INT64_SAFE else whole


def _handed_out(words: Array, sizes: Array, instance: Instance) -> Array:
    """Items of one size in order, each as often as it is demanded; the last takes any surplus."""
    items, turns = np.argsort(sizes, kind="stable"), np.argsort(words, kind="stable")
    demands = np.minimum(np.array(instance.demands, object), len(words)).astype(np.int64)
    served = np.concatenate(([0], np.cumsum(demands[items])))
    wanted, sizes = words[turns], sizes[items]
    earlier = np.arange(len(words)) - np.searchsorted(wanted, wanted)
    places = np.searchsorted(served, served[np.searchsorted(sizes, wanted)] + earlier, "right")
    found = np.empty_like(words)
    found[turns] = items[np.minimum(places, np.searchsorted(sizes, wanted, "right")) - 1]
    return found


def patterns_of(items: Array, lengths: Array) -> tuple[Use, ...]:
    """A bin for each length, of so many of the items in turn."""
    span = int(items.max(initial=0)) + 1
    owners = np.repeat(np.arange(len(lengths)), lengths)
    keys, copies = np.unique(owners * span + items, return_counts=True)
    pairs = tuple(zip((keys % span).tolist(), copies.tolist(), strict=True))
    edges = np.searchsorted(keys, np.arange(len(lengths) + 1) * span).tolist()
    return tuple(map(Use, map(pairs.__getitem__, map(slice, edges, edges[1:]))))
