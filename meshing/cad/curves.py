"""One curve of the CAD kernel as lines and arcs."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from striation.meshing.cad.biarcs import RESOLUTION, follow, rounded
from striation.meshing.cad.refusals import CadError, place
from striation.meshing.cad.sampling import SHORTEST_CHORD, Positions, distances_along, positions, span_ends, trace
from striation.meshing.sections.outline import Floats, Point, Side

DISTANCE_SHARE = 1e-4  # of a curve's length: how closely its sides follow it
MOST_DISTANCE = 0.01  # mm: a long curve may bound a thin wall
FLAT_ARC = 2e-4  # of its length: a true arc that rises less is a line
_MOST_HALVINGS = 10


@dataclass(frozen=True)
class Curve:
    tag: int
    sides: list[Side]
    tolerance: float
    """How far the sides may lie from the kernel's curve."""
    end_gap: float
    """How far the file's corners lie from the curve's ends."""
    bends: Positions
    """Points on the kernel's curve, between which it is nearly an arc."""
    knots: Positions


def fit_curve(gmsh: Any, tag: int) -> Curve:
    model, spans = gmsh.model, span_ends(gmsh, tag)
    knots = positions(model, tag, spans)
    vertices = [complex(*model.getValue(0, point, [])[:2]) for point in model.getAdjacencies(1, tag)[1]]
    start, end = (min(vertices, key=lambda vertex: abs(vertex - point)) for point in knots[[0, -1]])
    end_gap = max(abs(start - knots[0]), abs(end - knots[-1]))
    points = knots if model.getType(1, tag) in ("Line", "Circle") else trace(partial(positions, model, tag), spans)
    along = distances_along(points)
    if points is knots or along[-1] < RESOLUTION or is_line_or_arc(points, along):
        sides, tolerance = _exact_sides(model, tag, spans, rounded(start), rounded(end))
    elif end_gap > MOST_DISTANCE:
        corner = start if abs(start - knots[0]) == end_gap else end
        raise CadError(f"a curve ends {end_gap:.2g} mm from its corner at {place(rounded(corner))}; close the gap")
    else:
        sides, tolerance = follow_between(points, start, end)
    name = model.getEntityName(1, tag).rpartition("/")[2].strip()
    sides = [replace(side, name=name, curve=sides[0].at(0.5)) for side in sides]
    joints = np.searchsorted(along, np.cumsum([side.length for side in sides[:-1]]))
    bends = points[joints[joints < len(points) - 1]]
    return Curve(tag, sides, tolerance + end_gap + SHORTEST_CHORD, end_gap, bends, knots[1:-1])


def follow_between(points: Positions, start: complex, end: complex) -> tuple[list[Side], float]:
    """Fit sides from `start` to `end`, and return them with their tolerance.

    A gap at a corner is spread along the curve, so that it makes no step.
    """
    along = distances_along(points)
    shifts = np.interp(along, along[[0, -1]], [start - points[0], end - points[-1]])
    tolerance = min(max(DISTANCE_SHARE * along[-1], RESOLUTION), MOST_DISTANCE)
    return follow(np.concatenate([[start], (points + shifts)[1:-1], [end]]), tolerance), tolerance


def is_line_or_arc(points: Positions, along: Floats) -> bool:
    """Judge by shape whether a curve is a line or an arc, since some programs export every curve as a spline."""
    first, second, third = points[np.searchsorted(along, along[-1] * np.array([0, 0.4, 0.8]))]
    if (centre := centre_through(first, second, third)) is not None:
        return bool(np.ptp(np.abs(points - complex(*centre))) < SHORTEST_CHORD)
    return bool(np.ptp(((points - first) * np.exp(-1j * np.angle(second - first))).imag) < SHORTEST_CHORD)


def _exact_sides(model: Any, tag: int, spans: Floats, start: Point, end: Point) -> tuple[list[Side], float]:
    """Return a line, or an arc halved into pieces of up to a quarter turn, and their distance from the curve."""
    tolerance, gaps = FLAT_ARC * model.occ.getMass(1, tag), [0.0]

    def fit(low: float, high: float, start: Point, end: Point, depth: int) -> list[Side]:
        probes, deepest = positions(model, tag, np.linspace(low, high, 9)), depth == _MOST_HALVINGS
        if start != end:
            centre = centre_through(complex(*start), probes[4], complex(*end))
            for side in (Side(start, end), Side(start, end, centre=centre)):
                gap = float(side.distance(np.column_stack([probes.real, probes.imag])).max())
                if (gap <= tolerance and abs(side.sweep) < 1.6) or deepest:
                    gaps.append(gap)
                    return [side]
        if deepest:
            return []
        middle = (low + high) / 2
        joint = rounded(positions(model, tag, np.array([middle]))[0])
        return [*fit(low, middle, start, joint, depth + 1), *fit(middle, high, joint, end, depth + 1)]

    return fit(spans[0], spans[-1], start, end, 0), max(gaps)


def centre_through(start: complex, middle: complex, end: complex) -> Point | None:
    """Return the centre of the circle through three points, or None if they lie on a line."""
    a, b = complex(middle - start), complex(end - start)
    if abs(cross := (a.conjugate() * b).imag) <= 1e-9 * abs(b) ** 2:
        return None
    centre = complex(start) + (abs(a) ** 2 * b - abs(b) ** 2 * a) / (2j * cross)
    return centre.real, centre.imag
