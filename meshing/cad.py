"""A flat section from a STEP or BREP file, as lines and arcs.

OpenCASCADE reads it in a process of its own: on a damaged file it prints to the terminal, and can crash.
"""

import json
import math
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from dataclasses import astuple, replace
from pathlib import Path
from typing import Any

import numpy as np

from striation.meshing.backend import gmsh_model
from striation.meshing.mesh import MeshingError
from striation.meshing.outline import Loop, Point, Side, enclosed_area

MAX_BYTES = 50_000_000
MAX_SECONDS = 120
FIT = 2e-4  # of a curve's length: how closely lines and arcs follow it
_SIGNATURES = {"step": b"ISO-10303-21", "brep": b"CASCADE Topology"}


class CadError(ValueError):
    """The file holds no usable section. The message says what to do."""


def read_cad(path: Path) -> tuple[list[Loop], list[Loop]]:
    """The part's contours, largest first, and the outer contour of each face."""
    with tempfile.TemporaryDirectory() as scratch:
        copy, answer = Path(scratch, f"part.{_format(path)}"), Path(scratch, "answer.json")
        shutil.copyfile(path, copy)
        command = [sys.executable, "-m", __name__, copy.name, answer.name]
        try:
            subprocess.run(command, cwd=scratch, capture_output=True, timeout=MAX_SECONDS, check=True)
        except subprocess.SubprocessError:
            raise CadError("OpenCASCADE cannot read it; export it again as STEP") from None
        found = json.loads(answer.read_text())
    if "error" in found:
        raise (MeshingError if found["system"] else CadError)(found["error"])
    curves = {tag: [_side(*fields) for fields in sides] for tag, sides in found["curves"]}
    uses = Counter(tag for face in found["faces"] for tag in face)

    def loops(tags: Any) -> list[Loop]:
        return sorted(
            _chained([side for tag in tags for side in curves[tag]]), key=lambda loop: -abs(enclosed_area(loop))
        )

    return loops(tag for tag in curves if uses[tag] == 1 or not uses), [loops(face)[0] for face in found["faces"]]


def _side(start: Any, end: Any, name: str, centre: Any, curve: Any) -> Side:
    """JSON has turned its tuples into lists."""
    return Side(tuple(start), tuple(end), name, centre and tuple(centre), tuple(curve))


def _format(path: Path) -> str:
    """By content, so that nothing but these two readers ever sees the file: a gmsh script could run code."""
    try:
        with path.open("rb") as file:
            head = file.read(2000)
        if path.stat().st_size > MAX_BYTES:
            raise CadError(f"is over the limit of {MAX_BYTES // 10**6} MB; export the section alone")
    except (OSError, ValueError) as error:
        raise CadError(f"cannot be read ({getattr(error, 'strerror', error)}); check the path") from None
    for name, signature in _SIGNATURES.items():
        if signature in head:
            return name
    raise CadError("is neither STEP nor BREP; export the section as one of those (scripts such as .geo are not run)")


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


def _extract(gmsh: Any, file: str) -> dict[str, Any]:
    model = gmsh.model
    model.occ.importShapes(file, highestDimOnly=False, format=Path(file).suffix[1:])
    if len(faces := model.occ.getEntities(2)) > 1 and not model.occ.getEntities(3):
        model.occ.fragment(faces, [])
    model.occ.synchronize()
    if not model.getEntities(1):
        raise CadError("holds no curves; export the section as a face")
    *_, low_z, _, _, high_z = model.getBoundingBox(-1, -1)
    if model.getEntities(3) or max(abs(low_z), abs(high_z)) > 1e-3:
        raise CadError("is not flat in the plane z = 0; export a section through the part, lying in x and y")
    return {
        "curves": [(tag, [astuple(side) for side in _sides(model, tag)]) for _, tag in model.getEntities(1)],
        "faces": [[tag for _, tag in model.getBoundary([face], oriented=False)] for face in model.getEntities(2)],
    }


def _sides(model: Any, tag: int) -> list[Side]:
    (first,), (last,) = model.getParametrizationBounds(1, tag)
    name, tolerance = model.getEntityName(1, tag).rpartition("/")[2].strip(), FIT * model.occ.getMass(1, tag)
    corners = [_rounded(model.getValue(0, point, [])) for point in model.getAdjacencies(1, tag)[1]]

    def fit(low: float, high: float, depth: int) -> list[Side]:
        points = model.getValue(1, tag, np.linspace(low, high, 9)).reshape(-1, 3)[:, :2]
        start, end = (
            min(corners, key=lambda corner: math.dist(corner, point)) if at in (first, last) else _rounded(point)
            for at, point in ((low, points[0]), (high, points[-1]))
        )
        if start != end:
            for side in (Side(start, end, name), Side(start, end, name, _centre(start, points[4], end))):
                if (side.distance(points).max() <= tolerance and abs(side.sweep) < 1.6) or depth == 10:
                    return [side]
        return [*fit(low, (low + high) / 2, depth + 1), *fit((low + high) / 2, high, depth + 1)] if depth < 10 else []

    sides = fit(first, last, 0)
    return [replace(side, curve=sides[0].at(0.5)) for side in sides]


def _rounded(point: Any) -> Point:
    """Rounding puts points that were meant to be on the crack plane, or in line, exactly there."""
    return round(float(point[0]), 6) + 0.0, round(float(point[1]), 6) + 0.0


def _centre(start: Point, middle: Any, end: Point) -> Point | None:
    """Of the circle through three points."""
    origin = complex(*start)
    a, b = complex(*middle) - origin, complex(*end) - origin
    if abs(cross := (a.conjugate() * b).imag) < 1e-9 * abs(b) ** 2:
        return None
    centre = origin + (abs(a) ** 2 * b - abs(b) ** 2 * a) / (2j * cross)
    return centre.real, centre.imag


def _main(file: str, answer: str) -> None:
    found: dict[str, Any] = {"error": "OpenCASCADE cannot read it; export it again as STEP", "system": True}
    try:
        with gmsh_model({}) as gmsh:
            found["system"] = False
            gmsh.option.setString("Geometry.OCCTargetUnit", "MM")
            found = _extract(gmsh, file)
    except (CadError, MeshingError) as error:
        if found["system"] or isinstance(error, CadError):
            found["error"] = str(error)
    Path(answer).write_text(json.dumps(found))


if __name__ == "__main__":
    _main(*sys.argv[1:])
