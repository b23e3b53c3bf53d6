"""A drawing's entity as strokes."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np
from ezdxf.math import Matrix44, Vec3

from striation.meshing.cad.biarcs import rounded
from striation.meshing.cad.curves import MOST_DISTANCE
from striation.meshing.cad.dxf.selection import Placed
from striation.meshing.cad.dxf.splines import spline_function
from striation.meshing.cad.dxf.strokes import Stroke, arc_stroke, line_stroke, traced_stroke
from striation.meshing.cad.refusals import CadError, place
from striation.meshing.cad.sampling import Positions, trace
from striation.meshing.sections.outline import Floats

_MOST_HEIGHT = 1e-3  # mm, off the plane z = 0
_MOST_COORDINATE = 1e8  # mm: further out, rounding error passes for shape
_LEAST_BULGE = 1e-4  # a flatter arc is a line, and its centre may be out of range
_FRAME_VERTEX = 16  # a control point of a smoothed polyline, which is not on it
_NEEDED = {
    "LINE": ("start", "end"),
    "CIRCLE": ("center", "radius"),
    "ARC": ("center", "radius", "start_angle", "end_angle"),
    "ELLIPSE": ("center", "major_axis", "ratio"),
}  # ezdxf has defaults for these, which would hide damage


def strokes_of(placed: Placed) -> list[Stroke]:
    entity, layer = placed.entity, placed.layer
    try:
        strokes = list(_strokes(entity, placed.to_millimetres))
    except CadError:
        raise
    except (ValueError, ArithmeticError):
        raise CadError(
            f'a {entity.dxftype()} on layer "{layer}" has missing or impossible numbers; redraw it'
        ) from None
    if placed.is_dashed and strokes:
        raise CadError(
            f"the dashed line at {place(rounded(strokes[0].points[0]))} may or may not be an edge of the section; "
            f'make it continuous, or delete it or switch off its layer, "{layer}"'
        )
    return [replace(stroke, name="" if layer == "0" else layer) for stroke in strokes]


def _strokes(entity: Any, matrix: Matrix44) -> Iterator[Stroke]:
    kind, dxf = entity.dxftype(), entity.dxf
    if not all(map(dxf.hasattr, _NEEDED.get(kind, ()))):
        raise ValueError
    if kind == "LINE":
        yield line_stroke(*_flat(matrix, [dxf.start, dxf.end]))
    elif kind in ("CIRCLE", "ARC"):
        if dxf.radius < 0:
            raise ValueError
        first, last = map(math.radians, (dxf.start_angle, dxf.end_angle) if kind == "ARC" else (0, 360))
        axes = Vec3(dxf.radius, 0), Vec3(0, dxf.radius)
        yield _conic(_object_coordinates(entity) * matrix, dxf.center, *axes, first, _sweep(first, last))
    elif kind == "ELLIPSE":
        sweep = _sweep(dxf.start_param, dxf.end_param)
        yield _conic(matrix, dxf.center, dxf.major_axis, entity.minor_axis, dxf.start_param, sweep)
    elif kind == "SPLINE":
        yield _spline(entity, matrix)
    elif kind == "LWPOLYLINE":
        vertices = [(Vec3(x, y, dxf.elevation), bulge) for x, y, bulge in entity.get_points("xyb")]
        yield from _polyline(_object_coordinates(entity) * matrix, vertices, entity.closed)
    elif kind == "POLYLINE" and (entity.is_2d_polyline or entity.is_3d_polyline):
        vertices = [
            (vertex.dxf.location, vertex.dxf.bulge)
            for vertex in entity.vertices
            if not vertex.dxf.flags & _FRAME_VERTEX
        ]
        if entity.is_2d_polyline:
            vertices = [(point.replace(z=point.z or dxf.elevation.z), bulge) for point, bulge in vertices]
            matrix = _object_coordinates(entity) * matrix
        yield from _polyline(matrix, vertices, entity.is_closed)
    else:
        raise CadError(
            f'holds a {"mesh" if kind == "POLYLINE" else kind} on layer "{dxf.layer}", which is not read; '
            "explode it to lines and arcs, or switch off its layer"
        )


def _sweep(first: float, last: float) -> float:
    """Return the anticlockwise angle from `first` to `last`. A whole turn is often written as a little over 2π."""
    sweep = (last - first) % math.tau
    return math.tau if abs(last - first) > math.pi and min(sweep, math.tau - sweep) < 1e-5 else sweep


def _object_coordinates(entity: Any) -> Matrix44:
    """Return the matrix of the object coordinate system (OCS), in which arcs and polylines are given."""
    axes = entity.ocs()
    return Matrix44.ucs(axes.ux, axes.uy, axes.uz)


def _flat(matrix: Matrix44, points: list[Vec3] | Floats) -> Positions:
    rows = np.array(list(matrix.rows()))
    local = points if isinstance(points, np.ndarray) else np.array([point.xyz for point in points])
    placed = local @ rows[:3, :3] + rows[3, :3]
    if not np.all(np.abs(placed) < _MOST_COORDINATE):
        raise ValueError
    if abs((highest := placed[np.abs(placed[:, 2]).argmax()])[2]) > _MOST_HEIGHT:
        raise CadError(f"is not flat in the plane z = 0, at {place(highest)}; flatten the drawing")
    return np.asarray(placed[:, 0] + 1j * placed[:, 1])


def _conic(matrix: Matrix44, centre: Vec3, major: Vec3, minor: Vec3, first: float, sweep: float) -> Stroke:
    """An arc in a block that is scaled unevenly is an ellipse, so the two are told apart only once placed."""
    middle, *tips = _flat(matrix, [centre, centre + major, centre + minor])
    u, v = tips - middle

    def at(angles: Floats) -> Positions:
        return np.asarray(middle + u * np.cos(angles) + v * np.sin(angles))

    if not math.isfinite(sweep):
        raise ValueError
    for turn in (1, -1):
        if abs(v - turn * 1j * u) <= 1e-9 * abs(u):
            return arc_stroke(middle, at(np.array([first]))[0], turn * sweep)
    return traced_stroke(trace(at, np.array([first, first + sweep])))


def _spline(entity: Any, matrix: Matrix44) -> Stroke:
    at, spans = spline_function(entity)
    points = trace(lambda parameters: _flat(matrix, at(parameters)), spans)
    if entity.closed and abs(points[-1] - points[0]) > MOST_DISTANCE:
        raise ValueError
    return traced_stroke(points)


def _polyline(matrix: Matrix44, vertices: list[tuple[Vec3, float]], closed: bool) -> Iterator[Stroke]:
    for (start, bulge), (end, _) in pairwise(vertices + vertices[:1] if closed else vertices):
        if abs(bulge) < _LEAST_BULGE:
            yield line_stroke(*_flat(matrix, [start, end]))
        else:
            centre = start.lerp(end) + (end - start).orthogonal() * ((1 / bulge - bulge) / 4)
            yield _conic(matrix, centre, start - centre, (start - centre).orthogonal(), 0, 4 * math.atan(bulge))
