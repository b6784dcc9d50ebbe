"""Domination by its definition: an injection that sends each element to one at least as large."""

from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise

from setcover_verify.smt.claim import Claim, Obligation, Sizes
from setcover_verify.smt.terms import declare, every, how_many, numbered, some

ANY_ORDER = """
(declare-sort Element 0)
(declare-fun above (Element Element) Bool)
(assert (forall ((x Element)) (above x x)))
(assert (forall ((x Element) (y Element)) (=> (and (above x y) (above y x)) (= x y))))
(assert (forall ((x Element) (y Element) (z Element))
  (=> (and (above x y) (above y z)) (above x z))))
"""


def _prefix_counts(k: int) -> Iterator[Obligation]:
    """Elements are any integers, 1 the largest. Those beyond n pad a multiset to length k."""
    small, large = numbered("s", k), numbered("g", k)
    declarations = declare("Int", ["n", *small, *large])

    def enough(end: str) -> str:
        def count(elements: Sequence[str]) -> str:
            return how_many(f"(<= {element} {end})" for element in elements)

        return f"(=> (<= {end} n) (>= {count(large)} {count(small)}))"

    sends = [numbered(f"sends_{t + 1}_to", k) for t in range(k)]
    yield Obligation(
        f"k = {k}: an injection gives the prefix counts",
        declarations + declare("Int", "i") + declare("Bool", [x for row in sends for x in row]),
        enough("i"),
        given=[f"(=> (<= {small[t]} n) {some(sends[t])})" for t in range(k)],
        hypotheses={
            "the map is injective": every(
                f"(not (and {first[u]} {second[u]}))"
                for first, second in combinations(sends, 2)
                for u in range(k)
            ),
            "the map goes up": every(
                f"(=> {sends[t][u]} (<= {large[u]} {small[t]}))" for t in range(k) for u in range(k)
            ),
        },
    )
    yield Obligation(
        f"k = {k}: the prefix counts make largest-to-largest an injection",
        declarations,
        every(f"(=> (<= {small[t]} n) (<= {large[t]} {small[t]}))" for t in range(k)),
        given=[f"(<= {x} {y})" for listed in (small, large) for x, y in pairwise(listed)],
        hypotheses={"the prefix counts": every(enough(element) for element in small)},
    )


def _injects(image: str, source: str, target: str) -> str:
    """`image` sends the set `source` into the set `target`, upward and injectively."""
    return (
        f"(forall ((x Element) (y Element)) (=> ({source} x) (and ({target} ({image} x))"
        f" (above ({image} x) x) (=> (and ({source} y) (= ({image} x) ({image} y))) (= x y)))))"
    )


_SETS = f"""{ANY_ORDER}
(declare-fun S (Element) Bool)
(declare-fun G (Element) Bool)
(declare-fun phi (Element) Element)
{declare("Element", "i j")}
"""

# A multiset is a set of copies, each with the element that it is a copy of.
_MULTISETS = f"""{ANY_ORDER}
(declare-sort Copy 0)
(declare-fun in_S (Copy) Bool)
(declare-fun in_G (Copy) Bool)
(declare-fun of_S (Copy) Element)
(declare-fun of_G (Copy) Element)
(declare-fun phi (Copy) Copy)
{declare("Copy", "c")}{declare("Element", "j")}
"""


def _injects_copies(
    in_s: str = "in_S", of_s: str = "of_S", in_g: str = "in_G", of_g: str = "of_G"
) -> str:
    return (
        f"(forall ((x Copy) (y Copy)) (=> ({in_s} x) (and ({in_g} (phi x))"
        f" (above ({of_g} (phi x)) ({of_s} x)) (=> (and ({in_s} y) (= (phi x) (phi y))) (= x y)))))"
    )


