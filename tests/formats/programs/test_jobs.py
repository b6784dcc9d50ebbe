"""The programs of jobs with kerf, trim, stock and materials, against brute force."""

from collections import Counter

import pytest

import setcover_verify as sv
from setcover_verify.evidence.json_form import parts_in
from setcover_verify.formats.programs.lp_files import cost_scale
from setcover_verify.formats.programs.models import MODELS, integer_program
from setcover_verify.formats.programs.vipr import vipr_text
from tests import brute_force
from tests.formats.test_export import solved
from tests.kernel.bounds.test_counts import ACCEPTED, shown
from tests.kernel.tiny import JOB_KINDS, jobs
from tests.kernel.writing import accepted, shop

from .vipr_reader import Vipr

JOBS = [data for kind in JOB_KINDS for data in jobs(kind, 60 if kind == "variable_sized" else 8)]
# Prices whose sums leave gaps, a shortage that only whole bars show, and free bars in plenty.
JOBS += [
    shop([(60, 419), (48, 353), (24, 97, 2)], (23, 5), (17, 4), (11, 3), kerf=1),
    shop([(10, 3, 2), (5, 2, 1)], (6, 3)),
    shop([(9, 3, 1), (8, 2, 1)], (4, 3), (5, 1), (3, 1), (2, 1)),
    shop([(10, 0, 3, "oak"), (10, 5, None, "ash")], (6, 1, "oak"), (6, 2, "ash")),
]


def test_each_model_has_the_optimum(tmp_path):
    seen = Counter()
    for number, data in enumerate(JOBS):
        instance, optimum = sv.Instance.from_dict(data), brute_force.optimum(data)
        model, format = MODELS[number % 3], ("lp", "mps")[number % 2]
        found = solved(tmp_path, instance, format, model)
        scale = cost_scale(integer_program(instance, model))
        assert found == (optimum and pytest.approx(float(optimum * scale))), (model, data)
        seen[model, "stock"] += instance.stock_can_bind and optimum is not None
        seen[model, "materials"] += len(instance.by_material) > 1 and optimum is not None
        seen[model, "no cover"] += optimum is None
    assert min(seen.values()) >= 2, seen


def test_vipr_confirms_the_optimum_or_that_there_is_none():
    seen = Counter()
    for data in JOBS:
        result, optimum = sv.solve(sv.Instance.from_dict(data)), brute_force.optimum(data)
        claim = Vipr(vipr_text(result.certificate, result)).claim
        assert claim == ("infeas" if optimum is None else (optimum, optimum)), data
        seen.update(result.certificate.keys() & {"parts", "shortage", "unfit_item", "worths"})
        proofs = (part["proof"] for part in parts_in(result.certificate) if "proof" in part)
        seen.update(proof["steps"][0]["rule"] for proof in proofs)
    assert seen.keys() >= {"parts", "shortage", "unfit_item", "counts"}, seen


@pytest.mark.parametrize("name", ACCEPTED)
def test_vipr_follows_each_rule_over_counts(name):
    certificate = shown(*ACCEPTED[name])
    verdict = accepted(certificate)
    assert Vipr(vipr_text(certificate, verdict)).claim[0] == verdict.lower_bound
