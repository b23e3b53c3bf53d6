"""Reading a CAD file. That takes a process of its own: on a damaged file a reader prints, and can crash or hang."""

import json
import math
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

from striation.meshing.cad.refusals import DAMAGED_DXF, UNREADABLE, CadError
from striation.meshing.mesh import MeshingError
from striation.meshing.sections.outline import Loop, Side

MAX_BYTES = 50_000_000
MAX_SECONDS = 120
_SIGNATURES = {
    "dxf": re.compile(rb"\AAutoCAD Binary DXF|(?:\A|[\r\n\xbf\xfe\xff]) *0[ \t]*[\r\n]+ *SECTION\s"),
    "step": re.compile(rb"ISO-10303-21"),
    "brep": re.compile(rb"CASCADE Topology"),
}


class CadSection(NamedTuple):
    contours: list[Loop]
    """The closed contours, largest first."""
    faces: list[Loop]
    """The outer contour of each face."""
    is_solid: bool
    """Whether the section is the meridian of a solid of revolution, with x the radius."""


def read_cad(path: Path, millimetres_per_unit: float | None = None) -> CadSection:
    """Read a section in mm. The unit is for a file that states none, and must agree with one that does."""
    if millimetres_per_unit is not None and not 0 < millimetres_per_unit < math.inf:
        raise CadError(f"cannot have a unit of {millimetres_per_unit:g} mm; make geometry.unit a positive length")
    with tempfile.TemporaryDirectory() as scratch:
        copy, answer = Path(scratch, f"part.{_format(path)}"), Path(scratch, "answer.json")
        shutil.copyfile(path, copy)
        command = [sys.executable, "-m", f"{__package__}.extraction", copy.name, answer.name]
        if millimetres_per_unit is not None:
            command.append(repr(float(millimetres_per_unit)))
        try:
            subprocess.run(command, cwd=scratch, capture_output=True, timeout=MAX_SECONDS, check=True)
        except subprocess.TimeoutExpired:
            raise CadError(f"takes over {MAX_SECONDS} s to read; export the section alone, and simplify it") from None
        except subprocess.SubprocessError:
            raise CadError(DAMAGED_DXF if copy.suffix == ".dxf" else UNREADABLE) from None
        found = json.loads(answer.read_text())
    if "error" in found:
        raise (MeshingError if found["system"] else CadError)(found["error"])
    contours, faces = (
        [tuple(_side(*fields) for fields in loop) for loop in found[key]] for key in ("contours", "faces")
    )
    return CadSection(contours, faces, found["is_solid"])


def _side(start: Any, end: Any, name: str, centre: Any, curve: Any) -> Side:
    """Rebuild a side from JSON, which has turned its tuples into lists."""
    return Side(tuple(start), tuple(end), name, centre and tuple(centre), tuple(curve))


def _format(path: Path) -> str:
    """Identify the format by content, so that only these readers ever see the file: a gmsh script could run code."""
    try:
        with path.open("rb") as file:
            head = file.read(2000)
        if path.stat().st_size > MAX_BYTES:
            raise CadError(f"is over the limit of {MAX_BYTES // 10**6} MB; export the section alone")
    except (OSError, ValueError) as error:
        raise CadError(f"cannot be read ({getattr(error, 'strerror', error)}); check the path") from None
    for name, signature in _SIGNATURES.items():
        if signature.search(head.replace(b"\0", b"")):  # UTF-16 pads its letters with zeros
            return name
    if head.startswith(b"AC10"):
        raise CadError("is a DWG drawing; save it as DXF")
    raise CadError("is not STEP, BREP or DXF; export the section as one of those (scripts such as .geo are not run)")
