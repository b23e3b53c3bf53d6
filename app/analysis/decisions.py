"""Inspection and scatter beside a life, held to its loads that come once and to the pace of its logs."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from striation.analysis.flaws.life import first_broken
from striation.analysis.lives.outcome import Outcome
from striation.analysis.recording.once import breaking_length, limited_decisions
from striation.analysis.result import Decisions, LifeLeft, OnceResult, Record
from striation.analysis.risk.inspection import Inspected, inspect
from striation.analysis.risk.scatter import sample_lives, scatter_summary
from striation.analysis.solving.workers import Workers
from striation.analysis.validity.codes import Caveat, warning_fields
from striation.analysis.validity.risk import inspection_warnings, measured_once_warnings, scatter_warnings
from striation.case.case import Case, FlawCase
from striation.kinetics.risk.pace import Pace

TRIED_FLAWS = 200


@dataclass(frozen=True, eq=False)
class Risk:
    case: Case
    main: Outcome
    paces: Sequence[Pace]
    under_once: Callable[[Case], list[OnceResult]]
    workers: Workers

    def added_to(self, result: Record, caveats: list[Caveat]) -> Record:
        """With all its warnings."""
        case, breaking = self._paced_case(), breaking_length(result.once)
        decisions = scatter = None
        if case.inspection:
            inspected = inspect(case, case.inspection, self.main, self.workers)
            caveats = [*caveats, *inspection_warnings(case, case.inspection, inspected)]
            if inspected:
                decisions = self._paced(limited_decisions(inspected.decisions, breaking))
                caveats += self._measured_under_once(inspected) if breaking else ()
        if case.scatter:
            sampled = sample_lives(case, case.scatter, self.main, self._breaking_sample(breaking), self.workers)
            scatter = scatter_summary(case, case.scatter, sampled.lives)
            caveats = [*caveats, *scatter_warnings(sampled)]
        return result.model_copy(update={"decisions": decisions, "scatter": scatter, **warning_fields(caveats)})

    def _paced_case(self) -> Case:
        if not (self.paces and (keys := self.case.inspection) and keys.required_years):
            return self.case
        cycles = max(pace.most_cycles(keys.required_years) for pace in self.paces)
        return replace(
            self.case, inspection=keys.model_copy(update={"required_years": None, "required_cycles": cycles})
        )

    def _paced(self, decisions: Decisions) -> Decisions:
        def paced(life: LifeLeft) -> LifeLeft:
            years = min((pace.fewest_years(life.cycles) for pace in self.paces), default=life.years)
            return life.model_copy(update={"years": years})

        interval = decisions.interval and paced(decisions.interval)
        return decisions.model_copy(update={"life_left": list(map(paced, decisions.life_left)), "interval": interval})

    def _measured_under_once(self, inspected: Inspected) -> Iterator[Caveat]:
        for sizes in inspected.regrown:
            yield from measured_once_warnings(sizes, self.under_once(self.case.resized(*sizes) or self.case))

    def _breaking_sample(self, grown: float) -> float:
        """A sampled flaw keeps the initial proportions, and may break sooner than one that has grown rounder."""
        if not (isinstance(case := self.case, FlawCase) and case.once and grown):
            return grown
        flaws = case.flaws(np.geomspace(case.path.initial, min(grown, case.path.final), TRIED_FLAWS))
        broken = (first_broken(case, regime, flaws, self.workers) for regime in case.once)
        return min([grown, *(own[0] for own in broken if own)])
