"""From a case's solutions to what the anchored method steps on."""

import math
from dataclasses import replace

import numpy as np

from striation.analysis.lives.life_curves import life_curves
from striation.analysis.solving.plans.plan import SolvedPlan
from striation.analysis.solving.solves import Solves
from striation.analysis.solving.strains import Strains
from striation.analysis.solving.tasks import ReferenceTask, increments_of
from striation.case.case import Case
from striation.kinetics.anchored.crack import AnchoredCrack, Uncracked, Wear
from striation.kinetics.anchored.tips import LEAST_YIELDING, TipTable
from striation.materials.elasticity import Floats
from striation.materials.material import Material
from striation.meshing.sections.section import StressState
from striation.solver.cracks.cycle import CyclicSolution
from striation.solver.cracks.reference_tip import equivalent_range

CHECKED_AMPLITUDES: tuple[float, ...] = (0.15, 1.2)  # of the root, where cycles correct the reference tips
LIFE_PLACES = 400  # along the path, at which the uncracked material's temperature is read


def start_references(case: Case, solves: Solves) -> None:
    """They need no other solution, so they can fill a core that the first solves leave idle."""
    path = np.linspace(case.path.initial, case.path.final, 20)
    for material in case.layers.items:
        for plan in solves.plans.solved:
            temperatures = plan.temperatures(path)
            for temperature in (temperatures.min(), temperatures.max()):
                solves.workers.start(list(_references(case, material, float(temperature))))
    solves.cyclic.start_uncracked()


def anchored_crack(strains: Strains) -> AnchoredCrack:
    case, plans = strains.case, strains.solves.plans.solved
    tables, wear = [_tip_table(plan, strains) for plan in plans], [own for p in plans if (own := _wear(p, strains))]
    uncracked = Uncracked(wear if len(wear) == len(tables) else [], min(case.model.first_crack, case.path.final))
    return AnchoredCrack(tables, case.anchors.map(lambda named: named[1]), uncracked)


def _wear(plan: SolvedPlan, strains: Strains) -> Wear | None:
    if not (table := strains.uncracked(plan)):
        return None
    path = strains.case.path
    lives = life_curves(strains.case, plan, replace(path, segment=(path.final - path.initial) / LIFE_PLACES))
    return Wear(table, lives, plan.regime.kind_shares(len(table.crack_lengths)))


def _tip_table(plan: SolvedPlan, strains: Strains) -> TipTable:
    case, solves = strains.case, strains.solves

    def tip(solution: CyclicSolution, length: float) -> Floats:
        material, temperature = case.layers.at(length), plan.tip_temperature(solves.k.solved, length)
        references = _references(case, material, temperature)
        ladders = zip(solves.workers.run(list(references)), references.values(), strict=True)
        modulus = float(material.young_modulus.at(temperature))
        k_range = equivalent_range(solution.root_amplitude, list(ladders), modulus, case.path.segment)
        return np.append(k_range, np.array([solution.bulk_yielding, min(solution.cyclic_yielding, 1)]) + LEAST_YIELDING)

    lengths, k = [length for length in solves.cyclic.lengths if length], solves.k.table(plan.regime)
    tips = strains.by_kind(plan, tip, lengths, inner=False)
    assert k is not None
    return TipTable(k, np.array(lengths), tips[..., 0], np.maximum(tips[..., 1:] - LEAST_YIELDING, 0))


def _references(case: Case, material: Material, temperature: float) -> dict[ReferenceTask, float]:
    """One for each cyclic curve next to this temperature, with its weight.

    A solid plate's root is far narrower than its thickness, and so in plane strain.
    """
    state = StressState.PLANE_STRESS if case.tip_state == "plane-stress" else StressState.PLANE_STRAIN
    curves, checks, increments = material.cyclic_curves, CHECKED_AMPLITUDES, increments_of(case.model)
    if not case.model.anchored:  # a mere comparison saves half the work, for about 2% in K
        checks, increments = (
            checks[:1],
            replace(increments, settling=2, measured=2 * math.ceil(increments.measured * 3 / 8)),
        )
    weights = [float(np.interp(temperature, list(curves), hat)) for hat in np.eye(len(curves))]
    return {
        ReferenceTask(curve, state, checks, increments, case.model.refinement): weight
        for curve, weight in zip(curves.values(), weights, strict=True)
        if weight
    }
