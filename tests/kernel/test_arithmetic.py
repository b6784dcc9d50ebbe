"""Totals, the int64 paths of listed columns, and that the source has no inexact arithmetic."""

import ast
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

from setcover_verify import CertificateError, Instance, LimitError, kernel, model
from setcover_verify.kernel.bounds.columns import Listed, Row, rounded_row
from setcover_verify.kernel.bounds.duals import Dual, Totals

from .bounds.test_knapsack import EDGES
from .writing import system


def totals(*costs):
    return Totals(Instance.from_dict(system([1], *(([0], cost) for cost in costs))))


@pytest.mark.parametrize("costs", [(), (0,), (2,), (4, 6), (0, 5, 7), ("3/2", "5/3"), (2, 4, 9)])
def test_totals_are_the_sums_of_costs(costs):
    sums = {0}
    for _ in range(40):
        sums |= {
            s + w for s in sums for w in [w for w in map(Fraction, costs) if w] or [1] if s < 40
        }
    found = totals(*costs)
    for value in (Fraction(k, 4) for k in range(1, 100)):
        assert found.at_least(value) == min(s for s in sums if s >= value)
        assert found.at_most(value) == max(s for s in sums if s <= value)
        assert found.below(value) == max(s for s in sums if s < value)
    assert (found.at_least(0), found.below(0)) == (0, -found.unit)


def test_beyond_the_documented_limits_every_multiple_is_a_total():
    sparse = totals(2**15 - 1, 2**16 + 9)
    assert [sparse.at_least(value) for value in (2**15, 2**16 - 1)] == [2**16 - 2, 2**16]
    assert sparse.below(2**16 + 1) == 2**16
    assert totals(*range(100, 164)).at_least(1) == 100
    assert totals(*range(100, 165)).at_least(1) == 1


def row(side, *coefficients):
    return Row(np.arange(len(coefficients)), np.array(coefficients, np.int64), side)


@pytest.mark.parametrize("edge", EDGES)
@pytest.mark.parametrize("sign", [1, -1])
def test_combinations_on_both_sides_of_int64(edge, sign):
    columns = Listed({((0, 1),): 1, ((0, 7), (1, 9)): 1})
    for value in (sign * edge, sign * edge // 16):
        assert columns.values([value, value], "").tolist() == [value, 16 * value]
        assert columns.values([value, 0], "").tolist() == [value, 7 * value]
    for value, multiplier in ((edge // 64, edge // 8), (0, edge // 8), (1, edge)):
        rows = [row(0, sign, 7 * sign), row(0, sign * 2**61), row(0, sign, sign), row(0)]
        dual, multipliers = Dual([sign * value] * 2, 1), [multiplier, 0, multiplier, multiplier]
        expected = [sign * (value + 2 * multiplier), sign * (16 * value + 8 * multiplier)]
        assert columns.combine(dual, rows, multipliers, "").tolist() == expected
    assert columns.combine(Dual([1, 0], 1), [row(0)], [edge], "").tolist() == [1, 7]
    many = Listed({tuple((item, 1) for item in range(16)): 1})
    assert many.values([sign * edge // 2] * 16, "").tolist() == [sign * edge // 2 * 16]
    assert Listed({}).values([sign * edge], "").tolist() == []
    assert Listed({((0, edge),): 1}).values([0], "").tolist() == [0]
    assert Listed({((0, edge),): 1}).values([sign * 3], "").tolist() == [sign * 3 * edge]


@pytest.mark.parametrize("edge", EDGES)
def test_leaves_and_cuts_on_both_sides_of_int64(edge):
    columns = Listed({((0, 1),): 1, ((1, 1),): 0})
    values = columns.values([edge - 1, -edge], "")
    columns.require_within_costs(values, edge - 1, "here")
    with pytest.raises(CertificateError, match="column 0"):
        columns.require_within_costs(values, edge - 2, "here")
    cut = rounded_row(values, edge + 1, edge)
    assert (cut.coefficients.tolist(), cut.side) == ([1, -1], 2)
    cut = rounded_row(np.array([-1, 0, 1]), -1, edge)
    assert (cut.columns.tolist(), cut.coefficients.tolist(), cut.side) == ([2], [1], 0)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_cut_keeps_its_coefficients_within_int64(sign):
    most = 2**62 - 1
    assert rounded_row(np.array([sign * 3 * most], object), 0, 3).coefficients[0] == sign * most
    with pytest.raises(LimitError, match="coefficient"):
        rounded_row(np.array([sign * (3 * most + 1)], object), 0, 3)


NODES = [
    (path.name, node)
    for package in (model, kernel)
    for path in sorted(Path(package.__file__).parent.rglob("*.py"))
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
]


def sources(*types):
    return {(name, ast.unparse(node)) for name, node in NODES if isinstance(node, types)}


def test_the_source_has_no_assert():
    assert sources(ast.Raise)
    assert not sources(ast.Assert)


def test_the_source_has_no_float():
    constants = {type(node.value) for _, node in NODES if isinstance(node, ast.Constant)}
    assert not constants & {float, complex}
    # The one mention: a float in Python input is read as the decimal that it prints as.
    assert {name for name, text in sources(ast.Name) if text == "float"} == {"reading.py"}
    assert not any(text.startswith("float(") for _, text in sources(ast.Call))
    from_math = {
        alias.name
        for _, node in NODES
        if isinstance(node, ast.ImportFrom) and node.module == "math"
        for alias in node.names
    }
    assert from_math == {"ceil", "floor", "gcd", "lcm", "prod"}
    assert {text for _, text in sources(ast.Import)} == {
        "import json",
        "import re",
        "import numpy as np",
    }


def test_only_fractions_are_divided():
    operations = [node for _, node in NODES if isinstance(node, ast.BinOp | ast.AugAssign)]
    divisions = [node for node in operations if isinstance(node.op, ast.Div)]
    assert {ast.unparse(node.right) for node in divisions} == {"self.unit"}
    assert type(totals(2, 4).unit) is Fraction
    powers = [node for node in operations if isinstance(node.op, ast.Pow)]
    assert all(isinstance(p.right, ast.Constant) or p.right.id == "digits" for p in powers)


def test_arrays_are_made_with_a_stated_type():
    """Left to itself, numpy makes floats: of no numbers, and of some beyond int64."""
    makers = {"np.array", "np.zeros", "np.ones", "np.full", "np.empty"}
    calls = [n for _, n in NODES if isinstance(n, ast.Call) and ast.unparse(n.func) in makers]
    exact = {"np.int64", "bool", "object", "dtype", "states.dtype"}
    exact.add("np.int64 if largest < INT64_SAFE else object")
    assert {ast.unparse(call.args[-1]) for call in calls} == exact


def test_short_numbers_take_the_fast_path():
    assert Listed({((0, 1),): 1}).combine(Dual([2**59], 1), [row(0, 1)], [9], "").dtype == np.int64


def test_an_empty_column_of_an_instance_without_items():
    assert Listed({(): 1}).values([], "").tolist() == [0]
