"""Each kind of load on a whole section, against closed forms and handbooks."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import quad

from sample_bodies import ALPHA, NU, PLANE_STRAIN, PLANE_STRESS, SOLID_STEEL, E, once, profile, uncracked_stress
from striation.materials.cyclic import CyclicCurve
from striation.materials.elasticity import Elasticity
from striation.materials.overlay import Overlay
from striation.materials.solid import Property, Solid, Solids
from striation.meshing import shapes
from striation.meshing.converged import converged_mesh, sharp_mesh
from striation.meshing.section import StressState
from striation.solver.cracks.cycle import Increments, solve_cycle
from striation.solver.cracks.limit_load import worst_instants
from striation.solver.cracks.stress_intensity import stress_intensities
from striation.solver.equilibrium.plasticity import respond, virgin_plastic_strain
from striation.solver.loads.kinds import Bending, Displacement, Force, LoadCycle, Residual, Rotation, Tension
from striation.solver.tensors import von_mises

WIDE = shapes.centre_crack_plate(2000, 2000, PLANE_STRESS)


def k_of(section, length, cycle, solid=SOLID_STEEL):
    return stress_intensities(sharp_mesh(section, length, 300, 1, cycle.heated_edges), Solids((solid,)), cycle)[0]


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


@pytest.mark.parametrize("x", [0.1, 0.3, 0.6])
def test_k_in_bending(x):
    factor = 1.122 - 1.40 * x + 7.33 * x**2 - 13.08 * x**3 + 14.0 * x**4  # Gross and Srawley
    k = k_of(shapes.edge_crack_plate(100, 600, PLANE_STRAIN), 100 * x, once(Bending(), -100))
    assert k == pytest.approx(-100 * factor * np.sqrt(np.pi * x / 10), rel=0.015)


@pytest.mark.parametrize("x", [0.25, 0.5, 0.8])
def test_k_of_the_compact_specimen(x):
    factor = (2 + x) / (1 - x) ** 1.5 * (0.886 + 4.64 * x - 13.32 * x**2 + 14.72 * x**3 - 5.6 * x**4)  # ASTM E647
    k = k_of(replace(shapes.compact_tension(50, PLANE_STRAIN), thickness=10), 50 * x, once(Force(("pin",)), 1e4))
    assert k == pytest.approx(0.01 / (0.01 * np.sqrt(0.05)) * factor, rel=0.015)


def test_k_under_face_pressure():
    assert k_of(WIDE, 10, once(Tension(("crack",)), -100)) == pytest.approx(100 * np.sqrt(np.pi * 0.01), rel=0.005)
    for bar in (shapes.cylinder(100, 600), shapes.cylinder_cracked_inside(100, 600, 30)):
        assert k_of(bar, 30, once(Tension(("crack",)), -100)) == pytest.approx(
            k_of(bar, 30, once(Tension(), 100)), rel=0.005
        )


def test_k_of_a_crack_from_a_hole():
    """Two cracks half a radius long; Newman's collocation gives 1.832."""
    k = k_of(shapes.centre_crack_plate(1000, 1000, PLANE_STRESS, 10), 5, once(Tension(), 100))
    assert k == pytest.approx(1.832 * 100 * np.sqrt(np.pi * 0.005), rel=0.015)


def test_k_of_a_residual_profile_against_the_weight_function():
    load = Residual((0.0, 20.0), (200.0, -200.0))
    expected = 2 * np.sqrt(0.01 / np.pi) * quad(lambda angle: load.at(10 * np.sin(angle)), 0, np.pi / 2)[0]
    assert k_of(WIDE, 10, once(load)) == pytest.approx(expected, rel=0.015)


def test_k_of_a_clamped_strip():
    """A long crack in a strip whose edges move apart by 2v: K = E·v/√h, with no Poisson effect."""
    k = k_of(shapes.edge_crack_plate(400, 20, PLANE_STRESS), 200, once(Displacement(("top",)), 0.01))
    assert k == pytest.approx(E * 0.01 / np.sqrt(10 * 1000), rel=0.005)


