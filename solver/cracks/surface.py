"""The elastic stress on the whole surface of an uncracked part."""

from typing import NamedTuple

import numpy as np

from striation.materials.solid import Solids
from striation.meshing.mesh import CrackMesh
from striation.meshing.sections.whole_section import WholeSection
from striation.solver.cracks.path_stress import elastic_stresses
from striation.solver.loads.kinds import LoadCycle
from striation.solver.tensors import Floats, turning

SIDE_SHARES = np.array([0.211, 0.789])  # where an element's stress is best
CLAMP_REACH = 0.03  # of the part's size: nearer to a fixed edge, the stress is the support's artefact


class Surface(NamedTuple):
    points: Floats
    tangents: Floats
    """With the body on their left."""

    @property
    def inward(self) -> Floats:
        return np.asarray(self.tangents[:, ::-1] * [-1, 1])


def surface_of(mesh: CrackMesh) -> Surface:
    """Without the supported edges."""
    section = mesh.section
    assert isinstance(section, WholeSection)
    names = {side.name for side in section.sides} - {*section.mirrors, *section.clamped}
    s = SIDE_SHARES[:, None]
    value = np.hstack([(1 - s) * (1 - 2 * s), s * (2 * s - 1), 4 * s * (1 - s)])
    points, tangents = (
        (own @ mesh.points[mesh.sides(names)]).reshape(-1, 2)
        for own in (value, np.hstack([4 * s - 3, 4 * s - 1, 4 - 8 * s]))
    )
    gaps = [side.distance(points) for side in section.sides if side.name in section.fixed]
    clear = np.min([np.full(len(points), np.inf), *gaps], axis=0) > CLAMP_REACH * section.size
    return Surface(points[clear], (tangents / np.linalg.norm(tangents, axis=1, keepdims=True))[clear])


def surface_stresses(mesh: CrackMesh, solids: Solids, cycle: LoadCycle, surface: Surface) -> Floats:
    """(instant, point, component), in axes whose first runs along the surface."""
    turned = turning(surface.tangents @ mesh.section.axes.T)
    return np.asarray(np.einsum("pij,tpj->tpi", turned, elastic_stresses(mesh, solids, cycle, surface.points)))
