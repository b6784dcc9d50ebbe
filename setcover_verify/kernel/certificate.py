"""The entry point: derive a verdict from a certificate, and compare it with the claim."""

import json
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from fractions import Fraction
from os import PathLike
from typing import Any

from setcover_verify.model.cover import Cover, judge, with_bins_stated, with_rejections_stated
from setcover_verify.model.errors import CertificateError, InputError, LimitError, MisfitError
from setcover_verify.model.instance import Instance, Json
from setcover_verify.model.limits import MAX_CERTIFICATE_BYTES, MAX_PROOF_DIGITS, metered
from setcover_verify.model.packing import Packing
from setcover_verify.model.reading import Pattern, brief, fields, index, number, parse_json, string

from .bounds.duals import Dual, Totals
from .bounds.tree import check_tree
from .priced import Priced
from .rounding.cells import Cells, read_chains
from .rounding.guarantees import check_additive, check_factor
from .verdict import CLAIMED_NUMBERS, Details, Verdict, claim_of

FORMAT = "setcover-verify-certificate"
VERSION = 1
_HEADER = "format version instance"
_COVERED = f"{_HEADER} cover dual"


def check(
    certificate: Json | str | PathLike[str],
    *,
    instance: Instance | None = None,
    solution: Cover | None = None,
) -> Verdict:
    """Check a certificate, given as a dict or a path.

    With `instance`, it must be about that instance, names aside, and the verdict uses that
    instance's names. With `solution`, it must be about that solution, in any order of patterns.
    Raises CertificateError if it is rejected, LimitError if it demands too much work, and
    InputError if the file cannot be read.
    """
    if not isinstance(instance, Instance | None):
        raise InputError(f"instance must be an Instance, not {brief(instance)}")
    if not isinstance(solution, Cover | None):
        raise InputError(f"solution must be a Solution, not {brief(solution)}")
    if isinstance(certificate, str | PathLike):
        certificate = load(certificate)
    with _rejecting():
        if instance is not None:
            certificate = _about_instance(certificate, instance)
        if solution is not None:
            certificate = _about_solution(certificate, solution)
    verdict = derive(certificate)
    with _rejecting():
        stated = fields(certificate.get("claim"), "claim", "status", " ".join(CLAIMED_NUMBERS))
        claim = {"status": string(stated["status"], "claim.status")}
        for key in filter(stated.__contains__, CLAIMED_NUMBERS):
            claim[key] = str(number(stated[key], f"claim.{key}", MAX_PROOF_DIGITS))
    derived = claim_of(verdict)
    for key in ("status", *CLAIMED_NUMBERS):
        if claim.get(key) != derived.get(key):
            shown = f"{key} is stated as {brief(claim.get(key))}"
            raise CertificateError("claim", f"{shown}, but derived as {brief(derived.get(key))}")
    return verdict


def load(path: str | PathLike[str]) -> Json:
    """The object in a certificate file; never a string, which `check` would take for a path."""
    data = bytearray()
    try:
        with open(path, "rb") as file:
            while chunk := file.read(2**20):
                data += chunk
                if len(data) > MAX_CERTIFICATE_BYTES:
                    raise LimitError(f"{path} is larger than {MAX_CERTIFICATE_BYTES} bytes")
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read {path}: {getattr(error, 'strerror', error)}") from None
    with _rejecting():
        try:
            return _certificate(parse_json(data.decode(json.detect_encoding(data))))
        except UnicodeDecodeError as error:
            raise InputError(f"byte {error.start} is not valid {error.encoding}") from None


def derive(certificate: Json) -> Verdict:
    """All that the evidence in a certificate proves. Its `claim` is not looked at."""
    with _rejecting(), metered():
        verdict = _verdict(certificate)
        for key in CLAIMED_NUMBERS:  # a claim must be able to state them
            number(getattr(verdict, key) or 0, f"the derived {key}", MAX_PROOF_DIGITS)
        return verdict


def _certificate(value: object) -> Json:
    if not isinstance(value, Mapping) or value.get("format") != FORMAT:
        raise InputError(f"a certificate is an object whose format is '{FORMAT}'")
    return value


