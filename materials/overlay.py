"""Multilinear kinematic hardening as elastic-perfectly-plastic fractions that share one strain."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from striation.materials.cyclic import CyclicCurve
from striation.materials.elasticity import Elasticity, Floats


@dataclass(frozen=True, eq=False)
class Overlay:
    """Each fraction yields at one corner of the curve, and the sum obeys Masing's rule exactly.

    The weight that `weights` leaves over stays elastic and gives the last slope.
    """

    elasticity: Elasticity
    weights: Floats
    yield_strain_intensity: Floats

    @classmethod
    def from_curve(cls, curve: CyclicCurve) -> Self:
        """A fraction's weight is the slope that the curve loses at its corner, over 3G."""
        elastic_slope = 3 * curve.elasticity.shear_modulus
        weights = -np.diff(np.r_[elastic_slope, curve.slopes]) / elastic_slope
        return cls(curve.elasticity, weights, curve.strain_intensity[:-1].copy())

    @classmethod
    def bilinear(cls, elasticity: Elasticity, yield_stress: float, slope_ratio: float = 0.0) -> Self:
        """`slope_ratio` is the shear stiffness after yield over that before; zero is perfect plasticity."""
        yield_strain = yield_stress / (3 * elasticity.shear_modulus)
        return cls(elasticity, np.array([1 - slope_ratio]), np.array([yield_strain]))

    @classmethod
    def elastic(cls, elasticity: Elasticity) -> Self:
        return cls(elasticity, np.empty(0), np.empty(0))
