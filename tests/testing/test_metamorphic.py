from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import setcover_verify as sv
from setcover_verify import strategies, testing
from setcover_verify.model.instance import KINDS
from setcover_verify.testing.exhaustive import best_cover
from setcover_verify.testing.variations import scale
from tests.strategies.sampling import sample

from .solvers import first_fit, first_fit_decreasing, packing, singly


@pytest.mark.parametrize("kind", KINDS)
def test_an_exact_solver_is_consistent(kind):
    for seed, instance in enumerate(sample(strategies.instances(kinds=kind, max_size=8), 25)):
        given_to_solver = []

        def solver(problem, seen=given_to_solver):
            seen.append(problem)
            return best_cover(problem)

        testing.assert_consistent(instance, solver, seed=seed)
        assert all("/" not in repr(problem) for problem in given_to_solver)
        assert len(given_to_solver) >= (4 if len(instance.demands) > 1 else 2)


def test_an_exact_solver_is_consistent_on_jobs_with_and_without_a_cover():
    options = dict.fromkeys(("kerf", "trim", "materials", "shortage"), True)
    jobs = strategies.instances(kinds=["bin_packing", "variable_sized"], max_size=6, **options)
    answers = []

    def solver(problem):
        answers.append(best_cover(problem) or sv.solve(problem).solution)
        return answers[-1]

    for seed, instance in enumerate(sample(jobs, 25)):
        testing.assert_consistent(instance, solver, seed=seed)
    assert 0 < answers.count(None) < len(answers)


def test_scaling_takes_the_kerf_and_the_trim_along():
    job = sv.Instance.from_dict(packing(10, 4, 4).to_dict() | {"kerf": 1, "trim": 2})
    scaled = scale(job, Random(0)).instance
    assert 10 * scaled.kerf == 5 * scaled.trim == scaled.capacity > 10


@given(strategies.bin_packings(min_size=30, places=1), st.integers())
def test_a_true_guarantee_is_consistent(instance, seed):
    testing.assert_consistent(
        instance, first_fit_decreasing, ratio="11/9", additive="6/9", seed=seed
    )


def only_for(good):
    return lambda instance: first_fit(instance) if good(instance) else singly(instance)


@pytest.mark.parametrize("change", ["permute", "scale", "shrink", "drop"])
@pytest.mark.parametrize("good_on_original", [True, False])
def test_each_change_catches_a_solver_in_both_directions(change, good_on_original):
    original = packing(1000, *range(100, 300))
    solver = only_for(lambda instance: (instance == original) == good_on_original)
    with pytest.raises(AssertionError, match="but a cover of cost") as caught:
        testing.assert_consistent(original, solver, changes=change)
    assert ("answer to the original" in str(caught.value)) == good_on_original


def test_the_better_cover_is_real():
    instance = packing(10, *[3] * 12, *[7] * 12)
    with pytest.raises(AssertionError) as caught:
        testing.assert_consistent(instance, first_fit, changes="permute")
    [line] = (line for line in str(caught.value).splitlines() if line.startswith("better cover:"))
    assert sv.audit(instance, eval(line.partition(":")[2])).cost < len(first_fit(instance))


def test_a_crash_names_the_changed_instance():
    def solver(instance):
        return first_fit(instance) if instance.capacity == 10 else 1 // 0

    with pytest.raises(ZeroDivisionError) as caught:
        testing.assert_consistent(packing(10, 3, 4), solver)
    assert "sizes and capacities multiplied" in caught.value.__notes__[0]


@pytest.mark.parametrize(("solver", "changes"), [(singly, "rotate"), (singly, []), ([[0]], "drop")])
def test_bad_arguments(solver, changes):
    with pytest.raises(sv.InputError):
        testing.assert_consistent(packing(10, 3), solver, changes=changes)
