"""Users' text and JSON values, made fit to print."""

import json
import unicodedata
from collections.abc import Mapping

# Controls, lone surrogates and line separators; then the marks that reorder the text around them.
_UNSAFE_CATEGORIES = {"Cc", "Cs", "Zl", "Zp"}
_REORDERING = {*map(chr, range(0x202A, 0x202F)), *map(chr, range(0x2066, 0x206A))}


def printable(text: str) -> str:
    """One line in which no character can move the cursor, recolour or reorder what follows."""
    if text.isprintable():
        return text
    return "".join(
        ascii(c)[1:-1] if c in _REORDERING or unicodedata.category(c) in _UNSAFE_CATEGORIES else c
        for c in text
    )


def json_lines(value: object, indent: str = "") -> str:
    """JSON with one line for each entry of a list of objects: readable, yet hardly longer."""
    inner = indent + " "
    if isinstance(value, Mapping) and (not indent or any(map(_is_tall, value.values()))):
        lines = [f"{json.dumps(str(k))}: {json_lines(v, inner)}" for k, v in value.items()]
        return "{\n" + ",\n".join(inner + line for line in lines) + f"\n{indent}}}"
    if isinstance(value, list) and _is_tall(value):
        # One call is far quicker than one for each entry. No string holds a raw line break or NUL.
        text = json.dumps(value, separators=(",\n", ": "), check_circular=False)[1:-1]
        if "[{" not in text:
            text = text.replace("},\n{", "}\0{").replace(",\n", ", ").replace("\0", ",\n" + inner)
            return f"[\n{inner}{text}\n{indent}]"
        return "[\n" + ",\n".join(inner + json_lines(v, inner) for v in value) + f"\n{indent}]"
    return json.dumps(value)


def _is_tall(value: object) -> bool:
    if isinstance(value, Mapping):
        return any(map(_is_tall, value.values()))
    if not (isinstance(value, list) and value and isinstance(value[0], Mapping)):
        return False
    return len(value) > 1 or _is_tall(value[0])
