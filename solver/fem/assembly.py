"""Strains, internal forces and the tangent stiffness of each cell."""

import numpy as np

from striation.materials.jit import inlined, kernel, scratch
from striation.solver.fem.elements import StrainOperator
from striation.solver.tensors import Floats, Indices, Mask

USUAL_SIZE = 18  # Most cells have this many unknowns. A size known at compile time lets a kernel's loops unroll.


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
        """Integrate the cells whose tangent may have changed, and return which they are."""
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
    if matrix.shape[3] == USUAL_SIZE:
        _strains_of(matrix, unknowns, displacement, strain, USUAL_SIZE)
    else:
        _strains_of(matrix, unknowns, displacement, strain, matrix.shape[3])


@inlined
def _strains_of(matrix: Floats, unknowns: Indices, displacement: Floats, strain: Floats, size: int) -> None:
    rows, local = matrix.shape[1] * matrix.shape[2], scratch()
    entries, values = matrix.reshape(-1), strain.reshape(-1)
    for cell in range(len(matrix)):
        for a in range(size):
            local[a] = displacement[unknowns[cell, a]]
        for row in range(cell * rows, (cell + 1) * rows):
            total = 0.0
            for a in range(size):
                total += entries[np.uintp(row * size + a)] * local[a]
            values[np.uintp(row)] = total


@kernel
def _add_forces(matrix: Floats, unknowns: Indices, volumes: Floats, stress: Floats, force: Floats) -> None:
    if matrix.shape[3] == USUAL_SIZE:
        _add_forces_of(matrix, unknowns, volumes, stress, force, USUAL_SIZE)
    else:
        _add_forces_of(matrix, unknowns, volumes, stress, force, matrix.shape[3])


@inlined
def _add_forces_of(
    matrix: Floats, unknowns: Indices, volumes: Floats, stress: Floats, force: Floats, size: int
) -> None:
    (cells, points, components, _), local, entries = matrix.shape, scratch(), matrix.reshape(-1)
    for cell in range(cells):
        for a in range(size):
            local[a] = 0.0
        for point in range(points):
            for i in range(components):
                weighted = volumes[cell, point] * stress[cell * points + point, i]
                row = (cell * points + point) * components + i
                for a in range(size):
                    local[a] += entries[np.uintp(row * size + a)] * weighted
        for a in range(size):
            force[unknowns[cell, a]] += local[a]


@kernel
def _integrate(matrix: Floats, volumes: Floats, tangent: Floats, chosen: Mask, cell_matrices: Floats) -> None:
    if matrix.shape[3] == USUAL_SIZE:
        _integrate_of(matrix, volumes, tangent, chosen, cell_matrices, 4, USUAL_SIZE)
    else:
        _integrate_of(matrix, volumes, tangent, chosen, cell_matrices, matrix.shape[2], matrix.shape[3])


@inlined
def _integrate_of(
    matrix: Floats, volumes: Floats, tangent: Floats, chosen: Mask, cell_matrices: Floats, components: int, size: int
) -> None:
    (cells, points, _, _), local, entries = matrix.shape, scratch(), matrix.reshape(-1)
    stacked = matrix.reshape(cells, points * components, size)
    stressed = np.empty((points * components, size))  # DB dV
    for cell in range(cells):
        if not chosen[cell]:
            continue
        for point in range(points):
            for i in range(components):
                for a in range(size):
                    local[a] = 0.0
                for j in range(components):
                    weighted = tangent[cell * points + point, i, j] * volumes[cell, point]
                    row = (cell * points + point) * components + j
                    for a in range(size):
                        local[a] += weighted * entries[np.uintp(row * size + a)]
                for a in range(size):
                    stressed[point * components + i, a] = local[a]
        np.dot(stacked[cell].T, stressed, cell_matrices[cell])
