"""DXF drawings against exact areas and lengths."""

import cmath
import math
import random
from itertools import pairwise

import ezdxf
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.special import ellipe

from striation.meshing.cad.checks import _exact_area as area
from striation.meshing.cad.dxf.contours import read_contours
from striation.meshing.cad.reading import read_cad
from striation.meshing.cad.refusals import CadError

CORNERS = [(0, 0), (40, 0), (40, 30), (0, 30)]
NOTCHED = [(10, 0, 0), (40, 0, 0), (40, 30, 0), (0, 30, 0), (0, 10, -math.tan(math.pi / 8))]
NOTCHED_AREA, NOTCHED_LENGTH = 1200 - 25 * math.pi, 120 + 5 * math.pi
FLIPPED = {"extrusion": (0, 0, -1)}


@pytest.fixture
def space():
    return ezdxf.new(units=4).modelspace()


@pytest.fixture
def read(space, tmp_path):
    def contours(unit=None):
        space.doc.saveas(tmp_path / "part.dxf")
        return read_contours(tmp_path / "part.dxf", unit)

    return contours


def length(loop):
    return sum(side.length for side in loop)


def notched(space, **attributes):
    space.add_lwpolyline(NOTCHED, "xyb", close=True, dxfattribs=attributes)


def polygon(space, points, **attributes):
    space.add_lwpolyline(points, close=True, dxfattribs=attributes)


@pytest.mark.slow
@pytest.mark.parametrize("form", ["asc", "bin", "utf-16", "utf-8-sig"])
def test_a_drawing_is_known_by_its_content(space, tmp_path, form):
    space.doc.units, path = 1, tmp_path / "part.step"
    notched(space, layer="Паз")
    space.doc.saveas(path, fmt="bin" if form == "bin" else "asc")
    if form.startswith("utf"):
        path.write_text(path.read_text(encoding="utf-8"), encoding=form)
    (loop,), faces, is_solid = read_cad(path, 25.4)
    assert area(loop) == pytest.approx(NOTCHED_AREA * 25.4**2, rel=1e-9)
    assert faces == [loop] and not is_solid and {side.name for side in loop} == {"Паз"}


def test_spaces_at_the_ends_of_lines_do_not_matter(space, tmp_path):
    notched(space)
    space.doc.saveas(path := tmp_path / "part.dxf")
    path.write_bytes(b" \r\n".join(path.read_bytes().splitlines()))
    assert area(read_contours(path, None)[0]) == pytest.approx(NOTCHED_AREA)


def test_a_unit_is_never_guessed(space, read, tmp_path):
    notched(space)
    with pytest.raises(CadError, match=r"unit of 1 mm, but geometry\.unit is 10 mm"):
        read(10)
    space.doc.units = 0
    assert area(read(10)[0]) == pytest.approx(100 * NOTCHED_AREA)
    (bare := tmp_path / "bare.dxf").write_text(
        "0\nSECTION\n2\nENTITIES\n0\nCIRCLE\n10\n0\n20\n0\n40\n5\n0\nENDSEC\n0\nEOF\n"
    )
    for path in (tmp_path / "part.dxf", bare):
        with pytest.raises(CadError, match=r"no unit; give geometry\.unit"):
            read_contours(path, None)


@pytest.mark.slow
@settings(derandomize=True, deadline=None, max_examples=25, database=None)
@given(chance=st.randoms(use_true_random=False), shift=st.sampled_from([0, -100 - 70j]))
def test_order_direction_gaps_and_duplicates_do_not_matter(tmp_path_factory, chance, shift):
    space = ezdxf.new(units=4).modelspace()
    lines = []
    for start, end in pairwise([10, 40, 40 + 30j, 30j, 10j]):
        end -= chance.uniform(-0.009, 0.009) * (end - start) / abs(end - start)
        ends = [(z.real, z.imag) for z in (start + shift + 1e-7j, end + shift + 1e-7)]
        lines += [chance.sample(ends, 2) for _ in range(chance.randint(1, 2))]
    for ends in chance.sample(lines, len(lines)):
        space.add_line(*ends)
    space.add_arc((shift.real, shift.imag), 10, 0, 90, dxfattribs={"layer": "notch"})
    space.add_arc((-shift.real, shift.imag), 10, 90, 180, dxfattribs=FLIPPED)
    space.doc.saveas(path := tmp_path_factory.mktemp("gaps") / "part.dxf")
    (loop,) = read_contours(path, None)
    assert {complex(*side.start) - shift for side in loop} == {10, 40, 40 + 30j, 30j, 10j}
    assert all(side.end == after.start for side, after in pairwise([*loop, loop[0]]))
    assert sorted(side.name for side in loop) == ["", "", "", "", "notch"]
    assert area(loop) == pytest.approx(NOTCHED_AREA, rel=1e-9)


