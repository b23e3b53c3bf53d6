"""The stress of the uncracked part at points of the crack's plane, elastic or through a yielding cycle."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from striation.materials.solid import Solids
from striation.meshing.mesh import CrackMesh
from striation.solver.cracks.fields import at_nodes
from striation.solver.equilibrium.increments import follow
from striation.solver.equilibrium.newton import Newton
from striation.solver.loads.kinds import LoadCycle
from striation.solver.loads.on_mesh import Loading
from striation.solver.tensors import Floats, Indices, deviator, von_mises

INCREMENTS = 6
"""The number of load increments across the cycle's whole range."""


def elastic_stresses(mesh: CrackMesh, solids: Solids, cycle: LoadCycle, points: Floats) -> Floats:
    """Give the elastic stress as (instant, point, component). Residual stress is left out."""
    loading = Loading(mesh, solids.elastic(), cycle, contact=False)
    body, probe = loading.body, loading.elements.probe(points)
    newton, stresses = Newton(body), []
    for mix in np.eye(len(cycle.values)):
        matter = loading.matter(probe, mix)
        displacement = newton.solve(body.unloaded, loading.instant(mix), body.unloaded.displacement).displacement
        virgin = body.at_rest(probe, matter.overlay).plastic_strain
        stresses.append(body.respond(probe, displacement, matter, virgin).stress)
    return np.array(stresses)


def section_stresses(mesh: CrackMesh, solids: Solids, cycle: LoadCycle) -> tuple[Floats, Indices, Floats]:
    """Give what a plot needs: the corner nodes, the cells, and the elastic stress as (instant, corner, component)."""
    loading = Loading(mesh, solids.elastic(), cycle, contact=False)
    (corners, cells), rest, newton = (
        np.unique(mesh.cells[:, :4], return_inverse=True),
        loading.body.unloaded,
        Newton(loading.body),
    )
    states = [newton.solve(rest, loading.instant(mix), rest.displacement) for mix in np.eye(len(cycle.values))]
    stresses = np.array(
        [[at_nodes(loading.elements, component)[corners] for component in state.material.stress.T] for state in states]
    )
    return mesh.points[corners], cells.reshape(-1, 4), stresses.swapaxes(1, 2)


def cyclic_stresses(
    mesh: CrackMesh,
    solids: Solids,
    cycle: LoadCycle,
    points: Floats,
    refinement: int,
    after_increment: Callable[[], None],
) -> tuple[Floats, Floats]:
    """Give the elastic-plastic stress, and the plastic strain times Young's modulus, in the cycle's second pass.

    Both are arranged as (instant, point, component).
    """
    elastic = elastic_stresses(mesh, solids, cycle, points[:: max(1, len(points) // 30)])
    size = von_mises(elastic[:, None] - elastic).max(initial=1e-30)
    loading = Loading(mesh, solids, cycle, contact=False)
    body, probe, mixes = loading.body, loading.elements.probe(points), np.eye(len(elastic))
    newton, state, response = Newton(body), body.unloaded, body.at_rest(probe, loading.matter(probe, mixes[0]).overlay)
    start, before, stresses, plastic = 0 * mixes[0], 0 * elastic[0], [], []
    for instant in [*range(len(mixes))] * 2:
        share = min(von_mises(elastic[instant] - before).max() / size, 2)
        times = np.linspace(0, 1, 1 + max(1, math.ceil(INCREMENTS * refinement * share))).tolist()
        mix = partial(_between, start, mixes[instant])
        for time, reached in follow(newton, state, lambda time, mix=mix: loading.instant(mix(time)), times):  # type: ignore[misc]
            matter, state = loading.matter(probe, mix(time)), reached
            response = body.respond(probe, state.displacement, matter, response.plastic_strain)
            after_increment()
        bulk, shear = matter.overlay.bulk_modulus[:, None], matter.overlay.shear_modulus[:, None]
        stresses.append(response.stress)
        plastic.append(
            9 * bulk * shear / (3 * bulk + shear) * deviator(response.strain - response.stress / (2 * shear))
        )
        start, before = mixes[instant], elastic[instant]
    return np.array(stresses[len(mixes) :]), np.array(plastic[len(mixes) :])


def _between(start: Floats, end: Floats, time: float) -> Floats:
    return start + time * (end - start)
