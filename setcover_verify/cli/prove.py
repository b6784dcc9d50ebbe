"""`prove`: machine-check the paper's claims."""

import textwrap
from collections import Counter
from collections.abc import Sequence
from difflib import get_close_matches
from pathlib import Path
from typing import Any

import click

from setcover_verify.formats.text.files import write_atomically
from setcover_verify.model.errors import InputError
from setcover_verify.model.reading import brief
from setcover_verify.runtime.progress import tell
from setcover_verify.smt.claim import Claim, Sizes
from setcover_verify.smt.claims import CATALOGUE
from setcover_verify.smt.prover import Outcome, decide, to_smtlib

from .common import FILE, Exit, json_option, leave, progress_bar, require_writable, say, say_json


@click.command("prove")
@click.argument("names", nargs=-1, metavar="[CLAIM]...")
@click.option("--list", "only_list", is_flag=True, help="Show the claims; prove nothing.")
@click.option("--smtlib", type=FILE, metavar="FILE", help="Write z3's queries to FILE.")
@click.option(
    "--size",
    type=click.IntRange(min=1),
    metavar="N",
    help="Take the claims that go size by size up to N, in place of their own bounds.",
)
@click.option(
    "--time-limit",
    type=float,
    default=300,
    show_default=True,
    metavar="SECONDS",
    help="Leave a claim undecided after so long.",
)
@json_option
def command(
    names: Sequence[str],
    only_list: bool,
    smtlib: Path | None,
    size: int | None,
    time_limit: float,
    as_json: bool,
) -> None:
    """Have z3 prove steps of the paper, and refute slips and misreadings. Without CLAIM, all.

    \b
    Examples:
      setcover-verify prove --list
      setcover-verify prove prop7-ii-all-n appendix-b-edges
      setcover-verify prove hall-sufficient --size 5 --smtlib hall.smt2

    Exits with 0 when each claim has its expected status, 1 when one has the opposite, and 3 when
    one is undecided.
    """
    claims = [_find(name, size) for name in dict.fromkeys(names or CATALOGUE)]
    require_writable(smtlib)
    if smtlib is not None:
        write_atomically(smtlib, "\n".join(map(to_smtlib, claims)))
    if only_list:
        if as_json:
            say_json({"claims": [_summary(claim) for claim in claims]})
        else:
            say("\n".join(_paragraph(claim, f"to be {claim.expected}") for claim in claims))
        return

    outcomes = []
    for done, claim in enumerate(claims):
        with progress_bar(claim.name):
            tell(claim.name, done / len(claims))
            outcomes.append(decide(claim, time_limit))
        if not as_json:
            say(_outcome_text(outcomes[-1]))
    surprises = {o.status for o in outcomes if o.status != o.claim.expected}
    if as_json:
        say_json({"claims": [_outcome_json(outcome) for outcome in outcomes]})
    else:
        say(_totals(outcomes))
    if surprises:
        leave(Exit.UNDECIDED if surprises == {"undecided"} else Exit.FALSE)


def _find(name: str, size: int | None) -> Claim:
    if name not in CATALOGUE:
        similar = [known for known in CATALOGUE if name and known.startswith(name.lower())]
        similar = similar or get_close_matches(name.lower(), CATALOGUE)
        advice = f"did you mean {' or '.join(similar)}?" if similar else "`prove --list` has all"
        raise InputError(f"there is no claim {brief(name)}; {advice}")
    claim = CATALOGUE[name]
    if size is None or not isinstance(claim.proof, Sizes):
        return claim
    if size > claim.proof.largest:
        raise InputError(f"--size is {size}, but {name} goes up to {claim.proof.largest} at most")
    return claim.up_to(size)


def _summary(claim: Claim) -> dict[str, Any]:
    return {
        "name": claim.name,
        "statement": claim.statement,
        "scope": claim.exact_scope(),
        "expected": claim.expected,
    }


def _outcome_json(outcome: Outcome) -> dict[str, Any]:
    return _summary(outcome.claim) | {
        "status": outcome.status,
        "seconds": round(outcome.seconds, 3),
        "counterexample": outcome.counterexample,
        "reason": outcome.reason,
    }


def _paragraph(claim: Claim, headline: str, *remarks: str) -> str:
    texts = (claim.statement, f"Scope: {claim.exact_scope()}.", *remarks)
    lines = [textwrap.fill(t, 100, initial_indent="  ", subsequent_indent="  ") for t in texts]
    return "\n".join([f"{claim.name}: {headline}", *lines])


def _outcome_text(outcome: Outcome) -> str:
    headline: str = outcome.status
    if outcome.status != outcome.claim.expected:
        headline += f", but should be {outcome.claim.expected}"
    elif outcome.status == "refuted":
        headline += ", as expected"
    remarks = [f"Counterexample: {outcome.counterexample}"] if outcome.counterexample else []
    remarks += [outcome.reason] if outcome.reason else []
    return _paragraph(outcome.claim, f"{headline} ({outcome.seconds:.2f} s)", *remarks)


def _totals(outcomes: Sequence[Outcome]) -> str:
    counts = ", ".join(f"{n} {status}" for status, n in Counter(o.status for o in outcomes).items())
    odd = [outcome.claim.name for outcome in outcomes if outcome.status != outcome.claim.expected]
    ending = f"not as expected: {', '.join(odd)}" if odd else "all as expected"
    return f"{counts} in {sum(outcome.seconds for outcome in outcomes):.1f} s; {ending}"
