"""How a mesh is held, and where its crack's faces meet."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from striation.meshing.mesh import CrackMesh, MeshingError
from striation.meshing.sections.section import Edge, StressState
from striation.meshing.sections.whole_section import WholeSection
from striation.solver.fem.elements import Elements
from striation.solver.fem.linked import LinkedElements
from striation.solver.fem.slab import SlabElements
from striation.solver.loads.balance import free_motions, moved_by
from striation.solver.loads.kinds import Displacement, Load
from striation.solver.tensors import Floats, Indices

CORNER = 0.3
"""Two supports hold a node in both directions if the sine of the angle between their normals exceeds this."""
MOST_KEPT_NODES = 5000
"""The elements of a plane mesh up to this size are kept for the next solve, since making them takes as long."""


@dataclass(frozen=True, eq=False)
class Supports:
    """The elements of a mesh, with its prescribed unknowns and those that are gaps in contact."""

    elements: Elements
    fixed: Indices
    held: Floats
    """The displacements of the fixed unknowns under a unit of each load."""
    contact: Indices
    motions: Floats = field(default_factory=lambda: np.zeros((0, 0)))
    """The rigid motions, as rows, that no real support prevents. Each is stopped by fixing one unknown."""
    inertia: Floats = field(default_factory=lambda: np.zeros((0, 0)))
    """The inertial forces that go with those motions."""

    def balanced(self, force: Floats) -> Floats:
        """Apply inertia relief, so that the unknowns that only stop rigid motion carry nothing under any one load."""
        if not len(self.motions):
            return force
        return np.asarray(force - np.linalg.solve(self.motions @ self.inertia.T, self.motions @ force) @ self.inertia)


def supports_of(mesh: CrackMesh, loads: Sequence[Load]) -> Supports:
    section = mesh.section
    return _of_whole(mesh, section, loads) if isinstance(section, WholeSection) else _of_half(mesh, loads)


def _of_half(mesh: CrackMesh, loads: Sequence[Load]) -> Supports:
    """Hold the ligament on the crack plane. In a plate with no mirror edge, its far end also stops sideways drift."""
    section, ligament = mesh.section, mesh.nodes(Edge.LIGAMENT)
    small = len(mesh.points) <= MOST_KEPT_NODES and mesh.layers is None
    elements, followers = _kept_elements(mesh) if small else _half_elements(mesh)
    far_end = ligament[[np.argmax(section.growth_direction * mesh.points[ligament, 0])]]
    drifts = section.state is not StressState.AXISYMMETRIC  # A ring is held by its own hoop stress.
    at, mirrors = elements.unknowns_at, section.mirrors
    supports = [at(ligament, 1), at(mesh.nodes(*mirrors), 0) if mirrors else at(far_end, 0)[: int(drifts)]]
    supports.append(at(followers, 1))
    if mesh.layers is not None:
        supports.append(at(np.arange(len(mesh.points)), 2)[: len(mesh.points)])  # The mid-plane stays at z = 0.
    moved = [
        at(np.setdiff1d(mesh.nodes(*load.edges), ligament), 1) if isinstance(load, Displacement) else ligament[:0]
        for load in loads
    ]
    fixed = np.unique(np.concatenate([*supports, *moved]))
    held = np.array([np.isin(fixed, unknowns) for unknowns in moved], dtype=np.float64)
    face = np.setdiff1d(mesh.nodes(Edge.FACE), mesh.nodes(Edge.ROOT))  # The slit's end is not a face.
    return Supports(elements, fixed, held.reshape(-1, len(fixed)), np.setdiff1d(at(face, 1), fixed))


def _half_elements(mesh: CrackMesh) -> tuple[Elements, Indices]:
    """Make the elements of a half section, and list the nodes that follow another node of their plane end along y."""
    section, partners = mesh.section, np.full(len(mesh.points), -1)
    for name in section.plane_ends:
        leader, *others = mesh.nodes(name)
        partners[others] = leader
    followers = np.flatnonzero(partners >= 0)
    if mesh.layers is not None:
        assert not section.plane_ends, "hexahedra cannot be linked"
        return SlabElements(mesh.points, mesh.cells, mesh.layers), followers
    if not section.plane_ends:
        return Elements(mesh.points, mesh.cells, section.state), followers
    frames = np.tile(np.eye(2), (len(mesh.points), 1, 1))
    return LinkedElements(mesh.points, mesh.cells, section.state, section.axes, frames, partners), followers


_kept_elements = lru_cache(maxsize=3)(_half_elements)


def _of_whole(mesh: CrackMesh, section: WholeSection, loads: Sequence[Load]) -> Supports:
    """Link the crack's faces and each plane end, hold the supported edges, and stop any rigid motion that is left."""
    from scipy.linalg import qr

    frames, partners = np.tile(np.eye(2), (len(mesh.points), 1, 1)), np.full(len(mesh.points), -1)
    values: dict[int, Floats] = {}
    rows = _held_normals(mesh, section, loads)
    for name in section.plane_ends:
        nodes, normal = mesh.nodes(name), _normals(mesh, mesh.edges[name])[0, 0]
        leader = next(node for node in nodes.tolist() if node not in rows)
        frames[nodes], partners[nodes], partners[leader] = _frame(normal), leader, -1
    on_ends = np.flatnonzero(partners >= 0)
    upper, lower = (mesh.face_nodes(side)[:-1] for side in (1, -1))
    if len(upper) != len(lower):
        raise MeshingError("the crack's two faces have different nodes; change model.refinement")
    frames[upper], frames[lower], partners[upper] = section.axes, section.axes, lower

    for node, constraints in rows.items():
        normals, moves = (np.array(column) for column in zip(*constraints, strict=True))
        cornered = np.abs(normals @ _frame(normals[0])[0]).max() > CORNER
        if not cornered and abs(normals[0] @ frames[node, 1]) < 1e-6:  # The node keeps its link to its partner.
            values[2 * node] = moves[0] * np.sign(normals[0] @ frames[node, 0])
            continue
        partners[node], partners[partners == node] = -1, -1
        frames[node] = _frame(normals.sum(axis=0) if not cornered else normals[0])
        moved = (
            np.linalg.lstsq(normals @ frames[node].T, moves, rcond=None)[0] if cornered else [None, moves.mean(axis=0)]
        )
        values |= {2 * node + axis: move for axis, move in enumerate(moved) if move is not None}
    values |= {2 * node + 1: np.zeros(len(loads)) for node in on_ends.tolist() if partners[node] >= 0}

    elements = LinkedElements(mesh.points, mesh.cells, section.state, section.axes, frames, partners)
    free = free_motions(section, loads)
    motions = np.array([elements.from_nodal(moved_by(motion, mesh.points)) for motion in free]).reshape(
        -1, mesh.points.size
    )
    inertia = np.array(
        [elements.on_unknowns(elements.body_load(moved_by(motion, elements.coordinates))) for motion in free]
    )
    if len(free):  # Fix the unknowns that best stop the rigid motions, far from the tip.
        distances = np.repeat(np.linalg.norm(mesh.points - mesh.tip, axis=1), 2)
        pins = qr(motions * distances, mode="r", pivoting=True)[1][: len(free)]
        values |= {int(pin): np.zeros(len(loads)) for pin in pins}
    fixed = np.array(sorted(values), dtype=np.int64)
    held = np.array([values[unknown] for unknown in fixed.tolist()]).reshape(len(fixed), len(loads)).T
    return Supports(elements, fixed, held, 2 * upper[partners[upper] >= 0] + 1, motions, inertia)


