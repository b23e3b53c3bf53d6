"""The sections of the built-in geometries. Widths and heights are those of the whole part."""

import math

from striation.meshing.sections.outline import Loop, Side, arc, circle, lines
from striation.meshing.sections.section import Edge, Section, StressState

MIRROR = "mirror"


def edge_crack_plate(
    width: float, height: float, state: StressState, notch: tuple[float, float] | None = None
) -> Section:
    """Make a plate cracked from one edge, perhaps at a `notch` given by its depth and root radius."""
    return Section(state, _block(0, width, height, "left", "right", notch, "notch"))


def double_edge_plate(
    width: float, height: float, state: StressState, notch: tuple[float, float] | None = None
) -> Section:
    return Section(state, _block(0, width / 2, height, "left", MIRROR, notch, "notch"), (MIRROR,))


def centre_crack_plate(width: float, height: float, state: StressState, hole_radius: float | None = None) -> Section:
    hole = (hole_radius, hole_radius) if hole_radius else None
    return Section(state, _block(0, width / 2, height, MIRROR, "right", hole, "hole"), (MIRROR,))


def cylinder(
    radius: float, height: float, bore_radius: float = 0, groove: tuple[float, float] | None = None
) -> Section:
    """Make a solid or hollow cylinder with a circumferential crack that grows from the outside."""
    sides = _block(radius, bore_radius, height, "outer", "inner" if bore_radius else Edge.AXIS, groove, "groove")
    return Section(StressState.AXISYMMETRIC, sides, () if bore_radius else (Edge.AXIS,))


def cylinder_cracked_inside(radius: float, height: float, bore_radius: float) -> Section:
    return Section(StressState.AXISYMMETRIC, _block(bore_radius, radius, height, "inner", "outer"))


def compact_tension(width: float, state: StressState) -> Section:
    """Make the C(T) specimen of ASTM E647. Its width and crack length count from the load line."""
    pin = circle((0, 0.275 * width), 0.125 * width, "pin")
    sides = _block(-0.25 * width, width, 1.2 * width, "left", "right")
    return Section(state, sides, holes=(pin,), mouth_length=-0.25 * width)


def _block(
    front: float,
    back: float,
    height: float,
    front_name: str,
    back_name: str,
    notch: tuple[float, float] | None = None,
    notch_name: str = "",
) -> Loop:
    """Make a rectangle cracked from x = `front`, perhaps at the root of a U-shaped notch."""
    top, cut = height / 2, _notch(front, math.copysign(1, back - front), *notch, notch_name) if notch else ()
    start = cut[-1].end if cut else (front, 0.0)
    return (*cut, *lines(start, front_name, (front, top), Edge.TOP, (back, top), back_name, (back, 0.0)))


def _notch(front: float, inward: float, depth: float, radius: float, name: str) -> Loop:
    root, centre = (front + inward * depth, 0.0), (front + inward * (depth - radius), 0.0)
    if depth <= radius * (1 + 1e-9):
        angle = math.acos(1 - depth / radius)
        return arc(root, (front, radius * math.sin(angle)), centre, inward * angle, name)
    shoulder = (centre[0], radius)
    return (Side(root, shoulder, name, centre), Side(shoulder, (front, radius), name))


def cross_section(meridian: Section, state: StressState) -> Section:
    """Make half of the ring that a plain tube or disc shows across its axis, with a radial crack from the same side."""
    (near, _, far), mouth, end = meridian.boundary, meridian.mouth_x, meridian.boundary[-1].end[0]
    opposite = Side((-mouth, 0.0), (-end, 0.0), Edge.LIGAMENT)
    return Section(
        state,
        (*_half_turn(mouth, near.name), opposite, *_half_turn(-end, far.name)),
        thickness=2 * meridian.half_height,
    )


def half_ring(inner: float, outer: float) -> Loop:
    return (
        *_half_turn(outer),
        Side((-outer, 0.0), (-inner, 0.0)),
        *_half_turn(-inner),
        Side((inner, 0.0), (outer, 0.0)),
    )


def _half_turn(x: float, name: str = "") -> Loop:
    """Make a semicircle about the origin, from (x, 0) over the top."""
    return arc((x, 0.0), (-x, 0.0), (0.0, 0.0), math.copysign(math.pi, x), name) if x else ()


def wall_plate(near: float, thickness: float, height: float, width: float | None) -> Section:
    """Make the section through a wide plate's thickness, which lies along x."""
    return Section(StressState.PLANE_STRAIN, _block(near, near + thickness, height, "left", "right"), thickness=width)
