"""Which rigid motions a whole section's supports leave free, and whether its loads drive them.

A motion is (u, v, θ): a point moves by (u − θ·y, v + θ·x).
"""

import math
from collections.abc import Iterable, Sequence

import numpy as np

from striation.meshing.sections.outline import polygon
from striation.meshing.sections.section import StressState
from striation.meshing.sections.whole_section import WholeSection
from striation.solver.loads.kinds import Bending, Displacement, Force, Load, Tension
from striation.solver.loads.tractions import edge_loads
from striation.solver.tensors import Floats

SAMPLES = 64
"""The number of points along each side at which tractions are summed."""


def moved_by(motion: Floats, points: Floats) -> Floats:
    return np.asarray(motion[:2] + motion[2] * points[..., ::-1] * [-1, 1])


def free_motions(section: WholeSection, loads: Sequence[Load]) -> Floats:
    """Give the rigid motions that the supports leave free, as rows, each scaled to move the part by about 1."""
    from scipy.linalg import null_space

    x, y = polygon(section.outer).centroid.coords[0]
    motions = np.array([[1, 0, 0], [0, 1, 0], np.array([y, -x, 1]) / section.size])
    motions = motions[1:2] if section.state is StressState.AXISYMMETRIC else motions
    if section.fixed:
        return motions[:0]

    def outward(names: Iterable[str]) -> Floats:
        places, normals, _ = _samples(section, names)
        return np.array([(moved_by(motion, places) * normals).sum(axis=1) for motion in motions]).T

    moved = [name for load in loads if isinstance(load, Displacement) for name in load.edges]
    rows = [outward([*section.mirrors, *moved])]
    rows += [normal_motion - normal_motion[0] for normal_motion in (outward([name]) for name in section.plane_ends)]
    gram = np.vstack(rows).T @ np.vstack(rows)
    return np.asarray(null_space(gram * (np.abs(gram).max() > 1e-9), rcond=1e-9).T @ motions)


def resultant(section: WholeSection, load: Tension | Bending | Force) -> tuple[Floats, float]:
    """Give the resultant of a unit of the load, and the sum of the magnitudes of its forces.

    The resultant is the forces along x and y and the moment about the origin. Both results are for the whole ring of a
    body of revolution, and otherwise for a unit of thickness.
    """
    net, size = np.zeros(3), 0.0
    for edges, traction, wanted in edge_loads(section, load):
        places, normals, areas = _samples(section, edges)
        forces = (traction(places.T, normals.T) * areas).T
        if wanted is not None:
            forces = forces * (wanted @ wanted) / (forces.sum(axis=0) @ wanted)
        net += [*forces.sum(axis=0), places[:, 0] @ forces[:, 1] - places[:, 1] @ forces[:, 0]]
        size += float(
            np.abs(forces[:, 1]).sum() if section.state is StressState.AXISYMMETRIC else np.hypot(*forces.T).sum()
        )
    return (
        (2 * math.pi * net * [0, 1, 0], 2 * math.pi * size)
        if section.state is StressState.AXISYMMETRIC
        else (net, size)
    )


def _samples(section: WholeSection, names: Iterable[str]) -> tuple[Floats, Floats, Floats]:
    """Give points on these edges, with their outward normals and the area that each stands for."""
    chosen, shares = section.named(names), (np.arange(SAMPLES) + 0.5) / SAMPLES
    sides = [side for side in section.sides if side.name in chosen]
    places = np.array([side.at(share) for side in sides for share in shares]).reshape(-1, 2)
    normals = np.array([1j * side.tangent(share) for side in sides for share in shares], dtype=complex)
    lengths = np.repeat([side.length / SAMPLES for side in sides], SAMPLES)
    areas = lengths * places[:, 0] if section.state is StressState.AXISYMMETRIC else lengths
    return places, np.column_stack([normals.real, normals.imag]), areas
