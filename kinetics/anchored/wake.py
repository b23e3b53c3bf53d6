"""How much of the shielding by its plastic wake a crack has lost. A measured growth curve holds all of it."""

import numpy as np

from striation.materials.elasticity import Floats

SMALL_SCALE = 0.02  # the plastic part of the amplitude around the tip up to which the wake is whole
GENERAL_YIELDING = 0.25  # and from which none is left
WAKE_LENGTH = 0.3  # mm: a shorter crack has not built its whole wake yet


def wake_loss(bulk_yielding: Floats | float, crack_length: Floats | float) -> Floats:
    """From 0 to 1."""
    return np.asarray(np.maximum(toward_general_yielding(bulk_yielding), 1 - crack_length / WAKE_LENGTH))


def toward_general_yielding(bulk_yielding: Floats | float) -> Floats:
    """From 0 to 1, with no kink at either end."""
    way = np.clip((bulk_yielding - SMALL_SCALE) / (GENERAL_YIELDING - SMALL_SCALE), 0, 1)
    return np.asarray(way**2 * (3 - 2 * way))
