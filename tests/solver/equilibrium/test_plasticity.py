from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from sample_bodies import NU
from sample_numbers import log_floats
from striation.materials.cyclic import CyclicCurve
from striation.materials.elasticity import Elasticity
from striation.materials.overlay import Overlay
from striation.materials.solid import Property, Solid, Solids
from striation.solver.equilibrium.plasticity import respond, virgin_plastic_strain
from striation.solver.tensors import von_mises


def test_nafems_nl1():
    overlay = Overlay.bilinear(Elasticity(250_000, 0.25), 5)
    path = [(0, 0), (0.25, 0), (0.5, 0), (0.5, 0.25), (0.5, 0.5), (0.25, 0.5), (0, 0.5), (0, 0.25), (0, 0)]
    plastic, stresses = virgin_plastic_strain(overlay, 1), []
    for start, end in pairwise(path):
        for xx, yy in np.linspace(start, end, 1001)[1:] * 1e-4:
            response = respond(overlay, np.array([[xx, yy, 0, 0]]), plastic, plane_stress=False)
            plastic = response.plastic_strain
        stresses.append(von_mises(response.stress)[0])
    assert stresses == pytest.approx([5, 5, 5, 5, 5, 5, 3.917, 5], rel=1e-3)


@pytest.mark.parametrize(("plane_stress", "components"), [(False, 4), (True, 4), (False, 6)])
def test_tangent_against_finite_differences(rotor_steel, plane_stress, components):
    rng = np.random.default_rng(0)
    overlay = Overlay.from_curve(rotor_steel.cyclic_curve)
    scale = np.geomspace(1e-4, 0.05, 200)[:, None]
    first, strain = rng.normal(size=(2, 200, components)) * scale
    plastic = respond(overlay, first, virgin_plastic_strain(overlay, 200, components), plane_stress).plastic_strain
    response = respond(overlay, strain, plastic, plane_stress)
    assert 0 < response.yielding.sum() < 200
    for j, step in enumerate(1e-8 * np.eye(components)):
        more, less = (respond(overlay, strain + sign * step, plastic, plane_stress).stress for sign in (1, -1))
        assert (more - less) / 2e-8 == pytest.approx(response.tangent[:, :, j], abs=3)  # of 2e5


@given(
    poisson_ratio=st.floats(0, 0.49),
    directions=arrays(float, st.tuples(st.integers(2, 10), st.just(4)), elements=st.floats(-3, 3), fill=st.nothing()),
    sizes=st.lists(log_floats(1e-5, 1), min_size=10, max_size=10),
)
def test_random_paths_keep_plane_stress_and_the_yield_surface(poisson_ratio, directions, sizes):
    """Each point takes the same directions, and the sizes from a start of its own."""
    overlay = Overlay.bilinear(Elasticity(200_000, poisson_ratio), 300)
    plastic = virgin_plastic_strain(overlay, len(sizes))
    for step, direction in enumerate(directions):
        strain = np.outer(np.roll(sizes, step), direction)
        response = respond(overlay, strain, plastic, plane_stress=True)
        assert np.abs(response.stress[:, 2]).max() < 1e-4
        assert von_mises(response.stress).max() < 300 * (1 + 1e-6)
        assert np.einsum("pi,pi->p", response.stress, (response.plastic_strain - plastic)[:, 0]).min() >= 0
        plastic = response.plastic_strain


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
