import numpy as np
import pytest

from sample_bodies import ELASTIC, PLANE_STRAIN, PLANE_STRESS, SOLID_STEEL, STEEL
from striation.materials.solid import Solids
from striation.meshing.converged import converged_mesh
from striation.meshing.sections import shapes
from striation.solver.cracks.cycle import Increments, solve_cycle
from striation.solver.loads.kinds import Bending, LoadCycle, Residual, Tension


@pytest.mark.parametrize("state", [PLANE_STRAIN, PLANE_STRESS])
def test_elastic_amplitude_approaches_the_singular_field(state):
    """Twenty segments ahead, σ_xx + σ ≈ σ_yy = σ·r/√(r² − a²) as for a sharp crack in a wide sheet."""
    mesh = converged_mesh(shapes.centre_crack_plate(2000, 2000, state), 10, 0.01)
    amplitude = solve_cycle(mesh, ELASTIC, LoadCycle.of_end_stress(100, 0), Increments(1, 2, True)).strain_amplitude
    r = 10 + mesh.sample_distances
    yy = 100 * r / np.sqrt(r**2 - 100)
    xx = yy - 100
    zz = 0.3 * (xx + yy) * (state is PLANE_STRAIN)
    expected = np.sqrt(((xx - yy) ** 2 + (yy - zz) ** 2 + (zz - xx) ** 2) / 2) / (6 * STEEL.shear_modulus)
    ahead = (r > 10.2) & (r < 30)
    assert amplitude[ahead] == pytest.approx(expected[ahead], rel=0.025)


@pytest.mark.slow
def test_extrapolation_beats_four_times_the_increments(rotor_steel):
    mesh = converged_mesh(shapes.cylinder(100, 240), 20, 0.1)

    def tip(*increments):
        return solve_cycle(
            mesh, Solids((rotor_steel.solid,)), LoadCycle.of_end_stress(100, 0), Increments(4, *increments)
        ).strain_amplitude[0]

    limit, plain = tip(256, False), tip(64, False)
    assert abs(tip(16, True) - limit) < abs(plain - limit) < 0.01 * limit


def amplitude(solid, loads, values):
    cycle = LoadCycle(loads, np.array(values, dtype=float), 20.0)
    mesh = converged_mesh(shapes.edge_crack_plate(100, 400, PLANE_STRAIN), 15, 0.1)
    return solve_cycle(mesh, Solids((solid,)), cycle, Increments(4, 16, True)).strain_amplitude[0]


@pytest.mark.slow
def test_a_residual_stress_acts_as_a_mean_stress(rotor_steel):
    with_residual = amplitude(
        rotor_steel.solid, (Tension(), Residual((0.0, 100.0), (60.0, 60.0))), [[40, 1], [-100, 1]]
    )
    assert with_residual == pytest.approx(amplitude(rotor_steel.solid, (Tension(),), [[100], [-40]]), rel=0.01)


def test_the_amplitude_is_between_the_furthest_instants():
    loads = (Tension(), Bending())
    diamond = amplitude(SOLID_STEEL, loads, [[50, 0], [100, 0], [50, 30], [20, 0], [60, -10]])
    assert diamond == pytest.approx(amplitude(SOLID_STEEL, loads, [[100, 0], [20, 0]]))
