"""What every growth model gives."""

from dataclasses import dataclass
from typing import Literal

from striation.materials.elasticity import Floats

Stop = Literal["final-length", "arrest", "collapse", "fracture"]


@dataclass(frozen=True, eq=False)
class Life:
    """N(l) as far as the crack gets."""

    lengths: Floats
    cycles: Floats
    stop: Stop
