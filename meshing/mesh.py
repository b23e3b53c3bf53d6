"""The mesh that the solver receives."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from striation.meshing.section import Edge, Section

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]


class MeshingError(RuntimeError):
    """gmsh is missing a system library, or gave no usable mesh."""


@dataclass(frozen=True, eq=False)
class CrackMesh:
    section: Section
    crack_length: float
    points: Floats
    """(node, xy) in mm."""
    cells: Indices
    """Anticlockwise quadrilaterals of four or nine nodes, in VTK order."""
    edges: Mapping[Edge, Indices]
    """The nodes of each named boundary."""
    sample_distances: Floats
    """How far ahead of the tip the strain is read."""
    sample_height: float
    """How far above the crack plane it is read."""

    @property
    def tip_x(self) -> float:
        return self.section.tip_x(self.crack_length)

    @property
    def sample_points(self) -> Floats:
        x = self.tip_x + self.section.growth_direction * self.sample_distances
        return np.column_stack([x, np.full_like(x, self.sample_height)])


def cell_sides(cells: Indices) -> Indices:
    """Every side of every cell: its start, its end, and its middle node if it has one."""
    nodes = [cells[:, :4], np.roll(cells[:, :4], -1, axis=1)] + ([cells[:, 4:8]] if cells.shape[1] > 4 else [])
    return np.stack(nodes, axis=-1).reshape(-1, len(nodes))
