"""An instance or a solution as the content of a file in another format."""

import warnings
from contextlib import suppress
from typing import Any

from setcover_verify.evidence.solution import Solution
from setcover_verify.model.cover import Cover
from setcover_verify.model.errors import InputError
from setcover_verify.model.instance import Instance, Json
from setcover_verify.model.kinds import VariableSized
from setcover_verify.model.reading import brief, parse_json
from setcover_verify.model.sameness import same_problem

from .instances.detection import WRITERS, is_certificate, load, parse_instance
from .instances.lists.writing import instance_table
from .plan_table import solution_table
from .programs.lp_files import lp_text, mps_text
from .programs.models import integer_program
from .text.decoding import decode, note
from .text.files import FilePath, blaming, locate
from .text.tables import TABLE_FORMATS, table_bytes

TARGETS = ("json", *WRITERS, *TABLE_FORMATS, "lp", "mps", "vipr")


def read_any(path: FilePath, name: str | None = None, **reading: Any) -> Instance | Solution | Json:
    """An instance in any format, a solution in JSON, or a certificate's JSON value."""
    path, name = locate(path, name)
    data, merged = load(path, reading.get("format"))
    with blaming(path):
        value = None
        if data[:256].strip(b"\0\xef\xbb\xbf\xfe\xff \t\r\n").startswith((b"{", b"[")):
            with suppress(InputError):  # the instance reader says what is wrong
                value = parse_json(decode(data, reading.get("encoding")))
        if isinstance(value, dict) and is_certificate(value):
            if given := [key for key in ("kerf", "trim", "bins") if reading.get(key) is not None]:
                raise InputError(f"a certificate is exported as it is, so leave out --{given[0]}")
            return value
        if _is_solution(value, reading):
            return Solution.from_dict(value)
        return parse_instance(data, name=name, merged=merged, **reading)


def _is_solution(value: object, reading: dict[str, Any]) -> bool:
    if isinstance(value, list):  # with a capacity, it lists sizes
        return reading.get("capacity") is None and reading.get("bins") is None
    return isinstance(value, dict) and "patterns" in value


def instance_bytes(instance: Instance, format: str, model: str | None = None) -> bytes:
    """For every target but JSON, which is `to_dict`."""
    if format in TABLE_FORMATS:
        data = table_bytes(instance_table(instance), format, "instance")
        _require_readable(instance, data, format)
        return data
    if format in ("lp", "mps"):
        return (lp_text if format == "lp" else mps_text)(integer_program(instance, model)).encode()
    text = WRITERS[format](instance)
    if any(instance.names):
        note(f"the format {format} has no item names, so they were left out")
    if isinstance(instance, VariableSized) and any(b.name for b in instance.bins):
        note(f"the format {format} has no names of bin types, so they were left out")
    if instance.unit is not None:
        note(f"the format {format} has no unit, so {brief(instance.unit)} was left out")
    return text.encode()


def _require_readable(instance: Instance, data: bytes, format: str) -> None:
    """A table's reader takes "Oak" and "oak" for one material, where JSON has two."""
    bins = instance.bins if isinstance(instance, VariableSized) else ()
    if {instance.unit, *instance.materials, *(b.material for b in bins)} == {None}:
        return
    with suppress(InputError), warnings.catch_warnings(action="ignore"):
        again = parse_instance(data, format)
        if same_problem(again, instance) and again.unit == instance.unit:
            return
    raise InputError(
        f"as {format}, the materials or the unit would not read back the same; json holds any"
    )


def solution_bytes(solution: Cover, instance: Instance | None, format: str) -> bytes:
    if format not in TABLE_FORMATS:
        raise InputError(f"a solution is written as json, csv, tsv or xlsx, not as {format}")
    return table_bytes(solution_table(solution, instance), format, "solution")
