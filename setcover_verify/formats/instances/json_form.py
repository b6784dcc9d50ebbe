"""JSON: our own form, a certificate, a list of sizes or named sets. Any other is named as such."""

import re
from typing import Any

from setcover_verify.formats.text.lengths import unit_named
from setcover_verify.kernel.certificate import FORMAT as CERTIFICATE
from setcover_verify.model.errors import InputError
from setcover_verify.model.instance import KINDS, Instance
from setcover_verify.model.reading import brief, each, number, parse_json

from .lists.job import Job
from .lists.options import Options
from .lists.vocabulary import SIZES, term_of
from .named_sets import json_sets

JSON_START = re.compile(r'(?:\s*+(?://|/\*|#).*+){0,9}\s*+(\{|\[\s*[-\d"\[\]{NI])')
_SLIP = re.compile(r'"(?:[^"\\\n]|\\.)*+"?|(//|/\*|#)|(NaN|Infinity)|(,\s*+[\]}])|(\')')
_PACKING = (*SIZES, "quantity", "capacity", "stock", "cost", "costs", "bins", "items", "values")
_SLIPS = (
    "JSON has no comments",
    "{} is no number",
    "JSON has no comma before a closing bracket",
    "JSON needs double quotes",
)


def is_certificate(value: object) -> bool:
    return isinstance(value, dict) and value.get("format") == CERTIFICATE


def read_json(text: str, options: Options) -> Job:
    form = _form(_parsed(text), options)
    if not isinstance(form, dict) or form.get("kind") not in list(KINDS):
        form = Instance.from_dict(form).to_dict()  # raises, with what an instance needs
    unit = form.get("unit")
    job = Job(form, unit_named(unit) or unit if isinstance(unit, str) else "", exact=True)
    items = form.get("items")
    for item in items if isinstance(items, list) else ():
        if isinstance(item, dict) and isinstance(material := item.get("material"), str):
            job.materials[material] = (("material", material),)
    return job


def _form(value: Any, options: Options) -> Any:
    if is_certificate(value):
        return value.get("instance")
    if isinstance(value, list) and value and not any(isinstance(v, list | dict) for v in value):
        return {"kind": "bin_packing", "items": [{"size": s} for s in each(value, "sizes", number)]}
    if not isinstance(value, dict) or "kind" in value:
        return value
    bare = value and all(_is_set(*pair) for pair in value.items())
    if not options.supplies and (bare or value.keys() & {"sets", "subsets"}):
        return json_sets(value)
    keys = ", ".join(map(brief, list(value)[:4])) or "none"
    raise InputError(
        f"this may be another tool's JSON, with the keys {keys}; an instance is an object with "
        f"a 'kind' ({next(iter(KINDS))}, …), a list of sizes, or named sets under the key 'sets'"
    )


def _is_set(name: str, value: object) -> bool:
    """{"weights": […], "values": […]} has the shape of named sets, and is none."""
    if isinstance(value, dict):
        return "elements" in value
    flat = isinstance(value, list) and all(isinstance(entry, int | str) for entry in value)
    packing = len(name) > 1 and (term_of(name).role in _PACKING or name.casefold() in _PACKING)
    return flat and not packing


def _parsed(text: str) -> Any:
    try:
        return parse_json(text)
    except InputError as error:
        slip = next((found for found in _SLIP.finditer(text) if found.lastindex), None)
        if slip is None or type(error) is not InputError:
            raise
        line = text.count("\n", 0, slip.start()) + 1
        column = slip.start() - text.rfind("\n", 0, slip.start())
        cause = _SLIPS[(slip.lastindex or 1) - 1].format(slip[0])
        raise InputError(f"line {line}, column {column}: not valid JSON ({cause})") from None
