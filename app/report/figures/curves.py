"""Figures of a crack's growth."""

import textwrap

import numpy as np
from matplotlib import colormaps
from matplotlib.figure import Figure

from striation.analysis.result import Analysis
from striation.report.figures.canvas import Drawing, canvas, literal, plain_ticks
from striation.report.numbers import format_cycles
from striation.report.summary import headline

MOST_BARS = 15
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
        figure.suptitle(literal(textwrap.shorten(result.title, 75)))
        figure.subplots_adjust(top=0.86)
    return figure


def contours(analysis: Analysis) -> Figure | None:
    result = analysis.result
    if not result.contours:
        return None
    figure, (axes,) = canvas("Along the wall (mm)", "Through the wall (mm)", fitted=True)
    colours = colormaps["viridis"](np.linspace(0, 0.9, len(result.contours)))
    for contour, colour in zip(result.contours, colours, strict=True):
        axes.plot(contour.y_mm, contour.x_mm, color=colour, label=f"N = {format_cycles(contour.cycles)}")
    for number, joint in enumerate(result.joints_mm):
        axes.axhline(joint, color="black", linestyle="--", linewidth=0.8, label=None if number else "joint")
    for number, face in enumerate(result.flaw.faces_mm if result.flaw else []):
        if min(abs(face - x) for x in result.contours[-1].x_mm) < 3 * np.ptp(result.contours[-1].x_mm):
            axes.axhline(face, color="black", linewidth=1.5, label=None if number else "face")
    axes.set_aspect("equal", adjustable="datalim")
    if result.flaw:  # centred on the wall's inside, and not on the flaw
        reach = np.ptp(result.contours[-1].y_mm) / 2
        axes.update_datalim([(0, min(min(result.contours[-1].x_mm) + reach, result.flaw.faces_mm[1]))])
        axes.autoscale_view()
    axes.invert_yaxis()
    figure.legend(loc="outside right center")
    return figure


def rate(analysis: Analysis) -> Figure | None:
    result = analysis.result
    regime = max(result.regimes, key=lambda regime: regime.damage_share, default=None)
    if regime is None or len(regime.k_max_mpa_sqrt_m) < 2:
        return None
    k_range = np.maximum(regime.k_max_mpa_sqrt_m, 0) - np.maximum(regime.k_min_mpa_sqrt_m, 0)
    figure, (axes,) = canvas("ΔK (MPa·√m)", "dl/dN (m per cycle)")
    for name, curve in {result.method: result.growth, **{k: v.growth for k, v in result.comparison.items()}}.items():
        # The first step holds any initiation or incubation, and lacks the damage that later ones find ahead.
        lengths, cycles = np.array(curve.length_mm[1:]), np.diff(curve.cycles[1:])
        k = np.sqrt(np.interp((lengths[1:] + lengths[:-1]) / 2, regime.length_mm, k_range**2))
        if (shown := (cycles > 0) & (k > 0) & (np.diff(lengths) > 1e-9)).any():
            rates = np.diff(lengths)[shown] / cycles[shown] / 1000
            axes.loglog(k[shown], rates, "-" if name == result.method else "--", label=name)
    if not axes.lines:
        return None
    plain_ticks(axes.xaxis, axes.yaxis)
    axes.grid(which="minor", alpha=0.15)
    axes.legend()
    return figure


def equivalent_range(analysis: Analysis) -> Figure | None:
    regime = max(analysis.result.regimes, key=lambda regime: regime.damage_share, default=None)
    if regime is None or not regime.equivalent_k_range_mpa_sqrt_m:
        return None
    figure = Drawing(7.5, 4.6, fitted=False)
    ranges, wake = figure.subplots(2, 1, sharex=True, height_ratios=[3, 1])
    k_max, k_min = np.array(regime.k_max_mpa_sqrt_m), np.array(regime.k_min_mpa_sqrt_m)
    ranges.plot(regime.length_mm, regime.equivalent_k_range_mpa_sqrt_m, "o-", label="equivalent")
    ranges.plot(regime.length_mm, k_max - k_min, ".--", label="elastic")
    if k_min.min() < 0:
        ranges.plot(regime.length_mm, np.maximum(k_max, 0) - np.maximum(k_min, 0), ".:", label="elastic, above zero")
    ranges.set(ylabel="ΔK (MPa·√m)", ylim=(0, None), title=literal(regime.name[:60]))
    ranges.legend()
    wake.plot(regime.length_mm, 100 * np.array(regime.wake_loss), "o-")
    wake.set(xlabel="Crack length l (mm)", ylabel="Closure lost (%)", ylim=(-8, 108))
    for axes in (ranges, wake):
        axes.grid(alpha=0.3)
    return figure


def shares(analysis: Analysis) -> Figure | None:
    regimes = sorted(analysis.result.regimes, key=lambda regime: regime.damage_share)[-MOST_BARS:]
    if len(regimes) < 2:
        return None
    figure, (axes,) = canvas("Share (%)", "Regime", height=1.3 + 0.45 * len(regimes), fitted=True)
    places = np.arange(len(regimes))
    axes.barh(places + 0.2, [100 * regime.damage_share for regime in regimes], 0.4, label="damage")
    axes.barh(places - 0.2, [100 * regime.share for regime in regimes], 0.4, label="cycles", color="lightgrey")
    axes.set_yticks(places, [literal(regime.name[:30]) for regime in regimes])
    figure.legend(loc="outside right center")
    return figure
