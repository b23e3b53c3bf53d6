"""Cyclic stress-strain curves, held as polylines of stress against strain intensity."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from striation.materials.elasticity import Elasticity, Floats

PROOF_STRAIN = 0.002
# A printed curve is rounded, so its points may miss the elastic line or a concave shape by this share.
ROUNDING = 0.02
# A Ramberg-Osgood fit has no last point; smooth-specimen tests seldom pass this plastic strain.
FIT_LIMIT = 0.05


@dataclass(frozen=True, eq=False)
class CyclicCurve:
    """A concave curve whose first point is the elastic limit. Past its end the last slope continues."""

    elasticity: Elasticity
    strain_intensity: Floats
    stress: Floats
    data_limit: float
    """The strain intensity beyond which the curve is an extrapolation."""

    @classmethod
    def from_table(cls, elasticity: Elasticity, uniaxial_strain: Floats, stress: Floats) -> Self:
        """Build from total uniaxial strain. Raises ValueError, naming the point, for an impossible curve."""
        if len(stress) and len(uniaxial_strain) and uniaxial_strain[0] == 0 and stress[0] == 0:
            uniaxial_strain, stress = uniaxial_strain[1:], stress[1:]
        _check_rising(uniaxial_strain, stress)
        plastic_strain = _plastic_strain(elasticity, uniaxial_strain, stress)
        intensity = plastic_strain + stress / (3 * elasticity.shear_modulus)
        last_elastic = int(np.flatnonzero(plastic_strain == 0)[-1])
        if last_elastic == len(stress) - 1:
            raise ValueError("every point lies on the elastic line; add points beyond yield")
        intensity, stress = intensity[last_elastic:], stress[last_elastic:]
        corners = _concave_corners(intensity, stress)
        return cls(elasticity, intensity[corners], stress[corners], float(intensity[-1]))

    @classmethod
    def from_ramberg_osgood(
        cls, elasticity: Elasticity, strength_coefficient: float, hardening_exponent: float
    ) -> Self:
        """ε = σ/E + (σ/K′)^(1/n′), sampled so that the chords stay within 0.7% of it in stress."""
        plastic_strain = np.geomspace(4e-6, 0.5, 26)
        stress = strength_coefficient * plastic_strain**hardening_exponent
        plastic_strain[0] = 0.0
        intensity = plastic_strain + stress / (3 * elasticity.shear_modulus)
        corners = _upper_hull(intensity, stress)
        limit = np.interp(FIT_LIMIT, plastic_strain, intensity)
        return cls(elasticity, intensity[corners], stress[corners], float(limit))

    @property
    def slopes(self) -> Floats:
        """The slope after each point but the last."""
        return np.diff(self.stress) / np.diff(self.strain_intensity)

    @property
    def proof_stress(self) -> float:
        """The stress at 0.2% plastic strain."""
        return float(np.interp(PROOF_STRAIN, self.plastic_strain_at(self.strain_intensity), self.stress))

    @property
    def top_stress(self) -> float:
        """The highest stress that the data support."""
        return float(np.interp(self.data_limit, self.strain_intensity, self.stress))

    @property
    def highest_stress(self) -> float:
        """The highest stress that a solve can rely on: just under the curve, continued far past any real strain."""
        return 0.93 * float(self.stress_at(np.array(3.0)))

    def stress_at(self, strain_intensity: Floats) -> Floats:
        within = np.interp(strain_intensity, np.r_[0, self.strain_intensity], np.r_[0, self.stress])
        beyond = np.maximum(strain_intensity - self.strain_intensity[-1], 0)
        return np.asarray(within + self.slopes[-1] * beyond)

    def plastic_strain_at(self, strain_intensity: Floats) -> Floats:
        return strain_intensity - self.stress_at(strain_intensity) / (3 * self.elasticity.shear_modulus)

    def neuber(self, elastic_intensity: Floats) -> Floats:
        """Apply Neuber's rule: return the strain intensity on the curve with the elastic σ·ε, which is 3G·ε_e²."""
        work = 3 * self.elasticity.shear_modulus * elastic_intensity**2
        strain, stress = np.r_[0, self.strain_intensity[:-1]], np.r_[0, self.stress[:-1]]
        piece = np.searchsorted(strain * stress, work, side="right") - 1
        slope = np.r_[3 * self.elasticity.shear_modulus, self.slopes][piece]
        intercept = stress[piece] - slope * strain[piece]
        return np.asarray(2 * work / np.maximum(intercept + np.sqrt(intercept**2 + 4 * slope * work), 1e-300))

    def intensity_of(self, uniaxial_strain: Floats) -> Floats:
        """The strain intensity of a smooth specimen at this uniaxial strain."""
        far = self.strain_intensity[-1] + np.max(uniaxial_strain)
        intensity = np.r_[0, self.strain_intensity, far]
        uniaxial = self.elasticity.uniaxial_strain(intensity, self.stress_at(intensity))
        return np.asarray(np.interp(uniaxial_strain, uniaxial, intensity))