def instance_of(certificate: Json) -> Instance:
    with _rejecting():
        version = _certificate(certificate).get("version")
        if type(version) is not int or version != VERSION:
            raise InputError(f"version is {brief(version)}, but this release reads {VERSION}")
        return Instance.from_dict(certificate.get("instance", {}))


def _about_instance(certificate: Json, instance: Instance) -> Json:
    if _unnamed(instance) != _unnamed(instance_of(certificate)):
        raise CertificateError("instance", "the certificate is about another instance")
    return {**certificate, "instance": instance.to_dict()}


def _about_solution(certificate: Json, solution: Cover) -> Json:
    """An audit goes on with the user's own copy, so that messages number its patterns."""
    instance = instance_of(certificate)
    audit = _audit_part(certificate) if "audit" in certificate else None
    if audit is None and "cover" not in certificate:
        raise CertificateError("solution", "the certificate is about no solution")
    stated = Cover.from_dict(certificate["cover"] if audit is None else audit["solution"])
    if _content(instance, with_rejections_stated(instance, stated)) != _content(instance, solution):
        raise CertificateError("solution", "the certificate is about another solution")
    if audit is None:
        return certificate
    own = with_bins_stated(instance, solution).to_dict()
    return {**certificate, "audit": {**audit, "solution": own}}


def _content(instance: Instance, solution: Cover) -> object:
    """All that a verdict depends on. Unknown pieces are free text, so only their number counts."""
    times: Counter[tuple[Pattern, int | None]] = Counter()
    only_type = 0 if isinstance(instance, Packing) and len(instance.rooms) == 1 else None
    for items, count, bin_type in solution.patterns:
        times[items, only_type if bin_type is None else bin_type] += count
    return dict(times), solution.rejected, solution.cost, len(solution.unknown)


def _verdict(certificate: Json) -> Verdict:
    instance = instance_of(certificate)
    if "unfit_item" in certificate:
        return _infeasible(instance, certificate)
    if "audit" in certificate:
        return _audited(instance, certificate)
    fields(certificate, "the certificate", _COVERED, "claim proof fractional order rounding")
    if ("order" in certificate) != _is_additive(certificate.get("rounding")):
        raise InputError("order comes with an audit or an additive rounding, and only then")
    return _covered(instance, certificate)


@contextmanager
def _rejecting() -> Iterator[None]:
    """Inside a certificate, unusable input is a reason to reject."""
    try:
        yield
    except InputError as error:
        if isinstance(error, LimitError):
            raise LimitError(str(error)) from None
        raise CertificateError("form", str(error)) from None
    except ValueError as error:
        if "integer string conversion" not in str(error):
            raise
        raise LimitError("a derived number has too many digits to be written out") from None
    except MemoryError:
        raise LimitError("checking needs more memory than is available") from None


def _unnamed(instance: Instance) -> dict[str, Any]:
    data = instance.to_dict()
    return data | {"items": [item | {"name": None} for item in data["items"]]}


def _is_additive(rounding: object) -> bool:
    return isinstance(rounding, Mapping) and rounding.get("method") == "additive"


def _infeasible(instance: Instance, certificate: Json) -> Verdict:
    """Patterns are closed under subsets: an item that does not fit alone fits nowhere."""
    fields(certificate, "the certificate", f"{_HEADER} unfit_item", "claim")
    item = index(certificate["unfit_item"], "unfit_item", len(instance.demands))
    try:
        instance.realise(((item, 1),))
    except MisfitError as error:
        if instance.demands[item]:
            reason = f"no cover exists: a pattern with only {instance.label(item)} {error}"
            return Verdict(status="infeasible", reason=reason, _details=Details(instance))
    raise CertificateError("unfit_item", f"item {item} fits a pattern or is not demanded")


def _audit_part(certificate: Json) -> Json:
    data = fields(certificate["audit"], "audit", "solution allow_surplus")
    if not isinstance(data["allow_surplus"], bool):
        raise InputError("audit.allow_surplus must be true or false")
    return data


