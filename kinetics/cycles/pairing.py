"""The cycles that regimes make with each other, in the worst order of events.

Each pass of a regime brings one highest peak and one lowest valley. As in the design codes, the highest peaks of all
are paired with the lowest valleys of all, and so on down. Which regime has them may change with the crack's length,
so a pair is known by its place in that order.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from striation.kinetics.cycles.counting import Indices
from striation.materials.elasticity import Floats


@dataclass(frozen=True, eq=False)
class Pairing:
    passes: Floats
    """Each regime's, in one of all cycles."""
    places: Floats
    """Of each pair: how many peaks are higher than its own."""
    shares: Floats
    taken: Floats
    """How many of each regime's own largest cycles these pairs replace."""

    @classmethod
    def of(cls, passes: Floats, peaks: Floats, valleys: Floats) -> Self | None:
        """From extremes as (regime, length). None if every regime's peak stays with its own valley."""
        columns = list(zip(peaks.T, valleys.T, strict=True))
        sums = np.ravel([np.cumsum(passes[order]) for column in columns for order in _orders(*column)])
        edges = np.unique(np.r_[0, sums])
        edges = edges[np.r_[True, np.diff(edges) > 1e-12 * edges[-1]]]
        every = cls(passes, (edges[1:] + edges[:-1]) / 2, np.diff(edges), passes)
        owners = np.array([every.owners(*column) for column in columns])
        own = np.all(owners == owners[0, 0], axis=(0, 1))
        sizes = np.max(
            [top[up] - bottom[down] for (top, bottom), (up, down) in zip(columns, owners, strict=True)], axis=0
        )
        kept = np.bincount(owners[0, 0, own], every.shares[own], len(passes))
        chosen = ~own & (sizes > 0)
        return cls(passes, every.places[chosen], every.shares[chosen], passes - kept) if chosen.any() else None

    def owners(self, peaks: Floats, valleys: Floats) -> Indices:
        """At one length: the regime of each pair's peak, and of its valley."""
        return np.array(
            [order[np.searchsorted(np.cumsum(self.passes[order]), self.places)] for order in _orders(peaks, valleys)]
        )

    def extremes(self, peaks: Floats, valleys: Floats) -> tuple[Floats, Floats]:
        """Each as (pair, length). A peak below its valley is no cycle."""
        up, down = np.array([self.owners(*column) for column in zip(peaks.T, valleys.T, strict=True)]).transpose(
            1, 2, 0
        )
        top = np.take_along_axis(peaks, up, axis=0)
        return top, np.minimum(np.take_along_axis(valleys, down, axis=0), top)


def _orders(peaks: Floats, valleys: Floats) -> tuple[Indices, Indices]:
    """Ties go so that a regime keeps its own cycle."""
    scale = max(np.abs(peaks).max(), np.abs(valleys).max(), 1e-300)
    tops, bottoms = (peaks / scale).round(6), (valleys / scale).round(6)
    return np.lexsort((bottoms, -tops)), np.lexsort((-tops, bottoms))
