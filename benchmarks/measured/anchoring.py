"""The anchored method against its law, against the handbook's ΔJ, and against measured lives and rates."""

import tempfile
from collections.abc import Iterator
from itertools import product
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import striation
from striation.benchmarks.bench import DATA, Bench
from striation.benchmarks.cases import Keys, example_by_damage
from striation.benchmarks.measured.alloys import ALLOYS, STATES, VIRKLER, VIRKLER_POINT, virkler_case
from striation.benchmarks.rows import Row
from striation.benchmarks.timing import measure_run

MODULUS, STRENGTH, POWER = 203_000, 1096, 5  # a Ramberg-Osgood steel with n′ = 0.2
H1 = {"plane-stress": 4.47, "plane-strain": 4.35}  # for a/b = 0.125: Kumar, German and Shih, EPRI NP-1931
FLAW = (0.025, 2.0)  # mm, in every alloy
SEMICIRCLE_OVER_RING = 0.65 / 1.12  # in K


def measured(bench: Bench) -> Iterator[Row]:
    for study in (_small_scale, _general_yielding, _low_cycle, _generic_rates, _virkler, _cost):
        yield from study(bench)


def centre_crack(state: str, material: Keys, max_stress: float, ratio: float, **model: object) -> Keys:
    return {
        "geometry": {"type": "centre-crack-plate", "width": 80, "height": 240, "state": state},
        "crack": {"initial": 5, "final": 6, "lengths": [5, 6]},
        "material": material,
        "regime": [{"max_stress": max_stress, "ratio": ratio}],
        "model": model,
    }


def yielding_case(state: str, amplitude: float, ratio: float, segment: float) -> Keys:
    curve = {"strength_coefficient": STRENGTH, "hardening_exponent": 1 / POWER}
    strengths = {"yield_strength": 900, "ultimate_strength": 900}  # so that no cycle ends in collapse
    steel = {"young_modulus": MODULUS, "poisson_ratio": 0.3, "cyclic_curve": curve, **strengths}
    return centre_crack(state, steel, 2 * amplitude / (1 - ratio), ratio, anchor="generic", segment=segment)


def handbook_range(state: str, amplitude: float) -> float:
    """Return √(E′·ΔJ) at the initial crack. By Masing's rule ΔJ is four times J at the amplitude."""
    crack, ligament_share, strained = 5.0, 0.875, state == "plane-strain"
    net = amplitude / ligament_share * (3**0.5 / 2 if strained else 1)
    plastic = H1[state] * crack * ligament_share * net * (net / STRENGTH) ** POWER
    elastic = amplitude**2 * np.pi * crack / np.cos(np.pi / 2 * (1 - ligament_share))
    return float(2 * np.sqrt((elastic + MODULUS / (1 - 0.09 * strained) * plastic) / 1000))


def smooth_bar(name: str, strains: tuple[float, float]) -> Keys:
    return {
        "geometry": {"type": "solid-cylinder", "radius": 50, "height": 100},
        "crack": {"initial": FLAW[0], "final": FLAW[1]},
        "material": {"name": name},
        "regime": [{"load": [{"type": "displacement", "displacement": [50 * strain for strain in strains]}]}],
        "model": {"anchor": ALLOYS[name].anchor},
    }


def _factor(quantity: str, shares: list[float], bound: float) -> Row:
    return Row(quantity, float(np.exp(np.abs(np.log(shares)).max())), bound, "target", limit="at most")


def _small_scale(bench: Bench) -> Iterator[Row]:
    for (name, alloy), state in product(ALLOYS.items(), STATES):
        lives = []
        for ratio, segment in product((-1, 0, 0.7), (0.01, 0.1)):
            result = bench.run(centre_crack(state, {"name": name}, 90, ratio, anchor=alloy.anchor, segment=segment))
            lives.append((result.cycles or np.inf, result.comparison[alloy.anchor].cycles or 1))
        ours, laws = max(lives, key=lambda pair: abs(pair[0] / pair[1] - 1))
        yield Row(f"Small-scale yielding, {name}, {state}: worst life", ours, laws, "its law", 0.1)


def _general_yielding(bench: Bench) -> Iterator[Row]:
    for (state, tolerance), amplitude in product(zip(STATES, (0.15, 0.06), strict=True), (60, 180, 260, 320)):
        label, changes = f"Amplitude {amplitude}, {state}", []
        for ratio in (-1, 0):
            coarse, fine = (bench.run(yielding_case(state, amplitude, ratio, segment)) for segment in (0.09, 0.03))
            changes.append((fine.cycles or np.inf, coarse.cycles or 1))
        ours = fine.regimes[0].equivalent_k_range_mpa_sqrt_m[0]
        yield Row(f"{label}: equivalent range", ours, handbook_range(state, amplitude), "√(E′ΔJ)", tolerance)
        worst = max(changes, key=lambda pair: abs(pair[0] / pair[1] - 1))
        yield Row(f"{label}: life with a third of the segment", *worst, "0.09 mm", 0.15)


