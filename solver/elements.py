"""From scikit-fem's bases to the arrays that the kernels need: ε = B u at each point, and its volume.

Unknown 2n is node n's x displacement and 2n + 1 its y displacement. Four-node cells are plain, fully
integrated bilinear elements, which lock in plastic flow. Nine-node cells have their volume strain
projected on linear functions (the Q2/P1 element), which does not lock.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import skfem

from striation.meshing.section import StressState
from striation.solver.tensors import SQRT2, Floats, Indices

_MESH_TYPES = {4: (skfem.MeshQuad1, 3), 9: (skfem.MeshQuad2, 5)}  # with the degree integrated exactly
_SIDE_ELEMENTS = {4: skfem.ElementLineP1, 9: skfem.ElementLineP2}

Traction = Callable[[Floats, Floats], Floats]
"""From x and the outward normal (direction first) at points of the boundary, to the traction there."""


@dataclass(frozen=True, eq=False)
class StrainOperator:
    """The strain at some points of some cells, from those cells' unknowns."""

    unknowns: Indices
    """(cell, local unknown)"""
    matrix: Floats
    """B: (cell, point, component, local unknown)"""
    owners: Indices
    """The cells' numbers in the mesh."""
    shape_values: Floats
    """(cell, point, node)"""

    @property
    def point_count(self) -> int:
        return int(self.matrix.shape[0] * self.matrix.shape[1])


class Elements:
    """A mesh with its scikit-fem basis."""

    def __init__(self, points: Floats, cells: Indices, state: StressState) -> None:
        self.points, self.cells, self.state = points, cells, state
        mesh_type, self._degree = _MESH_TYPES[cells.shape[1]]
        mesh = mesh_type(np.ascontiguousarray(points.T), np.ascontiguousarray(cells.T))
        self.basis = skfem.CellBasis(mesh, mesh.elem(), intorder=self._degree)
        self.shapes = Shapes.of([function[0] for function in self.basis.basis])
        self.coordinates: Floats = np.einsum("cpn,cnd->cpd", self.shapes.value, points[cells])
        self.volumes: Floats = self.basis.dx * self._thickness(self.coordinates[..., 0])
        """(cell, point): per unit thickness, or per radian."""
        self._volume_fit: Floats | None = None
        plain = self._operator(np.arange(len(cells)), self.shapes)
        if cells.shape[1] == 9 and state is not StressState.PLANE_STRESS:
            linear = self._linear_functions(plain)
            weighted = (linear * self.volumes[..., None]).transpose(0, 2, 1)
            self._volume_fit = np.linalg.solve(weighted @ linear, weighted @ plain.matrix[:, :, :3].sum(axis=2))
        self.strain_operator = self._with_fitted_volume(plain)

    @property
    def unknown_count(self) -> int:
        return self.points.size

    def probe(self, points: Floats) -> StrainOperator:
        """The strain at given points."""
        owners = self._owners(points)
        mapping, element = self.basis.mapping, self.basis.elem
        local = mapping.invF(points.T[:, :, None], tind=owners, newton_tol=1e-6)
        functions = [element.gbasis(mapping, local, i, tind=owners)[0] for i in range(self.cells.shape[1])]
        return self._with_fitted_volume(self._operator(owners, Shapes.of(functions)))

    def at_points(self, operator: StrainOperator, nodal: Floats) -> Floats:
        """A nodal field at the operator's points."""
        return np.asarray(np.einsum("cpn,cn->cp", operator.shape_values, nodal[self.cells[operator.owners]]).ravel())

    def edge_load(self, sides: Indices, traction: Traction) -> Floats:
        """The nodal forces of a traction on these sides of cells."""
        # Not a FacetBasis: its inverse mapping fails to converge in very slender cells.
        line = _SIDE_ELEMENTS[self.cells.shape[1]]()
        along, weights = skfem.quadrature.get_quadrature(line, self._degree)
        value, slope = map(np.array, zip(*(line.lbasis(along, i) for i in range(sides.shape[1])), strict=True))
        x = self.points[sides, 0] @ value
        dx, dy = np.einsum("snd,np->dsp", self.points[sides], slope[:, 0])
        length = np.hypot(dx, dy)
        pull = traction(x, np.array([dy, -dx]) / length) * length * self._thickness(x) * weights
        forces = np.zeros_like(self.points)
        np.add.at(forces, sides, np.einsum("dsp,np->snd", pull, value))
        return forces.ravel()

    def radial_load(self, per_volume: Floats) -> Floats:
        """The nodal forces of a body force along x, given at the integration points."""
        forces = np.zeros_like(self.points)
        np.add.at(forces[:, 0], self.cells, np.einsum("cp,cpn->cn", per_volume * self.volumes, self.shapes.value))
        return forces.ravel()

    def _thickness(self, x: Floats) -> Floats:
        return x if self.state is StressState.AXISYMMETRIC else np.ones_like(x)

    def _operator(self, owners: Indices, shapes: "Shapes") -> StrainOperator:
        cells = self.cells[owners]
        matrix = np.zeros((*shapes.value.shape[:2], 4, 2 * cells.shape[1]))
        matrix[..., 0, 0::2] = shapes.gradient[0]
        matrix[..., 1, 1::2] = shapes.gradient[1]
        matrix[..., 3, 0::2] = shapes.gradient[1] / SQRT2
        matrix[..., 3, 1::2] = shapes.gradient[0] / SQRT2
        if self.state is StressState.AXISYMMETRIC:
            radius = np.einsum("cpn,cn->cp", shapes.value, self.points[cells, 0])
            matrix[..., 2, 0::2] = shapes.value / radius[..., None]
        return StrainOperator(
            (2 * cells[:, :, None] + np.arange(2)).reshape(len(cells), -1), matrix, owners, shapes.value
        )

    def _linear_functions(self, operator: StrainOperator) -> Floats:
        """1, x and y at the operator's points, scaled to each cell."""
        nodes = self.points[self.cells[operator.owners]]
        offset = (operator.shape_values @ nodes - nodes.mean(axis=1, keepdims=True)) / np.ptp(nodes, axis=1)[:, None]
        return np.concatenate([np.ones_like(offset[..., :1]), offset], axis=-1)

    def _with_fitted_volume(self, operator: StrainOperator) -> StrainOperator:
        if self._volume_fit is not None:
            fitted = self._linear_functions(operator) @ self._volume_fit[operator.owners]
            operator.matrix[:, :, :3] += (fitted - operator.matrix[:, :, :3].sum(axis=2))[:, :, None] / 3
        return operator

    def _owners(self, points: Floats) -> Indices:
        """The cell whose corner polygon holds each point most deeply."""
        corners = self.points[self.cells[:, :4]]
        side = np.roll(corners, -1, axis=1) - corners
        offset = points[:, None, None] - corners
        depth = (side[..., 0] * offset[..., 1] - side[..., 1] * offset[..., 0]) / np.linalg.norm(side, axis=-1)
        return np.asarray(depth.min(axis=2).argmax(axis=1))


@dataclass(frozen=True, eq=False)
class Shapes:
    value: Floats
    """(cell, point, node)"""
    gradient: Floats
    """(direction, cell, point, node)"""

    @classmethod
    def of(cls, functions: list[Any]) -> Self:
        return cls(
            np.stack([np.asarray(function) for function in functions], axis=-1),
            np.stack([function.grad for function in functions], axis=-1),
        )
