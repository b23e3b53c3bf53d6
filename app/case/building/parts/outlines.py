"""From a user's outline or CAD file to a checked section."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from striation.case.building.parts.edges import sides_named
from striation.case.building.parts.whole_sections import whole_section
from striation.case.keys.geometry import MAX_SIDES, CadKeys, DrawnSectionKeys, OutlineKeys, StepKeys
from striation.case.keys.table import Origin
from striation.case.reading.units import LENGTH
from striation.meshing.cad.reading import read_cad
from striation.meshing.cad.refusals import CadError
from striation.meshing.sections.outline import Loop, Point, Side, arc, polygon, polyline, running
from striation.meshing.sections.section import Edge, Section, StressState

_RESERVED = {Edge.LIGAMENT, Edge.ROOT, Edge.FACE, Edge.CRACK, Edge.ENDS}
NEAR = 1e-3  # of the part's size: how close a point must be to the side that it picks


def drawn_section(keys: OutlineKeys | CadKeys, origin: Origin, found: Point | None) -> tuple[Section, list[Loop]]:
    """Build the section of a user's outline or CAD file. Also return the CAD faces, which regions may select.

    `found` is the crack mouth that a search chose, for a whole section whose keys give none.
    """
    faces: list[Loop] = []
    if isinstance(keys, OutlineKeys):
        key, outer = "points", loop_of(keys.points, origin, "points")
        holes = [loop_of(hole, origin, f"holes[{number}]") for number, hole in enumerate(keys.holes, 1)]
    else:
        try:
            unit = LENGTH.parse(f"1 {keys.unit}") if keys.unit else None
            key, file = "file", keys.file
            (outer, *holes), faces, is_solid = origin.once(key, lambda: read_cad(origin.path(file), unit))
        except CadError as error:
            raise origin.error("file", f"{keys.file}: {error}") from None
        if is_solid and keys.state != "axisymmetric":
            raise origin.error("state", f'{keys.file} is a solid of revolution; use "axisymmetric", or a flat section')
        if len({side.name for side in outer}) == 1:  # one layer for the whole outline tells no edge from another
            outer = tuple(replace(side, name="") for side in outer)
    _check_body(outer, holes, keys, origin, key)
    size = float(np.ptp(polyline(outer), axis=0).max())
    if not keys.symmetric:
        loops = [running(outer, clockwise=True), *(running(hole, clockwise=False) for hole in holes)]
        return whole_section(_named(loops, keys, NEAR * size, origin), keys, NEAR * size, origin, found), faces
    boundary, *named_holes = _named([_from_mouth(outer, keys, NEAR * size, origin), *holes], keys, NEAR * size, origin)
    section = Section(StressState(keys.state), boundary, holes=tuple(named_holes), thickness=keys.thickness)
    mirrors = sorted({*(keys.mirror or []), *(side.name for side in boundary if side.name == Edge.AXIS)})
    for name in mirrors:
        if not all(side.is_upright for side in sides_named(section, [name], origin, "mirror")):
            raise origin.error("mirror", f'edge "{name}" is not parallel to y, so it cannot be a plane of symmetry')
    return replace(section, mirrors=tuple(mirrors)), faces


def loop_of(steps: Sequence[StepKeys], origin: Origin, key: str) -> Loop:
    """Build a closed loop of lines and arcs from the user's points. The first step starts at the last point."""
    sides: list[Side] = []
    for index, step in enumerate(steps):
        (x0, y0), (x1, y1) = steps[index - 1].to, step.to
        start, end, chord = (x0, y0), (x1, y1), math.hypot(x1 - x0, y1 - y0)
        if chord == 0:
            continue
        if step.radius is None:
            sides.append(Side(start, end, step.name))
        elif chord > 2 * step.radius * (1 + 1e-9):
            raise origin.error(f"{key}[{index + 1}].radius", f"cannot span its chord; make it {chord / 2:g} mm or more")
        else:
            half = math.asin(min(1.0, chord / (2 * step.radius))) * (1 if step.turn == "left" else -1)
            offset = 0.5 / math.tan(half)
            centre = ((x0 + x1) / 2 - offset * (y1 - y0), (y0 + y1) / 2 + offset * (x1 - x0))
            sides += arc(start, end, centre, 2 * half, step.name)
    _check_simple(tuple(sides), origin, key)
    return tuple(sides)


def _check_simple(loop: Loop, origin: Origin, key: str) -> None:
    """Refuse a loop that encloses no area, or that crosses or touches itself."""
    import shapely

    if len(loop) < 3 or polygon(loop).convex_hull.area == 0:
        raise origin.error(key, "encloses no area; give at least three corners")
    if not polygon(loop).is_valid:
        location = ", ".join(shapely.is_valid_reason(polygon(loop)).partition("[")[2].rstrip("]").split())
        raise origin.error(key, f"the outline crosses or touches itself at ({location}); list its points in order")


