"""Growth rates straight from K tables, for work that is no life: choosing lengths, and fitting a law to a record."""

from collections.abc import Callable, Sequence

import numpy as np

from striation.kinetics.laws.k_table import KTable
from striation.kinetics.layers import Layers
from striation.materials.elasticity import Floats
from striation.materials.growth.law import MM_PER_M, GrowthLaw, KCycle

ENDLESS_RATE = 1e-14  # mm per cycle: a slower crack counts as arrested
_GAUSS_POINTS, _GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(3)

Rate = Callable[[KCycle], Floats]


def crossing_cycles(edges: Floats, rate: Callable[[Floats], Floats]) -> Floats:
    """Return the cycles that a rate needs to cross each interval. They are infinite where the crack stops in it."""
    points = edges[:-1, None] + np.diff(edges)[:, None] * (1 + _GAUSS_POINTS) / 2
    rates = rate(points.ravel()).reshape(points.shape)
    cycles = np.diff(edges) * (1 / np.maximum(rates, ENDLESS_RATE) @ _GAUSS_WEIGHTS) / 2
    return np.asarray(np.where(np.any(rates < ENDLESS_RATE, axis=1), np.inf, cycles))


def nodes_of(tables: Sequence[KTable]) -> list[float]:
    """Return the tables' lengths. Interpolation never overshoots, so K has its extremes there."""
    return sorted({length for table in tables for length in table.crack_lengths.tolist()})


def highest_k(tables: Sequence[KTable], lengths: Floats) -> Floats:
    """Return the highest K of any cycle at each length."""
    return np.asarray(np.max([table.at(lengths).k_max.max(axis=0) for table in tables], axis=0))


def law_rate(laws: Layers[GrowthLaw]) -> Rate:
    """Return the rate of a through crack whose laws are placed by crack length."""
    return lambda cycle: laws.rate(cycle, cycle.crack_length)


def total_rate(tables: Sequence[KTable], rate: Rate, lengths: Floats) -> Floats:
    """Sum a rate over all kinds of cycle, by their shares."""
    return np.asarray(sum(table.shares @ rate(table.at(lengths)) for table in tables))


def plastic_reach(k_max: Floats, yield_stress: Floats | float) -> Floats:
    """Return the least ligament that ASTM E647 allows a compact specimen, (4/π)·(K_max/σ_Y)², in mm."""
    return np.asarray(4 / np.pi * (k_max / yield_stress) ** 2 * MM_PER_M)
