"""The elastic stress intensity factor, from the domain form of the J integral.

    J·A′ = ∫ [σ_ij u_i,x q_,j − W q_,x − (∂W/∂x + f·u_,x) q] dV + ∫ u_y (p·q)_,x dA

q is a virtual crack advance along x: one at the tip, fading to zero inside the body. ∂W/∂x is the part that comes
from the temperature, f is the body force, p the pressure on the face, and A′ the length of the front.

J gives only K². Its cross term with a pressure that is known to open the crack gives K with its sign.
"""

from dataclasses import replace

import numpy as np

from striation.materials.solid import Solids
from striation.meshing.mesh import CrackMesh
from striation.meshing.section import Edge, StressState
from striation.solver.equilibrium.body import Instant, Matter
from striation.solver.equilibrium.newton import Newton
from striation.solver.equilibrium.plasticity import Response
from striation.solver.loads.kinds import LoadCycle, Residual, Rotation, Tension
from striation.solver.loads.on_mesh import Loading
from striation.solver.tensors import SQRT2, Floats

DOMAIN = (0.05, 0.6)  # where q starts to fade and ends, over the distance to the nearest side
SQRT_MM_PER_M = float(np.sqrt(1000))
PROBING_PRESSURE = 100.0


def stress_intensities(mesh: CrackMesh, solids: Solids, cycle: LoadCycle) -> Floats:
    """K in MPa·√m at each instant of the cycle, as if the faces could pass through each other."""
    loading = Loading(mesh, solids.elastic(), cycle, contact=False)
    integral, newton, rest = _Integral(loading), Newton(loading.body), loading.body.unloaded
    pressure = loading.elements.edge_load(mesh.edges[Edge.CRACK], lambda x, normal: -PROBING_PRESSURE * normal)
    factors, overlay = np.zeros(len(cycle.values)), None
    for index, mix in enumerate(np.eye(len(cycle.values))):
        instant = loading.instant(mix)
        matters = integral.matters(mix)
        if instant.matter.overlay is not overlay:
            overlay, unstrained = instant.matter.overlay, [replace(m, free_strain=None) for m in matters]
            opened = newton.solve(rest, Instant(pressure, Matter(overlay)), rest.displacement).displacement
            alone = integral.k_squared(opened, unstrained, 0 * mix, PROBING_PRESSURE)
        loaded = newton.solve(rest, instant, rest.displacement).displacement
        more, less = (integral.k_squared(loaded + s * opened, matters, mix, s * PROBING_PRESSURE) for s in (1, -1))
        factors[index] = (more - less) / (4 * np.sqrt(alone))
    return np.asarray(np.round(factors / SQRT_MM_PER_M, 12))


