"""The cylinder and the edge-cracked plate in 25Kh1M1F, at six stress ratios and in both tip models."""

from collections.abc import Iterator

import numpy as np
from matplotlib.figure import Figure

import striation
from striation.benchmarks.bench import Bench, printed, tip_percent
from striation.benchmarks.cases import CYLINDER, LENGTHS, PLATE, RATIOS, Keys, rotor_steel_case
from striation.benchmarks.rows import Row

Family = dict[tuple[str, float], striation.Result]

# The papers draw their lives but do not print them. These come from a separate implementation of the method.
CROSS_CHECK: dict[tuple[str, str], list[int | None]] = {
    ("cylinder", "published"): [142_900, 31_060, 16_110, 12_970, 11_050, 9080],
    ("cylinder", "converged"): [None, None, 13_100, None, None, 6900],
    ("cylinder", "newman"): [94_680, 28_440, 21_340, 19_150, 16_370, 12_770],
    ("plate", "published"): [90_860, 20_110, 10_570, 8330, 7140, 5900],
    ("plate", "converged"): [None] * 6,
    ("plate", "newman"): [48_430, 14_550, 10_920, 9800, 8370, 6530],
}
CONVERGED_TIP = [1.05, 1.80, 3.06, 4.11, 5.69]
PLATE_TIP = [1.728, 2.898, 4.835, 6.487, 8.931]
AT_ODDS = "At equal K the printed plate disagrees with the printed cylinder, which has the same mesh and material."
LOW_K = "The cross-check uses a handbook K for an endless bar, which is 3 to 4% below this cylinder's."


def cylinder(bench: Bench) -> Iterator[Row]:
    family = _family(bench, "cylinder", CYLINDER)
    for length, ours, theirs in _tip_rows(family, "cylinder"):
        yield Row(f"Tip amplitude at {length} mm (%)", ours, theirs, "printed", 0.06)
    for row in _table_rows(family, "cylinder"):
        yield Row(*row, "printed", 0.2)
    for length, ours, theirs in zip(LENGTHS, tip_percent(family["converged", -1]), CONVERGED_TIP, strict=True):
        yield Row(f"Converged tip amplitude at {length} mm (%)", ours, theirs, "cross-check", 0.05)
    # The paper heads its last two values 40 and 50 mm; they belong to 50 and 60.
    case = rotor_steel_case(CYLINDER, method="newman") | {
        "crack": {"initial": 20, "final": 60, "lengths": [20, 30, 50, 60]}
    }
    (regime,) = bench.run(case).regimes
    k_max = dict(zip(regime.length_mm, regime.k_max_mpa_sqrt_m, strict=True))
    for length, theirs in {20: 31.59, 30: 42.65, 50: 76.67, 60: 109.07}.items():
        yield Row(f"K at {length} mm (MPa·√m)", k_max[length], theirs, "printed", 0.02)
    yield from _life_rows(family, "cylinder", LOW_K)


def plate(bench: Bench) -> Iterator[Row]:
    family = _family(bench, "plate", PLATE)
    for length, ours, theirs in _tip_rows(family, "plate"):
        yield Row(f"Tip amplitude at {length} mm (%)", ours, theirs, "printed", known_difference=AT_ODDS)
    for length, ours, theirs in zip(LENGTHS, tip_percent(family["published", -1]), PLATE_TIP, strict=True):
        yield Row(f"Tip amplitude at {length} mm (%)", ours, theirs, "cross-check", 0.06)
    for row in _table_rows(family, "plate"):
        yield Row(*row, "printed", known_difference=AT_ODDS)
    k_max = dict(zip(LENGTHS, family["published", -1].regimes[0].k_max_mpa_sqrt_m, strict=True))
    for length, theirs in {20: 34.3, 30: 50.8, 40: 74.7, 50: 112.0}.items():
        yield Row(f"K at {length} mm (MPa·√m)", k_max[length], theirs, "handbook", 0.01)
    yield from _equal_k_rows(bench, family, k_max)
    yield from _life_rows(family, "plate", "")


