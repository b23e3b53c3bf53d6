"""The elastic K of a case's regimes. At which lengths it is wanted is decided elsewhere."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from striation.analysis.solving.plans.logged import LogPlan
from striation.analysis.solving.plans.plan import LoadedPlan, SolvedK
from striation.analysis.solving.plans.plans import Plans
from striation.analysis.solving.plans.scheduled import SchedulePlan
from striation.analysis.solving.tasks import KTask
from striation.analysis.solving.workers import Workers
from striation.case.case import Case, MeshedCase
from striation.case.regimes import Regime
from striation.kinetics.laws.k_table import KTable
from striation.kinetics.laws.mixed_mode import kink_angle, kink_weights
from striation.materials.elasticity import Floats
from striation.meshing.sections.section import StressState
from striation.solver.loads.kinds import Displacement, LoadCycle


class Intensities:
    def __init__(self, case: Case, plans: Plans, workers: Workers) -> None:
        self._regimes, self._plans, self._workers = case.regimes, plans, workers
        self._by_temperature = any(law.temperatures for own in case.layers.items for law in own.growth_laws.values())
        self.span = case.span
        self._columns: dict[float, dict[Regime, Floats]] = {}
        self.solved: dict[Regime, SolvedK] = {}
        """What drives the crack. In a whole section that holds K_II too."""
        self.modes: dict[Regime, list[SolvedK]] = {}
        """In a whole section, K_I and K_II."""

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
            if k.ndim == 3:
                self.modes[plan.regime] = [SolvedK(np.array(self.lengths), own[:-1], own[-1]) for own in k]
            k = self._driving(plan, k)
            self.solved[plan.regime] = SolvedK(np.array(self.lengths), k[:-1], k[-1])

    def modes_by_instant(self, plan: LoadedPlan) -> Floats:
        """(mode, instant, length) of the largest cycle."""
        return np.array([plan.k_by_instant(own) for own in self.modes[plan.regime]])

    def opening_table(self, regime: Regime) -> KTable | None:
        """Of K_I alone."""
        opening = {own: modes[0] for own, modes in self.modes.items()}
        return self._plans[regime].k_table(opening, 1.0) if opening else self.table(regime)

    def shear_at_peak(self, regime: Regime, lengths: Floats) -> Floats:
        """Of the pairs between regimes, it is that at the highest peak of all."""
        plans = [plan for plan in self._plans.loaded if plan.regime is regime] or self._plans.loaded
        driving = np.vstack([plan.k_by_instant(self.solved[plan.regime]) for plan in plans])
        shear = np.vstack([self.modes_by_instant(plan)[1] for plan in plans])
        peaks = np.take_along_axis(shear, driving.argmax(axis=0)[None], axis=0)[0]
        return np.asarray(np.interp(lengths, self.lengths, peaks / np.sqrt(self.lengths)) * np.sqrt(lengths))

    def superposition_error(self, plan: LogPlan) -> float | None:
        """At the first and the last length, over the range of K."""
        if plan.regime not in self.solved:
            return None
        k = self.modes.get(plan.regime, [self.solved[plan.regime]])[0]
        summed = (plan.regime.load_factor * plan.states.weights(plan.key.extreme) @ k.service + k.rest)[:, [0, -1]]
        tasks = [_task(plan.case, length, plan.representative) for length in k.lengths[[0, -1]].tolist()]
        solved = np.array([own.reshape(len(own), -1)[:, 0] for own in self._workers.run(tasks)]).T
        return float((np.abs(summed - solved).max(axis=0) / np.ptp(solved, axis=0).clip(1e-9)).max())

    def _driving(self, plan: LoadedPlan, k: Floats) -> Floats:
        """From (instant, length), with a first axis of the modes if there are two."""
        if k.ndim == 2:
            return k
        return np.asarray((kink_weights(kink_angle(self.modes_by_instant(plan)))[:, None] * k).sum(axis=0))

    def by_origin(self, plan: LoadedPlan) -> tuple[Floats, Floats, Floats]:
        """K as (instant, length) of the service loads, of the primary ones among those, and at rest."""
        solved, cycle = self.solved[plan.regime], plan.largest
        service = primary = plan.k_by_instant(solved) - solved.rest
        if isinstance(plan, SchedulePlan) and (
            cycle.heated or any(isinstance(own, Displacement) for own in cycle.loads)
        ):
            units, weights = cycle.primary.by_unit
            tasks = [_task(plan.case, length, units) for length in self.lengths]
            primary = (
                weights @ self._driving(plan, np.array(self._workers.run(tasks)).T) if cycle.loads else 0 * service
            )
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
