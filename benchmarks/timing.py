"""The time and memory of whole processes."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from striation.benchmarks.bench import SkippedError
from striation.benchmarks.cases import Keys, write_case


@dataclass(frozen=True, order=True)
class Cost:
    seconds: float
    megabytes: float


def measure(command: Sequence[str], folder: Path, environment: Mapping[str, str] | None = None) -> Cost:
    """The command's output goes to `log.txt` in the folder."""
    if sys.platform != "linux":
        raise SkippedError("it reads the memory of processes as Linux reports it")
    # A child's peak memory starts from its parent's, so a small process stands between.
    reporter = (
        "import resource, subprocess, sys, time; start = time.perf_counter(); "
        "status = subprocess.call(sys.argv[1:], stdout=open('log.txt', 'w'), stderr=subprocess.STDOUT); "
        "print(status, time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024)"
    )
    variables = {**os.environ, **(environment or {})}
    output = subprocess.check_output([sys.executable, "-S", "-c", reporter, *command], cwd=folder, env=variables)
    status, seconds, megabytes = map(float, output.split())
    if status:
        raise RuntimeError(f"{command} failed:\n{(folder / 'log.txt').read_text()[-2000:]}")
    return Cost(seconds, megabytes)


def measure_run(case: Keys, folder: Path, *options: str, environment: Mapping[str, str] | None = None) -> Cost:
    write_case(case, folder / "case.toml")
    command = [sys.executable, "-m", "striation", "run", "case.toml", "--out", "out", "--no-cache", *options]
    return measure(command, folder, environment)


def seconds_of(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start
