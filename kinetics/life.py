"""What every growth model gives."""

from dataclasses import dataclass
from typing import Literal

from striation.materials.elasticity import Floats

Stop = Literal["final-length", "arrest", "collapse", "fracture", "assessment", "through-wall"]


@dataclass(frozen=True, eq=False)
class Life:
    """N(l) as far as the crack gets."""

    lengths: Floats
    cycles: Floats
    stop: Stop


def shares_of(parts: Floats) -> list[float]:
    return [float(part / max(parts.sum(), 1e-300)) for part in parts]
