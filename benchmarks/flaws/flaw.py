"""A surface flaw and the wall it lies in. Lengths are in units of the wall thickness."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]


@dataclass(frozen=True)
class Flaw:
    """A semi-ellipse in the depth below the cracked surface and the distance along it."""

    crack: str
    """plate, axial-inner, axial-outer, circumferential-inner or circumferential-outer."""
    wall_over_outer_radius: float
    depth_over_wall: float
    depth_over_half_length: float
    """The aspect ratio a/c, which is 0 for an infinitely long crack."""

    @property
    def axial(self) -> bool:
        return self.crack.startswith("axial")

    @property
    def circumferential(self) -> bool:
        return self.crack.startswith("circumferential")

    @property
    def endless(self) -> bool:
        return self.depth_over_half_length == 0

    @property
    def half_length(self) -> float:
        return math.inf if self.endless else self.depth_over_wall / self.depth_over_half_length

    @property
    def surface_radius(self) -> float:
        """The radius of a cylinder's cracked surface."""
        return 1 / self.wall_over_outer_radius - self.crack.endswith("inner")

    @property
    def shape_factor(self) -> float:
        """The flaw shape parameter Q."""
        aspect = self.depth_over_half_length
        return 1 + 1.464 * math.pow(aspect if aspect <= 1 else 1 / aspect, 1.65)

    def radius(self, depth: Floats) -> Floats:
        return self.surface_radius + (depth if self.crack.endswith("inner") else -depth)

    def placed(self, depth: Floats, along: Floats) -> Floats:
        """Map to (point, coordinate) in the crack's plane. The second coordinate is normal to the plane of symmetry."""
        if self.circumferential:
            radius, angle = self.radius(depth), along / self.surface_radius
            return np.column_stack([radius * np.cos(angle), radius * np.sin(angle)])
        return np.column_stack([self.radius(depth) if self.axial else depth, along])
