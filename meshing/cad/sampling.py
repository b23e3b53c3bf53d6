"""A curve as a polyline that misses none of its detail."""

import math
import re
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from striation.meshing.cad.refusals import MAX_SIDES, too_detailed
from striation.meshing.sections.outline import Floats

Positions = NDArray[np.complex128]  # x + iy

MOST_TURN = math.radians(0.05)  # from one chord to the next, but at a corner
SHORTEST_CHORD = 1e-6  # mm
_SAME_POINT = 1e-8  # mm: a shorter chord's direction is rounding error
_CHORDS_PER_SPAN = 32  # more than the highest degree of a spline, 25
_LEAST_CHORDS = 256
_MOST_HALVINGS = 60  # a parameter has no more bits
_MOST_ADDED = MAX_SIDES / MOST_TURN  # points: a side follows well under a radian of a spline
_SPLINE_KNOTS = re.compile(r"^7 [01] [01] .*\n(.*)", re.MULTILINE)  # BREP: a line of poles, then one of knots


def positions(model: Any, tag: int, parameters: Floats) -> Positions:
    return np.asarray(model.getValue(1, tag, parameters).reshape(-1, 3)[:, :2] @ np.array([1, 1j]))


def span_ends(gmsh: Any, tag: int) -> Floats:
    """The parameters between which the curve is one formula: its ends, and a spline's knots."""
    (first,), (last,) = gmsh.model.getParametrizationBounds(1, tag)
    knots = [np.array([first, last])]
    if gmsh.model.getType(1, tag) not in ("Line", "Circle", "Ellipse"):
        for line in _SPLINE_KNOTS.findall(_as_brep(gmsh, tag)):
            spline_knots = np.array(line.split()[::2], dtype=float)
            period = spline_knots[-1] - spline_knots[0]  # an edge may run across the seam of a periodic spline
            knots += [spline_knots + period * math.floor((end - spline_knots[0]) / period) for end in (first, last)]
    ends = np.unique(np.concatenate(knots))
    return np.asarray(ends[(first <= ends) & (ends <= last)])


def _as_brep(gmsh: Any, tag: int) -> str:
    """Return a curve as BREP text. gmsh has no call that gives a spline's knots, but it writes them."""
    gmsh.option.setNumber("Geometry.OCCExportOnlyVisible", 1)
    gmsh.model.setVisibility(gmsh.model.getEntities(), 0)
    gmsh.model.setVisibility([(1, tag)], 1)
    with tempfile.TemporaryDirectory() as scratch:
        file = Path(scratch, "curve.brep")
        gmsh.write(str(file))
        return file.read_text().partition("Curve2ds")[2].partition("Polygon3D")[0]


def trace(at: Callable[[Floats], Positions], spans: Floats) -> Positions:
    """Sample a curve densely. Every span is sampled, however short, and chords are halved wherever it turns."""
    parameters = np.append(np.linspace(spans[:-1], spans[1:], _CHORDS_PER_SPAN, endpoint=False).T, spans[-1])
    points, most_points = at(parameters), len(parameters) + _MOST_ADDED
    for _ in range(_MOST_HALVINGS):
        coarse = _coarse_chords(points)
        if not len(coarse):
            break
        middles = (parameters[coarse] + parameters[coarse + 1]) / 2
        parameters = np.insert(parameters, coarse + 1, middles)
        points = np.insert(points, coarse + 1, at(middles))
        if len(points) > most_points:
            raise too_detailed([(point.real, point.imag) for point in points[::1000]])
    return np.asarray(points[np.append(True, np.abs(np.diff(points)) > _SAME_POINT)])


def turns(chords: Positions) -> Floats:
    """Return the anticlockwise angle from each chord to the next."""
    return np.asarray(np.angle(chords[1:] / chords[:-1]))


def distances_along(points: Positions) -> Floats:
    return np.append(0.0, np.cumsum(np.abs(np.diff(points))))


def _coarse_chords(points: Positions) -> NDArray[np.intp]:
    chords = np.diff(points)
    lengths = np.abs(chords)
    moving = np.flatnonzero(lengths > _SAME_POINT)
    sharp = np.abs(turns(chords[moving])) > MOST_TURN
    coarse = lengths > lengths.sum() / _LEAST_CHORDS
    coarse[moving[:-1][sharp]] = coarse[moving[1:][sharp]] = True
    return np.flatnonzero(coarse & (lengths > SHORTEST_CHORD))
