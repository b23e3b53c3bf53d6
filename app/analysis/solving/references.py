"""The reference tips against which a case's solved tips are read. Both are solved alike, so their errors cancel."""

import math
from dataclasses import replace

import numpy as np

from striation.analysis.solving.solves import Solves
from striation.analysis.solving.tasks import ROUGH_INCREMENTS, ROUGH_MESH, ReferenceTask, increments_of
from striation.case.case import Case
from striation.materials.material import Material
from striation.meshing.sections.section import StressState

CHECKED_AMPLITUDES: tuple[float, ...] = (0.08, 0.7)  # of the root, where cycles correct the reference tips
COMPARISON_AMPLITUDES = (0.15,)


def reference_tasks(case: Case, material: Material, temperature: float, rough: bool) -> dict[ReferenceTask, float]:
    """Return the reference tips' task for each cyclic curve next to this temperature, with its weight.

    A solid plate's root is far narrower than its thickness, and so in plane strain.
    """
    state = StressState.PLANE_STRESS if case.tip_state == "plane-stress" else StressState.PLANE_STRAIN
    curves, checks = material.cyclic_curves, CHECKED_AMPLITUDES
    increments, refinement = (ROUGH_INCREMENTS, ROUGH_MESH) if rough else (increments_of(case.model), 1)
    if not case.model.anchored:  # a mere comparison saves half the work, for about 2% in K
        checks = COMPARISON_AMPLITUDES
        increments = replace(increments, settling=2, measured=2 * math.ceil(increments.measured * 3 / 8))
    weights = [float(np.interp(temperature, list(curves), hat)) for hat in np.eye(len(curves))]
    return {
        ReferenceTask(curve, state, checks, increments, refinement * case.model.refinement): weight
        for curve, weight in zip(curves.values(), weights, strict=True)
        if weight
    }


def start_references(case: Case, solves: Solves, rough: bool) -> None:
    """Start the solves of the reference tips. They need no other solution, so they can fill an idle core."""
    path = np.linspace(case.path.initial, case.path.final, 20)
    for material in case.layers.items:
        for plan in solves.plans.solved:
            temperatures = plan.temperatures(path)
            for temperature in (temperatures.min(), temperatures.max()):
                solves.workers.start(list(reference_tasks(case, material, float(temperature), rough)))
