"""The entry point: derive a verdict from a certificate, and compare it with the claim."""

import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from os import PathLike

from setcover_verify.model.cover import Cover, judge, with_bins_stated, with_rejections_stated
from setcover_verify.model.errors import CertificateError, InputError, LimitError, MisfitError
from setcover_verify.model.instance import Instance, Json
from setcover_verify.model.limits import MAX_CERTIFICATE_BYTES, MAX_PROOF_DIGITS, metered
from setcover_verify.model.reading import brief, fields, number, parse_json, string
from setcover_verify.model.sameness import same_problem, same_solution

from .covered import covered
from .gaps import proof as gaps
from .infeasible import shortage_reason, unfit_reason
from .verdict import CLAIMED_NUMBERS, Details, Verdict, claim_of

FORMAT = "setcover-verify-certificate"
VERSIONS = (1, 2)
_HEADER = "format version instance"


def check(
    certificate: Json | str | PathLike[str],
    *,
    instance: Instance | None = None,
    solution: Cover | None = None,
) -> Verdict:
    """Check a certificate, given as a dict or a path.

    With `instance`, it must be about that instance, names aside, and the verdict uses that
    instance's names. With `solution`, it must be about that solution, in any order of patterns.
    For a gap proof, both apply to the gap's witness.
    Raises CertificateError if it is rejected, LimitError if it demands too much work, and
    InputError if the file cannot be read.
    """
    if not isinstance(instance, Instance | None):
        raise InputError(f"instance must be an Instance, not {brief(instance)}")
    if not isinstance(solution, Cover | None):
        raise InputError(f"solution must be a Solution, not {brief(solution)}")
    if isinstance(certificate, str | PathLike):
        certificate = load(certificate)
    if not is_gap_proof(proof := certificate):
        return _as_claimed(certificate, instance, solution)

    def check_witness(key: str) -> Verdict:
        expected = (instance, solution) if key == "gap_witness" else (None, None)
        try:
            return _as_claimed(proof[key], *expected)
        except CertificateError as error:
            raise CertificateError(key, str(error)) from None

    with _rejecting(), metered():
        return gaps.check_proof(proof, check_witness)


def is_gap_proof(value: object) -> bool:
    return isinstance(value, Mapping) and value.get("format") == gaps.FORMAT


def _as_claimed(certificate: Json, instance: Instance | None, solution: Cover | None) -> Verdict:
    verdict = derive(certificate, instance, solution)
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
            value: Json = parse_json(data.decode(json.detect_encoding(data)))
        except UnicodeDecodeError as error:
            raise InputError(f"byte {error.start} is not valid {error.encoding}") from None
        return value if is_gap_proof(value) else _certificate(value)


def derive(
    certificate: Json, instance: Instance | None = None, solution: Cover | None = None
) -> Verdict:
    """All that the evidence in a certificate proves. Its `claim` is not looked at."""
    with _rejecting(), metered():
        own = instance_of(certificate)
        if instance is not None and not same_problem(instance, own):
            raise CertificateError("instance", "the certificate is about another instance")
        if solution is not None:
            certificate = _about_solution(certificate, own, solution)
        verdict = _verdict(certificate, instance or own)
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
        if type(version) is not int or version not in VERSIONS:
            raise InputError(f"version is {brief(version)}, but this release reads 1 and 2")
        instance = Instance.from_dict(certificate.get("instance", {}))
        if version < least_version(certificate["instance"]):
            raise InputError("the instance has keys that need version 2")
        return instance


def least_version(instance: Json) -> int:
    """The first version of the format that has the keys of a well-formed instance."""
    plain = (
        instance.keys().isdisjoint({"kerf", "trim", "stock", "unit"})
        and all("material" not in item for item in instance["items"])
        and all(bin_type.keys() == {"capacity", "cost"} for bin_type in instance.get("bins", ()))
    )
    return 1 if plain else 2


def _about_solution(certificate: Json, instance: Instance, solution: Cover) -> Json:
    """An audit goes on with the user's own copy, so that messages number its patterns."""
    audit = _audit_part(certificate) if "audit" in certificate else None
    if audit is None and "cover" not in certificate:
        raise CertificateError("solution", "the certificate is about no solution")
    stated = Cover.from_dict(certificate["cover"] if audit is None else audit["solution"])
    if not same_solution(instance, with_rejections_stated(instance, stated), solution):
        raise CertificateError("solution", "the certificate is about another solution")
    if audit is None:
        return certificate
    own = with_bins_stated(instance, solution).to_dict()
    return {**certificate, "audit": {**audit, "solution": own}}


def _verdict(certificate: Json, instance: Instance) -> Verdict:
    if "unfit_item" in certificate:
        fields(certificate, "the certificate", f"{_HEADER} unfit_item", "claim")
        reason = unfit_reason(instance, certificate["unfit_item"])
    elif "shortage" in certificate and certificate["version"] > 1:
        fields(certificate, "the certificate", f"{_HEADER} shortage", "claim")
        reason = shortage_reason(instance, certificate["shortage"])
    elif "audit" in certificate:
        return _audited(instance, certificate)
    else:
        return covered(instance, certificate)
    return Verdict(
        status="infeasible", reason=f"no cover exists: {reason}", _details=Details(instance)
    )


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
        scope = ", as far as the stock allows" if instance.stocks else ""
        return f"each pattern with no stated {choice} takes the cheapest that holds it{scope}"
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
    best = covered(instance, certificate, cost)
    empty = sum(use.times for use in submission.patterns if not use.items)
    details = replace(best._details, submission=submission, surplus=surplus, empty_bins=empty)
    return replace(best, assumed=assumed, _details=details)
