"""Growth rates against ΔK: a row for each point, or a column for each R."""

from dataclasses import dataclass

import numpy as np

from striation.case.reading.tables.columns import K_RANGE, LONGEST_HEADING, RATE, RATIO_COLUMN, Column
from striation.case.reading.tables.finding import headed, read_table
from striation.case.reading.tables.layout import WIDEST_HEADER
from striation.case.reading.tables.notes import RATIO_IN_TEXT, Notes
from striation.case.reading.tables.numbers import number_in
from striation.case.reading.tables.reading import TableFile
from striation.case.reading.tables.sheets import has_words
from striation.case.reading.tables.table import Table
from striation.kinetics.cycles.counting import Indices
from striation.materials.elasticity import Floats
from striation.materials.growth.fitting import Rates
from striation.materials.growth.law import MM_PER_M


@dataclass(frozen=True)
class RateSettings:
    """What the case says of the table."""

    k_unit: str | None = None
    rate_unit: str | None = None
    ratio: float | None = None
    usual_ratio: float | None = None
    """The stress ratio to assume for a table that gives none."""


def load_rates(file: TableFile, settings: RateSettings) -> Rates:
    """Read a table of da/dN against ΔK. If no unit is stated, ΔK is in MPa·√m and the rate in m per cycle."""

    def is_header(cells: list[str]) -> bool:
        return headed(K_RANGE, RATE)(cells) or _is_row_of_ratios(cells)

    def read(table: Table) -> Rates:
        by_column = len(columns := table.filled()) > 1 and all(
            _ratio_of(table.headings[at]) is not None for at in columns[1:]
        )
        rows, k_range, ratio, rate = (_by_column if by_column else _by_row)(table, settings)
        for point in np.flatnonzero((k_range <= 0) | (rate <= 0) | (ratio >= 1)).tolist():
            raise table.error("ΔK and the rate must be positive, and R below 1", int(rows[point]))
        if settings.ratio is not None and not np.allclose(ratio, settings.ratio, atol=0.005):
            raise table.error(f"has its own R, which is not the {settings.ratio:g} given for it; remove that ratio")
        return Rates(k_range, ratio, rate / MM_PER_M)

    return read_table(file, [K_RANGE, RATE, RATIO_COLUMN], is_header, read)


def _is_row_of_ratios(cells: list[str]) -> bool:
    ratios = [_ratio_of(cell) for cell in cells[1:WIDEST_HEADER] if cell]
    if not ratios or not all(ratio is not None and -10 <= ratio < 1 and ratio == round(ratio, 3) for ratio in ratios):
        return False
    return not cells[0] or (len(ratios) > 1 and has_words(cells[0]))


def _ratio_of(heading: str) -> float | None:
    named = RATIO_IN_TEXT.search(heading[:LONGEST_HEADING].replace("−", "-"))
    return number_in(named[1] if named else heading)


def _by_row(table: Table, settings: RateSettings) -> tuple[Indices, Floats, Floats, Floats]:
    example = ["delta_k (MPa*sqrt(m))", "rate (m/cycle)", "ratio"][: max(table.width, 2)]
    k_range = table.quantities(table.index(K_RANGE, example), K_RANGE, settings.k_unit)
    rate = table.quantities(table.index(RATE, example), RATE, settings.rate_unit, "m/cycle", gaps=True)
    if (at := table.find(RATIO_COLUMN)) is not None:
        ratios = table.quantities(at, RATIO_COLUMN)
    else:
        noted = table.notes.ratios
        given = [*(noted if len(noted) == 1 else []), settings.ratio, None if noted else settings.usual_ratio]
        if (ratio := next((value for value in given if value is not None), None)) is None:
            raise table.error("has no column of R; add one headed ratio, or give the table's one ratio in the case")
        source = "a title or comment" if len(noted) == 1 else "the case"
        ratios = table.converted(np.full(len(rate), ratio), RATIO_COLUMN, "the whole table", "-", source)
    rows = np.flatnonzero(~np.isnan(rate))
    return rows, k_range[rows], ratios[rows], rate[rows]


def _by_column(table: Table, settings: RateSettings) -> tuple[Indices, Floats, Floats, Floats]:
    first, *columns = table.filled()
    ratios = np.array([_ratio_of(table.headings[at]) for at in columns], dtype=np.float64)
    if len(set(ratios)) < len(ratios) or ratios.max() >= 1:
        raise table.unnamed("the headings are not different stress ratios", ["rate (m/cycle)", "R=0", "R=0.5"])
    table.converted(ratios, RATIO_COLUMN, "the headings", "-", "the default")
    leading, grid = table.numbers(first), np.column_stack([table.numbers(at, gaps=True) for at in columns])
    side, inside = _roles(table, first, leading, grid)
    stated = {K_RANGE: (settings.k_unit, None), RATE: (settings.rate_unit, "m/cycle")}
    file_units = {
        f"the heading of column {at + 1}": mention.unit
        for at in columns
        for mention in Notes([table.headings[at]]).mentions
    }
    file_units |= {f"the row of units, in column {at + 1},": table.unit_row(at) for at in columns if table.unit_row(at)}
    grid = table.converted(
        grid, inside, f"columns {columns[0] + 1} to {columns[-1] + 1}", *table.unit(inside, file_units, *stated[inside])
    )
    rows, grid_columns = np.nonzero(~np.isnan(grid))
    values = {side: table.quantities(first, side, *stated[side])[rows], inside: grid[rows, grid_columns]}
    return rows, values[K_RANGE], ratios[grid_columns], values[RATE]


def _roles(table: Table, first: int, leading: Floats, grid: Floats) -> tuple[Column, Column]:
    """Decide whether the first column holds ΔK and the rest rates, or the reverse.

    With no heading, the rate is the one that spans far more decades.
    """
    for side, inside in ((RATE, K_RANGE), (K_RANGE, RATE)):
        if side.rest_of(table.headings[first]) is not None:
            return side, inside
    with np.errstate(all="ignore"):
        spans = [
            np.log(np.fmax.reduce(numbers, axis=None) / np.fmin.reduce(numbers, axis=None))
            for numbers in (leading, grid)
        ]
    if not table.headings[first] and max(spans) > 1.5 * min(spans) > 0:
        return (RATE, K_RANGE) if spans[0] > spans[1] else (K_RANGE, RATE)
    raise table.unnamed("the first column is not headed rate or delta_k", ["rate (m/cycle)", "R=0", "R=0.5"])