@pytest.mark.parametrize(
    "section",
    [
        shapes.cylinder(100, 600, 30),
        shapes.cylinder_cracked_inside(100, 600, 30),
        shapes.edge_crack_plate(100, 600, PLANE_STRAIN),
    ],
)
def test_k_of_heat_and_rotation_is_that_of_their_stress_on_the_faces(section):
    """Bueckner's superposition, with a modulus that varies too."""
    solid = replace(SOLID_STEEL, young_modulus=Property((0, 500), (2.2e5, 1.5e5)))
    x = np.linspace(0, 100, 201)
    field = profile(x, 400 - 300 * np.exp(-np.abs(x - section.mouth_x) / 25))
    edges = ("inner", "outer") if section.state is StressState.AXISYMMETRIC else ("left",)
    cycle = once(Rotation() if len(edges) == 2 else Bending(), 4e6 if len(edges) == 2 else 30, field, edges)
    path = np.sort([section.tip_x(length) for length in np.linspace(0, 13, 27)])
    faces = once(Residual(tuple(path), tuple(uncracked_stress(section, cycle, path, solid)[1])), 1, field, edges)
    assert k_of(section, 12, cycle, solid) == pytest.approx(
        k_of(section, 12, faces, replace(solid, expansion=None)), rel=0.01
    )


def amplitude(solid, loads, values):
    cycle = LoadCycle(loads, np.array(values, dtype=float), 20.0)
    mesh = converged_mesh(shapes.edge_crack_plate(100, 400, PLANE_STRAIN), 15, 0.1)
    return solve_cycle(mesh, Solids((solid,)), cycle, Increments(4, 16, True)).strain_amplitude[0]


def test_a_residual_stress_acts_as_a_mean_stress(rotor_steel):
    with_residual = amplitude(
        rotor_steel.solid, (Tension(), Residual((0.0, 100.0), (60.0, 60.0))), [[40, 1], [-100, 1]]
    )
    assert with_residual == pytest.approx(amplitude(rotor_steel.solid, (Tension(),), [[100], [-40]]), rel=0.01)


def test_the_amplitude_is_between_the_furthest_instants():
    loads = (Tension(), Bending())
    diamond = amplitude(SOLID_STEEL, loads, [[50, 0], [100, 0], [50, 30], [20, 0], [60, -10]])
    assert diamond == pytest.approx(amplitude(SOLID_STEEL, loads, [[100, 0], [20, 0]]))


def test_only_extreme_primary_loads_are_checked_for_collapse():
    values = np.array([[0, 0, 5], [1, 0, 5], [2, 0, 5], [0, 2, 5], [1, 1, 5], [0.5, 0.5, 9]])
    cycle = LoadCycle((Tension(), Rotation(), Displacement(("a",))), values, 20.0)
    assert worst_instants(cycle).values.tolist() == [[0, 2, 0], [2, 0, 0]]


def test_hardening_stays_consistent_as_temperature_changes():
    """At each temperature the stress is on that temperature's curve, whichever way the temperature went."""
    curves = {
        t: CyclicCurve.from_ramberg_osgood(Elasticity(e, NU), k, n)
        for t, e, k, n in [(20, 2e5, 900, 0.1), (500, 1.6e5, 500, 0.15)]
    }
    solids = Solids(
        (Solid(Property((20, 500), (2e5, 1.6e5)), NU, tuple((t, Overlay.from_curve(c)) for t, c in curves.items())),)
    )
    plastic = None
    for intensity, temperature in [(0.002, 500), (0.004, 20), (0.004, 500), (0.004, 20), (0.02, 500)]:
        overlay = solids.overlay(np.zeros(1, int), np.array([temperature], float))
        plastic = virgin_plastic_strain(overlay, 1) if plastic is None else plastic
        response = respond(overlay, intensity * np.array([[1, -0.5, -0.5, 0]]), plastic, False)
        plastic = response.plastic_strain
        assert von_mises(response.stress)[0] == pytest.approx(curves[temperature].stress_at(intensity), rel=0.01)
