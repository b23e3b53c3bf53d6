"""The structured rings around the slit's round root, element for element the same at every crack length."""

import math
from itertools import pairwise
from typing import Any, NamedTuple

CORE_RINGS = 4
CORE_RADIUS = 2.69
"""In root radii. This value puts the first segment's centre on a ring of Gauss points, where strain is most exact."""
RING_GROWTH = 1.45
FRONT_SECTORS = 8
"""The number of sectors in the quarter turn ahead of the root."""
SECTOR_GROWTH = 1.1
"""Sectors are narrowest on the ligament, where plane stress localises the strain."""


class Rim(NamedTuple):
    """The patch's outer boundary, by gmsh's tags, to which the unstructured mesh is joined."""

    on_ligament: int
    curves: list[int]
    on_face: int
    face_x: float


class Patch:
    """Transfinite blocks around the root, whose tip is the origin.

    The core is a quarter ring ahead of the root's centre and a kite behind it; three sectors of
    geometrically growing rings lie around the core.
    """

    def __init__(self, geo: Any, root_radius: float, refinement: float) -> None:
        self._geo, self._radius, self._refinement = geo, root_radius, refinement
        self._centre = geo.addPoint(-root_radius, 0, 0)
        self._curves: list[tuple[int, int, float]] = []
        self._blocks: list[int] = []
        self._points: dict[tuple[float, float], int] = {}
        self._lines: dict[tuple[int, int], int] = {}

    def draw(self, reach: float, side: int = 1) -> Rim:
        """Draw the patch above the crack's plane, or below it if `side` is −1. The two halves share their ligament."""
        radius = self._radius
        core = min(CORE_RADIUS * radius, reach / RING_GROWTH)
        core_growth = (core / radius) ** (1 / CORE_RINGS)
        rings = max(1, math.floor(math.log(reach / core, RING_GROWTH) + 1e-9))
        outer, kite = core * RING_GROWTH**rings, core - radius

        tip, shoulder = self._point(radius, 0), self._point(0, side * radius)
        inner_points = [(core, 0), (0, core), (-0.8 * kite, radius + 0.8 * kite), (-kite, radius)]
        bisector = (math.pi / 2 + math.pi - math.asin(radius / outer)) / 2
        outer_points = [
            (outer, 0),
            (0, outer),
            (outer * math.cos(bisector), outer * math.sin(bisector)),
            (-math.sqrt(outer**2 - radius**2), radius),
        ]
        a, b, c, d = inside = [self._point(x, side * y) for x, y in inner_points]
        outside = [self._point(x, side * y) for x, y in outer_points]

        root = self._arc(tip, shoulder, FRONT_SECTORS, SECTOR_GROWTH)
        ligament, riser, face = (
            self._line(start, end, CORE_RINGS, core_growth) for start, end in [(tip, a), (shoulder, b), (shoulder, d)]
        )
        core_rim = [
            self._arc(a, b, FRONT_SECTORS, SECTOR_GROWTH),
            self._line(b, c, CORE_RINGS, 1.0),
            self._line(c, d, CORE_RINGS, 1.0),
        ]
        self._block(ligament, core_rim[0], -riser, -root)
        self._block(riser, core_rim[1], core_rim[2], -face)

        spokes = [self._line(*ends, rings, RING_GROWTH) for ends in zip(inside, outside, strict=True)]
        sectors = [(FRONT_SECTORS, SECTOR_GROWTH), (CORE_RINGS, 1.0), (CORE_RINGS, 1.0)]
        rim = [self._arc(*ends, *sector) for ends, sector in zip(pairwise(outside), sectors, strict=True)]
        for (first, second), inner_side, outer_side in zip(pairwise(spokes), core_rim, rim, strict=True):
            self._block(first, outer_side, -second, -inner_side)
        return Rim(outside[0], rim, outside[-1], outer_points[-1][0] - radius)

    def structure(self, mesher: Any) -> None:
        """Make the blocks' meshes structured. Call this after the drawing has been synchronised with gmsh's model."""
        for curve, nodes, growth in self._curves:
            mesher.setTransfiniteCurve(curve, nodes, "Progression", growth)
        for block in self._blocks:
            mesher.setTransfiniteSurface(block)

    def _point(self, x: float, y: float) -> int:
        """Add a point, or find it again, by its offset from the root's centre."""
        if (x, y) not in self._points:
            self._points[x, y] = self._geo.addPoint(x - self._radius, y, 0)
        return self._points[x, y]

    def _line(self, start: int, end: int, cells: int, growth: float) -> int:
        if (start, end) not in self._lines:
            self._lines[start, end] = self._divide(self._geo.addLine(start, end), cells, growth)
        return self._lines[start, end]

    def _arc(self, start: int, end: int, cells: int, growth: float) -> int:
        return self._divide(self._geo.addCircleArc(start, self._centre, end), cells, growth)

    def _divide(self, curve: int, cells: int, growth: float) -> int:
        divisions = math.ceil(cells * self._refinement)
        self._curves.append((curve, divisions + 1, growth ** (cells / divisions)))
        return curve

    def _block(self, *sides: int) -> None:
        self._blocks.append(self._geo.addPlaneSurface([self._geo.addCurveLoop(list(sides))]))
