import builtins
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from sample_numbers import log_floats
from striation.meshing.converged import converged_mesh, converged_unknowns, cramped_refinement
from striation.meshing.extrusion import layer_planes
from striation.meshing.mesh import MeshingError
from striation.meshing.published import published_mesh
from striation.meshing.sections import shapes
from striation.meshing.sections.outline import lines
from striation.meshing.sections.section import Edge, StressState
from striation.solver.fem.elements import Elements

CYLINDER = shapes.cylinder(100, 240)


def area(mesh):
    return Elements(mesh.points, mesh.cells, StressState.PLANE_STRAIN).volumes.sum()


@given(
    span=log_floats(5, 3200),
    segment=log_floats(0.005, 0.32),
    aspect=log_floats(0.15, 20),
    place=st.floats(0, 1),
    deep=st.booleans(),
    flat=st.booleans(),
)
@example(span=100, segment=0.1, aspect=1, place=0, deep=True, flat=False)
def test_any_section_meshes_to_its_exact_shape(span, segment, aspect, place, deep, flat):
    """The tip is from two segments to half the span away from the nearer side."""
    height, near = span * aspect, 2 * segment * (span / 4 / segment) ** place
    length = span - near if deep else near
    section = (
        shapes.edge_crack_plate(span, 2 * height, StressState.PLANE_STRAIN)
        if flat
        else shapes.cylinder(span, 2 * height)
    )
    mesh = converged_mesh(section, length, segment)

    radius = segment / 2
    slit = (length - radius) * radius + np.pi * radius**2 / 4
    assert span * height - area(mesh) == pytest.approx(slit, rel=1e-4)
    centre = [mesh.tip[0] - section.growth_direction * radius, 0]
    assert np.linalg.norm(mesh.points[mesh.nodes(Edge.ROOT)] - centre, axis=1) == pytest.approx(radius)
    assert np.ptp(mesh.points[mesh.nodes(Edge.LIGAMENT), 0]) == pytest.approx(span - length)
    assert np.ptp(mesh.points[mesh.nodes(Edge.TOP), 0]) == pytest.approx(span)
    assert len(np.unique(mesh.cells)) == len(mesh.points)
    assert mesh.points.size < 2 * converged_unknowns(section, segment, cramped_refinement(section, length, segment))


@pytest.mark.parametrize("build", [lambda a: converged_mesh(CYLINDER, a, 0.1), lambda a: published_mesh(CYLINDER, a)])
def test_the_tip_is_meshed_alike_at_every_length(build):
    def near_tip(mesh):
        offsets = mesh.points - mesh.tip
        return offsets[np.linalg.norm(offsets, axis=1) < 3]

    short, long = near_tip(build(20)), near_tip(build(47.3))
    assert len(short) == len(long)
    shift = np.linalg.norm(short[:, None] - long, axis=2).min(axis=1)
    assert np.all(shift <= 0.005 * np.linalg.norm(short, axis=1) + 1e-9)


def test_published_centres_are_the_printed_ones(printed):
    mesh = published_mesh(CYLINDER, 20)
    distances = np.loadtxt(printed / "cylinder-strain-amplitude.csv", delimiter=",", skiprows=1)[:, 0]
    assert mesh.sample_distances[:17] == pytest.approx(distances, rel=2e-4)
    assert area(mesh) == pytest.approx(100 * 120 - 20 * 0.05, rel=1e-12)


def test_refinement_halves_the_elements():
    for build in (lambda r: converged_mesh(CYLINDER, 20, 0.1, r), lambda r: published_mesh(CYLINDER, 20, r)):
        coarse, fine = build(1), build(2)
        assert len(fine.nodes(Edge.ROOT)) - 1 == 2 * (len(coarse.nodes(Edge.ROOT)) - 1)
        assert 3.3 < len(fine.cells) / len(coarse.cells) <= 4.2


def test_a_callers_gmsh_model_survives():
    import gmsh

    gmsh.initialize(interruptible=False)
    try:
        gmsh.model.add("theirs")
        converged_mesh(CYLINDER, 23.456, 0.1)
        assert (gmsh.model.getCurrent(), gmsh.option.getNumber("Mesh.ElementOrder")) == ("theirs", 1)
    finally:
        gmsh.finalize()


def test_a_missing_system_library_names_the_packages(monkeypatch):
    real_import = builtins.__import__

    def failing_import(name, *args, **kwargs):
        if name == "gmsh":
            raise OSError("libGLU.so.1: cannot open shared object file")
        return real_import(name, *args, **kwargs)

    monkeypatch.setattr(builtins, "__import__", failing_import)
    with pytest.raises(MeshingError, match="apt-get install libglu1-mesa"):
        published_mesh(CYLINDER, 20)


@pytest.mark.slow
@given(
    depth=st.floats(3, 20),
    bluntness=log_floats(0.1, 1),
    length=st.just(0) | st.floats(0.2, 30),
    cladding=st.floats(1, 6),
    heated=st.sampled_from([(), ("groove", "outer")]),
)
def test_notched_and_clad_sections_mesh_to_their_exact_shape(depth, bluntness, length, cladding, heated):
    radius = depth * bluntness
    section = shapes.cylinder(100, 300, 20, (depth, radius))
    band = lines((0, 0), (20 + cladding, 0), (20 + cladding, 200), (0, 200), (0, 0))
    mesh = converged_mesh(replace(section, regions=(band,)), length, 0.1, 1, heated)
    areas = Elements(mesh.points, mesh.cells, StressState.PLANE_STRAIN).volumes.sum(axis=1)
    assert 80 * 150 - areas.sum() == pytest.approx(
        (depth - radius) * radius + np.pi * radius**2 / 4 + 0.05 * length, abs=0.01
    )
    assert areas[mesh.cell_materials == 1].sum() == pytest.approx(150 * cladding)
    assert mesh.points[mesh.nodes("groove"), 1].max() == pytest.approx(radius)


def test_layers_are_finest_at_the_surface():
    planes = layer_planes(10, "converged", 0.1)
    assert (planes[0], planes[-1]) == (0, 5) and np.all(np.diff(planes, 2) < 0) and 0.03 < planes[-1] - planes[-2] < 0.1
