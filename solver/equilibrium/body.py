"""A meshed body with its supports, what acts on it at an instant, and its state."""

from dataclasses import dataclass, replace

import numpy as np

from striation.materials.overlay import Overlay
from striation.meshing.sections.section import StressState
from striation.solver.equilibrium.plasticity import Response, respond, virgin_plastic_strain
from striation.solver.fem.assembly import internal_force, strains
from striation.solver.fem.elements import Elements, StrainOperator
from striation.solver.tensors import Floats, Indices


@dataclass(frozen=True, eq=False)
class Matter:
    """The material at some points at one instant."""

    overlay: Overlay
    free_strain: Floats | None = None
    """The strain that the material would take under no stress, such as thermal strain."""


@dataclass(frozen=True, eq=False)
class Instant:
    """The nodal forces, the material and the prescribed displacements at one instant."""

    force: Floats
    matter: Matter
    held: Floats | float = 0.0
    """The displacements of the body's fixed unknowns."""


@dataclass(frozen=True, eq=False)
class State:
    """A body's displacements and material state. It never changes once made, so a failed increment cannot spoil it."""

    displacement: Floats
    material: Response
    internal_force: Floats
    matter: Matter


class Body:
    """A mesh with its supports. The `fixed` unknowns are prescribed; the `contact` unknowns may not go below zero."""

    def __init__(self, elements: Elements, overlay: Overlay, fixed: Indices, contact: Indices) -> None:
        self.elements, self.fixed, self.contact = elements, fixed, contact
        operator, size = elements.strain_operator, elements.unknown_count
        self.unloaded = State(np.zeros(size), self.at_rest(operator, overlay), np.zeros(size), Matter(overlay))
        ones = np.ones_like(self.unloaded.material.stress)
        self.areas = internal_force(replace(operator, matrix=np.abs(operator.matrix)), elements.volumes, ones, size)
        """Turns each unknown's force into a stress, so that tiny tip elements converge as well as large ones."""

    def at_rest(self, operator: StrainOperator, overlay: Overlay) -> Response:
        """Give the state of material that was never loaded, at the operator's points."""
        virgin = virgin_plastic_strain(overlay, operator.point_count, operator.matrix.shape[2])
        return self.respond(operator, np.zeros(self.elements.unknown_count), Matter(overlay), virgin)

    def respond(self, operator: StrainOperator, displacement: Floats, matter: Matter, old_plastic: Floats) -> Response:
        """Update the material at the operator's points. The strain returned excludes the free strain."""
        strain = strains(operator, displacement)
        if matter.free_strain is not None:
            strain -= matter.free_strain
        return respond(matter.overlay, strain, old_plastic, self.elements.state is StressState.PLANE_STRESS)

    def displaced(self, start: State, displacement: Floats, matter: Matter) -> State:
        """Give the state that a displacement reaches from `start` in one increment, in equilibrium or not."""
        operator = self.elements.strain_operator
        material = self.respond(operator, displacement, matter, start.material.plastic_strain)
        force = internal_force(operator, self.elements.volumes, material.stress, len(displacement))
        return State(displacement, material, force, matter)
