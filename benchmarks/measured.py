"""Against measured crack growth: calibrate on one point of each material, and predict the rest."""

from collections.abc import Iterator

import numpy as np
from matplotlib.figure import Figure

import striation
from striation.benchmarks.bench import Bench
from striation.benchmarks.cases import Keys
from striation.benchmarks.rows import Row

# S355, C(T) specimens 8 mm thick: Paris fits to the points in the figure of Correia, de Jesus et al. (2015).
S355 = {0.25: (9.88e-13, 3.706, (15, 18, 22, 28, 36)), 0.0: (5.80e-13, 3.561, (16, 20, 26, 34, 44))}
S355_POINT = (22.0, 0.25)
# 2024-T3: the mean of the 68 specimens of Virkler, Hillberry and Goel (1979), by half-length.
VIRKLER = {9: 0, 11: 55_692, 13: 91_126, 17: 139_353, 20: 163_870, 26: 198_807, 33: 226_523, 39: 242_504, 49.8: 257_164}
SHEET_WIDTH, SHEET_RANGE, SHEET_RATIO = 152.4, 48.28, 0.2
HANDBOOK_EXPONENT = 3.0
STATES = ("plane-strain", "plane-stress")
OPTIONS: dict[str, Keys] = {
    "plain": {},
    "swt": {"mean_stress": "swt"},
    "morrow": {"mean_stress": "morrow"},
    "closure": {"closure": True},
}
# Closure, in plane strain where the thickness is over 2.5·(K_max/σ_Y)² at the calibration point.
RECOMMENDED = {"S355": "plane-stress, closure", "2024-T3": "plane-strain, closure"}
BESIDE = "Not the recommended setting. It misses the target, and is shown for comparison."


def measured(bench: Bench) -> Iterator[Row]:
    yield from _s355(bench)
    yield from _virkler(bench)


def _s355_rate(k_range: float, ratio: float) -> float:
    return float(S355[ratio][0] * k_range ** S355[ratio][1])


def _s355(bench: Bench) -> Iterator[Row]:
    points = np.array([(k, ratio, _s355_rate(k, ratio)) for ratio, (*_, ranges) in S355.items() for k in ranges])
    anchor = (*S355_POINT, _s355_rate(*S355_POINT))
    predictions = {"Paris, exponent 3": anchor[2] * (points[:, 0] / anchor[0]) ** HANDBOOK_EXPONENT}
    for state in STATES:
        case = {
            "geometry": {"type": "compact-tension", "width": 50, "thickness": 8, "state": state},
            "crack": {"initial": 15, "final": 30},
            "material": {"name": "S355"},
            "regime": [{"load": [{"type": "force", "force": [2000, 8000]}]}],
        }
        predictions[f"{state}, uncalibrated"] = _predicted(bench, case, points.tolist())
        if state == "plane-strain":
            spread = [(k, 0.25, _s355_rate(k, 0.25)) for k in np.arange(15.0, 37)]
            yield Row("S355: plastic share at which the prediction halves", _elastic_limit(bench, case, spread))
        for name, model in OPTIONS.items():
            segment = _segment(bench, case | {"model": model}, anchor)
            yield Row(f"S355, {state}, {name}: segment (mm)", segment)
            predictions[f"{state}, {name}"] = _predicted(
                bench, case | {"model": model | {"segment": segment}}, points.tolist()
            )

    figure = Figure(figsize=(11, 5), layout="constrained")
    for axes, (ratio, bound) in zip(figure.subplots(1, 2, sharey=True), [(0.25, 1.6), (0.0, 2.0)], strict=True):
        own = points[:, 1] == ratio
        axes.axhspan(1 / bound, bound, color="tab:green", alpha=0.12, label="target")
        for name, predicted in predictions.items():
            residuals = np.maximum(predicted[own] / points[own, 2], 1e-9)
            axes.semilogy(points[own, 0], residuals, "o--" if "stress" in name else "o-", markersize=3, label=name)
            worst, reason = np.exp(np.abs(np.log(residuals)).max()), _reason("S355", name)
            yield Row(
                f"S355, {name}: worst factor at R = {ratio:g}",
                worst,
                bound,
                "target",
                limit="at most",
                known_difference=reason,
            )
        axes.set(xlabel="ΔK (MPa·√m)", ylabel="Predicted over measured rate", title=f"S355, R = {ratio:g}")
    figure.legend(*axes.get_legend_handles_labels(), loc="outside right center")
    bench.save(figure, "measured-S355")


