"""What a verdict says, in the words that the terminal and the HTML page share."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from setcover_verify.kernel.verdict import CLAIMED_NUMBERS, GapVerdict, Verdict
from setcover_verify.model.cover import Cover
from setcover_verify.model.instance import Instance
from setcover_verify.model.kinds import Generators
from setcover_verify.model.reading import Number

from . import gaps
from .bins import imbalance, items_text
from .numbers import counted, exact, fraction, lower, percent_up, truncated, upper

ROUND_COLUMNS = ("round", "types", "pieces", "LP cost", "bought", "discarded")


class Fact(NamedTuple):
    label: str
    value: str
    meaning: str = ""


def headline(verdict: Verdict) -> str:
    """What goes with the status, and all that qualifies it."""
    parts = [_finding(verdict)]
    if verdict.within_bound is False:
        parts.append("NOT within Theorem 1's bound")
    if verdict.assumed:
        parts.append(f"assuming that {verdict.assumed}")
    return "; ".join(parts)


def _finding(verdict: Verdict) -> str:
    if isinstance(verdict, GapVerdict):
        return gaps.finding(verdict)
    cost, bound = verdict.cost, verdict.lower_bound
    if cost is None or bound is None:
        return verdict.reason or ""
    if verdict.status == "optimal":
        return f"cost {exact(cost)}, and no cover costs less"
    if verdict.best_cost is not None and verdict.best_cost < cost:
        best = "the optimum is" if verdict.best_cost == bound else "another cover costs"
        return f"cost {exact(cost)}, but {best} {exact(verdict.best_cost)}"
    return f"cost {exact(cost)}, and no cover costs less than {lower(bound)}"


def bounds(verdict: Verdict) -> Iterator[Fact]:
    """The cost, and what bounds it from below and from above."""
    cost, bound, lp_bound = verdict.cost, verdict.lower_bound, verdict.lp_bound
    if cost is None or bound is None or lp_bound is None:
        return
    yield Fact("cost", exact(cost), "of the audited solution" if _audited(verdict) else "")
    if (rounded := _rounded_cost(verdict)) is not None:
        yield Fact("rounded cost", exact(rounded), "of the algorithm's own cover, not improved")
    if (said := getattr(verdict, "scip_optimum", None)) is not None:
        yield Fact("SCIP's optimum", f"{said:.12g}", "in floating point; this is no proof")
    if verdict.best_cost is not None and verdict.best_cost < cost:
        yield Fact(
            "best cost", exact(verdict.best_cost), f"saves {exact(cost - verdict.best_cost)}"
        )
    yield Fact(
        "lower bound", exact(bound) if bound == cost else lower(bound), "no cover costs less"
    )
    share = (
        f"cost is at most {percent_up(cost / bound - 1)} above the optimum"
        if cost > bound > 0
        else ""
    )
    yield Fact("certified gap", upper(cost - bound), share)
    # Without the cap the LP can be lower: one small piece is then a fraction of a full bin.
    capped = not isinstance(verdict._details.instance, Generators)
    scope = ", with patterns capped by the demands" if capped else ""
    if verdict.lp_value is not None:
        digits = truncated(verdict.lp_value)
        value = exact(verdict.lp_value)
        yield Fact(
            "LP optimum", value, f"exact{scope}" + ("" if digits == value else f"; {digits}")
        )
    else:
        yield Fact("LP bound", truncated(lp_bound), f"no fractional cover costs less{scope}")
    yield from _guarantees(verdict)


def _guarantees(verdict: Verdict) -> Iterator[Fact]:
    details = verdict._details
    if verdict.factor is not None and details.method != "additive":
        yield Fact("factor", exact(verdict.factor), f"cost ≤ {exact(verdict.factor)} × lower bound")
    if verdict.theorem_bound is None:
        return
    lp, worst = "LP bound", "Theorem 1's worst case"
    if verdict.factor is not None:
        lp, worst = f"{exact(verdict.factor)} × LP bound", f"{worst} plus W"
        yield Fact("factor", exact(verdict.factor), "1 + ε, paid for rounding the costs")
    if verdict.run_bound is not None:
        yield Fact("run bound", upper(verdict.run_bound), f"this run's rounds: cost ≤ {lp} + this")
    cells, *others = details.cells
    terms = (
        f"with d = {cells.width}, K = {len(cells.members)}, R = {cells.max_rounds}, "
        f"α {_equal(upper(cells.alpha))}, W = {exact(cells.largest_cost)}"
    )
    terms = f"summed over {len(details.cells)} materials" if others else terms
    yield Fact("B", upper(verdict.theorem_bound), f"{worst}, {terms}")
    if _audited(verdict):
        answer = {True: "yes", False: "no", None: "undecided"}[verdict.within_bound]
        yield Fact("within B", answer, "whether cost ≤ LP optimum + B")


def _equal(shown: str) -> str:
    return shown if shown.startswith("≤") else f"= {shown}"


def _rounded_cost(verdict: Verdict) -> Number | None:
    """Only a fresh Result knows it: a certificate holds one cover."""
    return getattr(verdict, "rounded_cost", None)


def _audited(verdict: Verdict) -> bool:
    return verdict._details.submission is not None


def remarks(verdict: Verdict) -> Iterator[Fact]:
    """What an audited solution wastes or lacks."""
    instance, submission = verdict._details.instance, verdict._details.submission
    if submission is None:
        return
    is_valid = verdict.status != "invalid"
    missing, surplus = (
        ((), verdict._details.surplus) if is_valid else imbalance(instance, submission)
    )
    for label, pieces in (("missing", missing), ("surplus", surplus)):
        if pieces:
            total = counted(sum(copies for _, copies in pieces), "piece")
            yield Fact(label, total, items_text(instance, pieces))
    if empty := sum(use.times for use in submission.patterns if not use.items):
        yield Fact("empty bins", exact(empty), "charged like any other")
    if submission.unknown:
        shown = "; ".join(text[:60] for text in submission.unknown[:5])
        yield Fact("unknown", counted(len(submission.unknown), "piece"), shown)


def round_rows(verdict: Verdict) -> list[tuple[str, ...]]:
    """Theorem 1's rounds, under ROUND_COLUMNS."""
    rows: list[tuple[str, ...]] = []
    materials = verdict._details.instance.by_material
    for material, run in zip(materials, verdict._details.runs, strict=False):
        of = f"{(material or 'other')[:20]}: " if len(materials) > 1 else ""
        rows += [(f"{of}tiny", "", "", "", "", exact(run.tiny))] if run.tiny else []
        for number, (types, pieces, lp, bought, discarded) in enumerate(run.rounds, 1):
            paid = truncated(lp), exact(bought), exact(discarded)
            rows.append((f"{of}{number}", str(types), exact(pieces), *paid))
    return rows


