"""A crack model as small as the engine allows, for tests against closed forms."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from striation.case.building.material import load_material
from striation.case.keys.table import Origin
from striation.kinetics.assessment.points import LoadStates
from striation.kinetics.engine.model import CrackModel
from striation.kinetics.engine.spectrum import RegimeCycles, Spectrum
from striation.kinetics.fronts.front import Front, StraightFront
from striation.kinetics.layers import Layers


@dataclass(frozen=True, eq=False)
class FormulaCrack(CrackModel):
    """K under 1 MPa is a function of the sizes. Each regime is (highest stress, lowest stress, share)."""

    unit_k: Callable
    regimes: tuple = ((100.0, 0.0, 1.0),)
    shape: Front = StraightFront(np.inf)  # noqa: RUF009
    toughness: float = 1000.0
    joints: tuple = ()
    paired: bool = False

    values_per_crack = 100

    @property
    def front(self):
        return self.shape

    @cached_property
    def materials(self):
        keys = {"young_modulus": 2e5, "poisson_ratio": 0.3, "toughness": self.toughness}
        return Layers((load_material(keys, Origin("test", Path())),) * (len(self.joints) + 1), self.joints)

    @property
    def regime_count(self):
        return len(self.regimes) + 1

    def spectrum(self, cracks):
        k = (cracks.load[:, None] * self.unit_k(cracks.sizes)).reshape(1, -1)
        cycles = [RegimeCycles(high * k, low * k, np.array([[share]]), high) for high, low, share in self.regimes]
        passes = np.array([share for *_, share in self.regimes]) if self.paired else None
        return Spectrum.of(cycles, cracks.sizes.ravel(), passes)

    def load_states(self, sizes):
        k, positions = self.unit_k(sizes)[..., None], self.front.positions(sizes)
        return [LoadStates(at, positions, k * high, np.array(20.0)) for at, (high, *_) in enumerate(self.regimes)]

    def collapse_ratio(self, sizes):
        return np.zeros(len(sizes))
