"""How much a life changes when the rates that it rests on do, to first order and with no new integration.

A life is the uncracked material's life at the last place where that governs, and then the cycles of each step of
growth. Each part changes in inverse proportion to its own rate.
"""

from dataclasses import dataclass, replace
from typing import Self, cast

import numpy as np

from striation.kinetics.engine.limits import Limit
from striation.kinetics.engine.model import CrackModel, Cracks, GrowthRate
from striation.kinetics.life import Life
from striation.materials.elasticity import Floats


@dataclass(frozen=True, eq=False)
class Sensitivity:
    """The places at which a life is decided, each with its share of that life."""

    growing: Cracks
    growth_shares: Floats
    worn: Cracks
    """The one crack that is reached by the failure of the uncracked material."""
    worn_share: float

    @classmethod
    def of(cls, life: Life, first_crack: float) -> Self:
        """An arrest is decided at its last size alone."""
        if life.stop == "arrest":
            last = Cracks.of(life.sizes[-1:] if life.lengths[-1] else np.full((1, 1), first_crack))
            return cls(last, np.ones(1), last, 1.0)
        shares = np.diff(life.cycles) / max(life.total, 1e-300)
        start = int(np.flatnonzero(np.r_[True, life.worn_out & (shares > 0)])[-1])
        steps = start + np.flatnonzero(shares[start:] > 0)
        middles = (life.sizes[steps] + life.sizes[steps + 1]) / 2
        return cls(Cracks.of(middles), shares[steps], Cracks.of(life.sizes[[start]]), float(shares[:start].sum()))

    def speeds(self, rate: GrowthRate, load: float = 1.0) -> Floats:
        """Return how fast the crack grows at each place, to any scale, under this factor on the service loads."""
        if not len(self.growing):
            return np.zeros(0)
        velocity = rate.velocity(replace(self.growing, load=load * self.growing.load))
        return np.asarray((np.abs(velocity) / rate.model.front.scales(self.growing.sizes)).sum(axis=1))

    def by_growth(self, speeds: Floats, other_speeds: Floats) -> Floats:
        """Return, for each place, the share of the life that is lost if the crack grows at the other speed."""
        return np.asarray(self.growth_shares * _relative_change(speeds, other_speeds))

    def by_wear(self, model: CrackModel, other: CrackModel) -> float:
        """Return the share of the life that is lost if the uncracked material takes the other model's damage."""
        ours = model.uncracked_damage(self.worn) if self.worn_share else None
        if ours is None:
            return 0.0
        theirs = cast(Floats, other.uncracked_damage(self.worn))
        return self.worn_share * float(_relative_change(ours.sum(axis=1), theirs.sum(axis=1))[0])


def lost_to_limit(life: Life, limit: Limit, load: float) -> float:
    """Return the share of a finite life that is lost if this limit is judged under a factor on the service loads."""
    used = limit.utilisation(Cracks.of(life.sizes, load))
    if not (used >= 1).any():
        return 0.0
    past = int(np.argmax(used >= 1))
    around = [max(past - 1, 0), past]
    return 1 - float(np.interp(1, np.minimum(used[around], 1e9), life.cycles[around])) / life.total


def _relative_change(ours: Floats, theirs: Floats) -> Floats:
    """It stays finite where one of the two is zero, as at a threshold."""
    return np.asarray(2 * (theirs - ours) / (ours + theirs + 1e-300))
