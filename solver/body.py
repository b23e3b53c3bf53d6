"""A meshed body with its material and supports, and its state under load."""

from dataclasses import dataclass

import numpy as np

from striation.materials.overlay import Overlay
from striation.meshing.section import StressState
from striation.solver.assembly import internal_force, strains
from striation.solver.elements import Elements, StrainOperator
from striation.solver.plasticity import Response, respond, virgin_plastic_strain
from striation.solver.tensors import Floats, Indices


@dataclass(frozen=True, eq=False)
class State:
    """Never changed once made, so a failed increment cannot spoil it."""

    displacement: Floats
    material: Response
    internal_force: Floats


class Body:
    """`fixed` unknowns are prescribed; `contact` unknowns may not go below zero."""

    def __init__(self, elements: Elements, overlay: Overlay, fixed: Indices, contact: Indices) -> None:
        self.elements, self.overlay, self.fixed, self.contact = elements, overlay, fixed, contact
        operator, size = elements.strain_operator, elements.unknown_count
        self.unloaded = State(np.zeros(size), self.at_rest(operator), np.zeros(size))
        magnitudes = StrainOperator(operator.unknowns, np.abs(operator.matrix))
        ones = np.ones_like(self.unloaded.material.stress)
        self.areas = internal_force(magnitudes, elements.volumes, ones, size)
        """Turns each unknown's force into a stress, so that tiny tip elements converge as well as large ones."""

    def at_rest(self, operator: StrainOperator) -> Response:
        """Material that was never loaded, at the operator's points."""
        virgin = virgin_plastic_strain(self.overlay, operator.point_count, operator.matrix.shape[2])
        return self.respond(operator, np.zeros(self.elements.unknown_count), virgin)

    def respond(self, operator: StrainOperator, displacement: Floats, old_plastic_strain: Floats) -> Response:
        plane_stress = self.elements.state is StressState.PLANE_STRESS
        return respond(self.overlay, strains(operator, displacement), old_plastic_strain, plane_stress)

    def displaced(self, start: State, displacement: Floats) -> State:
        """The state reached from `start` in one increment, in equilibrium or not."""
        operator = self.elements.strain_operator
        material = self.respond(operator, displacement, start.material.plastic_strain)
        force = internal_force(operator, self.elements.volumes, material.stress, len(displacement))
        return State(displacement, material, force)
