"""How much of the shielding by its plastic wake a crack has lost. A measured growth curve holds all of it."""

from functools import lru_cache

import numpy as np

from striation.materials.cyclic import CyclicCurve
from striation.materials.elasticity import Floats

SMALL_SCALE = 0.02  # the plastic part of the amplitude around the tip up to which the wake is whole
GENERAL_YIELDING = 0.25  # and from which none is left
WAKE_LENGTH = 0.3  # mm: a shorter crack has not built its whole wake yet


def wake_loss(bulk_yielding: Floats | float, crack_length: Floats | float) -> Floats:
    """Return the share of plasticity-induced closure that a yielding or short crack has lost, from 0 to 1."""
    return np.asarray(np.maximum(toward_general_yielding(bulk_yielding), 1 - crack_length / WAKE_LENGTH))


def toward_general_yielding(bulk_yielding: Floats | float) -> Floats:
    """Return how far yielding has gone from small-scale (0) to general (1), with no kink at either end."""
    way = np.clip((bulk_yielding - SMALL_SCALE) / (GENERAL_YIELDING - SMALL_SCALE), 0, 1)
    return np.asarray(way**2 * (3 - 2 * way))


def zone_yielding(curve: CyclicCurve, amplitude: Floats) -> Floats:
    """The bulk's yielding for a tip that is not solved. `amplitude` is half of its open range of K, over √(πa)."""
    return np.asarray(np.interp(amplitude, *_zone_table(curve), left=0))


@lru_cache(maxsize=32)
def _zone_table(curve: CyclicCurve) -> tuple[Floats, Floats]:
    """By Neuber's rule on K's field in plane stress, weighted within a crack's length as around a solved tip."""
    radius, angle = ((np.arange(40)[:, None] + 0.5) / 40) ** 2, (np.arange(12) + 0.5) * np.pi / 12
    field = np.sqrt((0.75 * np.sin(angle) ** 2 + (1 + np.cos(angle)) / 2) / (2 * radius))
    amplitudes, weights = curve.stress[0] * np.geomspace(0.02, 20, 80), (1 - radius**2) * radius**1.5
    strain = curve.neuber(np.multiply.outer(amplitudes, field) / (3 * curve.elasticity.shear_modulus))
    return amplitudes, (weights * curve.plastic_strain_at(strain)).sum(axis=(1, 2)) / (weights * strain).sum(
        axis=(1, 2)
    )
