"""The damage method's growth rate for a long crack under small-scale yielding, at any K and segment.

There the tip's strains depend on K and the segment h only through K/√h. So one ladder of loads on one mesh serves
every segment: rate = h · Σ 1/N(amplitude at each segment ahead), since a segment passes through all those places.
"""

import math
from dataclasses import dataclass

import numpy as np

from striation.analysis.solving.solutions import damaging_amplitude
from striation.analysis.solving.tasks import CycleTask, KTask, TipMesh, increments_of
from striation.analysis.solving.workers import Workers
from striation.case.case import Case
from striation.materials.elasticity import Floats
from striation.materials.interpolation import interpolate
from striation.materials.solid import Solids
from striation.materials.strain_life import LifeCurve
from striation.meshing.section import StressState
from striation.meshing.shapes import edge_crack_plate
from striation.solver.loads.kinds import LoadCycle

CRACK = 20_000.0  # in segments of 1 mm
LEVEL_STEP = 1.3
HIGHEST_AMPLITUDE = 0.25  # small-strain theory has long ceased to hold
LOWEST_AMPLITUDE = 2e-4  # below it the tip is elastic, and strain is proportional to K
AT_ONCE = 4


@dataclass(frozen=True, eq=False)
class SteadyGrowth:
    levels: Floats
    """ΔK/√h, in MPa·√m and mm."""
    log_amplitude: Floats
    """(distance, level)"""
    widths: Floats
    """How many segments each distance stands for."""
    life: LifeCurve

    def amplitudes(self, k_range: Floats, segment: Floats | float) -> Floats:
        """(distance, point)"""
        return np.exp(interpolate(np.log(self.levels), self.log_amplitude, np.log(k_range / np.sqrt(segment))))

    def rate(self, k_range: Floats, segment: Floats | float) -> Floats:
        """In mm per cycle. It is NaN past the method's reach, where a segment lasts under a cycle."""
        amplitudes = self.amplitudes(k_range, segment)
        damage = self.life.damage_per_cycle(amplitudes)
        per_cycle = np.where(damage[0] > 0, self.widths @ damage, 0)
        return np.asarray(np.where((per_cycle > 1) | (amplitudes[0] > HIGHEST_AMPLITUDE), np.nan, per_cycle) * segment)


def steady_growth(case: Case, ratio: float, lowest: float, highest: float, workers: Workers) -> SteadyGrowth:
    """For ΔK/√h between these two, in the case's material, stress state, options and first temperature."""
    material, model, temperature = case.layers.at(case.path.initial), case.model, case.regimes[0].temperature
    solids, section = Solids((material.solid,)), edge_crack_plate(2 * CRACK, 8 * CRACK, StressState(case.tip_state))
    (unit_k,) = workers.run([KTask(section, CRACK, solids.elastic(), LoadCycle.of_end_stress(1, 0, temperature), 1)])
    mesh = TipMesh(section, CRACK, "converged", 1.0, model.refinement, ())
    # An elastic tip's amplitude is about 2.5·ΔK/(E·√h).
    lowest = max(lowest, LOWEST_AMPLITUDE * material.elasticity.young_modulus / 2.5)
    first = math.floor(math.log(lowest, LEVEL_STEP))
    wanted = LEVEL_STEP ** np.arange(first, max(math.ceil(math.log(highest, LEVEL_STEP)), first + 2) + 1.0)
    rows: list[Floats] = []
    while len(rows) < len(wanted) and not (rows and rows[-1][0] > HIGHEST_AMPLITUDE):
        peaks = (
            wanted[len(rows) : len(rows) + (2 if rows and rows[-1][0] > 0.02 else AT_ONCE)] / (1 - ratio) / unit_k[0]
        )
        cycles = [LoadCycle.of_end_stress(peak, ratio * peak, temperature) for peak in peaks.tolist()]
        solutions = workers.run(
            [CycleTask(mesh, solids, cycle, increments_of(model), model.closure) for cycle in cycles]
        )
        rows += [damaging_amplitude(solution, material, temperature, model.mean_stress) for solution in solutions]
    near = solutions[0].distances < CRACK / 10
    assert material.strain_life is not None
    return SteadyGrowth(
        wanted[: len(rows)],
        np.log(np.maximum(rows, 1e-12)).T[near],
        np.gradient(solutions[0].distances)[near],
        material.strain_life.curve(temperature, quadratic=model.life_interpolation == "quadratic"),
    )
