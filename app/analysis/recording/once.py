"""What a result holds of the loads that come once, and what they take from its decisions."""

import math
from collections.abc import Sequence

import numpy as np

from striation.analysis.flaws.life import FlawOutcome, first_broken
from striation.analysis.lives.outcome import Outcome
from striation.analysis.result import Decisions, OnceResult, Record
from striation.analysis.solving.workers import Workers
from striation.case.case import Case, FlawCase
from striation.case.regimes import Regime


def once_result(case: Case, regime: Regime, alone: Record) -> OnceResult:
    """`alone` is the result under that regime only."""
    breaks = alone.stop in ("fracture", "collapse", "assessment")
    tables = [own for own in alone.regimes if own.k_max_mpa_sqrt_m]
    return OnceResult(
        name=regime.name,
        k_max_mpa_sqrt_m=next(
            (np.interp(case.first_crack, own.length_mm, own.k_max_mpa_sqrt_m) for own in tables), None
        ),
        fails=breaks and not alone.cycles,
        critical_length_mm=alone.growth.length_mm[-1] if breaks else None,
        stop=alone.stop if breaks else None,
    )


def along_track(case: FlawCase, regime: Regime, result: OnceResult, main: Outcome, workers: Workers) -> OnceResult:
    """Service may grow a longer flaw than this load itself would, which then breaks at less depth."""
    assert isinstance(main, FlawOutcome)
    broken = None if result.fails else first_broken(case, regime, main.track, workers)
    if not broken or broken[0] >= (result.critical_length_mm or math.inf):
        return result
    return result.model_copy(update={"critical_length_mm": broken[0], "stop": broken[1]})


def breaking_length(once: Sequence[OnceResult]) -> float:
    """If the initial crack fails, no shorter one was tried, so none counts as safe."""
    return min((0.0 if own.fails else own.critical_length_mm or math.inf for own in once), default=math.inf)


def limited_decisions(decisions: Decisions, breaking: float) -> Decisions:
    largest, half_length = decisions.largest_flaw_mm, decisions.largest_flaw_half_length_mm
    if not breaking:
        spent = [own.model_copy(update={"cycles": 0.0, "years": own.years and 0.0}) for own in decisions.life_left]
        decisions = decisions.model_copy(update={"life_left": spent})
    if largest is None or largest <= breaking:
        return decisions
    shrunk = half_length and half_length * breaking / largest
    return decisions.model_copy(update={"largest_flaw_mm": breaking, "largest_flaw_half_length_mm": shrunk})
