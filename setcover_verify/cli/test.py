"""`test`: property-test a solver written in any language."""

import signal
import tempfile
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click
from click.core import ParameterSource
from hypothesis.configuration import set_hypothesis_home_dir
from hypothesis.errors import InvalidArgument
from hypothesis.strategies import SearchStrategy

from setcover_verify.formats import LAYOUTS
from setcover_verify.model.errors import InputError
from setcover_verify.model.instance import KINDS
from setcover_verify.report.text import printable
from setcover_verify.testing.campaign import Campaign
from setcover_verify.testing.claims import Guarantee, claimed
from setcover_verify.testing.evidence import DEFAULT_FOLDER, account, certify, save
from setcover_verify.testing.messages import clipped
from setcover_verify.testing.running.outside import FILE_FORMATS, OutsideSolver
from setcover_verify.testing.running.process import split_command
from setcover_verify.testing.trials import Subject, Trial

from . import common
from .common import Exit

if TYPE_CHECKING:
    import strategies  # where mypy finds the package in the source tree
else:
    from setcover_verify import strategies

Decorator = Callable[[Callable[..., None]], Callable[..., None]]

_JOB_OPTIONS = ("kerf", "trim", "materials", "stock", "shortage")
_KINDS = [*KINDS, "set_cover"]


def _seconds(context: click.Context, option: click.Parameter, value: float | None) -> float | None:
    if value is not None and not value > 0:  # NaN too
        raise click.BadParameter(f"{value} is not a positive number of seconds.")
    return value


def _option(name: str, default: Any, text: str, **more: Any) -> Decorator:
    return click.option(name, default=default, show_default=default is not None, help=text, **more)


def _whole(name: str, default: int | None, text: str, least: int = 0) -> Decorator:
    return _option(name, default, text, type=click.IntRange(least), metavar="N")


