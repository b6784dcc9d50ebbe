"""The journal: one JSON line that names the search, then one for each finished unit.

A unit's line determines the units that follow from it, so reading the lines in order rebuilds the
list of waiting units. docs/reference/search.md specifies the format.
"""

import json
import os
import sys
import zlib
from base64 import b64decode, b64encode
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from fractions import Fraction
from typing import Any, BinaryIO

from setcover_verify.formats.text.files import FilePath
from setcover_verify.model.errors import InputError
from setcover_verify.search.family import Family, generated
from setcover_verify.search.problem import Problem
from setcover_verify.search.tree.branching import EXCLUDED, OPEN

from .ledger import Ledger
from .units import Outcome

FORMAT = "setcover-verify-search-journal"
# Covers the lines, and also which units there are and how they are named.
VERSION = 1

_LONGEST_LINE = 1 << 24

Recorder = Callable[[int, str, Outcome], None]


@contextmanager
def journalling(path: FilePath | None, ledgers: Sequence[Ledger]) -> Iterator[Recorder]:
    """Replay the file into the ledgers, and give a function that appends (row, unit, outcome)."""
    if path is None:
        yield lambda row, name, outcome: None
        return
    with ExitStack() as stack:
        with _blaming(path):
            if os.path.exists(path) and not os.path.isfile(path):
                raise InputError("it is not a regular file")
            file = open(path, "a+b")  # noqa: SIM115
            stack.callback(_close, file)
            _lock(file)
            _replay(file, ledgers)

        def record(row: int, name: str, outcome: Outcome) -> None:
            with _blaming(path):
                _append(file, _encode(row, name, outcome))

        yield record


@contextmanager
def _blaming(path: FilePath) -> Iterator[None]:
    try:
        yield
    except (InputError, OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"cannot use the journal {path}: {reason}") from None


def _close(file: BinaryIO) -> None:
    with suppress(OSError):  # every line was flushed, so only a reported failure can recur here
        file.close()


def _lock(file: BinaryIO) -> None:
    if sys.platform != "win32":
        import fcntl

        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError("another search is writing to it") from None
        except OSError:
            pass  # a file system without locks; a unit recorded twice still counts once


def _append(file: BinaryIO, line: bytes) -> None:
    file.write(line)
    file.flush()
    os.fsync(file.fileno())


def _line(content: object) -> bytes:
    return json.dumps(content, separators=(",", ":"), sort_keys=True).encode() + b"\n"


def _replay(file: BinaryIO, ledgers: Sequence[Ledger]) -> None:
    plan = ledgers[0].plan
    header = {
        "format": FORMAT,
        "version": VERSION,
        "rows": [ledger.plan.problem.to_dict() for ledger in ledgers],
        "seed": plan.seed,
        "random_rounds": plan.random_rounds,
    }
    file.seek(0)
    first = file.readline(_LONGEST_LINE)
    if first != _line(header) and _line(header).startswith(first):  # new, or killed at once
        file.truncate(0)
        _append(file, _line(header))
        return
    _require_header(first, header)
    number, end = 1, file.tell()
    while line := file.readline(_LONGEST_LINE):
        number += 1
        if not line.endswith(b"\n") and len(line) < _LONGEST_LINE:
            file.truncate(end)  # the run was killed while it wrote this line
            break
        end = file.tell()
        if line.strip():
            try:
                ledger, name, outcome = _decode(line, ledgers)
            except (ValueError, TypeError, LookupError, AttributeError, RecursionError):
                raise InputError(
                    f"line {number} is damaged; delete that line to have its work done again"
                ) from None
            ledger.record(name, outcome)
    if not first.endswith(b"\n"):
        _append(file, b"\n")


def _require_header(line: bytes, wanted: dict[str, Any]) -> None:
    try:
        found = json.loads(line.decode("utf-8-sig"))
    except (ValueError, RecursionError):
        found = None
    if not isinstance(found, dict) or found.get("format") != FORMAT:
        raise InputError("it does not start like a search journal in UTF-8, and was left as it is")
    if found.get("version") != VERSION:
        version = json.dumps(found.get("version"))
        raise InputError(f"it has version {version}; this release reads {VERSION}")
    rows = found.get("rows")
    if not isinstance(rows, list) or len(rows) != len(wanted["rows"]):
        raise InputError("it belongs to a search with another number of rows")
    for theirs, ours in (*zip(rows, wanted["rows"], strict=True), (found, wanted)):
        for key, value in ours.items():
            given = theirs.get(key) if isinstance(theirs, dict) else None
            if given != value:
                raise InputError(
                    f"it belongs to a search with {key} {json.dumps(given)}, "
                    f"not {json.dumps(value)}"
                )


def _encode(row: int, name: str, outcome: Outcome) -> bytes:
    families = [
        {
            "chains": family.chains,
            "generators": [(pattern, str(cost)) for pattern, cost in family.generators],
        }
        for family in outcome.families
    ]
    entry = {
        "row": row,
        "unit": name,
        "nodes": outcome.nodes,
        "families": families,
        "rest": outcome.rest,
    }
    if outcome.pieces is not None:
        entry["tree"] = b64encode(outcome.pieces).decode()
    return _line(entry | {"crc32": zlib.crc32(_line(entry))})


def _decode(line: bytes, ledgers: Sequence[Ledger]) -> tuple[Ledger, str, Outcome]:
    entry = json.loads(line)
    _require(entry.pop("crc32") == zlib.crc32(_line(entry)))
    _require(_within(entry["row"], len(ledgers)) and _within(entry["nodes"], 1 << 63))
    ledger = ledgers[entry["row"]]
    problem = ledger.plan.problem
    # Compiled code indexes by these numbers without a check of its own.
    for pattern, cost, side in entry["rest"]:
        _require(_within(pattern, 1 << problem.items) and pattern > 0)
        _require(cost in problem.whole_costs and _within(side, (EXCLUDED | OPEN) + 1))
    families = tuple(_family(problem, **family) for family in entry["families"])
    rest = tuple((pattern, int(cost), side) for pattern, cost, side in entry["rest"])
    wanted = ledger.plan.proving and "tree" in entry
    pieces = b64decode(entry["tree"], validate=True) if wanted else None
    return ledger, str(entry["unit"]), Outcome(entry["nodes"], families, rest, pieces)


def _family(problem: Problem, chains: list[int], generators: list[Any]) -> Family:
    """Only the generators are read; a family's values are always derived again."""
    splits = {split: split for split in problem.splits()}
    costs: dict[str, Fraction] = {str(cost): cost for cost in problem.costs}
    for pattern, _ in generators:
        _require(all(_within(item, problem.items) for item in pattern))
        _require(pattern == sorted(set(pattern)) and 0 < len(pattern) <= problem.max_set_size)
    patterns = [(tuple(pattern), costs[cost]) for pattern, cost in generators]
    family = generated(splits[tuple(chains)], patterns, problem.costs[-1])
    _require(not problem.bin_packing or family.packing is not None)
    return family


def _within(number: object, limit: int) -> bool:
    return type(number) is int and 0 <= number < limit


def _require(condition: bool) -> None:
    if not condition:
        raise ValueError
