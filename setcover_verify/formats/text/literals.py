"""Values as Python, numpy and MiniZinc print them, read as JSON's would be."""

import re
from math import prod
from typing import Any

from setcover_verify.model.errors import InputError
from setcover_verify.model.reading import signed

_NUMBER = r"[-+]?\d+(?:\.(?!\.)\d*)?(?:[eE][-+]?\d+)?"
_TOKEN = re.compile(
    rf"""[\s,]*(?:(?P<range>\d{{1,9}}\.\.\d{{1,9}})|(?P<number>{_NUMBER})(?![\w.])"""
    r"""|(?P<text>"[^"\n]*"|'[^'\n]*')|(?P<call>(?:array\dd|np\.\w+|array|set)\()"""
    r"|(?P<mark>[\[\](){}|:])|(?P<word>[^\W\d]\w*))"
)
_CLOSING = {"[": "]", "(": ")", "{": "}"}
_CONSTANTS = {"true": True, "false": False, "none": None, "null": None}
_DEEPEST, _MOST_RANGED = 20, 1_000_000


class NoLiteral(InputError):
    """The text is something else."""


def literal(text: str, start: int = 0) -> tuple[Any, int]:
    """The value that starts there, and where it ends. Tuples, sets and ranges become lists."""
    frames: list[tuple[str, list[Any]]] = []
    position, ranged = start, 0
    while found := _TOKEN.match(text, position):
        position, token = found.end(), found[found.lastgroup or 0]
        value: Any = token
        if found["call"] or token in _CLOSING:
            frames.append((token, []))
            if len(frames) > _DEEPEST:
                break
            continue
        if token in ("|", ":"):
            value = _Mark(token)
        elif found["mark"]:
            if not frames or _CLOSING[frames[-1][0][-1]] != token:
                break
            value = _closed(*frames.pop())
        elif found["range"]:
            low, high = map(int, token.split(".."))
            if (ranged := ranged + max(0, high - low)) > _MOST_RANGED:
                break
            value = list(range(low, high + 1))
        elif found["number"]:
            value = signed(token, "a number")
        elif found["text"]:
            value = token[1:-1]
        else:
            value = _CONSTANTS.get(token.lower(), token)
        if not frames:
            return value, position
        frames[-1][1].append(value)
    raise NoLiteral


class _Mark(str):
    """Punctuation among the entries of a list."""


def _closed(opening: str, entries: list[Any]) -> Any:
    marks = {entry for entry in entries if isinstance(entry, _Mark)}
    if not marks and opening in _CLOSING:
        return entries
    if not marks:  # array2d(1..2, 1..3, [...]) has its shape first, and np.int64(3) only a value
        *shape, value = entries or [[]]
        if shape and (
            any(type(x) is not list for x in entries) or prod(map(len, shape)) != len(value)
        ):
            raise NoLiteral
        if len(shape) == 2 and value:
            return [value[k : k + len(shape[1])] for k in range(0, len(value), len(shape[1]))]
        return value
    if marks == {"|"}:  # MiniZinc's [| 1, 0 | 0, 1 |]
        rows: list[list[Any]] = [[]]
        for entry in entries:
            if isinstance(entry, _Mark):
                rows.append([])
            else:
                rows[-1].append(entry)
        if not rows[0] and not rows[-1]:
            return rows[1:-1]
    elif opening in "{[" and len(entries) % 3 == 0 and all(x == ":" for x in entries[1::3]):
        pairs = dict(zip(map(str, entries[::3]), entries[2::3], strict=True))
        if 3 * len(pairs) == len(entries):
            return pairs if opening == "{" else [*pairs.values()]  # MiniZinc's [0: 4, 1: 7]
    raise NoLiteral
