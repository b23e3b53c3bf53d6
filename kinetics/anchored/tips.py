"""Solved tips, known by their equivalent range of K, and the rate that a growth law gives them.

    dl/dN = (1 − w)·law(elastic cycle) + w·law without closure(equivalent range)

w is the loss of the wake. Under small-scale yielding it is zero, and the rate is the measured one at that R.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from striation.kinetics.anchored.wake import SMALL_SCALE, toward_general_yielding, wake_loss
from striation.kinetics.laws.k_table import KTable
from striation.materials.elasticity import Floats
from striation.materials.growth.law import GrowthLaw, KCycle
from striation.materials.interpolation import monotone_cubic, straight

LEAST_YIELDING = 0.01  # added before taking logarithms, so that zeros do not drag their neighbours down
LEAST_GAIN, MOST_GAIN = 0.01, 2.0


@dataclass(frozen=True, eq=False)
class TipCycles:
    """The arrays are (kind of cycle, crack length)."""

    elastic: KCycle
    equivalent_range: Floats
    yielding: Floats
    """The plastic part of the strain around the tip. Along a last axis: in all, and that which reverses alone."""

    @classmethod
    def of(cls, elastic: KCycle, equivalent_range: Floats, yielding: Floats) -> Self:
        """Complete the solved kinds. Any others lie inside the first, and share its wake and its opening load."""
        solved, sizes = len(equivalent_range), elastic.whole_range
        opening = elastic.k_max[0] - equivalent_range[0]
        open_range = np.clip(elastic.k_max[solved:] - opening, 0, sizes[solved:])
        excess = np.maximum(equivalent_range[0] - sizes[0], 0) * (sizes[solved:] / np.maximum(sizes[0], 1e-30)) ** 2
        inner = np.broadcast_to(yielding[0], (*open_range.shape, 2))
        return cls(elastic, np.vstack([equivalent_range, open_range + excess]), np.vstack([yielding, inner]))

    @property
    def wake_loss(self) -> Floats:
        return wake_loss(self.yielding[..., 0], self.elastic.crack_length)

    @property
    def shielded(self) -> KCycle:
        """The elastic cycle, enlarged as far as yielding has enlarged its range.

        Where nothing yields, the two ranges differ only by numerical error, and the elastic one is the better.
        """
        excess = np.clip(self.equivalent_range / np.maximum(self.elastic.whole_range, 1e-30), 1, MOST_GAIN) - 1
        return self.elastic.times(1 + excess * np.clip(self.yielding[..., 0] / SMALL_SCALE, 0, 1))

    def rates(self, law: GrowthLaw) -> Floats:
        """Return the two terms of the rate, along a new first axis.

        At a high R a law may be faster than it is without closure at R = 0. That holds until the mean stress relaxes.
        """
        loss, shielded = self.wake_loss, law.rate(self.shielded)
        least = (1 - toward_general_yielding(self.yielding[..., 1])) * shielded
        return np.array(
            [(1 - loss) * shielded, loss * np.maximum(law.open_rate(self.equivalent_range, self.elastic), least)]
        )

    def times(self, factor: Floats | float) -> Self:
        return replace(self, elastic=self.elastic.times(factor), equivalent_range=factor * self.equivalent_range)


@dataclass(frozen=True, eq=False)
class TipTable:
    """One regime's tips at the solved lengths."""

    k: KTable
    crack_lengths: Floats
    equivalent_range: Floats
    """(solved kind of cycle, crack length)"""
    yielding: Floats
    curved: bool = True
    """Straight interpolation serves to measure the error of the curved one."""

    def solved_kinds(self, lengths: Floats) -> tuple[Floats, Floats]:
        """Return the equivalent range and the yielding of the solved kinds of cycle at these lengths.

        What is interpolated, and held past the ends, is the equivalent range over the elastic one.
        """
        solved, kinds = self.crack_lengths, len(self.equivalent_range)
        # Stress along the crack strains its tip too, so the elastic range may vanish where the other does not.
        scaled = self.equivalent_range / np.sqrt(solved)
        least = 0.05 * scaled.min(axis=1, keepdims=True) + 1e-6 * scaled.max() + 1e-30
        there, here = (self.k.at(at).whole_range[:kinds] + least * np.sqrt(at) for at in (solved, lengths))
        gain = np.maximum(self.equivalent_range / there, LEAST_GAIN)
        logs = np.log([gain, *np.moveaxis(self.yielding + LEAST_YIELDING, -1, 0)])
        gain, *yielding = np.exp((monotone_cubic if self.curved else straight)(np.log(solved), logs, np.log(lengths)))
        return gain * here, np.maximum(np.stack(yielding, axis=-1) - LEAST_YIELDING, 0)
