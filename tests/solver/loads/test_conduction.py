import numpy as np
import pytest

from sample_bodies import PLANE_STRAIN
from striation.meshing.sections import shapes
from striation.meshing.sections.outline import lines
from striation.meshing.sections.section import Section
from striation.meshing.triangles import triangle_mesh
from striation.solver.loads.conduction import Conduction, Conductor, HeatedEdges, time_steps
from striation.solver.loads.kinds import Path

constant = Path.constant


def conduction(section, conductors, *conditions):
    return Conduction(
        triangle_mesh(section, tuple(name for c in conditions for name in c.edges)), conductors, conditions
    )


def test_nafems_t3():
    kinks = np.linspace(0, 32, 33)
    wave = HeatedEdges(("right",), Path(tuple(kinks), tuple(100 * np.sin(np.pi * kinks / 40))))
    bar = conduction(
        shapes.edge_crack_plate(100, 100, PLANE_STRAIN),
        [Conductor(35, 7200 * 440.5)],
        HeatedEdges(("left",), constant(0)),
        wave,
    )
    field = bar.transient(time_steps(kinks, 100**2 / bar.diffusivity, 1), 0)
    assert field.at(np.array([[80.0, 20]]))[-1, 0] == pytest.approx(36.60, rel=0.01)


def test_nafems_t4():
    """Turned on its side, so that its insulated edge is the crack plane."""
    cooled = HeatedEdges(("top", "right"), constant(0), constant(750))
    plate = conduction(
        shapes.edge_crack_plate(1000, 1200, PLANE_STRAIN),
        [Conductor(52, 0)],
        HeatedEdges(("left",), constant(100)),
        cooled,
    )
    assert plate.steady(np.zeros(1)).at(np.array([[200.0, 600]]))[0, 0] == pytest.approx(18.3, rel=0.01)


def test_a_clad_tube_conducts_as_resistances_in_series():
    tube = shapes.cylinder_cracked_inside(100, 100, 50)
    clad = Section(tube.state, tube.boundary, regions=(lines((0, 0), (55, 0), (55, 60), (0, 60), (0, 0)),))
    inside, outside = HeatedEdges(("inner",), constant(300), constant(2000)), HeatedEdges(("outer",), constant(0))
    field = conduction(clad, [Conductor(40, 0), Conductor(15, 0)], inside, outside).steady(np.zeros(1))
    resistances = np.array([1 / (2000 * 0.05), np.log(55 / 50) / 15, np.log(100 / 55) / 40])
    expected = 300 * (1 - np.cumsum(resistances)[:2] / resistances.sum())
    assert field.at(np.array([[50.0, 7], [55, 33]]))[0] == pytest.approx(expected, rel=1e-4)


def test_a_quenched_slab_against_its_series():
    slab = conduction(
        shapes.edge_crack_plate(50, 100, PLANE_STRAIN), [Conductor(40, 4e6)], HeatedEdges(("left",), constant(0))
    )
    times = time_steps(np.array([0, 200.0]), 250, 1)
    n = np.pi * (np.arange(200) + 0.5)
    expected = 200 * (np.exp(-np.outer(times / 250, n**2)) @ (np.sin(n * 0.2) / n))
    assert slab.transient(times, 100).at(np.array([[10.0, 0]]))[1:, 0] == pytest.approx(expected[1:], abs=0.7)


@pytest.mark.slow
@pytest.mark.parametrize("period", [4.0, 60.0, 600.0])
def test_a_periodic_wave_enters_a_slab_as_its_closed_form_says(period):
    kinks = np.linspace(0, period, 41)
    wave = HeatedEdges(("left",), Path(tuple(kinks), tuple(50 + 100 * np.cos(2 * np.pi * kinks / period))))
    slab = conduction(shapes.edge_crack_plate(50, 100, PLANE_STRAIN), [Conductor(40, 4e6)], wave)
    times, depths = time_steps(kinks, 250, 1), np.array([1.0, 4, 15, 50])
    number = np.sqrt(2j * np.pi / period / 10)
    swing = np.outer(np.exp(2j * np.pi * times / period), np.cosh(number * (50 - depths)) / np.cosh(number * 50))
    found = slab.periodic(times).at(np.column_stack([depths, 0 * depths]))
    assert found == pytest.approx(50 + 100 * swing.real, abs=0.7)
