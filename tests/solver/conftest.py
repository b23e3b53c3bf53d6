import numpy as np
import pytest
import skfem


@pytest.fixture
def grid():
    """Build (points, cells) on grid lines, with four or nine nodes a cell; `move` shifts the corner nodes."""

    def build(xs, ys, nodes, move=lambda points: points):
        corners = skfem.MeshQuad1.init_tensor(np.asarray(xs, float), np.asarray(ys, float))
        mesh = skfem.MeshQuad1(move(corners.p.T.copy()).T, corners.t[::-1])
        if nodes == 9:
            mesh = skfem.MeshQuad2.from_mesh(mesh)
        return mesh.doflocs.T.copy(), mesh.dofs.element_dofs.T.astype(np.int64)

    return build
