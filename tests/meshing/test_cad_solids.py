"""Solids of revolution against their exact sections, and the units of STEP and BREP."""

import math
from itertools import pairwise

import numpy as np
import pytest

from striation.meshing.backend import gmsh_model
from striation.meshing.cad import extraction, solids
from striation.meshing.cad.axis import Axis
from striation.meshing.cad.checks import _exact_area as area
from striation.meshing.cad.reading import read_cad
from striation.meshing.cad.refusals import CadError
from striation.meshing.cad.units import check_step_unit
from striation.meshing.sections.outline import Side

pytestmark = pytest.mark.slow


def written(path, draw):
    with gmsh_model({}) as gmsh:
        draw(gmsh.model.occ)
        gmsh.model.occ.synchronize()
        gmsh.write(str(path))
    return path


def read_here(path):
    found = extraction._from_kernel(str(path), None)
    if "error" in found:
        raise CadError(found["error"])
    return [[[Side(*fields) for fields in loop] for loop in found[key]] for key in ("contours", "faces")]


def less(occ, body, tool):
    return occ.cut([(3, body)], [(3, tool)])[0]


def shaft(occ):
    return occ.addCylinder(0, 0, 0, 0, 0, 100, 50)


def revolved(occ, face):
    occ.revolve([(2, face)], 0, 0, 0, 0, 1, 0, 2 * math.pi)
    occ.remove([(2, face)])


def beaded(occ):
    """Its outer side is a parabola, which adds 2/3 × 5 × 40 to the section."""
    a, pole, b, c, d = (occ.addPoint(x, y, 0) for x, y in [(20, 0), (30, 20), (20, 40), (0, 40), (0, 0)])
    curves = [occ.addBezier([a, pole, b]), *(occ.addLine(*ends) for ends in pairwise([b, c, d, a]))]
    revolved(occ, occ.addPlaneSurface([occ.addCurveLoop(curves)]))


@pytest.mark.parametrize("suffix", ["step", "brep"])
@pytest.mark.parametrize("direction", [(1, 0, 0), (0, 1, 0), (0, -1, 0), (0, 0, 1), (0, 0, -1), (2 / 7, -3 / 7, 6 / 7)])
def test_a_cone_keeps_its_axial_coordinate_and_sign(tmp_path, suffix, direction):
    base, direction = np.array([7.0, -14, 21]), np.array(direction)

    def draw(occ):
        less(occ, occ.addCone(*base, *30 * direction, 20, 12), occ.addCylinder(*base, *30 * direction, 5))

    (loop,), _ = read_here(written(tmp_path / f"part.{suffix}", draw))
    sign = np.sign(direction.sum())
    wide = round(sign * base @ direction, 6)
    assert {side.start for side in loop} == {(5, wide), (20, wide), (12, wide + 30 * sign), (5, wide + 30 * sign)}


@pytest.mark.parametrize(
    ("draw", "areas"),
    [
        (lambda occ: occ.addCylinder(0, 0, 0, 10 * math.sqrt(3), 0, 0, 10), [100 * math.sqrt(3)]),
        (lambda occ: occ.addCone(0, 0, 0, 0, 0, 30, 10, 0), [150]),
        (lambda occ: occ.addSphere(1, 2, 3, 10), [50 * math.pi]),
        (lambda occ: occ.addTorus(0, 0, 0, 30, 4), [16 * math.pi]),
        (lambda occ: less(occ, shaft(occ), occ.addTorus(0, 0, 40, 50, 4)), [5000 - 8 * math.pi]),
        (lambda occ: less(occ, shaft(occ), occ.addTorus(0, 0, 40, 30, 4)), [5000, 16 * math.pi]),
        (beaded, [800 + 400 / 3]),
    ],
    ids=["no distinct axis of inertia", "apex", "sphere", "torus", "groove", "cavity", "spline"],
)
def test_a_section_has_its_exact_area(tmp_path, draw, areas):
    contours, _ = read_here(written(tmp_path / "part.step", draw))
    assert [area(loop) for loop in contours] == pytest.approx(areas, rel=1e-4 if draw is beaded else 1e-6)


def welded_tube(occ):
    outside = [occ.addPoint(50 + 4 * math.exp(-(((y - 30) / 3) ** 2)), y, 0) for y in range(201)]
    corners = [outside[-1], occ.addPoint(45, 200, 0), occ.addPoint(45, 0, 0), outside[0]]
    curves = [occ.addSpline(outside), *(occ.addLine(*ends) for ends in pairwise(corners))]
    revolved(occ, occ.addPlaneSurface([occ.addCurveLoop(curves)]))


