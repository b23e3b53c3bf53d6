"""Strains, internal forces and the tangent stiffness of each cell."""

import numpy as np

from striation.materials.jit import kernel
from striation.solver.fem.elements import StrainOperator
from striation.solver.tensors import Floats, Indices, Mask


def strains(operator: StrainOperator, displacement: Floats) -> Floats:
    """ε = B u, as (point, component)."""
    result = np.empty((operator.point_count, operator.matrix.shape[2]))
    _strains(operator.matrix, operator.unknowns, displacement, result)
    return result


def internal_force(operator: StrainOperator, volumes: Floats, stress: Floats, size: int) -> Floats:
    """f = ∫ Bᵀσ dV"""
    force = np.zeros(size)
    _add_forces(operator.matrix, operator.unknowns, volumes, stress, force)
    return force


class Stiffness:
    """K = ∫ BᵀDB dV for each cell. A cell is integrated anew only while it yields, and once after."""

    def __init__(self, operator: StrainOperator, volumes: Floats) -> None:
        self._operator, self._volumes = operator, volumes
        cells, size = operator.unknowns.shape
        self.cell_matrices = np.empty((cells, size, size))
        self._not_elastic: Mask = np.ones(cells, dtype=np.bool_)

    def update(self, tangent: Floats, yielding: Mask, new_moduli: bool = False) -> Mask:
        """Return which cells changed."""
        cell_yields = np.asarray(yielding.reshape(self._volumes.shape).any(axis=1))
        changed, self._not_elastic = cell_yields | self._not_elastic | new_moduli, cell_yields
        _integrate(self._operator.matrix, self._volumes, tangent, changed, self.cell_matrices)
        return np.asarray(changed)

    def product(self, vector: Floats, cells: Indices) -> Floats:
        """K x, summed over these cells only."""
        unknowns = self._operator.unknowns[cells]
        local = self.cell_matrices[cells] @ vector[unknowns][..., None]
        return np.asarray(np.bincount(unknowns.ravel(), local.ravel(), len(vector)), dtype=np.float64)


@kernel
def _strains(matrix: Floats, unknowns: Indices, displacement: Floats, strain: Floats) -> None:
    cells, points, components, size = matrix.shape
    local = np.empty(size)
    for cell in range(cells):
        for a in range(size):
            local[a] = displacement[unknowns[cell, a]]
        for point in range(points):
            for i in range(components):
                total = 0.0
                for a in range(size):
                    total += matrix[cell, point, i, a] * local[a]
                strain[cell * points + point, i] = total


@kernel
def _add_forces(matrix: Floats, unknowns: Indices, volumes: Floats, stress: Floats, force: Floats) -> None:
    cells, points, components, size = matrix.shape
    for cell in range(cells):
        local = np.zeros(size)
        for point in range(points):
            for i in range(components):
                weighted = volumes[cell, point] * stress[cell * points + point, i]
                for a in range(size):
                    local[a] += matrix[cell, point, i, a] * weighted
        for a in range(size):
            force[unknowns[cell, a]] += local[a]


@kernel
def _integrate(matrix: Floats, volumes: Floats, tangent: Floats, chosen: Mask, cell_matrices: Floats) -> None:
    cells, points, components, size = matrix.shape
    stacked = matrix.reshape(cells, points * components, size)
    stressed = np.empty((points * components, size))  # DB dV
    for cell in range(cells):
        if not chosen[cell]:
            continue
        for point in range(points):
            for i in range(components):
                row = point * components + i
                for a in range(size):
                    stressed[row, a] = 0.0
                for j in range(components):
                    weighted = tangent[cell * points + point, i, j] * volumes[cell, point]
                    for a in range(size):
                        stressed[row, a] += weighted * matrix[cell, point, j, a]
        np.dot(stacked[cell].T, stressed, cell_matrices[cell])
