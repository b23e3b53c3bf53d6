"""Measured growth rates against ΔK, one curve for each stress ratio."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from striation.materials.elasticity import Floats
from striation.materials.growth.closure import Closure
from striation.materials.growth.law import USUAL_CONSTRAINT, GrowthLaw, KCycle
from striation.materials.interpolation import polyline


@dataclass(frozen=True, eq=False)
class RateCurve:
    ratio: float
    k_range: Floats
    """K_max − K_min, also below R = 0."""
    rate: Floats


@dataclass(frozen=True, eq=False, kw_only=True)
class RateTable(GrowthLaw):
    """Tabulated da/dN, linear in log-log along a curve.

    Between curves, log ΔK at equal rate is linear in log(1 − R).
    """

    title = "Rate table"
    noun = "table"
    curves: tuple[RateCurve, ...]
    """The curves in order of rising R."""
    threshold: float = 0.0

    def rate(self, cycle: KCycle) -> Floats:
        log_rates, log_ranges = self._on_common_rates
        k_range, weights = self._lookup(cycle)
        at = np.log(np.maximum(k_range, 1e-30))

        def node(index: NDArray[np.int64]) -> Floats:
            return np.asarray(np.einsum("...c,...c->...", weights, log_ranges.T[index]))

        piece, last = np.zeros(at.shape, dtype=np.int64), np.full(at.shape, len(log_rates) - 1)
        while np.any(last - piece > 1):  # bisection, as all nodes for all cycles would not fit in memory
            middle = (piece + last) // 2
            below = (node(middle) <= at) | (middle == piece)
            piece, last = np.where(below, middle, piece), np.where(below, last, middle)
        log_rate = log_rates[piece] + (at - node(piece)) / (node(last) - node(piece)) * np.diff(log_rates)[piece]
        return np.asarray(np.where(cycle.tensile_range > self.threshold, np.exp(log_rate), 0.0))

    def doubts(self, cycle: KCycle) -> Iterator[str]:
        lowest, highest = self.curves[0].ratio, self.curves[-1].ratio
        if cycle.ratio.min() < lowest - 0.01 or cycle.ratio.max() > highest + 0.01:
            rest = (
                ", without the compression beyond its own"
                if cycle.ratio.min() < min(lowest, 0) - 0.01
                else " unchanged"
            )
            yield f"R lies outside the table's {lowest:g} to {highest:g}, and the nearest curve is used{rest}."

    def untested(self, cycle: KCycle) -> NDArray[np.bool_]:
        k_range, weights = self._lookup(cycle)
        ends = np.exp(weights @ np.log([curve.k_range[[0, -1]] for curve in self.curves]))
        return np.asarray((k_range < ends[..., 0] * 0.999) | (k_range > ends[..., 1] * 1.001) | super().untested(cycle))

    @property
    def _test_conditions(self) -> tuple[float, Closure]:
        return min(max(0.0, self.curves[0].ratio), self.curves[-1].ratio), Closure(USUAL_CONSTRAINT, None)

    def _lookup(self, cycle: KCycle) -> tuple[Floats, Floats]:
        """Return the ΔK to look up, and each curve's weight. Compression beyond the lowest curve's does not count."""
        ratios = np.array([curve.ratio for curve in self.curves])
        k_range = np.maximum(cycle.k_max, 0) * (1 - np.maximum(cycle.ratio, min(ratios[0], 0)))
        place = -np.log(np.maximum(1 - cycle.ratio, 1e-30))
        return k_range, np.stack([np.interp(place, -np.log(1 - ratios), row) for row in np.eye(len(ratios))], -1)

    @cached_property
    def _on_common_rates(self) -> tuple[Floats, Floats]:
        log_rates = np.unique(np.log(np.concatenate([curve.rate for curve in self.curves])).round(9))
        return log_rates, np.array([polyline(np.log(c.rate), np.log(c.k_range), log_rates) for c in self.curves])
