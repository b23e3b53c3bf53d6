"""What sampling K at a few crack lengths costs a life, and where more lengths are needed.

Each length is left out in turn, and K there is interpolated from the others. That error is for twice the spacing.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from striation.kinetics.cycles.counting import COMPRESSION_WEIGHT
from striation.kinetics.laws.k_table import KTable
from striation.kinetics.laws.table_rates import Rate, highest_k, total_rate
from striation.materials.elasticity import Floats
from striation.materials.growth.law import KCycle

HALVING_GAIN = 5  # by which the error falls at half the spacing: 8 where K is smooth, 3 at a kink
TOTAL_ERROR = 0.008  # of the life; the estimate is rough, so it aims well under 2%
LOCAL_ERROR = 0.02  # of an interval's own cycles, on which the life left at a longer crack rests
LEAST_WEIGHT = 0.002  # of the life, for an interval's own error to count
PEAK_ERROR = 0.01  # of K, at twice the spacing


def typical_rate(cycle: KCycle) -> Floats:
    """To any scale. It stands for every method, so it feels compression and the mean a little."""
    size = cycle.tensile_range + COMPRESSION_WEIGHT * (cycle.whole_range - cycle.tensile_range)
    return np.asarray(size**3 * (size + np.maximum(cycle.k_min, 0) / 2))


@dataclass(frozen=True, eq=False)
class KSampling:
    tables: Sequence[KTable]
    """All at the same three or more lengths."""

    @property
    def lengths(self) -> Floats:
        return self.tables[0].crack_lengths

    def errors(self, rate: Rate, reach: float) -> tuple[Floats, Floats]:
        """Return the relative error of each interval's cycles, and its share of the life up to `reach`."""
        rates = total_rate(self.tables, rate, self.lengths)
        guessed = self._left_out(lambda tables, at: total_rate(tables, rate, at))
        misses = np.abs(guessed - rates) / np.maximum(np.maximum(guessed, rates), 1e-300)
        slowest = np.minimum(rates[1:], rates[:-1])
        slowest = np.where(slowest > 0, slowest, np.maximum(rates[1:], rates[:-1]))  # it ends in an arrest
        cycles = np.diff(np.minimum(self.lengths, reach)) / np.where(slowest > 0, slowest, np.inf)
        return _around(misses) / HALVING_GAIN, cycles / max(cycles.sum(), 1e-300)

    def rough(self, rate: Rate, reach: float) -> np.ndarray:
        """The intervals to split for this rate's life."""
        errors, weights = self.errors(rate, reach)
        costs = errors * weights
        worst = (costs >= max(costs.max() / 3, TOTAL_ERROR / len(costs))) & (costs.sum() > TOTAL_ERROR)
        return np.asarray(worst | ((errors > LOCAL_ERROR) & (weights > LEAST_WEIGHT)))

    def hiding_fracture(self, toughness: Floats, reach: float) -> np.ndarray:
        """The intervals before `reach` in which K may pass the toughness, given at each length."""
        peaks = highest_k(self.tables, self.lengths)
        doubt, top = _around(np.abs(self._left_out(highest_k) - peaks)), _around(peaks)
        return np.asarray(
            (top + doubt >= -_around(-toughness)) & (doubt > PEAK_ERROR * top) & (self.lengths[:-1] < reach)
        )

    def cost_of_only(self, lengths: Sequence[float], reach: float) -> float:
        """The share of the life up to `reach` by which K at these lengths alone would err."""
        dense, kept = np.geomspace(lengths[0], reach, 200), np.isin(self.lengths, lengths)
        ours, theirs = (
            float(np.trapezoid(1 / np.maximum(total_rate(tables, typical_rate, dense), 1e-30), dense))
            for tables in (self.tables, [table.only(kept) for table in self.tables])
        )
        return abs(theirs - ours) / ours if ours else 0.0

    def _left_out(self, quantity: Callable[[Sequence[KTable], Floats], Floats]) -> Floats:
        """Predict the value at each length from all the others. The ends keep their own values."""
        values, nodes = quantity(self.tables, self.lengths).copy(), np.arange(len(self.lengths))
        for node in nodes[1:-1]:
            values[node] = quantity([table.only(nodes != node) for table in self.tables], self.lengths[[node]])[0]
        return values


def _around(values: Floats) -> Floats:
    """Return, for each interval, the larger of the values at its two ends."""
    return np.asarray(np.maximum(values[1:], values[:-1]))