def _equal_k_rows(bench: Bench, family: Family, plate_k: dict[int, float]) -> Iterator[Row]:
    """With one mesh and one material, equal K should give about equal tip strain."""
    (regime,) = bench.run(rotor_steel_case(CYLINDER, method="newman")).regimes
    logs = np.log(
        [np.interp(LENGTHS, regime.length_mm, regime.k_max_mpa_sqrt_m), printed("cylinder-strain-amplitude")[0, 1:]]
    )
    for length, ours, theirs in list(_tip_rows(family, "plate"))[:3]:
        expected = float(np.exp(np.interp(np.log(plate_k[length]), logs[0], logs[1])))
        yield Row(f"Our tip amplitude at {length} mm (%)", ours, expected, "printed cylinder at equal K", 0.05)
        yield Row(
            f"The printed plate at {length} mm, over that", theirs / expected, 0.95, "to disagree", limit="at most"
        )


def _family(bench: Bench, name: str, geometry: Keys) -> Family:
    family: Family = {}
    for tip in ("published", "converged"):
        family |= {(tip, ratio): bench.run(rotor_steel_case(geometry, ratio, tip=tip)) for ratio in RATIOS}
        bench.save(_lives_figure(family, tip, name), f"{name}-{tip}-lives")
        for figure in ("plastic-zones", "deformed"):
            bench.save_plot(family[tip, -1], figure, f"{name}-{tip}-{figure}")
    bench.save(_strain_figure(family["published", -1], name), f"{name}-strain-table")
    return family


def _tip_rows(family: Family, name: str) -> Iterator[tuple[int, float, float]]:
    return zip(LENGTHS, tip_percent(family["published", -1]), printed(f"{name}-strain-amplitude")[0, 1:], strict=True)


def _table_rows(family: Family, name: str) -> Iterator[tuple[str, float, float]]:
    """Yield the entries of the printed table beyond its first row, which is the tip's."""
    (regime,), table = family["published", -1].regimes, printed(f"{name}-strain-amplitude")
    for length, ours, theirs in zip(LENGTHS, regime.strain_amplitude, table.T[1:], strict=True):
        for index in range(1, len(table)):
            yield f"Amplitude at {length} mm, {table[index, 0]:g} mm ahead (%)", 100 * ours[index], theirs[index]


def _life_rows(family: Family, name: str, newman_difference: str) -> Iterator[Row]:
    for tip, tolerance in [("published", 0.10), ("converged", 0.12)]:
        for ratio, theirs in zip(RATIOS, CROSS_CHECK[name, tip], strict=True):
            source = "cross-check" if theirs else ""
            yield Row(f"Cycles, {tip} tip, R = {ratio:g}", family[tip, ratio].cycles, theirs, source, tolerance)
    for ratio, theirs in zip(RATIOS, CROSS_CHECK[name, "newman"], strict=True):
        ours = family["published", ratio].comparison["newman"].cycles
        yield Row(
            f"Cycles, Newman, R = {ratio:g}", ours, theirs, "cross-check", 0.04, known_difference=newman_difference
        )


def _lives_figure(family: Family, tip: str, name: str) -> Figure:
    figure = Figure(figsize=(10, 4.2), layout="constrained")
    for axes, ratios in zip(figure.subplots(1, 2, sharey=True), (RATIOS[:3], RATIOS[3:]), strict=True):
        for ratio in ratios:
            result = family[tip, ratio]
            (line,) = axes.plot(result.growth.cycles, result.growth.length_mm, label=f"R = {ratio:g}")
            newman = result.comparison["newman"].growth
            axes.plot(newman.cycles, newman.length_mm, "--", color=line.get_color())
        axes.set(xlabel="Cycles N", ylabel="Crack length l (mm)", xlim=(0, None))
        axes.legend()
        axes.grid(alpha=0.3)
    figure.suptitle(f"The {name}, {tip} tip: damage stepping (solid) and Newman's law (dashed)")
    return figure


def _strain_figure(result: striation.Result, name: str) -> Figure:
    figure = Figure(figsize=(7.5, 4.5), layout="constrained")
    axes, (regime,), table = figure.add_subplot(), result.regimes, printed(f"{name}-strain-amplitude")
    for length, ours, theirs in zip(LENGTHS, regime.strain_amplitude, table.T[1:], strict=True):
        (line,) = axes.loglog(regime.x_mm, 100 * np.array(ours), label=f"{length} mm")
        axes.loglog(table[:, 0], theirs, "o", color=line.get_color(), markerfacecolor="none")
    axes.set(xlabel="Ahead of the tip (mm)", ylabel="Strain amplitude (%)", xlim=(None, 20), ylim=(0.03, None))
    axes.set_title(f"The {name} at R = −1: computed (lines) and printed (circles)")
    axes.legend(title="Crack")
    return figure
