"""The unanchored method against measured growth: calibrate the segment on one point, and predict the rest."""

from collections.abc import Iterator

import numpy as np
from matplotlib.figure import Figure

import striation
from striation.benchmarks.bench import Bench
from striation.benchmarks.cases import Keys
from striation.benchmarks.measured.alloys import ALLOYS, SHEET_RATIO, STATES, VIRKLER, VIRKLER_POINT, virkler_case
from striation.benchmarks.rows import Row

S355 = {0.25: (15, 18, 22, 28, 36), 0.0: (16, 20, 26, 34, 44)}
S355_POINT = (22.0, 0.25)
HANDBOOK_EXPONENT = 3.0
OPTIONS: dict[str, Keys] = {
    "plain": {},
    "swt": {"mean_stress": "swt"},
    "morrow": {"mean_stress": "morrow"},
    "closure": {"closure": True},
}


def segments(bench: Bench) -> Iterator[Row]:
    yield from _s355(bench)
    yield from _virkler(bench)


def _s355(bench: Bench) -> Iterator[Row]:
    points = np.array([(k, ratio, ALLOYS["S355"].rate(k, ratio)) for ratio, ranges in S355.items() for k in ranges])
    anchor = (*S355_POINT, ALLOYS["S355"].rate(*S355_POINT))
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
            spread = [(k, 0.25, ALLOYS["S355"].rate(k, 0.25)) for k in np.arange(15.0, 37)]
            yield Row("S355: plastic share at which the prediction halves", _elastic_limit(bench, case, spread))
        for name, model in OPTIONS.items():
            segment = _segment(bench, case | {"model": model}, anchor)
            yield Row(f"S355, {state}, {name}: segment (mm)", segment)
            predictions[f"{state}, {name}"] = _predicted(
                bench, case | {"model": model | {"segment": segment}}, points.tolist()
            )

    figure = Figure(figsize=(11, 5), layout="constrained")
    for axes, ratio in zip(figure.subplots(1, 2, sharey=True), S355, strict=True):
        at_ratio = points[:, 1] == ratio
        axes.axhspan(1 / 2, 2, color="tab:green", alpha=0.12, label="within 2 times")
        for name, predicted in predictions.items():
            residuals = np.maximum(predicted[at_ratio] / points[at_ratio, 2], 1e-9)
            axes.semilogy(points[at_ratio, 0], residuals, "o--" if "stress" in name else "o-", markersize=3, label=name)
            yield Row(f"S355, {name}: worst factor at R = {ratio:g}", np.exp(np.abs(np.log(residuals)).max()))
        axes.set(xlabel="ΔK (MPa·√m)", ylabel="Predicted over measured rate", title=f"S355, R = {ratio:g}")
    figure.legend(*axes.get_legend_handles_labels(), loc="outside right center")
    bench.save(figure, "segments-S355")


def _virkler(bench: Bench) -> Iterator[Row]:
    anchor, lives = VIRKLER_POINT, {}
    for state in STATES:
        case = virkler_case(state)
        lives[f"{state}, uncalibrated"] = bench.run(case)
        if state == "plane-strain":  # against a Paris fit to all the tests
            spread = [(k, SHEET_RATIO, 8.68e-11 * k**2.877) for k in np.arange(8.0, 23)]
            share = _elastic_limit(bench, case | {"model": {"segment": 0.01}}, spread)
            yield Row("2024-T3: plastic share at which the prediction halves", share)
        for name in ("plain", "closure"):
            segment = _segment(bench, case | {"model": OPTIONS[name]}, anchor)
            yield Row(f"2024-T3, {state}, {name}: segment (mm)", segment)
            lives[f"{state}, {name}"] = bench.run(case | {"model": OPTIONS[name] | {"segment": segment}})
    paris = {"coefficient": anchor[2] / anchor[0] ** HANDBOOK_EXPONENT, "exponent": HANDBOOK_EXPONENT}
    material = {"name": "2024-T3", "paris": paris | {"rate_unit": "m/cycle", "k_unit": "MPa*sqrt(m)"}}
    lives["Paris, exponent 3"] = bench.run(case | {"material": material, "model": {"method": "paris"}})

    figure = Figure(figsize=(8, 5), layout="constrained")
    axes = figure.add_subplot(xlabel="Cycles N", ylabel="Half-length l (mm)", title="2024-T3", xlim=(0, 5e5))
    for name, result in lives.items():
        axes.plot(result.growth.cycles, result.growth.length_mm, label=name)
        yield Row(f"2024-T3, {name}: life over measured", result.cycles and result.cycles / VIRKLER[49.8])
    axes.plot(list(VIRKLER.values()), list(VIRKLER), "ko", label="measured mean")
    axes.legend(fontsize="small")
    bench.save(figure, "segments-2024-T3")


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
