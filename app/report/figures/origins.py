"""Where the part will crack."""

import numpy as np
from matplotlib.colors import LogNorm, Normalize
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch

from striation.analysis.result import Analysis
from striation.report.figures.canvas import Drawing, literal
from striation.report.figures.part import outline_of
from striation.report.numbers import format_cycles

DECADES = 4  # of life that the colours span


def origins(analysis: Analysis) -> Figure | None:
    found, part = analysis.result.origins, analysis.result.part
    if not (found and part):
        return None
    figure = Drawing(9, 5.5)
    axes, near = figure.subplots(1, 2, width_ratios=[1.6, 1])
    lives = np.array([own or np.inf for own in found.cycles])
    if by_life := bool(np.isfinite(lives).any()):
        values, order = np.minimum(lives, lives.min() * 10**DECADES), np.argsort(-lives)
        norm: Normalize = LogNorm(lives.min(), lives.min() * 10**DECADES)
    else:
        values, order, norm = np.array(found.stress_range_mpa), np.argsort(found.stress_range_mpa), Normalize(0)
    for own, size in ((axes, 12), (near, 25)):
        own.add_patch(PathPatch(outline_of(part), facecolor="#e8eef5", edgecolor="grey", linewidth=0.5))
        x, y = np.array([found.x_mm, found.y_mm])[:, order]
        dots = own.scatter(x, y, size, values[order], norm=norm, cmap="plasma" if by_life else "plasma_r", zorder=3)
        own.plot(part.path_x_mm, part.path_y_mm, color="tab:red", linewidth=2.5, zorder=4)
        own.set(xlabel="Radius x (mm)" if part.state == "axisymmetric" else "x (mm)", ylabel="y (mm)")
    for number, place in enumerate(found.worst, 1):
        worth = f"{format_cycles(place.cycles)} cycles" if place.cycles else f"{place.stress_range_mpa:.0f} MPa"
        where = place.edge or f"({place.x_mm:.4g}, {place.y_mm:.4g})"
        longer = f"; {place.life_ratio:.2g} times the life" if place.life_ratio else ""
        label = literal(f"{number}  {where}: {worth}{', by hoop stress' * place.axial}{longer}")
        axes.plot(place.x_mm, place.y_mm, "o", color="black", fillstyle="none", markersize=11, label=label, zorder=5)
        axes.annotate(str(number), (place.x_mm, place.y_mm), (8, 5), textcoords="offset points", weight="bold")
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
