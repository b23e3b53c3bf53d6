"""Each kind of load on a whole section, against closed forms."""

from dataclasses import replace

import numpy as np
import pytest

from sample_bodies import ALPHA, NU, PLANE_STRAIN, PLANE_STRESS, E, once, profile, uncracked_stress
from striation.materials.solid import Property, Solids
from striation.meshing.converged import converged_mesh, sharp_mesh
from striation.meshing.sections import shapes
from striation.solver.cracks.cycle import Increments, solve_cycle
from striation.solver.cracks.stress_intensity import stress_intensities
from striation.solver.loads.kinds import LoadCycle, Rotation, Tension


def test_lame_cylinder():
    r = np.array([50.0, 70, 100])
    radial, _, hoop, _ = uncracked_stress(
        shapes.cylinder_cracked_inside(100, 60, 50), once(Tension(("inner",)), -90), r
    )
    assert hoop == pytest.approx(30 * (1 + 1e4 / r**2), rel=0.005)
    assert radial == pytest.approx(30 * (1 - 1e4 / r**2), abs=0.45)


@pytest.mark.parametrize("bore", [0, 40])
def test_spinning_disc(bore):
    r, scale = np.array([bore + 1e-6, 90, 200]), 7800e-12 * 1e6 * (3 + NU) / 8
    hoop = uncracked_stress(shapes.cylinder(200, 8, bore), once(Rotation(), 1e6), r)[2]
    assert hoop == pytest.approx(
        scale * (200**2 + bore**2 + (200 * bore / r) ** 2 - (1 + 3 * NU) / (3 + NU) * r**2), rel=0.005
    )


def test_thermal_stress_in_a_tube():
    x, r = np.linspace(50, 100, 400), np.array([50.0, 100])
    cycle = once(temperature=profile(x, 20 + 100 * np.log(100 / x) / np.log(2)), edges=("inner", "outer"))
    _, axial, hoop, _ = uncracked_stress(shapes.cylinder_cracked_inside(100, 800, 50), cycle, r)
    expected = E * ALPHA * 100 / (2 * (1 - NU) * np.log(2)) * (1 - 2 * np.log(100 / r) - 2 / 3 * np.log(2))
    assert axial == pytest.approx(expected, rel=0.005) and hoop == pytest.approx(expected, rel=0.005)


def test_kirschs_hole():
    assert uncracked_stress(shapes.centre_crack_plate(400, 400, PLANE_STRESS, 2), once(Tension()), np.array([2.0]))[
        1
    ] == pytest.approx(3, rel=0.01)


@pytest.mark.slow
@pytest.mark.parametrize(
    "section",
    [
        shapes.cylinder(100, 200),
        shapes.cylinder(100, 200, 50),
        *(shapes.edge_crack_plate(50, 100, s) for s in (PLANE_STRAIN, PLANE_STRESS)),
    ],
)
def test_free_expansion_gives_no_stress_and_no_strain_amplitude(section, rotor_steel):
    solid = replace(
        rotor_steel.solid,
        expansion=Property((20, 500), (1e-5, 1.4e-5)),
        young_modulus=Property((20, 500), (2e5, 1.7e5)),
    )
    cycle = LoadCycle((), np.zeros((2, 0)), profile([0.0], [60], [520]))
    solution = solve_cycle(converged_mesh(section, 10, 0.1), Solids((solid,)), cycle, Increments(2, 2, True))
    assert solution.strain_amplitude.max() < 1e-7 and solution.fields.at_max.von_mises_stress.max() < 0.02
    assert stress_intensities(sharp_mesh(section, 10, 300), Solids((solid,)), cycle) == pytest.approx([0, 0], abs=0.05)
