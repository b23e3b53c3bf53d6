"""Isotropic elasticity, and the link between uniaxial strain and strain intensity."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Elasticity:
    young_modulus: float
    poisson_ratio: float

    @property
    def shear_modulus(self) -> float:
        return self.young_modulus / (2 * (1 + self.poisson_ratio))

    @property
    def bulk_modulus(self) -> float:
        return self.young_modulus / (3 * (1 - 2 * self.poisson_ratio))

    def strain_intensity(self, uniaxial_strain: Floats, stress: Floats) -> Floats:
        """ε_i = ε − σ/9K: the elastic part shrinks by 2(1+ν)/3 and the plastic part stays."""
        return uniaxial_strain - stress / (9 * self.bulk_modulus)

    def uniaxial_strain(self, strain_intensity: Floats, stress: Floats) -> Floats:
        return strain_intensity + stress / (9 * self.bulk_modulus)
