"""The `published` tip: the papers' grid of bilinear quadrilaterals around a square slit end."""

from typing import Any

import numpy as np

from striation.meshing.backend import gmsh_model, read_mesh
from striation.meshing.mesh import CrackMesh
from striation.meshing.sections.outline import Floats
from striation.meshing.sections.section import Section

# Element sizes in mm from the tip, recovered from the element centres in the papers' strain tables.
SIZES = (0.05, 0.05, 0.05, 0.06, 0.09, 0.1444, 0.2024, 0.283, 0.3966, 0.555, 0.777,
         1.088, 1.523, 2.132, 2.985, 2.605, 3.8)  # fmt: skip
SLIT_WIDTH = 2 * SIZES[0]
GROWTH = 1.3
LEAST_DIVISIONS = 10
"""No element is longer than the section divided by this."""


def published_mesh(section: Section, crack_length: float, refinement: int = 1) -> CrackMesh:
    """Mesh a rectangle as the papers do. The strain is read at the centres of the row of elements on the ligament."""
    ahead, behind, above = (_divided(lines, refinement) for lines in _grid_lines(section, crack_length))
    with gmsh_model({"Mesh.ElementOrder": 1, "Mesh.SubdivisionAlgorithm": 0}) as gmsh:
        geo = gmsh.model.geo
        tip = [(0, geo.addPoint(0, 0, 0))]
        corner, root = _sweep(geo, tip, (0, 1), above[: refinement + 1])[:2]
        riser = _sweep(geo, [corner], (0, 1), above[refinement:])[1]
        _sweep(geo, [root, riser], (1, 0), ahead)
        _sweep(geo, [riser], (-1, 0), behind)
        geo.synchronize()
        gmsh.model.mesh.generate(2)
        mesh = read_mesh(gmsh, section, crack_length, SIZES[0])
    centres = (ahead[1:] + ahead[:-1]) / 2
    return CrackMesh(section, mesh.points, mesh.cells, mesh.edges, crack_length, centres[:-refinement], above[1] / 2)


def published_unknowns(section: Section, crack_length: float, refinement: int) -> int:
    """Count the unknowns without meshing."""
    ahead, behind, above = _grid_lines(section, crack_length)
    return 2 * (len(ahead) + len(behind)) * len(above) * refinement**2


def _grid_lines(section: Section, crack_length: float) -> tuple[Floats, Floats, Floats]:
    """Give the distances of the grid lines ahead of, behind and above the tip."""
    across = section.span / LEAST_DIVISIONS
    along = max(section.span, section.half_height) / LEAST_DIVISIONS
    return (
        _graded(section.span - crack_length, across),
        _graded(crack_length, across),
        _graded(section.half_height, along),
    )


def _graded(extent: float, largest: float) -> Floats:
    """Space grid lines from the tip. The last element takes up the remainder, so the others are always the same."""
    lines, size = [0.0], SIZES[0]
    while lines[-1] + 1.5 * size < extent:
        lines.append(lines[-1] + size)
        size = SIZES[len(lines) - 1] if len(lines) <= len(SIZES) else size * GROWTH
        size = min(size, max(largest, SIZES[0]))
    return np.array([*lines, extent])


def _divided(lines: Floats, parts: int) -> Floats:
    index = np.arange(len(lines))
    return np.asarray(np.interp(np.arange(index[-1] * parts + 1) / parts, index, lines))


def _sweep(geo: Any, entities: list[Any], direction: tuple[int, int], lines: Floats) -> Any:
    extent = lines[-1] - lines[0]
    layers = (lines[1:] - lines[0]) / extent
    dx, dy = extent * np.array(direction)
    return geo.extrude(entities, dx, dy, 0, [1] * len(layers), layers.tolist(), recombine=True)
