"""A verdict as plain text: no markup, so users' names stay text and pipes get what screens get."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from setcover_verify.kernel.verdict import Verdict
from setcover_verify.model.cover import Cover
from setcover_verify.model.instance import Instance
from setcover_verify.model.kinds import Generators, VariableSized

from . import facts
from .bins import Bin, bins_of, items_text
from .numbers import counted, exact
from .text import printable

MOST_PATTERNS = 30
_WIDEST_COLUMN = 28


def table(rows: Iterable[Sequence[str]], left: Sequence[int] = ()) -> list[str]:
    """Indented columns, flush right but for those in `left`. One long cell widens no column."""
    rows = list(rows)
    widths = [
        max((len(cell) for cell in column if len(cell) <= _WIDEST_COLUMN), default=0)
        for column in zip(*rows, strict=True)
    ]
    aligned = (
        (
            cell.ljust(widths[k]) if k in left else cell.rjust(widths[k])
            for k, cell in enumerate(row)
        )
        for row in rows
    )
    return [printable("  " + "  ".join(cells)).rstrip() for cells in aligned]


def status_line(verdict: Verdict) -> str:
    return printable(f"{verdict.status}: {facts.headline(verdict)}")


def render(verdict: Verdict) -> str:
    return "\n".join(_lines(verdict))


def _lines(verdict: Verdict) -> Iterator[str]:
    details = verdict._details
    instance = details.instance
    yield status_line(verdict)
    yield f"  {facts.describe_instance(instance)}"
    if known := [*facts.bounds(verdict), *facts.remarks(verdict)]:
        yield from ["", *table(known, left=(0, 1, 2))]
    if rounds := facts.round_rows(verdict):
        yield from ["", "Rounds", *table([facts.ROUND_COLUMNS, *rounds])]
    if verdict.status == "invalid" and details.submission is not None:
        yield from _faults(instance, details.submission)
    # Whoever asks for an audit has their own patterns already.
    elif details.cover is not None and (
        details.submission is None or verdict.status == "suboptimal"
    ):
        title = "Patterns" if details.submission is None else "Patterns of a cheaper cover"
        yield from _patterns(instance, details.cover, title)


def _faults(instance: Instance, submission: Cover) -> Iterator[str]:
    faulty = [found for found in bins_of(instance, submission) if found.fault]
    if faulty:
        yield from ["", "Patterns at fault, numbered from 0"]
    for found in faulty[:MOST_PATTERNS]:
        yield f"  pattern {found.number} {printable(found.fault or '')}"
        yield f"    {items_text(instance, found.items)}"
    if len(faulty) > MOST_PATTERNS:
        yield f"  … and {len(faulty) - MOST_PATTERNS} more"


def _patterns(instance: Instance, cover: Cover, title: str) -> Iterator[str]:
    busiest = Cover(tuple(sorted(cover.patterns, key=lambda use: -use.times)))
    shown = list(islice(bins_of(instance, busiest), MOST_PATTERNS))
    if shown:
        used = counted(sum(use.times for use in cover.patterns), "time")
        yield from ["", f"{title}: {len(cover.patterns)}, used {used} in all"]
        rows = [_cells(instance, found) for found in shown]
        yield from table([list(rows[0]), *(list(r.values()) for r in rows)], [len(rows[0]) - 1])
    if len(cover.patterns) > len(shown):
        yield f"  … and {len(cover.patterns) - len(shown)} more; the certificate has them all"
    for label, total, items in facts.rejected_fact(instance, cover):
        cost = sum(instance.rejection_cost(item) * copies for item, copies in cover.rejected)
        yield from ["", f"{label.title()}: {total}, at cost {exact(cost)}", f"  {items}"]


def _cells(instance: Instance, found: Bin) -> dict[str, str]:
    cells = {"count": exact(found.times)}
    if isinstance(instance, Generators | VariableSized):
        cells["generator" if isinstance(instance, Generators) else "bin type"] = str(found.bin_type)
    if found.loads:
        cells["load"] = found.fill
    if not instance.cost_values() <= {1}:
        cells["cost"] = exact(found.cost or 0)
    return cells | {"items": items_text(instance, found.items)}