def test_a_side_shorter_than_a_gap_is_kept(space, read):
    polygon(space, [(0.004, 0), *CORNERS[1:], (0, 0.003)])
    assert min(side.length for side in read()[0]) == pytest.approx(0.005)


@pytest.mark.parametrize("kind", ["add_lwpolyline", "add_polyline2d"])
def test_a_flipped_polyline_is_mirrored(space, read, kind):
    getattr(space, kind)(NOTCHED, format="xyb", close=True, dxfattribs=FLIPPED)
    (loop,) = read()
    assert (-40, 30) in [side.start for side in loop] and len({side.curve for side in loop}) == 5
    assert (area(loop), length(loop)) == pytest.approx((NOTCHED_AREA, NOTCHED_LENGTH), rel=1e-9)


def test_a_long_arc_is_one_curve_in_quarter_turns(space, read):
    space.add_lwpolyline([(0, -10, 0), (0, 0, 0), (10, 0, math.tan(3 * math.pi / 8))], "xyb", close=True)
    space.add_circle((0, 5), 2)
    outer, hole = read()
    assert (area(outer), area(hole)) == pytest.approx((75 * math.pi, 4 * math.pi), rel=1e-9)
    assert [abs(side.sweep) for side in outer if side.centre] == pytest.approx([math.pi / 2] * 3)
    assert len({side.curve for side in outer}) == 3


@pytest.mark.parametrize(("x_scale", "y_scale"), [(2, 2), (-1, 1), (3, -0.5)])
@pytest.mark.parametrize("flip", [1, -1])
def test_nested_blocks_are_placed(space, read, x_scale, y_scale, flip):
    notched(space.doc.blocks.new("inner", base_point=(40, 0)))
    space.doc.blocks.new("outer").add_blockref("inner", (5, 0), {"rotation": 30})
    placing = {"xscale": x_scale, "yscale": y_scale, "rotation": 90, "layer": "skin", "extrusion": (0, 0, flip)}
    space.add_blockref("outer", (7, -9), placing)
    (loop,) = read()
    turned = 5 + 30j * cmath.exp(1j * math.pi / 6)
    corner = 7 - 9j + 1j * complex(x_scale * turned.real, y_scale * turned.imag)
    assert min(math.dist(side.start, (flip * corner.real, corner.imag)) for side in loop) < 1e-6
    allowed = 1e-4 * length([side for side in loop if side.centre]) ** 2 if abs(x_scale) != abs(y_scale) else 1e-3
    assert area(loop) == pytest.approx(abs(x_scale * y_scale) * NOTCHED_AREA, abs=allowed)
    assert {side.name for side in loop} == {"skin"}


@pytest.mark.slow
def test_a_grid_of_inserts_makes_every_hole(space, read):
    polygon(space, CORNERS)
    space.doc.blocks.new("hole").add_circle((0, 0), 2)
    space.add_blockref("hole", (10, 10)).grid(size=(2, 3), spacing=(10, 10))
    assert [area(hole) for hole in read()[1:]] == pytest.approx([4 * math.pi] * 6)


@pytest.mark.parametrize("flip", [1, -1])
def test_half_an_ellipse(space, read, flip):
    space.add_ellipse((0, 0), (10, 0), 0.4, 0, math.pi, dxfattribs={"extrusion": (0, 0, flip)})
    space.add_line((-10, 0), (10, 0))
    (loop,) = read()
    curved = 20 * ellipe(0.84)
    assert length(loop) - 20 == pytest.approx(curved, rel=2e-4)
    assert area(loop) == pytest.approx(20 * math.pi, abs=1e-4 * curved**2)
    assert min(flip * side.start[1] for side in loop) == 0 and len({side.curve for side in loop}) == 2


def test_splines_by_control_points(space, read):
    space.add_open_spline([(0, 0), (10, -20), (20, 0)], degree=2)
    space.add_rational_spline([(20, 0), (20, 20), (0, 20)], [1, math.sqrt(0.5), 1], degree=2)
    space.add_open_spline([(0, 20), (0, 15), (0, 2), (0, 0)])
    (loop,) = read()
    assert area(loop) == pytest.approx(400 / 3 + 100 * math.pi, rel=1e-4)
    assert [side.radius for side in loop if side.at(0.5)[1] > 0] == pytest.approx([20, math.inf])


