"""`solve`: an optimum, with its proof."""

from pathlib import Path
from typing import Any

import click

from setcover_verify.runtime.interrupts import keeping_results

from . import common
from .common import Exit
from .results import present

_EXITS = {"optimal": Exit.HOLDS, "infeasible": Exit.FALSE}


@click.command("solve")
@click.argument("instance", type=common.FILE)
@common.time_limit_option
@common.workers_option
@click.option("--exact-lp", is_flag=True, help="Also prove the exact optimum of the LP.")
@click.option(
    "--engine",
    type=click.Choice(["default", "scip"]),
    default="default",
    help="With scip, SCIP's branch and bound finds the cover. The kernel still decides the status.",
)
@common.instance_options
@common.output_option()
@common.json_option
def command(
    instance: Path,
    time_limit: float | None,
    workers: int,
    exact_lp: bool,
    engine: str,
    output: Path | None,
    as_json: bool,
    **reading: Any,
) -> None:
    """Find a cheapest cover of INSTANCE, and prove that none is cheaper.

    Exits with 0 for a proved optimum, with 1 if no cover exists, and with 3 if a limit came
    first; the best cover and bound are certified even then.

    \b
    Example:
      setcover-verify solve examples/bin_packing.json --time-limit 60 -o certificate.json
    """
    common.require_writable(output, instance)
    with common.progress_bar("solving"), keeping_results() as interrupt:
        problem = common.load_instance(instance, **reading)
        from setcover_verify.optimum import solve

        result = solve(
            problem, time_limit=time_limit, exact_lp=exact_lp, engine=engine, workers=workers
        )
    present(result, output, as_json, interrupt)
    common.leave(_EXITS.get(result.status, Exit.UNDECIDED))
