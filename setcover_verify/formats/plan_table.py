"""A solution as a table that a workshop can cut from, and that reads back as a solution."""

from collections.abc import Iterator, Sequence

from setcover_verify.evidence.plan import Batch, batches, is_cut, length_of, total_usage, usage
from setcover_verify.model.cover import Cover, Use, prices
from setcover_verify.model.errors import InputError, MisfitError
from setcover_verify.model.instance import Instance
from setcover_verify.model.kinds import VariableSized, VectorPacking
from setcover_verify.model.linear import Linear
from setcover_verify.model.reading import brief

from .text.numerals import numeral
from .text.tables import Cell, Table, cell_names, from_columns, name_cells


def solution_table(solution: Cover, instance: Instance | None) -> Table:
    """A row for each item of each pattern; `times` bins are filled that way."""
    if solution.unknown:
        raise InputError(f"the solution names an unknown item: {brief(solution.unknown[0])}")
    plan = _plan(solution, instance)
    uses = [use for batch in plan for use in batch.uses] or solution.patterns
    labelled: list[tuple[Cell, Use]] = list(enumerate(uses, 1))
    if solution.rejected:
        labelled.append(("rejected", Use(solution.rejected)))
    rows = [(label, use, pair) for label, use in labelled for pair in use.items or [(None, None)]]
    items = [item for _, _, (item, _) in rows]
    columns: dict[str, Sequence[Cell]] = {
        "pattern": [label for label, _, _ in rows],
        "times": [use.times for _, use, _ in rows],
    }
    if any(use.bin is not None for use in uses):
        columns["bin_type (from 0)"] = [use.bin for _, use, _ in rows]
    columns["item (from 0)"] = items
    if instance is not None:
        for title, values in _descriptions(instance):
            known = dict(enumerate(values))
            columns[title] = [None if item is None else known.get(item) for item in items]
    columns["quantity"] = [copies for _, _, (_, copies) in rows]
    if solution.cost is not None:
        columns["total_cost"] = [solution.cost] * len(rows)
    if plan and isinstance(instance, Linear):
        if instance.unit:
            columns["unit"] = name_cells([instance.unit]) * len(rows)
        if any(instance.materials):
            materials = name_cells(instance.materials)
            columns["material"] = [None if item is None else materials[item] for item in items]
        # A figure stands once, in the first row that it speaks of, so that columns can be summed.
        figures: dict[Cell, dict[str, Cell]] = dict(_figures(instance, plan))
        titles = list(figures[1])
        firsts = [figures.pop(label, {}) for label, _, _ in rows]
        columns |= {title: [first.get(title) for first in firsts] for title in titles}
    return from_columns(columns)


def _plan(solution: Cover, instance: Instance | None) -> list[Batch]:
    """Nothing if a bin is at fault, or if the plan would state bin types that the user did not."""
    if instance is None or not is_cut(instance):
        return []
    if isinstance(instance, VariableSized) and any(use.bin is None for use in solution.patterns):
        return []
    try:
        prices(instance, [use._replace(bin=use.bin or 0) for use in solution.patterns])
        return batches(instance, solution)
    except MisfitError:
        return []


def _figures(instance: Linear, plan: list[Batch]) -> Iterator[tuple[int, dict[str, Cell]]]:
    names = (
        name_cells([b.name for b in instance.bins]) if isinstance(instance, VariableSized) else []
    )
    for batch in plan:
        bars, total = batch.bars, total_usage(instance, batch.uses)
        for number, (items, _, bin_type) in enumerate(batch.uses, batch.first):
            used, opens = usage(instance, items, bin_type), number == batch.first
            row: dict[str, Cell] = {"stock_length": length_of(instance, bin_type)}
            row |= {"stock_name": names[bin_type or 0]} if any(names) else {}
            row |= {"trim": used.trim} if instance.trim else {}
            row |= {"kerf_loss": used.kerf} if instance.kerf else {}
            row |= {"offcut": used.offcut, "bars_needed": bars.pop(bin_type, None)}
            row["total_waste"] = total.waste if opens else None
            row["yield (%)"] = total.percent if opens else None
            yield number, row


def _descriptions(instance: Instance) -> Iterator[tuple[str, Sequence[Cell]]]:
    if any(names := cell_names(instance)):
        yield "name", names
    if isinstance(instance, Linear):
        yield "size", instance.sizes
    elif isinstance(instance, VectorPacking):
        yield "size", ["x".join(map(numeral, size)) for size in instance.sizes]