@pytest.mark.parametrize("tangents", [None, [(0, 1), (1, -1)]])
def test_a_spline_by_fit_points_is_the_one_that_ezdxf_draws(space, read, tangents):
    spline = space.add_spline([(0, 0), (4, 9), (15, 12), (30, 0)])
    if tangents:
        spline.dxf.start_tangent, spline.dxf.end_tangent = tangents
    space.add_line((0, 0), (30, 0))
    (loop,) = read()
    points = np.array([(point.x, point.y) for point in spline.construction_tool().approximate(50)])
    assert np.min([side.distance(points) for side in loop], axis=0).max() < 0.004


def test_a_closed_spline_by_fit_points(space, read):
    space.add_spline([(10 * math.cos(a), 10 * math.sin(a)) for a in np.arange(24) * math.pi / 12]).closed = True
    assert area(read()[0]) == pytest.approx(100 * math.pi, rel=1e-4)


def test_what_is_no_outline_is_ignored(space, read):
    layers = space.doc.layers
    notched(space)
    layers.add("frozen").freeze()
    layers.add("off").off()
    layers.add("axes", linetype="CENTER2")
    space.doc.linetypes.add("Mittellinie", [2, 1.25, -0.25, 0.25, -0.25])
    space.doc.blocks.new("mark").add_circle((0, 0), 2, dxfattribs={"linetype": "BYBLOCK"})
    for style in [{"layer": "FROZEN"}, {"layer": "off"}, {"linetype": "DASHDOT"}, {"linetype": "Mittellinie"}]:
        space.add_circle((20, 20), 3, dxfattribs=style)
        space.add_blockref("mark", (30, 20), style)
    space.add_line((0, -5), (0, 35), dxfattribs={"layer": "axes"})
    space.add_xline((0, 0), (1, 1))
    space.add_text("A")
    space.add_linear_dim((0, 40), (0, 30), (40, 30)).render()
    space.add_hatch().paths.add_polyline_path(CORNERS)
    space.doc.layout("Layout1").add_circle((20, 20), 3)
    assert [area(loop) for loop in read()] == pytest.approx([NOTCHED_AREA])


@pytest.mark.parametrize(
    ("draw", "message"),
    [
        (lambda s: s.add_lwpolyline([(20, 9), (25, 9), (25, 15), (20, 9.02)]), r"open at \(20, 9\), 0.02 mm"),
        (lambda s: s.add_line((20, 0), (20, 30)), r"open at \(20, 0\).*part the section"),
        (lambda s: s.add_line((40, 0), (0, 30)), r"branches at \(40, 0\)"),
        (lambda s: polygon(s, [(20, 10), (30, 20), (30, 10), (20, 20)]), r"crosses or touches itself at \(25, 15\)"),
        (lambda s: s.add_circle((40, 15), 5), r"cross or touch at \(40, [12]0\)"),
        (lambda s: s.add_circle((35, 15), 5), r"cross or touch at \(40, 15\)"),
        (lambda s: s.add_circle((60, 15), 5), r"separate closed outlines, at \(10, 0\) and \(65, 15\)"),
        (lambda s: polygon(s, [(-9, -9), (90, -9), (90, 60), (-9, 60)]), r"\(-9, -9\) may be a drawing frame"),
        (lambda s: [s.add_circle((25, 15), r) for r in (2, 5)], r"\(27, 15\) lies within a hole"),
        (lambda s: s.add_circle((25, 15), 5, dxfattribs={"linetype": "HIDDEN"}), r"dashed line at \(30, 15\)"),
        (lambda s: s.add_circle((25, 15, 2), 5), r"not flat.*\(25, 15, 2\)"),
        (lambda s: s.add_circle((25, 15), math.nan), "CIRCLE.*impossible numbers"),
        (lambda s: [notched(s, layer=name) for name in "ab"], 'both layers "a" and "b"'),
        (lambda s: s.add_3dface(CORNERS), "3DFACE.*explode"),
        (lambda s: s.add_blockref("lost", (0, 0)), '"lost", which is empty or not in the file'),
        (lambda s: [layout.add_blockref("a", (0, 0)) for layout in (s.doc.blocks.new("a"), s)], "inserts itself"),
        (lambda s: s.delete_all_entities(), "no outline"),
    ],
)
def test_a_doubtful_drawing_is_refused(space, read, draw, message):
    notched(space)
    draw(space)
    with pytest.raises(CadError, match=message):
        read()


@pytest.mark.slow
@pytest.mark.parametrize("form", ["asc", "bin"])
def test_a_file_cut_short_is_refused(space, tmp_path, form):
    notched(space)
    space.doc.saveas(path := tmp_path / "part.dxf", fmt=form)
    whole = path.read_bytes()
    for size in random.Random(1).sample(range(30, len(whole) - 10), 20):
        path.write_bytes(whole[:size])
        with pytest.raises(CadError, match="damaged DXF"):
            read_contours(path, None)
    with pytest.raises(CadError, match="damaged DXF"):
        read_cad(path)
