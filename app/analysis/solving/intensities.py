"""The elastic K of a case, as tables. The part that service loads give is kept apart from the part at rest."""

import math
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from striation.analysis.solving.plans import Plans
from striation.analysis.solving.tasks import KTask
from striation.analysis.solving.workers import Workers
from striation.case.case import Case, Regime
from striation.kinetics.cycles.pairing import Pairing
from striation.kinetics.laws.k_table import KTable, NominalKTable
from striation.materials.elasticity import Floats
from striation.meshing.section import StressState
from striation.solver.loads.kinds import LoadCycle, Residual, Tension


class Intensities:
    def __init__(self, case: Case, plans: Plans, workers: Workers) -> None:
        self._case, self._plans, self._workers = case, plans, workers
        self._span = case.section.span if case.section else math.inf
        self._solved: dict[float, dict[Regime, Floats]] = {}

    @property
    def lengths(self) -> list[float]:
        return sorted(self._solved)

    def add(self, lengths: Iterable[float]) -> None:
        case, solids = self._case, self._plans.solids.elastic()
        assert case.section is not None
        section, refinement = (
            case.section.flat(StressState.PLANE_STRAIN),
            1 if case.model.steps_damage else case.model.refinement,
        )
        plans = {regime: self._instants(regime) for regime in self._plans.loaded}
        tasks = {
            (length, regime): KTask(section, length, solids, cycle, refinement)
            for length in lengths
            for regime, (cycle, _) in plans.items()
        }
        for (length, regime), k in zip(tasks, self._workers.run(list(tasks.values())), strict=True):
            self._solved.setdefault(length, {})[regime] = plans[regime][1] @ k

    def by_instant(self, regime: Regime, load: float = 1.0) -> Floats:
        """(instant, length) of the regime's largest cycle, with its service loads multiplied."""
        service, rest = self._parts(regime)
        if kinds := regime.nominal:
            service = np.outer([kinds.max_stress.max(), kinds.min_stress.min()], service[0])
        return np.asarray(load * regime.load_factor * service + rest)

    def near(self, regime: Regime, length: float) -> Floats:
        """By instant, at the nearest solved length."""
        return self.by_instant(regime)[:, np.abs(np.array(self.lengths) - length).argmin()]

    def table(self, regime: Regime, load: float = 1.0) -> KTable | None:
        if regime.k_table:
            return replace(regime.k_table.times(load), shares=regime.kind_shares())
        if regime.pairing:
            return paired_table(regime.pairing, self.tables(load, self._case.regimes[:-1]))
        if regime not in self._plans.loaded:
            return None
        lengths = np.array(self.lengths)
        if kinds := regime.nominal:
            service, rest = self._parts(regime)
            return NominalKTable.of(lengths, service[0], kinds.times(load), regime.kind_shares(), self._span, rest)
        cycle = self._plans.largest(regime)
        on_ends = [own for own in cycle.loads if not isinstance(own, Residual)] == [Tension()]
        stress = load * cycle.values[:, cycle.loads.index(Tension())].max() if on_ends else math.nan
        table = KTable.of_path(lengths, self.by_instant(regime, load), self._span, stress)
        return replace(table, shares=regime.kind_shares(len(table.shares)))

    def tables(self, load: float = 1.0, regimes: Iterable[Regime] | None = None) -> list[KTable]:
        """Of the regimes that have one."""
        return [table for regime in regimes or self._case.regimes if (table := self.table(regime, load))]

    def _parts(self, regime: Regime) -> tuple[Floats, Floats]:
        k = np.array([self._solved[length][regime] for length in self.lengths]).T
        return k[:-1], k[-1]

    def _instants(self, regime: Regime) -> tuple[LoadCycle, Floats]:
        """What to solve, and the weights that turn its K into that of service at each instant, and then of rest."""
        if regime.nominal:
            cycle = self._plans.of_end_stress(regime, 1, 0)
            if cycle.heated:
                return cycle, np.array([[1.0, -1], [0, 1]])
            return cycle.mixed(np.eye(2)[:1]), np.array([[1.0], [0]])
        cycle, rest = self._plans.stated(regime), self._plans.at_rest(regime)
        if cycle.heated:
            weights = np.eye(len(cycle.values) + 1)
            weights[:-1, -1] = -1
            return cycle.followed_by(rest), weights
        service = cycle.values * [not isinstance(load, Residual) for load in cycle.loads]
        sizes = np.abs(cycle.values).max(axis=0).clip(1e-30)  # a unit of some loads is lost in the solver's tolerance
        return replace(cycle, values=np.diag(sizes)), np.vstack([service, rest.values]) / sizes


def extremes(tables: list[KTable]) -> tuple[Floats, Floats, Floats]:
    """All the tables' lengths; then each one's highest and lowest K, as (table, length)."""
    lengths = np.unique(np.concatenate([table.crack_lengths for table in tables]))
    cycles = [table.at(lengths) for table in tables]
    return lengths, np.array([c.k_max.max(axis=0) for c in cycles]), np.array([c.k_min.min(axis=0) for c in cycles])


def paired_table(pairing: Pairing, tables: list[KTable]) -> KTable:
    lengths, peaks, valleys = extremes(tables)
    stresses = np.array([table.max_stress.max() for table in tables])[pairing.owners(peaks[:, 0], valleys[:, 0])[0]]
    span = min(table.span for table in tables)
    return KTable(
        lengths, *pairing.extremes(peaks, valleys), pairing.shares, stresses, span if lengths[-1] < span else math.inf
    )
