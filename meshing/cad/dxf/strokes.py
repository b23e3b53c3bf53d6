"""One drawn curve in mm, and its lines and arcs once its corners are settled."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from striation.meshing.cad.biarcs import RESOLUTION, bent, rounded
from striation.meshing.cad.checks import LENGTH_TOLERANCE
from striation.meshing.cad.curves import FLAT_ARC, centre_through, follow_between, is_line_or_arc
from striation.meshing.cad.refusals import CadError, place
from striation.meshing.cad.sampling import Positions, distances_along, turns
from striation.meshing.sections.outline import Point, Side


@dataclass(frozen=True, eq=False)
class Stroke:
    points: Positions
    """A line's ends, an arc's ends and even steps between them, or a dense polyline."""
    sweep: float | None
    """The anticlockwise angle of an arc. It is 0 for a line, and None for any other curve."""
    name: str = ""

    @property
    def length(self) -> float:
        chords = float(distances_along(self.points)[-1])
        return chords / float(np.sinc((self.sweep or 0) / (len(self.points) - 1) / (2 * math.pi)))

    def probes(self) -> Positions:
        """Points at even distances along it."""
        along = distances_along(self.points)
        return np.asarray(np.interp(np.linspace(0, along[-1], 33), along, self.points))

    def sides(self, start: Point, end: Point) -> list[Side]:
        if self.sweep is None:
            sides, _ = follow_between(self.points, complex(*start), complex(*end))
            moved = abs(complex(*start) - self.points[0]) + abs(complex(*end) - self.points[-1])
            _check_length(sum(side.length for side in sides), self.points, 4 * moved)
        else:
            corners = [start, *map(rounded, self.points[1:-1]), end]
            sweep = self.sweep / (len(corners) - 1)
            sides = [bent(first, second, sweep) for first, second in pairwise(corners) if first != second]
        return [replace(side, name=self.name, curve=sides[0].at(0.5)) for side in sides]


def line_stroke(start: complex, end: complex) -> Stroke:
    return Stroke(np.array([start, end]), 0.0)


def arc_stroke(centre: complex, start: complex, sweep: float) -> Stroke:
    if abs(sweep) > 2 * math.pi - 1e-9:  # all circles start alike, so that a duplicate is seen to be one
        start, sweep = centre + abs(start - centre), 2 * math.pi
    pieces = max(1, math.ceil(abs(sweep) / (math.pi / 2) - 1e-6))
    points = centre + (start - centre) * np.exp(1j * np.linspace(0, sweep, pieces + 1))
    return Stroke(points, sweep if abs(sweep) / 8 > FLAT_ARC else 0.0)


def traced_stroke(points: Positions) -> Stroke:
    along = distances_along(points)
    if along[-1] < RESOLUTION:
        return line_stroke(points[0], points[-1])
    if not is_line_or_arc(points, along):
        return Stroke(points, None)
    centre = centre_through(*points[np.searchsorted(along, along[-1] * np.array([0, 0.4, 0.8]))])
    sweep = float(turns(points - complex(*centre)).sum()) if centre else 0.0
    if centre and abs(sweep) / 8 > FLAT_ARC:
        stroke = arc_stroke(complex(*centre), points[0], sweep)
    else:
        stroke = line_stroke(points[0], points[-1])
    _check_length(stroke.length, points, 0.0)
    return stroke


def _check_length(fitted: float, points: Positions, slack: float) -> None:
    drawn = distances_along(points)[-1]
    if abs(fitted - drawn) > LENGTH_TOLERANCE * drawn + slack + RESOLUTION:
        raise CadError(
            f"the curve near {place(rounded(points[len(points) // 2]))} is {drawn:.6g} mm long, but the lines and arcs "
            f"that follow it are {fitted:.6g} mm; redraw it as shorter curves that do not double back"
        )
