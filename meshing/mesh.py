"""The meshes that the solver receives."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from striation.meshing.sections.outline import Floats
from striation.meshing.sections.section import Edge, Section

Indices = NDArray[np.int64]

ROOT_POINTS = 8
UNDER_ROOT = 1.06
"""The distance of the root's sample points from the centre of the slit's round root, in root radii."""


class MeshingError(RuntimeError):
    """gmsh is missing a system library, or gave no usable mesh."""


@dataclass(frozen=True, eq=False)
class Mesh:
    section: Section
    points: Floats
    """The nodes' coordinates in mm, as (node, xy)."""
    cells: Indices
    """The nodes of each cell, anticlockwise in VTK order. Cells are triangles, or quads of four or nine nodes."""
    edges: Mapping[str, Indices]
    """The cell sides on each named boundary, as `cell_sides` gives them."""

    def sides(self, names: Iterable[str]) -> Indices:
        return np.unique(np.concatenate([self.edges[name] for name in self.section.named(names)]), axis=0)

    def nodes(self, *names: str) -> Indices:
        return np.unique(self.sides(names))

    @property
    def cell_materials(self) -> Indices:
        return self.section.materials_at(self.points[self.cells][..., :2].mean(axis=1))


@dataclass(frozen=True, eq=False)
class CrackMesh(Mesh):
    """A mesh with a slit for the crack, and the points at which the strain near its tip is sampled."""

    crack_length: float
    """The crack's length, which is zero for the uncracked part."""
    sample_distances: Floats
    """How far ahead of the tip the strain is read."""
    sample_height: float
    """How far above the crack plane it is read."""
    layers: Floats | None = None
    """In a solid plate, the z between the layers of hexahedra into which the cells are extruded."""
    sample_depths: tuple[float, ...] = ()
    """In a solid plate, how far below the free surface the strain is read."""
    root_radius: float = 0.0
    """The radius of the slit's round root, or zero if it has none."""

    @property
    def tip(self) -> Floats:
        return self.section.places(self.crack_length)

    @property
    def sample_points(self) -> Floats:
        """The points ahead of the tip at which the strain is read. A solid plate repeats them at each depth."""
        return self._at_depths(self.sample_distances, np.full_like(self.sample_distances, self.sample_height))

    @property
    def root_points(self) -> Floats:
        """The points just under the slit's round root. A solid plate repeats them at each depth.

        They are evenly spaced in y, because that is how J = ∫ W dy weights the root.
        """
        heights = (np.arange(ROOT_POINTS if self.root_radius else 0) + 0.5) / ROOT_POINTS
        heights = heights if self.section.symmetric else np.r_[heights, -heights]
        ahead = self.root_radius * (UNDER_ROOT * np.sqrt(1 - heights**2) - 1)
        return self._at_depths(ahead, UNDER_ROOT * self.root_radius * heights)

    def _at_depths(self, ahead: Floats, above: Floats) -> Floats:
        flat = self.section.placed(np.column_stack([ahead, above]), self.crack_length)
        if self.layers is None:
            return flat
        return np.vstack(
            [np.column_stack([flat, np.full_like(ahead, self.layers[-1] - d)]) for d in self.sample_depths]
        )

    def face_nodes(self, side: int) -> Indices:
        """List the nodes of the upper crack face (`side` = +1) or the lower one (−1), from the mouth to the root."""
        nodes = self.nodes(Edge.FACE)
        ahead, above = self.section.local(self.points[nodes], self.crack_length).T
        return np.asarray(nodes[side * above > 0][np.argsort(ahead[side * above > 0])])


def cell_sides(cells: Indices) -> Indices:
    """List every side of every cell by its start, its end, and its middle node if it has one."""
    corners = cells[:, :4]
    nodes = [corners, np.roll(corners, -1, axis=1)] + ([cells[:, 4:8]] if cells.shape[1] > 4 else [])
    return np.stack(nodes, axis=-1).reshape(-1, len(nodes))