def _held_normals(
    mesh: CrackMesh, section: WholeSection, loads: Sequence[Load]
) -> dict[int, list[tuple[Floats, Floats]]]:
    """List for each node the directions in which it is held, and how far a unit of each load moves it in them."""
    rows, still = defaultdict(list), np.zeros(len(loads))
    moves = [(section.mirrors, still)]
    moves += [
        (load.edges, unit)
        for load, unit in zip(loads, np.eye(len(loads)), strict=True)
        if isinstance(load, Displacement)
    ]
    for edges, move in moves:
        for name in section.named(edges):
            sides = mesh.edges[name]
            for node, normal in zip(sides.ravel().tolist(), _normals(mesh, sides).reshape(-1, 2), strict=True):
                rows[node].append((normal, move))
    for name in section.fixed:
        rows.update({node: [(axis, still) for axis in np.eye(2)] for node in mesh.nodes(name).tolist()})
    return dict(rows)


def _normals(mesh: CrackMesh, sides: Indices) -> Floats:
    """Give the outward unit normals, as (side, node, direction)."""
    tangents = np.einsum("an,snd->sad", [[-3, -1, 4], [1, 3, -4], [-1, 1, 0]], mesh.points[sides])
    return np.asarray(tangents[..., ::-1] * [1, -1] / np.linalg.norm(tangents, axis=-1, keepdims=True))


def _frame(normal: Floats) -> Floats:
    return np.asarray(np.array([[normal[1], -normal[0]], normal]) / np.linalg.norm(normal))
