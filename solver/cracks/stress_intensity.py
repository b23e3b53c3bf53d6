"""The elastic stress intensity factor, from the domain form of the J integral.

    J·A′ = ∫ [σ_ij u_i,x q_,j − W q_,x − (∂W/∂x + f·u_,x) q] dV + ∫ δ·(p·q)_,x dA

q is a virtual crack advance along x: one at the tip, fading to zero inside the body. ∂W/∂x is the part that comes
from the temperature, f is the body force, δ the faces' separation, p what pushes them apart, and A′ the length of the
front. x runs along the crack.

J gives only K². Its cross term with a pressure that is known to open the crack gives K with its sign. In a
whole section a shear on the faces gives a second cross term, and the two give K_I and K_II.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from striation.materials.solid import Solids
from striation.meshing.mesh import CrackMesh
from striation.meshing.section import Edge, StressState
from striation.solver.equilibrium.body import Instant, Matter
from striation.solver.equilibrium.newton import Newton
from striation.solver.equilibrium.plasticity import Response
from striation.solver.loads.kinds import LoadCycle, Residual, Rotation, Tension
from striation.solver.loads.on_mesh import Loading
from striation.solver.loads.tractions import along
from striation.solver.tensors import SQRT2, Floats

DOMAIN = (0.05, 0.6)  # where q starts to fade and ends, over the distance to the nearest side
SQRT_MM_PER_M = float(np.sqrt(1000))
PROBING_STRESS = 100.0
FITTED = (0.03, 0.5)  # of the same distance: the stretch of the faces whose separation shows the mix of modes
FITTED_POWERS = [-0.5, 0.5, 1.5, 2.5]  # of the distance; the first belongs to the slit's width


def stress_intensities(mesh: CrackMesh, solids: Solids, cycle: LoadCycle) -> Floats:
    """K_I in MPa·√m at each instant, as if the faces could pass through each other. A whole section adds K_II as a
    second column.
    """
    loading = Loading(mesh, solids.elastic(), cycle, contact=False)
    integral, newton, rest = _Integral(loading), Newton(loading.body), loading.body.unloaded
    pushes = PROBING_STRESS * np.eye(2)[: 1 if mesh.section.symmetric else 2]
    forces, factors, overlay = [integral.face_force(push) for push in pushes], [], None
    for mix in np.eye(len(cycle.values)):
        instant, matters = loading.instant(mix), integral.matters(mix)
        if instant.matter.overlay is not overlay:
            overlay, unstrained = instant.matter.overlay, [replace(m, free_strain=None) for m in matters]
            moved = (newton.solve(rest, Instant(force, Matter(overlay)), rest.displacement) for force in forces)
            probes = [_Probe(state.displacement, push) for state, push in zip(moved, pushes, strict=True)]
            known = integral.modes(probes, unstrained, 0 * mix)
        loaded = _Probe(newton.solve(rest, instant, rest.displacement).displacement, np.zeros(2))
        factors.append(np.linalg.solve(known, [integral.product(loaded, probe, matters, mix) for probe in probes]))
    found = np.round(np.reshape(factors, (-1, len(pushes))) / SQRT_MM_PER_M, 12)
    return np.asarray(found[:, 0] if mesh.section.symmetric else found)


class _Probe(NamedTuple):
    displacement: Floats
    push: Floats
    """The pressure and the shear on the faces, beyond the cycle's own."""


