"""`test`: property-test a solver written in any language."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click
from hypothesis.errors import InvalidArgument
from hypothesis.strategies import SearchStrategy

from setcover_verify.formats import LAYOUTS
from setcover_verify.model.errors import InputError
from setcover_verify.model.instance import KINDS, Instance
from setcover_verify.report.text import printable
from setcover_verify.testing.campaign import Campaign
from setcover_verify.testing.claims import Guarantee
from setcover_verify.testing.evidence import DEFAULT_FOLDER, certify, save
from setcover_verify.testing.messages import describe
from setcover_verify.testing.outside import FILE_FORMATS, OutsideSolver, Trial
from setcover_verify.testing.process import split_command

from . import common
from .common import Exit

if TYPE_CHECKING:
    import strategies  # where mypy finds the package in the source tree
else:
    from setcover_verify import strategies

Decorator = Callable[[Callable[..., None]], Callable[..., None]]


def _seconds(context: click.Context, option: click.Parameter, value: float) -> float:
    if not value > 0:  # NaN too
        raise click.BadParameter(f"{value} is not a positive number of seconds.")
    return value


def _option(name: str, default: Any, text: str, **more: Any) -> Decorator:
    return click.option(name, default=default, show_default=default is not None, help=text, **more)


def _whole(name: str, default: int | None, text: str, least: int = 0) -> Decorator:
    return _option(name, default, text, type=click.IntRange(least), metavar="N")


@click.command("test")
@click.option("--solver", required=True, metavar="'CMD {}'", help="{} stands for the file.")
@_option("--kind", "bin_packing", "The problem.", type=click.Choice(list(KINDS)))
@_option("--claim", "feasible", "What answers are.", type=click.Choice(["feasible", "optimal"]))
@_option("--additive", None, "Claim that cost ≤ R · OPT + A.", metavar="A")
@_option("--ratio", None, "The R of that claim, such as 11/9.", metavar="R")
@click.option("--no-surplus", is_flag=True, help="Pieces beyond the demand are a fault.")
@_whole("--examples", 200, "How many instances to try.", least=1)
@_whole("--seed", 0, "Another seed gives other instances.")
@_whole("--min-size", 0, "The fewest items, counted with their demands.")
@_whole("--max-size", None, "The most items. Default: 16 for bin_packing, else 12.")
@_whole("--max-capacity", 1000, "The largest capacity.", least=1)
@_whole("--places", 0, "The most decimal places.")
@_option("--format", "json", "The file's format.", type=click.Choice(list(FILE_FORMATS)))
@_option(
    "--layout", None, "The output's layout. Default: json or bins.", type=click.Choice(LAYOUTS)
)
@_option("--items-by", "number", "What the output lists.", type=click.Choice(["number", "size"]))
@_option("--first-index", None, "The first item's number. Default: 0.", type=click.IntRange(0, 1))
@_option("--time-limit", 10.0, "For one call.", callback=_seconds, metavar="SECONDS")
@_option("--shrink-time", 120.0, "For all shrinking.", callback=_seconds, metavar="SECONDS")
@click.option(
    "-o",
    "--output",
    type=common.FILE,
    metavar="FOLDER",
    help=f"Save a counterexample here. Default: a new folder, {DEFAULT_FOLDER}.",
)
@common.json_option
def command(**options: Any) -> None:
    """Run a solver on generated instances, and shrink the first that it gets wrong.

    The solver reads the file that {} names and prints a solution: JSON, or one bin a line, with
    items numbered from 0. A wrong answer, a crash, a hang and unreadable output are findings, and
    give exit code 1.

    \b
    Example:
      setcover-verify test --solver './pack {}' --format bpp --claim optimal
    """
    solver, instances = _solver(options), _instances(options)
    _require_folder(options["output"])
    campaign, interrupted = Campaign(solver, options["shrink_time"]), False
    try:
        with common.progress_bar("testing"), _stoppable():
            campaign.run(instances, options["examples"], options["seed"])
    except KeyboardInterrupt:
        if campaign.finding is None:
            raise
        interrupted = True
    claim = _claim(solver.guarantee)
    summary = {"claim": claim, "examples": campaign.examples, "seed": options["seed"]}
    if campaign.finding is not None:
        code = Exit.INTERRUPTED if interrupted else Exit.FALSE
        facts, lines = _present(campaign, campaign.finding, solver, options["output"])
    elif campaign.undecided:
        reason = f"{campaign.undecided} of {campaign.examples} answers could not be judged"
        code, facts = Exit.UNDECIDED, {"status": "undecided", "reason": reason}
        lines = [f"undecided: {reason}; lower --max-size"]
    else:
        code, facts = Exit.HOLDS, {"status": "passed"}
        lines = [f"passed: the answers to {campaign.examples} instances were {claim}"]
    if options["as_json"]:
        common.say_json({"status": facts["status"]} | summary | facts)
    else:
        common.say("\n".join(map(printable, lines)))
    common.leave(code)


def _solver(options: dict[str, Any]) -> OutsideSolver:
    kind, format = options["kind"], options["format"]
    if kind not in (FILE_FORMATS[format] or KINDS):
        raise InputError(f"the format {format} cannot hold kind {kind}; json holds every kind")
    if options["items_by"] == "size" and kind in ("generators", "rejection", "train_delivery"):
        raise InputError(f"sizes do not identify the items of kind {kind}; use --items-by number")
    guarantee, additive, ratio = None, options["additive"], options["ratio"]
    if options["claim"] == "optimal" or (additive, ratio) != (None, None):
        guarantee = Guarantee.read(
            0 if additive is None else additive, 1 if ratio is None else ratio
        )
    reading = {key: options[key] for key in ("time_limit", "layout", "items_by", "first_index")}
    words = split_command(options["solver"])
    return OutsideSolver(words, format, guarantee, not options["no_surplus"], **reading)


def _instances(options: dict[str, Any]) -> SearchStrategy[Instance]:
    limits = {key: options[key] for key in ("min_size", "max_size", "max_capacity", "places")}
    try:
        if options["kind"] == "bin_packing":
            instances = strategies.bin_packings(**limits)
        else:
            instances = strategies.instances(kinds=options["kind"], **limits)
    except InvalidArgument as error:
        message = str(error)
        for key in limits:
            message = message.replace(key, f"--{key.replace('_', '-')}")
        raise InputError(message) from None
    if options["format"] == "bpp" and (limits["max_size"] or limits["min_size"]) > 10**5:
        raise InputError("the format bpp has a line for each item; use --format csp for so many")
    return instances


def _require_folder(folder: Path | None) -> None:
    """Refuse now, not after the search, a place where nothing can be saved."""
    path = (folder or Path()).absolute()
    while not path.exists():
        path = path.parent
    if not path.is_dir():
        raise InputError(f"cannot write into {folder}: {path} is not a folder")
    common.require_writable(path / "certificate.json")


@contextmanager
def _stoppable() -> Iterator[None]:
    """The solver has a session of its own, so a SIGTERM must reach it through our clean-up."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    previous = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, previous)


