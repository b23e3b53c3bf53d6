"""What scatter costs."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from striation.benchmarks.bench import Bench
from striation.benchmarks.cases import example, example_by_damage
from striation.benchmarks.rows import Row
from striation.benchmarks.timing import measure_run


def scatter(bench: Bench) -> Iterator[Row]:
    spread = {"initial": {"std": 2}, "load": {"std": 0.08}, "strength": {"std": 0.1}}
    with tempfile.TemporaryDirectory() as scratch:
        for name, stated in (("cylinder", example_by_damage("cylinder")), ("inspection", example("inspection"))):
            case = {"scatter": spread} | stated
            plain = {key: value for key, value in case.items() if key != "scatter"}
            sampled, once = (measure_run(each, Path(scratch), "--no-report").seconds for each in (case, plain))
            yield Row(f"{name}: 10 000 samples over one run", sampled / once, 5, "target", limit="at most")
