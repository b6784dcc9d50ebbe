"""One self-contained HTML page for an accepted certificate. It has no script and loads nothing."""

from collections import Counter
from collections.abc import Iterator
from importlib.resources import files
from xml.etree.ElementTree import Element, tostring

from setcover_verify.evidence.json_form import dual_in, parts_in, proof_in, rounds_in
from setcover_verify.kernel.verdict import GapVerdict, Verdict
from setcover_verify.model.instance import Instance, Json
from setcover_verify.model.kinds import Generators
from setcover_verify.model.reading import Number, signed

from . import facts, gaps, job
from .bins import lengths, name_of
from .drawn_bins import draw_as_stated, draw_plan
from .hasse import draw_order
from .markup import Child, hue, note, section, table, tag, width
from .numbers import counted, exact, upper
from .staircase import draw_groupings, draw_prefixes

MOST_ITEMS = 2000
_POLICY = "default-src 'none'; style-src 'unsafe-inline'"
_GENERATOR = "setcover-verify report, version 1"


def render_page(verdict: Verdict, certificate: Json, source: str) -> str:
    """The page for a certificate, the kernel's verdict on it, and the name of its file."""
    style = Element("style")
    style.text = files(__package__).joinpath("page.css").read_text(encoding="utf-8")
    head = tag(
        "head",
        tag("meta", charset="utf-8"),
        tag("meta", http_equiv="Content-Security-Policy", content=_POLICY),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        tag("meta", name="generator", content=_GENERATOR),
        tag("title", f"{source}: {verdict.status}"),
        style,
    )
    body = tag("body", tag("main", *_sections(verdict, certificate, source)))
    page = tostring(tag("html", head, body, lang="en"), encoding="unicode", method="html")
    return f"<!DOCTYPE html>\n{page}\n"


def _sections(verdict: Verdict, certificate: Json, source: str) -> Iterator[Child]:
    details = verdict._details
    instance = details.instance
    status = tag("span", verdict.status, class_=f"status {verdict.status}")
    whole, *lines = job.describe_job(instance)
    yield tag(
        "header",
        tag("h1", status, " ", facts.headline(verdict)),
        note(f"{source}: {whole}"),
    )
    if isinstance(verdict, GapVerdict):
        lines_of_proof = [
            *gaps.explanation(verdict),
            "The rest of this page shows the gap's witness.",
        ]
        yield section("What is proved", *map(note, lines_of_proof))
        verdict, certificate = verdict._witness, certificate["gap_witness"]
    known = [*facts.bounds(verdict), *facts.remarks(verdict)]
    if known and verdict.cost is None:
        yield section("Findings", table((), known, "facts"))
    if details.submission is not None:
        yield from draw_as_stated(instance, details.submission)
    if details.cover is not None and details.submission is None:
        yield from draw_plan(instance, details.cover, "The plan")
    elif details.cover is not None and verdict.status == "suboptimal":
        yield from draw_plan(instance, details.cover, "A cheaper cover")
    if verdict.cost is not None:
        distances = _distances(verdict) if details.method or verdict.status != "optimal" else ()
        yield section("Bounds and gap", table((), known, "facts"), *distances)
    if rounds := facts.round_rows(verdict):
        yield section(
            "The rounds",
            note(
                "Each round buys the whole part of an LP solution, covers the first and last group "
                "of each cell apart (discarded), and rounds the rest up to fewer than half as many "
                "types."
            ),
            table(facts.ROUND_COLUMNS, rounds, "numbers"),
            *(
                picture
                for cells, part in zip(details.cells, parts_in(certificate), strict=True)
                for picture in draw_groupings(cells, rounds_in(part))
            ),
        )
    if isinstance(instance, Generators):
        yield draw_order(instance)
    solution = details.cover if details.submission is None else details.submission
    if solution is not None and (details.method or isinstance(instance, Generators)):
        yield draw_prefixes(instance, solution)
    yield _items(instance, lines)
    yield tag("footer", note(_evidence(certificate)))


def _distances(verdict: Verdict) -> Iterator[Element]:
    """How far above the LP bound each number lies, all on one scale."""
    lp = verdict.lp_bound
    if lp is None or verdict.cost is None or verdict.lower_bound is None:
        return
    base = lp * (verdict.factor or 1)
    marks: list[tuple[str, Number | None, str]] = [
        ("lower bound", verdict.lower_bound, "proved"),
        ("best cost", None if verdict.best_cost == verdict.cost else verdict.best_cost, "found"),
        ("cost", verdict.cost, "found"),
        *(
            (label, None if bound is None else base + bound, "promised")
            for label, bound in (
                ("the run allows", verdict.run_bound),
                ("B allows", verdict.theorem_bound),
            )
        ),
    ]
    above = [(label, value - lp, kind) for label, value, kind in marks if value is not None]
    if farthest := max(distance for _, distance, _ in above):
        bars = [
            (label, tag("div", style=width(distance, farthest), class_=kind), upper(distance))
            for label, distance, kind in above
        ]
        yield tag("h3", "Distance above the LP bound")
        yield table((), bars, "bars")


def _items(instance: Instance, lines: list[str]) -> Element:
    count = len(instance.demands)
    keys = instance.item_keys.split()
    materials = ["material"] if any(instance.materials) else []
    rows: Iterator[tuple[Child, ...]] = (
        (
            tag("span", str(item), style=hue(item), class_="swatch"),
            name_of(instance, item) if instance.names[item] else "",
            *(instance.materials[item] or "" for _ in materials),
            *(_datum(instance, key, instance.item_json(item)[key]) for key in keys),
            exact(instance.demands[item]),
        )
        for item in range(min(count, MOST_ITEMS))
    )
    header = ["item", "name", *materials, *(key.replace("_", " ") for key in keys), "demand"]
    listing = tag(
        "details",
        tag("summary", counted(count, "item")),
        table(header, rows, "numbers items"),
        note(f"Only the first {MOST_ITEMS} are listed.") if count > MOST_ITEMS else None,
        **({"open": ""} if count <= 60 else {}),
    )
    return section("The instance", *map(note, lines), listing)


def _datum(instance: Instance, key: str, value: object) -> str:
    entries = value if isinstance(value, list) else [value]
    numbers = tuple(signed(entry, "an item") for entry in entries)
    return lengths(instance, numbers) if key == "size" else exact(numbers[0])


def _evidence(certificate: Json) -> str:
    text = "The checker accepted this certificate, in exact arithmetic, before the page was drawn."
    parts = parts_in(certificate)
    if proofs := [proof for part in parts if (proof := proof_in(part)) is not None]:
        rules = Counter(step.rule for proof in proofs for step in proof.steps)
        used = ", ".join(f"{count} {rule}" for rule, count in rules.items())
        text += f" Its lower bound rests on a proof of {counted(rules.total(), 'step')}: {used}."
    elif dual_in(parts[0]) is not None:
        text += " Its lower bound rests on a dual vector that overvalues no pattern."
    return f"{text} The page is no proof; to be sure, run setcover-verify check on the certificate."
