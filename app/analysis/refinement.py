"""The numerical error of a life, from the same run at double refinement."""

from dataclasses import replace

from striation.analysis.analyse import analyse
from striation.analysis.result import Analysis, Check
from striation.analysis.solving.workers import Workers
from striation.analysis.validity.codes import caveats_of, warning_fields
from striation.analysis.validity.numerics import refinement_warnings
from striation.case.case import Case
from striation.case.checks.all_checks import check_case


def refined(case: Case) -> Case:
    """Double the refinement of meshes, increments, lengths and steps. Raises InputError if that is too large."""
    doubled = {"refinement": 2 * case.model.refinement, "increments": 2 * (case.model.increments or 0) or None}
    finer = replace(case, scatter=None, inspection=None, model=case.model.model_copy(update=doubled))
    check_case(finer)
    return finer


def checked(analysis: Analysis, finer: Case, workers: Workers) -> Analysis:
    """Add to a run the life of its refined case, and a warning if that differs much."""
    ours = analysis.result
    theirs = analyse(finer, workers).result
    error = ours.cycles / theirs.cycles - 1 if ours.cycles is not None and theirs.cycles else None
    check = Check(cycles=theirs.cycles, stop=theirs.stop, error=error)
    warnings = warning_fields(
        [
            *caveats_of(ours),
            *refinement_warnings(bool(ours.part) and len(finer.tabulated) < len(finer.regimes), ours.stop, check),
        ]
    )
    return replace(analysis, result=ours.model_copy(update={"check": check, **warnings}))
