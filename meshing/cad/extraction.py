"""The process that opens a CAD file, and writes its checked contours as JSON."""

import json
import sys
from collections import Counter
from collections.abc import Iterable
from dataclasses import astuple
from pathlib import Path
from typing import Any

from striation.meshing.backend import gmsh_model
from striation.meshing.cad.checks import check_area, check_length, check_volume
from striation.meshing.cad.curves import Curve, fit_curve
from striation.meshing.cad.refusals import MAX_SIDES, UNREADABLE, CadError, too_detailed
from striation.meshing.cad.solids import cut_to_meridian
from striation.meshing.cad.units import check_step_unit
from striation.meshing.mesh import MeshingError
from striation.meshing.sections.outline import Loop, Side, enclosed_area


def _open(model: Any, file: str) -> tuple[float, ...]:
    """Load the file, leaving a flat section in the model. If it held solids, return measures of their volume."""
    model.occ.importShapes(file, highestDimOnly=False, format=Path(file).suffix[1:])
    if model.occ.getEntities(3):
        return cut_to_meridian(model)
    if len(faces := model.occ.getEntities(2)) > 1:
        model.occ.fragment(faces, [])
    model.occ.synchronize()
    if not model.getEntities(1):
        raise CadError("holds no curves; export the section as a face")
    *_, low_z, _, _, high_z = model.getBoundingBox(-1, -1)
    if max(abs(low_z), abs(high_z)) > 1e-3:
        raise CadError("is not flat in the plane z = 0; export a section lying in x and y, or a solid of revolution")
    return ()


def _extract(gmsh: Any, solid_volumes: tuple[float, ...] = ()) -> dict[str, Any]:
    model = gmsh.model
    faces = {face[1]: [tag for _, tag in model.getBoundary([face], oriented=False)] for face in model.getEntities(2)}
    uses = Counter(tag for tags in faces.values() for tag in tags)
    curves: dict[int, Curve] = {}
    boundary: list[Curve] = []
    for _, tag in model.getEntities(1):
        if uses[tag] or not faces:
            curves[tag] = fit_curve(gmsh, tag)
            if uses[tag] < 2:
                boundary.append(curves[tag])
                if sum(len(curve.sides) for curve in boundary) > MAX_SIDES:
                    raise too_detailed([side.start for curve in boundary for side in curve.sides])
    for curve in curves.values():
        check_length(model.occ, curve)
    contours, face_loops = _loops(boundary), []
    for face, tags in faces.items():
        around = [curves[tag] for tag in tags]
        loops = _loops(around)
        check_area(model.occ, face, around, loops)
        face_loops.append(loops)
    if solid_volumes:
        check_volume(face_loops, solid_volumes)
    return _answer(contours, [loops[0] for loops in face_loops], is_solid=bool(solid_volumes))


def _answer(contours: list[Loop], faces: list[Loop], is_solid: bool) -> dict[str, Any]:
    return {"is_solid": is_solid} | {
        key: [[astuple(side) for side in loop] for loop in loops]
        for key, loops in (("contours", contours), ("faces", faces))
    }


def _loops(curves: Iterable[Curve]) -> list[Loop]:
    """Chain the curves' sides into closed loops, largest first."""
    loops = _chained([side for curve in curves for side in curve.sides])
    return sorted(loops, key=lambda loop: -abs(enclosed_area(loop)))


def _chained(sides: list[Side]) -> list[Loop]:
    loops = []
    while sides:
        loop = [sides.pop()]
        while loop[-1].end != loop[0].start:
            following = [side for side in sides if loop[-1].end in (side.start, side.end)]
            if len(following) != 1:
                raise CadError(f"its boundary is open or branches at {loop[-1].end}; export closed faces")
            sides.remove(following[0])
            loop.append(following[0] if following[0].start == loop[-1].end else following[0].reversed())
        loops.append(tuple(loop))
    return loops


def _from_drawing(file: str, millimetres_per_unit: float | None) -> dict[str, Any]:
    from striation.meshing.cad.dxf.contours import read_contours

    try:
        contours = read_contours(Path(file), millimetres_per_unit)
    except CadError as error:
        return {"error": str(error), "system": False}
    return _answer(contours, contours[:1], is_solid=False)


def _from_kernel(file: str, millimetres_per_unit: float | None) -> dict[str, Any]:
    found: dict[str, Any] = {"error": UNREADABLE, "system": True}
    try:
        with gmsh_model({}) as gmsh:
            found["system"] = False
            gmsh.option.setString("Geometry.OCCTargetUnit", "MM")
            if millimetres_per_unit is not None and file.endswith(".step"):
                check_step_unit(Path(file).read_text(encoding="latin-1"), millimetres_per_unit)
            elif millimetres_per_unit is not None:
                gmsh.option.setNumber("Geometry.OCCScaling", millimetres_per_unit)
            found = _extract(gmsh, _open(gmsh.model, file))
    except (CadError, MeshingError) as error:
        if found["system"] or isinstance(error, CadError):
            found["error"] = str(error)
    return found


def _main(file: str, answer: str, unit: str = "") -> None:
    read = _from_drawing if file.endswith(".dxf") else _from_kernel
    Path(answer).write_text(json.dumps(read(file, float(unit) if unit else None)))


if __name__ == "__main__":
    _main(*sys.argv[1:])
