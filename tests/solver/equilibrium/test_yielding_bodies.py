"""Bodies loaded past yield, against closed forms."""

import numpy as np
import pytest
from scipy.optimize import brentq

from sample_bodies import FLAT_STATES, PLANE_STRAIN, block, load, tube
from striation.materials.elasticity import Elasticity
from striation.materials.overlay import Overlay


@pytest.mark.parametrize("nodes", [4, 9])
@pytest.mark.parametrize("state", FLAT_STATES)
def test_masing_loop(rotor_steel, nodes, state):
    """After a reversal the curve is the first one doubled, and a closed loop is forgotten."""
    elasticity = rotor_steel.elasticity
    body, top, side = block(nodes, state, Overlay.from_curve(rotor_steel.cyclic_curve))
    printed = {243.2: 0.00138, 304: 0.00345, 352.6: 0.01036, 383: 0.02072}
    unit = top
    if state is PLANE_STRAIN:  # pure shear is the load that stays proportional here
        unit = (top - side) / np.sqrt(3)
        printed = {s: np.sqrt(3) / 2 * (e - s / (9 * elasticity.bulk_modulus)) for s, e in printed.items()}
    peak = printed[352.6]
    expected = {
        352.6: peak,
        352.6 - 2 * 243.2: peak - 2 * printed[243.2],
        352.6 - 2 * 304: peak - 2 * printed[304],
        -352.6: -peak,
        -352.6 + 2 * 304: -peak + 2 * printed[304],
        383: printed[383],
    }
    for solved, strain in zip(load(body, [stress * unit for stress in expected]), expected.values(), strict=True):
        assert solved.material.strain[:, 1] == pytest.approx(strain, abs=2e-6)


def test_thick_cylinder_past_yield():
    """Hill's solution, exact for an incompressible material; a locking element would be far too stiff."""
    rubbery, shear_yield, pressure = Elasticity(200_000, 0.4999), 240 / np.sqrt(3), 175
    body, unit_pressure, outer = tube(Overlay.bilinear(rubbery, 240), 20)
    (solved,) = load(body, [pressure * unit_pressure], increments=5)
    front = brentq(lambda c: shear_yield * (2 * np.log(c / 100) + 1 - c**2 / 200**2) - pressure, 100, 200)
    expected = shear_yield * front**2 / (2 * rubbery.shear_modulus * 200)
    assert solved.displacement[outer] == pytest.approx(expected, rel=1e-3)
    radius = body.elements.coordinates[..., 0].ravel()
    assert radius[solved.material.yielding].max() == pytest.approx(front, abs=2.5)
    plastic = radius < front - 5
    radial = 2 * shear_yield * np.log(radius[plastic] / 100) - pressure
    assert solved.material.stress[plastic, 0] == pytest.approx(radial, abs=0.3)
