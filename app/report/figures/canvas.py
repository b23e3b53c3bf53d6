"""What all figures share."""

import io
import warnings
from pathlib import Path
from typing import BinaryIO

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.ticker import LogFormatter

from striation.errors import InputError
from striation.materials.elasticity import Floats
from striation.meshing.mesh import Indices
from striation.report.plotting import plot_style, undrawn
from striation.report.text import printable

PICTURES = (".png", ".svg", ".pdf")
RIMS = {4: [0, 1, 2, 3], 9: [0, 4, 1, 5, 2, 6, 3, 7]}
"""The nodes around a cell's boundary, keyed by the cell's node count."""


class Drawing(Figure):
    """A figure that a notebook shows though pyplot was never loaded."""

    def __init__(self, width: float, height: float, fitted: bool = True) -> None:
        """Fitting the margins to their content takes as long as drawing, so plain plots have fixed ones."""
        super().__init__(figsize=(width, height), layout="constrained" if fitted else None)
        if not fitted:
            self.subplots_adjust(0.9 / width, 0.55 / height, 1 - 0.25 / width, 1 - 0.35 / height, wspace=0.3)

    def _repr_png_(self) -> bytes:
        save(self, buffer := io.BytesIO())
        return buffer.getvalue()


def canvas(
    x_label: str, y_label: str, panels: int = 1, height: float = 4.2, fitted: bool = False
) -> tuple[Figure, list[Axes]]:
    """Make a figure whose panels stand side by side, on the same scales."""
    figure = Drawing(7.5, height, fitted)
    row = list(figure.subplots(1, panels, sharex=True, sharey=True, squeeze=False)[0])
    for axes in row:
        axes.set_xlabel(x_label)
        axes.grid(alpha=0.3)
    row[0].set_ylabel(y_label)
    return figure, row


def plain_ticks(*logarithmic: Axis) -> None:
    """Label logarithmic axes with plain numbers in place of powers of ten, which are also slow to typeset."""
    for axis in logarithmic:
        axis.set_major_formatter("{x:g}")
        axis.set_minor_formatter(LogFormatter(minor_thresholds=(1, 0.5)))


def literal(text: str) -> str:
    """Escape a user's text, which matplotlib would read as mathematics after a dollar or hide after an underscore."""
    shown = printable(text)
    return " " * shown.startswith("_") + shown.replace("$", r"\$")


def cell_outlines(points: Floats, cells: Indices) -> PolyCollection:
    polygons = points[cells[:, RIMS[cells.shape[1]]]]
    return PolyCollection(list(polygons), facecolor="#e8eef5", edgecolor="#46607d", linewidth=0.3)


def save(figure: Figure, target: Path | BinaryIO) -> None:
    """Save a figure in the format of the path's suffix, or as PNG to a stream."""
    kind = target.suffix[1:].lower() if isinstance(target, Path) else "png"
    with plot_style(), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # a box is drawn; the page has the text itself
        figure.savefig(target, format=kind, dpi=140)


def save_as(figure: Figure, file: Path) -> None:
    """Save a figure to a file that the user named, and report any failure as an input error."""
    if file.suffix.lower() not in PICTURES:
        raise InputError(f"{file}: name a picture that ends in {', '.join(PICTURES)}")
    try:
        save(figure, file)
    except OSError as error:
        raise InputError(f"{file}: cannot be written ({error.strerror}); name another") from None
    except Exception as error:  # matplotlib fails in many ways
        raise InputError(undrawn(str(file), error)) from None
