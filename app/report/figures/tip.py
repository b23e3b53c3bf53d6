"""Figures of the fields around the crack, for the regime and solved length that strain its tip most."""

import numpy as np
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

from striation.analysis.result import Analysis
from striation.meshing.mesh import Indices
from striation.report.figures.canvas import RIMS, Drawing, canvas, cell_outlines, literal
from striation.solver.cracks.fields import Fields

PLASTIC_LEVELS = [0.01, 0.03, 0.1, 0.3, 1, 3]  # in %
AHEAD, ABOVE = "Ahead of the tip (mm)", "Above the crack plane (mm)"


def plastic_zones(analysis: Analysis) -> Figure | None:
    if (chosen := _most_strained(analysis)) is None:
        return None
    title, fields = chosen
    figure = Drawing(7.5, 3.2)
    x, y = fields.from_tip.T
    panels = [("Maximum load: all plastic strain", fields.at_max), ("Minimum load: reversed", fields.at_min)]
    for axes, (label, snapshot) in zip(figure.subplots(1, 2), panels, strict=True):
        percent = np.maximum(100 * snapshot.plastic_strain, 1e-4)
        bands = axes.tricontourf(
            x, y, _triangles(fields.cells), percent, PLASTIC_LEVELS, norm=LogNorm(), cmap="YlOrRd", extend="max"
        )
        radii = np.sort(np.append(np.hypot(x, y)[percent > PLASTIC_LEVELS[0]], [0.1, np.inf]))
        reach = 1.2 * radii[np.argmax(radii[1:] > 1.5 * radii[:-1] + 0.1)]  # other zones may lie further out
        reach = min(reach, 1.5 * max(fields.crack_length, x.max()))
        axes.plot([-fields.crack_length, 0], [0, 0], color="black", linewidth=3)
        axes.set(
            xlim=(-0.6 * reach, reach),
            ylim=_heights(fields, 0, 1.2 * reach),
            aspect="equal",
            xlabel=AHEAD,
            ylabel=ABOVE,
        )
        axes.set_title(label, fontsize="medium")
    figure.colorbar(bands, ax=figure.axes, label="Plastic strain intensity (%)", format="%g", shrink=0.8)
    figure.suptitle(title, fontsize="medium")
    return figure


def deformed(analysis: Analysis) -> Figure | None:
    if (chosen := _most_strained(analysis)) is None or chosen[1].crack_length == 0:
        return None
    title, fields = chosen
    figure, row = canvas(AHEAD, ABOVE, panels=2, height=2.8)
    points, length = fields.from_tip, fields.crack_length
    face = (points[:, 0] < 0) & (np.abs(points[:, 1]) < 0.05 * length)
    scale = float(f"{0.2 * length / max(np.abs(fields.at_max.opening[face]).max(), 1e-12):.1g}")
    for axes, label, snapshot in zip(row, ("Maximum", "Minimum"), (fields.at_max, fields.at_min), strict=True):
        moved = points + scale * np.outer(snapshot.opening, [0, 1])
        axes.add_collection(cell_outlines(moved, fields.cells))
        if snapshot.in_contact.any():
            axes.plot(*moved[snapshot.in_contact].T, color="tab:red", linewidth=4, marker="|", label="contact")
            axes.legend(loc="upper left")
        axes.set(
            xlim=(-1.1 * length, 0.5 * length), ylim=_heights(fields, -0.05 * length, 0.8 * length), aspect="equal"
        )
        axes.set_title(f"{label} load", fontsize="medium")
        axes.grid(False)
    figure.subplots_adjust(top=0.86, wspace=0.08)
    figure.suptitle(f"{title}; opening × {scale:g}", fontsize="medium")
    return figure


def _most_strained(analysis: Analysis) -> tuple[str, Fields] | None:
    solved = [(name, fields) for name, series in analysis.fields.items() for fields in series]
    if not solved:
        return None
    name, fields = max(solved, key=lambda item: item[1].strain_amplitude.max())
    place = ", mid-plane" * (fields.points.shape[1] == 3)
    return literal(f'"{name[:40]}", crack of {fields.crack_length:g} mm{place}'), fields.mid_plane()


def _heights(fields: Fields, low: float, high: float) -> tuple[float, float]:
    """Return the y limits: as given for a half model, and on both sides of the crack for a whole one."""
    return (low, high) if fields.from_tip[:, 1].min() > -1e-6 else (-0.7 * high, 0.7 * high)


def _triangles(cells: Indices) -> Indices:
    if cells.shape[1] == 4:
        return cells[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)
    rim = cells[:, RIMS[9]]
    return np.stack([rim, np.roll(rim, -1, axis=1), np.broadcast_to(cells[:, 8:], rim.shape)], -1).reshape(-1, 3)
