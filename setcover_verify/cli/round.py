"""`round`: the paper's roundings, certified."""

from pathlib import Path
from typing import Any

import click

from setcover_verify.model.reading import positive
from setcover_verify.rounding import METHODS
from setcover_verify.runtime.interrupts import keeping_results

from . import common
from .common import Exit
from .results import present


@click.command("round")
@click.argument("instance", type=common.FILE)
@click.option(
    "--method",
    type=click.Choice(list(METHODS)),
    default="additive",
    show_default=True,
    help="Theorem 1: LP + B. Theorem 9: twice the optimum. Lemma 10: O(log log n) times the LP. "
    "The last two need a total order.",
)
@click.option("--seed", type=int, default=0, show_default=True, help="For --method randomized.")
@click.option(
    "--epsilon",
    metavar="NUMBER",
    help="For rejection and train_delivery: first round the costs up by at most a factor of "
    "1 + NUMBER, which leaves fewer chains and so a smaller B.",
)
@click.option("--plain", is_flag=True, help="Give the algorithm's own cover, not improved.")
@common.time_limit_option
@common.instance_options
@common.output_option()
@common.json_option
def command(
    instance: Path,
    method: str,
    seed: int,
    epsilon: str | None,
    plain: bool,
    time_limit: float | None,
    output: Path | None,
    as_json: bool,
    **reading: Any,
) -> None:
    """Round the LP of INSTANCE to a cover, with a certified bound on the loss.

    The cover is then improved, which keeps the bound. Exits with 0 for a certified cover,
    with 1 if no cover exists, and with 3 if the time limit comes before the rounding is done.

    \b
    Example:
      setcover-verify round examples/cutting_stock.json -o certificate.json
    """
    exact_epsilon = None if epsilon is None else positive(epsilon, "--epsilon")
    common.require_writable(output, instance)
    with common.progress_bar("rounding"), keeping_results() as interrupt:
        problem = common.load_instance(instance, **reading)
        from setcover_verify.rounding import round_cover

        result = round_cover(
            problem,
            method=method,
            seed=seed,
            epsilon=exact_epsilon,
            plain=plain,
            time_limit=time_limit,
        )
    present(result, output, as_json, interrupt)
    common.leave(Exit.FALSE if result.status == "infeasible" else Exit.HOLDS)
