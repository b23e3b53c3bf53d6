"""How a cracked section is held and loaded."""

import numpy as np

from striation.materials.overlay import Overlay
from striation.meshing.mesh import CrackMesh
from striation.meshing.section import Edge
from striation.solver.body import Body
from striation.solver.elements import Elements
from striation.solver.tensors import Floats, Indices


def fixed_unknowns(mesh: CrackMesh) -> Indices:
    """The ligament stays on the crack plane. Without a mirror side, one node stops sideways drift."""
    ligament = mesh.edges[Edge.LIGAMENT]
    if mesh.section.symmetry_edge is None:
        sideways = np.intersect1d(ligament, mesh.edges[Edge.BACK])
    else:
        sideways = mesh.edges[mesh.section.symmetry_edge]
    return np.concatenate([2 * ligament + 1, 2 * sideways])


def cracked_body(mesh: CrackMesh, overlay: Overlay) -> tuple[Body, Floats]:
    """The body, whose straight face cannot pass its unloaded position, and the forces of a unit end stress."""
    elements = Elements(mesh.points, mesh.cells, mesh.section.state)
    body = Body(elements, overlay, fixed_unknowns(mesh), contact=2 * mesh.edges[Edge.FACE] + 1)
    return body, elements.normal_load(mesh.edges[Edge.TOP])
