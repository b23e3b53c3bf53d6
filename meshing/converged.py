"""The `converged` tip: a slit one segment wide with a round root, in biquadratic quadrilaterals.

A structured patch surrounds the root. gmsh paves the rest with elements that keep growing at the same rate.
"""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

import numpy as np

from striation.meshing.backend import gmsh_model, read_mesh
from striation.meshing.mesh import CrackMesh, Mesh, MeshingError
from striation.meshing.patch import CORE_RINGS, FRONT_SECTORS, RING_GROWTH
from striation.meshing.paving import draw
from striation.meshing.sections.outline import Floats
from striation.meshing.sections.section import Section
from striation.meshing.sizes import GROWTH, Sizes, is_searching, largest_size, paved_cells, set_sizes

CLEARANCE = 2
"""The distance, in segments, that the tip's structured patch needs between the tip and each side of the section."""

CRAMPED = 2.9
"""With fewer segments than this between the tip and a side, the patch shrinks and needs finer elements."""
HEATED_DIVISIONS = 10
"""The wall's thickness over the size of the elements on a heated edge."""
RETRIES = (1.0, 0.87, 0.75, 0.6)
"""Factors on the element size to try in turn. Paving can fold an element, and seldom does so at another size."""
MOST_OVERSIZE = 5.0
"""Where sizes fall steeply, paving can leave a fan of slivers. A cell this many times too long shows that."""
DELAUNAY = {"Mesh.Algorithm": 5}
"""gmsh's Delaunay mesher gives less regular cells than its frontal one, but follows steep sizes."""
MOST_SIZE_SCALE = 1.5
"""The most by which a rough mesh enlarges the paved elements. Beyond that, their sizes fall too steeply to pave."""

PAVING_OPTIONS = {
    "Mesh.Algorithm": 6,
    "Mesh.SubdivisionAlgorithm": 0,
    "Mesh.MeshSizeExtendFromBoundary": 0,
    "Mesh.MeshSizeFromPoints": 0,
    "Mesh.LcIntegrationPrecision": 1e-4,  # The default of 1e-9 spaces nodes no better, and takes most of the time.
}
_OPTIONS: dict[str, float] = {
    **PAVING_OPTIONS,
    "Mesh.RecombineAll": 1,
    "Mesh.RecombinationAlgorithm": 2,  # This pairs triangles at double size and splits them, so none is left.
    "Mesh.MinimumLineNodes": 3,  # Otherwise a very short line gets one element, which cannot be paired.
    "Mesh.ElementOrder": 2,
    "Mesh.SecondOrderIncomplete": 0,
}


@lru_cache(maxsize=8)
def converged_mesh(
    section: Section, crack_length: float, segment: float, refinement: float = 1, heated_edges: tuple[str, ...] = ()
) -> CrackMesh:
    """Mesh a section around a slit one segment wide. The strain is sampled on the ligament, at segment centres."""
    root_radius, sizes = segment / 2 if crack_length else 0.0, _sizes(section, refinement, heated_edges)
    if (cramped := cramped_refinement(section, crack_length, segment)) > 1:
        refinement, sizes = refinement * cramped, replace(sizes, finer_within=2 * CRAMPED * segment)
    if not crack_length:
        sizes = replace(sizes, at_tip=sizes.largest if is_searching(section) else segment / 2)
    options: dict[str, float] = _OPTIONS | (DELAUNAY if sizes.scale > 1 else {})
    for factor in RETRIES:
        try:
            scaled = replace(sizes, scale=sizes.scale * factor)
            mesh = _paved(section, crack_length, root_radius, refinement, scaled, options)
            if _oversize(mesh, crack_length, max(sizes.at_tip, root_radius)) > MOST_OVERSIZE * scaled.scale:
                options = options | DELAUNAY
                raise MeshingError("gmsh left the elements near the crack too large; change model.refinement")
            break
        except MeshingError:
            if factor == RETRIES[-1]:
                raise
    samples = _sampled_centres(section.span - crack_length, segment)
    return CrackMesh(section, mesh.points, mesh.cells, mesh.edges, crack_length, samples, 0.0, root_radius=root_radius)


def sharp_mesh(
    section: Section, crack_length: float, slenderness: float, refinement: float = 1, heated_edges: tuple[str, ...] = ()
) -> CrackMesh:
    """Mesh a section for results that belong to a sharp crack, such as K and the limit load.

    The slit is `slenderness` times narrower than the distance from its tip to the nearest side.
    """
    slit = section.tip_clearance(crack_length) / slenderness
    if refinement < 1:
        with suppress(MeshingError):  # A rough mesh only saves time, so the usual one can take its place.
            return converged_mesh(section, crack_length, slit, refinement, heated_edges)
    return converged_mesh(section, crack_length, slit, max(refinement, 1), heated_edges)


def cramped_refinement(section: Section, crack_length: float, segment: float) -> int:
    """Give the extra refinement that a tip needs when it is close to a side."""
    return 2 if crack_length and section.tip_clearance(crack_length) < CRAMPED * segment else 1


def converged_unknowns(section: Section, segment: float, refinement: int, heated_edges: tuple[str, ...] = ()) -> int:
    """Estimate the number of unknowns without meshing."""
    rings = CORE_RINGS + math.log(section.span / segment, RING_GROWTH)
    rings *= 1 if section.symmetric else 2
    cells = rings * (FRONT_SECTORS + 2 * CORE_RINGS) + paved_cells(section, _sizes(section, 1, heated_edges))
    return round(8 * cells) * refinement**2


def _sizes(section: Section, refinement: float, heated_edges: tuple[str, ...]) -> Sizes:
    largest = largest_size(section)
    return Sizes(0.0, largest, heated_edges, 2 * largest / HEATED_DIVISIONS, min(1 / refinement, MOST_SIZE_SCALE))


def _paved(
    section: Section,
    crack_length: float,
    root_radius: float,
    refinement: float,
    sizes: Sizes,
    options: Mapping[str, float],
) -> Mesh:
    with gmsh_model(options) as gmsh:
        draw(gmsh, section, crack_length, root_radius, refinement, sizes)
        # Sizes must stay above zero inside the patch, though it ignores them.
        set_sizes(gmsh, section, crack_length, replace(sizes, at_tip=sizes.at_tip or 1e-3 * root_radius), root_radius)
        gmsh.model.mesh.generate(2)
        return read_mesh(gmsh, section, crack_length, root_radius)


def _oversize(mesh: Mesh, crack_length: float, at_tip: float) -> float:
    """Give the most by which a cell exceeds the size that its distance from the tip allows."""
    corners = mesh.section.local(mesh.points, crack_length)[mesh.cells[:, :4]]
    longest = np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=-1).max(axis=1)
    return float(np.max(longest / (at_tip + GROWTH * np.linalg.norm(corners, axis=-1).min(axis=1))))


def _sampled_centres(ligament: float, segment: float) -> Floats:
    """Choose the segment centres to sample: all of them near the tip, and then at distances about 10% apart."""
    indices = [0]
    while (following := indices[-1] + 1 + indices[-1] // 10) + 1 <= ligament / segment:
        indices.append(following)
    return np.asarray(np.round((np.array(indices) + 0.5) * segment, 12))
