import json
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from setcover_verify.report import numbers
from setcover_verify.report.text import json_lines

near_whole = st.builds(
    lambda whole, sign, places: whole + Fraction(sign, 10**places),
    st.integers(1, 10**20),
    st.sampled_from([-1, 1]),
    st.integers(1, 40),
)
values = st.fractions(min_value=0) | near_whole


@given(values)
def test_no_bound_is_shown_stronger_than_it_is(value):
    assert Fraction(numbers.exact(value)) == Fraction(numbers.fraction(value)) == value
    for shown in (numbers.lower(value), numbers.truncated(value)):
        assert value - Fraction(1, 10**6) < Fraction(shown.rstrip("…")) <= value
        assert shown.endswith("…") == (Fraction(shown.rstrip("…")) != value)
    shown = numbers.upper(value)
    assert value <= Fraction(shown.lstrip("≤ ")) < value + Fraction(1, 10**6)
    assert shown.startswith("≤") == (Fraction(shown.lstrip("≤ ")) != value)
    if value:
        assert Fraction(numbers.percent_up(value).rstrip("%")) >= 100 * value


@pytest.mark.parametrize(
    ("show", "value", "text"),
    [
        (numbers.exact, Fraction(263, 2), "131.5"),
        (numbers.exact, Fraction(-1, 40), "-0.025"),
        (numbers.exact, Fraction(38, 39), "38/39"),
        (numbers.lower, 48 - Fraction(1, 10**11), "47.999999…"),
        (numbers.upper, 5 + Fraction(1, 10**11), "≤ 5.000001"),
        (numbers.percent_up, Fraction(1, 216), "0.47%"),
        (numbers.percent_up, Fraction(1, 4), "25%"),
    ],
)
def test_examples(show, value, text):
    assert show(value) == text


def test_numbers_beyond_pythons_limit_on_digits():
    assert numbers.exact(10**5000) == "1" + "0" * 5000


@given(
    st.recursive(
        st.none() | st.integers() | st.text(),
        lambda inner: st.lists(inner) | st.dictionaries(st.text(), inner),
        max_leaves=12,
    )
)
def test_laid_out_json_is_the_same_value_in_ascii(value):
    assert json.loads(json_lines(value).encode("ascii")) == value
