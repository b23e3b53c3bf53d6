"""What is kept of a cyclic solution to look at: displacements at nodes and means over cells."""

from dataclasses import dataclass

import numpy as np

from striation.meshing.mesh import CrackMesh
from striation.solver.body import Body, State
from striation.solver.tensors import Floats, Mask, von_mises


@dataclass(frozen=True, eq=False)
class Snapshot:
    displacement: Floats
    """(node, xy) in mm."""
    in_contact: Mask
    von_mises_stress: Floats
    yielding_share: Floats
    """The part of each cell that flows plastically as the load reaches this instant."""


@dataclass(frozen=True, eq=False)
class Fields:
    mesh: CrackMesh
    at_max: Snapshot
    at_min: Snapshot
    strain_amplitude: Floats


def cycle_fields(mesh: CrackMesh, body: Body, at_max: State, at_min: State, amplitude: Floats) -> Fields:
    return Fields(mesh, _snapshot(body, at_max), _snapshot(body, at_min), _cell_means(body, amplitude))


def _snapshot(body: Body, state: State) -> Snapshot:
    in_contact = np.zeros(len(body.elements.points), dtype=np.bool_)
    in_contact[body.contact // 2] = state.displacement[body.contact] <= 0
    return Snapshot(
        state.displacement.reshape(len(in_contact), -1),
        in_contact,
        _cell_means(body, von_mises(state.material.stress)),
        _cell_means(body, state.material.yielding.astype(np.float64)),
    )


def _cell_means(body: Body, values: Floats) -> Floats:
    volumes = body.elements.volumes
    return np.asarray(np.average(values.reshape(volumes.shape), axis=1, weights=volumes))
