"""The options of the commands that read a solver's output."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import click

from setcover_verify.evidence.solution import LAYOUTS, Solution
from setcover_verify.model.instance import Instance

from .common import Command, load_instance

SOLUTION_OPTIONS = ("layout", "items_by", "first_index")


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
            type=click.Choice(LAYOUTS),
            help="The solution's layout. Default: detect.",
        ),
    ):
        command = option(command)
    return command


def load_solution(instance: Path, solution: Path, **reading: Any) -> tuple[Instance, Solution]:
    problem = load_instance(instance, **instance_part(reading))
    return problem, read_for(problem, solution, reading)


def instance_part(reading: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in reading.items() if key not in SOLUTION_OPTIONS}


def read_for(instance: Instance, solution: Path, reading: Mapping[str, Any]) -> Solution:
    from setcover_verify.formats import read_solution

    keys = (*SOLUTION_OPTIONS, "encoding", "decimal")
    options = {key: reading[key] for key in keys}
    return read_solution(solution, instance, strict=bool(reading["strict"]), **options)
