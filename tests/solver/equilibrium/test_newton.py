import copy

import numpy as np
import pytest

from sample_bodies import under
from striation.materials.overlay import Overlay
from striation.materials.solid import Property, Solid, Solids
from striation.meshing.converged import converged_mesh
from striation.meshing.published import published_mesh
from striation.meshing.sections import shapes
from striation.meshing.sections.section import StressState
from striation.solver.equilibrium import newton as newton_module
from striation.solver.equilibrium.increments import follow
from striation.solver.equilibrium.newton import Newton, NotConvergedError
from striation.solver.loads.kinds import LoadCycle
from striation.solver.loads.on_mesh import Loading

CYLINDER = shapes.cylinder(100, 240)
THIN_PLATE = shapes.edge_crack_plate(100, 240, StressState.PLANE_STRESS)


def cracked_body(mesh, overlay):
    """With the forces of a unit end stress."""
    solids = Solids((Solid(Property.constant(176_232), 0.3, ((20, overlay),)),))
    loading = Loading(mesh, solids, LoadCycle.of_end_stress(1, 0))
    return loading.body, loading.instant(np.array([1.0, 0])).force


def states(newton, body, start, force, times):
    return [state for _, state in follow(newton, start, lambda time: under(body, time * force), times)]


@pytest.fixture
def cracked(rotor_steel):
    return cracked_body(published_mesh(CYLINDER, 30), Overlay.from_curve(rotor_steel.cyclic_curve))


@pytest.mark.slow
@pytest.mark.parametrize("section", [CYLINDER, THIN_PLATE])
@pytest.mark.parametrize("build", [published_mesh, lambda *crack: converged_mesh(*crack, 0.1)])
def test_contact_neither_penetrates_nor_pulls(rotor_steel, section, build):
    mesh = build(section, 20)
    body, unit = cracked_body(mesh, Overlay.from_curve(rotor_steel.cyclic_curve))
    newton, state, closed_at_turns = Newton(body), body.unloaded, []
    for start, force in [(0, unit), (-100, -unit), (-100, unit)]:
        for reached in states(newton, body, state, force, np.linspace(start, 100, 7)):
            gap, pressure = (reached.displacement[body.contact], (reached.internal_force / body.areas)[body.contact])
            assert gap.min() >= 0
            assert pressure.min() > -0.01
            assert np.abs(pressure[gap > 0]).max() < 0.01
        state = reached
        closed_at_turns.append(gap[np.argsort(np.abs(mesh.points[body.contact // 2, 0] - mesh.tip[0]))] == 0)
    opened, pressed, reopened = closed_at_turns
    assert not opened.any() and not reopened.any()
    assert pressed[-1] and not pressed[0], "the faces close from the mouth, and not up to the tip"


def test_a_failed_increment_leaves_the_state_untouched(cracked, monkeypatch):
    body, unit = cracked
    newton = Newton(body)
    state = newton.solve(body.unloaded, under(body, 50 * unit), body.unloaded.displacement)
    before = copy.deepcopy(state)
    with monkeypatch.context() as patch, pytest.raises(NotConvergedError):
        patch.setattr(newton_module, "MAX_ITERATIONS", 2)
        newton.solve(state, under(body, 150 * unit), state.displacement)
    for kept, original in zip(
        [state.displacement, *state.material], [before.displacement, *before.material], strict=True
    ):
        assert np.array_equal(kept, original)
    resumed, fresh = (n.solve(state, under(body, 60 * unit), state.displacement) for n in (newton, Newton(body)))
    assert np.array_equal(resumed.displacement, fresh.displacement)


def test_cut_back_reaches_the_load(cracked, monkeypatch):
    body, unit = cracked
    (direct,) = states(Newton(body), body, body.unloaded, unit, [0, 100])
    monkeypatch.setattr(newton_module, "MAX_ITERATIONS", 5)
    halved = states(Newton(body), body, body.unloaded, unit, [0, 100])
    assert len(halved) > 1
    assert halved[-1].displacement @ unit == pytest.approx(direct.displacement @ unit, rel=1e-3)


def test_an_impossible_load_fails_after_the_cut_backs(rotor_steel):
    body, unit = cracked_body(converged_mesh(THIN_PLATE, 50, 5), Overlay.bilinear(rotor_steel.elasticity, 100))
    with pytest.raises(NotConvergedError):
        states(Newton(body), body, body.unloaded, unit, [0, 100])


def test_a_tolerance_below_the_rounding_error_still_ends_in_equilibrium(rotor_steel):
    body, force = cracked_body(published_mesh(CYLINDER, 20, 1), Overlay.from_curve(rotor_steel.cyclic_curve))
    exact, usual = (
        states(Newton(body, tolerance), body, body.unloaded, force, [0, 100])[-1] for tolerance in (0, 1e-6)
    )
    assert exact.displacement == pytest.approx(usual.displacement, rel=1e-5, abs=1e-8)
