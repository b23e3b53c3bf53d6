"""Whole runs against the time that CalculiX needs for one crack length."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import striation
from striation.benchmarks.bench import DATA, Bench, tip_percent
from striation.benchmarks.calculix import Step, bilinear_material, require_calculix, run_calculix
from striation.benchmarks.cases import CYLINDER, PLATE, RATIOS, rotor_steel_case
from striation.benchmarks.rows import Row
from striation.benchmarks.timing import measure_run, seconds_of

REPEATS = 3


def whole_runs(bench: Bench) -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as scratch:
        yield from _rows(bench, Path(scratch))


def calculix_unit(folder: Path) -> tuple[float, Row]:
    """Return CalculiX's seconds for three half-cycles at one length, and a row that compares its answer with ours."""
    require_calculix()
    case = rotor_steel_case(CYLINDER, 0, tip="published")
    ours = striation.run(case | {"material": bilinear_material()}, out=folder, report=False, cache=False)
    runs = [
        run_calculix(next(folder.glob("fields-*-20mm.vtu")), [Step(100), Step(0), Step(100)], 4) for _ in range(REPEATS)
    ]
    return min(run.cost.seconds for run in runs), Row(
        "Tip amplitude, bilinear hardening (%)", tip_percent(ours)[0], 100 * runs[0].amplitudes[0], "CalculiX", 0.01
    )


def _rows(bench: Bench, folder: Path) -> Iterator[Row]:
    unit, agreement = calculix_unit(folder)
    yield agreement
    yield Row("CalculiX, one length on one thread (s)", unit)
    costs = {}
    for tip, bound, aim in [("published", 2, 1), ("converged", 6, 3)]:
        case = rotor_steel_case(CYLINDER, tip=tip)
        costs[tip] = min(measure_run(case, folder, "--no-report") for _ in range(REPEATS))
        reported = min(measure_run(case, folder) for _ in range(REPEATS))
        yield Row(f"Whole {tip} cylinder over CalculiX", costs[tip].seconds / unit, aim, "target", limit="at most")
        yield Row("The same with its report", reported.seconds / unit, bound, "target", limit="at most")
    case, empty = rotor_steel_case(CYLINDER), {"NUMBA_CACHE_DIR": str(folder / "kernels")}
    compiling = measure_run(case, folder, "--no-report", environment=empty).seconds - costs["converged"].seconds
    yield Row("Compiling the kernels on first use (s)", compiling, 20, "target", limit="at most")
    yield Row("Whole converged cylinder (MB)", costs["converged"].megabytes, 1000, "target", limit="at most")

    table = {"file": str(DATA / "double-edge-plane-strain-amplitude.csv"), "unit": "%"}
    stepping = {
        "crack": {"initial": 4, "final": 12},
        "material": {"name": "25Kh1M1F"},
        "regime": [{"temperature": 540, "strain_table": table}],
        "model": {"segment": 8e-5},
    }
    seconds = min(seconds_of(lambda: bench.run(stepping)) for _ in range(REPEATS))
    yield Row("100 000 segments over CalculiX", seconds / unit, 1, "target", limit="at most")
    family = [rotor_steel_case(geometry, ratio, tip="published") for geometry in (CYLINDER, PLATE) for ratio in RATIOS]
    ratio = seconds_of(lambda: [bench.run(case) for case in family]) / costs["published"].seconds
    yield Row("Plate and cylinder at six ratios over one cylinder run", ratio, 12, "target", limit="at most")
