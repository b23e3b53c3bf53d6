from dataclasses import replace

import numpy as np
import pytest

from sample_bodies import PLANE_STRAIN, PLANE_STRESS, STEEL
from striation.materials.solid import Solids
from striation.meshing.converged import converged_mesh, sharp_mesh
from striation.meshing.sections import shapes
from striation.meshing.sections.outline import circle, lines
from striation.meshing.sections.section import Section
from striation.solver.cracks.limit_load import collapse_load, flowing, limit_factors, worst_instants
from striation.solver.loads.kinds import Displacement, Force, LoadCycle, Rotation, Tension

FLOW_STRESS = 300
PERFECTLY_PLASTIC = Solids((flowing(STEEL, FLOW_STRESS),))


def stands(mesh, stress):
    return collapse_load(mesh, PERFECTLY_PLASTIC, LoadCycle.of_end_stress(stress, 0), 1.0)[0] == 1


LIMIT_LOADS = [
    (shapes.centre_crack_plate(100, 400, PLANE_STRESS), 20, 0.6),
    (shapes.centre_crack_plate(100, 400, PLANE_STRAIN), 20, 0.6 * 2 / np.sqrt(3)),
    (shapes.double_edge_plate(100, 400, PLANE_STRESS), 25, 0.5 * 2 / np.sqrt(3)),  # Hill's necking limit
    (shapes.centre_crack_plate(100, 400, PLANE_STRESS), 20, -1),  # closed, it is as strong as the whole
]


@pytest.mark.slow
@pytest.mark.parametrize(("section", "length", "limit"), LIMIT_LOADS)
def test_limit_loads(section, length, limit):
    mesh = sharp_mesh(section, length, 50)
    assert [stands(mesh, 300 * limit * factor) for factor in (0.97, 1.05, 100)] == [True, False, False]


@pytest.mark.slow
def test_a_highly_constrained_ligament_errs_on_the_safe_side():
    """Prandtl's field is reached only at very large strains, so collapse is declared up to 10% before it."""
    mesh = sharp_mesh(shapes.double_edge_plate(100, 400, PLANE_STRAIN), 46, 50)
    limit = 300 * 0.08 * (2 + np.pi) / np.sqrt(3)
    assert [stands(mesh, limit * factor) for factor in (0.9, 1)] == [True, False]


def test_only_extreme_primary_loads_are_checked_for_collapse():
    values = np.array([[0, 0, 5], [1, 0, 5], [2, 0, 5], [0, 2, 5], [1, 1, 5], [0.5, 0.5, 9]])
    cycle = LoadCycle((Tension(), Rotation(), Displacement(("a",))), values, 20.0)
    assert worst_instants(cycle).values.tolist() == [[0, 2, 0], [2, 0, 0]]


def test_the_weakest_instant_sets_the_collapse_load_and_the_ligament_gives_way():
    mesh = sharp_mesh(shapes.centre_crack_plate(100, 400, PLANE_STRESS), 20, 50)
    cycle = LoadCycle((Tension(),), np.array([[200.0], [0.0], [360.0], [250.0]]), 20.0)
    factor, x, y = collapse_load(mesh, PERFECTLY_PLASTIC, cycle, 1.0)
    assert factor == pytest.approx(0.6 * FLOW_STRESS / 360, rel=0.02)
    assert 22 < x < 50 and 0 <= y < 15
    assert collapse_load(mesh, PERFECTLY_PLASTIC, cycle, 0.4) == pytest.approx([0.4, np.nan, np.nan], nan_ok=True)


@pytest.mark.parametrize("enough", [1.0, 500.0, np.inf])
def test_an_uncracked_plate_gives_way_beside_its_hole(enough):
    mesh = converged_mesh(shapes.centre_crack_plate(100, 400, PLANE_STRESS, hole_radius=10), 0.0, 1.0)
    factor, x, y = collapse_load(mesh, PERFECTLY_PLASTIC, LoadCycle.of_end_stress(400, 0), enough)
    assert factor == pytest.approx(0.8 * FLOW_STRESS / 400, rel=0.02)
    assert 10 < x < 50 and 0 <= y < 20


def pin_force(force):
    return LoadCycle((Force(("pin",)),), np.array([[force]], dtype=float), 20.0)


@pytest.mark.slow
def test_a_compact_specimen_with_a_short_crack_carries_the_limit_load_of_its_ligament():
    """The closed form is that of the EPRI handbook. A loose pin's pressure crushes the hole at 73% of it."""
    length, ligament, thickness = 12, 28, 2.5
    ratio = 2 * length / ligament
    limit = 1.072 * (np.sqrt(ratio**2 + 2 * ratio + 2) - ratio - 1) * ligament * thickness * FLOW_STRESS
    mesh = sharp_mesh(replace(shapes.compact_tension(40, PLANE_STRESS), thickness=thickness), length, 50)
    assert collapse_load(mesh, PERFECTLY_PLASTIC, pin_force(limit), 0.95)[0] == 0.95
    factor, x, y = collapse_load(mesh, PERFECTLY_PLASTIC, pin_force(limit), 1.2)
    assert factor == pytest.approx(1, rel=0.03)
    assert length < x < 40 and y < 4
    assert limit_factors(mesh, PERFECTLY_PLASTIC, pin_force(limit)) == pytest.approx([1], rel=0.03)


@pytest.mark.slow
def test_a_thin_lug_gives_way_at_its_hole_at_about_the_net_section_load():
    outline = lines((-13, 0), "left", (-13, 65), "top", (13, 65), "right", (13, 0))
    lug = Section(PLANE_STRESS, outline, holes=(circle((0, 40), 10, "pin"),), thickness=1.0)
    factor, x, y = collapse_load(sharp_mesh(lug, 1, 50), PERFECTLY_PLASTIC, pin_force(2 * 3 * FLOW_STRESS), 2.0)
    assert factor == pytest.approx(1, rel=0.05)
    assert np.hypot(x, y - 40) < 13
