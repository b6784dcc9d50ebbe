"""The benchmark's machinery, on a few of its solvers."""

import pytest

from benchmarks.faulty_solvers import ENTRIES, plain
from benchmarks.faulty_solvers.trials import first_failures
from setcover_verify import strategies
from setcover_verify.model.instance import KINDS


@pytest.mark.parametrize("kind", KINDS)
def test_a_fault_of_each_kind_is_caught_and_its_right_solvers_pass(kind):
    entries = [entry for entry in ENTRIES if (entry.kind, entry.numbers) == (kind, "integers")]
    right, faulty = [e for e in entries if not e.faulty], next(e for e in entries if e.faulty)
    found = first_failures(
        strategies.instances(kinds=kind, max_size=8), 0, 300, [*right, faulty], 25
    )
    assert [name for name, example in found.items() if example] == [faulty.name]
    assert not any(first_failures(plain.instances(kind, "integers"), 0, 10, right, 10).values())