def _check_body(outer: Loop, holes: list[Loop], keys: DrawnSectionKeys, origin: Origin, key: str) -> None:
    """Refuse an outline that is too complex, crosses its symmetry plane or axis, or does not contain its holes."""
    _check_simple(outer, origin, key)
    body, (x, y) = polygon(outer), np.array(polyline(outer)).T
    if len(outer) + sum(map(len, holes)) > 2 * MAX_SIDES:
        raise origin.error(key, f"has over {2 * MAX_SIDES} lines and arcs; simplify it")
    if keys.symmetric and y.min() < -1e-9:
        raise origin.error(
            key,
            f"reaches y = {y.min():g}; give only the half above the crack plane y = 0, a plane of symmetry, "
            "or set symmetric = false",
        )
    if keys.state == "axisymmetric" and x.min() < -1e-9:
        raise origin.error(key, f"reaches a negative radius, x = {x.min():g}; give only the side with x ≥ 0")
    for hole in map(polygon, holes):
        if not body.contains_properly(hole):
            raise origin.error(
                "holes" if key == "points" else key,
                f"the contour near ({hole.centroid.x:.4g}, {hole.centroid.y:.4g}) is not a hole inside the part. "
                "A separate piece would be unsupported; join it or remove it",
            )
        body = body.difference(hole)


def _on_plane(side: Side) -> bool:
    return side.is_level and side.start[1] == 0


def _from_mouth(loop: Loop, keys: DrawnSectionKeys, tolerance: float, origin: Origin) -> Loop:
    """Return the boundary from the crack mouth upward, without the sides on the crack plane."""
    mouths: dict[Point, Loop] = {}
    for sides in (loop, tuple(side.reversed() for side in reversed(loop))):
        for index, side in enumerate(sides):
            if _on_plane(sides[index - 1]) and not _on_plane(side):
                mouths[side.start] = (*sides[index:], *sides[:index])
    if not mouths:
        raise origin.error("", "no side lies on the crack plane y = 0, so the part is unsupported; put one there")
    assert keys.mouth is not None
    mouth = keys.mouth
    nearest = min(mouths, key=lambda point: math.dist(point, mouth))
    if math.dist(nearest, mouth) > tolerance:
        candidates = " or ".join(f"[{x:g}, 0]" for x, _ in sorted(mouths))
        raise origin.error("mouth", f"is not where the boundary meets the crack plane y = 0; it can be {candidates}")
    boundary = list(mouths[nearest])
    while _on_plane(boundary[-1]):
        boundary.pop()
    return tuple(boundary)


def _named(loops: list[Loop], keys: DrawnSectionKeys, tolerance: float, origin: Origin) -> list[Loop]:
    """Name each side. `edges` in the case wins, then the side's own name, then defaults such as "top" or "inner"."""
    sides = [side for loop in loops for side in loop]
    names = {side: side.name for side in sides}
    for name, points in keys.edges.items():
        for x, y in points:
            near = [side for side in sides if side.distance(np.array([[x, y]]))[0] <= tolerance]
            curves = {_curve_of(side, sides) for side in near}
            if len(curves) != 1:
                raise origin.error(
                    f"edges.{name}",
                    f"[{x:g}, {y:g}] is {'at a corner' if near else 'on no side'}; pick a point along the side",
                )
            names |= dict.fromkeys(curves.pop(), name)
    if reserved := _RESERVED & set(names.values()):
        raise origin.error("", f'an edge is named "{reserved.pop()}", which is kept for the crack; rename it')
    corners, revolved = np.array(polyline(loops[0])), keys.state == "axisymmetric"
    default_names = {
        (1, corners[:, 1].max()): str(Edge.TOP),
        (0, corners[:, 0].min()): "inner" if revolved else "left",
        (0, corners[:, 0].max()): "outer" if revolved else "right",
    }
    default_names |= {} if keys.symmetric else {(1, corners[:, 1].min()): str(Edge.BOTTOM)}
    taken = set(names.values())
    for side in sides:
        line = (1, side.start[1]) if side.is_level else (0, side.start[0]) if side.is_upright else (2, 0.0)
        if (on_plane := keys.symmetric and _on_plane(side)) or (revolved and line == (0, 0)):
            names[side] = Edge.LIGAMENT if on_plane else Edge.AXIS
        elif not names[side] and default_names.get(line, "") not in taken - {""}:
            names[side] = default_names.get(line, "")
    return [tuple(replace(side, name=str(names[side])) for side in loop) for loop in loops]


def _curve_of(side: Side, sides: list[Side]) -> frozenset[Side]:
    """Return all pieces of the long arc or spline that this side belongs to, which a user sees as one side."""
    return frozenset(
        other for other in sides if other == side or (side.curve is not None and other.curve == side.curve)
    )
