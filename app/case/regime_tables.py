"""Strain tables computed elsewhere: one row per distance from the tip, one column per crack length."""

from pathlib import Path

import numpy as np

from striation.case.case_keys import MAX_LENGTHS
from striation.case.tables import read_table
from striation.case.units import LENGTH, STRAIN_UNITS
from striation.kinetics.table import StrainTable

_DISTANCE = ["x"]


def load_strain_table(path: Path, unit: str) -> StrainTable:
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