def _moves_keep_domination() -> Iterator[Obligation]:
    dominated = {"G dominates S": _injects("phi", "S", "G")}
    yield Obligation(
        "sets: replace i by j",
        _SETS + "(define-fun moved ((x Element)) Bool (or (= x j) (and (S x) (distinct x i))))\n"
        "(define-fun psi ((x Element)) Element (phi (ite (= x j) i x)))",
        _injects("psi", "moved", "G"),
        ["(S i)", "(not (S j))"],
        dominated | {"the new element is smaller": "(above i j)"},
    )
    yield Obligation(
        "sets: remove i",
        _SETS + "(define-fun moved ((x Element)) Bool (and (S x) (distinct x i)))",
        _injects("phi", "moved", "G"),
        ["(S i)"],
        dominated,
    )
    dominated = {"G dominates S": _injects_copies()}
    yield Obligation(
        "multisets: replace a copy by j",
        _MULTISETS + "(define-fun moved ((x Copy)) Element (ite (= x c) j (of_S x)))",
        _injects_copies(of_s="moved"),
        ["(in_S c)"],
        dominated | {"the new element is smaller": "(above (of_S c) j)"},
    )
    yield Obligation(
        "multisets: remove a copy",
        _MULTISETS + "(define-fun moved ((x Copy)) Bool (and (in_S x) (distinct x c)))",
        _injects_copies(in_s="moved"),
        ["(in_S c)"],
        dominated,
    )


def _chain_of_moves() -> Iterator[Obligation]:
    """Each move settles one more element of S or drops one of G, so a finite chain ends at S."""
    yield Obligation(
        "the empty chain: G dominates itself",
        _SETS + "(define-fun same ((x Element)) Element x)",
        _injects("same", "G", "G"),
    )
    yield from _moves_keep_domination()
    yield Obligation(
        "sets: while S has some j outside G, replace phi(j) by j, which adds a fixed point",
        _SETS
        + "(define-fun moved ((x Element)) Bool (or (= x j) (and (G x) (distinct x (phi j)))))\n"
        "(define-fun psi ((x Element)) Element (ite (= x j) j (phi x)))",
        f"(and (G (phi j)) (above (phi j) j) {_injects('psi', 'S', 'moved')}"
        " (distinct (phi j) j) (= (psi j) j) (=> (= (phi i) i) (= (psi i) i)))",
        ["(S j)", "(not (G j))"],
        {"G dominates S": _injects("phi", "S", "G")},
    )
    yield Obligation(
        "sets: once S lies in G, remove an element outside S",
        _SETS + "(define-fun moved ((x Element)) Bool (and (G x) (distinct x i)))",
        "(forall ((x Element)) (=> (S x) (moved x)))",
        ["(forall ((x Element)) (=> (S x) (G x)))", "(G i)", "(not (S i))"],
    )
    yield Obligation(
        "multisets: replace a copy's image by that copy, which unsettles no other",
        _MULTISETS + "(define-fun moved ((x Copy)) Element (ite (= x (phi c)) (of_S c) (of_G x)))\n"
        "(declare-const other Copy)",
        f"(and (above (of_G (phi c)) (of_S c)) {_injects_copies(of_g='moved')}"
        " (=> (and (in_S other) (or (= other c) (= (of_G (phi other)) (of_S other))))"
        " (= (moved (phi other)) (of_S other))))",
        ["(in_S c)"],
        {"G dominates S": _injects_copies()},
    )
    yield Obligation(
        "multisets: remove a copy that is no image",
        _MULTISETS + "(define-fun moved ((x Copy)) Bool (and (in_G x) (distinct x c)))",
        _injects_copies(in_g="moved"),
        ["(in_G c)", "(forall ((x Copy)) (=> (in_S x) (distinct (phi x) c)))"],
        {"G dominates S": _injects_copies()},
    )


CLAIMS = (
    Claim(
        "domination-prefix",
        "On a total order, G dominates S exactly when every prefix holds at least as many "
        "elements of G as of S.",
        "all n, multisets of at most {size} elements",
        Sizes(_prefix_counts, 7, 30),
    ),
    Claim(
        "domination-moves",
        "G dominates S exactly when a chain of single replacements and removals leads from G to S.",
        "every partial order, finite sets and multisets of any size, by induction on the chain",
        _chain_of_moves,
    ),
    Claim(
        "generated-family",
        "g(S) respects the order: a generator that dominates a set still does after a "
        "replacement or a removal, so the cheapest such generator costs no more.",
        "every partial order, sets and multisets of any size",
        _moves_keep_domination,
    ),
)
