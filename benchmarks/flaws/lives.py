"""Flaws at yielding notches against the solved through crack, and what a flaw's run costs."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from striation.benchmarks.bench import Bench
from striation.benchmarks.cases import Keys, example, example_by_damage
from striation.benchmarks.rows import Row
from striation.benchmarks.timing import measure_run

CAUTIOUS = "In compression a solved crack shuts more than the uncracked stress shows. The run says so."
PLATE = {"width": 120, "height": 300, "thickness": 600, "state": "plane-strain"}
ROTOR = {"type": "grooved-cylinder", "radius": 250, "bore_radius": 50, "height": 900}
PARTS: dict[str, tuple[Keys, str, list[tuple[float, float]]]] = {
    "groove": (ROTOR | {"groove_depth": 15, "groove_radius": 4}, "25Kh1M1F", [(70, -1), (120, -1), (130, 0), (180, 0)]),
    "notch": (
        PLATE | {"type": "notched-plate", "notch_depth": 8, "notch_radius": 8, "notches": 2},
        "25Kh1M1F",
        [(110, -1), (170, -1), (200, 0.1)],
    ),
    "hole": (
        PLATE | {"type": "holed-plate", "hole_radius": 6, "state": "plane-stress"},
        "25Kh1M1F",
        [(140, -1), (200, 0), (90, -2)],
    ),
    # The rules were settled on those above, before these were run.
    "wide groove": (ROTOR | {"groove_depth": 20, "groove_radius": 12}, "S355", [(130, -1), (190, -1), (250, 0)]),
    "one notch": (
        PLATE | {"type": "notched-plate", "notch_depth": 12, "notch_radius": 5, "notches": 1},
        "2024-T3",
        [(130, -1), (170, -0.5), (220, 0)],
    ),
    "large hole": (
        PLATE | {"type": "holed-plate", "width": 240, "hole_radius": 20},
        "25Kh1M1F",
        [(130, -1), (170, -0.5), (200, 0.1)],
    ),
}
"""Each part's geometry, its material, and its pairs of peak stress and stress ratio."""


def flaw_lives(bench: Bench) -> Iterator[Row]:
    for name, (geometry, material, cycles) in PARTS.items():
        for peak, ratio in cycles:
            hot = material == "25Kh1M1F"
            case: Keys = {
                "geometry": geometry,
                "crack": {"initial": 1, "final": 5},
                "material": {"name": material},
                "regime": [{"max_stress": peak, "ratio": ratio, "temperature": 535 if hot else 20}],
                "model": {"anchor": "newman" if hot else "generic"},
            }
            whole_way = {"shape": "surface", "half_length": 700 if "radius" in geometry else 300}
            flaw, through = (
                bench.run(variant).growth.cycles[-1] for variant in (case | {"crack": case["crack"] | whole_way}, case)
            )
            label, share = (
                f"{name}, {peak} MPa, R = {ratio}: a long flaw's life over the through crack's",
                flaw / through,
            )
            bound, limit = (2, "at most") if share > 1 else (0.5, "at least")
            yield Row(label, share, bound, "target", limit=limit, known_difference=CAUTIOUS * (share < 1))  # type: ignore[arg-type]


def flaw_cost(bench: Bench) -> Iterator[Row]:
    spread = {"initial": {"std": 2}, "load": {"std": 0.08}, "strength": {"std": 0.1}}
    with tempfile.TemporaryDirectory() as scratch:
        flaw = example("clad-flaw")
        cylinder, once, sampled = (
            measure_run(case, Path(scratch)).seconds
            for case in (example_by_damage("cylinder"), flaw, flaw | {"scatter": spread})
        )
    yield Row("clad-flaw over the cylinder", once / cylinder, 2, "target", limit="at most")
    yield Row("clad-flaw: 10 000 samples over one run", sampled / once, 5, "target", limit="at most")
