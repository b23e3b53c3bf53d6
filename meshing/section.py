"""The symmetric part of a cracked body: what gets meshed."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Self


class StressState(StrEnum):
    PLANE_STRAIN = "plane-strain"
    PLANE_STRESS = "plane-stress"
    AXISYMMETRIC = "axisymmetric"


class Edge(StrEnum):
    """The named boundaries of a mesh."""

    LIGAMENT = "ligament"
    ROOT = "root"
    FACE = "face"
    FRONT = "front"
    """The side that holds the crack's mouth."""
    TOP = "top"
    BACK = "back"
    """The side that the crack grows toward."""


@dataclass(frozen=True)
class Section:
    """The rectangle 0 ≤ x ≤ span, 0 ≤ y ≤ half_height above the crack plane.

    The crack starts at x = 0, except in a body of revolution: there x is the radius, and it starts outside.
    """

    span: float
    half_height: float
    state: StressState
    symmetry_edge: Edge | None
    """The side that is a mirror plane or the axis, if one is."""

    @classmethod
    def edge_crack_plate(cls, width: float, height: float, state: StressState) -> Self:
        return cls(width, height / 2, state, None)

    @classmethod
    def double_edge_plate(cls, width: float, height: float, state: StressState) -> Self:
        return cls(width / 2, height / 2, state, Edge.BACK)

    @classmethod
    def centre_crack_plate(cls, width: float, height: float, state: StressState) -> Self:
        return cls(width / 2, height / 2, state, Edge.FRONT)

    @classmethod
    def solid_cylinder(cls, radius: float, height: float) -> Self:
        return cls(radius, height / 2, StressState.AXISYMMETRIC, Edge.BACK)

    @property
    def growth_direction(self) -> int:
        """+1 where the crack grows along x, −1 where it grows against it."""
        return -1 if self.state is StressState.AXISYMMETRIC else 1

    def tip_x(self, crack_length: float) -> float:
        return crack_length if self.growth_direction > 0 else self.span - crack_length
