"""The failure assessment diagram of a result."""

import math

import numpy as np

from striation.analysis.flaws.life import FlawOutcome, track_to_critical
from striation.analysis.lives.limits import ThroughLimits
from striation.analysis.result import AssessedPoint, Assessment
from striation.analysis.solving.plans.plans import Plans
from striation.analysis.solving.plans.scheduled import SchedulePlan
from striation.case.case import Case, FlawCase
from striation.kinetics.assessment.demand import Demand
from striation.kinetics.flaws.wall import Flaws
from striation.kinetics.flaws.weights import weights
from striation.materials.elasticity import Floats

TRACK_POINTS = 40
CURVE_POINTS = 120


def through_assessment(case: Case, limits: ThroughLimits, plans: Plans) -> Assessment | None:
    critical = limits.critical()
    reached = (
        int(
            np.searchsorted(
                limits.lengths, critical or (limits.lengths[-1] if math.isfinite(case.span) else case.path.final)
            )
        )
        + 1
    )
    lengths = np.minimum(limits.lengths[:reached], critical or math.inf)
    return _assessment(case, plans, limits.demand[:reached], lengths, None, critical is not None)


def flaw_assessment(case: FlawCase, main: FlawOutcome) -> Assessment | None:
    if not case.assessment:
        return None
    (track, critical), limits = track_to_critical(main), main.model.limits
    demand = limits.demand(track, weights(track, limits.loading.edges))
    return _assessment(case, main.solves.plans, demand, track.length, track, critical)


def _assessment(
    case: Case, plans: Plans, demand: Demand, lengths: Floats, flaws: Flaws | None, ends_on_curve: bool
) -> Assessment | None:
    if not (curve := case.failure_curve):
        return None
    worst, kr = demand.use(curve).round(9).argmax(axis=1), demand.kr

    def point(step: int) -> AssessedPoint:
        at, occasion = (step, worst[step]), demand.occasions[worst[step]]
        plan = plans[case.regimes[occasion.regime]]
        timed = isinstance(plan, SchedulePlan) and plan.regime.schedule.timed and plan.planned
        return AssessedPoint(
            length_mm=lengths[step],
            half_length_mm=flaws.half_length[step] if flaws else None,
            lr=demand.lr[at],
            kr=kr[at],
            regime=plan.regime.name,
            instant=occasion.instant + 1,
            time_s=timed.times[occasion.instant] if timed else None,
            temperature_c=demand.temperature[at],
            toughness_mpa_sqrt_m=demand.toughness[at],
            point=flaws.point_name(step, occasion.point) if flaws else "tip",
        )

    track = [
        point(step)
        for step in np.unique(
            np.searchsorted(lengths, np.linspace(lengths[0], lengths[-1], TRACK_POINTS)[:-1])
        ).tolist()
    ]
    track += [point(len(lengths) - 1)] * (len(lengths) > 1)
    lr = np.union1d(np.linspace(0, curve.cut_off, CURVE_POINTS), [1])
    return Assessment(
        curve=curve.name,
        critical_length_mm=lengths[-1] if ends_on_curve else None,
        load_reserve=demand[:1].reserve(curve),
        initial=track[0],
        critical=track[-1] if ends_on_curve else None,
        track=track,
        curve_lr=[*lr.tolist(), curve.cut_off],
        curve_kr=[*curve.kr(lr).tolist(), 0.0],
    )
