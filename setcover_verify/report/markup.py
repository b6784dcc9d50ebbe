"""HTML as a tree. Text enters only as text nodes and attribute values, which are always escaped."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from xml.etree.ElementTree import Element

from setcover_verify.model.reading import Number

from .text import printable

Child = Element | str | None


def tag(name: str, /, *children: Child, **attributes: str) -> Element:
    """An element. In attribute names, a final `_` is dropped and any other stands for `-`."""
    names = (key.rstrip("_").replace("_", "-") for key in attributes)
    element = Element(name, dict(zip(names, map(printable, attributes.values()), strict=True)))
    for child in children:
        if isinstance(child, Element):
            element.append(child)
        elif child and len(element):
            element[-1].tail = (element[-1].tail or "") + printable(child)
        elif child:
            element.text = (element.text or "") + printable(child)
    return element


def section(title: str, *children: Child) -> Element:
    return tag("section", tag("h2", title), *children)


def note(text: str) -> Element:
    return tag("p", text, class_="note")


def table(header: Sequence[str], rows: Iterable[Sequence[Child]], kind: str) -> Element:
    head = tag("thead", tag("tr", *(tag("th", cell, scope="col") for cell in header)))
    body = tag("tbody", *(tag("tr", *(tag("td", cell) for cell in row)) for row in rows))
    return tag("div", tag("table", head if header else None, body, class_=kind), class_="scroll")


def share(part: Number, whole: Number) -> float:
    """For drawing only. The quotient comes first, as either number may be too large for a float."""
    return float(Fraction(part, whole)) if whole else 0.0


def width(part: Number, whole: Number) -> str:
    return f"width:{100 * share(part, whole):.3f}%"


def hue(item: int) -> str:
    """Steps of the golden angle keep neighbouring items apart."""
    return f"--hue:{(210 + item * 1375 // 10) % 360}"
