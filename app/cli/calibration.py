"""What `calibrate` prints and draws."""

from pathlib import Path

import tomli_w

from striation.analysis.calibration.result import Calibration
from striation.cli.display import console, table


def print_calibration(found: Calibration) -> None:
    points = found.points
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
    if found.material:
        print('Add this to the case, or without "material." to the material\'s file:\n')
        print(tomli_w.dumps({"material": found.material}), end="")


def draw_calibration(found: Calibration, file: Path) -> None:
    from striation.report.figures.canvas import canvas, plain_ticks, save_as

    figure, (axes,) = canvas("ΔK (MPa·√m)", "dl/dN (m per cycle)")
    for ratio in sorted({point.ratio for point in found.points}):
        own = sorted((point.delta_k, point.measured, point.predicted) for point in found.points if point.ratio == ratio)
        k_range, measured, predicted = zip(*own, strict=True)
        (line,) = axes.loglog(k_range, predicted, ".-", label=f"R = {ratio:g}")
        axes.loglog(k_range, measured, "o", color=line.get_color(), markerfacecolor="none")
    plain_ticks(axes.xaxis, axes.yaxis)
    axes.set_title("Measured (circles) and predicted (lines)", fontsize="medium")
    axes.legend()
    save_as(figure, file)
