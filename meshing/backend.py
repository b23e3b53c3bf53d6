"""Safe use of gmsh: one model at a time, and its mesh read back as arrays."""

import threading
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from typing import Any

import numpy as np

from striation.meshing.mesh import CrackMesh, Floats, Indices, MeshingError, cell_sides
from striation.meshing.section import Edge, Section

_LOCK = threading.Lock()  # gmsh has global state
_QUADRILATERAL_NODES = {3: 4, 10: 9}  # by gmsh element type
_MIRRORED = [0, 3, 2, 1, 7, 6, 5, 4, 8]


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
    """Yield gmsh with a new empty model. A caller's own gmsh models and options survive."""
    with _LOCK, ExitStack() as undo:
        gmsh = _import_gmsh()
        if gmsh.isInitialized():
            undo.callback(gmsh.model.setCurrent, gmsh.model.getCurrent())
        else:
            gmsh.initialize(readConfigFiles=False, interruptible=False)
            undo.callback(gmsh.finalize)
        for name, value in {"General.Terminal": 0, "Mesh.MeshSizeFactor": 1, **options}.items():
            undo.callback(gmsh.option.setNumber, name, gmsh.option.getNumber(name))
            gmsh.option.setNumber(name, value)
        gmsh.model.add("striation")
        undo.callback(gmsh.model.remove)
        try:
            yield gmsh
        except Exception as error:
            if type(error) is not Exception:  # gmsh raises the bare base class
                raise
            raise MeshingError(f"gmsh could not mesh the part: {error}") from error


def read_mesh(
    gmsh: Any, section: Section, crack_length: float, slit_height: float, samples: tuple[Floats, float]
) -> CrackMesh:
    """Read a model drawn with the tip at the origin and growing along x, and put it in its place.

    `samples` holds the distances and the height at which the strain is to be read.
    """
    types, _, node_tags = gmsh.model.mesh.getElements(2)
    if len(types) != 1 or types[0] not in _QUADRILATERAL_NODES:
        raise MeshingError("gmsh left triangles in the mesh; change model.refinement")
    used_tags, cells = np.unique(node_tags[0], return_inverse=True)  # gmsh keeps nodes that no cell uses
    tags, coordinates, _ = gmsh.model.mesh.getNodes()
    order = np.argsort(tags)
    points = coordinates.reshape(-1, 3)[order[np.searchsorted(tags[order], used_tags)], :2]
    cells = cells.reshape(-1, _QUADRILATERAL_NODES[types[0]]).astype(np.int64)
    edges = _name_edges(points, cells, section, crack_length, slit_height)
    points[:, 0] = section.tip_x(crack_length) + section.growth_direction * points[:, 0]
    return CrackMesh(section, crack_length, points, _anticlockwise(points, cells), edges, *samples)


def _name_edges(
    points: Floats, cells: Indices, section: Section, crack_length: float, slit_height: float
) -> dict[Edge, Indices]:
    sides = cell_sides(cells)
    keys = np.sort(sides[:, :2]) @ [len(points), 1]
    _, side_id, uses = np.unique(keys, return_inverse=True, return_counts=True)
    sides = sides[uses[side_id] == 1]
    lines = {
        Edge.LIGAMENT: (1, 0.0),
        Edge.FACE: (1, slit_height),
        Edge.TOP: (1, section.half_height),
        Edge.FRONT: (0, -crack_length),
        Edge.BACK: (0, section.span - crack_length),
    }
    on = {
        edge: np.all(np.abs(points[sides, axis] - level) < 1e-5 * slit_height, axis=1)
        for edge, (axis, level) in lines.items()
    }
    on[Edge.ROOT] = ~np.any(list(on.values()), axis=0)
    edges = {edge: np.unique(sides[chosen]) for edge, chosen in on.items()}
    edges[Edge.FACE] = np.setdiff1d(edges[Edge.FACE], edges[Edge.ROOT])  # the slit's end is not a face
    return edges


def _anticlockwise(points: Floats, cells: Indices) -> Indices:
    corners = points[cells[:, :4]]
    side = np.roll(corners, -1, axis=1) - corners
    following = np.roll(side, -1, axis=1)
    turn = side[..., 0] * following[..., 1] - side[..., 1] * following[..., 0]
    clockwise = turn.sum(axis=1) < 0
    if np.any(np.where(clockwise[:, None], -turn, turn) <= 0):
        raise MeshingError("gmsh gave a folded element; change model.refinement")
    return np.where(clockwise[:, None], cells[:, _MIRRORED[: cells.shape[1]]], cells)
