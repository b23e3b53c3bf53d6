"""The tables that a regime reads from files."""

from pathlib import Path

import numpy as np

from striation.case.reading.tables import read_series, read_table
from striation.case.reading.units import LENGTH, STRAIN_UNITS, STRESS, STRESS_INTENSITY, TIME
from striation.kinetics.cycles.counting import NominalCycles
from striation.kinetics.damage.strain_table import StrainTable
from striation.kinetics.laws.k_table import KTable
from striation.materials.elasticity import Floats
from striation.meshing.outline import polyline
from striation.meshing.section import Section
from striation.solver.loads.temperature import TemperatureField

_DISTANCE, CRACK_LENGTH = ["x"], ["length", "crack_length", "l", "a"]
_STRESS = ["stress", "nominal_stress", "sigma"]
MAX_LENGTHS = 100
MAX_TEMPERATURE_POINTS = 20_000
_K_MAX, _K_MIN = ["k_max", "kmax"], ["k_min", "kmin"]


def load_strain_table(path: Path, unit: str) -> StrainTable:
    """One row per distance from the tip, one column per crack length."""
    table = read_table(path, _DISTANCE)
    distances = table.quantities(0, _DISTANCE, LENGTH)
    lengths = table.heading_numbers("a crack length", LENGTH)
    in_millimetres = np.array_equal(distances, table.values[:, 0])
    if not in_millimetres and not all(heading[-1].isalpha() for heading in table.header[1:]):
        raise table.error('x is not in mm, so give each crack length its unit too, like "1.2 cm"')
    if lengths.min() <= 0 or len(lengths) > MAX_LENGTHS:
        raise table.error(f"give up to {MAX_LENGTHS} crack lengths, all positive")
    if distances[0] < 0:
        raise table.error("x is the distance ahead of the tip; it cannot be negative", 0)
    amplitude = table.values[:, 1:] * STRAIN_UNITS[unit]
    for row, column in np.argwhere((amplitude < 0) | (amplitude > 1)):
        found = f"{100 * amplitude[row, column]:g}%"
        raise table.error(f"an amplitude of {found} is not from 0 to 100%; correct it or the table's unit", row)
    table.refuse_ranges()
    if (unit == "%" and 0 < amplitude.max() < 5e-4) or amplitude.max(axis=0).min() > 0.2:
        raise table.error(f'with unit "{unit}" the highest amplitude is {100 * amplitude.max():.3g}%; check the unit')
    order = np.argsort(lengths)
    return StrainTable(lengths[order], distances, np.ascontiguousarray(amplitude.T[order]))


def load_k_table(path: Path, unit: str, ratio: float | None, max_stress: float | None) -> KTable:
    """One row per crack length, with K at maximum load and perhaps at minimum load."""
    table = read_table(path, CRACK_LENGTH, _K_MAX, _K_MIN)
    lengths = table.quantities(0, CRACK_LENGTH, LENGTH)
    k_max = table.in_stated_unit(table.column(_K_MAX), _K_MAX, STRESS_INTENSITY, unit)
    lowest = table.find(_K_MIN)
    if lowest is not None and ratio is None:
        k_min = table.in_stated_unit(lowest, _K_MIN, STRESS_INTENSITY, unit)
    elif lowest is None and ratio is not None:
        k_min = ratio * k_max
    else:
        raise table.error("give either a k_min column or the regime's ratio, and not both")
    if len(lengths) < 2:
        raise table.error("give K at two or more crack lengths")
    for row in np.flatnonzero((lengths <= 0) | (k_max <= 0) | (k_min > k_max)).tolist():
        raise table.error("the length and k_max must be positive, and k_min no higher than k_max", row)
    k_max, k_min = STRESS_INTENSITY.convert(np.array([[k_max], [k_min]]), unit)
    return KTable(lengths, k_max, k_min, np.ones(1), np.array([max_stress or np.nan]))


def load_history(path: Path, unit: str | None) -> NominalCycles:
    table = read_series(path)
    stress = table.stress_series(unit)
    if np.abs(stress).max() > 1e5:
        raise table.error("the stress is over 100 000 MPa; give the history's unit", int(np.abs(stress).argmax()))
    if np.ptp(stress) < 1e-3 or stress.max() <= 0:
        raise table.error("the history needs stresses that vary, and some tension; check it")
    return NominalCycles.of_block(stress)


def load_residual(path: Path) -> list[tuple[float, float]]:
    table = read_table(path, _DISTANCE, _STRESS)
    x, stress = table.quantities(0, _DISTANCE, LENGTH), table.quantities(table.column(_STRESS), _STRESS, STRESS)
    if np.abs(stress).max() > 1e5:
        raise table.error("the stress is over 100 000 MPa; put its unit in the heading")
    return list(zip(x.tolist(), stress.tolist(), strict=True))


def load_temperatures(path: Path, section: Section) -> tuple[Floats, TemperatureField]:
    """One row per point, given by x or by x and y, and one column per time. Return the times too."""
    table = read_table(path, _DISTANCE, sort=False)
    axes = ["x", "y"][: 1 + (table.find(["y"]) == 1)]
    points = np.column_stack([table.quantities(column, [name], LENGTH) for column, name in enumerate(axes)])
    times, values = table.heading_numbers("a time", TIME, first=len(axes)), table.values[:, len(axes) :]
    if len(np.unique(points, axis=0)) < len(points) or len(points) > MAX_TEMPERATURE_POINTS or len(times) == 0:
        raise table.error(f"give up to {MAX_TEMPERATURE_POINTS} different points, and a column for each time")
    for row in np.flatnonzero(np.any((values < -273) | (values > 3000), axis=1)).tolist():
        raise table.error("a temperature is not from −273 to 3000 °C; correct it", row)
    outline = np.array(polyline(section.boundary))[:, : len(axes)]
    short = np.maximum(points.min(axis=0) - outline.min(axis=0), outline.max(axis=0) - points.max(axis=0))
    if np.any(short > 0.02 * np.ptp(outline, axis=0)):
        raise table.error(f"the points stop {short.max():g} mm short of the part's edge; cover the whole part")
    rows, columns = np.argsort(points[:, 0]), np.argsort(times)
    triangles = None
    if len(axes) == 2:
        from scipy.spatial import Delaunay, QhullError

        try:
            triangles = Delaunay(points[rows]).simplices.astype(np.int64)
        except QhullError:
            raise table.error("the points lie on one line; cover the whole part") from None
        sides = np.diff(points[rows][triangles], axis=1)
        triangles = triangles[np.abs(np.linalg.det(sides)) > 1e-12 * section.area]
    return times[columns], TemperatureField(points[rows], values[np.ix_(rows, columns)].T, triangles)
