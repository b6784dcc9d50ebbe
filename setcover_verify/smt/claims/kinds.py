"""The packing kinds of Appendix A respect their orders.

A multiset is any `rest` and one more item. The rest enters through its count, load, smallest
size and farthest position alone, which is why these proofs hold for any number of items.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from setcover_verify.smt.claim import Claim, Induction, Obligation, Running
from setcover_verify.smt.terms import declare, min_and_max, non_negative

_SHARED = (
    min_and_max("Real")
    + declare("Real", "C load size_i size_j value_i value_j")
    + declare("Int", "count")
)
_SHARED_RANGES = (
    non_negative(["count", "load", "size_i", "size_j", "value_i", "value_j"]),
    "(=> (= count 0) (= load 0))",
)
_FITS = "(<= (+ load size) C)"


@dataclass(frozen=True)
class _Kind:
    """Whether the rest is a pattern and what it costs, with an item (`size`, `value`) and alone.

    `value` is the item's second attribute, a rejection cost or a position.
    """

    name: str
    order: str
    pattern_with: str = _FITS
    pattern_alone: str = "(<= load C)"
    cost_with: str = "1.0"
    cost_alone: str = "1.0"
    declarations: str = ""
    given: tuple[str, ...] = ()
    hypotheses: Mapping[str, str] = field(default_factory=dict)
    note: str = ""

    def obligations(self) -> Iterator[Obligation]:
        item = "((size Real) (value Real))"
        declarations = (
            f"{_SHARED}{self.declarations}\n"
            f"(define-fun pattern {item} Bool {self.pattern_with})\n"
            f"(define-fun cost {item} Real {self.cost_with})\n"
        )
        given = [*_SHARED_RANGES, *self.given]
        hypotheses = {"the multiset is a pattern": "(pattern size_i value_i)", **self.hypotheses}
        yield Obligation(
            "replace i by j",
            declarations,
            "(and (pattern size_j value_j) (<= (cost size_j value_j) (cost size_i value_i)))",
            given,
            hypotheses | {"j is no larger": "(<= size_j size_i)"},
        )
        yield Obligation(
            "remove i",
            declarations,
            f"(and {self.pattern_alone} (<= {self.cost_alone} (cost size_i value_i)))",
            [*given, "(> count 0)"],
            hypotheses,
        )

    def claim(self) -> Claim:
        return Claim(
            f"kind-{self.name.replace('_', '-')}",
            f"{self.name}: a pattern stays one, at no higher cost, when an item is removed "
            f"or replaced by one {self.order}.",
            f"any number of items, any sizes{self.note}",
            self.obligations,
        )


def _single_cost(size: str, value: str) -> str:
    return f"(ite (<= {size} C) (lesser {value} bin_cost) {value})"


_SMALLER = "of no larger size"
_KINDS = (
    _Kind("bin_packing", _SMALLER),
    _Kind(
        "cardinality",
        _SMALLER,
        f"(and {_FITS} (<= (+ count 1) max_items))",
        "(and (<= load C) (<= count max_items))",
        declarations=declare("Int", "max_items"),
    ),
    _Kind(
        "open_end",
        _SMALLER,
        "(<= (- (+ load size) (ite (= count 0) size (lesser size smallest))) C)",
        "(<= (- load smallest) C)",
        declarations=declare("Real", "smallest"),
        given=("(<= 0 smallest load)",),
    ),
    _Kind(
        "concave_cost",
        _SMALLER,
        cost_with="(f (+ count 1))",
        cost_alone="(f count)",
        declarations="(declare-fun f (Int) Real)",
        hypotheses={"f does not decrease": "(<= (f count) (f (+ count 1)))"},
    ),
    # Whichever bin type holds the pattern still holds it, so the cheapest costs no more.
    _Kind(
        "variable_sized",
        _SMALLER,
        f"(or {_FITS} (<= (+ load size) other_C))",
        "(or (<= load C) (<= load other_C))",
        f"(ite {_FITS} cheaper dearer)",
        "(ite (<= load C) cheaper dearer)",
        declare("Real", "other_C cheaper dearer"),
        hypotheses={"the cheapest bin type that fits is charged": "(<= cheaper dearer)"},
        note="; for any two bin types, which include the cheapest before and after",
    ),
    _Kind(
        "rejection",
        "of no larger size and rejection cost",
        f"(or {_FITS} (= count 0))",
        "(or (<= load C) (= count 1))",
        f"(ite (= count 0) {_single_cost('size', 'value')} bin_cost)",
        f"(ite (= count 1) {_single_cost('load', 'rest_value')} bin_cost)",
        declare("Real", "bin_cost rest_value"),
        hypotheses={"j is no dearer to reject": "(<= value_j value_i)"},
    ),
    _Kind(
        "train_delivery",
        "of no larger size and position",
        cost_with="(greater farthest value)",
        cost_alone="farthest",
        declarations=declare("Real", "farthest"),
        hypotheses={"j is no farther": "(<= value_j value_i)"},
    ),
)


def _in_every_dimension(formula: str) -> str:
    return f"(forall ((axis Int)) (=> (and (<= 0 axis) (< axis dimensions)) {formula}))"


def _vector_packing() -> Iterator[Obligation]:
    """A vector is a function of the axis. Every pattern costs 1."""
    declarations = declare("Int", "dimensions")
    for vector in ("C", "load", "size_i", "size_j"):
        declarations += f"(declare-fun {vector} (Int) Real)\n"
    for name, size in ("with_i", "(size_i axis)"), ("with_j", "(size_j axis)"), ("alone", "0"):
        fits = _in_every_dimension(f"(<= (+ (load axis) {size}) (C axis))")
        declarations += f"(define-fun pattern_{name} () Bool {fits})\n"
    for name, conclusion, hypothesis, formula in (
        ("replace i by j", "with_j", "j is no larger", "(<= (size_j axis) (size_i axis))"),
        ("remove i", "alone", "no size is negative", "(<= 0 (size_i axis))"),
    ):
        hypotheses = {
            "the multiset is a pattern": "pattern_with_i",
            f"{hypothesis} in any dimension": _in_every_dimension(formula),
        }
        given = ["(>= dimensions 1)"]
        yield Obligation(name, declarations, f"pattern_{conclusion}", given, hypotheses)


def _natural_sizes() -> Iterator[Obligation]:
    """Sizes are in units of the capacity."""
    larger = Induction(
        "item by item, the larger of two shares adds up to no more than both",
        declare("Real", "share other dimensions") + min_and_max("Real"),
        {
            "shares": Running("Real", "0.0", "(+ shares share)"),
            "others": Running("Real", "0.0", "(+ others other)"),
            "pseudo": Running("Real", "0.0", "(+ pseudo (greater share other))"),
        },
        "(and (<= (greater shares others) pseudo) (<= pseudo (+ shares others)))",
        hypotheses={"sizes are not negative": non_negative(["share", "other"])},
    )
    yield from larger.obligations()
    yield larger.then(
        "one more dimension adds 1 to α; for cardinality it is the share 1/k",
        "(<= pseudo (+ dimensions 1))",
        ["(<= others dimensions)"],
        {"the pattern fits": "(<= shares 1)"},
    )
    capped = Induction(
        "item by item, open_end's min(size, 1)",
        declare("Real", "size first") + min_and_max("Real"),
        {
            "load": Running("Real", "first", "(+ load size)"),
            "smallest": Running("Real", "first", "(lesser smallest size)"),
            "pseudo": Running("Real", "(lesser first 1.0)", "(+ pseudo (lesser size 1.0))"),
        },
        "(<= pseudo (+ (- load smallest) (lesser smallest 1.0)))",
    )
    yield from capped.obligations()
    yield capped.then(
        "α is 2", "(<= pseudo 2)", hypotheses={"the pattern fits": "(<= (- load smallest) 1)"}
    )


CLAIMS = (
    *(kind.claim() for kind in _KINDS),
    Claim(
        "kind-vector-packing",
        "vector_packing: a pattern stays one when an item is removed "
        "or replaced by one no larger in any dimension.",
        "any number of items and dimensions, any sizes",
        _vector_packing,
    ),
    Claim(
        "natural-sizes",
        "Corollaries 12, 13 and 19: a pattern's pseudo size is at most 2 for cardinality "
        "and open_end, and at most the number of dimensions for vector_packing.",
        "any number of items and dimensions, by induction",
        _natural_sizes,
    ),
)
