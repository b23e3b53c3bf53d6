"""K x = b by multifrontal Cholesky on LAPACK, straight from the cell matrices.

Every front keeps its factor and what it passes to its parent, so only the fronts above a changed cell or a
newly held unknown are factorised again. Most of a cracked body stays elastic, and costs nothing.
"""

from typing import Any, NamedTuple

import llvmlite.binding
import numpy as np
from numba import types
from numba.extending import get_cython_function_address

from striation.materials.jit import inlined, kernel
from striation.solver.fem.dissection import Fronts
from striation.solver.tensors import Floats, Indices, Mask

# A held unknown gets a spring this much stiffer than its pivot, which leaves the pattern as it is.
_HOLD = 1e24
_LETTERS = np.frombuffer(b"LRTN", dtype=np.uint8)


def _fortran(module: str, name: str, arguments: int) -> Any:
    """SciPy's routine as a named symbol, which unlike a bare pointer lets numba cache its callers."""
    address = get_cython_function_address(f"scipy.linalg.cython_{module}", name)
    llvmlite.binding.add_symbol(f"striation_{name}", address)
    return types.ExternalFunction(f"striation_{name}", types.void(*[types.uintp] * arguments))


_dpotrf, _dtrsm, _dsyrk = (
    _fortran("lapack", "dpotrf", 5),
    _fortran("blas", "dtrsm", 11),
    _fortran("blas", "dsyrk", 10),
)


class SingularError(ArithmeticError):
    """The stiffness is not positive definite."""


class _Factor(NamedTuple):
    panels: Floats
    """Each front's columns of L."""
    remainders: Floats
    """Each front's Schur complement, lower triangle by columns."""
    held: Mask
    stale: Mask


class LinearSystem:
    def __init__(self, fronts: Fronts, unknown_count: int) -> None:
        self._fronts = fronts
        self._factor = _Factor(
            np.empty(fronts.panel_start[-1]),
            np.empty(fronts.remainder_start[-1]),
            np.zeros(unknown_count, dtype=np.bool_),
            np.ones(len(fronts.pivots), dtype=np.bool_),
        )

    def factorise(self, cell_matrices: Floats, changed_cells: Mask, held: Mask) -> None:
        """`changed_cells` marks the matrices that differ from the last call's."""
        sizes, scalars = np.zeros(4, dtype=np.int32), np.array([1.0, -1.0])
        if not _factorise(self._fronts, self._factor, cell_matrices, changed_cells, held, sizes, scalars, _LETTERS):
            self._factor.stale[:] = True
            raise SingularError

    def solve(self, right_side: Floats, held_values: Floats) -> Floats:
        """Held unknowns take their entries of `held_values`."""
        solution = right_side.copy()
        _substitute(self._fronts, self._factor, held_values, solution, np.empty_like(solution))
        return solution


