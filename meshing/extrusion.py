"""The layers of a solid plate, graded toward its free surface."""

import math

import numpy as np

from striation.meshing.sections.outline import Floats

GRADING = {"converged": (0.6, 2.5), "published": (1.0, 1.6)}
"""For each tip model, the outermost layer's thickness over the element size at the tip, and the growth ratio."""


def layer_planes(thickness: float, tip: str, tip_size: float, refinement: int = 1) -> Floats:
    """Give the z of the planes between the layers, from the mid-plane to the free surface."""
    first, growth = GRADING[tip]
    count = max(1, round(math.log1p(thickness / 2 / (first * tip_size) * (growth - 1)) / math.log(growth)))
    depths = growth ** np.linspace(count, 0, count * refinement + 1) - 1
    return np.asarray(thickness / 2 * (1 - depths / depths[0]))
