"""Our JSON forms of a solution, with items given by number, by name or by size."""

from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from fractions import Fraction
from itertools import chain
from typing import Any

import numpy as np

from setcover_verify.evidence.solution import Solution
from setcover_verify.formats.instances.detection import is_certificate
from setcover_verify.formats.text.numerals import Stored, count, looks_numeric
from setcover_verify.model.cover import Use, read_use, supply, with_rejections_stated
from setcover_verify.model.errors import InputError
from setcover_verify.model.kinds import Generators, VariableSized
from setcover_verify.model.reading import brief, each, fields

from .bulk import patterns_of
from .catalogue import Catalogue
from .readings import item_readings, settle
from .statement import Bin, Piece, Statement


def is_own(value: Any, catalogue: Catalogue) -> bool:
    """Whether the keys are ours, and mean what ours do."""
    if is_certificate(value):
        return True
    if isinstance(value, Mapping):
        if "patterns" not in value or value.keys() - {"patterns", "rejected", "cost", "unknown"}:
            return False
        value = value["patterns"]
    entries = [entry for entry in value if type(entry) is dict] if type(value) is list else []
    for entry in entries:
        if "items" in entry:
            nested = type(entry["items"]) is list and dict in map(type, entry["items"])
            if nested or entry.keys() - {"items", "count", "bin"}:
                return False
        elif not all(looks_numeric(key) or catalogue.named(key) for key in entry):
            return False
    # Bins that are numbered through, beyond the instance's types, are labelled and not typed.
    instance, labels = catalogue.instance, [entry.get("bin") for entry in entries]
    types = len(instance.bins) if isinstance(instance, VariableSized) else 1
    types = len(instance.generators) if isinstance(instance, Generators) else types
    counted = any(labels == list(range(start, start + len(labels))) for start in (0, 1))
    return not (counted and len(labels) > types)


def read_json(value: Any, catalogue: Catalogue, by: str | None, first: int | None) -> Solution:
    """Numbers are items from 0, unless an option or the numbers themselves say otherwise."""
    if is_certificate(value):
        if "cover" not in value:
            raise InputError("the certificate holds no cover")
        stated = Solution.from_dict(value["cover"], "cover")
        cover = with_rejections_stated(catalogue.instance, stated)
        return Solution(cover.patterns, cover.rejected, cover.cost, cover.unknown)
    if by not in (None, "number") or first:
        return catalogue.resolve(
            _statement(value, first or 0, catalogue), by or "number", first or 0
        )
    if by or (first == 0 and not catalogue.has_names):
        return Solution.from_dict(value)
    if type(value) is list and catalogue.may_be_counts(x if type(x) is list else () for x in value):
        catalogue.resolve(_statement(value, 0, catalogue), "number")  # which asks
    if (whole := _all_numbers(value, catalogue)) is not None:
        return whole
    plain = None
    with suppress(InputError):
        plain = Solution.from_dict(value)
    if plain and not catalogue.has_names and _is_numbered(plain, catalogue):
        return plain
    statement = _statement(value, 0, catalogue)
    words = statement.words()
    quoted = [word for word in words if not isinstance(word, Stored)]
    worded = catalogue.has_names and not all(map(looks_numeric, quoted))
    if worded and len(quoted) < len(words):
        raise InputError("the solution mixes item numbers and names; use one or the other")
    named = bool(quoted) and len(quoted) == len(words) and all(map(catalogue.named, quoted))
    if plain and not named and (first == 0 or _is_numbered(plain, catalogue)):
        return plain
    ways = ["name"] if worded else ["number", *["name"] * named, *["size"] * (first is None)]
    # From 1, the bin types would have to shift too. And where 0 fits, the form's own rule holds.
    if any(b.bin_type is not None for b in statement.bins) or (plain and _known(plain, catalogue)):
        first = 0
    solution = settle(item_readings(catalogue, lambda _: statement, ways, first))
    if plain and solution.unknown and not named:
        strays = sum(n for item, n in _supply(plain).items() if item not in range(catalogue.items))
        if strays <= len(solution.unknown) - len(plain.unknown):
            return plain  # it keeps an unknown item in its bin, where the audit can point at it
    return solution


def _all_numbers(value: Any, catalogue: Catalogue) -> Solution | None:
    """The usual case, quickly: lists of item numbers, among which is 0."""
    if type(value) is not list or set(map(type, value)) != {list}:
        return None
    words = list(chain.from_iterable(value))
    if set(map(type, words)) != {int} or min(words) != 0 or max(words) >= catalogue.items:
        return None
    return Solution(patterns_of(np.array(words), np.array(list(map(len, value)))))


def _supply(solution: Solution) -> Counter[int]:
    return supply(Use(items) for items, _, _ in (*solution.patterns, Use(solution.rejected)))


def _known(solution: Solution, catalogue: Catalogue) -> bool:
    return all(0 <= item < catalogue.items for item in _supply(solution))


def _is_numbered(solution: Solution, catalogue: Catalogue) -> bool:
    """Whether all numbers are items'. Without a 0, numbers that are all sizes may be those."""
    items = _supply(solution)
    sized = items and 0 not in items and all(catalogue.is_size(str(item)) for item in items)
    return _known(solution, catalogue) and not sized


def _statement(value: Any, first: int, catalogue: Catalogue) -> Statement:
    """The words of a JSON solution. All but the items is read as in the plain form."""
    data = value if isinstance(value, Mapping) else {"patterns": value}
    fields(data, "solution", "patterns", "rejected cost unknown")
    frame = Solution.from_dict(dict(data, patterns=[], rejected=[]))

    def entry(value: Any, at: str) -> Bin:
        place = at.removeprefix("solution.")
        if not (isinstance(value, Mapping) and "items" in value):
            return Bin(pieces_in(value, place, catalogue), place=place)
        _, times, bin_type = read_use(dict(value, items=[]), at)
        bin_type = None if bin_type is None else bin_type - first
        return Bin(pieces_in(value["items"], place, catalogue), times, bin_type, place)

    rejected = Bin(pieces_in(data.get("rejected", []), "rejected", catalogue), place="rejected")
    bins = each(data["patterns"], "solution.patterns", entry)
    return Statement(bins, rejected, frame.cost, list(frame.unknown))


def pieces_in(value: Any, place: str, catalogue: Catalogue) -> list[str | Piece]:
    """A list of words, or words with their counts."""
    if not isinstance(value, Mapping):
        if type(value) is list and all(type(word) is int for word in value):
            return list(map(Stored, value))
        return each(value, place, _word)
    demands = catalogue.instance.demands
    groups = {name: catalogue.named(name) for name in value}
    sizes = [catalogue.sizes[group[0]] for group in groups.values() if group and catalogue.sizes]
    if sizes == list(value.values()) and any(
        size > sum(demands[item] for item in group)
        for size, group in zip(value.values(), groups.values(), strict=True)
    ):
        return list(value)  # names with their sizes, as Python packages return them
    return [Piece(k, place, count(n, f"{place}[{brief(k)}]")) for k, n in value.items()]


def _word(value: Any, place: str) -> str | Piece:
    parts = value if isinstance(value, list) else [value]  # a list is a vector of sizes
    if not all(type(part) in (str, int, Fraction) for part in parts):
        raise InputError(f"{place} must be an item's number, name or size, not {brief(value)}")
    if len(parts) == 2 and type(parts[0]) is str and not looks_numeric(parts[0]):
        return Piece(parts[0], place, size=Stored(parts[1]))
    word = "x".join(map(str, parts))
    return word if isinstance(value, str) else Stored(word)
