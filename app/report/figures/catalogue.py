"""Every figure of a result, by name."""

from collections.abc import Callable

from matplotlib.figure import Figure

from striation.analysis.result import Analysis
from striation.report.figures import curves, part, tip

FIGURES: dict[str, Callable[[Analysis], Figure | None]] = {
    "growth": curves.growth,
    "part": part.part,
    "contours": curves.contours,
    "plastic-zones": tip.plastic_zones,
    "deformed": tip.deformed,
}
"""Each gives None where the result has nothing to show in it."""
