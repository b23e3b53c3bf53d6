"""The cyclic solutions read as tables of the amplitude that does damage."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import cast

import numpy as np

from striation.analysis.solving.plans.plan import Plan, Reading, SolvedPlan
from striation.analysis.solving.solves import Solves
from striation.case.case import Case
from striation.case.regimes import Regime
from striation.kinetics.damage.strain_table import StrainTable
from striation.materials.elasticity import Floats
from striation.materials.mean_stress import damaging_amplitude
from striation.solver.cracks.cycle import CyclicSolution


@dataclass(frozen=True, eq=False)
class Strains:
    case: Case
    solves: Solves
    depth: int = 0
    """In a solid plate, at which of the case's depths they are read."""

    def tables(self, regime: Regime) -> list[StrainTable]:
        """Return a regime's strain tables, one for each kind of cycle, the largest first."""
        plan, model, cyclic = cast(SolvedPlan, self.solves.plans[regime]), self.case.model, self.solves.cyclic
        if not regime.has_loads:
            return [regime.strain_table] if regime.strain_table else []
        # The samples start alike at every length. Past a ligament's end, where no segment is, its last is held.
        lengths, distances = np.array(cyclic.lengths), cyclic.principal(regime)[0].distances

        def row(solution: CyclicSolution, length: float) -> Floats:
            rule = "none" if model.anchored else self._initiation_rule if model.closure and not length else None
            amplitudes = self._amplitudes(plan, rule or model.mean_stress, solution, length)
            return np.pad(amplitudes, (0, len(distances)), "edge")[: len(distances)]

        tables = self.by_kind(plan, row, cyclic.lengths)
        if model.closure and (floor := self.uncracked(plan)):  # a crack shields nothing below what it found
            floors = floor.at_distances((lengths[:, None] + distances).ravel())[: len(tables)]
            tables[: len(floors)] = np.maximum(tables[: len(floors)], floors.reshape(-1, *tables.shape[1:]))
        return [StrainTable(lengths, distances, table) for table in tables]

    def uncracked(self, plan: SolvedPlan) -> StrainTable | None:
        """Return the amplitudes of the part with no crack, a row for each kind of cycle, if that part is solved."""
        if not (solved := self.solves.cyclic.uncracked(plan)):
            return None
        read = partial(self._amplitudes, plan, self._initiation_rule)
        rows = plan.by_kind({0.0: [solution.at_depth(self.depth) for solution in solved]}, read, by_mean=True)
        return StrainTable(np.zeros(len(rows)), solved[0].distances, rows[:, 0])

    def by_kind(self, plan: SolvedPlan, read: Reading, lengths: Sequence[float], inner: bool = True) -> Floats:
        """Read the solutions as (kind of cycle, length, …). Without `inner`, only a pass's largest cycle counts."""
        solved = {
            at: [cycle.at_depth(self.depth) for cycle in self.solves.cyclic.at(plan.regime, at)] for at in lengths
        }
        return plan.by_kind(solved, read, inner=inner)

    @property
    def _initiation_rule(self) -> str:
        """With no crack there is no closure to stand for the mean stress."""
        return "swt" if self.case.model.mean_stress == "none" else self.case.model.mean_stress

    def _amplitudes(self, plan: Plan, rule: str, solution: CyclicSolution, length: float) -> Floats:
        """Return the amplitudes ahead of the tip, turned by a mean-stress rule into those that do equal damage."""
        rule, layers = "neuber" if self.case.model.method == "neuber" else rule, self.case.layers
        if rule == "none":
            return solution.strain_amplitude
        hottest = float(plan.temperatures(np.array([length])).max())
        by_layer = [
            damaging_amplitude(rule, solution.strain_amplitude, solution.stress_extremes, material, hottest)
            for material in layers.items
        ]
        return np.asarray(np.array(by_layer)[layers.index(length + solution.distances), np.arange(len(by_layer[0]))])
