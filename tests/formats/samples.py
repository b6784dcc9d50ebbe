"""The shipped samples, what each must be read as, and helpers for the other tests."""

import io
from collections import Counter
from pathlib import Path

import openpyxl

from setcover_verify import Instance

FOLDER = Path(__file__).parents[2] / "examples" / "formats"


def packing(capacity, *items, kind="bin_packing", **settings):
    """Each item is a size, or (size, demand), or (size, demand, name)."""
    rows = [item if isinstance(item, tuple) else (item,) for item in items]
    listed = [dict(zip(("size", "demand", "name"), row, strict=False)) for row in rows]
    own = {} if capacity is None else {"capacity": capacity}
    return Instance.from_dict({"kind": kind, "items": listed} | own | settings)


def contents(solution):
    """The bins as sorted lists of items, one for each use."""
    bins = (sorted(Counter(dict(items)).elements()) for items, _, _ in solution.patterns)
    return sorted(b for b, use in zip(bins, solution.patterns, strict=True) for _ in range(use[1]))


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


ITEMS = packing(100, 62, 45, 45, 33, 27, 27, 55)
TYPES = packing(100, 62, (45, 2), 33, (27, 2), 55)
FENCE = packing(
    6000, (2100, 3, "rail"), ("1450.5", 4, "post"), (820, 5, "brace"), (1990, 2, "door jamb")
)
SETS = [([0, 1], 3), ([0, 2], 2), ([1, 2], 2), ([2, 3], 4), ([3], 1)]
COVER = Instance.from_dict(
    {
        "kind": "generators",
        "items": [{}] * 4,
        "generators": [{"items": items, "cost": cost} for items, cost in SETS],
    }
)
TWO_BINS = packing(
    None,
    *(62, (45, 2), (27, 3)),
    kind="variable_sized",
    bins=[{"capacity": 100, "cost": 5}, {"capacity": 60, "cost": 4}],
)
HITTING = Instance.from_dict(COVER.to_dict() | {"generators": [{"items": s} for s, _ in SETS]})
_IN_STOCK = [{"capacity": 100, "cost": 5, "stock": 2}, {"capacity": 60, "cost": 4, "stock": 4}]
LIMITED = Instance.from_dict(TWO_BINS.to_dict() | {"bins": _IN_STOCK})
SERVERS = packing([100, 16], [62, 4], ([45, 8], 2), [33, 10], ([27, 2], 3), kind="vector_packing")

# file: (format, options, instance)
INSTANCES = {
    "items.bpp": ("bpp", {}, ITEMS),
    "types.csp": ("csp", {}, TYPES),
    "servers.vbp": ("vbp", {}, SERVERS),
    "two_bins.mvp": ("mvp", {}, TWO_BINS),
    "binpack.txt": (
        "orlib-binpack",
        {"name": "decimals"},
        packing(10, "6.5", "3.5", "4.25", "3.25", "2.5"),
    ),
    "cover.scp": ("orlib-scp", {}, COVER),
    "cover.rail": ("rail", {}, COVER),
    "edges.hgr": ("hgr", {}, HITTING),
    "stock.vsbpp": ("vsbpp", {}, LIMITED),
    "cutting_list.csv": ("csv", {}, FENCE),
    "cutting_list_excel.csv": ("csv", {}, FENCE),
}

_PACKED = [[0, 3], [1, 6], [2, 4, 5]]
_CUT = [[0, 0, 1], [0, 1, 1, 2], [1, 3, 3], [2, 2, 2, 2]]
# file: (instance, options, bins)
SOLUTIONS = {
    "by_number.txt": (ITEMS, {}, _PACKED),
    "by_size.txt": (ITEMS, {}, _PACKED),
    "assignment.txt": (ITEMS, {"layout": "assignment"}, _PACKED),
    "vpsolver_output.txt": (TYPES, {}, [[0, 2], [1, 3, 3], [1, 4]]),
    "by_name.txt": (FENCE, {}, _CUT),
    "plan.csv": (FENCE, {}, _CUT),
}