@pytest.mark.parametrize(
    ("draw", "exact"),
    [
        (welded_tube, 1000 + 12 * math.sqrt(math.pi)),
        (lambda occ: occ.dilate([(3, occ.addSphere(3, 4, 5, 10))], 0, 0, 0, 1, 1, 2), 100 * math.pi),
    ],
    ids=["weld bead", "spheroid"],
)
def test_a_solid_that_the_kernel_measures_badly_is_read(tmp_path, draw, exact):
    (loop,), _ = read_here(written(tmp_path / "part.step", draw))
    assert area(loop) == pytest.approx(exact, rel=5e-4)


def test_touching_solids_are_faces_of_one_section(tmp_path):
    def draw(occ):
        revolved(occ, occ.addRectangle(10, -20, 0, 2, 30))
        revolved(occ, occ.addRectangle(12, -20, 0, 8, 50))

    (contour,), faces, is_solid = read_cad(written(tmp_path / "part.step", draw))
    assert is_solid and area(contour) == 460 and sorted(map(area, faces)) == [60, 400]


@pytest.mark.parametrize(
    ("draw", "message"),
    [
        (lambda occ: less(occ, shaft(occ), occ.addCylinder(30, 0, 0, 0, 0, 100, 0.2)), r"near \(30, 0, 50\)"),
        (lambda occ: less(occ, shaft(occ), occ.addCylinder(0.05, 0, 0, 0, 0, 100, 20)), r"near \(0.05, 0, 50\)"),
        (lambda occ: less(occ, shaft(occ), occ.addBox(48, -1, 10, 5, 2, 8)), r"revolution: the face near \(4[89]"),
        (lambda occ: occ.addCylinder(0, 0, 0, 0, 0, 100, 50, angle=6.28), "not a solid of revolution"),
        (lambda occ: [shaft(occ), occ.addCylinder(0, 0, 90, 0, 0, 30, 20)], r"overlap near \(10, 95\)"),
        (lambda occ: [shaft(occ), occ.addRectangle(60, 0, 0, 2, 2)], r"loose face near \(61, 1, 0\)"),
    ],
    ids=["small hole", "eccentric bore", "key way", "sector", "overlap", "loose face"],
)
def test_a_solid_with_no_one_section_is_refused(tmp_path, draw, message):
    with pytest.raises(CadError, match=message):
        read_here(written(tmp_path / "part.step", draw))


def test_a_cut_about_a_wrong_axis_is_refused_by_its_volume(tmp_path, monkeypatch):
    monkeypatch.setattr(solids, "find_axis", lambda model: Axis(np.array([1.0, 0, 0]), np.array([0, 0, 1.0])))
    with pytest.raises(CadError, match="volume of 785398 mm³, but its section sweeps"):
        read_here(written(tmp_path / "part.brep", shaft))


@pytest.mark.parametrize("draw", [shaft, lambda occ: occ.addRectangle(0, 0, 0, 50, 100)], ids=["solid", "face"])
def test_a_unit_scales_a_brep_file(tmp_path, draw):
    (loop,) = read_cad(written(tmp_path / "part.brep", draw), 25.4).contours
    assert {side.start for side in loop} == {(0, 0), (1270, 0), (1270, 2540), (0, 2540)}


def test_a_unit_must_agree_with_a_step_file(tmp_path):
    path = written(tmp_path / "part.step", shaft)
    path.write_text(path.read_text().replace(".MILLI.,.METRE.", ".CENTI.,.METRE."))
    assert area(read_cad(path, 10).contours[0]) == 500_000
    with pytest.raises(CadError, match=r"unit of 10 mm, but geometry\.unit is 1 mm"):
        read_cad(path, 1)


def test_an_inch_is_not_taken_for_the_unit_that_defines_it():
    text = """#1 = ( GLOBAL_UNIT_ASSIGNED_CONTEXT((#2)) ); #2 = ( CONVERSION_BASED_UNIT('INCH',#3) LENGTH_UNIT() );
        #3 = LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),#4); #4 = ( LENGTH_UNIT() SI_UNIT(.MILLI.,.METRE.) );"""
    with pytest.raises(CadError, match=r"unit of 25\.4 mm"):
        check_step_unit(text, 1)
