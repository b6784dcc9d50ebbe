"""`check` with the user's own instance and solution, which the certificate must be about."""

from functools import partial

import pytest

from setcover_verify import InputError, Instance, Solution, check
from setcover_verify.kernel.certificate import derive, least_version

from .writing import assert_rejected, evidence, packing, shop, system, trivial, use

THREE = packing(10, (4, 2), (7, 1))
TYPES = packing([(10, 2), (8, 1)], (4, 2), (7, 1), kind="variable_sized")
CHEAP = packing(10, (4, 1, 1), kind="rejection", bin_cost=5)


def audit(instance, solution, **parts):
    stated = {"solution": solution, "allow_surplus": True}
    return trivial(instance, audit=stated, **parts)


def about(certificate, solution):
    return derive(certificate, solution=Solution.from_dict(solution))


SAME = {
    "a cover, in another order": (trivial(THREE), [[1], [0], [0]], 3),
    "an audit, not its cover": (audit(THREE, [[0, 0], [1]]), [[1], [0, 0]], 2),
    "the only bin type, stated or not": (trivial(THREE), [use([0], 2) | {"bin": 0}, [1]], 3),
    "a rejection": (trivial(CHEAP), {"patterns": [], "rejected": [0]}, 1),
    "a lone piece in a bin": (audit(CHEAP, [{"items": [0], "bin": 0}]), [[0]], 5),
}
OTHER = {
    "the audit's cover": (audit(THREE, [[0, 0], [1]]), [[0], [0], [1]]),
    "other counts": (trivial(THREE), [[0], [1], [1]]),
    "a type that was left open": (trivial(TYPES), [use([0], 2) | {"bin": 0}, [1]]),
    "a generator that was left open": (trivial(system([1], ([0], 1))), [{"items": [0], "bin": 0}]),
    "another type": (trivial(THREE), [use([0], 2) | {"bin": 1}, [1]]),
    "a bin for a rejection": (trivial(CHEAP), [[0]]),
    "a stated cost": (trivial(THREE), {"patterns": [[0], [0], [1]], "cost": 3}),
    "an unknown piece": (trivial(THREE), {"patterns": [[0], [0], [1]], "unknown": ["x"]}),
}


@pytest.mark.parametrize("name", SAME)
def test_the_same_solution(name):
    certificate, solution, cost = SAME[name]
    assert about(certificate, solution).cost == cost


@pytest.mark.parametrize("name", OTHER)
def test_another_solution(name):
    certificate, solution = OTHER[name]
    assert_rejected(certificate, "solution", "another", judge=partial(about, solution=solution))


def test_no_solution():
    unfit = evidence(packing(1, (2, 1)), unfit_item=0)
    assert_rejected(unfit, "solution", "no solution", judge=partial(about, solution=[]))


def test_messages_use_the_users_numbers_and_names():
    invalid = evidence(THREE, audit={"solution": [[0, 1], [0]], "allow_surplus": True})
    assert about(invalid, [[0], [0, 1]]).reason.startswith("pattern 1 is overfull")
    unfit = packing(1, (2, 1))
    named = Instance.from_dict(unfit | {"items": [{"size": 2, "name": "beam"}]})
    assert "'beam'" in derive(evidence(unfit, unfit_item=0), named).reason


@pytest.mark.parametrize("key", ["instance", "solution"])
def test_a_json_form_is_not_taken_for_the_object(key):
    with pytest.raises(InputError, match=f"^{key} must be"):
        check(trivial(THREE), **{key: THREE})


def test_the_lowest_version_that_holds_an_instance():
    assert [least_version(data) for data in (TYPES, shop(10, kerf=1))] == [1, 2]


@pytest.mark.parametrize(
    ("certificate", "assumed"),
    [
        (audit(THREE, [[0, 0], [1]]), None),
        (audit(TYPES, [use([0, 0], 1) | {"bin": 0}, use([1], 1) | {"bin": 1}]), None),
        (
            audit(TYPES, [use([0, 0], 1) | {"bin": 0}, [1]]),
            "each pattern with no stated bin type takes the cheapest that holds it",
        ),
        (
            audit(CHEAP, [[0]]),
            "a piece that is alone and has no stated bin is rejected where that is cheaper",
        ),
    ],
)
def test_an_audit_says_what_it_assumed(certificate, assumed):
    assert derive(certificate).assumed == assumed
