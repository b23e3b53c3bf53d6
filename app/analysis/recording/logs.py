"""What a result holds of a log: the crack against the calendar, the worst events, and the errors of its shortcuts."""

from datetime import datetime, timedelta

import numpy as np

from striation.analysis.flaws.life import FlawOutcome
from striation.analysis.lives.outcome import Outcome
from striation.analysis.result import Event, LogResult
from striation.analysis.solving.plans.logged import LogPlan
from striation.analysis.solving.solves import Solves
from striation.case.regimes import SECONDS_PER_YEAR
from striation.kinetics.cycles.records import RecordCycles, kind_counts
from striation.kinetics.flaws.weights import weights
from striation.kinetics.risk.pace import Pace
from striation.materials.elasticity import Floats
from striation.materials.growth.law import GrowthLaw, KCycle
from striation.materials.growth.power_laws import any_law

LISTED_EVENTS = 10
CALENDAR_POINTS = 300


def log_result(plan: LogPlan, main: Outcome, solves: Solves) -> tuple[LogResult, Pace]:
    case, regime, life, times = plan.case, plan.regime, main.life, plan.states.times
    blocks = life.cycles[-1] * regime.passes
    length = float(np.interp(min(blocks, 1) / 2 / regime.passes, life.cycles, life.lengths)) or case.first_crack
    cycles, counting_error = (
        _of_flaw(plan, main, length) if isinstance(main, FlawOutcome) else _of_crack(plan, solves, length)
    )
    growth = _rates(plan, _law(plan, length), cycles.high, cycles.low, length)
    growth = growth if growth.any() else _rates(plan, any_law(), cycles.high, cycles.low, length) + 1e-300
    peaks, valleys = times[cycles.peaks], times[cycles.valleys]

    # A cycle has done its work by its peak. The log runs at its own pace, and other regimes work evenly beside it.
    period, order = (
        1 / (regime.passes * case.cycles_per_year) if case.cycles_per_year else regime.years,
        np.argsort(peaks),
    )
    moments = np.r_[0, peaks[order] / times[-1] * min(regime.years / period, 1), 1]
    share = 1.0 if len(case.regimes) == 1 else main.damage_shares[case.regimes.index(regime)]
    own = np.r_[0, np.cumsum(growth[order]) / growth.sum(), 1]
    moments, own = np.repeat(moments, 2)[1:], np.repeat(own, 2)[:-1]
    used = share * own + (1 - share) * moments

    def length_at(years: Floats) -> Floats:
        whole, part = np.divmod(years / period, 1)
        return np.asarray(
            np.interp((whole + np.interp(part, moments, used)) / regime.passes, life.cycles, life.lengths)
        )

    limit = None if main.cycles is None else period * float(blocks // 1 + np.interp(blocks % 1, used, moments))
    ended = limit is not None and limit < min(regime.years, period) * (1 + 1e-9) and blocks < 1
    last = period if limit is None else limit
    calendar = np.union1d(*(np.linspace(0, end, CALENDAR_POINTS) for end in (min(period, last), last)))
    result = LogResult(
        regime=regime.name,
        start_date=_date(regime.start, 0),
        years=regime.years,
        length_at_end_mm=None if ended else float(length_at(np.array(min(regime.years, period)))),
        life_used=1 / max(blocks, 1) if main.cycles is not None else None,
        limit_years=limit,
        limit_date=None if limit is None else _date(regime.start, limit * SECONDS_PER_YEAR),
        events=[
            Event(
                peak_s=peaks[at],
                valley_s=valleys[at],
                peak_date=_date(regime.start, peaks[at]),
                valley_date=_date(regime.start, valleys[at]),
                k_max_mpa_sqrt_m=cycles.high[at],
                k_min_mpa_sqrt_m=cycles.low[at],
                share=growth[at] / growth.sum(),
            )
            for at in np.argsort(-growth, kind="stable")[:LISTED_EVENTS].tolist()
        ],
        calendar_years=calendar.tolist(),
        calendar_length_mm=[
            *length_at(calendar[:-1]).tolist(),
            life.lengths[-1] if limit is not None else float(length_at(calendar[-1])),
        ],
        superposition_error=solves.k.superposition_error(plan),
        counting_error=counting_error,
        grouping_error=max(plan.grouping_errors, default=None),
    )
    # Its share of the damage changes with the length, so inspection takes all damage to come at the log's pace.
    return result, Pace.of(period, 1 / regime.passes, moments, own)


def _of_crack(plan: LogPlan, solves: Solves, length: float) -> tuple[RecordCycles, float]:
    """Its cycles near this length, and the largest error of their kinds."""
    k = solves.k.solved[plan.regime]
    errors = [
        _counting_error(plan, own, np.array([*own.kinds[:2], kind_counts(own.instants)]), at)
        for at, own in zip(k.lengths.tolist(), plan.counted(k), strict=True)
    ]
    return plan.counted_near(solves.k.solved, length), max(errors)


def _of_flaw(plan: LogPlan, main: FlawOutcome, length: float) -> tuple[RecordCycles, float]:
    """The same, at its most loaded point."""
    flaw, loading = main.track[[np.abs(main.track.length - length).argmin()]], main.model.limits.loading
    cells, own = weights(flaw, loading.edges), loading.regimes[plan.case.regimes.index(plan.regime)]
    wetted, resting, (stress, pressure) = loading.wetted(flaw, cells), cells[0] @ own.resting, main.walls.logged(plan)
    courses = plan.states.courses(stress @ cells[0].T + np.outer(pressure, wetted[0]))
    point = np.ptp(courses, axis=1).argmax()
    cycles, kinds = RecordCycles.of(courses[point] + resting[point]), own.counted(cells, wetted)[..., point]
    return cycles, _counting_error(plan, cycles, kinds + resting[point] * np.array([[1], [1], [0]]), length)


def _law(plan: LogPlan, length: float) -> GrowthLaw:
    laws = plan.case.laws.get(plan.case.model.method)
    return laws.at(length) if laws else plan.case.anchors.at(length)[1]


def _rates(plan: LogPlan, law: GrowthLaw, high: Floats, low: Floats, length: float) -> Floats:
    return law.rate(KCycle(high, low, np.array([length]), plan.peak_stress(1.0) * high / (high[0] or 1)))


def _counting_error(plan: LogPlan, cycles: RecordCycles, kinds: Floats, length: float) -> float:
    law, (high, low, counts) = _law(plan, length), kinds
    every = float(_rates(plan, law, cycles.high, cycles.low, length).sum())
    return abs(float(counts @ _rates(plan, law, high, low, length)) / every - 1) if every else 0.0


def _date(start: datetime | None, seconds: float) -> str | None:
    if start is None or seconds > (9000 - start.year) * SECONDS_PER_YEAR:
        return None
    return (start + timedelta(seconds=round(seconds))).isoformat(" ", "minutes")
