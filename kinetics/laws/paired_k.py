"""K of the cycles that regimes make with each other, as a table, for the methods that solve each pair as a cycle."""

import numpy as np

from striation.kinetics.cycles.pairing import Pairing
from striation.kinetics.laws.k_table import KTable
from striation.materials.elasticity import Floats


def extremes(tables: list[KTable]) -> tuple[Floats, Floats]:
    """Return the highest and the lowest K of tables at the same lengths, each as (table, length)."""
    return np.array([table.k_max.max(0) for table in tables]), np.array([table.k_min.min(0) for table in tables])


def paired_table(pairing: Pairing, tables: list[KTable]) -> KTable:
    """Tabulate each pair, from the peak of one regime's table and the valley of another's."""
    first, (peaks, valleys) = tables[0], extremes(tables)
    owners = pairing.owners(peaks, valleys)
    stresses = np.array([table.max_stress.max() for table in tables])[owners[0, :, 0]]
    residual = np.array([0 * peaks[0] if table.residual_k is None else table.residual_k[0, 0] for table in tables])
    (k_max, k_min), residual = pairing.extremes(peaks, valleys), np.take_along_axis(residual[None], owners, axis=1)
    return KTable(first.crack_lengths, k_max, k_min, pairing.shares[:, 0], stresses, first.span, residual)
