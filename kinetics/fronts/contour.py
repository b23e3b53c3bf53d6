"""Fronts whose K under a remote stress has a closed form. x runs across the layers of material."""

from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from striation.kinetics.assessment.reference_stress import embedded_stress, flaw_alpha
from striation.kinetics.fronts.front import Front
from striation.materials.elasticity import Floats
from striation.materials.growth.law import MM_PER_M

CONTOUR_POINTS = 64
LARGEST_SIZE = 1e7  # mm: a contour that only lengthens has stopped growing toward its final size
_ANGLES = np.linspace(0, 2 * np.pi, CONTOUR_POINTS, endpoint=False)


class ClosedFormFront(Front):
    @abstractmethod
    def unit_k(self, sizes: Floats) -> Floats:
        """Return K in MPa·√m at each point under a remote stress of 1 MPa."""

    @abstractmethod
    def unit_reference_stress(self, sizes: Floats) -> Floats:
        """Return the reference stress for collapse under a remote stress of 1 MPa."""

    def section_shares(self, joints: tuple[float, ...]) -> Floats | None:
        """Return each layer's share of the section that carries the load, or None if the section is endless."""
        return None


@dataclass(frozen=True)
class SheetCrack(ClosedFormFront):
    """A through crack in an infinite sheet, with tips at x = −sizes[0] and x = sizes[1]."""

    one_material: bool

    @property
    def keeps_shape(self) -> bool:
        return self.one_material

    def sized(self, lengths: Floats, half_lengths: Floats | None = None) -> Floats:
        return np.column_stack([lengths, lengths])

    def length(self, sizes: Floats) -> Floats:
        return np.asarray(sizes.mean(axis=1))

    def positions(self, sizes: Floats) -> Floats:
        return sizes * [-1, 1]

    def clearance(self, sizes: Floats) -> Floats:
        return np.asarray(sizes.min(axis=1))

    def unit_k(self, sizes: Floats) -> Floats:
        return self.sized(np.sqrt(np.pi * self.length(sizes) / MM_PER_M))

    def unit_reference_stress(self, sizes: Floats) -> Floats:
        """Return the reference stress of the elliptical flaw that encloses the contour."""
        return np.ones(len(sizes))

    def dimensions(self, sizes: Floats) -> dict[str, Floats]:
        return {"left_tip": -sizes[:, 0], "right_tip": sizes[:, 1]}


@dataclass(frozen=True)
class EmbeddedContour(ClosedFormFront):
    """A near-circular contour ρ(φ) in the middle of a plate, with φ = 0 along x, the thickness direction.

    K = 2σ/√(πρ) · [ρ − (1/4π) ∮ ρ′(α) cot((φ − α)/2) dα] · f, after Andreikiv et al. (2015), equation 10. The integral
    takes n/2 of the n-th harmonic of ρ, and f allows for the plate's surfaces.
    """

    aspect: float
    """The initial half-length over the initial half-depth."""
    exponent: float
    """Of the initial superellipse; 2 is an ellipse."""
    thickness: float

    longest_step: ClassVar[float] = 0.003  # the highest harmonics decay very fast

    def sized(self, lengths: Floats, half_lengths: Floats | None = None) -> Floats:
        half_lengths = self.aspect * lengths if half_lengths is None else half_lengths
        terms = np.abs([np.cos(_ANGLES) / lengths[:, None], np.sin(_ANGLES) / half_lengths[:, None]]) ** self.exponent
        return np.asarray(terms.sum(axis=0) ** (-1 / self.exponent))

    def length(self, sizes: Floats) -> Floats:
        return np.asarray(np.abs(self.positions(sizes)).max(axis=1))

    def positions(self, sizes: Floats) -> Floats:
        return np.asarray(sizes * np.cos(_ANGLES))

    def clearance(self, sizes: Floats) -> Floats:
        return np.asarray(np.minimum(sizes.min(axis=1), self.thickness / 2 - self.length(sizes)))

    def velocity(self, sizes: Floats, rates: Floats) -> Floats:
        harmonics = np.fft.rfft(sizes)
        slope = np.fft.irfft(1j * np.arange(harmonics.shape[1]) * harmonics)
        return np.asarray(rates * np.hypot(1, slope / sizes) * (sizes.max(axis=1, keepdims=True) < LARGEST_SIZE))

    def unit_k(self, sizes: Floats) -> Floats:
        harmonics = np.fft.rfft(sizes)
        bracket = np.maximum(np.fft.irfft(harmonics * (1 - np.arange(harmonics.shape[1]) / 2)), 0)
        near = np.minimum(2 * self.length(sizes) / self.thickness, 1)[:, None]
        around = 0.019 + 0.041 * np.cos(_ANGLES) ** 2 - 0.013 * np.sin(_ANGLES) ** 2
        return np.asarray(2 * bracket / np.sqrt(np.pi * sizes * MM_PER_M) * (1 + 0.064 * near**3 + around * near**5))

    def unit_reference_stress(self, sizes: Floats) -> Floats:
        """Return the reference stress of the elliptical flaw that encloses the contour."""
        extent = self.dimensions(sizes)
        alpha = flaw_alpha(extent["far_tip"] - extent["near_tip"], extent["half_length"], self.thickness, np.inf)
        ligament_share = np.maximum(0.5 - self.length(sizes) / self.thickness, 0)
        return embedded_stress(np.ones(1), np.zeros(1), alpha, ligament_share)

    @property
    def longest_found(self) -> float:
        return self.thickness / 2

    def section_shares(self, joints: tuple[float, ...]) -> Floats:
        return np.asarray(np.diff(np.clip(np.r_[-np.inf, joints, np.inf] / self.thickness, -0.5, 0.5)))

    def dimensions(self, sizes: Floats) -> dict[str, Floats]:
        """The near and far tips count from a face, as those of any embedded flaw do."""
        left, right = self.positions(sizes).min(axis=1), self.positions(sizes).max(axis=1)
        tips = {"left_tip": left, "right_tip": right, "half_length": (sizes * np.sin(_ANGLES)).max(axis=1)}
        return tips | {"near_tip": left + self.thickness / 2, "far_tip": right + self.thickness / 2}

    def contour(self, sizes: Floats) -> Floats:
        return np.pad(sizes * np.array([np.cos(_ANGLES), np.sin(_ANGLES)]), [(0, 0), (0, 1)], mode="wrap")

    def point_name(self, sizes: Floats, point: int) -> str:
        across = np.cos(_ANGLES[point])
        return "ends" if abs(across) < 0.7 else "far tip" if across > 0 else "near tip"

    def doubts(self, sizes: Floats) -> Iterator[str]:
        if (uneven := (sizes.max(axis=1) / sizes.min(axis=1)).max()) > 1.5:
            yield f"The contour's radius varies {uneven:.2g}-fold; its K is for a near-circle and may be 20% out."
        if self.length(sizes)[-1] > 0.4 * self.thickness:
            yield "The crack comes within a tenth of the thickness of a surface, where its K is understated."
