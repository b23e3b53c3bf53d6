"""The cyclic solutions at a case's tips. At which lengths they are wanted is decided elsewhere."""

from collections.abc import Sequence
from dataclasses import replace

from striation.analysis.solving.closure import with_relaxed_mean, with_wake
from striation.analysis.solving.intensities import Intensities
from striation.analysis.solving.plans.plan import SolvedPlan
from striation.analysis.solving.plans.plans import Plans
from striation.analysis.solving.tasks import ROUGH, CycleTask, TipMesh, increments_of
from striation.analysis.solving.workers import Workers
from striation.case.case import Case
from striation.case.regimes import Regime
from striation.errors import SolveError
from striation.solver.cracks.cycle import CyclicSolution


class CyclicSolves:
    def __init__(self, case: Case, plans: Plans, k: Intensities, workers: Workers, rough_pairs: bool) -> None:
        self._case, self._plans, self._k, self._workers, self._rough_pairs = case, plans, k, workers, rough_pairs
        self._solved: dict[float, dict[Regime, list[CyclicSolution]]] = {}

    @property
    def lengths(self) -> list[float]:
        return sorted(self._solved)

    def add(self, lengths: Sequence[float]) -> None:
        """Solve every regime's cycles at more lengths."""
        tasks = {
            (length, plan.regime): self._tasks(plan, length)
            for length in sorted(lengths, reverse=True)  # the longest take longest, and should not run alone at the end
            for plan in self._plans.solved
        }
        flat = [task for cycles in tasks.values() for task in cycles]
        solved, closure = dict(zip(flat, self._workers.run(flat), strict=True)), self._case.model.closure
        if closure or self._case.has_solved_tips:
            solved |= with_relaxed_mean(solved, self._workers, ahead=closure)
        if closure:
            solved |= with_wake(solved, self._workers)
        for (length, regime), cycles in tasks.items():
            self._solved.setdefault(length, {})[regime] = [solved[task] for task in cycles]

    def at(self, regime: Regime, length: float) -> list[CyclicSolution]:
        return self._solved[length][regime]

    def principal(self, regime: Regime) -> list[CyclicSolution]:
        """Return, at each length, the solution for the regime's largest cycle."""
        return [self.at(regime, length)[0] for length in self.lengths if regime.has_loads]

    def start_uncracked(self) -> None:
        self._workers.start([task for plan in self._plans.loaded for task in self._uncracked_tasks(plan)])

    def uncracked(self, plan: SolvedPlan) -> list[CyclicSolution]:
        """Return the solutions of the part with no crack, with each cycle's mean stress, if that is solved."""
        try:
            return self._workers.run(self._uncracked_tasks(plan))
        except SolveError:
            if not self._case.path.initial:
                raise
            return []

    def _uncracked_tasks(self, plan: SolvedPlan) -> list[CycleTask]:
        """A specimen whose lengths count from its load line is never without its crack."""
        case = plan.case
        if case.section.mouth_length or not (case.has_solved_tips and all(m.strain_life for m in case.layers.items)):
            return []
        return self._tasks(plan, 0.0, by_mean=True)

    def _tasks(self, plan: SolvedPlan, length: float, by_mean: bool = False) -> list[CycleTask]:
        case, model = plan.case, plan.case.model
        mesh = TipMesh(
            case.section, length, model.tip, model.segment, model.refinement, (), case.layer_planes, case.depths
        )
        solids = case.solids.elastic() if model.method == "neuber" else case.solids
        rough = self._rough_pairs and plan.regime.is_pairs and model.method == "damage"
        increments = ROUGH if rough else increments_of(model)
        return [
            CycleTask(replace(mesh, heated_edges=cycle.heated_edges), solids, cycle, increments, closure=False)
            for cycle in plan.cycles(self._k.solved, length, by_mean)
        ]
