"""The figure of crack initiation sites."""

import numpy as np
from matplotlib.colors import LogNorm, Normalize
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch

from striation.analysis.result import Analysis
from striation.report.figures.canvas import Drawing, literal
from striation.report.figures.part import outline_of
from striation.report.numbers import format_cycles

DECADES = 4  # of life that the colours span


def initiation_sites(analysis: Analysis) -> Figure | None:
    found, part = analysis.result.origins, analysis.result.part
    if not (found and part):
        return None
    figure = Drawing(9, 5.5)
    axes, near = figure.subplots(1, 2, width_ratios=[1.6, 1])
    lives = np.array([cycles or np.inf for cycles in found.cycles])
    if by_life := bool(np.isfinite(lives).any()):
        values, order = np.minimum(lives, lives.min() * 10**DECADES), np.argsort(-lives)
        norm: Normalize = LogNorm(lives.min(), lives.min() * 10**DECADES)
    else:
        values, order, norm = np.array(found.stress_range_mpa), np.argsort(found.stress_range_mpa), Normalize(0)
    for panel, size in ((axes, 12), (near, 25)):
        panel.add_patch(PathPatch(outline_of(part), facecolor="#e8eef5", edgecolor="grey", linewidth=0.5))
        x, y = np.array([found.x_mm, found.y_mm])[:, order]
        dots = panel.scatter(x, y, size, values[order], norm=norm, cmap="plasma" if by_life else "plasma_r", zorder=3)
        panel.plot(part.path_x_mm, part.path_y_mm, color="tab:red", linewidth=2.5, zorder=4)
        panel.set(xlabel="Radius x (mm)" if part.state == "axisymmetric" else "x (mm)", ylabel="y (mm)")
    for number, site in enumerate(found.worst, 1):
        worth = f"{format_cycles(site.cycles)} cycles" if site.cycles else f"{site.stress_range_mpa:.0f} MPa"
        where = site.edge or f"({site.x_mm:.4g}, {site.y_mm:.4g})"
        longer = f"; {site.life_ratio:.2g} times the life" if site.life_ratio else ""
        label = literal(f"{number}  {where}: {worth}{', by hoop stress' * site.axial}{longer}")
        axes.plot(site.x_mm, site.y_mm, "o", color="black", fillstyle="none", markersize=11, label=label, zorder=5)
        axes.annotate(str(number), (site.x_mm, site.y_mm), (8, 5), textcoords="offset points", weight="bold")
    reach = 0.9 * float(np.ptp([part.path_x_mm, part.path_y_mm], axis=1).max()) + 0.01 * float(np.ptp(found.y_mm))
    x, y = np.mean([part.path_x_mm, part.path_y_mm], axis=1)
    axes.set_aspect("equal", adjustable="datalim")
    near.set(xlim=(x - reach, x + reach), ylim=(y - reach, y + reach), aspect="equal", title="The crack's path")
    label = "Cycles to a first crack (estimate)" if by_life else "Elastic von Mises range (MPa)"
    figure.colorbar(dots, ax=near, label=label, extend="max" if by_life else "neither", shrink=0.8)
    figure.legend(
        *axes.get_legend_handles_labels(),
        loc="outside lower center",
        ncols=2,
        fontsize="small",
        handlelength=0,
        markerscale=0,
    )
    return figure
