"""One way through: case → solves → N(l) by each method → its warnings → risk → result."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from striation.analysis.decisions import Risk
from striation.analysis.flaws.life import FlawOutcome, flaw_lives
from striation.analysis.lives.anchored_crack import start_references
from striation.analysis.lives.ends.collapse import standing_path
from striation.analysis.lives.ends.limits import ThroughLimits, through_limits
from striation.analysis.lives.methods import Lives, find_lives
from striation.analysis.lives.origins.surface_map import led_by, placed, surface_map
from striation.analysis.lives.outcome import Outcome
from striation.analysis.lives.pairing import paired
from striation.analysis.recording.assessment import through_assessment
from striation.analysis.recording.courses import with_courses
from striation.analysis.recording.flaws import flaw_record
from striation.analysis.recording.logs import log_result
from striation.analysis.recording.once import along_track, once_result
from striation.analysis.recording.record import record, regime_result
from striation.analysis.result import Analysis, OnceResult, Origin, Record
from striation.analysis.solving.lengths import sample_k
from striation.analysis.solving.plans.logged import LogPlan
from striation.analysis.solving.solves import Solves
from striation.analysis.solving.workers import Workers
from striation.analysis.validity.codes import Caveat, caveats_of, warning_fields
from striation.analysis.validity.lives import flaw_life_warnings, life_warnings
from striation.analysis.validity.logs import log_warnings, once_warnings, overlaid_warnings
from striation.analysis.validity.methods.flaws import assessment_warnings
from striation.analysis.validity.schedules import residual_stress_warnings
from striation.analysis.validity.slips import start_slip_checks
from striation.analysis.validity.stops import collapse_warnings
from striation.analysis.validity.whole_sections import origin_warnings, pin_warnings, rival_warnings
from striation.case.case import Case, FlawCase, UnplacedCase
from striation.errors import InputError, SolveError
from striation.kinetics.life import Life, Stop
from striation.kinetics.path import CrackPath
from striation.solver.cracks.fields import Fields

MAP_ERROR = 2.0  # allowed for in the cycles to a first crack by Neuber's rule


def analyse(case: Case, workers: Workers) -> Analysis:
    if isinstance(case, UnplacedCase):
        return _from_worst_place(case, workers)
    (once, alone), solves = _under_once(case, workers), Solves.of(case, workers)
    failed = next((own.stop for own in once if own.fails), None)
    if isinstance(case, FlawCase):
        found = _of_flaw(case, solves, failed)
        once = [
            along_track(case, regime, own, found.main, workers) for regime, own in zip(case.once, once, strict=True)
        ]
    else:
        found = _of_crack(case, solves, failed, max((own.k_max_mpa_sqrt_m or 0 for own in once), default=0))
    plans = [plan for plan in found.solves.plans.loaded if isinstance(plan, LogPlan) and found.result.regimes]
    paced = [log_result(plan, found.main, found.solves) for plan in plans]
    logs = [log for log, _ in paced]
    caveats = [
        *found.caveats,
        *once_warnings(once, alone),
        *overlaid_warnings(logs),
        *residual_stress_warnings(case),
        *pin_warnings(case),
    ]
    caveats += [caveat for plan, own in zip(plans, logs, strict=True) for caveat in log_warnings(plan, own)]
    result = with_courses(found.result, found.main, found.solves).model_copy(update={"once": once, "logs": logs})
    if result.years is not None:  # within a block, a log's damage may come early
        result = result.model_copy(update={"years": min([result.years, *(own.limit_years or 0 for own in logs)])})
    if breaking := next((run for own, run in zip(once, alone, strict=True) if own.fails), None):
        result = result.model_copy(update={"assessment": breaking.assessment})
    risk = Risk(found.case, found.main, [pace for _, pace in paced], lambda own: _under_once(own, workers)[0], workers)
    return Analysis(risk.added_to(result, caveats), found.fields)


def _under_once(case: Case, workers: Workers) -> tuple[list[OnceResult], list[Record]]:
    """With the run under each alone."""
    alone = [analyse(case.under(regime), workers).result for regime in case.once]
    return [once_result(case, *own) for own in zip(case.once, alone, strict=True)], alone


def _from_worst_place(case: UnplacedCase, workers: Workers) -> Analysis:
    (mapped, starts), runs, not_run = surface_map(case, workers), list[tuple[Origin, Analysis]](), []

    def life(run: Analysis) -> float:
        return math.inf if run.result.cycles is None else run.result.cycles

    forms = not case.path.initial and case.model.steps_damage
    for start in starts:
        if forms and any((start.cycles or math.inf) > MAP_ERROR * life(run) for _, run in runs):
            continue  # the part is gone before a crack forms here
        try:
            runs.append((start, analyse(replace(placed(case, start), scatter=None, inspection=None), workers)))
        except (InputError, SolveError):
            if not runs:
                raise
            not_run.append(start)

    runs.sort(key=lambda own: life(own[1]))
    run = analyse(placed(case, runs[0][0]), workers) if case.scatter or case.inspection else runs[0][1]
    origins = led_by(mapped, [(start, life(own)) for start, own in runs])
    rivals = rival_warnings([(start, own.result) for start, own in runs])
    warnings = warning_fields([*caveats_of(run.result), *origin_warnings(case, origins, not_run), *rivals])
    return replace(run, result=run.result.model_copy(update={"origins": origins, **warnings}))


class _Found(NamedTuple):
    case: Case
    """With the pairs between its regimes."""
    solves: Solves
    result: Record
    main: Outcome
    caveats: list[Caveat]
    fields: dict[str, list[Fields]]


def _of_crack(case: Case, solves: Solves, failed: Stop | None, first_overload: float) -> _Found:
    if case.has_solved_tips:
        start_references(case, solves)
    standing, limits = standing_path(case, solves), through_limits(case, solves.workers)
    path, ending = _usable_path(case, standing, limits)
    assessed = {"assessment": through_assessment(case, limits, solves.plans, solves.workers) if limits else None}
    if failed or path.final == path.initial:
        fallen = Lives(Outcome(Life(np.array([path.initial]), np.zeros(1), failed or ending)))
        caveats = [*(() if failed else collapse_warnings(case, path, ending)), *assessment_warnings(case)]
        return _Found(case, solves, record(case, fallen, []).model_copy(update=assessed), fallen.main, caveats, {})
    start_slip_checks(case, solves)
    k = sample_k(case, path, solves)
    if case.model.pair_regimes:
        case, solves = paired(case, solves)

    lives = find_lives(case, path, ending, solves, first_overload)
    caveats = list(life_warnings(case, path, solves, k, lives))
    result = record(case, lives, [regime_result(case, regime, lives, solves) for regime in case.regimes])
    plastic = case.regimes if case.model.method == "damage" else ()
    fields = {regime.name: [solution.fields for solution in solves.cyclic.principal(regime)] for regime in plastic}
    return _Found(case, solves, result.model_copy(update=assessed), lives.main, caveats, fields)


def _of_flaw(case: FlawCase, solves: Solves, failed: Stop | None) -> _Found:
    start_slip_checks(case, solves)
    lives = flaw_lives(case, solves, failed)
    main = lives.main
    assert isinstance(main, FlawOutcome)
    return _Found(case, solves, flaw_record(case, lives, main), main, list(flaw_life_warnings(case, lives, main)), {})


def _usable_path(case: Case, standing: CrackPath, limits: ThroughLimits | None) -> tuple[CrackPath, Stop]:
    """With what ends it."""
    critical = limits.critical() if limits else None
    if limits and critical is not None and critical <= standing.final:
        return replace(standing, final=critical), limits.stop
    return standing, "final-length" if standing == case.path else "collapse"
