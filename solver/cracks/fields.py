"""The fields of a cyclic solution that are kept for plotting and export."""

from dataclasses import dataclass

import numpy as np

from striation.meshing.mesh import CrackMesh
from striation.meshing.sections.section import Edge
from striation.solver.equilibrium.body import Body, State
from striation.solver.fem.elements import Elements
from striation.solver.tensors import Floats, Indices, Mask, strain_intensity, von_mises


@dataclass(frozen=True, eq=False)
class Snapshot:
    """The solution at one instant, as values at the nodes."""

    displacement: Floats
    opening: Floats
    """The displacement normal to the crack's plane. In a whole section, the rigid motion near the tip is taken out."""
    in_contact: Mask
    von_mises_stress: Floats
    plastic_strain: Floats
    """The equivalent plastic strain. At maximum load it is the total, and at minimum load the change since then."""


@dataclass(frozen=True, eq=False)
class Fields:
    crack_length: float
    points: Floats
    cells: Indices
    from_tip: Floats
    """Each node's distance ahead of the tip, and above the crack's plane."""
    at_max: Snapshot
    at_min: Snapshot
    strain_amplitude: Floats

    def mid_plane(self) -> "Fields":
        """Give the fields on the mid-plane of a solid plate. Two-dimensional fields are returned as they are."""
        if self.points.shape[1] == 2:
            return self
        count = np.count_nonzero(self.points[:, 2] == 0)
        bottoms = self.cells[self.cells[:, 0] < count][
            :, [0, 1, 2, 3, 8, 9, 10, 11, 24] if self.cells.shape[1] == 27 else slice(4)
        ]
        snapshots = (
            Snapshot(
                s.displacement[:count, :2],
                s.opening[:count],
                s.in_contact[:count],
                s.von_mises_stress[:count],
                s.plastic_strain[:count],
            )
            for s in (self.at_max, self.at_min)
        )
        return Fields(
            self.crack_length,
            self.points[:count, :2],
            bottoms,
            self.from_tip[:count],
            next(snapshots),
            next(snapshots),
            self.strain_amplitude[:count],
        )


def cycle_fields(mesh: CrackMesh, body: Body, at_max: State, at_min: State, amplitude: Floats) -> Fields:
    points, cells = body.elements.points, body.elements.cells
    from_tip = mesh.section.local(points[:, :2], mesh.crack_length)
    held, after = (plastic_strain_of(state) for state in (at_max, at_min))
    snapshots = _snapshot(mesh, body, at_max, held), _snapshot(mesh, body, at_min, after - held)
    return Fields(mesh.crack_length, points, cells, from_tip, *snapshots, at_nodes(body.elements, amplitude))


def plastic_strain_of(state: State) -> Floats:
    return np.asarray((state.matter.overlay.weights[:, None] @ state.material.plastic_strain)[:, 0])


def _snapshot(mesh: CrackMesh, body: Body, state: State, plastic_strain: Floats) -> Snapshot:
    elements = body.elements
    nodes, dimension = elements.points.shape
    in_contact = np.zeros(nodes, dtype=np.bool_)
    in_contact[body.contact // dimension] = state.displacement[body.contact] <= 0
    moved = elements.nodal(state.displacement)
    opening = moved[:, :2] @ mesh.section.axes[1]
    if not mesh.section.symmetric and mesh.crack_length:
        ahead, faces = mesh.section.local(mesh.points, mesh.crack_length)[:, 0], mesh.nodes(Edge.CRACK)
        opening = opening - np.polyval(np.polyfit(ahead[faces], opening[faces], 1), ahead)
    return Snapshot(
        moved,
        opening,
        in_contact,
        at_nodes(elements, von_mises(state.material.stress)),
        at_nodes(elements, strain_intensity(plastic_strain)),
    )


def at_nodes(elements: Elements, values: Floats) -> Floats:
    """Average onto each node the nearest integration point of each of its cells, which cannot overshoot."""
    nearest = values.reshape(elements.volumes.shape)[:, elements.shapes.value[0].argmax(axis=0)]
    nodes = elements.cells.ravel()
    return np.asarray(np.bincount(nodes, nearest.ravel()) / np.bincount(nodes))
