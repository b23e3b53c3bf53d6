"""Boundaries made of lines and circular arcs."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Point = tuple[float, float]
_CHORD_ANGLE = math.radians(2)


@dataclass(frozen=True)
class Side:
    """A straight line or, if it has a centre, a circular arc of less than half a turn."""

    start: Point
    end: Point
    name: str = ""
    centre: Point | None = None
    curve: Point | None = None
    """A point that stands for the longer curve of which this side is a piece."""

    @property
    def radius(self) -> float:
        return math.dist(self.start, self.centre) if self.centre else math.inf

    @property
    def sweep(self) -> float:
        """The angle of an arc in radians, positive anticlockwise."""
        if self.centre is None:
            return 0.0
        return float(
            np.angle((complex(*self.end) - complex(*self.centre)) / (complex(*self.start) - complex(*self.centre)))
        )

    @property
    def length(self) -> float:
        return self.radius * abs(self.sweep) if self.centre else math.dist(self.start, self.end)

    @property
    def is_level(self) -> bool:
        return self.centre is None and self.start[1] == self.end[1]

    @property
    def is_upright(self) -> bool:
        return self.centre is None and self.start[0] == self.end[0]

    def at(self, share: float) -> Point:
        """Give the point at this fraction of the side's length."""
        start = complex(*self.start)
        if self.centre is None:
            point = start + share * (complex(*self.end) - start)
        else:
            point = complex(*self.centre) + (start - complex(*self.centre)) * np.exp(1j * share * self.sweep)
        return float(point.real), float(point.imag)

    def polyline(self, chord_angle: float = _CHORD_ANGLE) -> list[Point]:
        chords = max(1, math.ceil(abs(self.sweep) / chord_angle - 1e-9))
        return [self.start, *(self.at(chord / chords) for chord in range(1, chords)), self.end]

    def distance(self, points: Floats) -> Floats:
        z, start, end = points @ np.array([1, 1j]), complex(*self.start), complex(*self.end)
        if self.centre is None:
            return np.asarray(np.abs(z - start - np.clip(((z - start) / (end - start)).real, 0, 1) * (end - start)))
        centre = complex(*self.centre)
        along = np.angle((z - centre) / (start - centre)) / self.sweep
        to_ends = np.minimum(np.abs(z - start), np.abs(z - end))
        return np.asarray(np.where((along >= 0) & (along <= 1), np.abs(np.abs(z - centre) - self.radius), to_ends))

    def tangent(self, share: float) -> complex:
        if self.centre is None:
            return (complex(*self.end) - complex(*self.start)) / self.length
        return 1j * math.copysign(1, self.sweep) * (complex(*self.at(share)) - complex(*self.centre)) / self.radius

    def nearest_share(self, point: Point) -> float:
        """Give the fraction of the side's length at which it is nearest to a point."""
        z, start = complex(*point), complex(*self.start)
        if self.centre is None:
            return float(np.clip(((z - start) / (complex(*self.end) - start)).real, 0, 1))
        middle = complex(*self.at(0.5)) - complex(*self.centre)
        return float(np.clip(0.5 + np.angle((z - complex(*self.centre)) / middle) / self.sweep, 0, 1))

    def crossings(self, height: float) -> list[float]:
        """List the x at which the side meets the line y = height."""
        (x0, y0), (x1, y1), slack = self.start, self.end, 1e-9 * self.length
        if self.centre is None:
            if abs(y1 - y0) <= slack:
                return [x0, x1] if abs(y0 - height) <= slack else []
            places = [x0 + (x1 - x0) * (height - y0) / (y1 - y0)]
        else:
            squared = self.radius**2 - (height - self.centre[1]) ** 2
            places = [self.centre[0] + side * math.sqrt(squared) for side in (-1, 1) if squared >= 0]
        return [x for x in places if self.distance(np.array([[x, height]]))[0] <= 1000 * slack]

    def reversed(self) -> Self:
        return replace(self, start=self.end, end=self.start)

    def moved(self, move: Callable[[Point], Point]) -> Self:
        return replace(self, start=move(self.start), end=move(self.end), centre=self.centre and move(self.centre))


Loop = tuple[Side, ...]


def lines(*steps: Point | str) -> Loop:
    """Join the points by straight sides. A name between two points names that side."""
    sides, name, last = [], "", None
    for step in steps:
        if isinstance(step, str):
            name = step
            continue
        if last is not None and last != step:
            sides.append(Side(last, step, name))
        last, name = step, ""
    return tuple(sides)


def arc(start: Point, end: Point, centre: Point, sweep: float, name: str = "") -> Loop:
    """Make an arc of any angle, in pieces of up to a quarter turn."""
    pieces = math.ceil(abs(sweep) / (math.pi / 2) - 1e-6)
    turns = (complex(*start) - complex(*centre)) * np.exp(1j * sweep * np.arange(1, pieces) / pieces) + complex(*centre)
    points = [start, *((float(z.real), float(z.imag)) for z in turns), end]
    return tuple(Side(first, second, name, centre, curve=start) for first, second in pairwise(points))


def circle(centre: Point, radius: float, name: str = "") -> Loop:
    start = (centre[0] + radius, centre[1])
    return arc(start, start, centre, 2 * math.pi, name)


def polyline(sides: Sequence[Side]) -> list[Point]:
    return [sides[0].start, *(point for side in sides for point in side.polyline()[1:])]


def polygon(loop: Sequence[Side]) -> Any:
    """Make a shapely polygon of the loop, with its arcs replaced by short chords."""
    import shapely

    return shapely.Polygon(polyline(loop))


def enclosed_area(loop: Sequence[Side]) -> float:
    """Give the signed area of a loop, which is positive if it runs anticlockwise."""
    x, y = np.array(polyline(loop)).T
    return float(x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2


def turned_round(loop: Sequence[Side]) -> Loop:
    return tuple(side.reversed() for side in reversed(loop))


def running(loop: Loop, clockwise: bool) -> Loop:
    """Give the loop in the direction that is asked for."""
    return loop if (enclosed_area(loop) < 0) == clockwise else turned_round(loop)


def mirrored(sides: Sequence[Side]) -> Loop:
    """Reflect the sides in y = 0, and reverse their order."""
    return turned_round([side.moved(lambda point: (point[0], -point[1])) for side in sides])


def above(sides: Sequence[Side], height: float) -> Loop:
    """Cut off the start of a chain of sides, up to where it first rises to this height."""
    first = next(index for index, side in enumerate(sides) if side.end[1] > 1.001 * height)
    side, low, high = sides[first], 0.0, 1.0
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if side.at(middle)[1] < height else (low, middle)
    return (replace(side, start=(side.at(high)[0], height)), *sides[first + 1 :])
