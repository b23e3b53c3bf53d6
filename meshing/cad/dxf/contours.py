"""From a DXF file to one outline and its holes, or to a refusal if the drawing can be read in two ways."""

import cmath
import math
from itertools import combinations, pairwise
from pathlib import Path
from typing import Any

import shapely

from striation.meshing.cad.checks import FINE_CHORD_ANGLE
from striation.meshing.cad.curves import MOST_DISTANCE
from striation.meshing.cad.dxf.document import open_drawing
from striation.meshing.cad.dxf.entities import strokes_of
from striation.meshing.cad.dxf.joining import joined
from striation.meshing.cad.dxf.selection import outline_entities
from striation.meshing.cad.dxf.strokes import Stroke
from striation.meshing.cad.refusals import MAX_SIDES, CadError, place, too_detailed
from striation.meshing.cad.units import drawing_unit
from striation.meshing.sections.outline import Loop, enclosed_area

_MOST_STROKES = 10 * MAX_SIDES  # with duplicates; blocks within blocks can multiply without end
_LEAST_CORNER = math.radians(5)
_FRAME_SHARE = 0.999  # of its bounding box, which a rectangle fills


def read_contours(path: Path, millimetres_per_unit: float | None) -> list[Loop]:
    """Read the drawing's closed contours, largest first."""
    drawing, insunits = open_drawing(path.read_bytes())
    strokes: list[Stroke] = []
    for placed in outline_entities(drawing, drawing_unit(insunits, millimetres_per_unit)):
        strokes += strokes_of(placed)
        if len(strokes) > _MOST_STROKES:
            raise too_detailed([(stroke.points[0].real, stroke.points[0].imag) for stroke in strokes])
    loops: list[Loop] = []
    for loop in joined(strokes):
        loops.append(loop)
        if sum(map(len, loops)) > MAX_SIDES:
            raise too_detailed([side.start for loop in loops for side in loop])
    loops.sort(key=lambda loop: -abs(enclosed_area(loop)))
    _check_nesting(loops)
    return loops


def _simple_polygon(loop: Loop) -> Any:
    points = [point for side in loop for point in side.polyline(FINE_CHORD_ANGLE)[:-1]]
    if len(points) < 3:
        raise CadError(f"the lines at {place(points[0])} enclose nothing; delete them")
    if not (shape := shapely.Polygon(points)).is_valid:
        where = [float(word) for word in shapely.is_valid_reason(shape).partition("[")[2].rstrip("]").split()]
        raise CadError(f"its outline crosses or touches itself at {place(where)}; trim the curves there")
    return shape


def _check_nesting(loops: list[Loop]) -> None:
    shapes = [_simple_polygon(loop) for loop in loops]
    shapely.prepare(rings := [shape.exterior for shape in shapes])
    for first, second in combinations(rings, 2):
        if shapely.dwithin(first, second, MOST_DISTANCE):
            where = place(shapely.shortest_line(first, second).coords[0])
            raise CadError(f"two closed outlines cross or touch at {where}; trim them to one outline, or delete one")
    outer = loops[0]
    for number, loop in enumerate(loops[1:], 1):
        depth = sum(shapely.contains_xy(larger, *loop[0].start) for larger in shapes[:number])
        if not shapely.contains_xy(shapes[0], *loop[0].start):
            raise CadError(
                f"has separate closed outlines, at {place(outer[0].start)} and {place(loop[0].start)}; "
                "keep the section, and delete other views or switch off their layers"
            )
        if depth > 1:
            raise CadError(
                f"the outline at {place(loop[0].start)} lies within a hole; delete it, or if the outline at "
                f"{place(outer[0].start)} is a drawing frame, delete that or switch off its layer"
            )
        # A frame round a part is also a plate with a hole. But a part has corners, and a hole seldom does.
        if shapes[0].area > _FRAME_SHARE * shapes[0].envelope.area and _has_corner(loop):
            raise CadError(
                f"the rectangle at {place(outer[0].start)} may be a drawing frame round the outline at "
                f"{place(loop[0].start)}; delete it or switch off its layer. If it is a plate, round the corners of "
                "its hole, or export it as a STEP face"
            )


def _has_corner(loop: Loop) -> bool:
    return any(
        abs(cmath.phase(after.tangent(0) / before.tangent(1))) > _LEAST_CORNER
        for before, after in pairwise([*loop, loop[0]])
    )
