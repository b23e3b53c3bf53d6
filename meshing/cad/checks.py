"""Checking the fitted sides against the CAD kernel's lengths, areas and volumes."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from striation.meshing.cad.biarcs import RESOLUTION
from striation.meshing.cad.curves import Curve
from striation.meshing.cad.refusals import CadError, place
from striation.meshing.cad.sampling import Positions
from striation.meshing.sections.outline import Loop

LENGTH_TOLERANCE = 2e-4  # of a curve's length
VOLUME_TOLERANCE = 1e-3  # of a solid's volume
FINE_CHORD_ANGLE = math.radians(0.1)


def check_length(occ: Any, curve: Curve) -> None:
    length = sum(side.length for side in curve.sides)
    allowed = LENGTH_TOLERANCE * length + 4 * curve.end_gap + RESOLUTION
    if (cad_length := _disagreeing_mass(occ, (1, curve.tag), [curve], length, allowed)) is not None:
        middle = (
            occ.getCenterOfMass(1, curve.tag)[:2] if not curve.sides else curve.sides[len(curve.sides) // 2].at(0.5)
        )
        raise CadError(
            f"the curve near {place(middle)} is {cad_length:.6g} mm long, but the lines and arcs that follow it are "
            f"{length:.6g} mm; redraw it as shorter curves that do not double back"
        )


def check_area(occ: Any, face: int, curves: Sequence[Curve], loops: Sequence[Loop]) -> None:
    """Check a face's area. The loops are its outer contour and then its holes."""
    area = _exact_area(loops[0]) - sum(map(_exact_area, loops[1:]))
    allowed = sum(curve.tolerance * side.length for curve in curves for side in curve.sides)
    if (cad_area := _disagreeing_mass(occ, (2, face), curves, area, allowed)) is not None:
        raise CadError(
            f"the face with a corner at {place(loops[0][0].start)} has an area of {cad_area:.7g} mm², but its outline "
            f"encloses {area:.7g} mm²; rebuild the face from curves that do not cross, with its holes inside it"
        )


def check_volume(faces: Sequence[Sequence[Loop]], solid_volumes: Sequence[float]) -> None:
    """Check the volume that the faces sweep, by Pappus's theorem, against the nearest of the solid's measures.

    Each face is its outer contour and then its holes.
    """
    volume = sum(_revolved_volume(outer) - sum(map(_revolved_volume, holes)) for outer, *holes in faces)
    solid_volume = min(solid_volumes, key=lambda measure: abs(measure - volume))
    if not abs(volume - solid_volume) <= VOLUME_TOLERANCE * solid_volume:
        raise CadError(
            f"has a volume of {solid_volume:.6g} mm³, but its section sweeps {volume:.6g} mm³, so it is not a sound "
            "solid of revolution; export the section as a face, lying in x and y"
        )


def _revolved_volume(loop: Loop) -> float:
    x, y = np.array([point for side in loop for point in side.polyline(FINE_CHORD_ANGLE)]).T
    return abs(float(np.diff(y) @ (x[:-1] ** 2 + x[:-1] * x[1:] + x[1:] ** 2))) * math.pi / 3


def _exact_area(loop: Loop) -> float:
    origin = complex(*loop[0].start)
    triangles = sum(((complex(*side.start) - origin).conjugate() * (complex(*side.end) - origin)).imag for side in loop)
    segments = sum(side.radius**2 * (side.sweep - math.sin(side.sweep)) for side in loop if side.centre)
    return abs(triangles + segments) / 2


def _disagreeing_mass(
    occ: Any, entity: tuple[int, int], curves: Sequence[Curve], fitted: float, allowed: float
) -> float | None:
    """The kernel's figure, if the fitted one is too far from it.

    The kernel integrates by a fixed rule, which is rough for an ellipse or along a spline of many spans. So before a
    refusal it measures again, on a copy whose curves are cut into ever simpler pieces.
    """
    bends = np.concatenate([curve.bends for curve in curves])
    mass = float(occ.getMass(*entity))
    for cuts in (bends, np.concatenate([bends, *(curve.knots for curve in curves)])):
        if abs(mass - fitted) > allowed and len(cuts):
            mass = _mass_in_pieces(occ, entity, cuts)
    return None if abs(mass - fitted) <= allowed else mass


def _mass_in_pieces(occ: Any, entity: tuple[int, int], cuts: Positions) -> float:
    points = [(0, occ.addPoint(cut.real, cut.imag, 0)) for cut in np.unique(cuts)]
    _, (pieces, *_) = occ.fragment(occ.copy([entity]), points)
    return float(sum(occ.getMass(*piece) for piece in pieces))
