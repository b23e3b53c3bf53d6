"""The cycles that regimes make with each other, in the worst order of events.

Each pass of a regime brings one highest peak and one lowest valley. As in the design codes, the highest peaks of all
are paired with the lowest valleys of all, and so on down. Which regime has them may change along a crack's front and
with its size, so a pair is known by its rank in that order.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from striation.kinetics.cycles.counting import Indices
from striation.materials.elasticity import Floats


@dataclass(frozen=True, eq=False)
class Pairing:
    """Peaks and valleys are given as (regime, point), where a point is any place at which K is known."""

    passes: Floats
    """How often each regime's pass comes in one of all cycles."""
    ranks: Floats
    """(pair, point or 1): how many peaks are higher than the middle one of each pair."""
    shares: Floats
    """(pair, point or 1): how often each pair comes in one of all cycles."""
    taken: Floats
    """How many of each regime's own largest cycles these pairs replace."""

    @classmethod
    def at_each_point(cls, passes: Floats, peaks: Floats, valleys: Floats) -> Self:
        """Pair all passes, at each point on its own. A regime's peak may turn out to keep its own valley."""
        edges = np.sort(np.vstack([np.cumsum(passes[order], axis=0) for order in _orders(peaks, valleys)]), axis=0)
        shares = np.diff(edges, axis=0, prepend=0)
        return cls(passes, edges - shares / 2, shares * (shares > 1e-14 * edges), passes)

    @classmethod
    def for_all_points(cls, passes: Floats, peaks: Floats, valleys: Floats) -> Self | None:
        """Find ranks that serve at every point, so that each pair can be solved as a cycle at several crack lengths.

        A regime that keeps its own cycle everywhere is left out. The result is None if all do.
        """
        each = cls.at_each_point(passes, peaks, valleys)
        edges = np.unique(np.r_[0, (each.ranks + each.shares / 2).ravel()])
        edges = edges[np.r_[True, np.diff(edges) > 1e-12 * edges[-1]]]
        every = cls(passes, (edges[1:] + edges[:-1])[:, None] / 2, np.diff(edges)[:, None], passes)
        owners = every.owners(peaks, valleys)
        unchanged = np.all(owners == owners[0, :, :1], axis=(0, 2))
        kept = np.bincount(owners[0, unchanged, 0], every.shares[unchanged, 0], len(passes))
        chosen = ~unchanged & np.ptp(every.extremes(peaks, valleys), axis=0).any(axis=1)
        return cls(passes, every.ranks[chosen], every.shares[chosen], passes - kept) if chosen.any() else None

    def owners(self, peaks: Floats, valleys: Floats) -> Indices:
        """Return the regime that gives each pair's peak and the one that gives its valley, as (2, pair, point)."""
        owners = []
        for order in _orders(peaks, valleys):
            passed = (np.cumsum(self.passes[order], axis=0) < self.ranks[:, None]).sum(axis=1)
            owners.append(np.take_along_axis(order, np.minimum(passed, len(order) - 1), axis=0))
        return np.array(owners)

    def extremes(self, peaks: Floats, valleys: Floats) -> Floats:
        """Return each pair's peak and valley as (2, pair, point). A peak below its valley makes no cycle."""
        up, down = self.owners(peaks, valleys)
        top = np.take_along_axis(peaks, up, axis=0)
        return np.array([top, np.minimum(np.take_along_axis(valleys, down, axis=0), top)])


def _orders(peaks: Floats, valleys: Floats) -> tuple[Indices, Indices]:
    """Sort the regimes by falling peak and by rising valley. Ties go so that a regime keeps its own cycle."""
    scale = np.maximum(np.abs([peaks, valleys]).max(axis=(0, 1)), 1e-300)
    tops, bottoms = (peaks / scale).round(6), (valleys / scale).round(6)
    return np.lexsort((bottoms, -tops), axis=0), np.lexsort((-tops, bottoms), axis=0)
