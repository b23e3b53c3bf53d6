"""The examples of the two papers that need no mesh: the two-stage model, and the energy law in bimetals."""

import math
from collections.abc import Iterator

import numpy as np
from matplotlib.figure import Figure

from striation.benchmarks.bench import Bench
from striation.benchmarks.cases import example
from striation.benchmarks.rows import Row

IMPOSSIBLE = "No reading gives the printed lives, and the printed bimetal life is below both single-metal ones."
NOT_STATED = "The paper states no plate thickness; by its own constants the crack breaks through long before this."


def two_stage(bench: Bench) -> Iterator[Row]:
    """The paper has only figures, so the references are its equation (2.9), evaluated separately."""
    figure = Figure(figsize=(10, 4.2), layout="constrained")
    for axes, (amplitude, mean, constant) in zip(
        figure.subplots(1, 2), [(69, 0, 4.551e-5), (12, 69, 1.567e-6)], strict=True
    ):
        regime = {"max_stress": mean + amplitude, "ratio": (mean - amplitude) / (mean + amplitude)}
        for weight, share in [(1, 1), (0.5, 4 / 9)]:
            model = {"method": "two-stage", "normal_weight": weight}
            result = bench.run(example("two-stage") | {"regime": [regime], "model": model})
            growing = result.growth.cycles[-1] - (result.incubation_cycles or 0)
            name = f"(dl/dN)/l at {mean} ± {amplitude} MPa, α = {weight:g}"
            yield Row(name, math.log(10) / growing, constant * share, "equation", 0.002)
            axes.plot(result.growth.cycles, result.growth.length_mm, label=f"α = {weight:g}")
        axes.set(xlabel="Cycles N", ylabel="Half-length l (mm)", title=f"7075-T6 at {mean} ± {amplitude} MPa")
        axes.legend()
    yield Row("Incubation cycles", result.incubation_cycles, 25.56, "equation", 0.002)
    bench.save(figure, "two-stage-lives")


def bimetal(bench: Bench) -> Iterator[Row]:
    for half_length, cycles in [(5, 2780), (10, 1229), (50, 102.3)]:
        result = bench.run(example("bimetal-through") | {"crack": {"initial": half_length, "final": 200}})
        yield Row(f"Through crack of half-length {half_length} mm: cycles", result.cycles, cycles, "equation", 0.002)
    yield Row("Through crack: length at fracture (mm)", 2 * result.growth.length_mm[-1], 305, "printed", 0.002)
    bench.save_plot(result, "growth", "bimetal-through")
    yield from _surface_crack(bench)
    yield from _embedded_crack(bench)


def _surface_crack(bench: Bench) -> Iterator[Row]:
    case = example("bimetal-surface")
    case["crack"]["final"] = 40
    variants = {
        "bimetal": (case, 1036, 2634),
        "15Kh2MFA": (case | {"region": []}, 1547, 1156),
        "Kh16N5M": (case | {"region": [], "material": {"name": "Kh16N5M"}}, 12_670, 9541),
    }
    lives = {}
    for name, (variant, theirs, cross_check) in variants.items():
        result = bench.run(variant)
        lives[name] = result.growth.cycles[-1]
        yield Row(f"Surface crack, {name}: cycles", result.cycles, theirs, "printed", known_difference=IMPOSSIBLE)
        yield Row(f"Surface crack, {name}: cycles", result.cycles, cross_check, "cross-check", 0.02)
        bench.save_plot(result, "contours", f"bimetal-surface-{name}")
    yield Row(
        "Surface crack: ratio of the single-metal lives", lives["Kh16N5M"] / lives["15Kh2MFA"], 8.19, "printed", 0.02
    )


def _embedded_crack(bench: Bench) -> Iterator[Row]:
    case = example("bimetal-embedded")
    for name, crack in {"ellipse": {}, "oval": {"initial": 10, "shape_exponent": 4}}.items():
        result = bench.run(case | {"crack": case["crack"] | crack})
        yield Row(f"Embedded {name}: cycles drawn", result.cycles, 2e5, "printed", known_difference=NOT_STATED)
        bench.save_plot(result, "contours", f"bimetal-embedded-{name}")
    circle = {"initial": 5, "half_length": 5, "final": 30}
    result = bench.run(case | {"crack": circle, "region": [], "geometry": case["geometry"] | {"thickness": 1e4}})
    radius = np.linspace(5e-3, 30e-3, 20_001)
    k = 2 * 250 * np.sqrt((radius[1:] + radius[:-1]) / 2 / np.pi)
    rate = 41.4 * 0.99**4 * (k**4 - 11**4) / (4 * 580 * 2e5 * (173**2 - k**2))
    yield Row(
        "Embedded circle in one steel: cycles", result.cycles, float(np.diff(radius) @ (1 / rate)), "equation", 0.002
    )
