"""The part of a cracked body above its crack plane y = 0, which is a plane of symmetry: what gets meshed."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property
from itertools import pairwise
from typing import ClassVar

import numpy as np
from numpy.typing import NDArray

from striation.meshing.sections.outline import Floats, Loop, Point, Side, enclosed_area, polygon, polyline

SHARP_TURN = math.radians(10)
"""The boundary has a corner where it turns by more than this."""


class StressState(StrEnum):
    PLANE_STRAIN = "plane-strain"
    PLANE_STRESS = "plane-stress"
    AXISYMMETRIC = "axisymmetric"
    SOLID = "3d"
    """A plate of finite thickness: z runs from its mid-plane to its free surface."""


class Edge(StrEnum):
    """The names of boundaries that the solver knows."""

    LIGAMENT = "ligament"
    """The uncracked ligament, and any other boundary that lies on the crack plane."""
    ROOT = "root"
    FACE = "face"
    CRACK = "crack"
    """The crack's face together with its root."""
    TOP = "top"
    BOTTOM = "bottom"
    ENDS = "the ends"
    """The top edge. In a whole section it means the top and the bottom, except for one that is supported."""
    AXIS = "axis"


@dataclass(frozen=True)
class Section:
    """The upper half of a part that is symmetric about its crack plane. In a body of revolution, x is the radius."""

    state: StressState
    boundary: Loop
    """The sides from the crack's mouth, over the top, to the far end of the crack's path."""
    mirrors: tuple[str, ...] = ()
    """The edges that cannot move along x: planes of symmetry, and the axis."""
    holes: tuple[Loop, ...] = ()
    regions: tuple[Loop, ...] = ()
    """Region i is of material i + 1, and covers the earlier ones. It may reach outside the body."""
    mouth_length: float = 0.0
    """The crack length at the mouth, which is not zero where lengths count from a load line."""
    thickness: float | None = None
    plane_ends: tuple[str, ...] = ()
    """The straight edges that stay plane and cannot turn, but are free to move along their normal."""

    symmetric: ClassVar[bool] = True

    @property
    def axes(self) -> Floats:
        """The unit vectors along the crack's plane and normal to it, as rows. Stress and strain use these axes."""
        return np.eye(2)

    @property
    def clamped(self) -> tuple[str, ...]:
        """The edges that are fixed, or stay plane."""
        return self.plane_ends

    @cached_property
    def corner_distance(self) -> float:
        """The distance from the mouth to the nearest re-entrant corner, such as a weld's toe or a sharp groove."""
        first, mouth = self.boundary[0], self.boundary[0].start
        # At the mouth, the first side meets its mirror image. They form a groove if they lean away from the ligament.
        if self.symmetric and self.growth_direction * first.tangent(0).real < -math.sin(SHARP_TURN / 2):
            return 0.0
        loop = (self.boundary[-1], *self.boundary) if not self.symmetric else self.boundary
        inward = self.growth_direction if self.symmetric else 1
        corners = [b.start for a, b in pairwise(loop) if inward * np.angle(b.tangent(0) / a.tangent(1)) > SHARP_TURN]
        return min((math.dist(mouth, corner) for corner in corners), default=math.inf)

    @property
    def free_to_bend(self) -> bool:
        """Whether no support stops a temperature gradient through the wall from bending the part.

        A half that meets the crack's plane a second time, such as that of a ring, is held by its other ligament.
        """
        closed = any(side.name == Edge.LIGAMENT for side in self.boundary)
        return not (self.state is StressState.AXISYMMETRIC or self.mirrors or self.clamped or closed)

    @property
    def ends(self) -> tuple[str, ...]:
        return (Edge.TOP,)

    def named(self, names: Iterable[str]) -> list[str]:
        """Replace `Edge.ENDS` in a list of edges by the names of the edges that it stands for."""
        return [edge for name in names for edge in (self.ends if name == Edge.ENDS else [name])]

    @property
    def far_side(self) -> Side:
        """The side at which the crack's path ends."""
        return self.boundary[-1]

    @property
    def outer(self) -> Loop:
        return self.boundary

    @property
    def mouth_x(self) -> float:
        return self.boundary[0].start[0]

    @property
    def growth_direction(self) -> int:
        """+1 where the crack grows along the first of `axes`, −1 where it grows against it."""
        return 1 if self.boundary[-1].end[0] > self.mouth_x else -1

    @property
    def span(self) -> float:
        """The crack length that leaves no ligament."""
        return self.length_at(self.boundary[-1].end[0])

    @cached_property
    def half_height(self) -> float:
        return max(y for _, y in polyline(self.boundary))

    @cached_property
    def area(self) -> float:
        return 2 * abs(enclosed_area(self.outer)) - sum(
            abs(enclosed_area(loop)) for loop in (self.boundary, *self.holes)
        )

    @property
    def sides(self) -> Loop:
        return (*self.boundary, *(side for hole in self.holes for side in hole))

    @property
    def interfaces(self) -> Loop:
        """The boundaries between materials, except those on the crack plane."""
        return tuple(
            side for loop in self.regions for side in loop if side.centre or max(side.start[1], side.end[1]) > 0
        )

    @property
    def is_rectangle(self) -> bool:
        plain = len(self.boundary) == 3 and not (self.holes or self.regions)
        return plain and self.boundary[0].is_upright and self.boundary[1].is_level and self.boundary[2].is_upright

    def flat(self, state: StressState) -> "Section":
        """Give a solid plate this plane state. Any other section is returned as it is."""
        return replace(self, state=state) if self.state is StressState.SOLID else self

    def tip_x(self, crack_length: float) -> float:
        return self.mouth_x + self.growth_direction * (crack_length - self.mouth_length)

    def length_at(self, x: float) -> float:
        return self.mouth_length + self.growth_direction * (x - self.mouth_x)

    def profile_x(self, points: Floats) -> Floats:
        """Give the coordinate at which a profile along the crack's path is read for these points, as `tip_x` does."""
        return points[..., 0]

    def places(self, lengths: Floats | float) -> Floats:
        """Give the tip's position at each crack length, with x and y along a new last axis."""
        ahead = self.growth_direction * (np.asarray(lengths)[..., None] - self.mouth_length)
        return np.asarray(self.boundary[0].start + ahead * self.axes[0])

    def local(self, points: Floats, crack_length: float) -> Floats:
        """Convert points to the tip's frame, in which the tip is the origin and the crack grows along x."""
        return np.asarray((points - self.places(crack_length)) @ self.axes.T * [self.growth_direction, 1])

    def placed(self, local: Floats, crack_length: float) -> Floats:
        """Convert points from the tip's frame to the part's coordinates."""
        return np.asarray((local * [self.growth_direction, 1]) @ self.axes + self.places(crack_length))

    def from_tip(self, sides: Loop, crack_length: float) -> Loop:
        """Convert sides to the tip's frame, by scalar arithmetic, so that ends that coincide still do so exactly."""
        (x, y), (cos, sin), sense = self.places(crack_length).tolist(), self.axes[0].tolist(), self.growth_direction

        def move(point: Point) -> Point:
            dx, dy = point[0] - x, point[1] - y
            return sense * (dx * cos + dy * sin), dy * cos - dx * sin

        return tuple(side.moved(move) for side in sides)

    def tip_clearance(self, crack_length: float, interfaces: bool = True) -> float:
        """Give the tip's distance to the nearest side or, with `interfaces`, to a nearer change of material."""
        sides: list[Side] = [*self.sides, *(self.interfaces if interfaces else ())]
        tip = self.places(crack_length)[None]
        return min(float(side.distance(tip)[0]) for side in sides if side.name != Edge.LIGAMENT)

    def materials_at(self, points: Floats) -> NDArray[np.int64]:
        index = np.zeros(len(points), dtype=np.int64)
        for number, loop in enumerate(self.regions, 1):
            import shapely

            index[shapely.intersects_xy(polygon(loop), points[:, 0], points[:, 1])] = number
        return index

    @cached_property
    def joints(self) -> tuple[float, ...]:
        """The crack lengths at which the path crosses from one material into another."""
        lengths = set()
        for side in self.interfaces:
            (x0, y0), (x1, y1) = sorted([side.start, side.end], key=lambda point: point[1])
            if y0 <= 0 < y1:
                lengths.add(round(self.length_at(x0 + (x1 - x0) * abs(y0) / (y1 - y0)), 9))
        return tuple(sorted(length for length in lengths if self.mouth_length < length < self.span))
