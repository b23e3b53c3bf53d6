"""Strains, internal forces and the tangent stiffness, assembled into a pattern that is found once."""

import numpy as np
import scipy.sparse

from striation.materials.jit import kernel
from striation.solver.elements import StrainOperator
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
    """K = ∫ BᵀDB dV, upper triangle only. Only yielding points are integrated anew."""

    def __init__(self, operator: StrainOperator, volumes: Floats, elastic_tangent: Floats, size: int) -> None:
        self._matrix, self._volumes, self._elastic_tangent = operator.matrix, volumes, elastic_tangent
        first, second = (operator.unknowns[:, local] for local in np.triu_indices(operator.unknowns.shape[1]))
        keys, slots = np.unique(
            np.maximum(first, second) * size + np.minimum(first, second), return_inverse=True
        )
        self._slots = slots.reshape(first.shape)
        columns, rows = np.divmod(keys, size)
        starts = np.searchsorted(columns, np.arange(size + 1))
        self.pattern = scipy.sparse.csc_matrix((np.zeros(len(keys)), rows, starts), shape=(size, size))
        self._elastic_values = np.zeros(len(keys))
        everywhere = np.ones(len(elastic_tangent), dtype=np.bool_)
        nothing = np.zeros_like(elastic_tangent)
        _add_stiffness(
            self._matrix, volumes, elastic_tangent, nothing, everywhere, self._slots, self._elastic_values
        )

    def values(self, tangent: Floats, yielding: Mask) -> Floats:
        """The entries of K in the order of `pattern`."""
        values = self._elastic_values.copy()
        _add_stiffness(
            self._matrix, self._volumes, tangent, self._elastic_tangent, yielding, self._slots, values
        )
        return values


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
def _add_stiffness(
    matrix: Floats,
    volumes: Floats,
    tangent: Floats,
    base: Floats,
    chosen: Mask,
    slots: Indices,
    values: Floats,
) -> None:
    """Add Bᵀ(D − D_base)B of the chosen points. Each entry is one long dot product, which vectorises."""
    cells, points, components, size = matrix.shape
    left = np.empty((size, points * components))
    right = np.empty((size, points * components))
    for cell in range(cells):
        used = 0
        for point in range(points):
            index = cell * points + point
            if not chosen[index]:
                continue
            for i in range(components):
                for a in range(size):
                    left[a, used] = matrix[cell, point, i, a] * volumes[cell, point]
                    total = 0.0
                    for j in range(components):
                        total += (tangent[index, i, j] - base[index, i, j]) * matrix[cell, point, j, a]
                    right[a, used] = total
                used += 1
        if used == 0:
            continue
        entry = 0
        for a in range(size):
            for b in range(a, size):
                total = 0.0
                for k in range(used):
                    total += left[a, k] * right[b, k]
                values[slots[cell, entry]] += total
                entry += 1
