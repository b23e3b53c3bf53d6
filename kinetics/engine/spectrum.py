"""The counted cycles at the points of some crack fronts, and the growth rate that a law gives them.

Every array here is (kind of cycle, point), or broadcasts to that. The points of all cracks of a batch are in one row.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from striation.kinetics.anchored.tips import TipCycles
from striation.kinetics.cycles.counting import Indices
from striation.kinetics.cycles.pairing import Pairing
from striation.kinetics.layers import Layers
from striation.materials.elasticity import Floats
from striation.materials.growth.law import GrowthLaw, KCycle


class RegimeCycles(NamedTuple):
    """The cycles of one regime. The first kind runs between the highest and the lowest K of its pass."""

    k_max: Floats
    k_min: Floats
    counts: Floats
    """How often each kind comes in one of all cycles."""
    max_stress: Floats | float = math.nan
    coldest: Floats | float = math.nan
    hottest: Floats | float = math.nan
    at_peak: Floats | float = math.nan
    extras: Sequence[Floats] = ()
    """Whatever else a crack model keeps with each cycle. A pair takes the greater value of its two regimes."""

    def stacked(self) -> Floats:
        """Return all arrays along a first axis."""
        return np.array(np.broadcast_arrays(*self[:-1], *self.extras))


_K_MAX, _K_MIN, _COUNTS, _STRESS, _COLDEST, _HOTTEST, _AT_PEAK, _EXTRAS = range(8)


@dataclass(frozen=True, eq=False)
class Spectrum:
    k: KCycle
    counts: Floats
    """(order of events, kind, point). The regimes may come paired or not, and the faster order governs."""
    regimes: Indices
    """The regime of each kind. The pairs between regimes have the number after the last."""
    extras: Floats
    tips: TipCycles | None = None
    """The same cycles with the yielding at the tip, where that is known."""

    @classmethod
    def of(cls, regimes: Sequence[RegimeCycles], lengths: Floats, passes: Floats | None = None) -> Self:
        """Mix the regimes evenly. With their `passes`, the worst order of events is counted too."""
        blocks = [cycles.stacked() for cycles in regimes]
        numbers = [np.full(block.shape[1:], number) for number, block in enumerate(blocks)]
        if passes is None or len(blocks) < 2:
            return cls._of_rows(np.hstack(blocks), np.vstack(numbers), lengths)
        largest = np.stack([block[:, 0] for block in blocks], axis=1)
        pairing = Pairing.at_each_point(passes, largest[_K_MAX], largest[_K_MIN])
        up, down = pairing.owners(largest[_K_MAX], largest[_K_MIN])
        top, bottom = (np.take_along_axis(largest, owners[None], axis=1) for owners in (up, down))
        pairs = np.maximum(top, bottom)
        pairs[[_K_MAX, _STRESS, _AT_PEAK]] = top[[_K_MAX, _STRESS, _AT_PEAK]]
        pairs[_K_MIN], pairs[_COUNTS] = np.minimum(bottom[_K_MIN], top[_K_MAX]), pairing.shares
        pairs[_COLDEST] = np.minimum(top[_COLDEST], bottom[_COLDEST])
        for block, taken in zip(blocks, passes, strict=True):  # other cycles that are just as large stay
            block[_COUNTS, 0] = np.maximum(block[_COUNTS, 0] - taken, 0)
        owners = np.vstack([*numbers, np.where(up == down, up, len(blocks))])
        paired = cls._of_rows(np.hstack([*blocks, pairs]), owners, lengths)
        return paired.or_unpaired([block.shape[1] for block in blocks], passes)

    @classmethod
    def _of_rows(cls, rows: Floats, regimes: Indices, lengths: Floats) -> Self:
        k = KCycle(rows[_K_MAX], rows[_K_MIN], lengths, *rows[_STRESS:_EXTRAS])
        return cls(k, rows[_COUNTS][None], regimes, rows[_EXTRAS:])

    def or_unpaired(self, kinds: Sequence[int], taken: Floats) -> Self:
        """Add the order in which each regime keeps its own cycles. With a threshold, that may be the faster.

        `kinds` says how many rows each regime has, and the rest are pairs. These took `taken` of each first row.
        """
        counts = self.counts[0].copy()
        counts[np.cumsum([0, *kinds[:-1]])] += taken[:, None]
        counts[sum(kinds) :] = 0
        return replace(self, counts=np.array([self.counts[0], counts]))

    def rate_terms(self, laws: Layers[GrowthLaw], positions: Floats, strength: Floats) -> Floats:
        """Return the growth per cycle of all kinds, as (term, kind, point).

        The terms are the growth with the plastic wake and, if `tips` is set, without it. `strength` multiplies the K
        that each rate needs.
        """
        resisted = laws.map(lambda law: law.for_k_over(strength))
        if self.tips is None:
            rates = resisted.rate(self.k.times(1 / strength), positions)[None]
        else:
            tips, weights = self.tips.times(1 / strength), laws.weights(positions)
            rates = np.sum([weight * tips.rates(law) for weight, law in zip(weights, resisted.items, strict=True)], 0)
        if len(self.counts) == 1:
            return np.asarray(rates * self.counts[0])
        paired, unpaired = (rates.sum(axis=0) * self.counts).sum(axis=1)
        return np.asarray(rates * np.where(unpaired > (1 + 1e-9) * paired, self.counts[1], self.counts[0]))

    def by_regime(self, rates: Floats, regimes: int) -> Floats:
        """Sum rates of shape (kind, point) into (regime, point)."""
        points = rates.shape[1]
        cells = (self.regimes * points + np.arange(points)).ravel()
        return np.asarray(np.bincount(cells, rates.ravel(), regimes * points).reshape(regimes, points))