def _virkler(bench: Bench) -> Iterator[Row]:
    k_range = SHEET_RANGE * np.sqrt(np.pi * 0.010 / np.cos(np.pi * 10 / SHEET_WIDTH))  # midway through the first 2 mm
    anchor, lives = (k_range, SHEET_RATIO, 0.002 / VIRKLER[11]), {}
    for state in STATES:
        case: Keys = {
            "geometry": {"type": "centre-crack-plate", "width": SHEET_WIDTH, "height": 560, "state": state},
            "crack": {"initial": 9, "final": 49.8},
            "material": {"name": "2024-T3"},
            "regime": [{"max_stress": SHEET_RANGE / (1 - SHEET_RATIO), "ratio": SHEET_RATIO}],
        }
        lives[f"{state}, uncalibrated"] = bench.run(case)
        if state == "plane-strain":  # against a Paris fit to all the tests
            spread = [(k, SHEET_RATIO, 8.68e-11 * k**2.877) for k in np.arange(8.0, 23)]
            share = _elastic_limit(bench, case | {"model": {"segment": 0.01}}, spread)
            yield Row("2024-T3: plastic share at which the prediction halves", share)
        for name in ("plain", "closure"):
            segment = _segment(bench, case | {"model": OPTIONS[name]}, anchor)
            yield Row(f"2024-T3, {state}, {name}: segment (mm)", segment)
            lives[f"{state}, {name}"] = bench.run(case | {"model": OPTIONS[name] | {"segment": segment}})
    paris = {"coefficient": anchor[2] / k_range**HANDBOOK_EXPONENT, "exponent": HANDBOOK_EXPONENT}
    material = {"name": "2024-T3", "paris": paris | {"rate_unit": "m/cycle", "k_unit": "MPa*sqrt(m)"}}
    lives["Paris, exponent 3"] = bench.run(case | {"material": material, "model": {"method": "paris"}})

    figure = Figure(figsize=(8, 5), layout="constrained")
    axes = figure.add_subplot(xlabel="Cycles N", ylabel="Half-length l (mm)", title="2024-T3", xlim=(0, 5e5))
    for name, result in lives.items():
        axes.plot(result.growth.cycles, result.growth.length_mm, label=name)
        share = (result.cycles or 1e30) / VIRKLER[49.8]
        yield Row(f"2024-T3, {name}: cycles, of {VIRKLER[49.8]} measured", result.cycles)
        yield Row(
            f"2024-T3, {name}: factor on the life",
            max(share, 1 / share),
            1.5,
            "target",
            limit="at most",
            known_difference=_reason("2024-T3", name),
        )
    axes.plot(list(VIRKLER.values()), list(VIRKLER), "ko", label="measured mean")
    axes.legend(fontsize="small")
    bench.save(figure, "measured-2024-T3")


def _reason(material: str, setting: str) -> str:
    return "" if setting == RECOMMENDED[material] else BESIDE


def _elastic_limit(bench: Bench, case: Keys, points: list[tuple[float, float, float]]) -> float:
    """The first segment's plastic share under which the prediction falls to half of its best against the tests."""
    found = striation.calibrate(case, points, fit="none", progress=bench.progress).points
    shares, residuals = np.array([(point.plastic_share, point.residual) for point in found]).T
    return float(np.interp(0.5, np.maximum.accumulate(residuals) / residuals.max(), shares))


def _segment(bench: Bench, case: Keys, point: tuple[float, float, float]) -> float:
    return striation.calibrate(case, [point], progress=bench.progress).segment_mm or 0


def _predicted(bench: Bench, case: Keys, points: list[list[float]]) -> np.ndarray:
    return np.array(
        [p.predicted for p in striation.calibrate(case, points, fit="none", progress=bench.progress).points]
    )
