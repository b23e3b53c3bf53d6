"""The failure assessment diagram of a result."""

import math
from dataclasses import replace

import numpy as np

from striation.analysis.flaws.life import FlawOutcome, track_to_critical
from striation.analysis.lives.ends.limits import ThroughLimits, through_limits
from striation.analysis.result import AssessedPoint, Assessment
from striation.analysis.solving.plans.plan import LoadedPlan
from striation.analysis.solving.plans.plans import Plans
from striation.analysis.solving.workers import Workers
from striation.case.case import Case, FlawCase, MeshedCase
from striation.kinetics.assessment.demand import Demand
from striation.kinetics.flaws.wall import Flaws
from striation.kinetics.flaws.weights import weights
from striation.materials.elasticity import Floats

TRACK_POINTS = 40
CURVE_POINTS = 120
SHRINK = 50  # times: how far below a crack that is past the curve the critical size is sought


def through_assessment(case: Case, limits: ThroughLimits, plans: Plans, workers: Workers) -> Assessment | None:
    found = _through(case, limits, plans)
    least = (
        0.2 * case.span if isinstance(case, MeshedCase) and case.section.mouth_length else case.path.initial / SHRINK
    )
    if not (found and found.load_reserve is not None and found.load_reserve < 1 and 0 < least < case.path.initial):
        return found
    smaller = replace(case, path=replace(case.path, initial=least))
    theirs = through_limits(smaller, workers)
    return _with_critical(found, _through(smaller, theirs, plans) if theirs else None)


def flaw_assessment(case: FlawCase, main: FlawOutcome) -> Assessment | None:
    if not case.assessment:
        return None
    limits, (track, critical) = main.model.limits, track_to_critical(main)

    def of(flaws: Flaws, on_curve: bool) -> Assessment | None:
        """A flaw that fails as it reaches the surface keeps the length by which it would be found."""
        surfaced, lengths = flaws.opened(), flaws.length.copy()
        if on_curve and len(lengths) > 1 and flaws.embedded[-2] and not flaws.embedded[-1]:
            lengths[-1] = lengths[-2]
        demand = limits.demand(surfaced, weights(surfaced, limits.loading.edges))
        return _assessment(case, main.solves.plans, demand, lengths, surfaced, on_curve)

    found = of(track, critical)
    if not (found and critical and main.life.cycles[-1] == 0 and main.life.stop == "assessment"):
        return found
    smaller = case.flaws(case.path.initial * np.geomspace(1 / SHRINK, 1, 400))
    uses = limits.nominal_uses(smaller)["assessment"]
    return _with_critical(found, of(smaller[: max(int(np.argmax(uses >= 1)), 1)], True))


def _with_critical(found: Assessment, smaller: Assessment | None) -> Assessment:
    """For a crack that starts past the curve."""
    if not (smaller and smaller.critical):
        return found
    return found.model_copy(update={"critical": smaller.critical, "critical_length_mm": smaller.critical_length_mm})


def _through(case: Case, limits: ThroughLimits, plans: Plans) -> Assessment | None:
    critical = limits.critical()
    last = critical or (limits.lengths[-1] if math.isfinite(case.span) else case.path.final)
    reached = int(np.searchsorted(limits.lengths, last)) + 1
    lengths = np.minimum(limits.lengths[:reached], critical or math.inf)
    return _assessment(case, plans, limits.demand[:reached], lengths, None, critical is not None)


def _assessment(
    case: Case, plans: Plans, demand: Demand, lengths: Floats, flaws: Flaws | None, ends_on_curve: bool
) -> Assessment | None:
    if not (curve := case.failure_curve):
        return None
    worst, kr = demand.use(curve).round(9).argmax(axis=1), demand.kr

    def point(step: int) -> AssessedPoint:
        at, occasion = (step, worst[step]), demand.occasions[worst[step]]
        plan = plans[case.regimes[occasion.regime]]
        times = plan.times if isinstance(plan, LoadedPlan) else None
        return AssessedPoint(
            length_mm=lengths[step],
            half_length_mm=flaws.half_length[step] if flaws else None,
            lr=demand.lr[at],
            kr=kr[at],
            regime=plan.regime.name,
            instant=int(occasion.instant) + 1,
            time_s=None if times is None else np.interp(occasion.instant, range(len(times)), times),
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
