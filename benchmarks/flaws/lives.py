"""Flaws at yielding notches against the solved through crack, and what a flaw's run costs."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from striation.benchmarks.bench import Bench
from striation.benchmarks.cases import Keys, example
from striation.benchmarks.rows import Row
from striation.benchmarks.timing import measure_run

GROOVE = {
    "type": "grooved-cylinder",
    "radius": 250,
    "bore_radius": 50,
    "height": 900,
    "groove_depth": 15,
    "groove_radius": 4,
}
PLATE = {"width": 120, "height": 300, "thickness": 600, "state": "plane-strain"}
PARTS: dict[str, tuple[Keys, float, list[tuple[float, float]]]] = {
    "groove": (GROOVE, 700, [(70, -1), (120, -1), (130, 0), (180, 0)]),
    "notch": (
        PLATE | {"type": "notched-plate", "notch_depth": 8, "notch_radius": 8, "notches": 2},
        300,
        [(110, -1), (170, -1), (200, 0.1)],
    ),
    "hole": (
        PLATE | {"type": "holed-plate", "hole_radius": 6, "state": "plane-stress"},
        300,
        [(140, -1), (200, 0), (90, -2)],
    ),
}
"""Each with the half-length at which a flaw runs about the whole way, and its peak stresses and ratios."""


def flaw_lives(bench: Bench) -> Iterator[Row]:
    for name, (geometry, half_length, cycles) in PARTS.items():
        for peak, ratio in cycles:
            case: Keys = {
                "geometry": geometry,
                "crack": {"initial": 1, "final": 5},
                "material": {"name": "25Kh1M1F"},
                "regime": [{"max_stress": peak, "ratio": ratio, "temperature": 535}],
                "model": {"anchor": "newman"},
            }
            flaw = case | {"crack": case["crack"] | {"shape": "surface", "half_length": half_length}}
            share = bench.run(flaw).growth.cycles[-1] / bench.run(case).growth.cycles[-1]
            label = f"{name}, {peak} MPa, R = {ratio}: a long flaw's life over the through crack's"
            yield Row(label, share, 2 if share > 1 else 0.5, "target", limit="at most" if share > 1 else "at least")


def flaw_cost(bench: Bench) -> Iterator[Row]:
    spread = {"initial": {"std": 2}, "load": {"std": 0.08}, "strength": {"std": 0.1}}
    with tempfile.TemporaryDirectory() as scratch:
        flaw = example("clad-flaw")
        cylinder, once, sampled = (
            measure_run(case, Path(scratch)).seconds for case in (example("cylinder"), flaw, flaw | {"scatter": spread})
        )
    yield Row("clad-flaw over the cylinder", once / cylinder, 2, "target", limit="at most")
    yield Row("clad-flaw: 10 000 samples over one run", sampled / once, 5, "target", limit="at most")
