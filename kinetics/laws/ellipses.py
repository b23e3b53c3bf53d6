"""Newman and Raju's K of elliptical flaws under uniform stress, as G in K = G·σ·√(πa/Q).

a lies across the wall and c along it.
"""

import numpy as np

from striation.materials.elasticity import Floats
from striation.materials.growth.law import MM_PER_M


def ellipse_k(depth: Floats, half_length: Floats) -> Floats:
    """Return √(πa/Q) in √m, where Q is the flaw shape parameter and the sizes are in mm."""
    return np.asarray(np.sqrt(np.pi * depth / MM_PER_M / (1 + 1.464 * _aspect(depth, half_length) ** 1.65)))


def surface_factors(a: Floats, c: Floats, thickness: float, width: float) -> tuple[Floats, Floats]:
    """Return G of a semi-elliptical surface flaw in a finite plate: at the deepest point, and at the surface."""
    relative_depth, aspect, long = np.minimum(a / thickness, 1.0), _aspect(a, c), a <= c
    m1 = np.where(long, 1.13 - 0.09 * aspect, np.sqrt(aspect) * (1 + 0.04 * aspect))
    m2 = np.where(long, -0.54 + 0.89 / (0.2 + aspect), 0.2 * aspect**4)
    m3 = np.where(long, 0.5 - 1 / (0.65 + aspect) + 14 * (1 - aspect) ** 24, -0.11 * aspect**4)
    common = (m1 + m2 * relative_depth**2 + m3 * relative_depth**4) / np.sqrt(
        np.cos(np.pi * np.minimum(c / width, 0.4999) * np.sqrt(relative_depth))
    )
    surface = np.where(
        long, (1.1 + 0.35 * relative_depth**2) * np.sqrt(aspect), 1.1 + 0.35 * aspect * relative_depth**2
    )
    return common * np.where(long, 1, np.sqrt(aspect)), common * surface


def corner_factors(a: Floats, c: Floats, thickness: float, width: float) -> tuple[Floats, Floats]:
    """Return G of a quarter-elliptical corner flaw: at the end of axis a, and at the end of axis c.

    The fit is for a plate that is thin along a, so both orientations are evaluated and the larger G is taken.
    """
    one, other = _corner(a, c, thickness, width), _corner(c, a, width, thickness)
    return np.maximum(one[0], other[1] * np.sqrt(c / a)), np.maximum(one[1], other[0] * np.sqrt(c / a))


def embedded_factors(a: Floats, c: Floats) -> tuple[Floats, Floats]:
    """Return Irwin's G of an elliptical flaw in an infinite body: at the ends of axis a, and at those of axis c."""
    short = np.minimum(c / a, 1)
    return short, np.sqrt(np.minimum(a / c, 1) * short)


def surface_nearness(a: Floats, c: Floats, distance: Floats) -> Floats:
    """Return the magnification of an embedded flaw's K by two free surfaces, each at `distance` from its centre."""
    near, shape = np.minimum(a / distance, 1), (a / c) ** 1.5
    return np.asarray(
        1 + (0.05 / (0.11 + shape) * near**2 + 0.29 / (0.23 + shape) * near**4) * np.sqrt(np.maximum(a / c, 1))
    )


def _corner(a: Floats, c: Floats, thickness: float, width: float) -> tuple[Floats, Floats]:
    """Evaluate Newman and Raju's corner-flaw fit, with its finite-width correction, at the ends of a and of c."""
    relative_depth, aspect, long = np.minimum(a / thickness, 1.0), _aspect(a, c), a <= c
    m1 = (1.08 - 0.03 * aspect) * np.where(long, 1, np.sqrt(aspect))
    m2 = np.where(long, -0.44 + 1.06 / (0.3 + aspect), 0.375 * aspect**2)
    m3 = np.where(long, -0.5 + 0.25 * aspect + 14.8 * (1 - aspect) ** 15, -0.25 * aspect**2)
    width_ratio, smaller = (
        np.minimum(c / width, 0.5) * np.sqrt(relative_depth),
        np.minimum(np.minimum(a, c) / thickness, 1),
    )
    common = (m1 + m2 * relative_depth**2 + m3 * relative_depth**4) * (
        1 - 0.2 * width_ratio + 9.4 * width_ratio**2 - 19.4 * width_ratio**3 + 27.1 * width_ratio**4
    )
    at_a, at_c = np.where(long, 1, np.sqrt(aspect)), np.where(long, np.sqrt(aspect), 1)
    return common * at_a * (1.08 + 0.15 * smaller**2), common * at_c * (1.08 + 0.4 * smaller**2)


def _aspect(a: Floats, c: Floats) -> Floats:
    return np.minimum(a / c, c / a)
