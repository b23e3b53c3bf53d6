"""The cyclic solutions of an anchored crack, read as equivalent ranges of K and as damage of the uncracked part."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self, cast

import numpy as np

from striation.analysis.cracks.life_curves import life_curves
from striation.analysis.solving.cyclic import SolvedCycle
from striation.analysis.solving.plans.plan import SolvedPlan
from striation.analysis.solving.readings import Readings
from striation.analysis.solving.references import reference_tasks
from striation.analysis.solving.strains import Strains
from striation.kinetics.anchored.tips import LEAST_YIELDING, TipTable
from striation.kinetics.anchored.uncracked import UncrackedDamage, UncrackedRegime
from striation.kinetics.laws.k_table import KTable
from striation.materials.elasticity import Floats
from striation.solver.cracks.cycle import CyclicSolution
from striation.solver.cracks.reference_tip import equivalent_range

LIFE_PLACES = 400  # along the path, at which the uncracked material's temperature is read


@dataclass(frozen=True, eq=False)
class SolvedTips:
    """The solutions under one level of the service loads. Every sequence is by regime."""

    plans: Sequence[SolvedPlan]
    tables: Sequence[TipTable]
    uncracked: UncrackedDamage | None
    tip_readings: Sequence[Readings]
    uncracked_readings: Sequence[Readings]

    @classmethod
    def of(cls, strains: Strains) -> Self:
        case, solves, plans = strains.case, strains.solves, strains.solves.plans.solved
        tips = [_tip_readings(plan, strains) for plan in plans]
        k_tables = [cast(KTable, solves.k.table(plan.regime)) for plan in plans]
        tables = [_tip_table(plan, k, read.by_length()) for plan, k, read in zip(plans, k_tables, tips, strict=True)]
        readings = [read for plan in plans if (read := strains.uncracked_readings(plan))]
        if len(readings) < len(plans):
            return cls(plans, tables, None, tips, [])
        regimes = [_uncracked_regime(plan, strains, read) for plan, read in zip(plans, readings, strict=True)]
        return cls(
            plans, tables, UncrackedDamage(regimes, min(case.model.first_crack, case.path.final)), tips, readings
        )

    def with_table(self, number: int, table: TipTable) -> Self:
        """Exchange one regime's table."""
        return replace(self, tables=[*self.tables[:number], table, *self.tables[number + 1 :]])

    def with_tip_raised(self, number: int, cycle: int, factor: float) -> Self:
        """Multiply what was read at the tip in one solved cycle of one regime, at every length."""
        readings = self.tip_readings[number].by_length(cycle, factor)
        return self.with_table(number, _tip_table(self.plans[number], self.tables[number].k, readings))

    def with_uncracked_raised(self, number: int, cycle: int, factor: float) -> Self:
        """Multiply the strain of the uncracked part in one solved cycle of one regime."""
        assert self.uncracked is not None
        regimes, readings = list(self.uncracked.regimes), self.uncracked_readings[number].by_length(cycle, factor)
        amplitudes = self.plans[number].by_kind(readings, by_mean=True)[:, 0]
        regimes[number] = replace(regimes[number], table=replace(regimes[number].table, strain_amplitude=amplitudes))
        return replace(self, uncracked=replace(self.uncracked, regimes=regimes))


def _uncracked_regime(plan: SolvedPlan, strains: Strains, readings: Readings) -> UncrackedRegime:
    """Return what a regime does to the part with no crack."""
    path, table = strains.case.path, strains.uncracked_table(plan, readings)
    lives = life_curves(strains.case, plan, replace(path, segment=(path.final - path.initial) / LIFE_PLACES))
    return UncrackedRegime(table, lives, plan.regime.kind_shares(len(table.crack_lengths)))


def _tip_readings(plan: SolvedPlan, strains: Strains) -> Readings:
    """Read a regime's solved tips: the equivalent range, by the reference tips, and the two measures of yielding."""
    case, solves = strains.case, strains.solves
    cracked = {length: cycles for length, cycles in solves.cyclic.of(plan.regime).items() if length}
    temperatures = {length: plan.tip_temperature(solves.k.solved, length) for length in cracked}

    def read(cycle: SolvedCycle, rough: bool) -> Floats:
        mesh, solution = cycle.task.mesh, cast(CyclicSolution, cycle.rough if rough else cycle.full)
        material, temperature = case.layers.at(mesh.length), temperatures[mesh.length]
        references = reference_tasks(case, material, temperature, rough)
        ladders = list(zip(solves.workers.run(list(references)), references.values(), strict=True))
        modulus = float(material.young_modulus.at(temperature))
        k_range = equivalent_range(solution.at_depth(strains.depth).root_amplitude, ladders, modulus, mesh.segment)
        yielding = np.array([solution.bulk_yielding, min(solution.cyclic_yielding, 1)])
        return np.append(k_range, yielding + LEAST_YIELDING)[None]

    return Readings.of(cracked, read)


def _tip_table(plan: SolvedPlan, k: KTable, readings: dict[float, Floats]) -> TipTable:
    """Spread the readings of the solved cycles over the regime's kinds of cycle."""
    tips = plan.by_kind(readings)
    return TipTable(k, np.array(list(readings)), tips[..., 0], np.maximum(tips[..., 1:] - LEAST_YIELDING, 0))
