"""Sparse solves with some unknowns held: the ordering is analysed once and the factor renewed in place."""

from typing import Any

import numpy as np
import qdldl

from striation.solver.tensors import Floats, Mask

# A held unknown gets a spring this much stiffer than its diagonal entry, which leaves the pattern as it is.
_HOLD = 1e20


class LinearSystem:
    """K x = b for symmetric positive definite matrices that share one upper-triangular pattern."""

    def __init__(self, pattern: Any) -> None:
        self._matrix = pattern.copy()
        self._held_matrix = pattern.copy()
        self._transposed = self._matrix.T  # a view of the same entries
        self._diagonal = pattern.indptr[1:] - 1
        self._factor: Any = None

    def factorise(self, values: Floats, held: Mask) -> None:
        self._matrix.data[:] = values
        self._held_matrix.data[:] = values
        self._held_matrix.data[self._diagonal[held]] *= _HOLD
        self._held = held.copy()
        if self._factor is None:
            self._factor = qdldl.Solver(self._held_matrix, upper=True)
        else:
            self._factor.update(self._held_matrix, upper=True)

    def solve(self, right_side: Floats, held_values: Floats | None = None) -> Floats:
        """Held unknowns take their entries of `held_values`, or zero."""
        prescribed = np.zeros_like(right_side) if held_values is None else held_values
        springs = self._held_matrix.data[self._diagonal]
        solution = self._factor.solve(np.where(self._held, springs * prescribed, right_side))
        return np.where(self._held, prescribed, solution)

    def product(self, vector: Floats) -> Floats:
        """K x, without the springs."""
        diagonal = self._matrix.data[self._diagonal]
        return np.asarray(self._matrix @ vector + self._transposed @ vector - diagonal * vector)
