import numpy as np
import pytest
import scipy.sparse
import scipy.sparse.linalg

from sample_bodies import grid
from striation.meshing.sections.section import StressState
from striation.solver.fem.cholesky import LinearSystem, SingularError
from striation.solver.fem.dissection import dissect
from striation.solver.fem.elements import Elements


@pytest.mark.parametrize(("across", "up", "nodes"), [(1, 1, 4), (13, 7, 4), (6, 5, 9), (40, 1, 9)])
def test_partly_renewed_factor_against_superlu(across, up, nodes):
    rng = np.random.default_rng(across)
    points, cells = grid(range(across + 1), range(up + 1), nodes)
    unknowns, size = Elements(points, cells, StressState.PLANE_STRAIN).strain_operator.unknowns, points.size
    system = LinearSystem(dissect(points, cells, unknowns), size)
    matrices, changed = np.empty((len(cells), 2 * nodes, 2 * nodes)), np.ones(len(cells), dtype=bool)
    held = np.zeros(size, dtype=bool)
    for _ in range(6):
        roots = rng.normal(size=matrices[changed].shape)
        matrices[changed] = roots @ roots.transpose(0, 2, 1) + np.eye(2 * nodes)
        held[rng.integers(size)] ^= True
        right_side, expected = rng.normal(size=(2, size))
        system.factorise(matrices, changed, held)
        solution = system.solve(right_side, expected)

        rows, columns = np.broadcast_arrays(unknowns[:, :, None], unknowns[:, None, :])
        matrix = scipy.sparse.csr_matrix((matrices.ravel(), (rows.ravel(), columns.ravel())))[~held]
        expected[~held] = scipy.sparse.linalg.spsolve(
            matrix[:, ~held], right_side[~held] - matrix[:, held] @ expected[held]
        )
        assert solution == pytest.approx(expected, abs=1e-10)
        changed = rng.random(len(cells)) < 0.05
    with pytest.raises(SingularError):
        system.factorise(-matrices, np.ones_like(changed), held)
