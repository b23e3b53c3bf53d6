"""Tables whose headings are numbers themselves, such as a crack length for each column."""

import re
from collections.abc import Sequence

import numpy as np

from striation.case.reading.tables.columns import CRACK_LENGTH, STRAIN_COLUMN, TIME_COLUMN, Column, unbracketed
from striation.case.reading.tables.layout import IsHeader
from striation.case.reading.tables.numbers import may_be_thousands, number_in
from striation.case.reading.tables.table import Table
from striation.materials.elasticity import Floats


def corner_is(column: Column) -> IsHeader:
    return lambda cells: len(filled := [cell for cell in cells if cell]) > 1 and column.rest_of(filled[0]) is not None


def grid_columns(table: Table, corner: Column, example: Sequence[str]) -> list[int]:
    """Return the filled columns, after checking that the first one, which labels the rows, is headed `corner`."""
    columns = table.filled()
    if len(columns) < 2 or corner.rest_of(table.headings[columns[0]]) is None:
        raise table.unnamed(f'the first column is not headed "{corner.name}"', example)
    return columns


def heading_quantities(
    table: Table, columns: Sequence[int], what: Column, stated: str | None = None
) -> tuple[Floats, bool]:
    """Read headings that are distinct numbers. Also tell whether the file or the case states the unit of each."""
    assert what.dimension is not None
    values, certain = [], True
    for at in columns:
        heading, file_units = table.headings[at], {}
        text = unbracketed(
            heading if (rest := what.rest_of(heading.partition("=")[0])) is None or rest else heading.partition("=")[2]
        )
        if (value := number_in(text)) is None and (parts := re.fullmatch(r"(.{0,30}?\d)\s*([^\d\s.,].{0,30})", text)):
            value, file_units = number_in(text := parts[1]), {"the heading": unbracketed(parts[2])}
        if value is None or may_be_thousands(text):
            raise table.error(f'heading "{heading[:40]}" must be a {_NOUNS[what]}, as a number like 12.5')
        unit, source = table.unit(what, file_units, stated)
        values.append(value if unit == what.dimension.unit else float(f"{what.dimension.convert(value, unit):.13g}"))
        certain &= source != "the default"
    if len(set(values)) < len(values):
        raise table.error("two columns have the same heading; remove one")
    source = "the file or the case" if certain else "the default"
    return table.converted(np.array(values), what, "the headings", what.dimension.unit, source), certain


def grid_values(table: Table, columns: Sequence[int], what: Column, stated: str | None = None) -> Floats:
    """Read the body of the grid in the default unit, shaped (row, column)."""
    file_units = {f"the row of units, in column {at + 1},": table.unit_row(at) for at in columns if table.unit_row(at)}
    values = np.column_stack([table.numbers(at) for at in columns])
    return table.converted(
        values, what, f"columns {columns[0] + 1} to {columns[-1] + 1}", *table.unit(what, file_units, stated)
    )


_NOUNS = {CRACK_LENGTH: "crack length", STRAIN_COLUMN: "strain amplitude", TIME_COLUMN: "time"}
