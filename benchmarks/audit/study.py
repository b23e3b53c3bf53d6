"""`striation benchmark audit`: run the checks on many cases, and show the smallest that fails."""

import os
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from unittest.mock import patch

from striation.benchmarks.audit.checks import CHECKS
from striation.benchmarks.audit.drawing import SECTIONS, Dice, draw
from striation.benchmarks.audit.trial import Trial
from striation.benchmarks.bench import Bench
from striation.benchmarks.rows import Row

ENDING, REFUSED = "a result or a clear refusal", "refused"
MOST_CHECKS = {"solved": 2, "meshed": 4, "plain": len(CHECKS)}  # of one case, by its cost
MOST_SHRINKS = 25


@dataclass(frozen=True)
class Failure:
    number: int
    check: str
    problem: str
    trial: Trial


def audit(bench: Bench) -> Iterator[Row]:
    runs, failures = Counter[str](), list[Failure]()
    # The variants of a case share most of their solves, but none of them belongs in the user's cache.
    with tempfile.TemporaryDirectory() as cache, patch.dict(os.environ, STRIATION_CACHE=cache):
        for number in range(bench.cases):
            failures += examine(bench.seed, number, runs)
            if bench.progress:
                bench.progress(number + 1, bench.cases)
        for failure in failures:
            print(f"Case {failure.number} fails on {failure.check}: {failure.problem}.", file=sys.stderr)
        if failures:
            smallest = shrunk(min(failures, key=lambda failure: len(repr(failure.trial))))
            path = smallest.trial.write(bench.folder, "audit-failure")
            path.write_text(f"# Fails on {smallest.check}: {smallest.problem}.\n{path.read_text('utf-8')}", "utf-8")
            print(f"The smallest failing case is {path.name}:\n\n{path.read_text('utf-8')}", file=sys.stderr)
    yield Row("Cases", bench.cases)
    yield Row("Cases refused", runs[REFUSED])
    for name in (ENDING, *CHECKS):
        failed = sum(failure.check == name for failure in failures)
        yield Row(f"{name[0].upper()}{name[1:]}: failures in {runs[name]}", failed, 0, "target", limit="at most")


def examine(seed: int, number: int, runs: Counter[str], cheap: bool = False) -> list[Failure]:
    """Check one case, and count in `runs` the checks that applied."""
    trial, failures = draw(seed, number, cheap), []
    left = MOST_CHECKS["solved" if trial.solves_cycles else "meshed" if trial.shape in SECTIONS else "plain"]
    names = Dice(seed, number, 1).rng.permutation(list(CHECKS)).tolist()
    for name, problem in _problems(trial, sorted(names, key=lambda name: "scatter" not in name)):
        runs[name] += 1
        failures += [Failure(number, name, problem, trial)] * bool(problem)
        left -= name in CHECKS
        if not left:
            break
    return failures


def _problems(trial: Trial, names: list[str]) -> Iterator[tuple[str, str]]:
    doing = "the case itself"
    try:
        result = trial.run()
        yield ENDING, ""
        if result is None:
            yield REFUSED, ""
            return
        for doing in names:
            if (problem := CHECKS[doing](trial, result)) is not None:
                yield doing, problem
    except Exception as error:  # whatever a user would see as a traceback or a failed solve
        yield ENDING, f"{type(error).__name__} in {doing}: {error}"


def shrunk(failure: Failure) -> Failure:
    """Leave out one thing after another, for as long as the same check fails."""
    names = [failure.check] if failure.check in CHECKS else [name for name in CHECKS if name in failure.problem]
    for _ in range(MOST_SHRINKS):
        failing = (
            Failure(failure.number, name, problem, simpler)
            for simpler in _simpler(failure.trial)
            for name, problem in _problems(simpler, names)
            if problem and name == failure.check
        )
        if (smaller := next(failing, None)) is None:
            break
        failure = smaller
    return failure


def _simpler(trial: Trial) -> Iterator[Trial]:
    keys = trial.keys
    places: list[tuple[str | int, ...]] = [(key,) for key in ("scatter", "inspection", "region") if key in keys]
    places += [("regime", index) for index in range(len(keys["regime"]))]
    places += [
        ("regime", i, "load", j) for i, own in enumerate(keys["regime"]) for j in range(len(own.get("load", [])))
    ]
    places += [("model", key) for key in keys["model"] if key != "method"]
    places += [("material", key) for key in keys["material"]]
    for *route, last in places:
        simpler = trial.copy()
        owner = simpler.keys
        for step in route:
            owner = owner[step]  # type: ignore[index]
        del owner[last]  # type: ignore[arg-type]
        simpler.tables = {name: rows for name, rows in simpler.tables.items() if name in repr(simpler.keys)}
        yield simpler
    for name, rows in trial.tables.items():
        if len(rows[0]) == 1 and len(rows) > 4:
            yield Trial(trial.copy().keys, trial.tables | {name: rows[: len(rows) // 2]})
