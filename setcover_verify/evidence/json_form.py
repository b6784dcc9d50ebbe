"""Records to a certificate's JSON, and an accepted certificate's JSON back to records."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import Any, get_args

from setcover_verify.kernel.bounds.duals import Dual
from setcover_verify.model.cover import Cover, Use
from setcover_verify.model.instance import Json
from setcover_verify.model.limits import MAX_PROOF_DIGITS
from setcover_verify.model.reading import (
    Pattern,
    integer,
    json_multiset,
    json_number,
    multiset,
    number,
)

from .covers import Counts
from .records import CountStep, Evidence, Fractional, PlainStep, Proof, Round, Step, TypedFractional

_STEPS: dict[str, Callable[..., Step]] = {step.rule: step for step in get_args(PlainStep)}


def as_json(value: object) -> Any:
    """A record, or any part of one, as a certificate spells it."""
    match value:
        case int() | str():
            return value
        case Fraction():
            return json_number(value)
        case Cover():
            return value.to_dict()
        case Mapping():
            uses = tuple(Use(pattern, times) for pattern, times in value.items() if times)
            return Cover(uses).to_dict()["patterns"]
        case Evidence():
            parts = [as_json(part) for part in value.parts]
            own = _object(value._asdict() | {"parts": None})
            return own | ({"parts": parts} if len(parts) > 1 else next(iter(parts), {}))
        case TypedFractional(scale, cover):
            return {"scale": scale, "patterns": cover.to_dict()["patterns"]}
        case tuple() if hasattr(value, "_asdict"):
            return _object(value._asdict())
        case tuple() if all(type(pair) is tuple for pair in value):
            return json_multiset(value)
        case Sequence():
            return [entry if type(entry) is int else as_json(entry) for entry in value]
        case _ if isinstance(value, Step):
            return {"rule": value.rule} | _object(vars(value))
    raise TypeError(f"{type(value).__name__} is no part of a certificate")


def _object(fields: Mapping[str, object]) -> dict[str, Any]:
    return {key: as_json(value) for key, value in fields.items() if value is not None}


def _integers(values: Sequence[object]) -> list[int]:
    return [integer(value, "a number") for value in values]


def _dual(data: Json) -> Dual:
    return Dual.read(data, "dual", len(data["values"]))


def _step(data: Json) -> Step:
    if "worths" in data:
        stated = _dual(data["dual"]), _integers(data["worths"]), multiset(data["rows"], "rows")
        listing = (
            (integer(data["slack"], "slack"), _integers(data["keep"])) if "keep" in data else ()
        )
        return CountStep(data["rule"], *stated, *listing)
    readers: dict[str, Callable[[Any], object]] = {
        "dual": _dual,
        "cases": lambda cases: [multiset(case, "a case") for case in cases],
        "columns": _integers,
        "rows": _integers,
    }
    fields = {
        key: readers[key](value) if key in readers else integer(value, key)
        for key, value in data.items()
        if key != "rule"
    }
    return _STEPS[data["rule"]](**fields)


def _counts(uses: object) -> Counts:
    counts: Counter[Pattern] = Counter()
    for items, times, _ in Cover.from_dict(uses).patterns:
        counts[items] += times
    return counts


def parts_in(certificate: Json) -> list[Json]:
    """The evidence for each material, or for the one that is short; the input of those below."""
    if "shortage" in certificate:
        return [certificate["shortage"]]
    return list(certificate.get("parts", [certificate]))


def dual_in(part: Json) -> Dual | None:
    return _dual(part["dual"]) if "dual" in part else None


def proof_in(part: Json) -> Proof | None:
    if (data := part.get("proof")) is None:
        return None
    return Proof(number(data["bound"], "bound", MAX_PROOF_DIGITS), list(map(_step, data["steps"])))


def rounds_in(part: Json) -> list[Round]:
    return [
        Round(
            multiset(data["demands"], "demands"),
            Fractional(integer(data["lp"]["scale"], "scale"), _counts(data["lp"]["patterns"])),
            list(map(_counts, data["discarded"])),
        )
        for data in part.get("rounding", {}).get("rounds", ())
    ]
