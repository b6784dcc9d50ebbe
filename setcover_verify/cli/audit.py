"""`audit`: a verdict on another solver's output."""

from pathlib import Path
from typing import Any

import click

from setcover_verify.kernel.verdict import Verdict
from setcover_verify.runtime.interrupts import keeping_results

from . import common
from .common import Exit
from .results import present
from .solution_file import load_solution, solution_options

_REQUIREMENTS = {"optimal": "optimal", "bound": "within Theorem 1's bound"}


@click.command("audit")
@click.argument("instance", type=common.FILE)
@click.argument("solution", type=common.FILE)
@click.option(
    "--require",
    type=click.Choice(list(_REQUIREMENTS)),
    help="Fail unless the solution is proved optimal, or proved within Theorem 1's bound.",
)
@click.option("--no-surplus", is_flag=True, help="Pieces beyond the demand make it invalid.")
@common.time_limit_option
@common.workers_option
@solution_options
@common.instance_options
@common.output_option()
@common.json_option
def command(
    instance: Path,
    solution: Path,
    require: str | None,
    no_surplus: bool,
    time_limit: float | None,
    workers: int,
    output: Path | None,
    as_json: bool,
    **reading: Any,
) -> None:
    """Judge SOLUTION, another solver's output for INSTANCE: is it valid, and is it optimal?

    Exits with 0 for a valid solution and with 1 for an invalid one. With --require, exits with 1
    also if the requirement is refuted, and with 3 if it stays undecided.

    \b
    Example:
      setcover-verify audit examples/bin_packing.json packing.txt --require optimal
    """
    common.require_writable(output, instance, solution)
    with common.progress_bar("auditing"), keeping_results() as interrupt:
        problem, stated = load_solution(instance, solution, **reading)
        from setcover_verify.optimum import audit

        result = audit(
            problem, stated, allow_surplus=not no_surplus, time_limit=time_limit, workers=workers
        )
    present(result, output, as_json, interrupt)
    code = _exit_code(result, require)
    if require == "bound" and result.cost is not None and result.theorem_bound is None:
        common.warn(
            "--require bound: Theorem 1 gives no bound B where the stock can run out; "
            "use --require optimal, or the certified gap"
        )
    elif require and code is not Exit.HOLDS and result.cost is not None:
        finding = "is not" if code is Exit.FALSE else "was not proved to be"
        common.warn(f"--require {require}: the solution {finding} {_REQUIREMENTS[require]}")
    common.leave(code)


def _exit_code(verdict: Verdict, require: str | None) -> Exit:
    if verdict.status in ("invalid", "infeasible"):
        return Exit.FALSE
    met: bool | None = True
    if require == "optimal":
        met = {"optimal": True, "suboptimal": False}.get(verdict.status)
    elif require == "bound":
        met = verdict.within_bound
    return Exit.UNDECIDED if met is None else Exit.HOLDS if met else Exit.FALSE
