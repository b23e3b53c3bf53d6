"""CAD sections against SciPy's evaluation of the same splines, exact figures, and outlines."""

import math
import re
from contextlib import contextmanager
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from scipy.interpolate import BSpline
from scipy.special import ellipe

import striation
from striation.meshing.backend import gmsh_model
from striation.meshing.cad import curves, extraction
from striation.meshing.cad.reading import read_cad
from striation.meshing.cad.refusals import CadError
from striation.meshing.converged import converged_mesh, sharp_mesh
from striation.meshing.sections.outline import Side, enclosed_area

CASE = {
    "crack": {"initial": 2, "final": 6, "lengths": [2, 6]},
    "regime": [{"max_stress": 100, "ratio": 0}],
    "model": {"method": "newman"},
    "material": {"name": "25Kh1M1F"},
}


@contextmanager
def drawing(path):
    with gmsh_model({}) as gmsh:
        yield gmsh.model.occ
        gmsh.model.occ.synchronize()
        gmsh.write(str(path))


def read_here(path):
    """The outer contour, without the cost of a second process."""
    with gmsh_model({"Geometry.OCCExportOnlyVisible": 0}) as gmsh:
        extraction._open(gmsh.model, str(path))
        return [Side(*fields) for fields in extraction._extract(gmsh)["contours"][0]]


