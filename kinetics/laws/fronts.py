"""Cracks whose K has a closed form, and whose front moves at several points. x runs across the layers."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from striation.kinetics.laws.ellipses import ellipse_k, surface_factors
from striation.materials.elasticity import Floats
from striation.materials.growth.law import MM_PER_M

CONTOUR_POINTS = 64
_ANGLES = np.linspace(0, 2 * np.pi, CONTOUR_POINTS, endpoint=False)


class Front(ABC):
    """A crack's state is its `sizes`: the distance of each moving point from the crack's origin."""

    @property
    @abstractmethod
    def start(self) -> Floats: ...

    @abstractmethod
    def length(self, sizes: Floats) -> float:
        """The size that `crack.initial` and `crack.final` refer to."""

    @abstractmethod
    def positions(self, sizes: Floats) -> Floats:
        """x of each moving point."""

    @abstractmethod
    def unit_k(self, sizes: Floats) -> Floats:
        """K in MPa·√m at each moving point under a remote stress of 1 MPa."""

    @abstractmethod
    def dimensions(self, sizes: Floats) -> dict[str, float]: ...

    def advance(self, sizes: Floats, normal_rates: Floats) -> Floats:
        return normal_rates

    def room(self, sizes: Floats) -> float:
        """The least of the crack's sizes and ligaments, against which the plastic zone must be small."""
        return float(sizes.min())

    def contour(self, sizes: Floats) -> Floats | None:
        """(xy, point), for a crack that does not go through."""
        return None

    def doubts(self, history: Floats) -> Iterator[str]:
        yield from ()


@dataclass(frozen=True)
class ThroughCrack(Front):
    """In an infinite sheet, with tips at x = −sizes[0] and x = sizes[1]."""

    half_length: float

    @property
    def start(self) -> Floats:
        return np.full(2, self.half_length)

    def length(self, sizes: Floats) -> float:
        return float(sizes.mean())

    def positions(self, sizes: Floats) -> Floats:
        return np.array([-sizes[0], sizes[1]])

    def unit_k(self, sizes: Floats) -> Floats:
        return np.full(2, math.sqrt(math.pi * sizes.mean() / MM_PER_M))

    def dimensions(self, sizes: Floats) -> dict[str, float]:
        return {"left_tip": -sizes[0], "right_tip": sizes[1]}


@dataclass(frozen=True)
class SurfaceCrack(Front):
    """A semi-ellipse of depth sizes[0] and half-length sizes[1], with Newman and Raju's K."""

    depth: float
    half_length: float
    thickness: float
    width: float = math.inf

    def sized(self, length: float, half_length: float) -> "SurfaceCrack":
        return replace(self, depth=length, half_length=half_length)

    @property
    def start(self) -> Floats:
        return np.array([self.depth, self.half_length])

    def length(self, sizes: Floats) -> float:
        return float(sizes[0])

    def positions(self, sizes: Floats) -> Floats:
        return np.array([sizes[0], 0.0])

    def unit_k(self, sizes: Floats) -> Floats:
        return np.array(surface_factors(sizes[0], sizes[1], self.thickness, self.width)) * ellipse_k(sizes[0], sizes[1])

    def dimensions(self, sizes: Floats) -> dict[str, float]:
        return {"half_length": sizes[1]}

    def room(self, sizes: Floats) -> float:
        return float(min(*sizes, self.thickness - sizes[0]))

    def contour(self, sizes: Floats) -> Floats:
        angles = np.linspace(0, np.pi, CONTOUR_POINTS + 1)
        return np.array([sizes[0] * np.sin(angles), sizes[1] * np.cos(angles)])

    def doubts(self, history: Floats) -> Iterator[str]:
        a, c = history.T
        for what, outside in {
            "deeper than 0.8 of the thickness": a > 0.801 * self.thickness,
            "longer than half the width": c > self.width / 4,
            "deeper than its whole length": a > 2 * c,
        }.items():
            if outside.any():
                yield f"from a depth of {a[outside][0]:.3g} mm the crack is {what}, where its K is extrapolated."


@dataclass(frozen=True)
class EmbeddedCrack(Front):
    """A near-circular contour ρ(φ) in the middle of a plate, with φ = 0 along x, the thickness direction.

    K = 2σ/√(πρ) · [ρ − (1/4π) ∮ ρ′(α) cot((φ − α)/2) dα] · f.  The integral takes n/2 of the n-th harmonic.
    """

    half_depth: float
    half_length: float
    exponent: float
    thickness: float

    def sized(self, length: float, half_length: float) -> "EmbeddedCrack":
        return replace(self, half_depth=length, half_length=half_length)

    @property
    def start(self) -> Floats:
        terms = np.abs([np.cos(_ANGLES) / self.half_depth, np.sin(_ANGLES) / self.half_length]) ** self.exponent
        return np.asarray(terms.sum(axis=0) ** (-1 / self.exponent))

    def length(self, sizes: Floats) -> float:
        return float(np.abs(self.positions(sizes)).max())

    def positions(self, sizes: Floats) -> Floats:
        return np.asarray(sizes * np.cos(_ANGLES))

    def unit_k(self, sizes: Floats) -> Floats:
        harmonics = np.fft.rfft(sizes)
        bracket = np.fft.irfft(harmonics * (1 - np.arange(len(harmonics)) / 2))
        near = min(2 * self.length(sizes) / self.thickness, 1)
        around = 0.019 + 0.041 * np.cos(_ANGLES) ** 2 - 0.013 * np.sin(_ANGLES) ** 2
        return np.asarray(2 * bracket / np.sqrt(np.pi * sizes * MM_PER_M) * (1 + 0.064 * near**3 + around * near**5))

    def advance(self, sizes: Floats, normal_rates: Floats) -> Floats:
        harmonics = np.fft.rfft(sizes)
        slope = np.fft.irfft(1j * np.arange(len(harmonics)) * harmonics)
        return np.asarray(normal_rates * np.hypot(1, slope / sizes))

    def dimensions(self, sizes: Floats) -> dict[str, float]:
        x, y = self.contour(sizes)
        return {"left_tip": x.min(), "right_tip": x.max(), "half_length": y.max()}

    def room(self, sizes: Floats) -> float:
        return min(float(sizes.min()), self.thickness / 2 - self.length(sizes))

    def contour(self, sizes: Floats) -> Floats:
        return np.pad(sizes * np.array([np.cos(_ANGLES), np.sin(_ANGLES)]), [(0, 0), (0, 1)], mode="wrap")

    def doubts(self, history: Floats) -> Iterator[str]:
        if (uneven := (history.max(axis=1) / history.min(axis=1)).max()) > 1.5:
            yield f"the contour's radius varies {uneven:.2g}-fold; its K is for a near-circle and may be 20% out."
        if self.length(history[-1]) > 0.4 * self.thickness:
            yield "the crack comes within a tenth of the thickness of a surface, where its K is understated."
