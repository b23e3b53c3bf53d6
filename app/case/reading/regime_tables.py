"""Reading a regime's tables: strain amplitudes, K, residual stress and temperature fields."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from striation.case.reading.tables.columns import (
    CRACK_LENGTH,
    K_MAX,
    K_MIN,
    K_RANGE,
    RATIO_COLUMN,
    STRAIN_COLUMN,
    STRESS_COLUMN,
    TEMPERATURE_COLUMN,
    TIME_COLUMN,
    WHOLE_LENGTH,
    X,
    Y,
)
from striation.case.reading.tables.finding import headed, read_table
from striation.case.reading.tables.grids import corner_is, grid_columns, grid_values, heading_quantities
from striation.case.reading.tables.reading import TableFile
from striation.case.reading.tables.table import Table
from striation.kinetics.damage.strain_table import StrainTable
from striation.kinetics.laws.k_table import KTable
from striation.materials.elasticity import Floats
from striation.meshing.sections.outline import polyline
from striation.meshing.sections.section import Section
from striation.solver.loads.temperature import TemperatureField

MAX_LENGTHS = 100
MAX_TEMPERATURE_POINTS = 20_000


def load_strain_table(file: TableFile, unit: str) -> StrainTable:
    """Read strain amplitudes with one row per distance from the tip and one column per crack length."""

    def read(table: Table) -> StrainTable:
        first, *columns = grid_columns(table, X, ["x (mm)", "4", "8"])
        distances = table.quantities(first, X)
        lengths, certain = heading_quantities(table, columns, CRACK_LENGTH)
        if not (certain or np.array_equal(distances, table.numbers(first))):
            raise table.error('x is not in mm, so give each crack length its unit too, like "1.2 cm"')
        if lengths.min() <= 0 or len(lengths) > MAX_LENGTHS:
            raise table.error(f"give up to {MAX_LENGTHS} crack lengths, all positive")
        if distances.min() < 0:
            raise table.error("x is the distance ahead of the tip; it cannot be negative", int(distances.argmin()))
        rows, amplitude = table.rising(distances, "x"), grid_values(table, columns, STRAIN_COLUMN, unit)
        for row, column in np.argwhere((amplitude < 0) | (amplitude > 1)):
            found = f"{100 * amplitude[row, column]:g}%"
            raise table.error(f"an amplitude of {found} is not from 0 to 100%; correct it or the table's unit", row)
        table.refuse_ranges()
        if (unit == "%" and 0 < amplitude.max() < 5e-4) or amplitude.max(axis=0).min() > 0.2:
            highest = f"{100 * amplitude.max():.3g}%"
            raise table.error(f'with unit "{unit}" the highest amplitude is {highest}; check the unit')
        order = np.argsort(lengths)
        return StrainTable(lengths[order], distances[rows], np.ascontiguousarray(amplitude[rows].T[order]))

    return read_table(file, [X, CRACK_LENGTH, STRAIN_COLUMN], corner_is(X), read)


def load_k_table(file: TableFile, unit: str, ratio: float | None, max_stress: float | None) -> tuple[KTable, bool]:
    """Read K with one row per crack length. Also tell whether K_max was derived from a ΔK that reaches below zero."""

    def read(table: Table) -> tuple[KTable, bool]:
        example = ["length (mm)", f"k_max ({unit})"]
        lengths = crack_lengths(table, example)
        high, low, size = (
            None if (at := table.find(column)) is None else table.quantities(at, column, unit)
            for column in (K_MAX, K_MIN, K_RANGE)
        )
        if high is None and size is None:
            raise table.unnamed('no column is headed "k_max" or "delta_k"', example)
        if ratio is not None and low is not None:
            raise table.error("give either a k_min column or the regime's ratio, and not both")
        ratios: Floats | float | None = ratio
        if low is None and (file_ratios := _ratios_in_file(table, high, size)) is not None:
            if ratio is not None and not np.allclose(file_ratios, ratio, atol=0.02):
                raise table.error(f"has its own R, which is not the regime's ratio of {ratio:g}; remove that ratio")
            ratios = file_ratios if ratio is None else ratio
        k_max, k_min = _extremes(table, high, low, size, ratios)
        if len(lengths) < 2:
            raise table.error("give K at two or more crack lengths")
        for row in np.flatnonzero((lengths <= 0) | (k_max <= 0) | (k_min > k_max)).tolist():
            raise table.error("the length and k_max must be positive, and k_min no higher than k_max", row)
        rows, stress = table.rising(lengths, "length"), np.array([max_stress or np.nan])
        found = KTable(lengths[rows], k_max[None, rows], k_min[None, rows], np.ones(1), stress)
        return found, high is None and bool(k_min.min() < 0)

    expected = [CRACK_LENGTH, WHOLE_LENGTH, K_MAX, K_MIN, K_RANGE, RATIO_COLUMN]
    return read_table(file, expected, headed(CRACK_LENGTH, WHOLE_LENGTH), read)


def crack_lengths(table: Table, example: Sequence[str], gaps: bool = False) -> Floats:
    """Read the column of crack lengths. One headed 2a is the whole length of a centre crack, and is halved."""
    if not any(map(CRACK_LENGTH.heads, table.headings)) and (at := table.find(WHOLE_LENGTH)) is not None:
        return table.quantities(at, WHOLE_LENGTH, gaps=gaps) / 2
    return table.quantities(table.index(CRACK_LENGTH, example), CRACK_LENGTH, gaps=gaps)


def _ratios_in_file(table: Table, high: Floats | None, size: Floats | None) -> Floats | float | None:
    if (at := table.find(RATIO_COLUMN)) is not None:
        return table.quantities(at, RATIO_COLUMN)
    if high is not None and size is not None and not np.allclose(size, high):  # equal, it may omit compression
        return np.asarray(1 - size / np.maximum(high, 1e-30))
    return next(iter(noted)) if len(noted := table.notes.ratios) == 1 else None


def _extremes(
    table: Table, high: Floats | None, low: Floats | None, size: Floats | None, ratio: Floats | float | None
) -> tuple[Floats, Floats]:
    """Derive K_max and K_min from any two of K_max, K_min, ΔK (`size`) and R."""
    if ratio is not None and np.max(ratio) < 1 and (high is not None or size is not None):
        high = np.asarray(size) / (1 - ratio) if high is None else high
        return high, ratio * high
    if high is not None and low is not None:
        return high, low
    if size is not None and high is not None:
        return high, high - size
    if size is not None and low is not None:
        return low + size, low
    raise table.error("give either a k_min column or the regime's ratio, which must be below 1")


def load_residual(file: TableFile) -> list[tuple[float, float]]:
    def read(table: Table) -> list[tuple[float, float]]:
        x, stress = (
            table.quantities(table.index(column, ["x (mm)", "stress (MPa)"]), column) for column in (X, STRESS_COLUMN)
        )
        if np.abs(stress).max() > 1e5:
            raise table.error("the stress is over 100 000 MPa; put its unit in the heading")
        rows = table.rising(x, "x")
        return list(zip(x[rows].tolist(), stress[rows].tolist(), strict=True))

    return read_table(file, [X, STRESS_COLUMN], headed(X), read)


def load_temperatures(file: TableFile, section: Section) -> tuple[Floats, TemperatureField]:
    """Read the times and the temperature field: one row per point (x, or x and y), and one column per time."""
    return read_table(file, [X, Y, TIME_COLUMN, TEMPERATURE_COLUMN], corner_is(X), partial(_temperatures, section))


def _temperatures(section: Section, table: Table) -> tuple[Floats, TemperatureField]:
    columns = grid_columns(table, X, ["x (mm)", "0 s", "600 s"])
    axes = [X, Y][: 1 + (Y.rest_of(table.headings[columns[1]]) is not None)]
    points = np.column_stack([table.quantities(at, axis) for at, axis in zip(columns, axes, strict=False)])
    if (
        len(np.unique(points, axis=0)) < len(points)
        or len(points) > MAX_TEMPERATURE_POINTS
        or len(columns) == len(axes)
    ):
        raise table.error(f"give up to {MAX_TEMPERATURE_POINTS} different points, and a column for each time")
    times, _ = heading_quantities(table, columns[len(axes) :], TIME_COLUMN)
    values = grid_values(table, columns[len(axes) :], TEMPERATURE_COLUMN)
    for row in np.flatnonzero(np.any((values < -273) | (values > 3000), axis=1)).tolist():
        raise table.error("a temperature is not from −273 to 3000 °C; correct it", row)
    outline = np.array(polyline(section.outer))[:, : len(axes)]
    short = np.maximum(points.min(axis=0) - outline.min(axis=0), outline.max(axis=0) - points.max(axis=0))
    if np.any(short > 0.02 * np.ptp(outline, axis=0)):
        raise table.error(f"the points stop {short.max():g} mm short of the part's edge; cover the whole part")
    rows, order = np.argsort(points[:, 0]), np.argsort(times)
    triangles = None
    if len(axes) == 2:
        from scipy.spatial import Delaunay, QhullError

        try:
            triangles = Delaunay(points[rows]).simplices.astype(np.int64)
        except QhullError:
            raise table.error("the points lie on one line; cover the whole part") from None
        sides = np.diff(points[rows][triangles], axis=1)
        triangles = triangles[np.abs(np.linalg.det(sides)) > 1e-12 * section.area]
    return times[order], TemperatureField(points[rows], values[np.ix_(rows, order)].T, triangles)
