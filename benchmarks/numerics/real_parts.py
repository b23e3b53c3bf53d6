"""Thermal loads against CalculiX, the rotor against itself refined, and the cost of a long history."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import striation
from striation.benchmarks.bench import Bench
from striation.benchmarks.calculix import Floats, Step, bilinear_material, require_calculix, run_calculix
from striation.benchmarks.cases import CYLINDER, example, example_by_damage, rotor_steel_case
from striation.benchmarks.numerics.accuracy import refinement_rows
from striation.benchmarks.rows import Row
from striation.benchmarks.timing import measure_run


def thermal(bench: Bench) -> Iterator[Row]:
    """A tube with a crack in its bore, pulled and chilled inside together."""
    require_calculix()

    def chilled(radius: Floats) -> Floats:
        return np.asarray(20 + 120 * np.log(radius / 200) / np.log(250 / 200))

    with tempfile.TemporaryDirectory() as scratch:
        folder, radius = Path(scratch), np.linspace(200, 250, 201)
        np.savetxt(
            folder / "heat.csv",
            np.c_[radius, chilled(radius), 0 * radius + 20],
            "%.6f",
            ",",
            header="x,0,1",
            comments="",
        )
        loads = [
            {"type": "tension", "stress": [40, 0], "time": [0, 1]},
            {"type": "temperature-table", "file": str(folder / "heat.csv")},
        ]
        case = {
            "geometry": example("vessel")["geometry"],
            "crack": {"initial": 8, "final": 8.1, "lengths": [8]},
            "material": bilinear_material(),
            "regime": [{"load": loads}],
            "model": {"tip": "published"},
        }
        (regime,) = striation.run(case, out=folder, report=False, cache=False, progress=bench.progress).regimes
        peak, rest = Step(40, chilled), Step(0, lambda x: 0 * x + 20)
        theirs = run_calculix(
            next(folder.glob("fields-*.vtu")), [peak, rest, peak, rest, peak], 4, watched=12
        ).amplitudes
    for index in (0, 1, 2, 5, 11):
        name = f"Amplitude {regime.x_mm[index]:.3g} mm ahead (%)"
        yield Row(name, 100 * regime.strain_amplitude[0][index], 100 * theirs[index], "CalculiX", 0.01)


def rotor(bench: Bench) -> Iterator[Row]:
    for name in ("rotor", "vessel"):
        yield from refinement_rows(bench, name, example_by_damage(name))


def history(bench: Bench) -> Iterator[Row]:
    seconds = []
    with tempfile.TemporaryDirectory() as scratch:
        for points in (1000, 1_000_000):
            noise = np.random.default_rng(0).normal(size=points)
            np.savetxt(
                Path(scratch, "history.csv"),
                30 + 90 * noise / np.abs(noise).max(),
                "%.3f",
                header="stress",
                comments="",
            )
            case = rotor_steel_case(CYLINDER) | {"regime": [{"history": {"file": "history.csv"}, "temperature": 535}]}
            seconds.append(measure_run(case, Path(scratch), "--no-report").seconds)
    yield Row("A history of 1 000 points (s)", seconds[0])
    yield Row("1 000 000 points over 1 000", seconds[1] / seconds[0], 3, "target", limit="at most")
