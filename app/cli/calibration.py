"""What `calibrate` prints and draws."""

import math
from pathlib import Path

import numpy as np
import tomli_w

from striation.analysis.calibration.result import Calibration
from striation.cli.display import console, table
from striation.materials.growth.fitting import geometric_mean
from striation.report.numbers import format_cycles
from striation.report.plotting import plot_style
from striation.report.text import printable

MOST_ROWS = 40


def print_calibration(found: Calibration) -> None:
    print(printable("\n".join(found.files)), end="\n" * bool(found.files))
    points = sorted(found.points, key=lambda point: (point.ratio, point.delta_k))
    points = found.points if len(points) <= MOST_ROWS else points[:: math.ceil(len(points) / MOST_ROWS)]
    columns = {
        "ΔK (MPa·√m)": [f"{point.delta_k:.4g}" for point in points],
        "R": [f"{point.ratio:g}" for point in points],
        "Measured (m/cycle)": [f"{point.measured:.3g}" for point in points],
        "Predicted": [f"{point.predicted:.3g}" for point in points],
        "Ratio": [f"{point.residual:.2f}" for point in points],
    }
    if found.segment_mm:
        print(f"segment_mm = {found.segment_mm:g}")
    console().print(table(columns))
    if len(points) < len(found.points):
        print(f"These are {len(points)} of {len(found.points)} points; --json gives all.")
    if found.specimens:
        print(_lives(found))
    if found.material:
        print('Add this to the case, or without "material." to the material\'s file:\n')
        print(tomli_w.dumps({"material": found.material}), end="")
    if found.scatter:
        print("\n# For the scatter between the specimens, add this to the case.")
        print(tomli_w.dumps({"scatter": found.scatter}), end="")


def _lives(found: Calibration) -> str:
    measured = geometric_mean(np.array([specimen.measured_cycles for specimen in found.specimens]))
    predicted = geometric_mean(np.array([specimen.predicted_cycles or math.inf for specimen in found.specimens]))
    fitted = f"the fit gives {format_cycles(predicted)}" if math.isfinite(predicted) else "by the fit it would stop"
    if len(found.specimens) == 1:
        path = f"from {found.specimens[0].first_length_mm:g} to {found.specimens[0].last_length_mm:g} mm"
        return f"The record takes {format_cycles(measured)} cycles {path}, and {fitted}."
    scatter = f" Their rates scatter by {found.rate_scatter:.1%}." if found.rate_scatter is not None else ""
    taken = f"{format_cycles(measured)} cycles in the geometric mean"
    return f"{len(found.specimens)} specimens take {taken}, and {fitted}.{scatter}"


@plot_style()
def draw_calibration(found: Calibration, file: Path) -> None:
    from matplotlib.ticker import MaxNLocator, NullLocator

    from striation.report.figures.canvas import canvas, plain_ticks, save_as

    figure, (axes,) = canvas("ΔK (MPa·√m)", "dl/dN (m per cycle)")
    for ratio in sorted({point.ratio for point in found.points}):
        at_ratio = sorted(
            (point.delta_k, point.measured, point.predicted) for point in found.points if point.ratio == ratio
        )
        k_range, measured, predicted = zip(*at_ratio, strict=True)
        (line,) = axes.loglog(k_range, predicted, ".-", label=f"R = {ratio:g}", zorder=3, markeredgecolor="black")
        axes.loglog(k_range, measured, "o", color=line.get_color(), markerfacecolor="none", alpha=0.5)
    plain_ticks(axes.xaxis, axes.yaxis)
    if (ends := axes.get_xlim())[1] < 5 * ends[0]:  # too short a range for the ticks of decades
        axes.xaxis.set_major_locator(MaxNLocator(8))
        axes.xaxis.set_minor_locator(NullLocator())
    axes.set_title("Measured (circles) and predicted (lines)", fontsize="medium")
    axes.legend()
    save_as(figure, file)
