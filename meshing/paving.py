"""Drawing a section in gmsh around its tip."""

from itertools import pairwise
from typing import Any

import numpy as np

from striation.meshing.patch import Patch
from striation.meshing.sections.outline import Floats, Loop, above, enclosed_area, mirrored, running
from striation.meshing.sections.section import Section
from striation.meshing.sizes import Sizes, sizes_at

PATCH_SHARE = 0.7
"""The patch's greatest radius, as a fraction of the distance from the tip to the nearest side."""


def draw(gmsh: Any, section: Section, crack_length: float, root_radius: float, refinement: float, sizes: Sizes) -> None:
    """Draw the section with its tip at the origin. A root radius of zero gives the uncracked part.

    gmsh's built-in kernel is the quicker, but only OpenCASCADE can split the part into regions of different materials.
    """
    geo = gmsh.model.occ if section.regions else gmsh.model.geo
    sides, faces_end = section.from_tip(section.boundary, crack_length), None
    patch, clockwise = Patch(geo, root_radius, refinement) if root_radius else None, enclosed_area(sides) < 0
    reach = PATCH_SHARE * section.tip_clearance(crack_length - root_radius)
    if not patch:
        curves, first, last = _chain(geo, sides)
        curves += [geo.addLine(last, first)] if section.symmetric else []
    elif section.symmetric:
        rim = patch.draw(reach)
        curves, first, last = _chain(geo, above(sides, root_radius))
        curves += [geo.addLine(last, rim.on_ligament), *rim.curves, geo.addLine(rim.on_face, first)]
    else:
        upper, lower = patch.draw(reach), patch.draw(reach, -1)
        sides = mirrored(above(mirrored(above(sides, root_radius)), root_radius))
        curves, first, last = _chain(geo, sides)
        mouth = sides[0].start[0], sides[-1].end[0]
        tops, bottoms = _face_divisions(section, crack_length, root_radius, sizes, mouth, upper.face_x).T
        inward = _lines(geo, last, bottoms, -root_radius, lower.on_face)
        outward = _lines(geo, upper.on_face, tops[::-1], root_radius, first)
        curves += [*inward, *(-curve for curve in lower.curves[::-1]), *upper.curves, *outward]
        faces_end = upper.face_x

    # OpenCASCADE cuts a hole that runs as the boundary does. One that runs the other way may be filled.
    holes = [section.from_tip(hole, crack_length) for hole in section.holes]
    loops = [curves, *(_chain(geo, running(hole, clockwise) if section.regions else hole)[0] for hole in holes)]
    loops.insert(0, loops.pop([section.boundary, *section.holes].index(section.outer)))
    body = geo.addPlaneSurface([geo.addCurveLoop(loop) for loop in loops])
    if section.regions:
        cuts = [_chain(geo, (side,))[0][0] for side in section.from_tip(section.interfaces, crack_length)]
        geo.fragment([(2, body)], [(1, cut) for cut in cuts])
    geo.synchronize()
    if patch:
        patch.structure(gmsh.model.mesh)
    if faces_end is not None:  # The faces' lines are found by position, since splitting regions renumbers them.
        for y, start in zip((root_radius, -root_radius), mouth, strict=True):
            slack = 0.1 * root_radius
            for _, line in gmsh.model.getEntitiesInBoundingBox(
                start - slack, y - slack, -1, faces_end + slack, y + slack, 1, 1
            ):
                gmsh.model.mesh.setTransfiniteCurve(line, 3)


def _face_divisions(
    section: Section, crack_length: float, root_radius: float, sizes: Sizes, mouth: tuple[float, float], patch_x: float
) -> Floats:
    """Find the x that divide both crack faces into lines of two elements, so that their nodes face each other."""
    interfaces = section.from_tip(section.interfaces, crack_length)
    crossed = [
        sorted(
            {round(x, 9): x for side in interfaces for x in side.crossings(y) if start + 1e-6 < x < patch_x}.values()
        )
        for start, y in zip(mouth, (root_radius, -root_radius), strict=True)
    ]
    if len(crossed[0]) != len(crossed[1]):
        crossed = [sorted([*crossed[0], *crossed[1]])] * 2
    marks, stations = np.array([mouth, *zip(*crossed, strict=True), (patch_x, patch_x)]), []
    for start, end in pairwise(marks):
        x = -np.geomspace(-start.mean(), -end.mean(), 400)
        size = sizes_at(np.column_stack([x, 0 * x]), section, crack_length, sizes, root_radius)
        lines = np.r_[0, np.cumsum(np.diff(x) / (size[1:] + size[:-1]))]
        shares = np.interp(
            np.linspace(0, lines[-1], max(int(lines[-1] + 0.8), 1) + 1)[1:-1], lines, (x - x[0]) / np.ptp(x)
        )
        stations += [*(start + np.outer(shares, end - start)), end]
    return np.array(stations[:-1]).reshape(-1, 2)


def _lines(geo: Any, first: int, between: Floats, y: float, last: int) -> list[int]:
    points = [first, *(geo.addPoint(x, y, 0) for x in between.tolist()), last]
    return [geo.addLine(start, end) for start, end in pairwise(points)]


def _chain(geo: Any, sides: Loop) -> tuple[list[int], int, int]:
    """Draw consecutive sides, and return their curves with the first and the last point."""
    corners = [geo.addPoint(*side.start, 0) for side in sides]
    corners.append(corners[0] if sides[-1].end == sides[0].start else geo.addPoint(*sides[-1].end, 0))
    curves = [
        geo.addCircleArc(start, geo.addPoint(*side.centre, 0), end) if side.centre else geo.addLine(start, end)
        for side, (start, end) in zip(sides, pairwise(corners), strict=True)
    ]
    return curves, corners[0], corners[-1]
