"""Figures of the strain at the tip, and of the material's curves."""

import numpy as np
from matplotlib import colormaps
from matplotlib.figure import Figure

from striation.analysis.result import Analysis
from striation.report.figures.canvas import Drawing, canvas, literal, plain_ticks

MOST_LINES = 8
AMPLITUDE = "Strain amplitude (%)"


def profiles(analysis: Analysis) -> Figure | None:
    regime = max(analysis.result.regimes, key=lambda regime: regime.damage_share, default=None)
    if regime is None or np.max(regime.strain_amplitude, initial=0) <= 0:
        return None
    figure, (axes,) = canvas("Ahead of the tip (mm)", AMPLITUDE)
    rows = np.unique(np.linspace(0, len(regime.length_mm) - 1, MOST_LINES).round().astype(int))
    for row, colour in zip(rows, colormaps["viridis"](np.linspace(0, 0.9, len(rows))), strict=True):
        amplitude = 100 * np.array(regime.strain_amplitude[row])
        axes.plot(regime.x_mm, amplitude, ".-", markersize=3, color=colour, label=f"{regime.length_mm[row]:.4g} mm")
    axes.set(xscale="log" if regime.x_mm[0] > 0 else "linear", yscale="log", title=literal(regime.name[:60]))
    plain_ticks(axes.xaxis, axes.yaxis)
    axes.legend(title="Crack")
    return figure


def front(analysis: Analysis) -> Figure | None:
    result = analysis.result
    if not result.depths:
        return None
    figure = Drawing(7.5, 3.8)
    amplitudes, lives = figure.subplots(1, 2)
    depths, regime = [depth.depth_mm for depth in result.depths], max(result.regimes, key=lambda r: r.damage_share)
    for row in np.unique(np.linspace(0, len(regime.length_mm) - 1, MOST_LINES).round().astype(int)):
        percent = [100 * depth.tip_amplitude[row] for depth in result.depths]
        amplitudes.plot(depths, percent, ".-", label=f"{regime.length_mm[row]:.4g} mm")
    amplitudes.legend(title="Crack", fontsize="small")
    lives.plot(depths, [np.nan if depth.cycles is None else depth.cycles for depth in result.depths], ".-")
    for axes, label in ((amplitudes, AMPLITUDE), (lives, "Life (cycles)")):
        axes.set(xlabel="Below the free surface (mm)", ylabel=label, xlim=(0, None), ylim=(0, None))
        axes.grid(alpha=0.3)
    return figure


def loops(analysis: Analysis) -> Figure | None:
    regimes = sorted(analysis.result.regimes, key=lambda regime: -regime.damage_share)[:MOST_LINES]
    if not any(regime.loop for regime in regimes):
        return None
    figure, (axes,) = canvas("Opening strain (%)", "Opening stress (MPa)")
    for regime in regimes:
        if regime.loop:
            axes.plot(100 * np.array(regime.loop.strain), regime.loop.stress_mpa, ".-", label=literal(regime.name[:30]))
    axes.legend()
    return figure


def material(analysis: Analysis) -> Figure | None:
    result = analysis.result
    used = [100 * row[0] for regime in result.regimes for row in regime.strain_amplitude]
    if not used:
        return None
    figure = Drawing(7.5, 3.6, fitted=False)
    kinds = {"cyclic_curves": "Stress amplitude (MPa)", "life_curves": "Cycles to failure"}
    kinds = {kind: label for kind, label in kinds.items() if any(getattr(m, kind) for m in result.materials)}
    for axes, (kind, label) in zip(figure.subplots(1, len(kinds), squeeze=False)[0], kinds.items(), strict=True):
        named = [(owner.name, curve) for owner in result.materials for curve in getattr(owner, kind)]
        for name, curve in named[:MOST_LINES]:
            text = literal(f"{name[:20]}, {curve.temperature_c:.0f} °C")
            axes.plot(100 * np.array(curve.strain_amplitude), curve.values, label=text)
        if kind == "life_curves":
            axes.set(xscale="log", yscale="log")
            plain_ticks(axes.xaxis, axes.yaxis)
        if not result.anchor:  # an anchor reads neither curve at the tip's amplitude
            axes.axvspan(max(min(used), 1e-3), max(*used, 1e-3), color="tab:olive", alpha=0.2, label="used")
        axes.set(xlabel=AMPLITUDE, ylabel=label)
        axes.grid(alpha=0.3)
        axes.legend(fontsize="small")
    return figure
