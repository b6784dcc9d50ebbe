"""A verdict as plain text: no markup, so users' names stay text and pipes get what screens get."""

from collections.abc import Iterable, Iterator, Sequence
from heapq import nlargest

from setcover_verify.evidence.plan import Batch, batches
from setcover_verify.kernel.verdict import GapVerdict, Verdict
from setcover_verify.model.cover import Cover
from setcover_verify.model.instance import Instance
from setcover_verify.model.kinds import Generators, VariableSized
from setcover_verify.model.linear import Linear

from . import facts, gaps, job
from .bins import Bin, bin_of, bins_of, fill, items_text, length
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
    if isinstance(verdict, GapVerdict):
        yield from (f"  {line}" for line in gaps.explanation(verdict))
        return
    yield from (printable(f"  {line}") for line in job.describe_job(instance))
    if details.submission is None and details.cover is not None:
        yield from _plan(instance, details.cover, "")
    if known := [*facts.bounds(verdict), *facts.remarks(verdict)]:
        yield from ["", *table(known, left=(0, 1, 2))]
    if rounds := facts.round_rows(verdict):
        yield from ["", "Rounds", *table([facts.ROUND_COLUMNS, *rounds])]
    if verdict.status == "invalid" and details.submission is not None:
        yield from _faults(instance, details.submission)
    # Whoever asks for an audit has their own patterns already.
    elif verdict.status == "suboptimal" and details.cover is not None:
        yield from _plan(instance, details.cover, " of a cheaper cover")


def _faults(instance: Instance, submission: Cover) -> Iterator[str]:
    faulty = [found for found in bins_of(instance, submission) if found.fault]
    if faulty:
        yield from ["", "Patterns at fault, numbered from 0"]
    for found in faulty[:MOST_PATTERNS]:
        yield f"  pattern {found.number} {printable(found.fault or '')}"
        yield f"    {items_text(instance, found.items)}"
    if len(faulty) > MOST_PATTERNS:
        yield f"  … and {len(faulty) - MOST_PATTERNS} more"


def _plan(instance: Instance, cover: Cover, whose: str) -> Iterator[str]:
    for batch in batches(instance, cover):
        yield ""
        if takings := list(job.takings(instance, batch)):
            yield job.plan_title(instance, batch, f"Plan{whose}")
            yield from table(takings, left=(0, 1, 2))
        yield from _patterns(instance, batch, f"Patterns{whose}")
    for label, total, items in facts.rejected_fact(instance, cover):
        cost = sum(instance.rejection_cost(item) * copies for item, copies in cover.rejected)
        yield from ["", f"{label.title()}: {total}, at cost {exact(cost)}", f"  {items}"]


def _patterns(instance: Instance, batch: Batch, title: str) -> Iterator[str]:
    numbered = enumerate(batch.uses, batch.first)
    shown = sorted(nlargest(MOST_PATTERNS, numbered, key=lambda pair: pair[1].times))
    yield f"{title}: {len(batch.uses)}, used {counted(batch.bars.total(), 'time')} in all"
    priced = not instance.cost_values() <= {1}
    rows = [_cells(instance, bin_of(instance, *pair), priced) for pair in shown]
    yield from table([list(rows[0]), *(list(r.values()) for r in rows)], [len(rows[0]) - 1])
    if hidden := len(batch.uses) - len(shown):
        yield f"  … and {hidden} more; the certificate has them all"


def _cells(instance: Instance, found: Bin, priced: bool) -> dict[str, str]:
    cells = {"no.": str(found.number), "count": exact(found.times)}
    if isinstance(instance, Generators | VariableSized):
        cells["generator" if isinstance(instance, Generators) else "bin type"] = str(found.bin_type)
    if found.loads:
        cells["load"] = fill(instance, found)
    if found.usage and isinstance(instance, Linear):
        if instance.kerf:
            cells["kerf"] = length(instance, found.usage.kerf)
        spare = "offcut" if job.bin_noun(instance) == "bar" else "free"
        cells[spare] = length(instance, found.usage.offcut)
    if priced:
        cells["cost"] = exact(found.cost or 0)
    return cells | {"items": items_text(instance, found.items)}
