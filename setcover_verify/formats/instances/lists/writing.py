"""An instance as a cutting list."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from setcover_verify.formats.text.lengths import unit_named
from setcover_verify.formats.text.numerals import numeral
from setcover_verify.formats.text.tables import Cell, Table, cell_names, from_columns, name_cells
from setcover_verify.model.errors import InputError
from setcover_verify.model.instance import Instance
from setcover_verify.model.kinds import Generators, VariableSized, VectorPacking

from .materials import NO_MATERIAL


def instance_table(instance: Instance) -> Table:
    """Settings are constant columns, or rows above the header if there is no item."""
    if isinstance(instance, Generators):
        raise InputError("a table cannot hold kind generators; json holds every kind")
    columns: dict[str, Sequence[Cell]] = {}
    if any(names := cell_names(instance)):
        columns["name"] = names
    items = [instance.item_json(item) for item in range(len(names))]
    if isinstance(instance, VectorPacking):
        for axis in range(len(instance.capacity)):
            columns[f"size_{axis + 1}"] = [size[axis] for size in instance.sizes]
    else:
        columns |= {key: [Fraction(x[key]) for x in items] for key in instance.item_keys.split()}
    columns["quantity"] = instance.demands
    stock = _stock_table(instance)
    if set(instance.materials) - {None} or (stock and "material" in stock[0]):
        # A plain `material` with one value would be read as playing no part.
        heading = "material" if len(instance.by_material) > 1 else "only material"
        columns[heading] = [NO_MATERIAL if m is None else m for m in instance.materials]
    settings = dict(_stated_settings(instance, bool(stock)))
    above: Table = [] if instance.unit is None else [["unit", instance.unit]]
    if items:
        columns |= {key: [value] * len(items) for key, value in settings.items()}
    else:
        above += [[key, value] for key, value in settings.items()]
    if instance.unit and unit_named(instance.unit) == instance.unit and "size" in columns:
        columns = {f"size ({instance.unit})" if k == "size" else k: v for k, v in columns.items()}
        del above[0]
    return [*above, *from_columns(columns), *([[], *stock] if stock else [])]


def _stock_table(instance: Instance) -> Table:
    """Bin types that are more than a capacity and a cost stand in a table below the pieces."""
    if not isinstance(instance, VariableSized):
        return []
    capacities, costs, stocks, materials, names = zip(*instance.bins, strict=True)
    extras = {"stock": stocks, "material": materials, "name": name_cells(names)}
    extras = {key: cells for key, cells in extras.items() if set(cells) - {None}}
    return from_columns({"stock length": capacities, "cost": costs} | extras) if extras else []


def _stated_settings(instance: Instance, tabled: bool) -> Iterator[tuple[str, Cell]]:
    def text(value: int | str) -> str:
        return numeral(Fraction(value))

    for key, value in instance.settings_json().items():
        if key == "bins":
            if not tabled:
                yield key, " ".join(f"{text(b['capacity'])}@{text(b['cost'])}" for b in value)
        elif key == "costs":
            yield key, " ".join(map(text, value))
        elif isinstance(value, list):
            yield from ((f"{key}_{axis}", Fraction(v)) for axis, v in enumerate(value, 1))
        else:
            yield key, Fraction(value)
    if instance.kind == "open_end":  # the other kinds show in their columns
        yield "kind", instance.kind
