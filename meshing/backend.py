"""Safe use of gmsh: one model at a time, and its mesh read back as arrays."""

import locale
import sys
import threading
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from typing import Any

import numpy as np

from striation.meshing.mesh import Indices, Mesh, MeshingError, cell_sides
from striation.meshing.remote import remote_gmsh
from striation.meshing.sections.outline import Floats, Loop
from striation.meshing.sections.section import Edge, Section, StressState

_LOCK = threading.Lock()  # gmsh has global state.
# Without these, gmsh changes PATH, PYTHONPATH and the locale, and the PETSc within it resets eleven signals.
# Silence comes first, because gmsh's parser warns of the others though they take effect.
_ARGUMENTS = ["striation", "-v", "0", "-noenv", "-nolocale", "-no_signal_handler"]
_START = {"argv": _ARGUMENTS, "readConfigFiles": False, "interruptible": False}
_NODE_COUNTS = {2: 3, 3: 4, 10: 9}  # The keys are gmsh's element types.
_MIRRORED = {3: [0, 2, 1], 4: [0, 3, 2, 1], 9: [0, 3, 2, 1, 7, 6, 5, 4, 8]}


def _import_gmsh() -> Any:
    try:
        import gmsh
    except OSError as error:
        raise MeshingError(
            f"gmsh cannot load a system library ({error}). On Debian or Ubuntu run: apt-get install "
            "libglu1-mesa libgl1 libxrender1 libxcursor1 libxft2 libxinerama1 libgomp1"
        ) from error
    return gmsh


@contextmanager
def gmsh_model(options: Mapping[str, float]) -> Iterator[Any]:
    """Yield gmsh with a new empty model and these options. The calling program's use of gmsh is not disturbed."""
    try:
        with _private_gmsh() as gmsh:
            for name, value in {"General.Terminal": 0, **options}.items():
                gmsh.option.setNumber(name, value)
            gmsh.model.add("striation")
            yield gmsh
    except Exception as error:
        if type(error) is not Exception:  # gmsh raises the bare base class.
            raise
        raise MeshingError(f"gmsh could not mesh the part: {error}") from error


@contextmanager
def _private_gmsh() -> Iterator[Any]:
    """Start a gmsh that nothing else uses, in this process if possible, since a new process costs more than a mesh.

    A caller's gmsh cannot be borrowed: its options cannot be listed, and resetting them deletes the user's option
    files. Nor can gmsh read our size formulas under a decimal comma.
    """
    with _LOCK:
        gmsh = _import_gmsh()
        if not gmsh.isInitialized() and locale.localeconv()["decimal_point"] == ".":
            with _stack_limit_kept(), _started(gmsh):
                yield gmsh
            return
    with remote_gmsh() as remote:
        remote.initialize(**_START)
        yield remote


@contextmanager
def _started(gmsh: Any) -> Iterator[None]:
    gmsh.initialize(**_START)
    try:
        yield
    finally:
        gmsh.finalize()


@contextmanager
def _stack_limit_kept() -> Iterator[None]:
    """Restore the limit on the stack's size, which gmsh lifts and every later child process would inherit."""
    with ExitStack() as undo:
        if sys.platform != "win32":
            import resource

            undo.callback(resource.setrlimit, resource.RLIMIT_STACK, resource.getrlimit(resource.RLIMIT_STACK))
        yield


def read_mesh(gmsh: Any, section: Section, crack_length: float, slit_height: float) -> Mesh:
    """Read a mesh that was drawn with the tip at the origin and growing along x, and move it into the part's axes."""
    types, _, node_tags = gmsh.model.mesh.getElements(2)
    if len(types) != 1:
        raise MeshingError("gmsh left triangles in the mesh; change model.refinement")
    used_tags, cells = np.unique(node_tags[0], return_inverse=True)  # gmsh keeps nodes that no cell uses.
    tags, coordinates, _ = gmsh.model.mesh.getNodes()
    order = np.argsort(tags)
    local = coordinates.reshape(-1, 3)[order[np.searchsorted(tags[order], used_tags)], :2]
    points = section.placed(local, crack_length)
    if section.state is StressState.AXISYMMETRIC:
        points[:, 0] = np.maximum(points[:, 0], 0)
    cells = _anticlockwise(points, cells.reshape(-1, _NODE_COUNTS[types[0]]).astype(np.int64))
    outline = section.from_tip(section.sides, crack_length)
    return Mesh(section, points, cells, _name_edges(local, cells, outline, slit_height, section.symmetric))


def _name_edges(points: Floats, cells: Indices, outline: Loop, slit_height: float, halved: bool) -> dict[str, Indices]:
    """Sort the cell sides on the mesh's boundary into the outline's named edges, the ligament and the slit."""
    sides = cell_sides(cells)
    keys = np.sort(sides[:, :2]) @ [len(points), 1]
    _, side_id, uses = np.unique(keys, return_inverse=True, return_counts=True)
    sides = sides[uses[side_id] == 1]
    ends = points[sides]
    (x, y), tolerance = ends.transpose(2, 0, 1), 1e-3 * np.linalg.norm(ends[:, 0] - ends[:, 1], axis=1)
    distances = np.array([side.distance(ends).max(axis=1) for side in outline])
    nearest, on_outline = distances.argmin(axis=0), distances.min(axis=0) < tolerance
    on: dict[str, Any] = {Edge.LIGAMENT: np.all(np.abs(y) < 1e-9, axis=1) & halved}
    in_slit = ~on_outline & ~on[Edge.LIGAMENT]
    if np.any(in_slit & np.any((np.abs(y) > 1.001 * slit_height) | (x > 1e-3 * slit_height), axis=1)):
        raise MeshingError("the mesh does not fit the outline; change model.refinement, or simplify the outline")
    on[Edge.FACE] = in_slit & np.all(np.abs(np.abs(y) - slit_height) < 1e-5 * slit_height, axis=1)
    on[Edge.ROOT], on[Edge.CRACK] = in_slit & ~on[Edge.FACE], in_slit
    for index, side in enumerate(outline):
        on[side.name] = on.get(side.name, False) | (on_outline & (nearest == index))
    return {name: sides[chosen] for name, chosen in on.items()}


def _anticlockwise(points: Floats, cells: Indices) -> Indices:
    corners = points[cells[:, :4]]
    side = np.roll(corners, -1, axis=1) - corners
    following = np.roll(side, -1, axis=1)
    turn = side[..., 0] * following[..., 1] - side[..., 1] * following[..., 0]
    clockwise = turn.sum(axis=1) < 0
    if np.any(np.where(clockwise[:, None], -turn, turn) <= 0):
        raise MeshingError("gmsh gave a folded element; change model.refinement")
    return np.where(clockwise[:, None], cells[:, _MIRRORED[cells.shape[1]]], cells)
