"""One trial of a solver in another language: write the file, run it, read and judge its output."""

import json
import re
import signal
import warnings
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

from setcover_verify.evidence.solution import Solution
from setcover_verify.formats.instances.detection import WRITERS
from setcover_verify.formats.solutions.detection import parse_solution
from setcover_verify.formats.solutions.solvers.vpsolver import is_vpsolver
from setcover_verify.formats.text.decoding import decode
from setcover_verify.formats.text.numerals import numeral
from setcover_verify.model.errors import InputError
from setcover_verify.model.instance import Instance

from .claims import Fault, Guarantee, find_fault, some_cover
from .process import MOST_OUTPUT_BYTES, Call, run

# The kinds that each format holds with their items' numbers and their meaning unchanged.
FILE_FORMATS: dict[str, tuple[str, ...] | None] = {
    "json": None,
    "bpp": ("bin_packing",),
    "csp": ("bin_packing",),
    "vbp": ("bin_packing", "cardinality", "vector_packing"),
    "mvp": ("bin_packing", "cardinality", "vector_packing", "variable_sized"),
}
JUDGING_SECONDS = 60
_NESTED_JSON = re.compile(r'\s*(\[\s*[\[\]{]|\{\s*")')


class Trial(NamedTuple):
    """`instance` is numbered as in `file`; `answer` is None where the output was not read."""

    instance: Instance
    file: str
    call: Call
    answer: Solution | None
    fault: Fault | None


@dataclass(frozen=True)
class OutsideSolver:
    """A command, how to talk to it, and what it claims."""

    words: list[str]
    format: str
    guarantee: Guarantee | None
    allow_surplus: bool
    time_limit: float
    layout: str | None = None
    items_by: str = "number"
    first_index: int | None = None

    def trial(self, instance: Instance, folder: Path, time_limit: float) -> Trial:
        """Raises LimitError if the answer cannot be judged."""
        if self.format == "bpp":
            instance = _one_item_a_piece(instance)
        path = folder / f"instance.{self.format}"
        with warnings.catch_warnings(action="ignore"):  # the writers' notes, once an example
            file = _json(instance) if self.format == "json" else WRITERS[self.format](instance)
        path.write_bytes(file.encode())
        call, answer = run(self.words, path, time_limit), None
        if call.flooded:
            failure = "unreadable", f"the solver wrote more than {MOST_OUTPUT_BYTES >> 20} MiB"
        elif call.code is None:
            failure = "hang", f"the solver did not finish within {time_limit:g} s"
        elif call.code:
            failure = "crash", f"the solver {_ending(call.code)}"
        else:
            try:
                with warnings.catch_warnings(action="ignore"):
                    answer = self._read(call.stdout, instance)
            except InputError as error:
                failure = "unreadable", f"the output is unreadable: {error}"
            else:
                claim = self.guarantee, self.allow_surplus, JUDGING_SECONDS
                return Trial(instance, file, call, answer, find_fault(instance, answer, *claim))
        return Trial(instance, file, call, None, Fault(*failure, better=some_cover(instance)))

    def _read(self, output: bytes, instance: Instance) -> Solution:
        """Always the same way: a guess that depends on the instance would blame a right solver."""
        if not output.strip():  # no bins: right for no items, and invalid otherwise
            return Solution()
        text, layout, first = decode(output, None), self.layout, self.first_index
        if layout is None:
            json_like = _NESTED_JSON.match(text)
            layout = "json" if json_like else "vpsolver" if is_vpsolver(text) else "bins"
        if first is None and layout != "vpsolver":
            first = 0
        return parse_solution(output, instance, layout, self.items_by, first, decimal="point")


def _ending(code: int) -> str:
    if code > 0:
        return f"exited with code {code}"
    names = {int(member): member.name for member in signal.Signals}
    return f"was killed by {names.get(-code, f'signal {-code}')}"


def _one_item_a_piece(instance: Instance) -> Instance:
    data = instance.to_dict()
    items = [item | {"demand": 1} for item in data["items"] for _ in range(item["demand"])]
    return Instance.from_dict(data | {"items": items})


def _json(instance: Instance) -> str:
    """Decimals as JSON numbers, which any solver reads, where `to_dict` has strings "p/q"."""

    def written(match: re.Match[Any]) -> str:
        text = numeral(Fraction(match[1]))
        return str(match[0]) if "/" in text else text

    return re.sub(r'"(\d+/\d+)"', written, json.dumps(instance.to_dict())) + "\n"
