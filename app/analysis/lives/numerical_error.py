"""A run's own estimate of the numerical error in its life, by source.

Each source is an error in some input to the life, times the sensitivity of this life to that input. Errors of
interpolation, of counting and of rough solves are measured in the run. Those of the usual mesh and increments are
allowances, which cover what double refinement changes in the studies of docs/verification.md. The parts are added
without their signs, so the sum is meant as a bound.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from striation.analysis.lives.by_anchor import AnchoredOutcome
from striation.analysis.lives.by_damage import DamageOutcome
from striation.analysis.lives.outcome import Outcome
from striation.analysis.result import LogResult
from striation.case.case import FlawCase, MeshedCase
from striation.kinetics.engine.limits import AssessmentCurve, Fracture
from striation.kinetics.engine.model import Cracks
from striation.kinetics.engine.sensitivity import Sensitivity, lost_to_limit
from striation.kinetics.laws.k_sampling import typical_rate

K_ERROR = 0.002
CORNER_K_ERROR = 0.012  # of a flaw at a sharp corner, where the stress has no bound
HEAT_ERROR = 0.003  # of K and of strains, from the steps in time and the instants that are kept
LIMIT_LOAD_ERROR = 0.015
EQUIVALENT_RANGE_ERROR = 0.003  # of a solve in full, and of the uncracked part's strain
TIP_STRAIN_ERROR = 0.014  # of the first segment's amplitude, in the damage method
STEPS_ERROR = 0.001  # of the life, from its integration
PROBE = 0.005  # the relative change by which a sensitivity is found
DAMAGE_PLACES = 40


@dataclass(frozen=True)
class _Gains:
    """The relative change of the life over that of all K, and over that of all solved strains."""

    k: float = 0.0
    strain: float = 0.0


def error_budget(main: Outcome, logs: Sequence[LogResult]) -> dict[str, float]:
    """Return the share of the life that each source of numerical error may cost.

    It is empty for a life of zero or with no end, and for the published tip, whose mesh is part of that method.
    """
    case = main.crack.case
    if not main.cycles or (case.model.steps_damage and case.model.tip == "published"):
        return {}
    heat = HEAT_ERROR * any(regime.heated for regime in case.regimes) / case.model.refinement
    k_error, gains = _k_error(main) + heat, _gains(main)
    parts = {
        "elastic K": gains.k * k_error,
        "cyclic solves": _cyclic_error(main, gains, heat),
        "interpolation between lengths": _interpolation_error(main),
        "width of the slit": main.budget.slit_error() if isinstance(main, AnchoredOutcome) else 0.0,
        "critical size": _limit_error(main, k_error),
        "logs": _log_error(main, logs, gains),
        "integration": STEPS_ERROR,
    }
    return {source: float(f"{error:.2g}") for source, error in parts.items() if error >= 1e-5}


def _k_error(main: Outcome) -> float:
    """Return the relative error that the mesh leaves in K. A closed form or a table has none that we can know."""
    case = main.crack.case
    if not isinstance(case, MeshedCase):
        return 0.0
    usual = CORNER_K_ERROR if isinstance(case, FlawCase) and case.at_sharp_corner else K_ERROR
    return usual / case.model.refinement + max(main.crack.solves.k.rough_errors.values(), default=0)


def _gains(main: Outcome) -> _Gains:
    """An anchored life follows K only as far as it does not follow the solved tips."""
    if isinstance(main, DamageOutcome):
        return _Gains(strain=_damage_exponent(main))
    sensitivity = Sensitivity.of(main.life, main.rate.model.first_crack)
    speeds = (sensitivity.speeds(main.rate, load) for load in (1, 1 + PROBE))
    by_load = float(np.abs(sensitivity.by_growth(*speeds)).sum()) / PROBE
    if not isinstance(main, AnchoredOutcome):
        return _Gains(k=by_load)
    weights = main.budget.weights
    by_tips = sum(weight for cycle, weight in weights.items() if cycle.task.mesh.length)
    return _Gains(max(by_load - by_tips, 0), sum(weights.values()))


def _damage_exponent(main: DamageOutcome) -> float:
    """Return the power of the strain amplitude that the first segment's damage follows, averaged over the life."""
    life, segment = main.life, main.crack.case.path.segment
    moments = (np.arange(DAMAGE_PLACES) + 0.5) / DAMAGE_PLACES * life.total
    lengths = life.lengths[np.searchsorted(life.cycles, moments) - 1]
    damage = np.zeros((2, DAMAGE_PLACES)) + 1e-300
    for source in (source for kinds in main.sources.values() for source in kinds):
        amplitude = source.table.first_segment(lengths, segment)
        for row, factor in zip(damage, (1, 1 + PROBE), strict=True):
            row += source.share * source.lives.damage_per_cycle(factor * amplitude, lengths + segment / 2)
    return float(np.mean(2 * (damage[1] - damage[0]) / damage.sum(axis=0))) / PROBE


def _cyclic_error(main: Outcome, gains: _Gains, heat: float) -> float:
    """Return what the meshes and increments of the cyclic solves may cost, with those that stayed rough."""
    refinement = main.crack.case.model.refinement
    if isinstance(main, AnchoredOutcome):
        rough = sum(main.budget.rough_errors(main.tips).values())
        return gains.strain * (EQUIVALENT_RANGE_ERROR / refinement + heat) + rough
    return gains.strain * (TIP_STRAIN_ERROR / refinement + heat) if main.crack.solves.plans.solved else 0.0


def _interpolation_error(main: Outcome) -> float:
    """Return what interpolating K, and the solved tips, between crack lengths may cost."""
    if isinstance(main, DamageOutcome):
        return max((float(np.abs(errors).sum()) for errors in main.length_errors), default=0.0)
    error = 0.0
    if sampled := main.crack.sampled_k:
        errors, weights = sampled.sampling.errors(typical_rate, sampled.reach)
        error = float(errors @ weights) * (1 - (main.initiation_cycles or 0) / main.life.total)
    if isinstance(main, AnchoredOutcome):
        error += sum(float(np.abs(main.budget.length_errors(number)).sum()) for number in range(len(main.tips.tables)))
    return error


def _log_error(main: Outcome, logs: Sequence[LogResult], gains: _Gains) -> float:
    """Return what the logs' shortcuts cost, as each measured them: counting, superposition and groups of cycles."""
    grouping = [error for plan in main.crack.solves.plans.logs for error in plan.grouping_errors.values()]
    of_k = ((log.counting_error or 0) + gains.k * (log.superposition_error or 0) for log in logs)
    return max(of_k, default=0) + gains.strain * float(np.mean(grouping or 0))


def _limit_error(main: Outcome, k_error: float) -> float:
    """Return what is lost if the limits come earlier, by the errors of K and of a solved limit load.

    A section that stands to the end is not searched for its limit load, so collapse counts only where it is the stop.
    """
    life, lost = main.life, [0.0]
    for limit in main.limits.service if k_error else ():
        load_error = LIMIT_LOAD_ERROR / main.crack.case.model.refinement
        if isinstance(limit, AssessmentCurve):  # the curve falls about as the square of Lr
            lr = float(np.max(limit.model.assessment_points(Cracks.of(life.sizes[-1:])).lr))
            lost.append(lost_to_limit(life, limit, 1 + k_error + load_error * min(lr, 1) ** 2))
        elif isinstance(limit, Fracture):
            lost.append(lost_to_limit(life, limit, 1 + k_error))
        elif life.stop == limit.stop:
            lost.append(lost_to_limit(life, limit, 1 + load_error))
    return max(lost)
