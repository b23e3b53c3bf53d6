"""Calibrating a case on measured growth."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import get_args

import numpy as np

from striation.analysis.calibration.laws import compare_anchor, fit_generic, fit_law
from striation.analysis.calibration.rates import checked_rates, rates_of_record
from striation.analysis.calibration.result import Calibration, Fit
from striation.analysis.calibration.segment import fit_segment
from striation.analysis.solving.workers import Progress, Workers
from striation.case.building.whole_case import CaseSource, load_case
from striation.case.case import Case
from striation.case.reading.measurements import load_rates, load_record
from striation.errors import InputError


def calibrate(
    case_or_path: Case | CaseSource,
    points: Sequence[Sequence[float]] | str | os.PathLike[str] | None = None,
    *,
    record: str | os.PathLike[str] | None = None,
    fit: Fit = "segment",
    cache: bool = True,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> Calibration:
    """Fit the segment length, or a growth law, to measured rates. Raises InputError or SolveError.

    Args:
        case_or_path: It gives the material, the stress state, the model's options and the temperature.
        points: Rows of ΔK in MPa·√m, R and the rate in m per cycle; or the path of a table of them.
        record: In their place, the path of a table of length against cycles, measured on this very case.
        fit: "segment", "generic", "paris" or "walker"; or "none" to compare the case's own with the rates.
        cache, jobs, progress: As for `run`.
    """
    case = case_or_path if isinstance(case_or_path, Case) else load_case(case_or_path)
    if (points is None) == (record is None):
        raise InputError("give either measured rates or a record of length against cycles")
    if fit not in get_args(Fit):
        raise InputError(f'there is no fit "{fit}"; use one of: {", ".join(get_args(Fit))}')
    with Workers(jobs, progress, cache) as workers:
        if record is not None:
            rates = rates_of_record(case, *load_record(Path(record)), workers)
        elif isinstance(points, str | os.PathLike):
            rates = checked_rates(*load_rates(Path(points)).T)
        else:
            try:
                columns = np.array(points, dtype=np.float64).reshape(len(np.asarray(points)), 3).T
            except (TypeError, ValueError):
                raise InputError("each measured point must be three numbers: ΔK, R and the rate") from None
            rates = checked_rates(*columns)
        if fit == "paris" or fit == "walker":
            return fit_law(fit, rates)
        if fit == "generic":
            return fit_generic(case, rates)
        if fit == "none" and case.model.anchored:
            return compare_anchor(case, rates)
        return fit_segment(case, rates, fit == "none", workers)
