import numpy as np
import pytest

from sample_bodies import PLANE_STRAIN, PLANE_STRESS, STEEL
from striation.materials.solid import Solids
from striation.meshing.converged import sharp_mesh
from striation.meshing.sections import shapes
from striation.solver.cracks.limit_load import carries, flowing, worst_instants
from striation.solver.loads.kinds import Displacement, LoadCycle, Rotation, Tension


def stands(mesh, stress):
    return carries(mesh, Solids((flowing(STEEL, 300),)), LoadCycle.of_end_stress(stress, 0))


LIMIT_LOADS = [
    (shapes.centre_crack_plate(100, 400, PLANE_STRESS), 20, 0.6),
    (shapes.centre_crack_plate(100, 400, PLANE_STRAIN), 20, 0.6 * 2 / np.sqrt(3)),
    (shapes.double_edge_plate(100, 400, PLANE_STRESS), 25, 0.5 * 2 / np.sqrt(3)),  # Hill's necking limit
    (shapes.centre_crack_plate(100, 400, PLANE_STRESS), 20, -1),  # closed, it is as strong as the whole
]


@pytest.mark.slow
@pytest.mark.parametrize(("section", "length", "limit"), LIMIT_LOADS)
def test_limit_loads(section, length, limit):
    mesh = sharp_mesh(section, length, 50)
    assert [stands(mesh, 300 * limit * factor) for factor in (0.97, 1.05, 100)] == [True, False, False]


@pytest.mark.slow
def test_a_highly_constrained_ligament_errs_on_the_safe_side():
    """Prandtl's field is reached only at very large strains, so collapse is declared up to 10% before it."""
    mesh = sharp_mesh(shapes.double_edge_plate(100, 400, PLANE_STRAIN), 46, 50)
    limit = 300 * 0.08 * (2 + np.pi) / np.sqrt(3)
    assert [stands(mesh, limit * factor) for factor in (0.9, 1)] == [True, False]


def test_only_extreme_primary_loads_are_checked_for_collapse():
    values = np.array([[0, 0, 5], [1, 0, 5], [2, 0, 5], [0, 2, 5], [1, 1, 5], [0.5, 0.5, 9]])
    cycle = LoadCycle((Tension(), Rotation(), Displacement(("a",))), values, 20.0)
    assert worst_instants(cycle).values.tolist() == [[0, 2, 0], [2, 0, 0]]
