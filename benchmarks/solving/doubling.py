"""The sizes that Theorem 9's table reaches, and how soon larger instances are refused.

python -m benchmarks.solving.doubling
"""

import time

import setcover_verify as sv
from setcover_verify.set_systems import SetSystem, cover_by_doubling


def bins(capacity, sizes, demand=1):
    items = [{"size": size, "demand": demand} for size in sizes]
    instance = sv.Instance.from_dict({"kind": "bin_packing", "capacity": capacity, "items": items})
    return lambda: sv.round_cover(instance, method="doubling")


CASES = {
    "warm-up": bins(10, [3, 4]),
    "63 pieces, 3 to a bin": bins(1000, range(280, 343)),
    "63 pieces, 10 to a bin": bins(1000, range(70, 133)),
    "63 pieces, all in one bin": bins(10**4, range(70, 133)),
    "127 pieces, 2 or 3 to a bin": bins(1000, range(300, 427)),
    "127 pieces, 10 to a bin": bins(1000, range(40, 167)),
    "128 pieces": bins(1000, range(300, 428)),
    "10^9 pieces": bins(1000, range(300, 310), 10**8),
    "oracle, 63 items, all sets feasible": lambda: cover_by_doubling(63, lambda s: 9 + len(s)),
    "oracle, 16 items, every set its own cost": lambda: SetSystem.from_oracle(
        16, lambda s: sum(2**item for item in s)
    ).to_instance(),
}

if __name__ == "__main__":
    for name, case in CASES.items():
        began, outcome = time.process_time(), "done"
        try:
            case()
        except sv.LimitError:
            outcome = "refused"
        print(f"{name:42}{outcome:8}{time.process_time() - began:7.2f} s CPU", flush=True)
