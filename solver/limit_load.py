"""Whether a cracked section can carry a load, by limit analysis on a perfectly plastic material.

A hardening curve carries any load if it is extended far enough, so a converged cyclic solve proves nothing.
Here the material yields at the flow stress and keeps only a trace of stiffness, so that Newton converges on
both sides of the limit. Past the limit that trace takes up the excess load, and its share of the work shows it.
"""

import numpy as np

from striation.materials.elasticity import Elasticity
from striation.materials.overlay import Overlay
from striation.meshing.mesh import CrackMesh
from striation.solver.newton import Newton
from striation.solver.stepping import follow
from striation.solver.supports import cracked_body
from striation.solver.tensors import deviator

TRACE_STIFFNESS = 1e-4
EXCESS_SHARE = 0.003
LOAD_STEPS = (0.0, 0.01, 0.03, 0.1, 0.25, 0.5, 0.7, 0.85, 0.95, 1.0)  # small at first, to meet a gross overload early


def carries(mesh: CrackMesh, elasticity: Elasticity, flow_stress: float, end_stress: float) -> bool:
    body, unit_force = cracked_body(mesh, Overlay.bilinear(elasticity, flow_stress, TRACE_STIFFNESS))
    force, volumes = end_stress * unit_force, body.elements.volumes.ravel()
    previous = body.unloaded
    for state in follow(Newton(body), previous, lambda time: time * force, LOAD_STEPS):
        trace_stress = 2 * elasticity.shear_modulus * TRACE_STIFFNESS * deviator(state.material.strain)
        trace_work = np.einsum("p,pi,pi", volumes, trace_stress, state.material.strain - previous.material.strain)
        if trace_work > EXCESS_SHARE * state.internal_force @ (state.displacement - previous.displacement):
            return False
        previous = state
    return True
