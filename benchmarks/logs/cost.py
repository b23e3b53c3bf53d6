"""What long logs and growth cycle by cycle cost."""

import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import striation
from striation.benchmarks.bench import Bench
from striation.benchmarks.cases import Keys, example
from striation.benchmarks.logs.synthetic import write_log
from striation.benchmarks.rows import Row
from striation.benchmarks.timing import measure_run


def logs(bench: Bench) -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as scratch:
        folder, case, costs = Path(scratch), example("plant-log"), []
        case["regime"] = case["regime"][:1]
        by_law = measure_run(example("cylinder") | {"model": {"method": "newman"}}, folder)
        for years in (1, 10):
            write_log(folder / "plant-log.csv", 365 * years, 60)
            costs.append(measure_run(case, folder))
        yield Row(
            "A year of minutes over the cylinder by a law",
            costs[0].seconds / by_law.seconds,
            10,
            "target",
            limit="at most",
        )
        yield Row("Its memory (MB)", costs[0].megabytes, 1000, "target", limit="at most")
        yield Row("Ten years over one", costs[1].seconds / costs[0].seconds, 12, "target", limit="at most")
        yield Row("Their memory (MB)", costs[1].megabytes)
        yield Row(
            "Cycles a second, with retardation (millions)",
            _cycles_a_second(folder) / 1e6,
            10,
            "target",
            limit="at least",
        )


def _cycles_a_second(folder: Path) -> float:
    """Measure cycle-by-cycle growth: a whole run on one core, less the time of the same without retardation."""
    np.savetxt(
        folder / "noise.csv", np.random.default_rng(0).normal(30, 9, 1_000_000), "%.2f", header="stress", comments=""
    )
    law = {"coefficient": 1e-11, "exponent": 3, "ratio_exponent": 0.5, "rate_unit": "m/cycle", "k_unit": "MPa*sqrt(m)"}
    case: Keys = {
        "geometry": {"type": "infinite-sheet"},
        "crack": {"initial": 5, "final": 20},
        "material": {"young_modulus": 200_000, "poisson_ratio": 0.3, "yield_strength": 400, "walker": law},
        "regime": [{"history": {"file": str(folder / "noise.csv")}}],
    }
    seconds = []
    for model in ({"retardation": "willenborg"}, {}, {"retardation": "willenborg"}):  # the first compiles
        loaded, start = striation.load_case(case | {"model": {"method": "walker", **model}}), time.perf_counter()
        cycles = striation.run(loaded, jobs=1).growth.cycles[-1]
        seconds.append(time.perf_counter() - start)
    return cycles / (seconds[2] - seconds[1])
