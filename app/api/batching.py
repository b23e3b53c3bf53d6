"""Running many cases."""

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from pathlib import Path
from typing import Any

import numpy as np

from striation.analysis.result import Growth, Record
from striation.analysis.solving.fingerprint import versions
from striation.analysis.solving.workers import Progress, job_count
from striation.batches.cluster import run_on_cluster
from striation.batches.job import Job, JobResult
from striation.batches.local import run_locally
from striation.batches.summary import MOST_LINES, BatchRow, write_summary
from striation.batches.sweep import Variant, variants
from striation.case.building.build import CaseSource
from striation.case.case import Case
from striation.errors import InputError, SolveError
from striation.report.folder import check_folder, replacing_results
from striation.report.page import has_whole_report
from striation.report.plotting import log_undrawn
from striation.report.write import read_record


def batch(
    cases: CaseSource | Sequence[CaseSource],
    out: str | os.PathLike[str],
    *,
    sweep: Mapping[str, Sequence[Any]] | None = None,
    report: bool = False,
    cache: bool = True,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> list[BatchRow]:
    """Run each case into a folder of its own, and summarise them. A case that fails only gets a row that says so.

    Args:
        cases: Paths of case files, or mappings with the same keys.
        out: The batch's folder. Cases that are already finished there are not run again.
        sweep: Values by key, like `{"regime[1].ratio": [0, -1]}`. Every case runs with every combination.
        report: Whether each case gets its report.
        cache: Whether to reuse finished cases and solutions.
        jobs: How many local processes run at once; by default, one for each core.
        scheduler: The address of a Dask scheduler to use in their place.
        progress: Called with the number of cases done and their total.
    """
    sources = [cases] if isinstance(cases, str | os.PathLike | Mapping) else list(cases)
    state = _BatchState(list(variants(sources, sweep or {})), Path(out), progress)
    cores = job_count(jobs)
    check_folder(Path(out), [])
    pending = state.jobs(report, cache, threads=1 if scheduler else max(1, cores // len(state.variants)))
    with closing(run_on_cluster(pending, scheduler) if scheduler else run_locally(pending, cores)) as job_results:
        for number, job_result in job_results:
            state.receive(state.variants[number - 1], job_result)
    rows = [row for _, row in sorted(state.rows.items())]
    with replacing_results(Path(out), []) as folder:
        failures = write_summary(rows, state.curves, folder)
    log_undrawn([*sorted(state.undrawn), *failures])
    return rows


class _BatchState:
    """The results of a batch so far. Only a row for each case and a few curves are kept, so memory stays flat."""

    def __init__(self, planned: list[Variant], out: Path, progress: Progress | None) -> None:
        self.variants, self._out, self._progress = planned, out, progress or (lambda done, total: None)
        self.rows: dict[int, BatchRow] = {}
        self.curves: dict[str, Growth] = {}
        self.undrawn: set[str] = set()
        self._drawn = set(np.linspace(1, len(planned), MOST_LINES).round().tolist())
        self._inputs: dict[int, list[Path]] = {}
        self._progress(0, len(planned))

    def jobs(self, report: bool, cache: bool, threads: int) -> Iterator[Job]:
        """Yield a job for each case that must run. A finished or invalid case gets its row at once."""
        for variant in self.variants:
            try:
                case = variant.load()
            except (InputError, SolveError) as error:
                self.receive(variant, JobResult("bad input" if isinstance(error, InputError) else "failed", str(error)))
                continue
            if cache and (record := self._finished(variant, case, report)):
                self._add_row(variant, JobResult("ok"), record)
            else:
                self._inputs[variant.number] = case.input_files
                yield Job(variant.number, case, report, cache, threads, versions()["striation"])

    def receive(self, variant: Variant, job_result: JobResult) -> None:
        """Write a finished job's files into its folder, and add its row."""
        folder, inputs = self._out / variant.folder, self._inputs.pop(variant.number, [])
        if job_result.status == "ok":
            try:
                with replacing_results(folder, inputs) as scratch:
                    for name, content in job_result.files.items():
                        (scratch / Path(name).name).write_bytes(content)
            except InputError as error:  # such as a table that is open in a spreadsheet
                job_result = JobResult("bad input", str(error))
        self.undrawn.update(job_result.undrawn)
        self._add_row(variant, job_result, read_record(folder) if job_result.status == "ok" else None)

    def _finished(self, variant: Variant, case: Case, report: bool) -> Record | None:
        """Return the result already in the case's folder, if it came from the same inputs and the same source code."""
        try:
            record = read_record(self._out / variant.folder)
        except InputError:
            return None
        whole = not report or has_whole_report(self._out / variant.folder)
        same = record.inputs.model_copy(update={"model": case.inputs.model}) == case.inputs  # a run may settle defaults
        return record if whole and same and record.versions["source"] == versions()["source"] else None

    def _add_row(self, variant: Variant, job_result: JobResult, record: Record | None) -> None:
        found: dict[str, Any] = {}
        if record:
            found = {key: getattr(record, key) for key in ("cycles", "years", "stop", "warnings", "warning_codes")}
            found["comparison"] = {law: other.cycles for law, other in record.comparison.items()}
            found["final_length_mm"] = record.growth.length_mm[-1]
            if variant.number in self._drawn:
                self.curves[variant.folder] = record.growth
        self.rows[variant.number] = BatchRow(
            name=variant.name,
            folder=variant.folder if record else "",
            values=variant.values,
            status=job_result.status,
            error=job_result.error,
            **found,
        )
        self._progress(len(self.rows), len(self.variants))
