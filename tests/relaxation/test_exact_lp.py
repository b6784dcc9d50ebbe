from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from setcover_verify.relaxation.exact_lp import ExactLP
from setcover_verify.runtime.deadline import NEVER

entries = st.integers(-3, 3) | st.integers(-(10**30), 10**30)


def dot(first, second):
    return sum(a * b for a, b in zip(first, second, strict=True))


@given(st.data(), st.integers(1, 5))
def test_each_answer_comes_with_its_proof(data, rows):
    vectors = st.lists(entries, min_size=rows, max_size=rows)
    sides = data.draw(vectors)
    columns = data.draw(st.lists(st.tuples(vectors, st.fractions(0, 5)), max_size=7))
    lp = ExactLP(sides, NEVER)
    for column, cost in columns:
        lp.add([(row, entry) for row, entry in enumerate(column) if entry], cost)
    lp.start_from(data.draw(st.lists(st.integers(-rows, len(columns) - 1), max_size=rows)))
    farkas = lp.solve()
    values, scale = lp.duals() if farkas is None else (farkas, 0)
    assert min(values) >= 0
    assert all(dot(values, column) <= scale * cost for column, cost in columns)
    if farkas is None:
        primal = lp.primal()
        assert all(amount > 0 for amount in primal.values())
        for row, side in enumerate(sides):
            assert sum(columns[k][0][row] * amount for k, amount in primal.items()) >= side
        cost = sum(columns[k][1] * amount for k, amount in primal.items())
        assert cost == Fraction(dot(values, sides), scale)
    else:
        assert dot(values, sides) > 0
