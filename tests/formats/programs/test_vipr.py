"""Our VIPR output, judged by a reader of the format that shares no code with the package."""

from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import setcover_verify as sv
from setcover_verify import strategies
from setcover_verify.evidence.result import certified_json
from setcover_verify.formats.programs import vipr_tree
from setcover_verify.formats.programs.vipr import vipr_text
from setcover_verify.model.instance import KINDS
from setcover_verify.runtime.deadline import Deadline
from tests import brute_force
from tests.formats.samples import FOLDER, TYPES, packing

from .vipr_reader import Rejected, Vipr


def exported(result):
    return vipr_text(result.certificate, sv.check(result.certificate))


def confirmed(result):
    vipr = Vipr(exported(result))
    assert vipr.claim == (result.lower_bound, result.best_cost or result.cost)
    return vipr


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=25)
@given(data=st.data())
def test_optima_of_every_kind(kind, data):
    instance = data.draw(strategies.instances(kinds=kind, min_size=2, max_size=7))
    optimum = brute_force.optimum(instance.to_dict())
    vipr = confirmed(sv.solve(instance))
    assert vipr.claim == (optimum, optimum)
    if kind != "generators":  # the program must be the instance's, with no pattern left out
        types = instance.merged()[0]
        rows = vipr.model[len(vipr.names) :][: len(types.demands)]
        columns = {
            tuple(row.terms.get(k, 0) for row in rows): vipr.objective.get(k, 0)
            for k in range(len(vipr.names))
        }
        assert columns == brute_force.patterns(types.to_dict())
        assert tuple(row.side for row in rows) == types.demands


@pytest.mark.parametrize("path", sorted(FOLDER.parent.glob("*.json")), ids=lambda path: path.stem)
def test_examples_solved_and_rounded(path):
    instance = sv.read_instance(path)
    confirmed(sv.solve(instance))
    confirmed(sv.round_cover(instance))


def test_audits_and_edge_cases():
    assert confirmed(sv.audit(TYPES, [[0], [1], [1], [2], [3, 3], [4]])).claim == (3, 3)
    assert confirmed(sv.solve(packing(9))).claim == (0, 0)
    with pytest.raises(sv.InputError, match="invalid solution"):
        exported(sv.audit(TYPES, [[0]]))


def test_infeasible_instances():
    unheld = {"items": [{}] * 3, "order": [[1, 0]], "generators": [{"items": [0, 2]}]}
    for instance in packing(9, 3, 3, 10), sv.Instance.from_dict({"kind": "generators"} | unheld):
        assert Vipr(exported(sv.solve(instance))).claim == "infeas"


def dual(scale, *values):
    return {"scale": scale, "values": values}


# Two triangles of items, and sets of two: the LP gives 3, a cover needs 4.
TRIANGLES = sv.Instance.from_dict(
    {
        "kind": "generators",
        "items": [{}] * 6,
        "generators": [{"items": [t + a, t + (a + 1) % 3]} for t in (0, 3) for a in range(3)],
    }
)
# Three items of size 4, two to a bin. With the zero dual, the whole bound rests on the tree.
PAIRS = packing(9, (4, 3))


def with_tree(instance, bound, *steps):
    cover = sv.solve(instance).certificate["cover"]
    zero = dual(1, *[0] * len(instance.demands))
    return certified_json(
        instance, {"cover": cover, "dual": zero, "proof": {"bound": bound, "steps": steps}}
    )


@pytest.fixture
def no_search(monkeypatch):
    monkeypatch.delattr(vipr_tree, "_refute")


def test_cuts_are_translated(no_search):
    result = with_tree(
        TRIANGLES,
        4,
        {"rule": "slots"},
        {"rule": "cut", "dual": dual(2, 1, 1, 1, 0, 0, 0), "rows": []},
        {"rule": "cut", "dual": dual(2, 0, 0, 0, 1, 1, 1), "rows": [0]},
        {"rule": "leaf", "dual": dual(1, *[0] * 6), "rows": [1, 1]},
    )
    assert confirmed(result).claim == (4, 4)


def test_branches_and_farkas_leaves_are_translated(no_search):
    result = with_tree(
        PAIRS,
        2,
        {"rule": "list", "dual": dual(1, 0)},
        {"rule": "branch", "columns": [0, 1], "at_most": 1},
        {"rule": "leaf", "dual": dual(0, 1), "rows": [2]},
        {"rule": "leaf", "dual": dual(1, 0), "rows": [1]},
    )
    assert confirmed(result).rules == {"asm", "rnd", "uns"}


def test_patterns_that_the_kernel_never_listed_are_ruled_out(no_search):
    """Only the full bin is a candidate, and no number of those holds exactly three items."""
    instance = packing(None, (4, 3), kind="variable_sized", bins=_bins((9, 4), (4, 3)))
    result = with_tree(
        instance,
        7,
        {"rule": "list", "dual": dual(1, 2)},
        {"rule": "cut", "dual": dual(2, -1), "rows": []},
        {"rule": "leaf", "dual": dual(0, 1), "rows": [2]},
    )
    assert confirmed(result).rules == {"asm", "rnd", "uns"}


def _bins(*pairs):
    return [{"capacity": capacity, "cost": cost} for capacity, cost in pairs]


def test_a_split_is_proved_anew():
    result = with_tree(
        PAIRS,
        2,
        {"rule": "split", "dual": dual(1, 0), "item": 0, "cases": [[0, 0]]},
        {"rule": "dual", "dual": dual(1, 1)},
    )
    assert confirmed(result).claim == (2, 2)
    with pytest.raises(sv.LimitError, match="time limit"):
        vipr_text(result.certificate, result, Deadline(0))


def test_totals_that_the_kernel_skips_are_proved_too():
    instance = packing(None, (4, 3), kind="variable_sized", bins=_bins((9, 5), (12, 9)))
    result = sv.solve(instance, exact_lp=True)
    assert ("proof" in result.certificate, result.lp_bound) == (False, Fraction(15, 2))
    assert confirmed(result).claim == (9, 9)


def test_too_many_patterns():
    with pytest.raises(sv.InputError, match="too many patterns to list"):
        exported(sv.solve(packing(10**6, *range(1, 41))))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("RTP range 2 2", "RTP range 3 3"),
        ("RTP range 2 2", "RTP range 1 1"),
        ("item0 G 3", "item0 G 2"),
        ("item0 G 3", "item0 L 3"),
        ("INT 2\n0 1", "INT 1\n0"),
        ("cover 2 0 1 1 1", "cover 1 1 1"),
        ("{ rnd", "{ lin"),
        ("d0 G 2", "d0 G 3"),
        ("-1\n", "-1\nmore"),
    ],
)
def test_the_reader_rejects_false_files(old, new):
    text = exported(sv.solve(PAIRS))
    assert old in text
    with pytest.raises(Rejected):
        Vipr(text.replace(old, new))
