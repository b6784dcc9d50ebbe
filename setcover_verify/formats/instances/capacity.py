"""The capacity option, for files that state none."""

import re
from collections.abc import Iterable
from typing import Any

from setcover_verify.formats.text.numerals import Notation
from setcover_verify.model.errors import InputError
from setcover_verify.model.reading import Number, each, positive


def with_capacity(form: Any, capacity: object, decimal: str | None) -> Any:
    """An instance's JSON form with the option filled in. It never overrides the file."""
    if not isinstance(form, dict) or "kind" not in form:
        return form
    if form["kind"] in ("generators", "variable_sized"):
        if capacity is not None:
            raise InputError(f"--capacity does not apply to kind {form['kind']}")
        return form
    if capacity is None:
        if "capacity" not in form:
            raise InputError("the file states no capacity; give it with --capacity")
        return form
    vector = form["kind"] == "vector_packing"
    given = _given(capacity, vector, decimal)
    if "capacity" in form:
        stated = each(form["capacity"] if vector else [form["capacity"]], "capacity", positive)
        if stated != given:
            shown = " ".join(map(str, stated))
            raise InputError(f"the file states the capacity {shown}, so leave out --capacity")
    if not vector and len(given) != 1:
        raise InputError(f"--capacity has {len(given)} values, but the items have one size")
    return form | {"capacity": given if vector else given[0]}


def _given(capacity: object, vector: bool, decimal: str | None) -> list[Number]:
    if isinstance(capacity, str):
        words = re.findall(r"[^\s,;x×]+", capacity) if vector else [capacity.strip()]
        notation = Notation(words, decimal)
        return [notation.read(word, "--capacity", positive) for word in words]
    values = capacity if isinstance(capacity, Iterable) else [capacity]
    return [positive(value, "--capacity") for value in values]
