"""The numerical error of a life, from the same run at double refinement."""

from dataclasses import replace

from striation.analysis.analyse import analyse
from striation.analysis.results.record import Analysis, Check
from striation.analysis.solving.workers import Workers
from striation.case.case import Case
from striation.case.checks.whole_case import check_case

ALLOWED_ERROR = 0.07


def refined(case: Case) -> Case:
    """Raises InputError if that is too large."""
    doubled = {"refinement": 2 * case.model.refinement, "increments": 2 * (case.model.increments or 0) or None}
    finer = replace(case, scatter=None, model=case.model.model_copy(update=doubled))
    check_case(finer)
    return finer


def checked(analysis: Analysis, finer: Case, workers: Workers) -> Analysis:
    ours = analysis.result
    theirs = analyse(finer, workers).result
    error = ours.cycles / theirs.cycles - 1 if ours.cycles is not None and theirs.cycles else None
    warnings = list(ours.warnings)
    if not finer.meshed:
        warnings.append("Nothing is meshed, so the check at double refinement says nothing of your tables' errors.")
    if theirs.stop != ours.stop or abs(error or 0) > ALLOWED_ERROR:
        change = f'ends in "{theirs.stop}"' if theirs.stop != ours.stop else f"differs by {abs(error or 0):.0%}"
        warnings.append(f"The life has not converged: at double refinement it {change}. Raise model.refinement.")
    check = Check(cycles=theirs.cycles, stop=theirs.stop, error=error)
    return replace(analysis, result=ours.model_copy(update={"check": check, "warnings": warnings}))