@kernel
def _factorise(
    fronts: Fronts,
    factor: _Factor,
    cell_matrices: Floats,
    changed_cells: Mask,
    held: Mask,
    sizes: Any,
    scalars: Floats,
    letters: Any,
) -> bool:
    for front in range(len(fronts.pivots) - 1, 0, -1):
        if not _needs_renewal(fronts, factor, front, changed_cells, held):
            continue
        first, pivots = fronts.start[front], fronts.pivots[front]
        size = fronts.start[front + 1] - first
        panel = factor.panels[fronts.panel_start[front] : fronts.panel_start[front + 1]]
        remainder = factor.remainders[fronts.remainder_start[front] : fronts.remainder_start[front + 1]]
        _clear(panel, remainder)
        for entry in range(fronts.cell_start[front], fronts.cell_start[front + 1]):
            cell = fronts.cells[entry]
            _add_cell(cell_matrices[cell], fronts.place_in_leaf[cell], panel, remainder, size, pivots)
        for child in range(2 * front, min(2 * front + 2, len(fronts.pivots))):
            places = fronts.place_in_parent[fronts.start[child] + fronts.pivots[child] : fronts.start[child + 1]]
            _add_child(factor.remainders[fronts.remainder_start[child] :], places, panel, remainder, size, pivots)
        for k in range(pivots):
            if held[fronts.unknowns[first + k]]:
                panel[k * size + k] = _HOLD * (1 + abs(panel[k * size + k]))
        if pivots and not _eliminate(panel, remainder, size, pivots, sizes, scalars, letters):
            return False
        factor.stale[front], factor.stale[front // 2] = False, True
    return True


@inlined
def _needs_renewal(fronts: Fronts, factor: _Factor, front: int, changed_cells: Mask, held: Mask) -> bool:
    stale = factor.stale[front]
    for entry in range(fronts.cell_start[front], fronts.cell_start[front + 1]):
        stale |= changed_cells[fronts.cells[entry]]
    for entry in range(fronts.start[front], fronts.start[front] + fronts.pivots[front]):
        unknown = fronts.unknowns[entry]
        stale |= held[unknown] != factor.held[unknown]
        factor.held[unknown] = held[unknown]
    return bool(stale)


@inlined
def _clear(panel: Floats, remainder: Floats) -> None:
    for i in range(len(panel)):
        panel[i] = 0.0
    for i in range(len(remainder)):
        remainder[i] = 0.0


@inlined
def _add_cell(matrix: Floats, places: Indices, panel: Floats, remainder: Floats, size: int, pivots: int) -> None:
    """Adds both triangles where they fit, which is quicker than testing; the upper one is never read."""
    for a in range(len(places)):
        column = places[a]
        if column < pivots:
            for b in range(len(places)):
                panel[np.uintp(column * size + places[b])] += matrix[a, b]
        else:
            offset = (column - pivots) * (size - pivots) - pivots
            for b in range(len(places)):
                if places[b] >= pivots:
                    remainder[np.uintp(offset + places[b])] += matrix[a, b]


@inlined
def _add_child(source: Floats, places: Indices, panel: Floats, remainder: Floats, size: int, pivots: int) -> None:
    """Unsigned indices spare numba's test for negative ones."""
    count = len(places)
    for a in range(count):
        column = places[a]
        if column < pivots:
            for b in range(a, count):
                panel[np.uintp(column * size + places[np.uintp(b)])] += source[np.uintp(a * count + b)]
        else:
            offset = (column - pivots) * (size - pivots) - pivots
            for b in range(a, count):
                remainder[np.uintp(offset + places[np.uintp(b)])] += source[np.uintp(a * count + b)]


@inlined
def _eliminate(
    panel: Floats, remainder: Floats, size: int, pivots: int, sizes: Any, scalars: Floats, letters: Any
) -> bool:
    """L₁₁L₁₁ᵀ = K₁₁,  L₂₁ = K₂₁L₁₁⁻ᵀ,  K₂₂ −= L₂₁L₂₁ᵀ.  Fortran takes every argument by address."""
    sizes[0], sizes[1], sizes[2] = size, pivots, size - pivots
    rows, columns, rest, info = (sizes.ctypes.data, sizes[1:].ctypes.data, sizes[2:].ctypes.data, sizes[3:].ctypes.data)
    lower, right = letters.ctypes.data, letters[1:].ctypes.data
    transposed, plain = letters[2:].ctypes.data, letters[3:].ctypes.data
    one, minus_one = scalars.ctypes.data, scalars[1:].ctypes.data
    top, below = panel.ctypes.data, panel[pivots:].ctypes.data
    _dpotrf(lower, columns, top, rows, info)
    if size > pivots:
        _dtrsm(right, lower, transposed, plain, rest, columns, one, top, rows, below, rows)
        _dsyrk(lower, plain, rest, columns, minus_one, below, rows, one, remainder.ctypes.data, rest)
    return bool(sizes[3] == 0)


@kernel
def _substitute(fronts: Fronts, factor: _Factor, held_values: Floats, vector: Floats, local: Floats) -> None:
    """Solve L y = b from the leaves up, then Lᵀx = y from the root down."""
    for front in range(len(fronts.pivots) - 1, 0, -1):
        unknowns = fronts.unknowns[fronts.start[front] : fronts.start[front + 1]]
        size = len(unknowns)
        for i in range(size):
            local[i] = vector[unknowns[i]]
        for k in range(fronts.pivots[front]):
            column = fronts.panel_start[front] + k * size
            pivot = factor.panels[column + k]
            value = held_values[unknowns[k]] * pivot if factor.held[unknowns[k]] else local[k] / pivot
            local[k] = value
            for i in range(k + 1, size):
                local[np.uintp(i)] -= value * factor.panels[np.uintp(column + i)]
        for i in range(size):
            vector[unknowns[i]] = local[i]
    for front in range(1, len(fronts.pivots)):
        unknowns = fronts.unknowns[fronts.start[front] : fronts.start[front + 1]]
        size = len(unknowns)
        for i in range(size):
            local[i] = vector[unknowns[i]]
        for k in range(fronts.pivots[front] - 1, -1, -1):
            column = fronts.panel_start[front] + k * size
            total = local[k]
            for i in range(k + 1, size):
                total -= local[np.uintp(i)] * factor.panels[np.uintp(column + i)]
            local[k] = held_values[unknowns[k]] if factor.held[unknowns[k]] else total / factor.panels[column + k]
            vector[unknowns[k]] = local[k]
