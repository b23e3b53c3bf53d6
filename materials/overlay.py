"""Multilinear kinematic hardening as elastic-perfectly-plastic fractions that share one strain."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from striation.materials.cyclic import CyclicCurve
from striation.materials.elasticity import Elasticity, Floats

LEAST_SLOPE = 2e-5  # of the elastic one: on a curve that is quite flat, strain has no one solution


@dataclass(frozen=True, eq=False)
class Overlay:
    """Each fraction yields at one corner of the curve, and the sum obeys Masing's rule exactly.

    The weight that `weights` leaves over stays elastic and gives the last slope. The first axis has one row for
    each material point, or one for all.
    """

    bulk_modulus: Floats
    shear_modulus: Floats
    weights: Floats
    yield_strain_intensity: Floats
    """The yield strain of each fraction, in rising order. It is the same at all points."""

    @classmethod
    def uniform(cls, elasticity: Elasticity, weights: Floats, yield_strain_intensity: Floats) -> Self:
        bulk, shear = np.array([[elasticity.bulk_modulus], [elasticity.shear_modulus]])
        return cls(bulk, shear, np.array([weights]), np.array(yield_strain_intensity))

    @classmethod
    def from_curve(cls, curve: CyclicCurve) -> Self:
        """A fraction's weight is the slope that the curve loses at its corner, over 3G."""
        elastic_slope = 3 * curve.elasticity.shear_modulus
        weights = -np.diff(np.r_[elastic_slope, np.maximum(curve.slopes, LEAST_SLOPE * elastic_slope)]) / elastic_slope
        return cls.uniform(curve.elasticity, weights, curve.strain_intensity[:-1])

    @classmethod
    def bilinear(cls, elasticity: Elasticity, yield_stress: float, slope_ratio: float = 0.0) -> Self:
        """`slope_ratio` is the shear stiffness after yield over that before; zero is perfect plasticity."""
        yield_strain = yield_stress / (3 * elasticity.shear_modulus)
        return cls.uniform(elasticity, np.array([1 - slope_ratio]), np.array([yield_strain]))

    def weights_on(self, corners: Floats) -> Floats:
        """The first row's weights, shared out to other corners so that the stress at each of those is kept."""
        hats = [np.interp(self.yield_strain_intensity, corners, row) for row in np.eye(len(corners))]
        return np.asarray(np.reshape(hats, (len(corners), len(self.yield_strain_intensity))) @ self.weights[0])