def _assumption(instance: Instance, stated: Cover) -> str | None:
    if len(with_rejections_stated(instance, stated).patterns) < len(stated.patterns):
        return "a piece that is alone and has no stated bin is rejected where that is cheaper"
    choice = instance.open_choice()
    if choice and any(use.bin is None for use in stated.patterns):
        return f"each pattern with no stated {choice} takes the cheapest that holds it"
    return None


def _audited(instance: Instance, certificate: Json) -> Verdict:
    data = _audit_part(certificate)
    stated = Cover.from_dict(data["solution"], "audit.solution")
    submission, assumed = with_rejections_stated(instance, stated), _assumption(instance, stated)
    try:
        cost, surplus = judge(instance, submission, data["allow_surplus"])
    except MisfitError as error:
        if "cover" in certificate:
            raise CertificateError("audit.solution", str(error)) from None
        fields(certificate, "the certificate", f"{_HEADER} audit", "claim")
        details = Details(instance, submission=submission)
        return Verdict(status="invalid", reason=str(error), assumed=assumed, _details=details)
    fields(certificate, "the certificate", f"{_COVERED} audit", "claim proof fractional order")
    best = _covered(instance, certificate, cost)
    empty = sum(use.times for use in submission.patterns if not use.items)
    details = replace(best._details, submission=submission, surplus=surplus, empty_bins=empty)
    return replace(best, assumed=assumed, _details=details)


def _covered(instance: Instance, certificate: Json, audited: Fraction | None = None) -> Verdict:
    """The bounds, and the verdict on the cover, or on an audited solution of the given cost."""
    cover = with_rejections_stated(instance, Cover.from_dict(certificate["cover"], "cover"))
    try:
        best, _ = judge(instance, cover, allow_surplus=False)
    except MisfitError as error:
        raise CertificateError("cover", str(error)) from None
    cost = best if audited is None else audited
    types, _ = instance.merged()
    lp_bound, lower_bound = _lower_bounds(types, certificate)
    lp_ceiling, lp_value = min(best, cost), None
    if "fractional" in certificate:
        # Uncapped patterns could undercut the LP, so they say nothing about its optimum.
        demands = dict(enumerate(types.demands))
        solution = Priced.read_fractional(types, certificate["fractional"], "fractional", demands)
        pairs = (pair for use in solution.uses for pair in use.items)
        if isinstance(types, Packing) and any(copies > demands[item] for item, copies in pairs):
            raise CertificateError("fractional", "a pattern holds a type beyond its demand")
        lp_ceiling = min(lp_ceiling, solution.cost)
        lp_value = lp_bound if solution.cost == lp_bound else None
    verdict = Verdict(
        status="optimal" if cost == lower_bound else "suboptimal" if best < cost else "feasible",
        cost=cost,
        lower_bound=lower_bound,
        lp_bound=lp_bound,
        lp_value=lp_value,
        best_cost=None if audited is None else min(best, cost),
        _details=Details(instance, cover),
    )
    if "rounding" in certificate:
        if _is_additive(certificate["rounding"]):
            return check_additive(types, certificate, verdict, cost, lp_bound)
        return check_factor(types, certificate["rounding"], verdict, cost, lower_bound)
    if "order" in certificate:
        cells = Cells(types, read_chains(types, certificate["order"]))
        decided = cost <= lp_bound + cells.bound or cost > lp_ceiling + cells.bound
        return replace(
            verdict,
            theorem_bound=cells.bound,
            within_bound=cost <= lp_bound + cells.bound if decided else None,
            _details=replace(verdict._details, cells=cells),
        )
    return verdict


def _lower_bounds(types: Instance, certificate: Json) -> tuple[Fraction, Fraction]:
    dual = Dual.read(certificate["dual"], "dual", len(types.demands))
    lp_bound, totals = dual.bound(types, types.demands, "dual"), Totals(types)
    lower_bound = totals.at_least(lp_bound)
    if "proof" in certificate:
        proof = fields(certificate["proof"], "proof", "bound steps")
        bound = Fraction(number(proof["bound"], "proof.bound", MAX_PROOF_DIGITS))
        check_tree(types, proof["steps"], totals.below(bound))
        lower_bound = max(lower_bound, bound)
    return lp_bound, lower_bound
