"""One way through: case → solves → N(l) by each method → its warnings → risk → result."""

import numpy as np

from striation.analysis.lives.anchored_crack import start_references
from striation.analysis.lives.collapse import standing_path
from striation.analysis.lives.methods import Lives, find_lives
from striation.analysis.lives.outcome import Outcome
from striation.analysis.lives.pairing import paired
from striation.analysis.recording import record, regime_result
from striation.analysis.result import Analysis, Record
from striation.analysis.risk.inspection import inspect
from striation.analysis.risk.scatter import sample_lives, scatter_summary
from striation.analysis.solving.lengths import sample_k
from striation.analysis.solving.solves import Solves
from striation.analysis.solving.workers import Workers
from striation.analysis.validity.codes import Caveat, warning_fields
from striation.analysis.validity.lives import life_warnings
from striation.analysis.validity.risk import inspection_warnings, scatter_warnings
from striation.analysis.validity.slips import start_slip_checks
from striation.analysis.validity.stops import collapse_warnings
from striation.case.case import Case
from striation.kinetics.life import Life


def analyse(case: Case, workers: Workers) -> Analysis:
    solves = Solves.of(case, workers)
    if case.has_solved_tips:
        start_references(case, solves)
    path = standing_path(case, solves)
    if path.final == path.initial:
        fallen = Lives(Outcome(Life(np.array([path.initial]), np.zeros(1), "collapse")))
        caveats = list(collapse_warnings(case, path, "collapse"))
        return Analysis(_with_risk(case, record(case, fallen, []), fallen.main, caveats, workers))
    start_slip_checks(case, solves)
    k = sample_k(case, path, solves)
    if case.model.pair_regimes:
        case, solves = paired(case, solves)

    lives = find_lives(case, path, solves)
    caveats = list(life_warnings(case, path, solves, k, lives))
    result = record(case, lives, [regime_result(case, regime, lives, solves) for regime in case.regimes])
    plastic = case.regimes if case.model.method == "damage" else ()
    fields = {regime.name: [solution.fields for solution in solves.cyclic.principal(regime)] for regime in plastic}
    return Analysis(_with_risk(case, result, lives.main, caveats, workers), fields)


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
