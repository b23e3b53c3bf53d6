"""Figures for decisions: remaining life, probability of failure, and the failure assessment diagram."""

import numpy as np
from matplotlib.figure import Figure

from striation.analysis.result import Analysis
from striation.report.figures.canvas import canvas, plain_ticks


def life_left(analysis: Analysis) -> Figure | None:
    growth, decisions = analysis.result.growth, analysis.result.decisions
    if decisions is None or not growth.cycles[-1]:
        return None
    figure, (axes,) = canvas("Crack length l (mm)", "Cycles left")
    left = growth.cycles[-1] - np.array(growth.cycles)
    axes.plot(growth.length_mm, left, label="best estimate")
    axes.plot(
        growth.length_mm, left / decisions.safety_factor, "--", label=f"over a factor of {decisions.safety_factor:g}"
    )
    if measured := decisions.life_left:
        axes.plot([life.length_mm for life in measured], [life.cycles for life in measured], "o", label="measured")
    if decisions.interval:
        axes.plot(decisions.interval.length_mm, decisions.interval.cycles, "s", label="inspection interval")
    if decisions.largest_flaw_mm is not None and decisions.required_cycles:
        axes.plot(decisions.largest_flaw_mm, decisions.required_cycles, "^", label="largest flaw")
    axes.set_ylim(0, None)
    axes.legend()
    return figure


def failure(analysis: Analysis) -> Figure | None:
    scatter = analysis.result.scatter
    if scatter is None or len(scatter.failure.cycles) < 3:
        return None
    curve = scatter.failure
    figure, (axes,) = canvas("Cycles N", "Probability of failure")
    axes.fill_between(curve.cycles, curve.low, curve.high, alpha=0.25, label="95% bounds for sampling")
    axes.loglog(curve.cycles, curve.probability, label=f"{scatter.samples} samples")
    axes.set_ylim(0.5 / scatter.samples, 1.2)
    plain_ticks(axes.xaxis, axes.yaxis)
    axes.legend()
    return figure


def assessment(analysis: Analysis) -> Figure | None:
    found, last = analysis.result.assessment, analysis.result.growth.length_mm[-1]
    if found is None:
        return None
    figure, (axes,) = canvas("Lr: load over limit load", "Kr: K over toughness")
    axes.fill_between(found.curve_lr, found.curve_kr, color="tab:green", alpha=0.08)
    axes.plot(found.curve_lr, found.curve_kr, color="black", label=found.curve)
    lr, kr, lengths = np.array([(point.lr, point.kr, point.length_mm) for point in found.track]).T
    within = np.count_nonzero(lengths <= last * (1 + 1e-9))
    axes.plot(lr[:within], kr[:within], ".-", color="tab:blue", label="the crack's track")
    if within < len(lr):
        axes.plot(
            lr[max(within - 1, 0) :], kr[max(within - 1, 0) :], ":", color="tab:blue", label="past the end of the life"
        )
    for point, name, marker in ((found.initial, "initial", "o"), (found.critical, "critical", "X")):
        if point:
            axes.plot(
                point.lr, point.kr, marker, markersize=9, color="tab:red", label=f"{name}, {point.length_mm:.3g} mm"
            )
    axes.set(xlim=(0, None), ylim=(0, None))
    axes.legend()
    return figure
