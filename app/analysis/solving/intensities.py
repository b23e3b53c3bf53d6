"""The elastic K of a case's regimes. At which lengths it is wanted is decided elsewhere."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from striation.analysis.solving.plans.plan import LoadedPlan, SolvedK
from striation.analysis.solving.plans.plans import Plans
from striation.analysis.solving.plans.scheduled import SchedulePlan
from striation.analysis.solving.tasks import KTask
from striation.analysis.solving.workers import Workers
from striation.case.case import Case, MeshedCase
from striation.case.regimes import Regime
from striation.kinetics.laws.k_table import KTable
from striation.materials.elasticity import Floats
from striation.meshing.section import StressState
from striation.solver.loads.kinds import Displacement, LoadCycle


class Intensities:
    def __init__(self, case: Case, plans: Plans, workers: Workers) -> None:
        self._regimes, self._plans, self._workers = case.regimes, plans, workers
        self._by_temperature = any(law.temperatures for own in case.layers.items for law in own.growth_laws.values())
        self.span = case.span
        self._columns: dict[float, dict[Regime, Floats]] = {}
        self.solved: dict[Regime, SolvedK] = {}

    @property
    def lengths(self) -> list[float]:
        return sorted(self._columns)

    def add(self, lengths: Iterable[float]) -> None:
        instants = {plan: plan.k_instants() for plan in self._plans.loaded}
        tasks = {(at, plan): _task(plan.case, at, cycle) for at in lengths for plan, (cycle, _) in instants.items()}
        for (length, plan), k in zip(tasks, self._workers.run(list(tasks.values())), strict=True):
            self._columns.setdefault(length, {})[plan.regime] = instants[plan][1] @ k
        for plan in instants:
            k = np.array([self._columns[length][plan.regime] for length in self.lengths]).T
            self.solved[plan.regime] = SolvedK(np.array(self.lengths), k[:-1], k[-1])

    def by_origin(self, plan: LoadedPlan) -> tuple[Floats, Floats, Floats]:
        """K as (instant, length) of the service loads, of the primary ones among those, and at rest."""
        solved, cycle = self.solved[plan.regime], plan.largest
        service = primary = plan.k_by_instant(solved) - solved.rest
        if isinstance(plan, SchedulePlan) and (
            cycle.heated or any(isinstance(own, Displacement) for own in cycle.loads)
        ):
            units, weights = cycle.primary.by_unit
            tasks = [_task(plan.case, length, units) for length in self.lengths]
            primary = weights @ np.array(self._workers.run(tasks)).T if cycle.loads else 0 * service
        return service, primary, solved.rest[None]

    def table(self, regime: Regime, load: float = 1.0) -> KTable | None:
        """With its service loads multiplied."""
        table = self._plans[regime].k_table(self.solved, load)
        if not (table and self._by_temperature):
            return table
        temperatures = self._plans[regime].temperatures(table.crack_lengths)
        return replace(table, temperatures=np.array([temperatures.min(axis=0), temperatures.max(axis=0)]))

    def tables(self, load: float = 1.0, regimes: Iterable[Regime] | None = None) -> list[KTable]:
        """Of the regimes that have one."""
        return [table for regime in regimes or self._regimes if (table := self.table(regime, load))]


def _task(case: MeshedCase, length: float, cycle: LoadCycle) -> KTask:
    refinement = 1 if case.model.steps_damage else case.model.refinement
    return KTask(case.section.flat(StressState.PLANE_STRAIN), length, case.solids.elastic(), cycle, refinement)
