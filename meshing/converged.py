"""The `converged` tip: a slit one segment wide with a round root, in biquadratic quadrilaterals.

A structured patch of rings surrounds the root, element for element the same at every crack length.
gmsh paves the rest with elements that keep growing at the same rate.
"""

import math
from itertools import pairwise
from typing import Any

import numpy as np

from striation.meshing.backend import gmsh_model, read_mesh
from striation.meshing.mesh import CrackMesh, Floats
from striation.meshing.section import Section

CLEARANCE = 2
"""The segments of room that the patch needs between the tip and each side of the section."""

CORE_RINGS = 4
CORE_RADIUS = 2.69  # in root radii: puts the first segment's centre on a Gauss radius, where strain is best
RING_GROWTH = 1.45
FRONT_SECTORS = 8  # over the quarter turn ahead of the root
SECTOR_GROWTH = 1.1  # sectors are narrowest on the ligament, where plane stress localises the strain
PATCH_SHARE = 0.7  # of the distance to the nearest side
FAR_SIZE = 0.45  # element size over distance from the tip

_OPTIONS = {
    "Mesh.Algorithm": 6,
    "Mesh.RecombinationAlgorithm": 2,  # pairs triangles at double size, then splits: never leaves one
    "Mesh.MinimumLineNodes": 3,  # or a very short line gets one element, which cannot be paired
    "Mesh.SubdivisionAlgorithm": 0,
    "Mesh.MeshSizeExtendFromBoundary": 0,
    "Mesh.MeshSizeFromPoints": 0,
    "Mesh.ElementOrder": 2,
    "Mesh.SecondOrderIncomplete": 0,
}


def converged_mesh(section: Section, crack_length: float, segment: float, refinement: int = 1) -> CrackMesh:
    """The strain is read on the ligament, at segment centres."""
    root_radius = segment / 2
    ligament = section.span - crack_length
    room = min(crack_length - root_radius, ligament + root_radius, section.half_height)
    with gmsh_model(_OPTIONS) as gmsh:
        geo = gmsh.model.geo
        ahead, rim, behind = _Patch(geo, root_radius, refinement).draw(PATCH_SHARE * room)
        corners = [
            (ligament, 0),
            (ligament, section.half_height),
            (-crack_length, section.half_height),
            (-crack_length, root_radius),
        ]
        outline = [ahead, *(geo.addPoint(x, y, 0) for x, y in corners), behind]
        sides = [geo.addLine(start, end) for start, end in pairwise(outline)]
        body = geo.addPlaneSurface([geo.addCurveLoop(sides + [-arc for arc in reversed(rim)])])
        geo.mesh.setRecombine(2, body)
        geo.synchronize()
        size = gmsh.model.mesh.field.add("MathEval")
        formula = f"Min({FAR_SIZE} * Sqrt(x^2 + y^2), {_largest_size(section):.12f}) / {refinement}"
        gmsh.model.mesh.field.setString(size, "F", formula)
        gmsh.model.mesh.field.setAsBackgroundMesh(size)
        gmsh.model.mesh.generate(2)
        return read_mesh(gmsh, section, crack_length, root_radius, (_sampled_centres(ligament, segment), 0.0))


def sharp_mesh(section: Section, crack_length: float, slenderness: float) -> CrackMesh:
    """For results that belong to a sharp crack: the slit is this many times narrower than the room around it."""
    room = min(crack_length, section.span - crack_length, section.half_height)
    return converged_mesh(section, crack_length, room / slenderness)


def converged_unknowns(section: Section, segment: float, refinement: int) -> int:
    """An estimate of the size of the problem, known without meshing."""
    rings = CORE_RINGS + math.log(section.span / segment, RING_GROWTH)
    far_cells = section.span * section.half_height / _largest_size(section) ** 2
    return round(8 * (rings * (FRONT_SECTORS + 2 * CORE_RINGS) + far_cells)) * refinement**2


def _largest_size(section: Section) -> float:
    return min(section.span, section.half_height) / 2


def _sampled_centres(ligament: float, segment: float) -> Floats:
    """Every centre near the tip, then about one in each tenth of the distance."""
    indices = [0]
    while (following := indices[-1] + 1 + indices[-1] // 10) + 1 <= ligament / segment:
        indices.append(following)
    return np.round((np.array(indices) + 0.5) * segment, 12)


class _Patch:
    """Transfinite blocks around the root, whose tip is the origin.

    The core is a quarter ring ahead of the root's centre and a kite behind it; three sectors of
    geometrically growing rings lie around the core.
    """

    def __init__(self, geo: Any, root_radius: float, refinement: int) -> None:
        self._geo, self._radius, self._refinement = geo, root_radius, refinement
        self._centre = geo.addPoint(-root_radius, 0, 0)

    def draw(self, reach: float) -> tuple[int, list[int], int]:
        """Return the point where the patch leaves the ligament, its rim, and the point on the face."""
        radius = self._radius
        core = min(CORE_RADIUS * radius, reach / RING_GROWTH)
        core_growth = (core / radius) ** (1 / CORE_RINGS)
        rings = max(1, math.floor(math.log(reach / core, RING_GROWTH) + 1e-9))
        outer, kite = core * RING_GROWTH**rings, core - radius

        tip, shoulder = self._point(radius, 0), self._point(0, radius)
        inner_points = [(core, 0), (0, core), (-0.8 * kite, radius + 0.8 * kite), (-kite, radius)]
        bisector = (math.pi / 2 + math.pi - math.asin(radius / outer)) / 2
        outer_points = [
            (outer, 0),
            (0, outer),
            (outer * math.cos(bisector), outer * math.sin(bisector)),
            (-math.sqrt(outer**2 - radius**2), radius),
        ]
        a, b, c, d = inside = [self._point(*point) for point in inner_points]
        outside = [self._point(*point) for point in outer_points]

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
        return outside[0], rim, outside[-1]

    def _point(self, x: float, y: float) -> int:
        """A point given from the root's centre."""
        return int(self._geo.addPoint(x - self._radius, y, 0))

    def _line(self, start: int, end: int, cells: int, growth: float) -> int:
        return self._divide(self._geo.addLine(start, end), cells, growth)

    def _arc(self, start: int, end: int, cells: int, growth: float) -> int:
        return self._divide(self._geo.addCircleArc(start, self._centre, end), cells, growth)

    def _divide(self, curve: int, cells: int, growth: float) -> int:
        nodes = cells * self._refinement + 1
        self._geo.mesh.setTransfiniteCurve(curve, nodes, "Progression", growth ** (1 / self._refinement))
        return curve

    def _block(self, *sides: int) -> None:
        surface = self._geo.addPlaneSurface([self._geo.addCurveLoop(list(sides))])
        self._geo.mesh.setTransfiniteSurface(surface)
        self._geo.mesh.setRecombine(2, surface)
