import json
import re
from html.parser import HTMLParser

import pytest
from hypothesis import given
from hypothesis import strategies as st

import setcover_verify as sv
from setcover_verify import strategies
from setcover_verify.model.order import Order
from setcover_verify.report import drawn_bins, facts, terminal
from setcover_verify.report.hasse import cover_pairs
from setcover_verify.report.page import render_page
from tests.cli.helpers import CORPUS, bins


class Page(HTMLParser):
    def __init__(self, certificate, source="c.json"):
        super().__init__()
        self.tags, self.text = [], ""
        self.html = render_page(sv.check(certificate), certificate, source)
        self.feed(self.html)

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))

    def handle_data(self, data):
        self.text += data

    def widths(self, name):
        styles = (attrs.get("style", "") for tag, attrs in self.tags if tag == name)
        return [float(found[1]) for style in styles if (found := re.match("width:(.*?)%", style))]


def corpus(name):
    return json.loads((CORPUS / f"{name}.json").read_text())


def audited(data, solution):
    return Page(sv.audit(sv.Instance.from_dict(data), solution).certificate)


@pytest.mark.parametrize("name", sorted(path.stem for path in CORPUS.glob("*.json")))
def test_each_page_states_the_verdict_and_loads_nothing(name):
    page = Page(corpus(name))
    assert facts.headline(sv.check(corpus(name))) in page.text
    assert not {tag for tag, _ in page.tags} & {"script", "link", "img", "iframe", "a"}
    assert not re.search(r"url\(|@import|https?:", page.html)


@pytest.mark.parametrize("name", ["audit_invalid", "solve_generators", "solve_rejection"])
def test_names_stay_text(name):
    certificate, markup = corpus(name), "\"'></title></style><script>&amp;"
    clean = Page(certificate)
    for item in certificate["instance"]["items"]:
        item["name"] = markup
    page = Page(certificate, source=markup)
    assert [(tag, list(a)) for tag, a in page.tags] == [(tag, list(a)) for tag, a in clean.tags]
    assert markup in page.text


def test_bins_are_drawn_to_one_scale_and_an_overfull_one_sticks_out():
    page = audited(bins(100, 25, 50, 125, 75), [[0, 1], [2, 3]])
    assert page.widths("span") == [62.5, 37.5, 25, 12.5]
    assert page.widths("i") == [50, 50]
    assert "Pattern 1 is overfull by 100" in page.text


def test_the_staircase_names_the_prefix_that_lacks_slots():
    data = {"kind": "generators", "items": [{}] * 3, "order": [[0, 1], [1, 2]]}
    page = audited(data | {"generators": [{"items": [0, 2]}]}, [[0, 2]])
    assert "The items down to #1 lack 1 slot." in page.text


def test_the_plan_comes_first_and_theory_only_with_a_rounding():
    solved, rounded = (Page(corpus(f"{name}_bin_packing")).text for name in ("solve", "round"))
    assert "The prefix condition" not in solved
    titles = "The plan", "Bounds and gap", "The rounds", "The prefix condition"
    assert sorted(titles, key=rounded.index) == list(titles)


def test_a_generators_slots_count_even_when_they_are_free():
    generators = [{"items": [0, 0, 1]}]
    data = {"kind": "generators", "items": [{}, {}], "order": [[0, 1]], "generators": generators}
    page = audited(data, [[0, 1]])
    assert "The slots stay ahead, by between 1 and 1." in page.text
    assert sum(attrs.get("class") == "free" for _, attrs in page.tags) == 1


def test_a_grouping_is_drawn_between_two_rounds():
    certificate = corpus("round_two_rounds")
    second = sv.check(certificate)._details.runs[0].rounds[1]
    text = Page(certificate).text
    assert f"Round 1 leaves {second.pieces} pieces" in text
    assert f"they are the {second.types} types of round 2" in text


@given(st.sets(st.tuples(st.integers(0, 5), st.integers(0, 5)).filter(lambda p: p[0] < p[1])))
def test_the_hasse_diagram_has_the_fewest_lines_that_give_the_order(pairs):
    order = Order(6, pairs)
    lines = set(cover_pairs(order))
    assert Order(6, lines).below == order.below
    assert all(Order(6, lines - {line}).below != order.below for line in lines)


def test_demands_and_sizes_beyond_floats_keep_the_page_small():
    item = {"size": 10**400, "demand": 10**500}
    data = {"kind": "bin_packing", "capacity": 4 * 10**800, "items": [item]}
    page = audited(data, {"patterns": [{"items": {"0": 10**400}, "count": 3}]})
    assert page.widths("span") == [25]
    assert len(page.html) < 30_000


def test_a_fault_is_drawn_even_where_patterns_are_left_out(monkeypatch):
    monkeypatch.setattr(drawn_bins, "MOST_PATTERNS", 2)
    page = audited(bins(10, 6, 6, 6, 6, 6), [[0], [1], [2], [3, 4]])
    assert "Pattern 3 is overfull" in page.text
    assert "Only 2 of them are drawn." in page.text


uses = st.fixed_dictionaries(
    {"items": st.lists(st.integers(-1, 4), max_size=4), "count": st.integers(0, 3)},
    optional={"bin": st.integers(-1, 2)},
)


@given(strategies.instances(), st.lists(uses, max_size=4), st.lists(st.integers(-1, 4), max_size=2))
def test_any_solution_can_be_shown(instance, patterns, rejected):
    result = sv.audit(instance, {"patterns": patterns, "rejected": rejected}, time_limit=0)
    assert facts.headline(result) in Page(result.certificate).text
    assert terminal.render(result).startswith(result.status)
