"""K of the cycles that regimes make with each other."""

import math

import numpy as np

from striation.kinetics.cycles.pairing import Pairing
from striation.kinetics.laws.k_table import KTable
from striation.materials.elasticity import Floats


def extremes(tables: list[KTable]) -> tuple[Floats, Floats, Floats]:
    """All the tables' lengths; then each one's highest and lowest K, as (table, length)."""
    lengths = np.unique(np.concatenate([table.crack_lengths for table in tables]))
    cycles = [table.at(lengths) for table in tables]
    return lengths, np.array([c.k_max.max(axis=0) for c in cycles]), np.array([c.k_min.min(axis=0) for c in cycles])


def paired_table(pairing: Pairing, tables: list[KTable]) -> KTable:
    lengths, peaks, valleys = extremes(tables)
    stresses = np.array([table.max_stress.max() for table in tables])[pairing.owners(peaks[:, 0], valleys[:, 0])[0]]
    span = min(table.span for table in tables)
    return KTable(
        lengths, *pairing.extremes(peaks, valleys), pairing.shares, stresses, span if lengths[-1] < span else math.inf
    )
