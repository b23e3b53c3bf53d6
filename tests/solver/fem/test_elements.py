import numpy as np
import pytest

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
