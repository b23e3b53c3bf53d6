"""K_I and K_II as one K: that of a small kink in the direction that grows fastest, after Erdogan and Sih.

It is linear in the loads, so cycles are counted on it as on K_I alone.
"""

import numpy as np

from striation.kinetics.cycles.counting import COMPRESSION_WEIGHT
from striation.materials.elasticity import Floats

_ANGLES = np.radians(sorted(np.linspace(-85, 85, 681), key=abs))  # so that a tie goes straight on


def kink_weights(angle: Floats) -> Floats:
    """Of K_I and K_II, along a new first axis. The angle is anticlockwise."""
    cos, sin = np.cos(angle / 2), np.sin(angle / 2)
    return np.array([cos**3, -3 * cos**2 * sin])


def kink_angle(modes: Floats) -> Floats:
    """From K as (mode, instant, length): at each length, the angle at which peak times range is highest."""
    k = np.tensordot(kink_weights(_ANGLES), modes, (0, 0))
    high, low = k.max(axis=1).clip(min=0), k.min(axis=1)
    drive = high * (high - low.clip(min=0) - COMPRESSION_WEIGHT * low.clip(max=0))
    return np.asarray(_ANGLES[drive.argmax(axis=0)])