def _check_rising(strain: Floats, stress: Floats) -> None:
    if len(strain) != len(stress) or len(stress) < 2:
        raise ValueError(
            f"it has {len(strain)} strains and {len(stress)} stresses; "
            "give the same number of each, at least two besides the origin"
        )
    if strain[0] <= 0 or stress[0] <= 0:
        raise ValueError("strains and stresses must be positive; give the tensile branch only")
    if not (strain.min() > 1e-9 and strain.max() < 1e3 and stress.min() > 1e-6 and stress.max() < 1e9):
        raise ValueError("a strain or a stress is far outside any metal's; check the points and their units")
    for point in range(1, len(stress)):
        if strain[point] <= strain[point - 1]:
            raise ValueError(
                f"strain {strain[point]:g} follows {strain[point - 1]:g}; strains must rise point by point"
            )
        if stress[point] < stress[point - 1]:
            raise ValueError(
                f"the curve falls from {stress[point - 1]:g} to {stress[point]:g} MPa at strain "
                f"{strain[point]:g}; correct that point, or end the curve before it"
            )


def _plastic_strain(elasticity: Elasticity, strain: Floats, stress: Floats) -> Floats:
    """Plastic strain at each point: exactly zero for the leading points that lie on the elastic line."""
    elastic_strain = stress / elasticity.young_modulus
    excess = strain / elastic_strain - 1
    if abs(excess[0]) > ROUNDING:
        raise ValueError(
            f"its first point ({strain[0]:g}, {stress[0]:g} MPa) has the slope {stress[0] / strain[0]:.6g} MPa, "
            f"but young_modulus is {elasticity.young_modulus:g} MPa; start the curve at the elastic limit, "
            "and check whether the strains are fractions or %"
        )
    if np.any(excess < -ROUNDING):
        raise ValueError(
            f"the point at {stress[np.argmin(excess)]:g} MPa lies above the elastic line; correct it or young_modulus"
        )
    plastic_strain = strain - elastic_strain
    plastic_strain[: np.flatnonzero(excess <= max(excess[0], 0) + 1e-4)[-1] + 1] = 0.0
    return plastic_strain


def _upper_hull(strain: Floats, stress: Floats) -> list[int]:
    corners = [0]
    while (start := corners[-1]) < len(stress) - 1:
        slopes = (stress[start + 1 :] - stress[start]) / (strain[start + 1 :] - strain[start])
        corners.append(start + 1 + int(np.argmax(slopes)))
    return corners


def _concave_corners(strain: Floats, stress: Floats) -> list[int]:
    """Drop points that rounding put slightly under a concave curve; Masing's rule needs that shape."""
    corners = _upper_hull(strain, stress)
    dip = 1 - stress / np.interp(strain, strain[corners], stress[corners])
    if dip.max() > ROUNDING:
        raise ValueError(
            f"the curve steepens again after {stress[np.argmax(dip)]:g} MPa, which a stabilised cyclic curve "
            "does not; correct or remove that point"
        )
    return corners
