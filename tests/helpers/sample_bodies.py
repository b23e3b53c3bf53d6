"""Small bodies on plain grids, and the means to load them."""

import numpy as np

from striation.materials.overlay import Overlay
from striation.solver.equilibrium.body import Instant


def elastic_overlay(elasticity):
    return Overlay.uniform(elasticity, np.empty(0), np.empty(0))


def under(body, force):
    """Forces alone, on the material as it was unloaded."""
    return Instant(force, body.unloaded.matter)
