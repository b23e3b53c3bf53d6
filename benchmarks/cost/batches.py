"""How a batch scales with its cores and its cases."""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from striation.benchmarks.bench import Bench
from striation.benchmarks.cases import CYLINDER, rotor_steel_case, write_case
from striation.benchmarks.rows import Row
from striation.benchmarks.timing import Cost, measure


def batch(bench: Bench) -> Iterator[Row]:
    twenty, two_hundred, serial = _cost(20, 2), _cost(200, 2), _cost(20, 1)
    yield Row("20 cases on two cores (s)", twenty.seconds)
    yield Row("One core over two", serial.seconds / twenty.seconds, 1.7, "target", limit="at least")
    yield Row("200 cases over 20, time", two_hundred.seconds / twenty.seconds, 11, "target", limit="at most")
    yield Row(
        "200 cases over 20, largest process", two_hundred.megabytes / twenty.megabytes, 1.15, "target", limit="at most"
    )


def _cost(cases: int, jobs: int) -> Cost:
    with tempfile.TemporaryDirectory() as scratch:
        write_case(rotor_steel_case(CYLINDER, tip="published"), Path(scratch, "case.toml"))
        options = ["--sweep", f"regime.max_stress=80:100:{cases}", "--jobs", str(jobs), "--no-cache"]
        return measure([sys.executable, "-m", "striation", "batch", "case.toml", *options], Path(scratch))
