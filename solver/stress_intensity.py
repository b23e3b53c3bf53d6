"""The elastic stress intensity factor, from the domain form of the J integral.

    J·A′ = ∫ (σ_ij u_i,k q_k,j − W q_k,k) dV

q is a virtual crack advance: one at the tip, fading to zero inside the body. A′ is the length of the front.
"""

import numpy as np

from striation.materials.elasticity import Elasticity
from striation.materials.overlay import Overlay
from striation.meshing.mesh import CrackMesh
from striation.meshing.section import StressState
from striation.solver.body import State
from striation.solver.elements import Elements
from striation.solver.newton import Newton
from striation.solver.supports import cracked_body
from striation.solver.tensors import SQRT2, Floats

DOMAIN = (0.05, 0.6)  # where q starts to fade and ends, over the distance to the nearest side
SQRT_MM_PER_M = float(np.sqrt(1000))


def unit_stress_intensity(mesh: CrackMesh, elasticity: Elasticity) -> float:
    """K in MPa·√m for an end stress of 1 MPa."""
    body, force = cracked_body(mesh, Overlay.elastic(elasticity))
    state = Newton(body).solve(body.unloaded, force, body.unloaded.displacement)
    release_rate = 2 * _domain_integral(body.elements, state, _virtual_advance(mesh))  # both halves
    modulus = elasticity.young_modulus
    if mesh.section.state is not StressState.PLANE_STRESS:
        modulus /= 1 - elasticity.poisson_ratio**2
    if mesh.section.state is StressState.AXISYMMETRIC:
        release_rate /= mesh.tip_x
    return float(np.sqrt(release_rate * modulus)) / SQRT_MM_PER_M


def _virtual_advance(mesh: CrackMesh) -> Floats:
    section = mesh.section
    room = min(mesh.crack_length, section.span - mesh.crack_length, section.half_height)
    distance = np.linalg.norm(mesh.points - [mesh.tip_x, 0], axis=1)
    return np.asarray(section.growth_direction * np.interp(distance / room, DOMAIN, [1, 0]))


def _domain_integral(elements: Elements, state: State, advance: Floats) -> float:
    shapes, cells = elements.shapes, elements.cells
    displacement = state.displacement.reshape(-1, 2)[cells]
    xx, yy, zz, xy = state.material.stress.T.reshape(4, *elements.volumes.shape)
    energy = np.einsum("pi,pi->p", state.material.stress, state.material.strain).reshape(xx.shape) / 2
    ux_x, uy_x = np.einsum("cpn,cni->icp", shapes.gradient[0], displacement)
    q_x, q_y = np.einsum("dcpn,cn->dcp", shapes.gradient, advance[cells])
    shear = xy / SQRT2
    integrand = (xx * ux_x + shear * uy_x - energy) * q_x + (shear * ux_x + yy * uy_x) * q_y
    if elements.state is StressState.AXISYMMETRIC:
        radius = elements.coordinates[..., 0]
        hoop_strain = np.einsum("cpn,cn->cp", shapes.value, displacement[..., 0]) / radius
        integrand += (zz * hoop_strain - energy) * np.einsum("cpn,cn->cp", shapes.value, advance[cells]) / radius
    return float(np.sum(integrand * elements.volumes))