def _low_cycle(bench: Bench) -> Iterator[Row]:
    """The ring crack fails well before the strain-life curve's limit acts, so that curve takes no part."""
    figure = Figure(figsize=(6, 5), layout="constrained")
    axes = figure.add_subplot(xlabel="Measured cycles", ylabel="Predicted cycles", title="Smooth bars")
    axes.fill_between([50, 2000], [12.5, 500], [200, 8000], color="tab:green", alpha=0.12, label="within 4 times")
    for name, alloy in ALLOYS.items():
        lives = {}
        for cycles in (100, 1000):
            amplitude = alloy.strain_amplitude(cycles)
            ring = bench.run(smooth_bar(name, (amplitude, -amplitude))).cycles or np.inf
            lives[cycles] = ring / SEMICIRCLE_OVER_RING**alloy.exponent
            yield Row(f"Smooth {name} bar: cycles, of {cycles} measured", lives[cycles])
        yield _factor(f"Smooth {name} bar: worst factor", [ours / theirs for theirs, ours in lives.items()], 4)
        axes.loglog(list(lives), list(lives.values()), "o-", label=name)
    axes.legend()
    bench.save(figure, "measured-smooth-bars")


def _generic_rates(bench: Bench) -> Iterator[Row]:
    """Compare the generic curve with each alloy, before and after scaling to one mid-range point at R = 0."""
    for name, alloy in ALLOYS.items():
        case = centre_crack(STATES[0], {"name": name}, 90, 0, anchor="generic")
        middle = float(np.sqrt(np.prod(alloy.ranges[0])))
        scaled = striation.calibrate(case, [(middle, 0, alloy.rate(middle, 0))], fit="generic").material
        points = [(k, r, alloy.rate(k, r)) for r, ends in alloy.ranges.items() for k in np.geomspace(*ends, 5)]
        unscaled, found = (
            [p.residual for p in striation.calibrate(case | {"material": material}, points, fit="none").points]
            for material in (case["material"], case["material"] | scaled)
        )
        yield Row(f"Generic curve, {name}: lowest share of the rate, from the modulus", min(unscaled))
        yield Row(f"Generic curve, {name}: highest share", max(unscaled))
        yield _factor(f"Generic curve, {name}: worst factor from one point", found, 2)


def _virkler(bench: Bench) -> Iterator[Row]:
    figure = Figure(figsize=(8, 5), layout="constrained")
    axes = figure.add_subplot(xlabel="Cycles N", ylabel="Half-length l (mm)", title="2024-T3")
    for state, line in zip(STATES, ("-", "--"), strict=True):
        case = virkler_case(state)
        case["material"] |= striation.calibrate(case, [VIRKLER_POINT], fit="generic").material
        for anchor in ("generic", "walker"):
            result = bench.run(case | {"model": {"anchor": anchor}})
            axes.plot(result.growth.cycles, result.growth.length_mm, line, label=f"{anchor}, {state}")
            yield Row(f"Virkler, {anchor}, {state}: cycles, of {VIRKLER[49.8]} measured", result.cycles)
            if anchor == "generic":
                yield _factor(f"Virkler, {state}: factor", [(result.cycles or np.inf) / VIRKLER[49.8]], 1.5)
    axes.plot(list(VIRKLER.values()), list(VIRKLER), "ko", label="measured mean")
    axes.legend()
    bench.save(figure, "measured-2024-T3")


def _cost(bench: Bench) -> Iterator[Row]:
    """Time the anchored comparison. Adding a regime with a strain table turns it off, and costs nothing itself."""
    case, table = example_by_damage("cylinder"), {"file": str(DATA / "cylinder-strain-amplitude.csv"), "unit": "%"}
    case["crack"]["lengths"] = bench.run(case).regimes[0].length_mm
    without = case | {"regime": [*case["regime"], {"strain_table": table, "share": 1e-9, "temperature": 535}]}
    with tempfile.TemporaryDirectory() as scratch:
        pairs = [[measure_run(each, Path(scratch)).seconds for each in (case, without)] for _ in range(3)]
    ours, plain = np.min(pairs, axis=0)
    yield Row("The cylinder with its anchored comparison, over without", ours / plain, 1.3, "target", limit="at most")
