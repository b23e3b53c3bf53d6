"""The meshes that the solver receives."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from striation.meshing.sections.outline import Floats
from striation.meshing.sections.section import Edge, Section

Indices = NDArray[np.int64]

ROOT_POINTS = 8
UNDER_ROOT = 1.06  # their distance from the root's centre, in its radii


class MeshingError(RuntimeError):
    """gmsh is missing a system library, or gave no usable mesh."""


@dataclass(frozen=True, eq=False)
class Mesh:
    section: Section
    points: Floats
    """(node, xy) in mm."""
    cells: Indices
    """Anticlockwise, in VTK order: triangles, or quadrilaterals of four or nine nodes."""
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
    crack_length: float
    """Zero for the part before a crack has formed."""
    sample_distances: Floats
    """How far ahead of the tip the strain is read."""
    sample_height: float
    """How far above the crack plane it is read."""
    layers: Floats | None = None
    """In a solid plate, the z between the layers of hexahedra into which the cells are extruded."""
    sample_depths: tuple[float, ...] = ()
    """In a solid plate, how far below the free surface the strain is read."""
    root_radius: float = 0.0
    """Zero where there is no round root."""

    @property
    def tip(self) -> Floats:
        return self.section.places(self.crack_length)

    @property
    def sample_points(self) -> Floats:
        """Depth by depth."""
        return self._at_depths(self.sample_distances, np.full_like(self.sample_distances, self.sample_height))

    @property
    def root_points(self) -> Floats:
        """Just under the round root, depth by depth. They are evenly spaced in y, as J = ∫ W dy weights the root."""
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
        """Above the crack's plane for +1, below it for −1; from the mouth to the root."""
        nodes = self.nodes(Edge.FACE)
        ahead, above = self.section.local(self.points[nodes], self.crack_length).T
        return np.asarray(nodes[side * above > 0][np.argsort(ahead[side * above > 0])])


def cell_sides(cells: Indices) -> Indices:
    """Every side of every cell: its start, its end, and its middle node if it has one."""
    corners = cells[:, :4]
    nodes = [corners, np.roll(corners, -1, axis=1)] + ([cells[:, 4:8]] if cells.shape[1] > 4 else [])
    return np.stack(nodes, axis=-1).reshape(-1, len(nodes))
