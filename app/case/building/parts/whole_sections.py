"""Placing the crack and the supports on a whole section: one that is modelled without symmetry about the crack."""

import cmath
import math
from dataclasses import replace

import numpy as np

from striation.case.building.parts.edges import sides_named
from striation.case.keys.geometry import DrawnSectionKeys
from striation.case.keys.table import Origin
from striation.meshing.sections.outline import Loop, Point, Side, polyline
from striation.meshing.sections.section import Edge, StressState
from striation.meshing.sections.whole_section import WholeSection

LEAST_ANGLE, MOST_ANGLE = 10, 175  # degrees between the crack and the boundary on either side
SNAP = 0.02  # of the tolerance on the mouth: any nearer to a corner, it is that corner


def whole_section(
    loops: list[Loop], keys: DrawnSectionKeys, tolerance: float, origin: Origin, found: Point | None
) -> WholeSection:
    """Build a whole section and check its supports. The loops have the body on their right, the outer one first."""
    sides, low = [side for loop in loops for side in loop], np.min(polyline(loops[0]), axis=0)
    sliding = {*(keys.mirror or []), *(keys.sliding or []), *(side.name for side in sides if side.name == Edge.AXIS)}
    supported = [*sliding, *(keys.fixed or []), *(keys.plane_ends or [])]
    stand_in = max(loops[0], key=lambda side: side.length * (side.name not in supported)).at(0.5)
    given = (keys.mouth[0], keys.mouth[1]) if keys.mouth else None
    boundary, *others = _from_mouth(loops, given or found or stand_in, tolerance, origin)
    section = WholeSection(
        StressState(keys.state),
        boundary,
        tuple(sorted(sliding)),
        tuple(others),
        thickness=keys.thickness,
        direction=_direction(boundary, keys, origin),
        stretched=boundary[0].start if given else (float(low[0]), float(low[1])),
        fixed=tuple(sorted(set(keys.fixed or []))),
        plane_ends=tuple(sorted(set(keys.plane_ends or []))),
        searching=not (given or found),
    )
    for key in keys.given("mirror", "sliding", "fixed", "plane_ends"):
        for name in getattr(keys, key):
            named_sides = sides_named(section, [name], origin, key)
            if supported.count(name) > 1:
                raise origin.error(key, f'edge "{name}" has two supports; remove one')
            if key in ("mirror", "plane_ends") and not is_straight(named_sides):
                raise origin.error(key, f'edge "{name}" is not one straight line; name one that is')
    if {boundary[0].name, boundary[-1].name} & set(section.clamped) and not section.searching:
        raise origin.error("mouth", "is on a fixed edge or a plane end, where no crack can open; move it")
    return section


def is_straight(sides: list[Side]) -> bool:
    """Tell whether all these sides lie on one straight line."""
    offsets = (np.array([complex(*end) for side in sides for end in (side.start, side.end)])) / sides[0].tangent(0)
    return not any(side.centre for side in sides) and bool(np.ptp(offsets.imag) <= 1e-6 * np.ptp(offsets.real))


def _from_mouth(loops: list[Loop], mouth: Point, tolerance: float, origin: Origin) -> list[Loop]:
    """Reorder the loops so that the one with the crack mouth is first and starts there, splitting a side if needed."""
    distance, number, index = min(
        (float(side.distance(np.array([mouth]))[0]), number, index)
        for number, loop in enumerate(loops)
        for index, side in enumerate(loop)
    )
    loop, side = loops[number], loops[number][index]
    point = side.at(share := side.nearest_share(mouth))
    if distance > tolerance:
        raise origin.error("mouth", f"is not on the boundary, whose nearest point is [{point[0]:.6g}, {point[1]:.6g}]")
    if min(share, 1 - share) * side.length <= SNAP * tolerance:
        index += share > 0.5
        loop = (*loop[index:], *loop[:index])
    else:
        loop = (replace(side, start=point), *loop[index + 1 :], *loop[:index], replace(side, end=point))
    return [loop, *loops[:number], *loops[number + 1 :]]


def _direction(boundary: Loop, keys: DrawnSectionKeys, origin: Origin) -> Point:
    """Return the crack's direction as a unit vector. By default it bisects the material's angle at the mouth."""
    leaving = boundary[0].tangent(0)
    inside = cmath.phase(leaving / -boundary[-1].tangent(1)) % math.tau
    heading = complex(*keys.direction) if keys.direction else leaving * cmath.exp(-0.5j * inside)
    first = math.degrees(cmath.phase(leaving / heading) % math.tau)
    if not all(LEAST_ANGLE <= angle <= MOST_ANGLE for angle in (first, math.degrees(inside) - first)):
        normal = leaving * cmath.exp(-0.5j * inside)
        raise origin.error(
            "direction" if keys.direction else "mouth",
            f"the crack must run into the part, at {LEAST_ANGLE}° to {MOST_ANGLE}° from the boundary on either side. "
            f"The inward normal there is [{normal.real:.3g}, {normal.imag:.3g}]",
        )
    cos, sin = (0.0 if abs(part) < 1e-9 * abs(heading) else part for part in (heading.real, heading.imag))
    return cos / math.hypot(cos, sin), sin / math.hypot(cos, sin)
