"""Put a claim's obligations to z3, or write them out for another solver."""

import textwrap
import time
from dataclasses import dataclass

from setcover_verify.model.errors import LimitError

from .claim import Claim, Obligation, Status
from .solver import Model, deadline_after, find_model, satisfiable


@dataclass(frozen=True)
class Outcome:
    """What z3 made of a claim."""

    claim: Claim
    status: Status
    seconds: float
    obligations: int
    """How many were proved, each from premises that were shown satisfiable."""
    counterexample: str | None = None
    reason: str | None = None
    """Why the claim is undecided."""


def decide(claim: Claim, time_limit: float | None = None) -> Outcome:
    """Prove or refute a claim. Neither `unknown` nor a vacuous proof counts as proved."""
    started = time.monotonic()
    deadline = deadline_after(time_limit)
    status: Status = "undecided"
    counterexample = None
    reason: str | None = "The claim has no obligations."
    proved = 0
    for obligation in claim.obligations():
        try:
            counterexample = _counterexample(obligation, deadline)
        except LimitError as error:
            status, reason = "undecided", f"At '{obligation.name}': {error}."
            break
        if counterexample is not None:
            status, reason = "refuted", None
            break
        status, reason = "proved", None
        proved += 1
    return Outcome(claim, status, time.monotonic() - started, proved, counterexample, reason)


def _counterexample(obligation: Obligation, deadline: float) -> str | None:
    premises = obligation.premises()
    model = find_model(premises + obligation.negated_conclusion(), deadline)
    if model is not None:
        return obligation.explain(model) if obligation.explain else _listing(obligation, model)
    if not satisfiable(premises, deadline):
        raise LimitError("the premises contradict each other, so the proof would be vacuous")
    return None


def _listing(obligation: Obligation, model: Model) -> str:
    values = ", ".join(f"{name} = {value}" for name, value in sorted(model.items()))
    return f"'{obligation.name}' fails" + (f" at {values}." if values else ".")


def to_smtlib(claim: Claim) -> str:
    """Write the very queries that `decide` asks, as one SMT-LIB 2 script."""
    legend = (
        "Each obligation asks twice. The first answer must be sat: the premises can hold. "
        "The second is unsat when they imply the conclusion, and sat at a counterexample."
    )
    paragraphs = [
        f"{claim.name}: {claim.statement}",
        f"Scope: {claim.exact_scope()}. Expected: {claim.expected}.",
        legend,
    ]
    parts = [
        textwrap.fill(text, 100, initial_indent="; ", subsequent_indent="; ") + "\n"
        for text in paragraphs
    ]
    for obligation in claim.obligations():
        # Not push and pop: z3 is much weaker at non-linear arithmetic when incremental.
        for question, goal in ("premises", ""), ("conclusion", obligation.negated_conclusion()):
            parts.append(f"\n; {obligation.name}: {question}\n(set-logic ALL)\n")
            parts.append(f"{obligation.premises()}{goal}(check-sat)\n(reset)\n")
    return "".join(parts)
