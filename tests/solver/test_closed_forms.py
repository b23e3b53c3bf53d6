import numpy as np
import pytest
from scipy.optimize import brentq

from sample_bodies import (
    AXISYMMETRIC,
    FLAT_STATES,
    NONE,
    PLANE_STRAIN,
    PLANE_STRESS,
    STEEL,
    block,
    elastic_overlay,
    grid,
    load,
    tube,
)
from striation.materials.elasticity import Elasticity
from striation.materials.overlay import Overlay
from striation.solver.equilibrium.body import Body
from striation.solver.fem.assembly import Stiffness
from striation.solver.fem.elements import Elements


@pytest.mark.parametrize("nodes", [4, 9])
@pytest.mark.parametrize("state", FLAT_STATES)
def test_patch(nodes, state):
    body, top, side = block(nodes, state, elastic_overlay(STEEL))
    (solved,) = load(body, [100 * top + 40 * side])
    zz = {PLANE_STRAIN: 0.3 * 140, PLANE_STRESS: 0, AXISYMMETRIC: 40}[state]
    strain = np.array([40 - 0.3 * (100 + zz), 100 - 0.3 * (40 + zz)]) / 200_000
    assert solved.material.stress == pytest.approx(
        np.tile([40, 100, zz, 0], (len(solved.material.stress), 1)), abs=1e-8
    )
    assert solved.displacement == pytest.approx((body.elements.points * strain).ravel(), abs=1e-13)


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


def test_nodal_displacement_converges_at_fourth_order():
    errors = []
    for cells_across in (2, 4, 8):
        body, unit_pressure, outer = tube(elastic_overlay(STEEL), cells_across)
        lame = 2 * (1 - 0.3**2) * 200 / (3 * 200_000)
        errors.append(abs(load(body, [unit_pressure])[0].displacement[outer] / lame - 1))
    assert np.polyfit(np.log([2, 4, 8]), np.log(errors), 1)[0] == pytest.approx(-4, abs=0.3)


@pytest.mark.parametrize("nodes", [4, 9])
@pytest.mark.parametrize("state", [PLANE_STRAIN, PLANE_STRESS])
def test_rotated_and_renumbered_element(rotor_steel, nodes, state):
    rng = np.random.default_rng(2)
    points, cells = grid([0, 2], [0, 1], nodes, lambda corners: corners + rng.uniform(-0.2, 0.2, (4, 2)))
    displacement, direction = rng.normal(size=(2, nodes, 2)) * 0.01

    def forces(points, cells, displacement, direction):
        elements = Elements(points, cells, state)
        body = Body(elements, Overlay.from_curve(rotor_steel.cyclic_curve), NONE, NONE)
        strained = body.displaced(body.unloaded, displacement.ravel(), body.unloaded.matter)
        assert strained.material.yielding.all()
        stiffness = Stiffness(elements.strain_operator, elements.volumes)
        stiffness.update(strained.material.tangent, strained.material.yielding)
        change = stiffness.product(direction.ravel(), np.array([0]))
        nudged = body.displaced(body.unloaded, (displacement + 1e-7 * direction).ravel(), body.unloaded.matter)
        assert (nudged.internal_force - strained.internal_force) / 1e-7 == pytest.approx(change, abs=0.01)
        return np.stack([strained.internal_force, change]).reshape(2, -1, 2)

    turn = np.array([[np.cos(0.7), np.sin(0.7)], [-np.sin(0.7), np.cos(0.7)]])
    order = rng.permutation(nodes)
    renumbered = np.argsort(order)[cells][:, [1, 2, 3, 0, 5, 6, 7, 4, 8][:nodes]]
    moved = forces(points[order] @ turn + 5, renumbered, displacement[order] @ turn, direction[order] @ turn)
    assert moved == pytest.approx(forces(points, cells, displacement, direction)[:, order] @ turn, abs=1e-6)
