"""One way through: case → solves → N(l) by each method → its warnings → risk → result."""

from dataclasses import replace

import numpy as np

from striation.analysis.flaws.life import FlawOutcome, flaw_lives
from striation.analysis.lives.anchored_crack import start_references
from striation.analysis.lives.collapse import standing_path
from striation.analysis.lives.limits import ThroughLimits, through_limits
from striation.analysis.lives.methods import Lives, find_lives
from striation.analysis.lives.origins import placed, surface_map
from striation.analysis.lives.outcome import Outcome
from striation.analysis.lives.pairing import paired
from striation.analysis.recording.assessment import through_assessment
from striation.analysis.recording.flaws import flaw_record
from striation.analysis.recording.record import record, regime_result
from striation.analysis.result import Analysis, Record
from striation.analysis.risk.inspection import inspect
from striation.analysis.risk.scatter import sample_lives, scatter_summary
from striation.analysis.solving.lengths import sample_k
from striation.analysis.solving.solves import Solves
from striation.analysis.solving.workers import Workers
from striation.analysis.validity.codes import Caveat, caveats_of, warning_fields
from striation.analysis.validity.flaws import assessment_warnings
from striation.analysis.validity.lives import flaw_life_warnings, life_warnings
from striation.analysis.validity.risk import inspection_warnings, scatter_warnings
from striation.analysis.validity.slips import start_slip_checks
from striation.analysis.validity.stops import collapse_warnings
from striation.analysis.validity.whole_sections import origin_warnings
from striation.case.case import Case, FlawCase, UnplacedCase
from striation.kinetics.life import Life, Stop
from striation.kinetics.path import CrackPath


def analyse(case: Case, workers: Workers) -> Analysis:
    if isinstance(case, UnplacedCase):
        origins = surface_map(case, workers)
        found = analyse(placed(case, origins), workers)
        warnings = warning_fields([*caveats_of(found.result), *origin_warnings(case, origins)])
        return replace(found, result=found.result.model_copy(update={"origins": origins, **warnings}))
    solves = Solves.of(case, workers)
    if isinstance(case, FlawCase):
        return _analyse_flaw(case, solves)
    if case.has_solved_tips:
        start_references(case, solves)
    standing, limits = standing_path(case, solves), through_limits(case, workers)
    path, ending = _usable_path(case, standing, limits)
    assessed = {"assessment": through_assessment(case, limits, solves.plans, workers) if limits else None}
    if path.final == path.initial:
        fallen = Lives(Outcome(Life(np.array([path.initial]), np.zeros(1), ending)))
        caveats = [*collapse_warnings(case, path, ending), *assessment_warnings(case)]
        return Analysis(
            _with_risk(case, record(case, fallen, []).model_copy(update=assessed), fallen.main, caveats, workers)
        )
    start_slip_checks(case, solves)
    k = sample_k(case, path, solves)
    if case.model.pair_regimes:
        case, solves = paired(case, solves)

    lives = find_lives(case, path, ending, solves)
    caveats = list(life_warnings(case, path, solves, k, lives))
    result = record(case, lives, [regime_result(case, regime, lives, solves) for regime in case.regimes]).model_copy(
        update=assessed
    )
    plastic = case.regimes if case.model.method == "damage" else ()
    fields = {regime.name: [solution.fields for solution in solves.cyclic.principal(regime)] for regime in plastic}
    return Analysis(_with_risk(case, result, lives.main, caveats, workers), fields)


def _analyse_flaw(case: FlawCase, solves: Solves) -> Analysis:
    start_slip_checks(case, solves)
    lives = flaw_lives(case, solves)
    main = lives.main
    assert isinstance(main, FlawOutcome)
    caveats = list(flaw_life_warnings(case, lives, main))
    return Analysis(_with_risk(case, flaw_record(case, lives, main), main, caveats, solves.workers))


def _usable_path(case: Case, standing: CrackPath, limits: ThroughLimits | None) -> tuple[CrackPath, Stop]:
    """With what ends it."""
    critical = limits.critical() if limits else None
    if limits and critical is not None and critical <= standing.final:
        return replace(standing, final=critical), limits.stop
    return standing, "final-length" if standing == case.path else "collapse"


def _with_risk(case: Case, result: Record, main: Outcome, caveats: list[Caveat], workers: Workers) -> Record:
    decisions = scatter = None
    if case.inspection:
        inspected = inspect(case, case.inspection, main, workers)
        decisions = inspected.decisions if inspected else None
        caveats = [*caveats, *inspection_warnings(case, case.inspection, inspected)]
    if case.scatter:
        sampled = sample_lives(case, case.scatter, main, workers)
        scatter, caveats = scatter_summary(case, case.scatter, sampled.lives), [*caveats, *scatter_warnings(sampled)]
    return result.model_copy(update={"decisions": decisions, "scatter": scatter, **warning_fields(caveats)})
