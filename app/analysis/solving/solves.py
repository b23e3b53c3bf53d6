"""All that is solved for one case, by job."""

from dataclasses import dataclass
from typing import Self

from striation.analysis.solving.cyclic import CyclicSolves
from striation.analysis.solving.intensities import Intensities
from striation.analysis.solving.plans.plans import Plans
from striation.analysis.solving.workers import Workers
from striation.case.case import Case


@dataclass(frozen=True, eq=False)
class Solves:
    workers: Workers
    plans: Plans
    k: Intensities
    cyclic: CyclicSolves

    @classmethod
    def of(cls, case: Case, workers: Workers) -> Self:
        """It solves the heat at once, and the rest when asked."""
        plans = Plans(case, workers)
        k = Intensities(case, plans, workers)
        return cls(workers, plans, k, CyclicSolves(case, plans, k, workers))
