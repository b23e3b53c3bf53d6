"""The cyclic solutions of a case, as tables. At which lengths they are wanted is decided elsewhere."""

import copy
from collections.abc import Callable, Sequence

import numpy as np

from striation.analysis.solving.closure import ROUGH, with_relaxed_mean, with_wake
from striation.analysis.solving.intensities import Intensities
from striation.analysis.solving.plans import Plans
from striation.analysis.solving.tasks import CycleTask, TipMesh, increments_of
from striation.analysis.solving.workers import Workers
from striation.case.case import Case, Regime
from striation.case.keys.top_level import ModelKeys
from striation.errors import SolveError
from striation.kinetics.cycles.counting import closed_cycles
from striation.kinetics.cycles.levels import LoadLevels
from striation.kinetics.cycles.pairing import Pairing
from striation.kinetics.damage.strain_table import StrainTable
from striation.materials.elasticity import Floats
from striation.materials.material import Material
from striation.materials.mean_stress import equivalent_amplitude
from striation.meshing.section import Section
from striation.solver.cracks.cycle import CyclicSolution
from striation.solver.loads.kinds import LoadCycle

Reading = Callable[[CyclicSolution, float], Floats]
"""From a solution and its crack length."""


class Solutions:
    def __init__(self, case: Case, workers: Workers, rough_pairs: bool = False) -> None:
        self._case, self.workers, self._rough_pairs = case, workers, rough_pairs
        self.plans = Plans(case, workers)
        self.k = Intensities(case, self.plans, workers)
        self._loaded = [regime for regime in case.regimes if regime.has_loads and case.section]
        by_ratio = not case.model.anchored and (case.model.closure or case.model.mean_stress != "none")
        nominal = {regime: regime.nominal for regime in self._loaded if regime.nominal}
        self._levels = {r: LoadLevels(own, by_ratio or case.strains_when_even(r)) for r, own in nominal.items()}
        self._mean_levels = {regime: LoadLevels(own, by_ratio=True) for regime, own in nominal.items()}
        self._depth = 0
        self._cyclic: dict[tuple[Regime, int, float], CyclicSolution] = {}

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
            (regime, index, length): self._cycle_task(regime, cycle, length)
            for length in sorted(lengths, reverse=True)  # the longest take longest, and should not run alone at the end
            for regime in self._loaded
            for index, cycle in enumerate(self._cycles(regime, self._levels, length))
        }
        solved = dict(zip(tasks.values(), self.workers.run(list(tasks.values())), strict=True))
        closure = self._case.model.closure
        if closure or self._case.has_solved_tips:
            solved |= with_relaxed_mean(solved, self.workers, ahead=closure)
        if closure:
            solved |= with_wake(solved, self.workers)
        self._cyclic.update({key: solved[task] for key, task in tasks.items()})

    def start_uncracked(self) -> None:
        self.workers.start([task for regime in self.plans.loaded for task in self._uncracked_tasks(regime)])

    def principal(self, regime: Regime) -> list[CyclicSolution]:
        """At each length, the solution for the regime's largest cycle."""
        return [self._cyclic[regime, 0, length] for length in self.lengths if regime in self._loaded]

    def by_kind(self, regime: Regime, read: Reading, lengths: Sequence[float], inner: bool = True) -> Floats:
        """(kind of cycle, length, …), the largest kind first. What is read must be positive, and grow with the load."""
        solved = [[self._cyclic[regime, index, length] for index in range(self._count(regime))] for length in lengths]
        return self._read(regime, self._levels, dict(zip(lengths, solved, strict=True)), read, inner)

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
        if model.closure and (floor := self.uncracked_table(regime)):  # a crack shields nothing below what it found
            floors = floor.at_distances((lengths[:, None] + distances).ravel())[: len(tables)]
            tables[: len(floors)] = np.maximum(tables[: len(floors)], floors.reshape(-1, *tables.shape[1:]))
        return [StrainTable(lengths, distances, table) for table in tables]

    def uncracked_table(self, regime: Regime) -> StrainTable | None:
        """Of the part with no crack: a row for each kind of cycle, with its mean stress. None if it is not solved."""
        try:
            solved = self.workers.run(self._uncracked_tasks(regime))
        except SolveError:
            if not self._case.path.initial:
                raise
            return None
        if not solved:
            return None
        rule = _initiation_rule(self._case.model)
        rows = self._read(regime, self._mean_levels, {0.0: solved}, lambda s, at: self._amplitudes(regime, s, at, rule))
        return StrainTable(np.zeros(len(rows)), solved[0].distances, rows[:, 0])

    def tip_temperature(self, regime: Regime, length: float) -> float:
        """Midway between those at the highest and the lowest K."""
        temperatures = self.plans.temperatures(regime, np.array([length]))[:, 0]
        if not regime.schedule:
            return float(temperatures.max() + temperatures.min()) / 2
        k = self.k.near(regime, length)
        return float(temperatures[[k.argmax(), k.argmin()]].mean())

    def _count(self, regime: Regime) -> int:
        """Of the solves at one length."""
        return (
            len(regime.pairing.shares) if regime.pairing else len(self._levels[regime].loads) if regime.nominal else 1
        )

    def _read(
        self,
        regime: Regime,
        levels: dict[Regime, LoadLevels],
        solved: dict[float, list[CyclicSolution]],
        read: Reading,
        inner: bool = True,
    ) -> Floats:
        """A pass may hold fewer cycles at one length than at another, and the missing ones then read zero."""
        columns = []
        for length, own in solved.items():
            own = [solution.at_depth(self._depth) for solution in own]
            if regime.schedule and inner:
                own += own[0].inner(closed_cycles(own[0].course.opening))
            columns.append([read(solution, length) for solution in own])
        count = max(map(len, columns))
        rows = np.array([column + [0 * column[0]] * (count - len(column)) for column in columns]).swapaxes(0, 1)
        grid = levels.get(regime)
        return np.array(grid.amplitudes(lambda load: rows[grid.loads.index(load)])) if grid else rows

    def _cycles(self, regime: Regime, levels: dict[Regime, LoadLevels], length: float) -> list[LoadCycle]:
        if regime.pairing:
            return self._pairs(regime.pairing, length)
        if regime.nominal:
            return [self.plans.of_end_stress(regime, *load) for load in levels[regime].loads]
        return [self.plans.largest(regime)]

    def _pairs(self, pairing: Pairing, length: float) -> list[LoadCycle]:
        """Each runs between two instants: one regime's of the highest K at this length, and one's of the lowest."""
        regimes = self.plans.loaded
        k = [self.k.near(regime, length) for regime in regimes]
        peaks, valleys = np.array([(own.max(), own.min()) for own in k]).T

        def instant(owner: int, index: np.intp) -> LoadCycle:
            return self.plans.largest(regimes[owner]).mixed(np.eye(len(k[owner]))[[index]])

        cycles = []
        for up, down in pairing.owners(peaks, valleys).T:
            top = instant(up, k[up].argmax())
            cycles.append(top.followed_by(instant(down, k[down].argmin()) if valleys[down] < peaks[up] else top))
        return cycles

    def _cycle_task(self, regime: Regime, cycle: LoadCycle, length: float) -> CycleTask:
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
        solids = self.plans.solids.elastic() if model.method == "neuber" else self.plans.solids
        rough = self._rough_pairs and regime.pairing and model.method == "damage"
        return CycleTask(mesh, solids, cycle, ROUGH if rough else increments_of(model), closure=False)

    def _uncracked_tasks(self, regime: Regime) -> list[CycleTask]:
        """A specimen whose lengths count from its load line is never without its crack."""
        case = self._case
        if self._section.mouth_length or not (case.has_solved_tips and all(m.strain_life for m in case.layers.items)):
            return []
        return [self._cycle_task(regime, cycle, 0.0) for cycle in self._cycles(regime, self._mean_levels, 0.0)]

    def _amplitudes(self, regime: Regime, solution: CyclicSolution, length: float, rule: str) -> Floats:
        method, layers = self._case.model.method, self._case.layers
        if method == "damage" and rule == "none":
            return solution.strain_amplitude
        hottest = float(self.plans.temperatures(regime, np.array([length])).max())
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
