"""The wait for the examples, uncached and with their reports, in units of CalculiX's time for one length."""

import sys
import tempfile
from collections.abc import Iterator
from importlib.resources import files
from pathlib import Path
from statistics import fmean

from striation.benchmarks.bench import Bench
from striation.benchmarks.cases import (
    CYLINDER,
    Keys,
    double_edge_case,
    example,
    example_by_damage,
    rotor_steel_case,
    write_case,
)
from striation.benchmarks.cost.whole_runs import calculix_unit
from striation.benchmarks.rows import Row
from striation.benchmarks.timing import Cost, measure, measure_run

ONE_POINT = ["--delta-k", "22", "--ratio", "0.25", "--rate", "9.33e-8"]


def examples(bench: Bench) -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        units = [calculix_unit(folder)[0]]

        def in_units(cost: Cost) -> float:
            """Divide a time by CalculiX's, which is measured before and after since a shared machine's speed drifts."""
            units.append(calculix_unit(folder)[0])
            return cost.seconds / fmean(units[-2:])

        for name, case, goal in [
            ("published cylinder", rotor_steel_case(CYLINDER, tip="published"), 1),
            ("vessel", example("vessel") | {"format": 1}, 2),  # its regimes are then not paired
            ("inspection", example("inspection"), 2),
            ("rotor", example("rotor"), 6),
            ("stepped rotor", _stepped_rotor(), 15),
            ("one length of a 3D plate", _solid_plate(), 10),
        ]:
            cost = measure_run(case, folder)
            yield Row(f"The {name} over CalculiX", in_units(cost), goal, "target", limit="at most")
            memory = f"The {name} (MB, of its largest process)", cost.megabytes
            yield Row(*memory, 600, "target", limit="at most") if "rotor" in name else Row(*memory)
        write_case(example_by_damage("inspection"), folder / "case.toml")
        cost = measure([sys.executable, "-m", "striation", "calibrate", "case.toml", "--no-cache", *ONE_POINT], folder)
        yield Row("A segment from one point over CalculiX", in_units(cost), 1.5, "target", limit="at most")
        yield Row("CalculiX, one length on one thread (s)", fmean(units))


def _stepped_rotor() -> Keys:
    case = example("stepped-rotor")
    case["geometry"]["file"] = str(files("striation.examples") / case["geometry"]["file"])
    return case


def _solid_plate() -> Keys:
    case = double_edge_case("3d")
    crack = {"initial": 4, "final": 4.1, "lengths": [4]}
    return case | {"geometry": case["geometry"] | {"thickness": 2.8}, "crack": crack}
