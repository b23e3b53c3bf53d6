"""Miner's sum of the material with no crack in the part, which bounds an anchored life and gives its initiation."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from striation.kinetics.damage.strain_table import StrainTable
from striation.kinetics.layers import Layers
from striation.materials.elasticity import Floats
from striation.materials.strain_life import LifeCurve


@dataclass(frozen=True, eq=False)
class UncrackedRegime:
    """What one regime does to the part with no crack."""

    table: StrainTable
    """A row for each kind of cycle, against the depth below the mouth."""
    lives: Layers[LifeCurve]
    shares: Floats

    def damage(self, depths: Floats, amplitude: Floats) -> Floats:
        """Return the damage per cycle of all kinds, as (kind of cycle, depth)."""
        return np.asarray(self.shares[: len(amplitude), None] * self.lives.damage_per_cycle(amplitude, depths))


@dataclass(frozen=True, eq=False)
class UncrackedDamage:
    regimes: Sequence[UncrackedRegime]
    first_crack: float
    """The length of the crack that is there once the material has lived its life."""

    def amplitudes(self, lengths: Floats) -> list[Floats]:
        """Return each regime's strain amplitudes where a first crack would have to start, to reach these lengths."""
        return [regime.table.at_distances(np.maximum(lengths - self.first_crack, 0)) for regime in self.regimes]

    def damage(self, lengths: Floats, amplitudes: Sequence[Floats]) -> Floats:
        """Return the damage per cycle as (regime, length).

        Past the first crack an amplitude below all tests is harmless, as otherwise no crack could ever arrest.
        """
        rows, depths = [], np.where(lengths > self.first_crack, lengths, 0)
        for regime, amplitude in zip(self.regimes, amplitudes, strict=True):
            tested = np.array([life.tested_amplitudes[0] for life in regime.lives.items])[regime.lives.index(depths)]
            rows.append(np.sum(regime.damage(depths, amplitude), axis=0, where=(amplitude >= tested) | (depths == 0)))
        return np.array(rows)