class Spline:
    """The left side of a plate, from y = 0 upward."""

    def __init__(self, poles, degree=3, knots=None, repeats=None, weights=None):
        self.poles, self.degree = np.array(poles, dtype=float), degree
        self.knots = np.arange(len(poles) - degree + 1.0) if knots is None else np.array(knots, dtype=float)
        self.repeats = repeats or [degree + 1, *[1] * (len(self.knots) - 2), degree + 1]
        self.weights = np.ones(len(poles)) if weights is None else np.array(weights, dtype=float)

    def write(self, path, width):
        with drawing(path) as occ:
            poles = [occ.addPoint(x, y, 0) for x, y in self.poles]
            spline = occ.addBSpline(poles, -1, self.degree, self.weights, self.knots, self.repeats)
            corners = [poles[-1], occ.addPoint(width, self.poles[-1, 1], 0), occ.addPoint(width, 0, 0), poles[0]]
            occ.addPlaneSurface([occ.addCurveLoop([spline, *(occ.addLine(*ends) for ends in pairwise(corners))])])
            occ.remove([(0, pole) for pole in poles[1:-1]])
        return path

    def points(self):
        shares = (1 - np.cos(np.linspace(0, np.pi, max(100, 10_000 // len(self.knots)), endpoint=False))) / 2
        parameters = np.append(self.knots[:-1, None] + np.diff(self.knots)[:, None] * shares, self.knots[-1])
        weighted = np.column_stack([self.poles * self.weights[:, None], self.weights])
        x, y, weight = BSpline(np.repeat(self.knots, self.repeats), weighted, self.degree)(parameters).T
        return (x + 1j * y) / weight


def bumped(length, at, half_width, height, scale=1.0, bow=0.0):
    """A long side with one bump, whose few spans are a small share of its parameter."""
    local = np.linspace(-1.5, 1.5, 13)
    y = np.concatenate([np.linspace(0, at - 2 * half_width, 5), at + half_width * local])
    y = np.append(y, np.linspace(at + 2 * half_width, length, 5))
    x = height * np.cos(np.pi / 2 * np.clip((y - at) / half_width, -1, 1)) ** 2 + bow * y * (length - y) / length
    return Spline(scale * np.column_stack([x, y]), knots=[0, *y[2:-2], length])


def direction(side, point):
    if side.centre is None:
        return np.full_like(point, complex(*side.end) - complex(*side.start))
    return 1j * np.sign(side.sweep) * (point - complex(*side.centre))


def corners(loop):
    """In degrees, the turns of over 0.1° between sides."""
    turns = [
        np.angle(direction(after, np.array(complex(*after.start))) / direction(side, np.array(complex(*side.end))))
        for side, after in pairwise([*loop, loop[0]])
    ]
    return sorted(angle for angle in np.abs(np.degrees(turns)) if angle > 0.1)


def assert_follows(loop, points):
    """The manual's tolerances, at every point of the true curve."""
    chords, middles = np.diff(points), (points[1:] + points[:-1]) / 2
    length = np.abs(chords).sum()
    gaps = np.array([side.distance(np.column_stack([points.real, points.imag])) for side in loop])
    assert gaps.min(axis=0).max() <= min(1e-4 * length, 0.01)
    nearest = gaps.argmin(axis=0)
    for index, side in enumerate(loop):
        on_side = (nearest[:-1] == index) & (nearest[1:] == index) & (np.abs(chords) > 1e-6)
        sines = np.sin(np.angle(chords[on_side] / direction(side, middles[on_side])))
        assert np.all(np.abs(sines) <= math.radians(0.2)) or gaps[index, nearest == index].max() <= 1e-5
    curve = loop[nearest[len(points) // 2]].curve
    assert sum(side.length for side in loop if side.curve == curve) == pytest.approx(length, rel=2e-4)


SMOOTH = {
    "bead": bumped(200, 8, 3, -4),
    "scratch in 5 m": bumped(5000, 1234, 0.1, 0.02),
    "scratch in a bowed 5 m": bumped(5000, 3210, 0.1, 0.02, bow=-0.3),
    "notch in 1 mm": bumped(200, 70, 3, 4, scale=1 / 200),
    "S with its middle on the chord": Spline([(0, 0), (20, 30), (-20, 70), (0, 100)]),
    "uneven knots": Spline([(0, 0), (5, 10), (-5, 30), (8, 50), (0, 70), (3, 100)], knots=[0, 1e-5, 2e-5, 1]),
    "uneven weights": Spline([(0, 0), (9, 30), (-9, 70), (0, 100)], weights=[1, 200, 20, 1]),
    "one span of degree 20": Spline([(8.0 * (index == 3), 5 * index) for index in range(21)], degree=20),
    "a thousand poles": Spline([(np.sin(y / 30) + np.exp(-((y - 77) ** 2)), y) for y in np.linspace(0, 200, 1000)]),
}


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=[pytest.mark.slow] if "thousand" in name else []) for name in SMOOTH]
)
def test_a_spline_is_followed_all_along_with_no_false_corner(tmp_path, name):
    spline = SMOOTH[name]
    loop = read_here(spline.write(tmp_path / "part.step", width=spline.poles[-1, 1]))
    assert_follows(loop, spline.points())
    assert len(corners(loop)) == 4


@pytest.mark.slow
@settings(derandomize=True, deadline=None, max_examples=15, database=None, phases=[Phase.generate])
@given(
    length=st.sampled_from([1.0, 40.0, 5000.0]),
    at=st.floats(0.1, 0.9),
    half_width=st.floats(5e-4, 2e-2),
    steepness=st.floats(-1.5, 1.5),
    bow=st.floats(-0.5, 0.5),
)
def test_no_bump_is_lost(tmp_path_factory, length, at, half_width, steepness, bow):
    spline = bumped(1, at, half_width, steepness * half_width, length, bow)
    loop = read_here(spline.write(tmp_path_factory.mktemp("bump") / "part.brep", width=length))
    assert_follows(loop, spline.points())
    assert len(corners(loop)) == 4


@pytest.mark.parametrize(
    "spline",
    [
        Spline([(0, 0), (4, 9), (0, 20), (5, 25), (0, 30), (4, 41), (0, 50)], knots=[0, 0.3, 1], repeats=[4, 3, 4]),
        Spline([(0, 0), (4, 9), (0, 20), *[(5, 25)] * 3, (0, 30), (4, 41), (0, 50)]),
    ],
    ids=["multiple knot", "multiple pole"],
)
def test_a_kink_stays_a_corner(tmp_path, spline):
    loop = read_here(spline.write(tmp_path / "part.brep", width=40))
    assert_follows(loop, spline.points())
    assert (5, 25) in [side.start for side in loop]
    assert len(corners(loop)) == 5
    assert min(side.length for side in loop) > 0.05


def test_a_straight_stretch_of_a_spline_stays_upright(tmp_path):
    loop = read_here(SMOOTH["bead"].write(tmp_path / "part.brep", width=40))
    assert max(side.length for side in loop if side.is_upright and side.start[0] == 0) > 185


@pytest.mark.parametrize("height", [20, 5000])
def test_a_notch_keeps_its_root_radius_in_a_part_of_any_size(tmp_path, height):
    """The middle span is the parabola x = 1 − (y − 10)² / 0.1, whose radius at the root is 0.05."""
    flank = math.sqrt(0.1)
    poles = [(0, 0), (0, 5), (0, 10 - flank), (2, 10), (0, 10 + flank), (0, 15), (0, height)]
    loop = read_here(Spline(poles, 2, [0, 1, 2, 3], [3, 2, 2, 3]).write(tmp_path / "part.brep", width=40))
    root = min(loop, key=lambda side: side.distance(np.array([[1.0, 10.0]]))[0])
    assert root.radius == pytest.approx(0.05, rel=0.05)


@pytest.mark.parametrize("suffix", ["step", "brep"])
def test_a_periodic_spline_closes_smoothly(tmp_path, suffix):
    angles = np.linspace(0, 2 * np.pi, 40, endpoint=False)
    poles = np.where(np.arange(40) == 7, 23, 20) * np.exp(1j * angles)
    with drawing(path := tmp_path / f"part.{suffix}") as occ:
        tags = [occ.addPoint(pole.real, pole.imag, 0) for pole in poles]
        occ.addPlaneSurface([occ.addCurveLoop([occ.addBSpline([*tags, tags[0]])])])
    loop = read_here(path)
    assert_follows(loop, BSpline(np.arange(47), np.append(poles, poles[:3]), 3)(np.linspace(3, 43, 10_000)))
    assert corners(loop) == []


@pytest.mark.parametrize(("major", "minor"), [(0.5, 0.3), (10, 1), (2500, 1000)])
def test_an_ellipse_has_its_length_and_its_sharpest_radius(tmp_path, major, minor):
    with drawing(path := tmp_path / "part.step") as occ:
        occ.addDisk(0, 0, 0, major, minor)
    loop, angles = read_here(path), np.linspace(0, 2 * np.pi, 10_000)
    assert_follows(loop, major * np.cos(angles) + 1j * minor * np.sin(angles))
    assert sum(side.length for side in loop) == pytest.approx(4 * major * ellipe(1 - (minor / major) ** 2), rel=1e-4)
    assert min(side.radius for side in loop) == pytest.approx(minor**2 / major, rel=0.05)
    assert corners(loop) == []


def test_lines_and_arcs_are_exact(tmp_path):
    with drawing(path := tmp_path / "part.step") as occ:
        occ.cut([(2, occ.addRectangle(0, 0, 0, 100, 50))], [(2, occ.addDisk(30, 0, 0, 10, 10))])
    loop = read_here(path)
    assert {side.start for side in loop} == {(0, 0), (20, 0), (30, 10), (40, 0), (100, 0), (100, 50), (0, 50)}
    assert [side.centre for side in loop if side.centre] == [pytest.approx((30, 0), abs=1e-9)] * 2


def test_a_spline_that_is_an_arc_is_one_arc(tmp_path):
    quarter = Spline([(10, 0), (10, 10), (0, 10)], degree=2, weights=[1, math.sqrt(0.5), 1])
    quarter.poles[:, 0] *= -1
    loop = read_here(quarter.write(tmp_path / "part.step", width=40))
    assert [side.centre for side in loop if side.centre] == [pytest.approx((0, 0), abs=1e-9)]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("unit", "millimetres"),
    [
        ("LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT($,.METRE.)", 1000),
        ("LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.CENTI.,.METRE.)", 10),
        (
            "CONVERSION_BASED_UNIT('INCH',#9001) LENGTH_UNIT() NAMED_UNIT(#9002) );\n"
            "#9001 = LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),#9003);\n"
            "#9002 = DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.);\n"
            "#9003 = ( LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.)",
            25.4,
        ),
    ],
    ids=["m", "cm", "inch"],
)
def test_a_step_file_is_read_in_its_own_unit(tmp_path, unit, millimetres):
    spline = bumped(2, 0.5, 0.03, 0.04)
    path = spline.write(tmp_path / "part.step", width=1)
    path.write_text(path.read_text().replace("LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.)", unit))
    (loop,) = read_cad(path).contours
    assert (millimetres, 2 * millimetres) in [side.start for side in loop]
    assert_follows(loop, millimetres * spline.points())


@pytest.mark.slow
def test_a_bead_in_a_spline_raises_k_as_in_an_outline(tmp_path):
    spline = bumped(200, 15, 7, -4)
    cad = {"type": "cad", "file": str(spline.write(tmp_path / "part.step", width=40))}
    bead = [[z.real, z.imag] for z in spline.points()[::100] if z.real < -1e-4]
    outline, plain = (
        {"type": "outline", "points": [[0, 0], *extra, [0, 200], [40, 200], [40, 0]]} for extra in (bead, [])
    )
    k_cad, k_outline, k_plain = (
        striation.run(CASE | {"geometry": geometry | {"state": "plane-strain", "mouth": 0}})
        .regimes[0]
        .k_max_mpa_sqrt_m[-1]
        for geometry in (cad, outline, plain)
    )
    assert k_cad - k_plain == pytest.approx(k_outline - k_plain, rel=0.05)
    assert k_cad > 1.005 * k_plain


@pytest.mark.slow
def test_the_mesh_of_a_large_part_enters_its_scratch(tmp_path):
    spline = SMOOTH["scratch in 5 m"]
    cad = {"type": "cad", "file": str(spline.write(tmp_path / "part.step", width=500)), "state": "plane-strain"}
    section = striation.load_case(CASE | {"geometry": cad | {"mouth": 0}}).section
    x, y = sharp_mesh(section, 50, 50).points.T
    assert x[np.abs(y - 1234) < 0.01].min() == pytest.approx(spline.points().real.max(), rel=0.05)


@pytest.mark.slow
def test_an_elliptic_notch_meshes_wherever_the_slit_cuts_its_arcs(tmp_path):
    with drawing(path := tmp_path / "part.step") as occ:
        occ.cut([(2, occ.addRectangle(0, 0, 0, 40, 60))], [(2, occ.addDisk(0, 0, 0, 10, 2))])
    geometry = {"type": "cad", "file": str(path), "state": "plane-strain", "mouth": 10}
    section = striation.load_case(CASE | {"geometry": geometry}).section
    for side in section.boundary[:4]:
        slit_height = side.at(0.9)[1]
        mesh = converged_mesh(section, 6, 2 * slit_height)
        assert mesh.points[mesh.edges["face"]][..., 0].min() == pytest.approx(
            10 * math.sqrt(1 - slit_height**2 / 4), abs=1e-3
        )


@pytest.mark.slow
def test_a_spline_between_two_faces_bounds_both(tmp_path):
    with drawing(path := tmp_path / "part.step") as occ:
        joint = occ.addBSpline([occ.addPoint(x, y, 0) for x, y in ((10, 0), (20, 10), (20, 20), (10, 30))])
        occ.fragment([(2, occ.addRectangle(0, 0, 0, 40, 30))], [(1, joint)])
    (contour,), faces, _ = read_cad(path)
    assert len(contour) == 6
    areas = sorted(abs(enclosed_area(face)) for face in faces)
    assert areas == pytest.approx([450, 750], abs=0.1)  # `enclosed_area` takes arcs in chords of 2°


@pytest.mark.slow
def test_a_rough_spline_is_refused_where_it_is_rough(tmp_path):
    y = np.concatenate([[0, 20, 40], np.linspace(60, 70, 400), [100, 200]])
    x = np.where((y > 60) & (y < 70), 0.02 * (-1) ** np.arange(len(y)), 0)
    with pytest.raises(CadError, match=r"over 600 lines and arcs, most densely near \(\S+, 6\d[.)].*; smooth"):
        read_cad(Spline(np.column_stack([x, y])).write(tmp_path / "part.step", width=40))


def test_a_small_gap_at_a_corner_is_closed_and_a_wide_one_refused(tmp_path):
    path = SMOOTH["S with its middle on the chord"].write(tmp_path / "part.brep", width=40)
    text, vertex = path.read_text(), "Ve\n1e-07\n0 100 0\n"
    path.write_text(text.replace(vertex, "Ve\n0.1\n0.002 100 0\n"))
    loop = read_here(path)
    assert (0.002, 100) in [side.start for side in loop] and len(corners(loop)) == 4
    path.write_text(text.replace(vertex, "Ve\n0.1\n0.05 100 0\n"))
    with pytest.raises(CadError, match=r"ends 0.05 mm from its corner at \(0.05, 100\); close"):
        read_here(path)


def test_a_curve_that_doubles_back_is_refused(tmp_path):
    path = Spline([(0, 0), (0, 60), (0, 40), (0, 100)], degree=1).write(tmp_path / "part.brep", width=40)
    with pytest.raises(CadError, match=r"near \(0, 50\) is 140 mm long.* 100 mm; redraw"):
        read_here(path)


def test_a_fit_that_lost_a_bead_is_refused_by_its_length(tmp_path, monkeypatch):
    monkeypatch.setattr(curves, "follow", lambda points, tolerance: [Side((0, 0), (0, 200))])
    with pytest.raises(CadError, match=r"curve near \(0, 100\) is 20\d\.\d+ mm long"):
        read_here(SMOOTH["bead"].write(tmp_path / "part.brep", width=40))


def test_a_fit_of_the_right_length_is_refused_by_its_area(tmp_path, monkeypatch):
    follow, spline = curves.follow, SMOOTH["bead"]
    monkeypatch.setattr(curves, "follow", lambda points, tolerance: follow(-points.conj(), tolerance))
    with pytest.raises(CadError, match=r"face with a corner at .*; rebuild") as refusal:
        read_here(spline.write(tmp_path / "part.brep", width=40))
    bead = -np.trapezoid(spline.points().real, spline.points().imag)
    areas = [float(area) for area in re.findall(r"([\d.]+) mm²", str(refusal.value))]
    assert areas == pytest.approx([8000 + bead, 8000 - bead], abs=0.05)
