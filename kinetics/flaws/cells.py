"""Dividing a wall into cells through its thickness, and averaging stress profiles over them."""

from collections.abc import Callable, Sequence

import numpy as np

from striation.materials.elasticity import Floats

GROWTH = 1.06  # from cell to cell, away from where a flaw starts
COARSE_GROWTH = 1.15
FEWEST_CELLS = 60


def cell_edges(thickness: float, finest: float, centre: float | None, marks: Sequence[float]) -> Floats:
    """Return cell boundaries that are graded finely toward the faces and around an embedded flaw's centre.

    `marks` are depths at which the stress may jump. Each becomes a boundary.
    """

    def outward(first: float, growth: float) -> Floats:
        widths = np.minimum(first * growth ** np.arange(400.0), thickness / FEWEST_CELLS)
        return np.append(0, np.cumsum(widths))

    def graded(low: float, high: float, at_low: Floats, at_high: Floats) -> Floats:
        half = (high - low) / 2
        return np.append(low + at_low[at_low < half], high - at_high[at_high < half])

    fine, coarse = outward(finest, GROWTH), outward(thickness / 1000, COARSE_GROWTH)
    if centre is None:
        edges = graded(0, thickness, fine, coarse)
    else:
        edges = np.r_[graded(0, centre, coarse, fine), graded(centre, thickness, fine, coarse)]
    return np.unique(np.clip([*edges, *marks], 0, thickness).round(9))


def cell_means(edges: Floats, profile: Callable[[Floats], Floats]) -> Floats:
    """Average a profile over each cell, from 40 points a cell, since it may have bands narrower than the cells."""
    points = edges[:-1, None] + np.diff(edges)[:, None] * (np.arange(40) + 0.5) / 40
    return np.asarray(profile(points.ravel()).reshape(points.shape).mean(axis=1))


def surviving(residual: Floats, plastic: Floats, least_stress: Floats, yield_stress: Floats) -> Floats:
    """Return the residual stress that survives in service.

    Tension is kept in full. Compression is relaxed by `plastic`, the plastic strain times Young's modulus, and by
    yielding under the most compressive service stress.
    """
    kept = np.maximum(np.minimum(residual + plastic, 0), np.minimum(-yield_stress - least_stress, 0))
    return np.asarray(np.where(residual < 0, kept, residual))
