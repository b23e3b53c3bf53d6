"""From a case's solutions to what the anchored method steps on."""

import math
from dataclasses import replace

import numpy as np

from striation.analysis.lives.life_curves import life_curves
from striation.analysis.solving.solutions import Solutions
from striation.analysis.solving.tasks import ReferenceTask, increments_of
from striation.case.case import Case, Regime
from striation.kinetics.anchored.crack import AnchoredCrack, Uncracked, Wear
from striation.kinetics.anchored.tips import LEAST_YIELDING, TipTable
from striation.kinetics.path import CrackPath
from striation.materials.elasticity import Floats
from striation.materials.material import Material
from striation.meshing.section import StressState
from striation.solver.cracks.cycle import CyclicSolution

CHECKED_AMPLITUDES: tuple[float, ...] = (0.15, 1.2)  # of the root, where cycles correct the reference tips
LIFE_PLACES = 400  # along the path, at which the uncracked material's temperature is read


def start_references(case: Case, solutions: Solutions) -> None:
    """They need no other solution, so they can fill a core that the first solves leave idle."""
    path = np.linspace(case.path.initial, case.path.final, 20)
    for material in case.layers.items:
        for regime in case.regimes:
            temperatures = solutions.plans.temperatures(regime, path)
            for temperature in (temperatures.min(), temperatures.max()):
                solutions.workers.start(list(_references(case, material, float(temperature))))
    solutions.start_uncracked()


def anchored_crack(case: Case, solutions: Solutions) -> AnchoredCrack:
    tables = [_tip_table(case, regime, solutions) for regime in case.regimes]
    wear = [own for regime in case.regimes if (own := _wear(case, regime, solutions))]
    first_crack = min(case.model.first_crack, case.path.final)
    return AnchoredCrack(
        tables,
        case.anchors.map(lambda named: named[1]),
        Uncracked(wear if len(wear) == len(tables) else [], first_crack),
    )


def _wear(case: Case, regime: Regime, solutions: Solutions) -> Wear | None:
    if not (table := solutions.uncracked_table(regime)):
        return None
    initial, final = case.path.initial, case.path.final
    lives = life_curves(case, regime, CrackPath(initial, final, (final - initial) / LIFE_PLACES), solutions)
    return Wear(table, lives, regime.kind_shares(len(table.crack_lengths)))


def _tip_table(case: Case, regime: Regime, solutions: Solutions) -> TipTable:
    def tip(solution: CyclicSolution, length: float) -> Floats:
        material, temperature = case.layers.at(length), solutions.tip_temperature(regime, length)
        references = _references(case, material, temperature)
        ladders = solutions.workers.run(list(references))
        level = np.dot(list(references.values()), [tips.level_at(solution.root_amplitude)[0] for tips in ladders])
        modulus = float(material.young_modulus.at(temperature))
        yielding = np.array([solution.bulk_yielding, min(solution.cyclic_yielding, 1)])
        return np.append(level * modulus * case.path.segment**0.5, yielding + LEAST_YIELDING)

    lengths, k = [length for length in solutions.lengths if length], solutions.k.table(regime)
    tips = solutions.by_kind(regime, tip, lengths, inner=False)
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
