"""How a wrong answer is shown: as Python that can be pasted into a test."""

import re
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from pathlib import Path

from setcover_verify.evidence.solution import Solution
from setcover_verify.formats.text.numerals import numeral
from setcover_verify.model.cover import judge
from setcover_verify.model.errors import VerifyError
from setcover_verify.model.instance import Instance
from setcover_verify.model.kinds import Generators, VectorPacking
from setcover_verify.model.linear import Linear
from setcover_verify.model.reading import abridged, json_multiset

from .claims import Fault
from .pacing import is_reported

_MOST_LISTED = 200
_INSTANCE_WIDTH, _WIDTH = 720, 240  # in lines of 80, about 24 for a whole message


def with_decimals(text: str, quoted: bool = True) -> str:
    """Each quoted fraction p/q in a text as a decimal, if it is one."""

    def written(match: re.Match[str]) -> str:
        decimal = numeral(Fraction(match[2]))
        return f"{match[1]}{decimal}{match[1]}" if quoted or "/" in decimal else decimal

    return re.sub(r"""(['"])(\d+/[1-9]\d*)\1""", written, text)


def clipped(lines: Sequence[str]) -> list[str]:
    return [abridged(s, _INSTANCE_WIDTH if s.startswith("instance:") else _WIDTH) for s in lines]


def on_one_screen(lines: list[str]) -> str:
    """What does not fit goes to a temporary file."""
    if (shown := clipped(lines)) != lines and is_reported():
        with suppress(OSError):
            path = Path(tempfile.mkdtemp(prefix="setcover-verify-"), "failure.txt")
            path.write_text("\n".join(lines) + "\n", encoding="utf-8", errors="replace")
            shown.append(f"{'in full:':<14}{path}")
    return "\n".join(shown)


def describe(instance: Instance, answer: Solution | str | None, fault: Fault) -> list[str]:
    """The reason, the instance, the answer (as text where it was unreadable) and a better cover."""
    rows = [("instance", with_decimals(repr(instance)))]
    if isinstance(answer, Solution):
        rows += _rows("answer", instance, answer)
    else:
        rows.append(("answer", str(answer)))
    if fault.better is not None:
        label = "better cover" if fault.status == "suboptimal" else "valid cover"
        rows += _rows(label, instance, fault.better[0])
    notes = [fault.note] if fault.note else []
    if fault.status in ("invalid", "unreadable"):
        notes += (f"note: {hint}" for hint in _hints(instance, answer))
    if (fault.status == "suboptimal" or "overfull" in fault.reason) and _is_beyond_floats(instance):
        notes.append("note: floats cannot hold these sizes; see float_exact, or --float-exact")
    return [fault.reason, *(f"{label + ':':<14}{text}" for label, text in rows), *notes]


def _hints(instance: Instance, answer: Solution | str | None) -> Iterator[str]:
    """Ways in which the glue, and not the solver, may be at fault."""
    if isinstance(answer, str) and isinstance(instance, Generators):
        yield "for the numbers of the chosen sets, use Solution.from_sets"
    if not isinstance(answer, Solution):
        return
    if sum(use.times * copies for use in answer.patterns for _, copies in use.items) <= 10**6:
        bins = [
            [item for item, copies in items for _ in range(copies)]
            for items, times, _ in answer.patterns
            for _ in range(times if items else 0)
        ]
        for meaning, read in (
            ("indexes into instance.pieces; see Solution.from_pieces", Solution.from_pieces),
            ("sizes; see Solution.from_sizes", Solution.from_sizes),
        ):
            with suppress(VerifyError):
                if (other := read(instance, bins)) != Solution.from_dict(bins):
                    judge(instance, other, allow_surplus=False)
                    yield f"the answer is a cover if its numbers are not items but {meaning}"
                    return


def _is_beyond_floats(instance: Instance) -> bool:
    numbers = (*instance.sizes, instance.capacity) if isinstance(instance, Linear) else ()
    return any(n.denominator.bit_count() > 1 or n.numerator > 2**53 for n in numbers)


def _rows(label: str, instance: Instance, solution: Solution) -> list[tuple[str, str]]:
    uses = solution.patterns
    if sum(use.times * (1 + sum(copies for _, copies in use.items)) for use in uses) > _MOST_LISTED:
        return [(label, with_decimals(repr(solution.to_dict())))]
    listed = [items for items, times, _ in uses for _ in range(times)]
    says_more = solution != Solution(uses) or any(use.bin is not None for use in uses)
    form = solution.to_dict() if says_more else list(map(json_multiset, listed))
    rows = [(label, with_decimals(repr(form)))]
    known = all(0 <= item < len(instance.demands) for items in listed for item, _ in items)
    if listed and known and isinstance(instance, Linear | VectorPacking):
        sizes = [
            f"({', '.join(map(numeral, size))})" if isinstance(size, tuple) else numeral(size)
            for size in instance.sizes
        ]
        bins = (" + ".join(sizes[i] for i, n in items for _ in range(n)) for items in listed)
        rows.append(("  as sizes", " | ".join(text or "empty" for text in bins)))
    return rows
