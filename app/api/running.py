"""Running one case."""

import os
from pathlib import Path

from striation.analysis.analyse import analyse
from striation.analysis.refinement import checked, refined
from striation.analysis.solving.workers import Progress, Workers
from striation.api.result import Result
from striation.case.building.build import CaseSource, load_case
from striation.case.case import Case
from striation.report.folder import check_folder, replacing_results
from striation.report.plotting import log_undrawn
from striation.report.write import write_results


def run(
    case_or_path: Case | CaseSource,
    *,
    out: str | os.PathLike[str] | None = None,
    report: bool = True,
    check: bool = False,
    cache: bool = True,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> Result:
    """Compute the life of a case. Raises InputError or SolveError.

    Args:
        case_or_path: A case file's path, a mapping with the same keys, or what `load_case` returned.
        out: A folder for the result files. Without it, none are written.
        report: Whether that folder also gets the report and the plots.
        check: Whether to repeat the run at double refinement, to test its estimate of the numerical error.
        cache: Whether to reuse and keep solutions.
        jobs: How many solves run at once; by default, one for each core.
        progress: Called with the number of solves done and the number planned so far.
    """
    case = case_or_path if isinstance(case_or_path, Case) else load_case(case_or_path)
    finer = refined(case) if check else None
    if out is not None:
        check_folder(Path(out), case.input_files)
    with Workers(jobs, progress, cache) as workers:
        analysis = analyse(case, workers)
        if finer:
            analysis = checked(analysis, finer, workers)
    if out is not None:
        with replacing_results(Path(out), case.input_files) as folder:
            failures = write_results(analysis, folder, report)
        log_undrawn(failures)
    return Result._of(analysis)
