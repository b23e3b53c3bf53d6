"""The elastic stress on the whole surface of an uncracked part."""

from typing import NamedTuple

import numpy as np

from striation.materials.solid import Solids
from striation.meshing.mesh import CrackMesh
from striation.meshing.sections.whole_section import WholeSection
from striation.solver.cracks.path_stress import elastic_stresses
from striation.solver.loads.kinds import LoadCycle
from striation.solver.tensors import Floats, turning

SIDE_SHARES = np.array([0.211, 0.789])
"""The Gauss points along a cell's side, where the element's stress is most exact."""
CLAMP_REACH = 0.03
"""Within this fraction of the part's size from a fixed edge, the stress is an artefact of the support."""


class Surface(NamedTuple):
    points: Floats
    tangents: Floats
    """The unit tangents at the points, with the body on their left."""

    @property
    def inward(self) -> Floats:
        return np.asarray(self.tangents[:, ::-1] * [-1, 1])


def surface_of(mesh: CrackMesh) -> Surface:
    """Sample the surface of a whole section, except for its supported edges."""
    section = mesh.section
    assert isinstance(section, WholeSection)
    names = {side.name for side in section.sides} - {*section.mirrors, *section.clamped}
    s = SIDE_SHARES[:, None]
    value = np.hstack([(1 - s) * (1 - 2 * s), s * (2 * s - 1), 4 * s * (1 - s)])
    points, tangents = (
        (shape @ mesh.points[mesh.sides(names)]).reshape(-1, 2)
        for shape in (value, np.hstack([4 * s - 3, 4 * s - 1, 4 - 8 * s]))
    )
    gaps = [side.distance(points) for side in section.sides if side.name in section.fixed]
    clear = np.min([np.full(len(points), np.inf), *gaps], axis=0) > CLAMP_REACH * section.size
    return Surface(points[clear], (tangents / np.linalg.norm(tangents, axis=1, keepdims=True))[clear])


def surface_stresses(mesh: CrackMesh, solids: Solids, cycle: LoadCycle, surface: Surface) -> Floats:
    """Give the elastic stress as (instant, point, component), in axes whose first runs along the surface."""
    turned = turning(surface.tangents @ mesh.section.axes.T)
    return np.asarray(np.einsum("pij,tpj->tpi", turned, elastic_stresses(mesh, solids, cycle, surface.points)))
