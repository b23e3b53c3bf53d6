"""Calibrating a case on measured growth."""

import math
import os
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, get_args

import numpy as np

from striation.analysis.calibration.laws import compare_anchor, fit_generic, fit_law
from striation.analysis.calibration.measured import Window, measured_rates, measured_records, measured_table
from striation.analysis.calibration.result import Calibration, Fit
from striation.analysis.calibration.segment import fit_segment
from striation.analysis.solving.workers import Progress, Workers
from striation.case.building.build import CaseSource, load_case
from striation.case.case import Case, FlawCase, UnplacedCase
from striation.case.reading.tables.reading import TableFile
from striation.errors import InputError
from striation.materials.growth.fitting import Rates


def calibrate(
    case_or_path: Case | CaseSource,
    points: Sequence[Sequence[float]] | str | os.PathLike[str] | None = None,
    *,
    record: str | os.PathLike[str] | None = None,
    fit: Fit = "segment",
    columns: Sequence[str] | None = None,
    window: tuple[float, float] | None = None,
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
        columns: The headings of either table in their order, like `["specimen", "kilocycles", "length (in)"]`.
        window: The lowest and highest ΔK to fit, in MPa·√m.
        cache, jobs, progress: As for `run`.
    """
    case = case_or_path if isinstance(case_or_path, Case) else load_case(case_or_path)
    if isinstance(case, FlawCase) and record is not None:
        raise case.origin.error("crack.shape", "a record is of a through crack; give its specimen as the case")
    if isinstance(case, UnplacedCase):
        raise case.origin.error("geometry.mouth", "is missing; a calibration needs the place of its crack")
    if (points is None) == (record is None):
        raise InputError("give either measured rates or a record of length against cycles")
    if fit not in get_args(Fit):
        raise InputError(f'there is no fit "{fit}"; use one of: {", ".join(get_args(Fit))}')
    path, within = points if record is None else record, _checked_window(window)
    file = (
        TableFile(Path(path), _checked_columns(columns), by_flag=True) if isinstance(path, str | os.PathLike) else None
    )
    if columns is not None and file is None:
        raise InputError("columns names those of a table file; remove it")
    with Workers(jobs, progress, cache) as workers:
        if file is None:
            measured = measured_rates(_rates_of(points), within)
        else:
            measured = measured_records(case, file, within, workers) if record else measured_table(case, file, within)
        if fit == "paris" or fit == "walker":
            found = fit_law(fit, measured)
        elif fit == "generic":
            found = fit_generic(case, measured)
        elif fit == "none" and case.model.anchored:
            found = compare_anchor(case, measured)
        else:
            found = fit_segment(case, measured, fit == "none", workers)
    return found.model_copy(update={"files": list(file.readings[0].sentences())}) if file else found


def _rates_of(points: Any) -> Rates:
    try:
        return Rates(*np.array(points, dtype=np.float64).reshape(len(np.asarray(points)), 3).T)
    except (TypeError, ValueError):
        raise InputError("each measured point must be three numbers: ΔK, R and the rate") from None


def _checked_columns(columns: Sequence[str] | None) -> list[str] | None:
    if isinstance(columns, str):
        raise InputError('columns must be a list of headings, like ["cycles", "length (mm)"]')
    return None if columns is None else [str(heading).strip() for heading in columns]


def _checked_window(window: Any) -> Window:
    with suppress(TypeError, ValueError):
        low, high = map(float, (0, math.inf) if window is None else window)
        if 0 <= low < high:
            return low, high
    raise InputError(f"the window is {window}, but must be the lowest and then the highest ΔK, in MPa·√m")
