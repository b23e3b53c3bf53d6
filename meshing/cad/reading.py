"""Reading a CAD file. OpenCASCADE runs in a process of its own: on a damaged file it prints, and can crash."""

import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from striation.meshing.cad.refusals import UNREADABLE, CadError
from striation.meshing.mesh import MeshingError
from striation.meshing.outline import Loop, Side

MAX_BYTES = 50_000_000
MAX_SECONDS = 120
_SIGNATURES = {"step": b"ISO-10303-21", "brep": b"CASCADE Topology"}


def read_cad(path: Path) -> tuple[list[Loop], list[Loop]]:
    """The part's contours, largest first, and the outer contour of each face."""
    with tempfile.TemporaryDirectory() as scratch:
        copy, answer = Path(scratch, f"part.{_format(path)}"), Path(scratch, "answer.json")
        shutil.copyfile(path, copy)
        command = [sys.executable, "-m", f"{__package__}.extraction", copy.name, answer.name]
        try:
            subprocess.run(command, cwd=scratch, capture_output=True, timeout=MAX_SECONDS, check=True)
        except subprocess.TimeoutExpired:
            raise CadError(f"takes over {MAX_SECONDS} s to read; export the section alone, and simplify it") from None
        except subprocess.SubprocessError:
            raise CadError(UNREADABLE) from None
        found = json.loads(answer.read_text())
    if "error" in found:
        raise (MeshingError if found["system"] else CadError)(found["error"])
    contours, faces = (
        [tuple(_side(*fields) for fields in loop) for loop in found[key]] for key in ("contours", "faces")
    )
    return contours, faces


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