class _Integral:
    def __init__(self, loading: Loading) -> None:
        self._loading, mesh, elements = loading, loading.mesh, loading.elements
        distance = np.linalg.norm(mesh.points - [mesh.tip_x, 0], axis=1)
        self._room = mesh.section.room(mesh.crack_length)
        self._advance = mesh.section.growth_direction * np.interp(distance / self._room, DOMAIN, [1, 0])
        self._q, (self._q_x, self._q_y) = self._value(self._advance), self._gradient(self._advance)
        face = mesh.nodes(Edge.FACE)
        self._face = face[np.argsort(mesh.points[face, 0])]
        nodes_x, profiles = mesh.points[self._face, 0], [p for p in loading.cycle.loads if isinstance(p, Residual)]
        self._face_x = np.union1d(
            nodes_x, [x for profile in profiles for x in profile.x if nodes_x[0] < x < nodes_x[-1]]
        )
        self._tip_point = int(np.linalg.norm(elements.coordinates - [mesh.tip_x, 0], axis=-1).argmin())

    def matters(self, mix: Floats) -> list[Matter]:
        """The material as it is; and, with heat, as it is a little behind and a little ahead along x."""
        loading, operator = self._loading, self._loading.elements.strain_operator
        matters = [loading.matter(operator, mix)]
        if loading.heated:
            warmer = self._shift * self._gradient(mix @ loading.nodal_temperatures)[0].ravel()
            matters += [loading.matter(operator, mix, sign * warmer) for sign in (-1, 1)]
        return matters

    def k_squared(self, displacement: Floats, matters: list[Matter], mix: Floats, face_pressure: float) -> float:
        """In MPa²·mm."""
        loading, elements = self._loading, self._loading.elements
        ux, uy = displacement.reshape(-1, 2).T
        (response, energy), *shifted = (self._respond(displacement, matter) for matter in matters)
        xx, yy, zz, xy = response.stress.T.reshape(4, *elements.volumes.shape)
        ux_x, uy_x, shear = self._gradient(ux)[0], self._gradient(uy)[0], xy / SQRT2
        integrand = (xx * ux_x + shear * uy_x - energy) * self._q_x + (shear * ux_x + yy * uy_x) * self._q_y
        if shifted:
            integrand -= (shifted[1][1] - shifted[0][1]) / (2 * self._shift) * self._q
        axisymmetric = elements.state is StressState.AXISYMMETRIC
        if axisymmetric:
            radius = elements.coordinates[..., 0]
            integrand += (zz * self._value(ux) / radius - energy) * self._q / radius
        nodes_x, face_x = elements.points[self._face, 0], self._face_x
        pressure = np.full(len(face_x), face_pressure)
        for load, value in zip(loading.cycle.loads, mix @ loading.cycle.values, strict=True):
            if isinstance(load, Rotation):
                force = loading.centrifugal_force()
                integrand -= value * (force[..., 0] * ux_x + force[..., 1] * uy_x) * self._q
            elif isinstance(load, Tension) and Edge.CRACK in load.edges:
                pressure -= value
            elif isinstance(load, Residual):
                pressure += value * load.at(face_x)
        pushed = pressure * np.interp(face_x, nodes_x, self._advance[self._face]) * (face_x if axisymmetric else 1)
        free_strain = matters[0].free_strain  # the slit's own expansion, of its face and of its root, is no opening
        widening = 0 if free_strain is None else 2 * free_strain[self._tip_point, 1] * elements.points[self._face, 1]
        opening = np.interp(face_x, nodes_x, uy[self._face] - widening)
        half = np.sum(integrand * elements.volumes) + np.trapezoid(opening, pushed)
        return float(2 * half / (loading.mesh.tip_x if axisymmetric else 1) * self._tip_modulus(matters[0]))

    @property
    def _shift(self) -> float:
        return 1e-3 * self._room

    def _respond(self, displacement: Floats, matter: Matter) -> tuple[Response, Floats]:
        """With the strain energy density."""
        body, elements = self._loading.body, self._loading.elements
        response = body.respond(elements.strain_operator, displacement, matter, body.unloaded.material.plastic_strain)
        return response, np.einsum("pi,pi->p", response.stress, response.strain).reshape(elements.volumes.shape) / 2

    def _tip_modulus(self, matter: Matter) -> float:
        row = min(self._tip_point, len(matter.overlay.weights) - 1)
        bulk, shear = matter.overlay.bulk_modulus[row], matter.overlay.shear_modulus[row]
        if self._loading.elements.state is StressState.PLANE_STRESS:
            return float(9 * bulk * shear / (3 * bulk + shear))
        return float(4 * shear * (3 * bulk + shear) / (3 * bulk + 4 * shear))

    def _value(self, nodal: Floats) -> Floats:
        elements = self._loading.elements
        return np.asarray(np.einsum("cpn,cn->cp", elements.shapes.value, nodal[elements.cells]))

    def _gradient(self, nodal: Floats) -> Floats:
        elements = self._loading.elements
        return np.asarray(np.einsum("dcpn,cn->dcp", elements.shapes.gradient, nodal[elements.cells]))
