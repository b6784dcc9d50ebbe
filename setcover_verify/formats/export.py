"""An instance or a solution as the content of a file in another format."""

from contextlib import suppress
from typing import Any

from setcover_verify.evidence.solution import Solution
from setcover_verify.model.cover import Cover
from setcover_verify.model.errors import InputError
from setcover_verify.model.instance import Instance, Json
from setcover_verify.model.reading import parse_json

from .instances.cutting_list import instance_table
from .instances.detection import WRITERS, is_certificate, locate, parse_instance
from .programs.lp_files import lp_text, mps_text
from .programs.models import integer_program
from .solutions.table import solution_table
from .text.decoding import decode, note
from .text.files import FilePath, blaming, read_bytes
from .text.tables import TABLE_FORMATS, table_bytes

TARGETS = ("json", *WRITERS, *TABLE_FORMATS, "lp", "mps", "vipr")


def read_any(path: FilePath, name: str | None = None, **reading: Any) -> Instance | Solution | Json:
    """An instance in any format, a solution in JSON, or a certificate's JSON value."""
    path, name = locate(path, name)
    data = read_bytes(path)
    with blaming(path):
        value = None
        if data[:256].strip(b"\0\xef\xbb\xbf\xfe\xff \t\r\n").startswith((b"{", b"[")):
            with suppress(InputError):  # the instance reader says what is wrong
                value = parse_json(decode(data, reading.get("encoding")))
        if isinstance(value, dict) and is_certificate(value):
            return value
        if isinstance(value, list) or (isinstance(value, dict) and "patterns" in value):
            return Solution.from_dict(value)
        return parse_instance(data, name=name, **reading)


def instance_bytes(instance: Instance, format: str, model: str | None = None) -> bytes:
    """For every target but JSON, which is `to_dict`."""
    if format in TABLE_FORMATS:
        return table_bytes(instance_table(instance), format, "instance")
    if format in ("lp", "mps"):
        return (lp_text if format == "lp" else mps_text)(integer_program(instance, model)).encode()
    text = WRITERS[format](instance)
    if any(instance.names):
        note(f"the format {format} has no item names, so they were left out")
    return text.encode()


def solution_bytes(solution: Cover, instance: Instance | None, format: str) -> bytes:
    if format not in TABLE_FORMATS:
        raise InputError(f"a solution is written as json, csv, tsv or xlsx, not as {format}")
    return table_bytes(solution_table(solution, instance), format, "solution")
