"""Drawing a section in gmsh around its tip, and the element sizes away from the tip."""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from striation.meshing.outline import Loop, Point, Side, above, enclosed_area
from striation.meshing.patch import Patch
from striation.meshing.section import Section

GROWTH = 0.45  # of element size with distance from whatever needs small elements
ARC_SIZE = 0.3  # over the radius
HEATED_GROWTH = 0.06  # along a heated edge, with distance from the tip
PATCH_SHARE = 0.7  # of the distance to the nearest side


@dataclass(frozen=True)
class Sizes:
    at_tip: float
    largest: float
    heated_edges: Collection[str] = ()
    on_heated_edges: float = math.inf
    scale: float = 1.0


def largest_size(section: Section) -> float:
    return min(section.span - section.mouth_length, section.half_height) / 2


def spacing_options(section: Section) -> dict[str, float]:
    """gmsh spaces nodes by an integral of the size, to 1e-9. Along a spline's short, flat arcs that takes minutes."""
    flat_arcs = any(side.centre and abs(side.sweep) < ARC_SIZE for side in (*section.sides, *section.interfaces))
    return {"Mesh.LcIntegrationPrecision": 1e-4} if flat_arcs else {}


def draw(gmsh: Any, section: Section, crack_length: float, root_radius: float, refinement: int) -> None:
    """With no root radius there is no slit. The plain kernel is quicker; only OpenCASCADE can split regions."""
    geo = gmsh.model.occ if section.regions else gmsh.model.geo
    sides, patch = section.from_tip(section.boundary, crack_length), None
    if root_radius:
        patch, sides = Patch(geo, root_radius, refinement), above(sides, root_radius)
        ahead, rim, behind = patch.draw(PATCH_SHARE * section.room(crack_length - root_radius))
    curves, first, last = _chain(geo, sides)
    if patch:
        curves += [geo.addLine(last, ahead), *rim, geo.addLine(behind, first)]
    else:
        curves.append(geo.addLine(last, first))
    holes = [section.from_tip(hole, crack_length) for hole in section.holes]
    holes = [_clockwise(hole) for hole in holes] if section.regions else holes
    body = geo.addPlaneSurface([geo.addCurveLoop(loop) for loop in (curves, *(_chain(geo, hole)[0] for hole in holes))])
    if section.regions:
        cuts = [_chain(geo, (side,))[0][0] for side in section.from_tip(section.interfaces, crack_length)]
        geo.fragment([(2, body)], [(1, cut) for cut in cuts])
    geo.synchronize()
    if patch:
        patch.structure(gmsh.model.mesh)


def set_sizes(gmsh: Any, section: Section, crack_length: float, sizes: Sizes, root_radius: float = 0.0) -> None:
    formulas = [f"{sizes.largest:.12f}", f"{sizes.at_tip:.12f} + {GROWTH} * Sqrt(x^2 + y^2)"]
    for side, size, along in (*_fine_sides(section, sizes), *_cut_arc(section, root_radius)):
        (local,) = section.from_tip((side,), crack_length)
        for chord in pairwise(local.polyline(math.pi / 6)):
            formulas.append(f"{size:.12f} + {along} * Sqrt(x^2 + y^2) + {GROWTH} * {_distance_formula(*chord)}")
    field, tags = gmsh.model.mesh.field, []
    for formula in formulas:
        tags.append(field.add("MathEval"))
        field.setString(tags[-1], "F", f"({formula}) * {sizes.scale:.12f}")
    least = field.add("Min")
    field.setNumbers(least, "FieldsList", tags)
    field.setAsBackgroundMesh(least)


def paved_cells(section: Section, sizes: Sizes) -> float:
    """An estimate, known without meshing."""
    along_sides = sum(
        min(side.length, section.area / sizes.largest) / (size + along * side.length / 4) / GROWTH
        for side, size, along in _fine_sides(section, sizes)
    )
    return (section.area / sizes.largest**2 + along_sides) / sizes.scale**2


def _fine_sides(section: Section, sizes: Sizes) -> Iterator[tuple[Side, float, float]]:
    """Each with its element size, and the growth of that size with distance from the tip."""
    for side in (*section.sides, *section.interfaces):
        if side.centre:  # gmsh gives an arc that is much shorter than this size one element, which cannot be paired
            yield side, min(ARC_SIZE * side.radius, side.length), 0.0
        if side.name in sizes.heated_edges:
            yield side, sizes.on_heated_edges, HEATED_GROWTH
    for side in section.interfaces:  # a thin layer needs elements that are not much longer than it is thick
        middle = np.array([side.at(0.5)])
        gaps = [float(other.distance(middle)[0]) for other in (*section.sides, *section.interfaces)]
        yield side, 2 * min(gap for gap in gaps if gap > 1e-4 * sizes.largest), 0.0


def _cut_arc(section: Section, root_radius: float) -> Iterator[tuple[Side, float, float]]:
    """What the slit leaves of an arc at the mouth may be too short for the whole arc's size."""
    if root_radius:
        side = above(section.boundary, root_radius)[0]
        if side.centre and side.length < ARC_SIZE * side.radius:
            yield side, side.length, 0.0


def _clockwise(loop: Loop) -> Loop:
    """OpenCASCADE cuts a hole that runs as the boundary does. One that runs the other way may be filled."""
    if enclosed_area(loop) < 0:
        return loop
    return tuple(side.reversed() for side in reversed(loop))


def _chain(geo: Any, sides: Loop) -> tuple[list[int], int, int]:
    """The curves, and the first and last point."""
    corners = [geo.addPoint(*side.start, 0) for side in sides]
    corners.append(corners[0] if sides[-1].end == sides[0].start else geo.addPoint(*sides[-1].end, 0))
    curves = [
        geo.addCircleArc(start, geo.addPoint(*side.centre, 0), end) if side.centre else geo.addLine(start, end)
        for side, (start, end) in zip(sides, pairwise(corners), strict=True)
    ]
    return curves, corners[0], corners[-1]


def _distance_formula(start: Point, end: Sequence[float]) -> str:
    x, y = f"(x - ({start[0]:.12f}))", f"(y - ({start[1]:.12f}))"
    length = math.dist(start, end)
    dx, dy = (f"({(end[axis] - start[axis]) / length:.12f})" for axis in (0, 1))
    along = f"Max(0, Min({length:.12f}, {x} * {dx} + {y} * {dy}))"
    return f"Sqrt(({x} - {along} * {dx})^2 + ({y} - {along} * {dy})^2)"
