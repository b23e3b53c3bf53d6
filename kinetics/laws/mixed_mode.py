"""An equivalent K for mixed-mode loading: Erdogan and Sih's K of a small kink in the direction of fastest growth.

It is linear in the loads, so cycles are counted on it as on K_I alone.
"""

import numpy as np

from striation.kinetics.cycles.counting import COMPRESSION_WEIGHT
from striation.materials.elasticity import Floats

_ANGLES = np.radians(sorted(np.linspace(-85, 85, 681), key=abs))  # so that a tie goes straight on


def kink_weights(angle: Floats) -> Floats:
    """Return the weights of K_I and K_II in the K of a kink at this anticlockwise angle, along a new first axis."""
    cos, sin = np.cos(angle / 2), np.sin(angle / 2)
    return np.array([cos**3, -3 * cos**2 * sin])


def kink_angle(modes: Floats) -> Floats:
    """Return the kink angle that maximises K_max · ΔK at each crack length. `modes` is K as (mode, instant, length)."""
    k = np.tensordot(kink_weights(_ANGLES), modes, (0, 0))
    high, low = k.max(axis=1).clip(min=0), k.min(axis=1)
    drive = high * (high - low.clip(min=0) - COMPRESSION_WEIGHT * low.clip(max=0))
    return np.asarray(_ANGLES[drive.argmax(axis=0)])
