"""The solid plate against the two plane states."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from sample_bodies import PLANE_STRAIN, PLANE_STRESS, SOLID, grid
from striation.materials.solid import Solids
from striation.meshing.converged import converged_mesh
from striation.meshing.published import published_mesh
from striation.meshing.sections import shapes
from striation.solver.cracks.cycle import Increments, solve_cycle
from striation.solver.fem.assembly import strains
from striation.solver.fem.slab import SlabElements
from striation.solver.loads.kinds import Force, LoadCycle
from striation.solver.loads.on_mesh import Loading
from striation.solver.loads.supports import supports_of


def mesh_of(state, tip, thickness=None):
    section = replace(shapes.double_edge_plate(8, 8, state), thickness=thickness)
    mesh = published_mesh(section, 1.5) if tip == "published" else converged_mesh(section, 1.5, 0.2)
    return (
        mesh
        if state is not SOLID
        else replace(mesh, layers=np.array([0, thickness / 2]), sample_depths=(thickness / 5,))
    )


def amplitudes(mesh, material):
    cycle = LoadCycle.of_end_stress(170, -120)
    return solve_cycle(mesh, Solids((material.solid,)), cycle, Increments(2, 2, False)).strain_amplitude


@pytest.mark.parametrize("nodes", [4, 9])
@given(
    gradient=arrays(float, (3, 3), elements=st.floats(-3, 3), fill=st.nothing()),
    shifts=arrays(float, (9, 2), elements=st.floats(-0.2, 0.2), fill=st.nothing()),
    places=arrays(float, (5, 3), elements=st.floats(0.3, 1), fill=st.nothing()),
)
def test_any_linear_displacement_gives_its_strain(nodes, gradient, shifts, places):
    points, cells = grid(range(3), range(3), nodes, lambda corners: corners + shifts)
    elements = SlabElements(points, cells, np.array([0, 0.7, 1.0]))
    shear = (gradient + gradient.T)[[0, 0, 1], [1, 2, 2]] / np.sqrt(2)
    for operator in (elements.strain_operator, elements.probe(places)):
        found = strains(operator, (elements.points @ gradient.T).ravel())
        assert found == pytest.approx(np.tile([*np.diag(gradient), *shear], (len(found), 1)))


@pytest.mark.slow
@pytest.mark.parametrize("tip", ["published", "converged"])
def test_faces_held_flat_give_plane_strain(rotor_steel, monkeypatch, tip):
    expected = amplitudes(mesh_of(PLANE_STRAIN, tip), rotor_steel)

    def flat(mesh, loads):
        free = supports_of(mesh, loads)
        fixed = np.union1d(free.fixed, np.arange(2, free.elements.unknown_count, 3))
        return replace(free, fixed=fixed, held=np.zeros((1, len(fixed))))

    monkeypatch.setattr("striation.solver.loads.on_mesh.supports_of", flat)
    assert amplitudes(mesh_of(SOLID, tip, 1.0), rotor_steel) == pytest.approx(expected, rel=1e-3)


@pytest.mark.slow
def test_a_thinner_plate_comes_nearer_to_plane_stress(rotor_steel):
    expected = amplitudes(mesh_of(PLANE_STRESS, "converged"), rotor_steel)[0]
    thin, thinner = (amplitudes(mesh_of(SOLID, "converged", t), rotor_steel)[0] / expected - 1 for t in (0.2, 0.01))
    assert abs(thinner) < 0.02 < abs(thin)


def test_a_force_is_shared_by_the_four_symmetric_parts(rotor_steel):
    loading = Loading(
        mesh_of(SOLID, "converged", 3.0),
        Solids((rotor_steel.solid,)),
        LoadCycle((Force(("top",)),), np.ones((1, 1)), 20.0),
    )
    assert loading.instant(np.ones(1)).force[1::3].sum() == pytest.approx(1 / 4)
