"""What all figures share."""

from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

from striation.materials.elasticity import Floats
from striation.meshing.mesh import Indices

RIMS = {4: [0, 1, 2, 3], 9: [0, 4, 1, 5, 2, 6, 3, 7]}
"""The nodes around a cell, by their number."""


def canvas(x_label: str, y_label: str, panels: int = 1, height: float = 4.2) -> tuple[Figure, list[Axes]]:
    """Panels stand side by side, on the same scales."""
    figure = Figure(figsize=(7.5, height), layout="constrained")
    row = list(figure.subplots(1, panels, sharex=True, sharey=True, squeeze=False)[0])
    for axes in row:
        axes.set_xlabel(x_label)
        axes.grid(alpha=0.3)
    row[0].set_ylabel(y_label)
    return figure, row


def literal(text: str) -> str:
    """A user's text, which matplotlib would read as mathematics after a dollar or hide after an underscore."""
    shown = "".join(letter if letter.isprintable() or letter == "\n" else " " for letter in text)
    return " " * shown.startswith("_") + shown.replace("$", r"\$")


def cell_outlines(points: Floats, cells: Indices) -> PolyCollection:
    polygons = points[cells[:, RIMS[cells.shape[1]]]]
    return PolyCollection(list(polygons), facecolor="#e8eef5", edgecolor="#46607d", linewidth=0.3)
