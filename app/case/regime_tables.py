"""Strain tables and K tables computed elsewhere."""

from pathlib import Path

import numpy as np

from striation.case.case_keys import MAX_LENGTHS, RegimeKeys
from striation.case.tables import read_table
from striation.case.units import LENGTH, STRAIN_UNITS, STRESS_INTENSITY
from striation.kinetics.k_table import KTable
from striation.kinetics.table import StrainTable

_DISTANCE, _LENGTH = ["x"], ["length", "crack_length", "l", "a"]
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
    order = np.argsort(lengths)
    return StrainTable(lengths[order], distances, np.ascontiguousarray(amplitude.T[order]))


def load_k_table(path: Path, unit: str, regime: RegimeKeys, share: float) -> KTable:
    """One row per crack length, with K at maximum load and perhaps at minimum load."""
    table = read_table(path, _LENGTH)
    lengths = table.quantities(0, _LENGTH, LENGTH)
    k_max = table.in_stated_unit(table.column(_K_MAX), _K_MAX, STRESS_INTENSITY, unit)
    lowest = table.find(_K_MIN)
    if lowest is not None and regime.ratio is None:
        k_min = table.in_stated_unit(lowest, _K_MIN, STRESS_INTENSITY, unit)
    elif lowest is None and regime.ratio is not None:
        k_min = regime.ratio * k_max
    else:
        raise table.error("give either a k_min column or the regime's ratio, and not both")
    if len(lengths) < 2:
        raise table.error("give K at two or more crack lengths")
    for row in np.flatnonzero((lengths <= 0) | (k_max <= 0) | (k_min > k_max)).tolist():
        raise table.error("the length and k_max must be positive, and k_min no higher than k_max", row)
    k_max, k_min = STRESS_INTENSITY.convert(np.array([[k_max], [k_min]]), unit)
    return KTable(lengths, k_max, k_min, np.array([share]), np.array([regime.max_stress or np.nan]))
