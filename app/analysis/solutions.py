"""The finite-element solutions of a case, as tables. At which lengths they are wanted is decided elsewhere."""

import copy
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from striation.analysis.closure import with_relaxed_mean, with_wake
from striation.analysis.tasks import CycleTask, KTask, LimitTask, PlanTask, TipMesh, increments_of
from striation.analysis.workers import Workers
from striation.case.case import Case, Regime
from striation.case.case_keys import ModelKeys
from striation.errors import SolveError
from striation.kinetics.k_table import KTable
from striation.kinetics.levels import LoadLevels
from striation.kinetics.table import StrainTable
from striation.materials.elasticity import Floats
from striation.materials.material import Material
from striation.materials.mean_stress import equivalent_amplitude
from striation.materials.solid import Solids
from striation.meshing.section import Section, StressState
from striation.solver.cycle import CyclicSolution
from striation.solver.heat import Conductor
from striation.solver.limit_load import flowing, worst_instants
from striation.solver.loads import LoadCycle, Tension
from striation.solver.schedule import PlannedCycle

PATH_SAMPLES = 300  # at which temperatures are read along the crack's path

Reading = Callable[[CyclicSolution, float], Floats]
"""From a solution and its crack length."""


class Solutions:
    def __init__(self, case: Case, workers: Workers) -> None:
        self._case, self.workers = case, workers
        self._solids = Solids(tuple(material.solid for material in case.materials))
        self._loaded = [regime for regime in case.regimes if regime.has_loads and case.section]
        by_ratio = not case.model.anchored and (case.model.closure or case.model.mean_stress != "none")
        self._levels = {regime: LoadLevels(regime.nominal, by_ratio) for regime in self._loaded if regime.nominal}
        self._mean_levels = {r: LoadLevels(r.nominal, by_ratio=True) for r in self._loaded if r.nominal}
        self._depth = 0
        self.plans = self._plan()
        self._cyclic: dict[tuple[Regime, int, float], CyclicSolution] = {}
        self._k: dict[Regime, dict[float, Floats]] = {regime: {} for regime in self._loaded}

    def at_depth(self, index: int) -> "Solutions":
        """A view of the same solutions, read at another of the case's depths."""
        view = copy.copy(self)
        view._depth = index
        return view

    @property
    def _section(self) -> Section:
        assert self._case.section is not None
        return self._case.section

    @property
    def lengths(self) -> list[float]:
        """Of the cyclic solutions."""
        return sorted({length for *_, length in self._cyclic})

    def add_cycles(self, lengths: Sequence[float]) -> None:
        tasks = {
            (regime, index, length): self._cycle_task(cycle, length)
            for length in sorted(lengths, reverse=True)  # the longest take longest, and should not run alone at the end
            for regime in self._loaded
            for index, cycle in enumerate(self._cycles(regime, self._levels))
        }
        solved = dict(zip(tasks.values(), self.workers.run(list(tasks.values())), strict=True))
        closure = self._case.model.closure
        if closure or self._case.has_solved_tips:
            solved |= with_relaxed_mean(solved, self.workers, ahead=closure)
        if closure:
            solved |= with_wake(solved, self.workers)
        self._cyclic.update({key: solved[task] for key, task in tasks.items()})

    def start_uncracked(self) -> None:
        self.workers.start([task for regime in self._loaded for task in self._uncracked_tasks(regime)])

    def add_k(self, lengths: Sequence[float]) -> None:
        tasks, refinement = {}, 1 if self._case.model.steps_damage else self._case.model.refinement
        for length in lengths:
            for regime in self._loaded:
                cycle = self._cycles(regime, self._levels)[0]
                cycle = replace(cycle, values=np.ones((1, 1))) if regime.nominal else cycle
                tasks[regime, length] = KTask(
                    self._section.flat(StressState.PLANE_STRAIN), length, self._solids.elastic(), cycle, refinement
                )
        for (regime, length), k in zip(tasks, self.workers.run(list(tasks.values())), strict=True):
            self._k[regime][length] = k

    def carries_all_loads(self, length: float) -> bool:
        tasks, section = [], self._section.flat(StressState.PLANE_STRESS)  # a solid plate is no weaker
        ends: dict[tuple[float, ...], tuple[Solids, list[float]]] = {}
        for regime in self._loaded:
            hottest = float(np.max(self.temperatures(regime, np.array([length, self._section.span]))))
            flows = tuple(material.flow_stress_at(hottest) or 0 for material in self._case.materials)
            solids = Solids(
                tuple(flowing(m.elasticity, f, m.density) for m, f in zip(self._case.materials, flows, strict=True))
            )
            if regime.nominal:  # the highest of all end stresses speaks for the rest
                stresses = ends.setdefault(flows, (solids, []))[1]
                stresses += [regime.nominal.max_stress.max(), regime.nominal.min_stress.min()]
            else:
                tasks.append(LimitTask(section, length, solids, worst_instants(self.plans[regime].cycle)))
        for solids, stresses in ends.values():
            cycle = worst_instants(LoadCycle.of_end_stress(max(stresses), min(stresses)))
            tasks.append(LimitTask(section, length, solids, cycle))
        return all(self.workers.run([task for task in tasks if len(task.cycle.values)]))

    def principal(self, regime: Regime) -> list[CyclicSolution]:
        """At each length, the solution for the regime's largest cycle."""
        return [self._cyclic[regime, 0, length] for length in self.lengths if regime in self._loaded]

    def k_by_instant(self, regime: Regime) -> tuple[Floats, Floats]:
        """The lengths, and K as (instant, length)."""
        lengths = sorted(self._k[regime])
        return np.array(lengths), np.array([self._k[regime][length] for length in lengths]).T

    def k_table(self, regime: Regime) -> KTable | None:
        if regime not in self._loaded:
            return replace(regime.k_table, shares=np.array([regime.share])) if regime.k_table else None
        lengths, k = self.k_by_instant(regime)
        if regime.nominal:
            return KTable.of_nominal(lengths, k[0], regime.nominal, regime.share, self._section.span)
        cycle = self.plans[regime].cycle
        stress = np.array([cycle.values[:, 0].max() if cycle.loads == (Tension(),) else np.nan])
        highest, lowest = k.max(axis=0, keepdims=True), k.min(axis=0, keepdims=True)
        return KTable(lengths, highest, lowest, np.array([regime.share]), stress, self._section.span)

    def k_tables(self) -> list[KTable]:
        """Of the regimes that have one."""
        return [table for regime in self._case.regimes if (table := self.k_table(regime))]

    def by_kind(self, regime: Regime, read: Reading, lengths: Sequence[float]) -> Floats:
        """(kind of cycle, length, …), the largest kind first. What is read must be positive, and grow with the load."""

        def rows(index: int) -> Floats:
            return np.array([read(self._cyclic[regime, index, at].at_depth(self._depth), at) for at in lengths])

        return _for_each_kind(self._levels.get(regime), rows)

    def strain_tables(self, regime: Regime) -> list[StrainTable]:
        """One for each kind of cycle, the largest first."""
        if regime.strain_table:
            return [regime.strain_table]
        # The samples start alike at every length. Past a ligament's end, where no segment is, its last is held.
        model, lengths, distances = self._case.model, np.array(self.lengths), self.principal(regime)[0].distances

        def row(solution: CyclicSolution, length: float) -> Floats:
            rule = "none" if model.anchored else _initiation_rule(model) if model.closure and not length else None
            amplitudes = self._amplitudes(regime, solution, length, rule or model.mean_stress)
            return np.pad(amplitudes, (0, len(distances)), "edge")[: len(distances)]

        tables = self.by_kind(regime, row, self.lengths)
        if model.closure and (floors := self.uncracked_tables(regime)):  # a crack shields nothing below what it found
            places = (lengths[:, None] + distances).ravel()
            tables = np.maximum(tables, np.reshape([floor.at_distances(places) for floor in floors], tables.shape))
        return [StrainTable(lengths, distances, table) for table in tables]

    def uncracked_tables(self, regime: Regime) -> list[StrainTable]:
        """Of the part with no crack, with its mean stress allowed for. There are none if it cannot be solved."""
        try:
            solved = [own.at_depth(self._depth) for own in self.workers.run(self._uncracked_tasks(regime))]
        except SolveError:
            if not self._case.path.initial:
                raise
            solved = []
        if not solved:
            return []
        rule = _initiation_rule(self._case.model)
        rows = [self._amplitudes(regime, solution, 0.0, rule)[None] for solution in solved]
        tables = _for_each_kind(self._mean_levels.get(regime), rows.__getitem__)
        return [StrainTable(np.zeros(1), solved[0].distances, table) for table in tables]

    def tip_temperature(self, regime: Regime, length: float) -> float:
        """Midway between those at the highest and the lowest K."""
        (lengths, k), temperatures = self.k_by_instant(regime), self.temperatures(regime, np.array([length]))[:, 0]
        k = k[:, np.abs(lengths - length).argmin()]
        return float(temperatures[[k.argmax(), k.argmin()]].mean())

    def temperatures(self, regime: Regime, lengths: Floats) -> Floats:
        """As (instant, length), at the places on the path where the tip is at these lengths."""
        if regime not in self.plans:
            return np.full((1, len(lengths)), regime.temperature)
        places = np.linspace(lengths.min(), lengths.max(), PATH_SAMPLES)
        points = np.array([(self._section.tip_x(place), 0.0) for place in places])
        return np.array([np.interp(lengths, places, row) for row in self.plans[regime].cycle.temperatures(points)])

    def _plan(self) -> dict[Regime, PlannedCycle]:
        materials, refinement = self._case.materials, self._case.model.refinement
        conductors = tuple(Conductor(m.conductivity or 0, (m.density or 0) * (m.specific_heat or 0)) for m in materials)
        tasks = {r: PlanTask(self._section, conductors, r.schedule, refinement) for r in self._loaded if r.schedule}
        return dict(zip(tasks, self.workers.run(list(tasks.values())), strict=True))

    def _cycles(self, regime: Regime, levels: dict[Regime, LoadLevels]) -> list[LoadCycle]:
        if regime in self.plans:
            return [self.plans[regime].cycle]
        temperature = regime.temperature if self._solids.vary_with_temperature else 20.0
        return [LoadCycle.of_end_stress(*load, temperature) for load in levels[regime].loads]

    def _cycle_task(self, cycle: LoadCycle, length: float) -> CycleTask:
        case, model = self._case, self._case.model
        mesh = TipMesh(
            self._section,
            length,
            model.tip,
            model.segment,
            model.refinement,
            cycle.heated_edges,
            case.layer_planes,
            case.depths,
        )
        solids = self._solids.elastic() if model.method == "neuber" else self._solids
        return CycleTask(mesh, solids, cycle, increments_of(model), closure=False)

    def _uncracked_tasks(self, regime: Regime) -> list[CycleTask]:
        """A specimen whose lengths count from its load line is never without its crack."""
        case = self._case
        if self._section.mouth_length or not (case.has_solved_tips and all(m.strain_life for m in case.layers.items)):
            return []
        return [self._cycle_task(cycle, 0.0) for cycle in self._cycles(regime, self._mean_levels)]

    def _amplitudes(self, regime: Regime, solution: CyclicSolution, length: float, rule: str) -> Floats:
        method, layers = self._case.model.method, self._case.layers
        if method == "damage" and rule == "none":
            return solution.strain_amplitude
        hottest = float(self.temperatures(regime, np.array([length])).max())
        rule = "neuber" if method == "neuber" else rule
        by_layer = [damaging_amplitude(solution, material, hottest, rule) for material in layers.items]
        return np.asarray(np.array(by_layer)[layers.index(length + solution.distances), np.arange(len(by_layer[0]))])


def damaging_amplitude(solution: CyclicSolution, material: Material, temperature: float, rule: str) -> Floats:
    """The amplitude at which the life curve is read, by Neuber's rule or one for mean stress."""
    curve, life, amplitude = material.curve_near(temperature), material.strain_life, solution.strain_amplitude
    assert curve is not None and life is not None
    if rule == "neuber":
        return curve.neuber(amplitude)
    return amplitude if rule == "none" else equivalent_amplitude(rule, amplitude, solution.stress_extremes, curve, life)


def _initiation_rule(model: ModelKeys) -> str:
    """With no crack there is no closure to stand for the mean stress."""
    return "swt" if model.mean_stress == "none" else model.mean_stress


def _for_each_kind(levels: LoadLevels | None, solved: Callable[[int], Floats]) -> Floats:
    return np.array(levels.amplitudes(lambda load: solved(levels.loads.index(load))) if levels else [solved(0)])
