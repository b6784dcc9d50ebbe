"""The paper's rounding algorithms. They use `relaxation`, and `optimum` to improve a cover."""

from setcover_verify.evidence.records import Evidence
from setcover_verify.evidence.result import Result, certified, require_instance, unfit_item
from setcover_verify.model.errors import InputError
from setcover_verify.model.instance import Instance
from setcover_verify.model.reading import Number, brief, integer, positive
from setcover_verify.runtime.deadline import Deadline

__all__ = ["round_cover"]

METHODS = ("additive", "doubling", "randomized")


def round_cover(
    instance: Instance,
    *,
    method: str = "additive",
    seed: int = 0,
    epsilon: Number | float | str | None = None,
    plain: bool = False,
    time_limit: float | None = None,
) -> Result:
    """Round the LP to a cover, and certify the method's guarantee.

    `method` is additive (Theorem 1), doubling (Theorem 9) or randomized (Lemma 10, with `seed`).
    For rejection and train_delivery, `epsilon` first rounds the costs (Corollaries 17 and 18).
    The cover is then improved, unless `plain` asks for the algorithm's own.
    At the time limit (in seconds) the improvement stops. Raises LimitError if the rounding itself
    takes longer or the LP is out of reach, and InputError if the method does not apply.
    """
    require_instance(instance)
    if method not in METHODS:
        raise InputError(f"method is {brief(method)}; use one of {', '.join(METHODS)}")
    if epsilon is not None and method != "additive":
        raise InputError(f"epsilon applies to the method additive, not to {method}")
    deadline = Deadline(time_limit)
    seed = integer(seed, "seed")
    exact_epsilon = None if epsilon is None else positive(epsilon, "epsilon")
    if (item := unfit_item(instance)) is not None:
        return certified(instance, Evidence(unfit_item=item))

    parts = instance.parts()
    if any(part.types.stock_can_bind for part in parts):
        raise InputError(
            "Theorem 1 and the paper's other roundings do not cover a limited stock that can run "
            "out; use solve, which does"
        )

    # Imported late, so that the command's help loads no solver.
    from .additive import round_additively
    from .doubling import round_by_doubling
    from .improvement import result_of
    from .randomized import round_randomly
    from .total_order import TotalOrder

    if method == "additive":
        rounded = [round_additively(part.types, exact_epsilon, deadline) for part in parts]
    else:
        orders = [TotalOrder(instance, part, method, deadline) for part in parts]
        rounded = [
            round_by_doubling(o) if method == "doubling" else round_randomly(o, seed)
            for o in orders
        ]
    return result_of(instance, parts, rounded, plain=plain)
