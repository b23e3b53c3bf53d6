"""Why a CAD file is refused, and where."""

from collections.abc import Sequence

import numpy as np

from striation.meshing.sections.outline import Point

MAX_SIDES = 600
UNREADABLE = "OpenCASCADE cannot read it; export it again as STEP"
DAMAGED_DXF = "is a damaged DXF file; export it again"


class CadError(ValueError):
    """The file holds no usable section. The message says what to do."""


def place(point: Sequence[float]) -> str:
    return "(" + ", ".join(f"{round(coordinate, 4) + 0.0:g}" for coordinate in point) + ")"


def too_detailed(points: Sequence[Point]) -> CadError:
    """Build the error for too many sides, naming where these points along the boundary are most crowded."""
    path, reach = np.array(points), len(points) // 20
    first = int(np.linalg.norm(path[reach:] - path[:-reach], axis=1).argmin())
    return CadError(
        f"needs over {MAX_SIDES} lines and arcs, most densely near {place(points[first + reach // 2])}; "
        "smooth rough curves, and remove small features that are far from the crack"
    )
