"""N(l) = ∫ dl / Σ share·rate(K), along a straight path."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from striation.kinetics.laws.k_table import KTable
from striation.kinetics.layers import Layers
from striation.kinetics.life import Life, Stop
from striation.materials.elasticity import Floats
from striation.materials.growth.law import MM_PER_M, GrowthLaw, KCycle

INTERVALS = 300
ENDLESS_RATE = 1e-14  # mm per cycle: a slower crack counts as arrested
_GAUSS_POINTS, _GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(3)

Rate = Callable[[KCycle], Floats]


def grow_by_law(initial: float, final: float, tables: Sequence[KTable], laws: Layers[GrowthLaw]) -> Life:
    """`laws` are placed by crack length."""
    rate = partial(total_rate, tables, law_rate(laws))
    stop: Stop = "final-length"
    if (length := fracture_length(initial, final, tables, laws.toughness)) is not None:
        final, stop = length, "fracture"
    at_once = stop == "fracture" and final == initial
    marks = [*nodes_of(tables), *laws.edges]
    if not at_once and (length := first_length(initial, final, lambda at: rate(at) < ENDLESS_RATE, marks)) is not None:
        final, stop = length, "arrest"
    if final == initial:
        return Life(np.array([initial]), np.zeros(1), stop)

    lengths = np.geomspace(initial, final, INTERVALS + 1)
    edges = np.unique([*with_early_steps(lengths), *(mark for mark in marks if initial < mark < final)])
    steps = crossing_cycles(edges, lambda at: np.maximum(rate(at), ENDLESS_RATE))
    cycles = laws.at(initial).incubation_cycles + np.cumsum(steps)
    return Life(lengths, np.r_[0, np.interp(lengths[1:], edges[1:], cycles)], stop)


def with_early_steps(lengths: Floats) -> Floats:
    """A rate that starts just above a threshold changes fastest at the very start."""
    return np.union1d(lengths, lengths[0] + (lengths[1] - lengths[0]) * 0.5 ** np.arange(1, 25))


def crossing_cycles(edges: Floats, rate: Callable[[Floats], Floats]) -> Floats:
    """For each interval; infinite where the crack stops in it."""
    points = edges[:-1, None] + np.diff(edges)[:, None] * (1 + _GAUSS_POINTS) / 2
    rates = rate(points.ravel()).reshape(points.shape)
    cycles = np.diff(edges) * (1 / np.maximum(rates, ENDLESS_RATE) @ _GAUSS_WEIGHTS) / 2
    return np.asarray(np.where(np.any(rates < ENDLESS_RATE, axis=1), np.inf, cycles))


def fracture_length(
    initial: float, final: float, tables: Sequence[KTable], toughness: Callable[[Floats], Floats]
) -> float | None:
    """Where the highest K of any cycle first reaches the toughness."""
    return first_length(initial, final, lambda at: highest_k(tables, at) >= toughness(at), nodes_of(tables))


def nodes_of(tables: Sequence[KTable]) -> list[float]:
    """Interpolation never overshoots, so K has its extremes at these lengths."""
    return [length for table in tables for length in table.crack_lengths.tolist()]


def path_ahead(length: float, final: float, tables: Sequence[KTable]) -> Floats:
    """Lengths from here on, among them those of K's extremes."""
    return np.unique(np.clip([*np.geomspace(length, final, 100), *nodes_of(tables)], length, final))


def highest_k(tables: Sequence[KTable], lengths: Floats) -> Floats:
    return np.asarray(np.max([table.at(lengths).k_max.max(axis=0) for table in tables], axis=0))


def first_length(
    low: float, high: float, holds: Callable[[Floats], np.ndarray], marks: Sequence[float]
) -> float | None:
    """The shortest length at which a condition holds, by ever finer scans that never skip a mark."""
    for points in (4 * INTERVALS, 100, 100, 100):
        lengths = np.union1d(np.geomspace(low, high, points), [mark for mark in marks if low < mark < high])
        found = np.flatnonzero(holds(lengths))
        if len(found) == 0:
            return None
        if found[0] == 0:
            return low
        low, high = float(lengths[found[0] - 1]), float(lengths[found[0]])
    return high


def law_rate(laws: Layers[GrowthLaw]) -> Rate:
    return lambda cycle: laws.rate(cycle, cycle.crack_length)


def total_rate(tables: Sequence[KTable], rate: Rate, lengths: Floats) -> Floats:
    return np.asarray(sum(table.shares @ rate(table.at(lengths)) for table in tables))


def plastic_reach(k_max: Floats, yield_stress: Floats | float) -> Floats:
    """The least ligament that ASTM E647 allows a compact specimen, (4/π)·(K_max/σ_Y)², in mm."""
    return np.asarray(4 / np.pi * (k_max / yield_stress) ** 2 * MM_PER_M)
