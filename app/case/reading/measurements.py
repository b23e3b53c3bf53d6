"""Measured crack growth: rates against ΔK, or a record of length against cycles."""

from pathlib import Path

import numpy as np

from striation.case.reading.regime_tables import CRACK_LENGTH
from striation.case.reading.tables import read_table
from striation.case.reading.units import GROWTH_RATE, LENGTH, STRESS_INTENSITY
from striation.materials.elasticity import Floats
from striation.materials.growth.law import MM_PER_M

RATIO, K_RANGE, RATE = ["ratio", "r"], ["delta_k", "dk", "δk"], ["rate", "da/dn", "dl/dn"]
_CYCLES = ["cycles", "n"]


def load_rates(path: Path) -> Floats:
    """Rows of ΔK in MPa·√m, R, and the rate in m per cycle. Those are the units unless a heading has another."""
    table = read_table(path, K_RANGE, RATIO, RATE, sort=False)
    k_range = table.quantities(table.column(K_RANGE), K_RANGE, STRESS_INTENSITY)
    rate = table.values[:, (column := table.column(RATE))]
    if table.unit(column, RATE):
        rate = table.quantities(column, RATE, GROWTH_RATE) / MM_PER_M
    ratio = table.values[:, table.column(RATIO)]
    for row in np.flatnonzero((k_range <= 0) | (rate <= 0) | (ratio >= 1)).tolist():
        raise table.error("ΔK and the rate must be positive, and R below 1", row)
    return np.column_stack([k_range, ratio, rate])


def load_record(path: Path) -> tuple[Floats, Floats]:
    """Rising lengths in mm, and the cycles at each."""
    table = read_table(path, CRACK_LENGTH, _CYCLES)
    lengths = table.quantities(table.column(CRACK_LENGTH), CRACK_LENGTH, LENGTH)
    if table.unit(column := table.column(_CYCLES), _CYCLES).lower() not in ("", "cycles"):
        raise table.error("the cycles have a unit or a factor; give them as plain counts")
    cycles = table.values[:, column]
    if len(lengths) < 2 or lengths[0] <= 0:
        raise table.error("give two or more readings, with positive lengths")
    for row in np.flatnonzero((np.diff(lengths) <= 0) | (np.diff(cycles) <= 0)).tolist():
        raise table.error("the length and the cycles must both rise; remove this reading", row + 1)
    return lengths, cycles