class _Integral:
    def __init__(self, loading: Loading) -> None:
        self._loading, mesh, elements = loading, loading.mesh, loading.elements
        section = self._section = mesh.section
        self._room = section.room(mesh.crack_length)
        weight = np.interp(np.linalg.norm(mesh.points - mesh.tip, axis=1) / self._room, DOMAIN, [1, 0])
        advance = section.growth_direction * weight
        self._q, (self._q_x, self._q_y) = self._value(advance), self._gradient(advance)
        self._faces = mesh.face_nodes(1), mesh.face_nodes(-1)
        self._ahead = np.mean(
            [section.local(mesh.points[own], mesh.crack_length)[:, 0] for own in self._faces if len(own)], axis=0
        )
        profiles = [load for load in loading.cycle.loads if isinstance(load, Residual)]
        knots = [section.length_at(x) - mesh.crack_length for profile in profiles for x in profile.x]
        self._stations = np.union1d(self._ahead, [at for at in knots if self._ahead[0] < at < self._ahead[-1]])
        self._places = section.places(mesh.crack_length + self._stations)
        self._revolved = section.state is StressState.AXISYMMETRIC
        self._face_weight = np.interp(self._stations, self._ahead, weight[self._faces[0]])
        self._face_weight *= self._places[:, 0] if self._revolved else 1
        self._tip_point = int(np.linalg.norm(elements.coordinates - mesh.tip, axis=-1).argmin())

    def face_force(self, push: Floats) -> Floats:
        def traction(place: Floats, normal: Floats) -> Floats:
            return np.asarray(-push[0] * normal - along(first, push[1] * np.tensordot(second, normal, 1)))

        loading, (first, second) = self._loading, self._section.axes
        nodal = loading.elements.edge_load(loading.mesh.edges[Edge.CRACK], traction)
        return loading.supports.balanced(loading.elements.on_unknowns(nodal))

    def matters(self, mix: Floats) -> list[Matter]:
        """The material as it is; and, with heat, as it is a little behind and a little ahead along x."""
        loading, operator = self._loading, self._loading.elements.strain_operator
        matters = [loading.matter(operator, mix)]
        if loading.heated:
            warmer = self._shift * self._gradient(mix @ loading.nodal_temperatures)[0].ravel()
            matters += [loading.matter(operator, mix, sign * warmer) for sign in (-1, 1)]
        return matters

    def modes(self, probes: list[_Probe], matters: list[Matter], none: Floats) -> Floats:
        """K of each probe, as (probe, mode). J gives their sizes and the angle between them, and the faces the rest."""
        sizes = np.sqrt([self._k_squared(probe, matters, none) for probe in probes])
        if len(probes) == 1:
            return np.asarray(sizes[None])
        behind = -self._ahead / self._room
        fitted = (behind > FITTED[0]) & (behind < FITTED[1])
        terms = behind[fitted, None] ** FITTED_POWERS
        opening, sliding = np.linalg.lstsq(terms, self._separation(probes[0].displacement).T[fitted], rcond=None)[0][1]
        between = np.arccos(self.product(probes[0], probes[1], matters, none) / sizes.prod())
        angles = np.arctan2(sliding, opening) + np.array([0, between])
        return np.asarray(sizes[:, None] * np.column_stack([np.cos(angles), np.sin(angles)]))

    def product(self, own: _Probe, probe: _Probe, matters: list[Matter], mix: Floats) -> float:
        """Of the two fields' K. Only the first holds the cycle's loads."""
        more, less = (
            self._k_squared(_Probe(own.displacement + s * probe.displacement, own.push + s * probe.push), matters, mix)
            for s in (1, -1)
        )
        return (more - less) / 4

    def _k_squared(self, field: _Probe, matters: list[Matter], mix: Floats) -> float:
        """In MPa²·mm."""
        loading, elements, axes = self._loading, self._loading.elements, self._section.axes
        moved = elements.nodal(field.displacement)
        (response, energy), *shifted = (self._respond(field.displacement, matter) for matter in matters)
        xx, yy, zz, xy = response.stress.T.reshape(4, *elements.volumes.shape)
        (ux_x, ux_y), (uy_x, _), shear = *map(self._gradient, axes @ moved.T), xy / SQRT2
        integrand = (xx * ux_x + shear * uy_x - energy) * self._q_x + (shear * ux_x + yy * uy_x) * self._q_y
        if shifted:
            integrand -= (shifted[1][1] - shifted[0][1]) / (2 * self._shift) * self._q
        if self._revolved:
            radius = elements.coordinates[..., 0]
            integrand += (zz * self._value(moved[:, 0]) / radius - energy) * self._q * axes[0, 0] / radius
        pushes = np.outer(field.push, np.ones(len(self._stations)))
        for load, value in zip(loading.cycle.loads, mix @ loading.cycle.values, strict=True):
            if isinstance(load, Rotation):
                force = loading.centrifugal_force() @ axes.T
                integrand -= value * (force[..., 0] * ux_x + force[..., 1] * uy_x) * self._q
            elif isinstance(load, Tension) and Edge.CRACK in load.edges:
                pushes[0] -= value
            elif isinstance(load, Residual):
                pushes[0] += value * load.at(self._section.profile_x(self._places))

        # The slit's own expansion, of its faces and of its root, is no opening; nor is its turning a slip.
        halves, free_strain = 1 + self._section.symmetric, matters[0].free_strain
        widening = 0 if free_strain is None else 2 * free_strain[self._tip_point, 1]
        turn = np.average((uy_x - ux_y) / 2, weights=np.abs(self._q) * elements.volumes)
        apart = self._separation(field.displacement) + 2 / halves * loading.mesh.root_radius * np.array(
            [[-widening], [turn]]
        )
        on_faces = sum(
            np.trapezoid(np.interp(self._stations, self._ahead, own), push * self._face_weight)
            for own, push in zip(apart, pushes, strict=True)
        )
        j = halves * (np.sum(integrand * elements.volumes) + on_faces) / (loading.mesh.tip[0] if self._revolved else 1)
        return float(j * self._tip_modulus(matters[0]))

    def _separation(self, displacement: Floats) -> Floats:
        """The opening and the slip at each of a face's nodes; in a half model, from the crack's plane."""
        moved, (upper, lower) = self._loading.elements.nodal(displacement), self._faces
        return np.asarray(self._section.axes[::-1] @ (moved[upper] - (moved[lower] if len(lower) else 0)).T)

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
        gradient = np.einsum("dcpn,cn->dcp", elements.shapes.gradient, nodal[elements.cells])
        return np.asarray(np.tensordot(self._section.axes, gradient, 1))
