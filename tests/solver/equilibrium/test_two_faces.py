import numpy as np
import pytest

import striation
from sample_cases import by_paris
from sample_sections import turned, whole_plate
from striation.materials.solid import Solids
from striation.meshing.converged import converged_mesh
from striation.solver.equilibrium.increments import follow
from striation.solver.equilibrium.newton import Newton
from striation.solver.loads.kinds import LoadCycle
from striation.solver.loads.on_mesh import Loading


@pytest.mark.slow
def test_slanted_faces_neither_penetrate_nor_pull_nor_rub(rotor_steel):
    geometry = whole_plate(40, 120, 20, direction=turned([1, 0], 50))
    mesh = converged_mesh(striation.load_case(by_paris(geometry, 8, 9, {"max_stress": 1, "ratio": 0})).section, 8, 0.1)
    loading = Loading(mesh, Solids((rotor_steel.solid,)), LoadCycle.of_end_stress(1, 0, 535))
    newton, state, stress = Newton(loading.body), loading.body.unloaded, 0.0
    upper, lower, closed = mesh.face_nodes(1)[:-1], mesh.face_nodes(-1)[:-1], []
    for turn in (120.0, -40, -120, 60):
        *_, (_, state) = follow(
            newton, state, lambda level: loading.instant(np.array([level, 0])), np.linspace(stress, turn, 5)
        )
        moved, stress = loading.elements.nodal(state.displacement), turn
        gap = (moved[upper] - moved[lower]) @ mesh.section.axes[1]
        reactions = ((state.internal_force - loading.instant(np.array([turn, 0])).force) / loading.body.areas).reshape(
            -1, 2
        )
        assert gap.min() > -1e-12 and reactions[upper, 1].min() > -0.01
        assert (
            np.abs(reactions[upper, 1][gap > 1e-9]).max(initial=0) < 0.01 and np.abs(reactions[upper, 0]).max() < 0.01
        )
        closed.append(np.mean(gap < 1e-12))
    assert closed[0] == closed[3] == 0 and 0 < closed[1] < closed[2]
