"""The plan of each regime of a case."""

from dataclasses import replace

from striation.analysis.solving.plans.end_stress import EndStressPlan
from striation.analysis.solving.plans.log_plans import log_plan
from striation.analysis.solving.plans.pairs import PairsPlan, SolvedPairsPlan
from striation.analysis.solving.plans.plan import LoadedPlan, Plan, SolvedPlan
from striation.analysis.solving.plans.scheduled import SchedulePlan
from striation.analysis.solving.tasks import PlanTask
from striation.analysis.solving.workers import Workers
from striation.case.case import Case, MeshedCase
from striation.case.regimes import EndStress, Logged, Pairs, Regime, Scheduled, SolvedPairs
from striation.materials.elasticity import Floats


class Plans:
    def __init__(self, case: Case, workers: Workers) -> None:
        self.scheduled = _scheduled(case, workers) if isinstance(case, MeshedCase) else []
        self.loaded: list[LoadedPlan] = []
        self._plans: dict[Regime, Plan] = {}
        for regime in case.regimes:
            self._plans[regime] = plan = self._plan(case, regime)
            self.loaded += [plan] if isinstance(plan, LoadedPlan) else []
        self.solved = [plan for plan in self._plans.values() if isinstance(plan, SolvedPlan)]

    def __getitem__(self, regime: Regime) -> Plan:
        return self._plans[regime]

    def hottest(self, lengths: Floats) -> list[float]:
        """By regime."""
        return [float(plan.temperatures(lengths).max()) for plan in self._plans.values()]

    def _plan(self, case: Case, regime: Regime) -> Plan:
        match regime:
            case SolvedPairs() if isinstance(case, MeshedCase):
                return SolvedPairsPlan(regime=regime, case=case, others=tuple(self.loaded))
            case Pairs():
                return PairsPlan(regime, tuple(self._plans.values()))
            case Scheduled():
                return next(plan for plan in self.scheduled if plan.regime is regime)
            case EndStress() if isinstance(case, MeshedCase):
                return EndStressPlan(regime, case)
        return Plan(regime)


def _scheduled(case: MeshedCase, workers: Workers) -> list[SchedulePlan]:
    regimes = [regime for regime in case.regimes if type(regime) is Scheduled]
    judged = case.toughness_varies
    schedules = [replace(own.schedule, judged_by_temperature=judged) for own in regimes]
    planned = workers.run([PlanTask(case.section, case.conductors, own, case.model.refinement) for own in schedules])
    logs = [log_plan(case, regime, workers) for regime in case.regimes if isinstance(regime, Logged)]
    return [*(SchedulePlan(regime, case, cycle) for regime, cycle in zip(regimes, planned, strict=True)), *logs]
