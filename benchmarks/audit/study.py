"""`striation benchmark audit`: examine many cases side by side, and tell each failure as it is found."""

import csv
import os
import sys
import tempfile
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor, as_completed
from contextlib import ExitStack, contextmanager
from functools import partial
from itertools import islice
from multiprocessing import get_context
from pathlib import Path
from statistics import fmean
from unittest.mock import patch

from striation.benchmarks.audit import drawing
from striation.benchmarks.audit.checklist import CHECKS
from striation.benchmarks.audit.coverage import missing_pairs, pair_counts, write_matrix
from striation.benchmarks.audit.drawing import Drawn
from striation.benchmarks.audit.examining import ENDING, Outcome, examine
from striation.benchmarks.audit.rules import allowed_pairs
from striation.benchmarks.bench import Bench
from striation.benchmarks.rows import Row

Examiner = Callable[[Iterable[Drawn]], Iterator[Outcome]]

FULL_RUN = 1000  # cases, from which every allowed pair must have run
FEWEST_COMPARED = 20  # cases, to judge a share of 19 in 20
FEWEST_FOR_WORKERS = 20  # cases, since a process takes seconds to start


def audit(bench: Bench) -> Iterator[Row]:
    jobs = (os.cpu_count() or 1) if bench.cases >= FEWEST_FOR_WORKERS else 1
    cases = list(islice(drawing.cases(bench.seed), bench.cases))
    return run_audit(cases, bench.folder, jobs, progress=bench.progress, whole=bench.cases >= FULL_RUN)


def run_audit(
    cases: list[Drawn],
    folder: Path,
    jobs: int,
    *,
    checks: Collection[str] = (),
    cache: Path | None = None,
    progress: Callable[[int, int], None] | None = None,
    whole: bool = False,
) -> Iterator[Row]:
    """In a `whole` run, pairs that no case ran with are drawn again, and any that are left are a failure."""
    outcomes: list[Outcome] = []
    with (
        _examiner(jobs, checks, cache) as examiner,
        (folder / "audit-cases.csv").open("w", buffering=1, encoding="utf-8", newline="") as file,
    ):
        listing = csv.writer(file)
        listing.writerow(["case", "core_seconds", "features", "checks", "failures", "refusal", "estimate", "error"])
        for attempt in range(1 + drawing.REDRAWS * whole):
            if attempt:
                missing = missing_pairs(pair_counts(outcome.features for outcome in outcomes))
                numbers = [drawing.redraw_number(pair, attempt - 1) for pair in missing]
                cases = [drawing.redrawn(outcomes[0].case.seed, number) for number in numbers]
            planned = len(outcomes) + len(cases)
            for outcome in examiner(cases):
                outcomes.append(outcome)
                listing.writerow(_line(outcome))
                _tell(outcome, folder)
                if progress:
                    progress(len(outcomes), planned)
    write_matrix([outcome.features for outcome in outcomes], folder)
    yield from _rows(outcomes, whole)


@contextmanager
def _examiner(jobs: int, checks: Collection[str], cache: Path | None) -> Iterator[Examiner]:
    """All cases share one cache of solves, which is not the user's."""
    one = partial(examine, checks=checks)
    with ExitStack() as stack:
        folder = str(cache or stack.enter_context(tempfile.TemporaryDirectory()))
        stack.enter_context(patch.dict(os.environ, STRIATION_CACHE=folder))
        if jobs == 1:
            yield lambda cases: map(one, cases)
            return
        pool = ProcessPoolExecutor(jobs, get_context("spawn"))
        stack.callback(pool.shutdown, cancel_futures=True)
        yield lambda cases: (done.result() for done in as_completed([pool.submit(one, case) for case in cases]))


def _tell(outcome: Outcome, folder: Path) -> None:
    """A failing case is also written, with its files, as `audit-failure-NUMBER.toml`."""
    case = outcome.case
    lines = [f"Case {case.number} fails on {check}: {problem}." for check, problem in outcome.failures.items()]
    if lines:
        path = case.written.write(folder, f"audit-failure-{case.number}")
        path.write_text("".join(f"# {' '.join(line.split())}\n" for line in lines) + path.read_text("utf-8"), "utf-8")
        lines.append(f"    It has: {', '.join(sorted(outcome.features or case.features))}.")
    if outcome.refusal:
        lines.append(f"Case {case.number} is refused: {outcome.refusal}")
    if lines:
        print("\n".join(lines), file=sys.stderr, flush=True)


def _line(outcome: Outcome) -> list[object]:
    """Of `audit-cases.csv`."""
    lists = sorted(outcome.features or outcome.case.features), outcome.problems, outcome.failures
    errors = [f"{error:.5f}" for error in outcome.errors] or ["", ""]
    return [outcome.case.number, round(outcome.core_seconds, 2), *map("; ".join, lists), outcome.refusal, *errors]


def _error_rows(errors: list[list[float]]) -> Iterator[Row]:
    """Judge the runs' estimates of their numerical error, given each with the error that was measured."""
    if not errors:
        return
    yield Row("Cases compared with double refinement", len(errors))
    yield Row("Share of them within 3%", fmean(abs(error) <= 0.03 for _, error in errors))
    bounded = "Share of them within their own estimate", fmean(abs(error) <= estimate for estimate, error in errors)
    yield Row(*bounded, 0.95, "target", limit="at least") if len(errors) >= FEWEST_COMPARED else Row(*bounded)


def _rows(outcomes: list[Outcome], whole: bool) -> Iterator[Row]:
    missing = missing_pairs(pair_counts(outcome.features for outcome in outcomes))
    for first, second in missing if whole else ():
        print(f"No case ran with both {first} and {second}.", file=sys.stderr)
    yield Row("Cases", len(outcomes))
    yield Row("Cases refused", sum(bool(outcome.refusal) for outcome in outcomes))
    yield Row("Core-seconds for each case", sum(outcome.core_seconds for outcome in outcomes) / len(outcomes))
    pairs = f"Pairs of features that did not run, of {len(allowed_pairs())}"
    yield Row(pairs, len(missing), 0, "target", limit="at most") if whole else Row(pairs, len(missing))
    yield from _error_rows([outcome.errors for outcome in outcomes if outcome.errors])
    made = Counter(check for outcome in outcomes for check in outcome.problems)
    failed = Counter(check for outcome in outcomes for check in outcome.failures)
    for name in (ENDING, *CHECKS):
        yield Row(f"{name[0].upper()}{name[1:]}: failures in {made[name]}", failed[name], 0, "target", limit="at most")
