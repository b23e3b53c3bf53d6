"""Hertzberg's curve for metals without closure, from the modulus alone: dl/dN = b·(ΔK_eff/(E·√b))³ above E·√b."""

import math

from striation.materials.growth.closure import Closure
from striation.materials.growth.law import MM_PER_M
from striation.materials.growth.power_laws import Newman

BURGERS_VECTOR = 0.25e-9  # m. Metals have up to 0.29 nm; the least gives the highest rate and the lowest threshold.
CONSTRAINT = 2.0


class Generic(Newman):
    title = "Generic curve"


def generic_law(
    young_modulus: float,
    toughness: float = math.inf,
    factor: float = 1.0,
    points: int = 0,
    threshold: float | None = None,
) -> Generic:
    """Build the generic law. `factor` multiplies the rate, and was fitted to this many measured `points`."""
    intrinsic = young_modulus * math.sqrt(BURGERS_VECTOR)
    return Generic(
        coefficient=factor * MM_PER_M * BURGERS_VECTOR / intrinsic**3,
        exponent=3.0,
        threshold=intrinsic if threshold is None else threshold,
        closure=Closure(CONSTRAINT, None),
        toughness=toughness,
        basis="modulus" if points == 0 else "one point" if points == 1 else "several points",
    )
