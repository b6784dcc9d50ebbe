"""`search`: the largest gap and ratio over all small set systems."""

import re
from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from setcover_verify.model.errors import InputError
from setcover_verify.search.problem import Problem

from . import common
from .common import FILE, Command, Exit

if TYPE_CHECKING:
    from setcover_verify.search.results.table import Row


def _numbers(context: click.Context, option: click.Parameter, text: str | None) -> list[int] | None:
    if text is None:
        return None
    numbers: list[int] = []
    for part in text.split(","):
        match = re.fullmatch(r"\s*([0-9]{1,9})\s*(?:(?:-|\.\.)\s*([0-9]{1,2})\s*)?", part)
        if not match or int(match[2] or match[1]) < int(match[1]):
            raise click.BadParameter(f"{text!r} is not a number, a range 3-8 or a list 3,5.")
        numbers += range(int(match[1]), int(match[2] or match[1]) + 1)
    return numbers


def _range_option(
    name: str, metavar: str, text: str, **settings: Any
) -> Callable[[Command], Command]:
    return click.option(name, metavar=metavar, callback=_numbers, help=text, **settings)


@click.command("search")
@_range_option("--items", "N", "The number of items.", required=True)
@_range_option("--width", "D", "The most chains the order may need. Default: 1.", default="1")
@_range_option("--max-set-size", "K", "The most items in a pattern. Default: N.")
@click.option("--costs", default="1", metavar="LIST", help="The costs allowed, such as 1/2,1.")
@click.option("--bin-packing", is_flag=True, help="Only families given by sizes and a capacity.")
@click.option(
    "--random",
    "random_rounds",
    type=int,
    is_flag=False,
    flag_value=4,
    metavar="[ROUNDS]",
    help="Make a guided random search instead, of 4 rounds unless given.",
)
@click.option("--seed", default=0, metavar="N", help="Seed of the random search.")
@click.option("--workers", type=int, metavar="N", help="Local processes. Default: one a core.")
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask scheduler's workers.")
@click.option("--journal", type=FILE, metavar="FILE", help="Record finished work; resume from it.")
@common.time_limit_option
@common.output_option("Write the certificate of the largest gap's witness to FILE.")
@click.option(
    "--proof",
    type=FILE,
    metavar="FILE",
    help="Write a proof that no gap or ratio is larger; for a table, a folder of them.",
)
@click.option("--witnesses", type=FILE, metavar="FOLDER", help="Write all witnesses' certificates.")
@click.option("--csv", type=FILE, metavar="FILE", help="Write the table as CSV.")
@click.option("--plot", type=FILE, metavar="FILE", help="Draw the table as .svg, .png or .pdf.")
@common.json_option
def command(
    items: list[int],
    width: list[int],
    max_set_size: list[int] | None,
    costs: str,
    bin_packing: bool,
    random_rounds: int | None,
    seed: int,
    workers: int | None,
    scheduler: str | None,
    journal: Path | None,
    time_limit: float | None,
    output: Path | None,
    proof: Path | None,
    witnesses: Path | None,
    csv: Path | None,
    plot: Path | None,
    as_json: bool,
) -> None:
    """Find the largest additive gap and the largest ratio over all families on N items.

    Every pattern costs 1, or takes a cost from --costs; the paper's gap(n, d, k) ranges over all
    costs. A certificate proves that a witness attains its value. That no family has a larger one
    rests on the search, unless --proof has the kernel check it. N, D and K may be ranges (3-8) or
    lists (3,5), which gives a table.

    Exits with 3 if the time limit came first or the search is out of reach; the best witness
    so far is certified even then.

    \b
    Example:
      setcover-verify search --items 9 -o witness.json --proof proof.json
      setcover-verify search --items 3-7 --width 1-2 --csv gaps.csv
    """
    from setcover_verify.formats.text.files import write_atomically
    from setcover_verify.search.driver import RANDOM_ONLY, run_plans
    from setcover_verify.search.results import summary, table
    from setcover_verify.search.running.ledger import Plan
    from setcover_verify.search.running.workers import available_processors

    if workers is not None and scheduler is not None:
        raise InputError("--workers counts local processes, so it cannot go with --scheduler")
    sizes: Sequence[int | None] = max_set_size or [None]
    problems = table.problems_over(items, width, sizes, costs.split(","), bin_packing)
    tabular = len(items) * len(width) * len(sizes) > 1
    proofs = [
        proof / f"{_stem(problem)}-proof.json" if proof and tabular else proof
        for problem in problems
    ]
    plans = [Plan(p, seed, random_rounds, file) for p, file in zip(problems, proofs, strict=True)]
    if plot is not None:
        table.require_plottable(plot)
    if proof is not None and tabular:
        if proof.suffix == ".json" or str(proof) == "-":
            raise InputError("a table has a proof for each row, so --proof must name a folder")
        proof.mkdir(parents=True, exist_ok=True)
    _require_outputs([output, csv, plot, journal, *proofs], witnesses, problems)
    with common.progress_bar("searching"):
        results = run_plans(
            plans,
            processes=available_processors() if workers is None else workers,
            scheduler=scheduler,
            journal=journal,
            time_limit=time_limit,
            notify=common.warn,
        )
        rows = list(zip(problems, results, strict=True))
        _certify(rows, output, witnesses)
    if csv is not None:
        write_atomically(csv, table.as_csv(rows))
    if plot is not None:
        table.write_plot(plot, rows)
    if proof is not None and (lacking := [p for p, result in rows if not result.proved]):
        common.warn(f"no proof was written for {'; '.join(map(str, lacking))}")
    if as_json:
        common.say_json(summary.as_json(rows, tabular))
    else:
        common.say(summary.as_text(rows, tabular))
    finished = all(result.reason in (None, RANDOM_ONLY) for result in results)
    common.leave(Exit.HOLDS if finished else Exit.UNDECIDED)


def _stem(problem: Problem) -> str:
    name = f"n{problem.items}-d{problem.width}-k{problem.max_set_size}"
    if problem.bin_packing:
        name += "-bin-packing"
    elif not problem.unit_costs:
        name += "-costs-" + "-".join(str(cost).replace("/", "_") for cost in problem.costs)
    return name


def _witness_files(folder: Path, problem: Problem) -> list[Path]:
    return [folder / f"{_stem(problem)}-{value}.json" for value in ("gap", "ratio")]


def _require_outputs(
    files: Sequence[Path | None], folder: Path | None, problems: Sequence[Problem]
) -> None:
    paths = [path for path in files if path is not None]
    if folder is not None:
        folder.mkdir(parents=True, exist_ok=True)
        paths += [path for problem in problems for path in _witness_files(folder, problem)]
    seen = set()
    for path in paths:
        if str(path) == "-":
            raise InputError("an output needs a file name; standard output carries the summary")
        common.require_writable(path)
        if path.resolve() in seen:
            raise InputError(f"{path} is named for two outputs")
        seen.add(path.resolve())


def _certify(rows: Sequence["Row"], output: Path | None, folder: Path | None) -> None:
    """Every witness goes before the kernel, whether or not its certificate is kept."""
    from setcover_verify.search.witness import certify

    certified = cache(certify)
    for problem, result in rows:
        for position, family in enumerate((result.gap_witness, result.ratio_witness)):
            certificate = certified(family, problem.bin_packing).certificate
            if folder is not None:
                common.write_certificate(_witness_files(folder, problem)[position], certificate)
    problem, result = max(rows, key=lambda row: row[1].gap)
    common.write_certificate(output, certified(result.gap_witness, problem.bin_packing).certificate)
