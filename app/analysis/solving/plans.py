"""Each regime's loads and temperatures as the cycle that the solver visits."""

from dataclasses import replace

import numpy as np

from striation.analysis.solving.tasks import PlanTask
from striation.analysis.solving.workers import Workers
from striation.case.case import Case, Regime
from striation.materials.elasticity import Floats
from striation.materials.solid import ROOM_TEMPERATURE, Solids
from striation.solver.loads.conduction import Conductor
from striation.solver.loads.kinds import LoadCycle, Residual
from striation.solver.loads.schedule import PlannedCycle

PATH_SAMPLES = 300  # at which temperatures are read along the crack's path


class Plans:
    def __init__(self, case: Case, workers: Workers) -> None:
        self._case, stress_free = case, case.model.stress_free_temperature
        solids = tuple(material.solid for material in case.materials)
        self.solids = Solids(solids, ROOM_TEMPERATURE if stress_free is None else stress_free)
        self.loaded = [regime for regime in case.regimes if case.section and (regime.nominal or regime.schedule)]
        conductors = tuple(
            Conductor(m.conductivity or 0, (m.density or 0) * (m.specific_heat or 0)) for m in case.materials
        )
        tasks = {
            regime: PlanTask(case.section, conductors, regime.schedule, case.model.refinement)
            for regime in self.loaded
            if regime.schedule and case.section
        }
        self.planned: dict[Regime, PlannedCycle] = dict(zip(tasks, workers.run(list(tasks.values())), strict=True))

    def of_end_stress(self, regime: Regime, max_stress: float, min_stress: float) -> LoadCycle:
        matters = self.solids.vary_with_temperature or self._case.strains_when_even(regime)
        cycle = LoadCycle.of_end_stress(max_stress, min_stress, regime.temperature if matters else ROOM_TEMPERATURE)
        return self._expanding(regime, cycle)

    def stated(self, regime: Regime) -> LoadCycle:
        """Of a schedule, without its load factor."""
        return self._expanding(regime, self.planned[regime].cycle)

    def largest(self, regime: Regime) -> LoadCycle:
        if kinds := regime.nominal:
            return self.of_end_stress(regime, kinds.max_stress.max(), kinds.min_stress.min())
        cycle, factor = self.stated(regime), regime.load_factor
        if factor == 1:
            return cycle
        values = cycle.values * [1 if isinstance(load, Residual) else factor for load in cycle.loads]
        return replace(cycle, values=values, thermal_scale=(factor, self._steady(regime)) if cycle.heated else None)

    def at_rest(self, regime: Regime) -> LoadCycle:
        """One instant with no service load: the residual stress, and an even temperature. A load factor leaves it."""
        cycle = self.stated(regime)
        values = cycle.values[:1] * [isinstance(load, Residual) for load in cycle.loads]
        rest = replace(cycle, values=values, temperature=self._steady(regime))
        return replace(rest, temperature=rest.field) if cycle.heated else rest

    def temperatures(self, regime: Regime, lengths: Floats) -> Floats:
        """As (instant, length), at the places on the path where the tip is at these lengths."""
        if regime.pairing:
            return np.vstack([self.temperatures(own, lengths) for own in self._case.regimes if own.paired_share])
        if regime not in self.planned or self._case.section is None:
            return np.full((1, len(lengths)), regime.temperature)
        places = np.linspace(lengths.min(), lengths.max(), PATH_SAMPLES)
        points = np.array([(self._case.section.tip_x(place), 0.0) for place in places])
        return np.array([np.interp(lengths, places, row) for row in self.planned[regime].cycle.temperatures(points)])

    def _steady(self, regime: Regime) -> float:
        """Midway between the extremes at the mouth."""
        at_mouth = self.temperatures(regime, np.zeros(1))
        return float(at_mouth.max() + at_mouth.min()) / 2

    def _expanding(self, regime: Regime, cycle: LoadCycle) -> LoadCycle:
        return replace(cycle, temperature=cycle.field) if self._case.strains_when_even(regime) else cycle
