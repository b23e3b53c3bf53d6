"""Solved tips, known by their equivalent range of K, and the rate that a growth law gives them.

    dl/dN = (1 − w)·law(elastic cycle) + w·law without closure(equivalent range)

w is the loss of the wake. Under small-scale yielding it is zero, and the rate is the measured one at that R.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from striation.kinetics.k_table import KTable
from striation.kinetics.wake import SMALL_SCALE, wake_loss
from striation.materials.elasticity import Floats
from striation.materials.growth import GrowthLaw, KCycle
from striation.materials.interpolation import monotone_cubic, straight

LEAST_YIELDING = 0.01  # added before taking logarithms, so that zeros do not drag their neighbours down
MOST_GAIN = 2.0


@dataclass(frozen=True, eq=False)
class TipCycles:
    """The arrays are (kind of cycle, crack length)."""

    elastic: KCycle
    equivalent_range: Floats
    bulk_yielding: Floats

    @property
    def wake_loss(self) -> Floats:
        return wake_loss(self.bulk_yielding, self.elastic.crack_length)

    @property
    def shielded(self) -> KCycle:
        """The elastic cycle, enlarged as far as yielding has enlarged its range.

        Where nothing yields, the two ranges differ only by numerical error, and the elastic one is the better.
        """
        excess = np.clip(self.equivalent_range / np.maximum(self.elastic.whole_range, 1e-30), 1, MOST_GAIN) - 1
        return self.elastic.times(1 + excess * np.clip(self.bulk_yielding / SMALL_SCALE, 0, 1))

    def rates(self, law: GrowthLaw) -> Floats:
        """The two terms of the rate, along a new first axis."""
        loss = self.wake_loss
        return np.array(
            [(1 - loss) * law.rate(self.shielded), loss * law.open_rate(self.equivalent_range, self.elastic)]
        )

    def times(self, factor: float) -> Self:
        return replace(self, elastic=self.elastic.times(factor), equivalent_range=factor * self.equivalent_range)


@dataclass(frozen=True, eq=False)
class TipTable:
    """One regime's tips at the solved lengths."""

    k: KTable
    crack_lengths: Floats
    equivalent_range: Floats
    """(kind of cycle, crack length)"""
    bulk_yielding: Floats
    curved: bool = True
    """Straight interpolation serves to measure the error of the curved one."""

    def at(self, lengths: Floats) -> TipCycles:
        """What is interpolated, and held past the ends, is the equivalent range over the elastic one."""
        solved, elastic = self.crack_lengths, self.k.at(lengths)
        # Stress along the crack strains its tip too, so the elastic range may vanish where the other does not.
        least = 0.05 * np.min(self.equivalent_range / np.sqrt(solved), axis=1, keepdims=True) + 1e-30
        gain = self.equivalent_range / (self.k.at(solved).whole_range + least * np.sqrt(solved))
        logs = np.log([np.maximum(gain, 1e-30), self.bulk_yielding + LEAST_YIELDING])
        gain, yielding = np.exp((monotone_cubic if self.curved else straight)(np.log(solved), logs, np.log(lengths)))
        equivalent = gain * (elastic.whole_range + least * np.sqrt(lengths))
        return TipCycles(elastic, equivalent, np.maximum(yielding - LEAST_YIELDING, 0))
