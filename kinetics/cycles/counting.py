"""Kinds of cycle: a single one, or those that rainflow counting finds in a history or in one pass of a load's path."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import NDArray

from striation.materials.elasticity import Floats

Indices = NDArray[np.int64]

MOST_KINDS = 384  # they keep a law's life within 1% of the sum over all cycles, also at a threshold
GROWTH_EXPONENT = 3.5  # growth goes about as this power of the range, so it weights the means of a bin
COMPRESSION_WEIGHT = 0.2  # roughly its effect on the tip, against tension's
LEAST_INNER_RANGE = 1e-3  # of the largest in a pass


@dataclass(frozen=True, eq=False)
class NominalCycles:
    """The largest comes first."""

    max_stress: Floats
    min_stress: Floats
    counts: Floats
    """In one block."""
    course: Floats | None = None
    """The block itself, to any scale, for the order of its cycles."""

    @classmethod
    def single(cls, max_stress: float, min_stress: float) -> Self:
        return cls(np.array([max_stress]), np.array([min_stress]), np.ones(1))

    @classmethod
    def of_block(cls, history: Floats) -> Self:
        """A block that repeats has only whole cycles: count from its highest peak to the same peak of the next."""
        highest = int(history.argmax())
        low, high, counts = rainflow_cycles(np.r_[history[highest:], history[: highest + 1]])
        ends, kind = np.unique(high + 1j * low, return_inverse=True)
        high, low, counts = ends.real, ends.imag, np.bincount(kind, counts).astype(np.float64)
        if len(counts) > MOST_KINDS:
            high, low, counts = _merged(high, low, counts, _bins(high, low, counts, MOST_KINDS))
        order = np.argsort(low - high, kind="stable")
        return cls(high[order].round(9), low[order].round(9), counts[order], history)

    def times(self, factor: float) -> Self:
        return replace(self, max_stress=factor * self.max_stress, min_stress=factor * self.min_stress)


def rainflow_cycles(history: Floats) -> tuple[Floats, Floats, Floats]:
    """By ASTM E1049: each cycle's lowest and highest value, and its count of 1 or ½."""
    ends, counts = _counted(history)
    low, high = np.sort(history[ends], axis=1).T
    return low, high, counts


def closed_cycles(path: Floats) -> Indices:
    """The instants of the peak and the valley of each cycle in one pass of a path that repeats, the largest first."""
    order = np.roll(np.arange(len(path)), -int(path.argmax()))
    order = np.r_[order, order[0]]
    if len(path) < 4 or not np.ptp(path):
        return np.array([[path.argmax(), path.argmin()]])
    ends, counts = _counted(path[order])
    # Counted from the highest peak, each half cycle down has its twin up.
    ends = order[ends[(counts == 1) | (path[order[ends[:, 0]]] > path[order[ends[:, 1]]])]]
    ends = np.take_along_axis(ends, np.argsort(-path[ends], axis=1), axis=1)
    peaks, sizes = path[ends[:, 0]], (path[ends] @ [1, -1] / np.ptp(path)).round(6)
    ranked = np.lexsort((-peaks, -sizes))
    return np.asarray(ends[ranked[sizes[ranked] >= LEAST_INNER_RANGE]])


def _counted(history: Floats) -> tuple[Indices, Floats]:
    """Where each cycle starts and ends, and its count."""
    import rainflow

    moved = np.flatnonzero(np.r_[True, np.diff(history) != 0])
    turns = moved[np.r_[True, np.diff(np.sign(np.diff(history[moved]))) != 0, True][: len(moved)]]
    cycles = np.array([cycle[2:] for cycle in rainflow.extract_cycles(history[turns].tolist())]).reshape(-1, 3)
    return turns[cycles[:, 1:].astype(int)], cycles[:, 0]


def _bins(high: Floats, low: Floats, counts: Floats, most: int) -> Indices:
    """Halve the bins that matter most until there are enough.

    A threshold stops or passes a bin whole, and with it all smaller ones. So a bin matters by its width times its
    part in the growth of itself and all larger cycles. The largest cycle stays alone.
    """
    size, tensile = high - low, np.maximum(high, 0) - np.maximum(low, 0)
    places = np.log([size, np.maximum(high, 1e-3 * size)])
    parts = np.zeros(len(size))
    for measure in (tensile, tensile + COMPRESSION_WEIGHT * (size - tensile), size):
        order = np.argsort(-measure)
        growth = (counts * (measure / size.max()) ** GROWTH_EXPONENT)[order]
        parts[order] += growth / np.maximum(np.cumsum(growth), 1e-300)
    bins = np.where(np.arange(len(size)) == size.argmax(), 0, 1 + (high > 0))
    bins = np.unique(bins, return_inverse=True)[1]
    while (count := int(bins.max()) + 1) < most:
        lowest, highest = np.full((2, count), np.inf), np.full((2, count), -np.inf)
        for axis in range(2):
            np.minimum.at(lowest[axis], bins, places[axis])
            np.maximum.at(highest[axis], bins, places[axis])
        widths = highest - lowest
        worth = np.bincount(bins, parts) * widths.max(axis=0) * (widths.max(axis=0) > 1e-9)
        chosen = np.argsort(-worth)[: min(most - count, np.count_nonzero(worth > worth.max() / 4))]
        if not len(chosen):
            break
        new, axes = np.full(count, -1), widths.argmax(axis=0)[bins]
        new[chosen] = count + np.arange(len(chosen))
        upper = places[axes, np.arange(len(bins))] > ((lowest + highest) / 2)[axes, bins]
        bins = np.where(upper & (new[bins] >= 0), new[bins], bins)
    return np.asarray(bins)


def _merged(high: Floats, low: Floats, counts: Floats, bins: Indices) -> tuple[Floats, Floats, Floats]:
    """Each bin keeps its count, and the power means of its ranges and of its peaks."""
    total = np.bincount(bins, counts).astype(np.float64)

    def mean(values: Floats) -> Floats:
        return np.asarray((np.bincount(bins, counts * values**GROWTH_EXPONENT) / total) ** (1 / GROWTH_EXPONENT))

    peaks = mean(np.maximum(high, 0)) + np.bincount(bins, counts * np.minimum(high, 0)) / total
    return peaks, peaks - mean(high - low), total
