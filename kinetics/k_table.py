"""The stress intensity factors of load cycles at a few crack lengths."""

import math
from dataclasses import dataclass, replace

import numpy as np

from striation.kinetics.counting import NominalCycles
from striation.materials.elasticity import Floats
from striation.materials.growth import KCycle
from striation.materials.interpolation import polyline


@dataclass(frozen=True, eq=False)
class KTable:
    crack_lengths: Floats
    k_max: Floats
    """(kind of cycle, crack length)"""
    k_min: Floats
    shares: Floats
    """Each kind's part in all cycles."""
    max_stress: Floats
    """Of each kind; NaN where the load has no nominal stress."""
    span: float = math.inf
    """The crack length that leaves no ligament, if it is known."""

    @classmethod
    def of_nominal(
        cls, lengths: Floats, unit_k: Floats, kinds: NominalCycles, share: float, span: float = math.inf
    ) -> "KTable":
        """From K under a nominal stress of 1 MPa, for a regime with this share of all cycles."""
        ends = np.array([np.outer(kinds.max_stress, unit_k), np.outer(kinds.min_stress, unit_k)])
        return cls(lengths, ends.max(axis=0), ends.min(axis=0), share * kinds.shares, kinds.max_stress, span)

    def at(self, lengths: Floats) -> KCycle:
        k_max, k_min = self._interpolate(self.k_max, lengths), self._interpolate(self.k_min, lengths)
        return KCycle(k_max, np.minimum(k_min, k_max), lengths, self.max_stress[:, None])

    def times(self, factor: float) -> "KTable":
        return replace(self, k_max=factor * self.k_max, k_min=factor * self.k_min, max_stress=factor * self.max_stress)

    def _interpolate(self, k: Floats, lengths: Floats) -> Floats:
        """What is interpolated is K without its known trends, √l and the ligament's, so it is nearly flat."""
        nodes, factors = self.crack_lengths, k / self._trend(self.crack_lengths)
        if len(nodes) == 1:
            return np.asarray(factors * self._trend(lengths))
        inside = np.clip(lengths, nodes[0], nodes[-1])
        values = _hermite(nodes, factors, inside)
        if np.any(inside != lengths):
            values = np.where(inside == lengths, values, [polyline(nodes, row, lengths) for row in factors])
        return np.asarray(values * self._trend(lengths))

    def _trend(self, lengths: Floats) -> Floats:
        return np.asarray(np.sqrt(lengths) / (1 - lengths / self.span))


def _hermite(nodes: Floats, values: Floats, points: Floats) -> Floats:
    """Cubic pieces with the slopes of local parabolas. scipy.interpolate would add 0.2 s to every run."""
    slopes = np.gradient(values, nodes, axis=1, edge_order=min(2, len(nodes) - 1))  # type: ignore[call-overload]
    left = np.clip(np.searchsorted(nodes, points) - 1, 0, len(nodes) - 2)
    width = np.diff(nodes)[left]
    t, rise = (points - nodes[left]) / width, values[:, left + 1] - values[:, left]
    bulge = (1 - t) * (slopes[:, left] * width - rise) - t * (slopes[:, left + 1] * width - rise)
    return np.asarray(values[:, left] + t * rise + t * (1 - t) * bulge)
