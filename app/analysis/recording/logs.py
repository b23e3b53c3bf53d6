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
from striation.materials.elasticity import Floats
from striation.materials.growth.law import GrowthLaw, KCycle
from striation.materials.growth.power_laws import any_law

LISTED_EVENTS = 10
CALENDAR_POINTS = 300


def log_result(plan: LogPlan, main: Outcome, solves: Solves) -> LogResult:
    case, regime, life, times = plan.case, plan.regime, main.life, plan.states.times
    length = float(np.interp(0.5 / regime.passes, life.cycles, life.lengths)) or case.first_crack
    cycles, instants = _counted(plan, main, solves, length)
    growth = _rates(plan, _law(plan, length), cycles.high, cycles.low, length)
    growth = growth if growth.any() else _rates(plan, any_law(), cycles.high, cycles.low, length) + 1e-300
    peaks, valleys = times[instants[cycles.peaks]], times[instants[cycles.valleys]]

    # A cycle has done its work by its peak, so within a block the life is used up in that order.
    order, period = (
        np.argsort(peaks),
        1 / (regime.passes * case.cycles_per_year) if case.cycles_per_year else regime.years,
    )
    moments, used = np.r_[0, peaks[order] / times[-1], 1], np.r_[0, np.cumsum(growth[order]) / growth.sum(), 1]

    def length_at(years: Floats) -> Floats:
        whole, part = np.divmod(years / period, 1)
        blocks = whole + used[np.searchsorted(moments, part, side="right") - 1]
        return np.asarray(np.interp(blocks / regime.passes, life.cycles, life.lengths))

    blocks, limit = life.cycles[-1] * regime.passes, None
    if main.cycles is not None:
        limit = period * float(blocks // 1 + moments[np.searchsorted(used, blocks % 1)])
    last = period if limit is None else limit
    calendar = np.union1d(*(np.linspace(0, end, CALENDAR_POINTS) for end in (min(period, last), last)))
    return LogResult(
        regime=regime.name,
        start_date=_date(regime.start, 0),
        years=regime.years,
        length_at_end_mm=float(length_at(np.array(period))) if limit is None or blocks >= 1 else None,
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
        counting_error=_counting_error(plan, solves),
        grouping_error=max(plan.grouping_errors, default=None),
    )


def _counted(plan: LogPlan, main: Outcome, solves: Solves, length: float) -> tuple[RecordCycles, np.ndarray]:
    """With the record's instants that they are counted on. Of a flaw, those of its most loaded point."""
    if not isinstance(main, FlawOutcome):
        return plan.counted_near(solves.k.solved, length), np.arange(len(plan.states.times))
    flaw, loading = main.track[[np.abs(main.track.length - length).argmin()]], main.model.limits.loading
    cells, own = weights(flaw, loading.edges), loading.regimes[plan.case.regimes.index(plan.regime)]
    k = (own.k(own.service, cells, loading.wetted(flaw, cells)) + (cells @ own.resting)[..., None])[0]
    return RecordCycles.of(k[np.ptp(k, axis=1).argmax()]), plan.key.instants


def _law(plan: LogPlan, length: float) -> GrowthLaw:
    laws = plan.case.laws.get(plan.case.model.method)
    return laws.at(length) if laws else plan.case.anchors.at(length)[1]


def _rates(plan: LogPlan, law: GrowthLaw, high: Floats, low: Floats, length: float) -> Floats:
    return law.rate(KCycle(high, low, np.array([length]), plan.peak_stress(1.0) * high / (high[0] or 1)))


def _counting_error(plan: LogPlan, solves: Solves) -> float | None:
    if (k := solves.k.solved.get(plan.regime)) is None:
        return None
    errors = [0.0]
    for length, own in zip(k.lengths.tolist(), plan.counted(k), strict=True):
        law, (high, low, _) = _law(plan, length), own.kinds
        if every := float(_rates(plan, law, own.high, own.low, length).sum()):
            errors.append(abs(float(kind_counts(own.instants) @ _rates(plan, law, high, low, length)) / every - 1))
    return max(errors)


def _date(start: datetime | None, seconds: float) -> str | None:
    if start is None or seconds > (9000 - start.year) * SECONDS_PER_YEAR:
        return None
    return (start + timedelta(seconds=round(seconds))).isoformat(" ", "minutes")
