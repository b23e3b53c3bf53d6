"""K under each kind of load, against closed forms and handbooks."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import quad

from sample_bodies import PLANE_STRAIN, PLANE_STRESS, SOLID_STEEL, E, once, profile, uncracked_stress
from striation.materials.solid import Property, Solids
from striation.meshing.converged import sharp_mesh
from striation.meshing.sections import shapes
from striation.meshing.sections.section import StressState
from striation.solver.cracks.stress_intensity import stress_intensities
from striation.solver.loads.kinds import Bending, Displacement, Force, Residual, Rotation, Tension

WIDE = shapes.centre_crack_plate(2000, 2000, PLANE_STRESS)


def k_of(section, length, cycle, solid=SOLID_STEEL):
    return stress_intensities(sharp_mesh(section, length, 300, 1, cycle.heated_edges), Solids((solid,)), cycle)[0]


@pytest.mark.parametrize("x", [0.1, 0.3, 0.6])
def test_k_in_bending(x):
    factor = 1.122 - 1.40 * x + 7.33 * x**2 - 13.08 * x**3 + 14.0 * x**4  # Gross and Srawley
    k = k_of(shapes.edge_crack_plate(100, 600, PLANE_STRAIN), 100 * x, once(Bending(), -100))
    assert k == pytest.approx(-100 * factor * np.sqrt(np.pi * x / 10), rel=0.015)


@pytest.mark.slow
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
