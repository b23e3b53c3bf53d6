"""One cyclic solve against CalculiX's, on the same mesh and increments and on one thread each."""

import math
import sys
import tempfile
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import striation
from striation.benchmarks.bench import Bench, tip_percent
from striation.benchmarks.calculix import Step, bilinear_material, require_calculix, run_calculix
from striation.benchmarks.cases import CYLINDER, Keys, rotor_steel_case, write_case
from striation.benchmarks.rows import Row
from striation.benchmarks.timing import Cost, measure

INCREMENTS = 4
# The cyclic solve is a run's last task, so the last two reports of progress bracket it, with its meshing.
_TIMED_RUN = """
import pathlib, time, striation
striation.run("small.toml", cache=False, jobs=1)
clock = {}
tick = lambda *counts: clock.setdefault(counts, time.perf_counter())
striation.run("case.toml", out=".", report=False, cache=False, jobs=1, progress=tick)
*_, start, end = clock.values()
pathlib.Path("seconds.txt").write_text(str(end - start))
"""


class Race(NamedTuple):
    unknowns: int
    ours: Cost
    theirs: Cost
    their_attempts: int
    our_percent: float
    their_percent: float

    def rows(self, least_ratio: float) -> Iterator[Row]:
        name = f"{self.unknowns} unknowns"
        yield Row(
            f"{name}: tip amplitude (%)",
            self.our_percent,
            self.their_percent,
            "CalculiX",
            0.01 if self.their_attempts == 5 * INCREMENTS else 0.05,
        )
        yield Row(
            f"{name}: CalculiX's time over ours",
            self.theirs.seconds / self.ours.seconds,
            least_ratio,
            "target",
            limit="at least",
        )
        yield Row(f"{name}: increments that CalculiX tried, for our {5 * INCREMENTS}", self.their_attempts)
        for who, cost in [("our solve", self.ours), ("CalculiX", self.theirs)]:
            yield Row(f"{name}: {who} (s)", cost.seconds)
            yield Row(f"{name}: {who} (MB)", cost.megabytes)


def speed(bench: Bench) -> Iterator[Row]:
    races = [race(_cylinder(refinement), 100, cut_back=refinement > 1) for refinement in (1, 3, 9)]
    for one, least_ratio in zip(races, (20, 10, 10), strict=True):
        yield from one.rows(least_ratio)
    for small, large in pairwise(races):
        power = 1 / math.log10(large.unknowns / small.unknowns)
        name = f"Ten times the unknowns, from {small.unknowns}"
        yield Row(f"{name}: time", (large.ours.seconds / small.ours.seconds) ** power, 25, "target", limit="at most")
        yield Row(
            f"{name}: memory", (large.ours.megabytes / small.ours.megabytes) ** power, 15, "target", limit="at most"
        )


def race(case: Keys, stress: float, cut_back: bool = False) -> Race:
    """Time both solvers on a case with one crack length, and a cycle from zero to this stress."""
    require_calculix()
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        write_case(case, folder / "case.toml")
        write_case(_cylinder(1), folder / "small.toml")
        megabytes = measure([sys.executable, "-c", _TIMED_RUN], folder, {"OPENBLAS_NUM_THREADS": "1"}).megabytes
        result, (fields,) = striation.load_result(folder), folder.glob("fields-*.vtu")
        theirs = run_calculix(fields, [Step(stress * (1 - step % 2)) for step in range(5)], INCREMENTS, cut_back)
        ours = Cost(float((folder / "seconds.txt").read_text()), megabytes)
    # CalculiX is read in the layer on the mid-plane, whose middle is the last depth but one.
    percent = 100 * result.depths[-2].tip_amplitude[0] if result.depths else tip_percent(result)[0]
    # CalculiX is charged only for as many increments as we take.
    charged = Cost(theirs.cost.seconds * 5 * INCREMENTS / theirs.attempts, theirs.cost.megabytes)
    return Race(theirs.unknowns, ours, charged, theirs.attempts, percent, 100 * theirs.amplitudes[0])


def _cylinder(refinement: int) -> Keys:
    case = rotor_steel_case(CYLINDER, 0, tip="published", refinement=refinement, increments=INCREMENTS)
    return case | {"material": bilinear_material(), "crack": {"initial": 20, "final": 20.1, "lengths": [20]}}
