"""The options of the commands that read a solver's output."""

from pathlib import Path
from typing import Any

import click

from .. import formats
from ..kernel.instance import Instance
from ..solution import Solution
from .common import Command, load_instance


def solution_options(command: Command) -> Command:
    """Take them as `**reading`, with `instance_options`, and pass them to `load_solution`."""
    for option in (
        click.option(
            "--first-index",
            type=click.IntRange(0, 1),
            metavar="0|1",
            help="Whether the solution counts from 0 or 1, where that is open.",
        ),
        click.option(
            "--items-by",
            type=click.Choice(["number", "name", "size"]),
            help="How the solution refers to items, where that is open.",
        ),
        click.option(
            "--layout",
            type=click.Choice(list(formats.LAYOUTS)),
            help="The solution's layout. Default: detect.",
        ),
    ):
        command = option(command)
    return command


def load_solution(instance: Path, solution: Path, **reading: Any) -> tuple[Instance, Solution]:
    own = {key: reading.pop(key) for key in ("layout", "items_by", "first_index")}
    shared = {key: reading[key] for key in ("encoding", "decimal")}
    problem = load_instance(instance, **reading)
    return problem, formats.read_solution(solution, problem, **own, **shared)