def _claim(guarantee: Guarantee | None) -> str:
    if guarantee is None:
        return "feasible"
    return "optimal" if guarantee == Guarantee() else f"within {guarantee.formula()}"


def _present(
    campaign: Campaign, trial: Trial, solver: OutsideSolver, folder: Path | None
) -> tuple[dict[str, Any], list[str]]:
    """Save the finding; return its JSON summary and its text."""
    fault = trial.fault
    assert fault is not None
    with common.progress_bar("certifying"):
        result = certify(trial, solver)
    files = save(trial, solver.format, result, folder)
    shown = trial.answer or _excerpt(trial.call.stdout)
    lines = [f"counterexample in example {campaign.examples}: {fault.status}"]
    lines += describe(trial.instance, shown, fault)
    if trial.answer is None and trial.call.stderr.strip():
        lines.append(f"{'last error:':<14}{_excerpt(trial.call.stderr.strip().splitlines()[-1])}")
    if "unknown item" in fault.reason and solver.items_by == "number" and not solver.first_index:
        lines.append("note: items were read as numbers from 0; see --first-index and --items-by")
    if not campaign.shrunk:
        lines.append("note: shrinking was cut short, so a smaller counterexample may exist")
    if campaign.repeats is False:
        lines.append("note: a second run did not fail this way; the solver is not deterministic")
    lines.append(f"{'saved:':<14}{', '.join(map(str, files.values()))}")
    facts = {
        "status": "counterexample",
        "fault": fault.status,
        "reason": fault.reason,
        "instance": trial.instance.to_dict(),
        "cost": None if fault.cost is None else str(fault.cost),
        "best_cost": None if fault.better is None else str(fault.better[1]),
        "shrunk": campaign.shrunk,
        "repeats": campaign.repeats,
        "files": {role: str(path) for role, path in files.items()},
    }
    return facts, lines


def _excerpt(output: bytes) -> str:
    text = output[:200].decode(errors="replace").strip()
    return (text + ("..." if len(output) > 200 else "")) or "(no output)"