@click.command("test")
@click.option("--solver", required=True, metavar="'CMD {}'", help="{} stands for the file.")
@_option("--kind", "bin_packing", "The problem.", type=click.Choice(_KINDS))
@_option("--claim", "feasible", "What answers are.", type=click.Choice(["feasible", "optimal"]))
@_option("--additive", None, "Claim that cost ≤ R · OPT + A.", metavar="A")
@_option("--ratio", None, "The R of that claim, such as 11/9.", metavar="R")
@click.option("--no-surplus", is_flag=True, help="Pieces beyond the demand are a fault.")
@click.option(
    "--metamorphic", is_flag=True, help="Judge the claim by changed copies, with no optimum."
)
@_whole("--examples", 200, "How many instances to try.", least=1)
@_whole("--seed", 0, "Another seed gives other instances.")
@_whole("--min-size", 0, "The fewest items, counted with their demands.")
@_whole("--max-size", None, "The most items. Default: 16 for bin_packing, else 12.")
@_whole("--max-capacity", 1000, "The largest capacity.", least=1)
@_whole("--places", 0, "The most decimal places.")
@click.option("--float-exact", is_flag=True, help="Only numbers that floats hold exactly.")
@click.option(
    "--with",
    "job",
    multiple=True,
    type=click.Choice(_JOB_OPTIONS),
    help="Draw cutting jobs with this. Repeatable.",
)
@click.option("--planted", is_flag=True, help="Instances of any size, built from their optima.")
@click.option(
    "--keep-running", is_flag=True, help="Start the solver once; exchange a line for each instance."
)
@_option("--format", "json", "The file's format.", type=click.Choice(list(FILE_FORMATS)))
@_option(
    "--layout", None, "The output's layout. Default: json or bins.", type=click.Choice(LAYOUTS)
)
@_option("--items-by", "number", "What the output lists.", type=click.Choice(["number", "size"]))
@_option("--first-index", None, "The first item's number. Default: 0.", type=click.IntRange(0, 1))
@_option("--time-limit", 10.0, "For one call.", callback=_seconds, metavar="SECONDS")
@_option("--shrink-time", 120.0, "For all shrinking.", callback=_seconds, metavar="SECONDS")
@_option(
    "--total-time",
    None,
    "For the search and the shrinking.",
    type=float,
    callback=_seconds,
    metavar="SECONDS",
)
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
    give exit code 1. With --keep-running it reads an instance a line from standard input, and
    answers each with a line.

    \b
    Example:
      setcover-verify test --solver './pack {}' --format bpp --claim optimal
    """
    defaulted = click.get_current_context().get_parameter_source("kind") is ParameterSource.DEFAULT
    if options["format"] == "orlib-scp" and (defaulted or options["kind"] == "generators"):
        options["kind"] = "set_cover"
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        subject, instances = _subject(options, Path(folder)), _instances(options)
        _require_folder(options["output"])
        campaign = Campaign(subject, options["shrink_time"], options["total_time"], common.warn)
        interrupted = False
        set_hypothesis_home_dir(Path(folder, "hypothesis"))  # leave nothing in the user's folder
        try:
            with common.progress_bar("testing"), _stoppable():
                campaign.run(instances, options["examples"], options["seed"])
        except KeyboardInterrupt:
            interrupted = True
        finally:
            set_hypothesis_home_dir(None)
    claim = _claim(subject.guarantee)
    summary = {"claim": claim, "examples": campaign.examples, "seed": options["seed"]}
    verdict = f"consistent with being {claim}" if subject.metamorphic else claim
    passed = f"the answers to {campaign.examples - campaign.undecided} instances were {verdict}"
    if campaign.finding is not None:
        code = Exit.INTERRUPTED if interrupted else Exit.FALSE
        facts, lines = _present(campaign, campaign.finding, options)
    elif interrupted:
        code, facts = Exit.INTERRUPTED, common.failure_json("interrupted", f"so far, {passed}")
        lines = [f"interrupted: so far, {passed}"]
    elif campaign.undecided or not campaign.examples:
        reason = f"{campaign.undecided} of {campaign.examples} answers could not be judged"
        reason = reason if campaign.examples else "no answer came within the total time"
        code, facts = Exit.UNDECIDED, {"status": "undecided", "reason": reason}
        lines = [f"undecided: {reason}; lower --max-size"]
    else:
        code, facts, lines = Exit.HOLDS, {"status": "passed"}, [f"passed: {passed}"]
        if campaign.out_of_time:
            warnings.warn(f"the total time allowed only {campaign.examples} examples", stacklevel=1)
    if options["as_json"]:
        common.say_json({"status": facts["status"]} | summary | facts)
    else:
        common.say("\n".join(map(printable, lines)))
    common.leave(code)


def _subject(options: dict[str, Any], folder: Path) -> Subject:
    kind, format = options["kind"], options["format"]
    if kind not in (FILE_FORMATS[format] or _KINDS):
        raise InputError(f"the format {format} cannot hold kind {kind}; json holds every kind")
    if options["job"] and format != "json":
        raise InputError(f"the format {format} cannot hold all that --with draws; use json")
    alike = kind in ("generators", "set_cover", "rejection", "train_delivery")
    if options["items_by"] == "size" and (alike or "materials" in options["job"]):
        raise InputError(f"sizes do not identify these items of kind {kind}; use --items-by number")
    claim = (options[key] for key in ("claim", "additive", "ratio", "metamorphic"))
    talking = {key: options[key] for key in ("layout", "items_by", "first_index", "keep_running")}
    words = split_command(options["solver"], reads_files=not options["keep_running"])
    plain = "sets" if kind == "set_cover" else "bins"
    solver = OutsideSolver(words, format, folder, plain_layout=plain, **talking)
    surplus, time_limit = not options["no_surplus"], options["time_limit"]
    return Subject(solver, claimed(*claim), surplus, time_limit, options["metamorphic"])


def _instances(options: dict[str, Any]) -> SearchStrategy[Any]:
    kind, sizes = options["kind"], {key: options[key] for key in ("min_size", "max_size")}
    limits = sizes | {"max_capacity": options["max_capacity"]}
    numbers = {key: options[key] for key in ("places", "float_exact")}
    job = dict.fromkeys(options["job"], True)
    if options["planted"] and kind not in ("bin_packing", "set_cover"):
        raise InputError(f"--planted is for bin_packing and set_cover, not for {kind}")
    if (options["planted"] or kind == "set_cover") and (job or options["places"]):
        raise InputError("--planted and set_cover draw whole numbers, without --places or --with")
    if options["format"] == "bpp" and (sizes["max_size"] or sizes["min_size"]) > 10**5:
        raise InputError("the format bpp has a line for each item; use --format csp for so many")
    try:
        if kind == "set_cover":
            return (strategies.planted_set_covers if options["planted"] else strategies.set_covers)(
                **sizes
            )
        if options["planted"]:
            return strategies.planted_packings(**limits)
        if kind == "bin_packing":
            return strategies.bin_packings(**limits, **numbers, **job)
        return strategies.instances(kinds=kind, **limits, **numbers, **job)
    except InvalidArgument as error:
        message = str(error)
        for key in (*limits, *numbers):
            message = message.replace(key, f"--{key.replace('_', '-')}")
        raise InputError(message) from None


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
    """The solver has a session of its own, so these signals must reach it through our clean-up."""
    names = ("SIGTERM", "SIGHUP") if threading.current_thread() is threading.main_thread() else ()
    previous = {
        number: signal.signal(number, signal.default_int_handler)
        for number in (getattr(signal, name) for name in names if hasattr(signal, name))
        if signal.getsignal(number) is not signal.SIG_IGN  # as under nohup
    }
    try:
        yield
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)


def _claim(guarantee: Guarantee | None) -> str:
    if guarantee is None:
        return "feasible"
    return "optimal" if guarantee == Guarantee() else f"within {guarantee.formula()}"


def _present(
    campaign: Campaign, trial: Trial, options: dict[str, Any]
) -> tuple[dict[str, Any], list[str]]:
    """Save the finding; return its JSON summary and its text."""
    fault = trial.fault
    assert fault is not None
    with common.progress_bar("certifying"):
        result = certify(trial, fault, not options["no_surplus"])
    whole = account(campaign, trial)
    if (
        "unknown item" in fault.reason
        and options["items_by"] == "number"
        and not options["first_index"]
    ):
        whole.append(
            "note: the output was read as numbers from 0; see --first-index and --items-by"
        )
    lines = clipped(whole)
    report = None if lines == whole else whole
    files = save(trial, options["format"], result, report, options["output"])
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
