from fractions import Fraction

import pytest

from setcover_verify import InputError
from setcover_verify.formats.text.lengths import Length, looks_measured, read_length
from setcover_verify.formats.text.numerals import Notation


def read(text):
    return read_length(text, "the size", Notation([]))


@pytest.mark.parametrize(
    ("texts", "value", "unit"),
    [
        (["23 1/2", "23-1/2", "23½", "23 ½", "23 1⁄2", "47/2", "23.5", "23,5"], "23.5", ""),
        (['24"', "24 in", "24in.", "24″", "24''", "24 Inches", "2' 0\""], 24, "in"),
        (["5' 6\"", "5'6\"", "5'-6\"", "5 ft 6 in", "5'6", "5′ 6″"], 66, "in"),
        (["5' 6 1/2\"", "5'-6½\"", '66-1/2"'], "66.5", "in"),
        (['1/8"', "⅛ in", '.125"'], "1/8", "in"),
        (["16'", "16 ft", "16feet"], 16, "ft"),
        (["1.2 m", "1,2m", "1.2 Metres"], "1.2", "m"),
        (["1 200 mm", "1'200 mm", "1.2E+03mm", "1 m 200 mm"], 1200, "mm"),
    ],
)
def test_spellings(texts, value, unit):
    assert all(map(looks_measured, texts))
    assert {read(text) for text in texts} == {Length(Fraction(value), unit)}


@pytest.mark.parametrize(
    "text", ["2x4", "10-12", "3 5/2", "6 m 4 m", "5' 14\"", "1m20", "3 pcs", "-3 mm", "2 kg 3 mm"]
)
def test_what_is_not_one_length(text):
    with pytest.raises(InputError, match="the size"):
        read(text)


def test_units_convert_exactly():
    assert read("1/8 in").to("mm", "") == Fraction("3.175")
    assert read("1 m").to("ft", "") == Fraction(10000, 3048)
    with pytest.raises(InputError, match="the kerf is in 'kg', but others are in 'mm'"):
        read("1 kg").to("mm", "the kerf")
