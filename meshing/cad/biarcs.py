"""Lines and arcs along a dense polyline, in pairs that keep its direction at both ends and so meet smoothly."""

import cmath
import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from striation.meshing.cad.refusals import MAX_SIDES, too_detailed
from striation.meshing.cad.sampling import MOST_TURN, Positions, distances_along, turns
from striation.meshing.sections.outline import Floats, Point, Side

# A wave of slope s on a surface changes the stress there by 2s, whatever its size. So it is the limit on direction
# that keeps a small notch in a large part.
DIRECTION_TOLERANCE = math.radians(0.2)
RESOLUTION = 1e-5  # mm: so close a fit may have any direction, or a point of endless curvature would take endless sides
DECIMALS = 6
_MARGIN = 0.85  # of a distance, for what lies between the samples
_FLAT_SWEEP = 5e-4  # a flatter arc is a line, since its centre is too far away for the mesher
_MOST_LEAN = 0.8  # of a pair's ends from its chord, which keeps each arc within about a quarter turn
_LEAST_STRAIGHT = 0.01  # of a stretch's length


def rounded(point: complex) -> Point:
    """Rounding puts points that were meant to be on the crack plane, or in line, exactly there."""
    return round(float(point.real), DECIMALS) + 0.0, round(float(point.imag), DECIMALS) + 0.0


def follow(points: Positions, tolerance: float) -> list[Side]:
    """Fit lines and arcs that stay within `tolerance` and `DIRECTION_TOLERANCE` of every chord."""
    sides: list[Side] = []
    for first, last in pairwise([0, *_corners(points), len(points) - 1]):
        for piece in _Stretch(points[first : last + 1], tolerance).pieces():
            sides += piece
            if len(sides) > MAX_SIDES:
                raise too_detailed([side.start for side in sides])
    return sides


def _corners(points: Positions) -> list[int]:
    """Find the corners. A corner turns at one point, whereas a tight bend turns at its neighbours too."""
    turn = np.pad(np.abs(turns(np.diff(points))), 1)
    return [int(index) + 1 for index in np.flatnonzero(turn[1:-1] > np.maximum(MOST_TURN, turn[:-2] + turn[2:]))]


class _Stretch:
    """A part of a curve that has no corner."""

    def __init__(self, points: Positions, tolerance: float) -> None:
        self._points, self._tolerance = points, tolerance
        self._along, self._tangents = distances_along(points), _tangents(points)

    def pieces(self) -> Iterator[list[Side]]:
        reached = 0
        for first, last in self._level_or_upright_runs():
            if first >= reached:
                yield from self._longest_pieces(reached, first)
                yield [Side(rounded(self._points[first]), rounded(self._points[last]))]
                reached = last
        yield from self._longest_pieces(reached, len(self._points) - 1)

    def _level_or_upright_runs(self) -> list[tuple[int, int]]:
        """Find horizontal and vertical runs.

        They must stay exact, as they may be the crack plane, axis or a named edge.
        """
        runs = []
        for coordinate in (self._points.real, self._points.imag):
            sloping = np.abs(np.diff(coordinate)) > _FLAT_SWEEP / 2 * np.diff(self._along)
            steps = np.flatnonzero(sloping | (np.diff(coordinate.round(DECIMALS)) != 0))
            firsts, lasts = np.append(0, steps + 1), np.append(steps, len(coordinate) - 1)
            long = self._along[lasts] - self._along[firsts] > max(_LEAST_STRAIGHT * self._along[-1], RESOLUTION)
            runs += [(int(first), int(last)) for first, last in zip(firsts[long], lasts[long], strict=True)]
        return sorted(runs)

    def _longest_pieces(self, first: int, last: int) -> Iterator[list[Side]]:
        while first < last:
            reach = self._reach(first, last)
            middle = int(np.searchsorted(self._along, (self._along[first] + self._along[last]) / 2))
            if middle < reach < last and self._fits(middle, last) and self._fits(first, middle):
                reach = middle  # two even pieces mesh better than a long one and a sliver
            yield self._pair(first, reach)
            first = reach

    def _reach(self, first: int, last: int) -> int:
        good, bad = first + 1, last + 1
        while bad - good > 1:
            trial = min((good + bad) // 2, first + max(64, 2 * (good - first)))
            good, bad = (trial, bad) if self._fits(first, trial) else (good, trial)
        return good

    def _leans(self, first: int, last: int) -> tuple[Point, Point, float, float]:
        """A piece's ends, and the angles from its chord to the curve there."""
        start, end = rounded(self._points[first]), rounded(self._points[last])
        back = (complex(*end) - complex(*start)).conjugate()
        return start, end, cmath.phase(self._tangents[first] * back), cmath.phase(self._tangents[last] * back)

    def _pair(self, first: int, last: int) -> list[Side]:
        """Return a biarc: two arcs of equal chords, or one arc where that meets both end directions."""
        start, end, start_lean, end_lean = self._leans(first, last)
        if start == end:
            return []
        if abs(start_lean + end_lean) < _FLAT_SWEEP:
            return [bent(start, end, end_lean - start_lean)]
        half_chord = (complex(*end) - complex(*start)) / 2
        middle = complex(*start) + half_chord * (1 + 1j * math.tan((start_lean - end_lean) / 4))
        joint = (middle.real, middle.imag)
        return [
            bent(start, joint, -(3 * start_lean + end_lean) / 2),
            bent(joint, end, (start_lean + 3 * end_lean) / 2),
        ]

    def _fits(self, first: int, last: int) -> bool:
        start, end, *leans = self._leans(first, last)
        if start == end:
            return bool(self._along[last] - self._along[first] < RESOLUTION)
        if max(map(abs, leans)) > _MOST_LEAN:
            return False
        sides, points = self._pair(first, last), self._points[first : last + 1]
        gaps = [side.distance(np.column_stack([points.real, points.imag])) for side in sides]
        widest_gap = np.min(gaps, axis=0).max()
        if not RESOLUTION < widest_gap / _MARGIN <= self._tolerance:
            return bool(widest_gap <= _MARGIN * RESOLUTION)
        middles = (points[:-1] + points[1:]) / 2
        before_joint = ((middles - complex(*start)) / (complex(*end) - complex(*start))).real < 0.5
        directions = np.where(before_joint, _directions(sides[0], middles), _directions(sides[-1], middles))
        return bool(np.abs(np.angle(np.diff(points) * directions.conj())).max() <= DIRECTION_TOLERANCE - MOST_TURN)


def _tangents(points: Positions) -> Positions:
    """Return the tangent at each point, from the circle through it and its neighbours."""
    chords = np.diff(points)
    if len(chords) == 1:
        return np.repeat(chords, 2)
    lengths, turn = np.abs(chords), turns(chords)
    before: Floats = turn * lengths[:-1] / (lengths[:-1] + lengths[1:])
    leans = np.concatenate([[-before[0]], before, [turn[-1] - before[-1]]])
    return np.asarray(np.append(chords[0], chords) * np.exp(1j * leans))


def bent(start: Point, end: Point, sweep: float) -> Side:
    if abs(sweep) < _FLAT_SWEEP:
        return Side(start, end)
    centre = complex(*start) + (complex(*end) - complex(*start)) / 2 * (1 + 1j / math.tan(sweep / 2))
    return Side(start, end, centre=(centre.real, centre.imag))


def _directions(side: Side, points: Positions) -> Positions:
    if side.centre is None:
        return np.full_like(points, complex(*side.end) - complex(*side.start))
    return 1j * side.sweep * (points - complex(*side.centre))
