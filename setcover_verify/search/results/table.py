"""Results over ranges of n, d and k: the rows, their CSV and their plot."""

import csv
import io
from collections.abc import Iterable, Sequence
from itertools import product
from pathlib import Path

from setcover_verify.formats.text.files import write_atomically
from setcover_verify.model.errors import InputError
from setcover_verify.report import gaps
from setcover_verify.search.driver import SearchResult
from setcover_verify.search.problem import Cost, Problem

Row = tuple[Problem, SearchResult]

_PLOT_FORMATS = ("svg", "png", "pdf")
_MARKERS = "osD^v<>"


def problems_over(
    items: Iterable[int],
    widths: Iterable[int],
    set_sizes: Iterable[int | None],
    costs: Sequence[Cost],
    bin_packing: bool,
) -> list[Problem]:
    """Each combination once: a width or a set size above n is the same problem as n."""
    problems = (
        Problem.of(count, width, size, costs, bin_packing)
        for width, count, size in product(widths, items, set_sizes)
    )
    return list(dict.fromkeys(problems))


def as_csv(rows: Iterable[Row]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["items", "width", "max_set_size", "gap", "ratio", "complete"])
    for problem, result in rows:
        limits = problem.items, problem.width, problem.max_set_size
        writer.writerow([*limits, result.gap, result.ratio, str(result.complete).lower()])
    return text.getvalue()


def require_plottable(path: Path) -> None:
    if path.suffix[1:].lower() not in _PLOT_FORMATS:
        raise InputError(f"cannot plot to {path}: its name must end in .svg, .png or .pdf")
    try:
        import matplotlib  # noqa: F401
    except ImportError:
        raise InputError("a plot needs Matplotlib: pip install matplotlib") from None


def write_plot(path: Path, rows: Sequence[Row]) -> None:
    """Gap and ratio against n: a colour for each k, a marker for each d, hollow if incomplete."""
    from matplotlib import rc_context
    from matplotlib.figure import Figure
    from matplotlib.ticker import MaxNLocator

    figure = Figure(figsize=(10, 4.2), layout="constrained")
    panels = figure.subplots(1, 2)
    lines = _lines(rows)
    sizes = sorted({size for _, size in lines}, key=lambda size: size or 0)
    for axes, quantity in zip(panels, ("gap", "ratio"), strict=True):
        for (width, size), line in lines.items():
            colour, marker = f"C{sizes.index(size) % 10}", _MARKERS[(width - 1) % len(_MARKERS)]
            points = [(p.items, float(getattr(r, quantity)), r.complete) for p, r in line]
            counts, values, complete = zip(*points, strict=True)
            label = f"d = {width}, k = {size or 'n'}"
            axes.plot(counts, values, color=colour, marker=marker, label=label, linewidth=1)
            faces = [colour if known else "white" for known in complete]
            axes.scatter(counts, values, 40, faces, marker, edgecolors=colour, zorder=3)
        axes.set(xlabel="items n", ylabel=f"largest {quantity}")
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
        axes.grid(alpha=0.3)
    problem = rows[0][0]
    figure.suptitle(gaps.caveat(problem.costs, problem.bin_packing), fontsize="medium")
    note = None if all(result.complete for _, result in rows) else "hollow: lower bound"
    figure.legend(
        *panels[0].get_legend_handles_labels(),
        loc="outside right upper",
        title=note,
        ncols=1 + len(lines) // 18,
    )
    image, kind = io.BytesIO(), path.suffix[1:].lower()
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "gaps"}):
        figure.savefig(image, format=kind, metadata={"Date": None} if kind == "svg" else None)
    write_atomically(path, image.getvalue())


def _lines(rows: Sequence[Row]) -> dict[tuple[int, int | None], list[Row]]:
    """The rows by width and set size, with None for k = n."""
    lines: dict[tuple[int, int | None], list[Row]] = {}
    for row in sorted(rows, key=lambda row: row[0].items):
        problem = row[0]
        size = None if problem.max_set_size == problem.items else problem.max_set_size
        lines.setdefault((problem.width, size), []).append(row)
    return dict(
        sorted(lines.items(), key=lambda line: (line[0][0], line[0][1] is None, line[0][1]))
    )
