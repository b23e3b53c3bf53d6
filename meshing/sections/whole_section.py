"""A section with no plane of symmetry, whose crack runs straight from any point of its boundary."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from striation.meshing.sections.outline import Floats, Loop, Point, Side, enclosed_area, polyline
from striation.meshing.sections.section import SHARP_TURN, Edge, Section

SHORTCUT = 0.85
"""A way across the wall counts as a shortcut if it is under this fraction of the crack's path."""


@dataclass(frozen=True, kw_only=True)
class WholeSection(Section):
    """A part that is modelled whole, with both faces of its crack.

    Its `boundary` runs from the mouth back to it, with the body on its right. If the mouth is on a hole, that hole is
    the `boundary` and the outer loop is among the `holes`. Its `mirrors` are all the edges that slide.
    """

    direction: Point
    """The direction in which the crack grows, as a unit vector."""
    stretched: Point
    """A point on the side that a positive bending stress pulls."""
    fixed: tuple[str, ...] = ()
    searching: bool = False
    """Whether the mouth is provisional, because the worst initiation site is yet to be found."""

    symmetric: ClassVar[bool] = False

    @property
    def axes(self) -> Floats:
        cos, sin = self.direction
        return np.array([[cos, sin], [-sin, cos]])

    @property
    def clamped(self) -> tuple[str, ...]:
        return *self.fixed, *self.plane_ends

    @property
    def ends(self) -> tuple[str, ...]:
        free = {side.name for side in self.sides} - {*self.fixed, *self.mirrors}
        return tuple(name for name in (Edge.TOP, Edge.BOTTOM) if name in free)

    @cached_property
    def outer(self) -> Loop:
        return max((self.boundary, *self.holes), key=lambda loop: abs(enclosed_area(loop)))

    @property
    def far_side(self) -> Side:
        return self._crossed(self.sides)[0][1]

    @property
    def growth_direction(self) -> int:
        return 1

    @cached_property
    def span(self) -> float:
        return self._crossed(self.sides)[0][0]

    @cached_property
    def half_height(self) -> float:
        return max(abs(y) for _, y in polyline(self.from_tip(self.outer, 0)))

    @cached_property
    def size(self) -> float:
        return float(np.ptp(polyline(self.outer), axis=0).max())

    @property
    def interfaces(self) -> Loop:
        return tuple(side for loop in self.regions for side in loop)

    @property
    def is_rectangle(self) -> bool:
        return False

    @cached_property
    def joints(self) -> tuple[float, ...]:
        crossed = {round(length, 6) for length, _ in self._crossed(self.interfaces)}
        return tuple(sorted(length for length in crossed if length < self.span - 1e-6 * self.size))

    @cached_property
    def shortcut(self) -> tuple[float, Point] | None:
        """The length and direction of a straight way from the mouth to a free face, if it is a shortcut."""
        mouth, ways = self.boundary[0].start, []
        for side in self.sides:
            share = side.nearest_share(mouth)
            way = complex(*side.at(share)) - complex(*mouth)
            if side.name not in (*self.mirrors, *self.clamped) and 1e-6 * self.size < abs(way) < SHORTCUT * self.span:
                heading = way / abs(way)
                if (heading / side.tangent(share)).imag > 0.999 and (heading / complex(*self.direction)).real > 0.5:
                    ways.append((abs(way), (round(heading.real, 6) + 0.0, round(heading.imag, 6) + 0.0)))
        return min(ways, default=None)

    def sharp_corners(self, inner: bool) -> list[Point]:
        """List the re-entrant corners if `inner` is true, and otherwise the convex ones."""
        return [
            side.start
            for loop in (self.boundary, *self.holes)
            for before, side in zip((loop[-1], *loop), loop, strict=False)
            if (1 if inner else -1) * np.angle(side.tangent(0) / before.tangent(1)) > SHARP_TURN
        ]

    def way_across(self, start: Point, direction: Point) -> float:
        """Measure the distance through the material from a point of the boundary, along a unit vector."""

        def turned(point: Point) -> Point:
            local = (complex(*point) - complex(*start)) / complex(*direction)
            return local.real, local.imag

        crossed = [length for side in self.sides for length in side.moved(turned).crossings(0)]
        return min((length for length in crossed if length > 1e-4 * self.size), default=0.0)

    def tip_x(self, crack_length: float) -> float:
        """Give the tip's x, or its y if the crack runs more along y than along x."""
        return float(self.places(crack_length)[self._profile_axis])

    def length_at(self, x: float) -> float:
        return (x - self.tip_x(0)) / self.direction[self._profile_axis]

    def profile_x(self, points: Floats) -> Floats:
        return self.places(self.local(points, 0)[..., 0])[..., self._profile_axis]

    @property
    def _profile_axis(self) -> int:
        return int(abs(self.direction[0]) < math.sqrt(0.5) - 1e-9)

    def _crossed(self, sides: Loop) -> list[tuple[float, Side]]:
        """List the sides that the crack's line crosses ahead of its mouth, with their distances, nearest first."""
        pairs = zip(sides, self.from_tip(sides, 0), strict=True)
        found = [(length, side) for side, local in pairs for length in local.crossings(0) if length > 1e-6 * self.size]
        return sorted(found, key=lambda crossing: crossing[0])
