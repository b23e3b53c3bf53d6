"""The life of one crack, as every method gives it."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from striation.materials.elasticity import Floats

Stop = Literal["final-length", "arrest", "collapse", "fracture", "assessment", "through-wall"]


@dataclass(frozen=True, eq=False)
class Life:
    """N(l) as far as the crack gets."""

    lengths: Floats
    cycles: Floats
    stop: Stop
    sizes: Floats
    """(step, point of the front)"""
    regime_shares: Floats
    """Each regime's part in the growth, averaged over the cycles. The pairs between regimes may follow as one more."""
    worn_out: NDArray[np.bool_]
    """For each step, whether the material ahead failed by its strain-life curve before the crack grew there."""

    @property
    def total(self) -> float:
        """The cycles to the stop, which are infinite for an arrest."""
        return np.inf if self.stop == "arrest" else float(self.cycles[-1])

    @property
    def middles(self) -> Floats:
        """The length in the middle of each step."""
        return np.asarray((self.lengths[1:] + self.lengths[:-1]) / 2)

    @property
    def growth_steps(self) -> Floats:
        """The cycles of the steps that the growth rate decided, and zero for the others."""
        return np.asarray(np.diff(self.cycles) * ~self.worn_out)


def cycles_left(lengths: Floats, cycles: Floats, at: Floats) -> Floats:
    """Read from N(l) the cycles that remain once the crack has the lengths `at`."""
    return np.asarray(cycles[-1] - np.interp(at, lengths, cycles))
