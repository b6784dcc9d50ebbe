"""A whole gap proof: two witnesses attain the values, and no case holds a family beyond them."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from setcover_verify.kernel.verdict import GapVerdict, Verdict
from setcover_verify.model.errors import CertificateError, InputError
from setcover_verify.model.instance import Json
from setcover_verify.model.reading import Number, brief, each, fields, natural, number, string

from .knowledge import Case
from .question import Chains, Question
from .steps import check_tree
from .subsets import Subsets

FORMAT = "setcover-verify-gap-proof"
VERSION = 1
WITNESSES = ("gap_witness", "ratio_witness")
_KEYS = "format version items width max_set_size costs bin_packing gap ratio cases"


class _Tree(NamedTuple):
    place: str
    steps: str


def check_proof(proof: Json, check_witness: Callable[[str], Verdict]) -> GapVerdict:
    """`check_witness` gives the verdict on the ordinary certificate under a key."""
    if type(version := proof.get("version")) is not int or version != VERSION:
        raise InputError(f"version is {brief(version)}, but this release reads gap proofs of 1")
    fields(proof, "the proof", " ".join((_KEYS, *WITNESSES)))
    question = Question.read(proof)
    witness = check_witness("gap_witness")
    gap, _ = _attained(question, witness, "gap_witness")
    _, ratio = _attained(question, check_witness("ratio_witness"), "ratio_witness")
    for key, value in ("gap", gap), ("ratio", ratio):
        if (stated := number(string(proof[key], key), key)) != value:
            raise CertificateError(key, f"it is stated as {stated}, but the witness has {value}")
    unit = question.unit
    for chains, trees in _trees(question, proof["cases"]).items():
        subsets = Subsets(chains)
        for optimum, (place, steps) in trees.items():
            floor = max(optimum - Fraction(gap, unit), Fraction(optimum, ratio))
            check_tree(Case(question, subsets, optimum, floor), steps, place)
        subsets.forget()
    facts = vars(replace(witness, status="proved")) | vars(question)
    return GapVerdict(**facts, gap=gap, ratio=ratio, _witness=witness)


def _attained(question: Question, witness: Verdict, key: str) -> tuple[Fraction, Fraction]:
    """The gap and the ratio of a witness that is one of the question's families."""
    optimum, lp_value = witness.lower_bound, witness.lp_value
    if witness.status != "optimal" or optimum is None or lp_value is None:
        raise CertificateError(key, "it does not prove both an optimum and an exact LP value")
    if objection := question.objection(witness._details.instance):
        raise CertificateError(key, f"it is not one of the families in question: {objection}")
    return optimum - lp_value, Fraction(optimum, lp_value) if optimum else Fraction(1)


def _trees(question: Question, cases: object) -> dict[Chains, dict[int, _Tree]]:
    """For each split and each optimum in units. The question says which there must be."""
    stated, unit = each(cases, "cases", _read_case), question.unit
    found = {(chains, optimum): tree for chains, optimum, tree in stated}
    splits, optima = sorted(question.splits()), sorted(question.optima())
    for chains, optimum in product(splits, optima):
        if (chains, optimum * unit) not in found:
            missing = f"the chains {list(chains)} and the optimum {optimum * unit}"
            raise CertificateError("cases", f"there is none for {missing}")
    if len(stated) > len(splits) * len(optima):
        raise CertificateError("cases", "one is given twice, or is no case of this question")
    return {chains: {t: found[chains, t * unit] for t in optima} for chains in splits}


def _read_case(value: object, place: str) -> tuple[Chains, Number, _Tree]:
    data = fields(value, place, "chains optimum steps")
    chains = tuple(each(data["chains"], f"{place}.chains", natural))
    steps = string(data["steps"], f"{place}.steps")
    return chains, number(data["optimum"], f"{place}.optimum"), _Tree(place, steps)
