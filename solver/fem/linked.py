"""Elements whose unknowns are turned and linked, so that any support or contact is a bound on single unknowns.

Each node has its own axes. Its second unknown may count from another node's: across a crack it is then the gap, and
on a plane end the departure from the plane.
"""

import numpy as np

from striation.meshing.sections.section import StressState
from striation.solver.fem.elements import Elements, Shapes, StrainOperator
from striation.solver.tensors import Floats, Indices, turning


class LinkedElements(Elements):
    def __init__(
        self, points: Floats, cells: Indices, state: StressState, axes: Floats, frames: Floats, partners: Indices
    ) -> None:
        """Strain is given in `axes`, and each node's unknowns in its frame, both as rows. A partner of −1 is none."""
        self._turning, self._frames, self._partners = turning(axes[0]), frames, partners
        self._linked = np.flatnonzero(partners >= 0)
        own = np.sort(partners[cells], axis=1)
        own[:, 1:][own[:, 1:] == own[:, :-1]] = -1
        own = -np.sort(-own, axis=1)
        self._others = own[:, : (own >= 0).sum(axis=1).max()]
        super().__init__(points, cells, state)

    @property
    def linked_cells(self) -> Indices:
        return np.hstack([self.cells, np.where(self._others < 0, self.cells[:, -1:], self._others)])

    def nodal(self, displacement: Floats) -> Floats:
        own = displacement.reshape(-1, 2).copy()
        own[self._linked, 1] += own[self._partners[self._linked], 1]
        return np.asarray(np.einsum("nu,nud->nd", own, self._frames))

    def from_nodal(self, nodal: Floats) -> Floats:
        own = np.einsum("nud,nd->nu", self._frames, nodal)
        own[self._linked, 1] -= own[self._partners[self._linked], 1]
        return np.asarray(own.ravel())

    def on_unknowns(self, nodal_forces: Floats) -> Floats:
        own = np.einsum("nud,nd->nu", self._frames, nodal_forces.reshape(-1, 2))
        np.add.at(own[:, 1], self._partners[self._linked], own[self._linked, 1])
        return np.asarray(own.ravel())

    def _operator(self, owners: Indices, shapes: Shapes) -> StrainOperator:
        plain, cells, others = super()._operator(owners, shapes), self.cells[owners], self._others[owners]
        by_node = (self._turning @ plain.matrix).reshape(*plain.matrix.shape[:3], -1, 1, 2)
        turned = (by_node * self._frames[cells][:, None, None]).sum(axis=-1)
        follows = (self._partners[cells][..., None] == others[:, None]) & (others[:, None] >= 0)
        matrix = np.concatenate([turned.reshape(plain.matrix.shape), turned[..., 1] @ follows[:, None]], axis=-1)
        unknowns = np.hstack([plain.unknowns, 2 * self.linked_cells[owners, cells.shape[1] :] + 1])
        return StrainOperator(unknowns, matrix, owners, plain.shape_values)
