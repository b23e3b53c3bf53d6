"""A cycle of loads on a mesh: the supports, and the forces and the material at any instant."""

import math
from collections.abc import Callable

import numpy as np

from striation.materials.overlay import Overlay
from striation.materials.solid import Solids
from striation.meshing.mesh import CrackMesh
from striation.meshing.section import Edge, StressState
from striation.solver.equilibrium.body import Body, Instant, Matter
from striation.solver.fem.assembly import internal_force
from striation.solver.fem.elements import Elements, StrainOperator
from striation.solver.fem.slab import SlabElements
from striation.solver.loads.kinds import Bending, Displacement, Force, Load, LoadCycle, Residual, Rotation, Tension
from striation.solver.tensors import Floats, Indices

TONNES_PER_MM3 = 1e-12  # in 1 kg/m³; with mm and s they give N
PROFILE_PIECES = 100  # of a cell's side: far behind the tip, a band of residual stress is much narrower than one


class Loading:
    """A `mix` weights the cycle's instants. Where it adds up to less than one, the part is partly unloaded."""

    def __init__(self, mesh: CrackMesh, solids: Solids, cycle: LoadCycle, contact: bool = True) -> None:
        """Without contact the problem is linear, and a residual stress acts only as its pressure on the faces."""
        self._linear = not contact
        self.mesh, self.solids, self.cycle = mesh, solids, cycle
        self.elements = elements = (
            Elements(mesh.points, mesh.cells, mesh.section.state)
            if mesh.layers is None
            else SlabElements(mesh.points, mesh.cells, mesh.layers)
        )
        self.cell_materials = np.resize(mesh.cell_materials, len(elements.cells))
        self.nodal_temperatures = np.tile(cycle.temperatures(mesh.points), len(elements.points) // len(mesh.points))
        self.heated = cycle.heated
        self._overlays: dict[StrainOperator, Overlay] = {}
        self._forces = np.array([self._force(load) for load in cycle.loads]).reshape(-1, elements.unknown_count)
        fixed, self._held = self._supports()
        face = np.setdiff1d(mesh.nodes(Edge.FACE), mesh.nodes(Edge.ROOT))  # the slit's end is not a face
        overlay = self.overlay(elements.strain_operator)
        self.body = Body(
            elements, overlay, fixed, np.setdiff1d(elements.unknowns_at(face, 1), fixed) if contact else face[:0]
        )

    def instant(self, mix: Floats) -> Instant:
        values = mix @ self.cycle.values
        return Instant(values @ self._forces, self.matter(self.elements.strain_operator, mix), values @ self._held)

    def matter(self, operator: StrainOperator, mix: Floats, warmer: Floats | float = 0.0) -> Matter:
        """`warmer` is added to the temperatures of the operator's points."""
        if not (self.heated or any(isinstance(load, Residual) for load in self.cycle.loads)):
            return Matter(self.overlay(operator))
        nodal = mix @ self.nodal_temperatures / mix.sum()
        temperatures = self.elements.at_points(operator, nodal) + warmer
        overlay, free_strain = self.overlay(operator, temperatures), None
        if self.heated:
            free_strain = mix.sum() * self._thermal_strain(operator, temperatures)
            if self.elements.state is StressState.PLANE_STRAIN:  # a thick plate is free to thicken as a whole
                whole = self.elements.strain_operator
                everywhere = self._thermal_strain(whole, self.elements.at_points(whole, nodal))[:, 0]
                free_strain[:, 2] -= mix.sum() * np.average(everywhere, weights=self.elements.volumes.ravel())
        for load, value in zip(self.cycle.loads, mix @ self.cycle.values, strict=True):
            if isinstance(load, Residual) and not self._linear:
                strain = -_elastic_strain(overlay, value * self._residual_stress(operator, load))
                free_strain = strain if free_strain is None else free_strain + strain
        return Matter(overlay, free_strain)

    def overlay(self, operator: StrainOperator, temperatures: Floats | None = None) -> Overlay:
        """The same object while the moduli stay, so that the stiffness is kept too."""
        if operator not in self._overlays or (self.heated and self.solids.vary_with_temperature):
            if temperatures is None:
                temperatures = self.elements.at_points(operator, self.nodal_temperatures[0])
            self._overlays[operator] = self.solids.overlay(self._materials(operator), temperatures.round(9))
        return self._overlays[operator]

    def centrifugal_force(self) -> Floats:
        """ρ·r at the integration points. A plane part turns in its plane, about the origin."""
        densities = np.array([solid.density or 0 for solid in self.solids.items])[self.cell_materials]
        radius = self.elements.coordinates * [1, self.elements.state is not StressState.AXISYMMETRIC]
        return np.asarray(TONNES_PER_MM3 * densities[:, None, None] * radius)

    def _materials(self, operator: StrainOperator) -> Indices:
        return np.repeat(self.cell_materials[operator.owners], operator.matrix.shape[1])

    def _thermal_strain(self, operator: StrainOperator, temperatures: Floats) -> Floats:
        materials = self._materials(operator)
        linear = self.solids.thermal_strain(materials, temperatures)
        if self.cycle.thermal_scale:
            factor, steady = self.cycle.thermal_scale
            linear = factor * linear + (1 - factor) * self.solids.thermal_strain(materials, 0 * temperatures + steady)
        return np.asarray(np.outer(linear, np.arange(operator.matrix.shape[2]) < 3))

    def _residual_stress(self, operator: StrainOperator, load: Residual) -> Floats:
        along_y = np.arange(operator.matrix.shape[2]) == 1
        return np.asarray(np.outer(load.at(self.elements.at_points(operator, self.elements.points[:, 0])), along_y))

    def _supports(self) -> tuple[Indices, Floats]:
        """The fixed unknowns, and their displacements under a unit of each load.

        The ligament stays on the crack plane. In a plate with no mirror edge, its far end stops sideways drift.
        """
        mesh, ligament = self.mesh, self.mesh.nodes(Edge.LIGAMENT)
        far_end = ligament[[np.argmax(mesh.section.growth_direction * mesh.points[ligament, 0])]]
        drifts = mesh.section.state is not StressState.AXISYMMETRIC  # a ring is held by its own hoop stress
        at, mirrors = self.elements.unknowns_at, mesh.section.mirrors
        supports = [at(ligament, 1), at(mesh.nodes(*mirrors), 0) if mirrors else at(far_end, 0)[: int(drifts)]]
        if mesh.layers is not None:
            supports.append(at(np.arange(len(mesh.points)), 2)[: len(mesh.points)])  # the mid-plane
        moved = [
            at(np.setdiff1d(mesh.nodes(*load.edges), ligament), 1) if isinstance(load, Displacement) else ligament[:0]
            for load in self.cycle.loads
        ]
        fixed = np.unique(np.concatenate([*supports, *moved]))
        held = np.array([np.isin(fixed, unknowns) for unknowns in moved], dtype=np.float64)
        return fixed, held.reshape(-1, len(fixed))

    def _force(self, load: Load) -> Floats:
        mesh, elements, section = self.mesh, self.elements, self.mesh.section
        match load:
            case Tension():
                return elements.edge_load(mesh.sides(load.edges), lambda x, normal: normal)
            case Bending():
                ends = mesh.points[mesh.nodes(*load.edges), 0]
                middle, reach = (ends.min() + ends.max()) / 2, section.growth_direction * np.ptp(ends) / 2
                return elements.edge_load(mesh.sides(load.edges), lambda x, normal: normal * (middle - x) / reach)
            case Force():
                pinned = any(side.name in load.edges for hole in section.holes for side in hole)
                traction = _bearing if pinned else _along_y(lambda x, normal: np.ones_like(x))
                spread = elements.edge_load(mesh.sides(load.edges), traction)
                # The whole part over what is modelled: a radian, a unit of thickness, or half of the thickness.
                whole = (2 if mesh.layers is not None else section.thickness or 1) * (2 if section.mirrors else 1)
                whole = 2 * math.pi if section.state is StressState.AXISYMMETRIC else whole
                return np.asarray(spread / spread[1 :: elements.points.shape[1]].sum() / whole)
            case Rotation():
                return elements.body_load(self.centrifugal_force())
            case Residual():
                # Whatever holds the profile in the uncracked part still acts; only the slit is relieved of it.
                operator = elements.strain_operator
                stress = self._residual_stress(operator, load)
                holding = internal_force(operator, elements.volumes, stress, elements.unknown_count)
                relief = _along_y(lambda x, normal: load.at(x) * normal[1])
                slit = elements.edge_load(mesh.edges[Edge.CRACK], relief, PROFILE_PIECES)
                return -slit if self._linear else holding - slit
            case Displacement():
                return np.zeros(elements.unknown_count)


def _along_y(size: Callable[[Floats, Floats], Floats]) -> Callable[[Floats, Floats], Floats]:
    return lambda x, normal: np.multiply.outer(np.eye(len(normal))[1], size(x, normal))


def _bearing(x: Floats, normal: Floats) -> Floats:
    """A pin with some clearance presses within about 30° of the top of its hole."""
    return np.asarray(-normal * np.minimum(normal[1], 0) ** 8)


def _elastic_strain(overlay: Overlay, stress: Floats) -> Floats:
    bulk, shear = overlay.bulk_modulus[:, None], overlay.shear_modulus[:, None]
    mean = stress[:, :3].mean(axis=1, keepdims=True) * (np.arange(stress.shape[1]) < 3)
    return np.asarray((stress - mean) / (2 * shear) + mean / (3 * bulk))
