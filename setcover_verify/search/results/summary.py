"""What the search command says about its results, as text and as JSON."""

from collections.abc import Sequence
from typing import Any

from setcover_verify.report import gaps
from setcover_verify.search.family import Family, chain_starts
from setcover_verify.search.witness import instance_of

from .table import Row


def as_json(rows: Sequence[Row], tabular: bool) -> dict[str, Any]:
    if not tabular:
        return _row_json(rows[0])
    return {
        "gap": str(max(result.gap for _, result in rows)),
        "ratio": str(max(result.ratio for _, result in rows)),
        "complete": all(result.complete for _, result in rows),
        "proved": all(result.proved for _, result in rows),
        "rows": [_row_json(row) for row in rows],
    }


def _row_json(row: Row) -> dict[str, Any]:
    problem, result = row
    summary: dict[str, Any] = {"gap": str(result.gap), "ratio": str(result.ratio)}
    summary |= {"complete": result.complete, "proved": result.proved}
    summary |= {**problem.to_dict(), "nodes": result.nodes}
    if result.reason:
        summary["reason"] = result.reason
    for key, family in ("gap_witness", result.gap_witness), ("ratio_witness", result.ratio_witness):
        summary[key] = {
            "optimum": str(family.optimum),
            "lp_value": str(family.lp_value),
            "instance": instance_of(family, problem.bin_packing),
        }
    return summary


def as_text(rows: Sequence[Row], tabular: bool) -> str:
    lines = _table(rows) if tabular else _single(rows[0])
    lines += ["", "Proved by the kernel: each value is attained by its witness."]
    reasons = dict.fromkeys(result.reason for _, result in rows)
    if None in reasons:
        which = "where no ≥ is shown, " if len(reasons) > 1 else ""
        proved = any(result.proved for _, result in rows)
        basis = "Proved by the kernel" if proved else "Resting on the search, with no certificate"
        lines.append(f"{basis}: {which}none is larger.")
    lines += [f"Not complete, so larger values may exist ({why})." for why in reasons if why]
    problem = rows[0][0]
    lines.append(gaps.caveat(problem.costs, problem.bin_packing))
    return "\n".join(lines)


def _single(row: Row) -> list[str]:
    problem, result = row
    lines = [f"{problem}, {gaps.scope(problem.costs, problem.bin_packing)}"]
    sign = "=" if result.complete else "≥"
    for name, value, family in (
        ("gap", result.gap, result.gap_witness),
        ("ratio", result.ratio, result.ratio_witness),
    ):
        lines.append(f"{name} {sign} {value}: optimum {family.optimum}, LP value {family.lp_value}")
        lines += [f"  {line}" for line in _witness(family, problem.bin_packing)]
    return lines


def _witness(family: Family, bin_packing: bool) -> list[str]:
    if bin_packing and family.packing:
        sizes, capacity = family.packing
        return [f"sizes: {' '.join(map(str, sizes))}", f"capacity: {capacity}"]
    chains = (
        " > ".join(map(str, range(start, start + length)))
        for start, length in zip(chain_starts(family.chains), family.chains, strict=True)
    )
    generators = (
        "{" + ",".join(map(str, pattern)) + "}" + (f":{cost}" if cost != 1 else "")
        for pattern, cost in family.generators
    )
    return [f"order: {', '.join(chains)}", f"generators: {' '.join(generators)}"]


def _table(rows: Sequence[Row]) -> list[str]:
    cells = [["n", "d", "k", "gap", "ratio"]]
    for problem, result in rows:
        sign = "" if result.complete else "≥ "
        limits = map(str, (problem.items, problem.width, problem.max_set_size))
        cells.append([*limits, f"{sign}{result.gap}", f"{sign}{result.ratio}"])
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return ["  ".join(map(str.rjust, line, widths)) for line in cells]