def rejected_fact(instance: Instance, cover: Cover) -> Iterator[Fact]:
    if cover.rejected:
        total = counted(sum(copies for _, copies in cover.rejected), "piece")
        yield Fact("rejected", total, items_text(instance, cover.rejected))


def summary(verdict: Verdict, *, solution: bool = True) -> dict[str, Any]:
    """The object of `--json`. Numbers are exact, as strings."""
    if isinstance(verdict, GapVerdict):
        return gaps.summary(verdict)
    details = verdict._details
    data: dict[str, Any] = {"status": verdict.status}
    data |= {} if verdict.reason is None else {"reason": verdict.reason}
    data |= {} if verdict.assumed is None else {"assumed": verdict.assumed}
    data |= dict.fromkeys(("cost", "lower_bound", "lp_bound"))
    numbers = ((name, getattr(verdict, name)) for name in CLAIMED_NUMBERS)
    data |= {name: fraction(value) for name, value in numbers if value is not None}
    if verdict.cost is not None and verdict.lower_bound is not None:
        data["gap"] = fraction(verdict.cost - verdict.lower_bound)
    if (rounded := _rounded_cost(verdict)) is not None:
        data["rounded_cost"] = fraction(rounded)
    if (said := getattr(verdict, "scip_optimum", None)) is not None:
        data["scip_optimum"] = said
    if details.method is not None:
        # Theorem 9 and Lemma 10 round once.
        data |= {"method": details.method, "rounds": verdict.rounds if details.runs else 1}
    if details.submission is not None and verdict.cost is not None:
        data["within_bound"] = verdict.within_bound
        data["surplus"] = {str(item): copies for item, copies in details.surplus}
        data["empty_bins"] = details.empty_bins
    if solution and details.cover is not None:
        data["solution"] = details.cover.to_dict()
    return data
