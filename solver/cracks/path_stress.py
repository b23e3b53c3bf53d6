"""The elastic stress of the uncracked part along the crack's path, to see whether another plane is loaded more."""

import numpy as np

from striation.materials.solid import Solids
from striation.meshing.mesh import CrackMesh
from striation.solver.equilibrium.newton import Newton
from striation.solver.loads.kinds import LoadCycle
from striation.solver.loads.on_mesh import Loading
from striation.solver.tensors import Floats


def normal_stresses(mesh: CrackMesh, solids: Solids, cycle: LoadCycle) -> Floats:
    """(instant, sample, direction x, y or z). Residual stress is left out."""
    loading = Loading(mesh, solids.elastic(), cycle, contact=False)
    body, probe = loading.body, loading.elements.probe(mesh.sample_points)
    newton, stresses = Newton(body), []
    for mix in np.eye(len(cycle.values)):
        matter = loading.matter(probe, mix)
        displacement = newton.solve(body.unloaded, loading.instant(mix), body.unloaded.displacement).displacement
        virgin = body.at_rest(probe, matter.overlay).plastic_strain
        stresses.append(body.respond(probe, displacement, matter, virgin).stress[:, :3])
    return np.array(stresses)
