"""More lines than there may be items."""

import pytest

import setcover_verify as sv
from tests.formats.samples import packing

LINES = "7\n12\n7\n" * 340_000


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (lambda: LINES, {"capacity": 20}),
        (lambda: f"capacity,20\nlength\n\n{LINES}".replace("\n", "\r\n").encode("utf-16"), {}),
    ],
    ids=["bare", "header"],
)
def test_equal_lengths_are_merged(noted, content, options):
    instance, notes = noted(content(), **options)
    assert instance == packing(20, (7, 680_000), (12, 340_000))
    assert "1020000 lengths became 2 items" in notes


def test_a_fault_keeps_its_line(read):
    with pytest.raises(sv.InputError, match="line 1020002: the size must be a number, not 'n/a'"):
        read(f"length\n{LINES}n/a\n5\n", capacity=20)


def test_a_count_and_a_capacity_are_not_taken_for_lengths(read):
    with pytest.raises(sv.InputError, match="the item count is 1020000; the limit is"):
        read(f"1020000\n20\n{LINES}")


def test_a_short_bare_list_keeps_its_items(read):
    assert read("7\n12\n7\n", capacity=20) == packing(20, 7, 12, 7)


def test_a_long_bpp_file_is_read_in_order_and_a_bad_line_is_named(tmp_path):
    sizes = [str(1 + k % 97) for k in range(12_000)]
    path = tmp_path / "long.bpp"
    path.write_text("\n".join(["12000", "100", *sizes]))
    assert sv.read_instance(path).sizes == tuple(map(int, sizes))
    sizes[7000] = "-5"
    path.write_text("\n".join(["12000", "100", *sizes]))
    with pytest.raises(sv.InputError, match="line 7003: size 7001 of 12000"):
        sv.read_instance(path)
