"""K under an end stress, against handbooks and a separate solution."""

import numpy as np
import pytest
import skfem
from skfem.helpers import ddot, div, sym_grad
from skfem.models.elasticity import lame_parameters

from sample_bodies import ELASTIC, PLANE_STRAIN, PLANE_STRESS, STEEL
from striation.meshing.converged import sharp_mesh
from striation.meshing.sections import shapes
from striation.solver.cracks.stress_intensity import stress_intensities
from striation.solver.loads.kinds import LoadCycle


def unit_stress_intensity(mesh):
    return stress_intensities(mesh, ELASTIC, LoadCycle.of_end_stress(1, 0))[0]


def edge_crack(x):
    angle = np.pi * x / 2
    return np.sqrt(np.tan(angle) / angle) * (0.752 + 2.02 * x + 0.37 * (1 - np.sin(angle)) ** 3) / np.cos(angle)


def double_edge(x):
    angle = np.pi * x / 2
    return (1 + 0.122 * np.cos(angle) ** 4) * np.sqrt(np.tan(angle) / angle)


def centre_crack(x):
    return (1 - 0.025 * x**2 + 0.06 * x**4) / np.sqrt(np.cos(np.pi * x / 2))


def round_bar(x):
    """Benthem and Koiter's interpolation between the exact limits of a shallow and a deep crack."""
    b = 1 - x
    return (1 + b / 2 + 3 * b**2 / 8 - 0.363 * b**3 + 0.731 * b**4) / (2 * b**1.5)


# Geometry factors of long bodies, from Tada, Paris and Irwin's handbook.
HANDBOOK = [
    *((shapes.edge_crack_plate(100, 600, state), edge_crack) for state in (PLANE_STRAIN, PLANE_STRESS)),
    *((shapes.double_edge_plate(200, 800, state), double_edge) for state in (PLANE_STRAIN, PLANE_STRESS)),
    *((shapes.centre_crack_plate(200, 800, state), centre_crack) for state in (PLANE_STRAIN, PLANE_STRESS)),
]


@pytest.mark.parametrize(("section", "factor"), HANDBOOK)
@pytest.mark.parametrize("length", [2, 20, 50, 70])
def test_stress_intensity_against_handbooks(section, factor, length):
    expected = factor(length / 100) * np.sqrt(np.pi * length / 1000)
    assert unit_stress_intensity(sharp_mesh(section, length, 300)) == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize("length", [0.5, 2, 70, 90])
def test_round_bar_where_the_handbook_is_exact(length):
    mesh = sharp_mesh(shapes.cylinder(100, 800), length, 300)
    expected = round_bar(length / 100) * np.sqrt(np.pi * length / 1000)
    assert unit_stress_intensity(mesh) == pytest.approx(expected, rel=0.01)


def bar_energy(tip_radius):
    """Per radian, at unit stress: plain scikit-fem on a sharp crack, sharing no code with the solver."""
    graded = np.linspace(0, 1, 17) ** 4
    radii = np.r_[tip_radius * (1 - graded[::-1]), tip_radius + (100 - tip_radius) * graded[1:]]
    basis = skfem.Basis(skfem.MeshQuad.init_tensor(radii, 400 * graded), skfem.ElementVector(skfem.ElementQuad2()))
    lame, shear = lame_parameters(STEEL.young_modulus, STEEL.poisson_ratio)

    @skfem.BilinearForm
    def stiffness(u, v, w):
        r = w.x[0]
        volume = lame * (div(u) + u[0] / r) * (div(v) + v[0] / r)
        return (volume + 2 * shear * (ddot(sym_grad(u), sym_grad(v)) + u[0] * v[0] / r**2)) * r

    stretch = skfem.LinearForm(lambda v, w: v.grad[1, 1] * w.x[0]).assemble(basis)
    force = np.where(np.isclose(basis.doflocs[1], 400), stretch, 0)  # the nodal forces of a unit end stress
    held = basis.get_dofs(lambda x: (x[1] == 0) & (x[0] < tip_radius)).all("u^2")
    return force @ skfem.solve(*skfem.condense(stiffness.assemble(basis), force, D=held))


@pytest.mark.slow
@pytest.mark.parametrize("length", [20, 50])
def test_round_bar_against_its_change_of_compliance(length):
    """Midway between its limits the handbook's interpolation is 2 to 3% low, so it cannot be the reference."""
    radius = 100 - length
    release_rate = (bar_energy(radius - 0.1) - bar_energy(radius + 0.1)) / 0.2 / radius
    expected = np.sqrt(release_rate * STEEL.young_modulus / (1 - STEEL.poisson_ratio**2) / 1000)
    mesh = sharp_mesh(shapes.cylinder(100, 800), length, 300)
    assert unit_stress_intensity(mesh) == pytest.approx(expected, rel=0.003)
