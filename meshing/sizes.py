"""The sizes of elements away from the tip's patch."""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from striation.meshing.sections.outline import Floats, Point, Side, above, mirrored
from striation.meshing.sections.section import Section
from striation.meshing.sections.whole_section import WholeSection

GROWTH = 0.45
"""The element size grows by this much per unit of distance from whatever needs small elements."""
ARC_SIZE = 0.3
"""The size of the elements on an arc, over its radius."""
HEATED_GROWTH = 0.06
"""The element size along a heated edge grows by this much per unit of distance from the tip."""


@dataclass(frozen=True)
class Sizes:
    at_tip: float
    largest: float
    heated_edges: Collection[str] = ()
    on_heated_edges: float = math.inf
    scale: float = 1.0
    finer_within: float = 0.0
    """Within this distance of the tip, elements are half as large as usual."""


def largest_size(section: Section) -> float:
    """Give the size that no element of the section may exceed."""
    usual = min(section.span - section.mouth_length, section.half_height) / 2
    if not isinstance(section, WholeSection):
        return usual
    # The crack's own wall says little about the rest, which may be a thin web or a massive hub.
    thickness = 2 * section.area / sum(side.length for side in section.sides)
    return thickness / 2 if section.searching else min(max(usual, thickness / 4), thickness)


def is_searching(section: Section) -> bool:
    """Tell whether the crack's mouth is provisional, because the worst initiation site is yet to be found."""
    return isinstance(section, WholeSection) and section.searching


def set_sizes(gmsh: Any, section: Section, crack_length: float, sizes: Sizes, root_radius: float = 0.0) -> None:
    """Give gmsh the element size as the least of several formulas, each of which grows away from one feature."""
    formulas = [f"{sizes.largest:.12f}", f"{sizes.at_tip:.12f} + {GROWTH} * Sqrt(x^2 + y^2)"]
    if sizes.finer_within:
        beyond = f"Max(0, Sqrt(x^2 + y^2) - {sizes.finer_within:.12f})"
        formulas.append(f"{sizes.at_tip:.12f} + {GROWTH} * (Sqrt(x^2 + y^2) / 2 + {beyond})")
    for chord, size, along in _fine_chords(section, crack_length, sizes, root_radius):
        formulas.append(f"{size:.12f} + {along} * Sqrt(x^2 + y^2) + {GROWTH} * {_distance_formula(*chord)}")
    field, tags = gmsh.model.mesh.field, []
    for formula in formulas:
        tags.append(field.add("MathEval"))
        field.setString(tags[-1], "F", f"({formula}) * {sizes.scale:.12f}")
    least = field.add("Min")
    field.setNumbers(least, "FieldsList", tags)
    field.setAsBackgroundMesh(least)


def sizes_at(points: Floats, section: Section, crack_length: float, sizes: Sizes, root_radius: float) -> Floats:
    """Evaluate the element size that `set_sizes` prescribes, at points measured from the tip."""
    distances = np.hypot(*points.T)
    found = np.minimum(sizes.largest, sizes.at_tip + GROWTH * distances)
    if sizes.finer_within:
        found = np.minimum(
            found, sizes.at_tip + GROWTH * (distances / 2 + np.maximum(distances - sizes.finer_within, 0))
        )
    for chord, size, along in _fine_chords(section, crack_length, sizes, root_radius):
        found = np.minimum(found, size + along * distances + GROWTH * Side(*chord).distance(points))
    return np.asarray(sizes.scale * found)


def _fine_chords(
    section: Section, crack_length: float, sizes: Sizes, root_radius: float
) -> Iterator[tuple[tuple[Point, Point], float, float]]:
    fine = [
        (section.from_tip((side,), crack_length)[0], size, along) for side, size, along in _fine_sides(section, sizes)
    ]
    for side, size, along in (*fine, *_cut_arcs(section, crack_length, root_radius)):
        yield from ((chord, size, along) for chord in pairwise(side.polyline(math.pi / 6)))


def paved_cells(section: Section, sizes: Sizes) -> float:
    """Estimate the number of cells outside the tip's patch without meshing."""
    along_sides = sum(
        min(side.length, section.area / sizes.largest) / (size + along * side.length / 4) / GROWTH
        for side, size, along in _fine_sides(section, sizes)
    )
    return (section.area / sizes.largest**2 + along_sides) / sizes.scale**2


def _fine_sides(section: Section, sizes: Sizes) -> Iterator[tuple[Side, float, float]]:
    """Yield each side that needs small elements, their size, and the growth of that size with distance from the tip."""
    for side in (*section.sides, *section.interfaces):
        if side.centre:  # gmsh gives an arc that is much shorter than this size one element, which cannot be paired.
            yield side, min(ARC_SIZE * side.radius, side.length), 0.0
        if side.name in sizes.heated_edges:
            yield side, sizes.on_heated_edges, 0.0 if is_searching(section) else HEATED_GROWTH
    for side in section.interfaces:  # A thin layer needs elements that are not much longer than it is thick.
        middle = np.array([side.at(0.5)])
        gaps = [float(other.distance(middle)[0]) for other in (*section.sides, *section.interfaces)]
        yield side, 2 * min(gap for gap in gaps if gap > 1e-4 * sizes.largest), 0.0


def _cut_arcs(section: Section, crack_length: float, root_radius: float) -> Iterator[tuple[Side, float, float]]:
    """Yield the arcs at the mouth that the slit cuts too short for the element size of the whole arc."""
    if root_radius:
        sides = section.from_tip(section.boundary, crack_length)
        cut = [
            above(sides, root_radius)[0],
            *([] if section.symmetric else mirrored(above(mirrored(sides), root_radius)[:1])),
        ]
        yield from ((side, side.length, 0.0) for side in cut if side.centre and side.length < ARC_SIZE * side.radius)


def _distance_formula(start: Point, end: Sequence[float]) -> str:
    x, y = f"(x - ({start[0]:.12f}))", f"(y - ({start[1]:.12f}))"
    length = math.dist(start, end)
    dx, dy = (f"({(end[axis] - start[axis]) / length:.12f})" for axis in (0, 1))
    along = f"Max(0, Min({length:.12f}, {x} * {dx} + {y} * {dy}))"
    return f"Sqrt(({x} - {along} * {dx})^2 + ({y} - {along} * {dy})^2)"
