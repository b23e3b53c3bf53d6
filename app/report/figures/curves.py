"""Figures of a crack's growth."""

import textwrap

import numpy as np
from matplotlib import colormaps
from matplotlib.figure import Figure

from striation.analysis.result import Analysis
from striation.report.figures.canvas import canvas, literal
from striation.report.summary import format_cycles, headline

FAR_APART = 20  # lives that differ more than this share a logarithmic axis


def growth(analysis: Analysis) -> Figure:
    result = analysis.result
    figure, (axes,) = canvas("Cycles N", "Crack length l (mm)")
    curve = result.growth
    axes.plot(curve.cycles, curve.length_mm, marker="o", markevery=[-1], label=result.method, zorder=3)
    for name, values in curve.dimensions_mm.items():
        if not np.allclose(np.abs(values), curve.length_mm):
            axes.plot(curve.cycles, np.abs(values), ":", label=name.replace("_", " "))
    for name, other in result.comparison.items():
        label = name if other.stop == "final-length" else f"{name} ({other.stop})"
        axes.plot(other.growth.cycles, other.growth.length_mm, "--", marker=".", markevery=[-1], label=label)
    lives = [life for life in (curve.cycles[-1], *(c.growth.cycles[-1] for c in result.comparison.values())) if life]
    if lives and max(lives) > FAR_APART * min(lives):
        axes.set(xscale="log", xlim=(min(lives) / FAR_APART, 2 * max(lives)))
    else:
        axes.set_xlim(0, None)
    if len(axes.lines) > 1:
        axes.legend()
    notice = f"; {len(result.warnings)} warning(s)" if result.warnings else ""
    axes.set_title(headline(result) + notice, fontsize="medium")
    if result.title:
        figure.suptitle(literal(textwrap.fill(result.title, 70, max_lines=2)))
    return figure


def contours(analysis: Analysis) -> Figure | None:
    result = analysis.result
    if not result.contours:
        return None
    figure, (axes,) = canvas("Along the plate, y (mm)", "Through the thickness, x (mm)")
    colours = colormaps["viridis"](np.linspace(0, 0.9, len(result.contours)))
    for contour, colour in zip(result.contours, colours, strict=True):
        axes.plot(contour.y_mm, contour.x_mm, color=colour, label=f"N = {format_cycles(contour.cycles)}")
    for number, joint in enumerate(result.joints_mm):
        axes.axhline(joint, color="black", linestyle="--", linewidth=0.8, label=None if number else "joint")
    axes.set_aspect("equal", adjustable="datalim")
    axes.invert_yaxis()
    figure.legend(loc="outside right center")
    return figure
