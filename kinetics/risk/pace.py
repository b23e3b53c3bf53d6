"""Between years and cycles, where a repeated log does its damage unevenly. No one knows where in it a period starts."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from striation.materials.elasticity import Floats

RAMP = 1e-9  # of a block: it makes steps and pauses invertible


@dataclass(frozen=True, eq=False)
class Pace:
    years: float
    cycles: float
    """Of one block."""
    moments: Floats
    used: Floats
    """The shares of its time and of its damage, both rising from 0 to 1."""

    @classmethod
    def of(cls, years: float, cycles: float, moments: Floats, used: Floats) -> Self:
        ramp = np.linspace(0, RAMP, len(moments))
        return cls(years, cycles, (moments + ramp) / (1 + RAMP), (used + ramp) / (1 + RAMP))

    def most_cycles(self, years: float) -> float:
        """That any stretch of so many years is worth."""
        return self.cycles * float(_rises(self.moments, self.used, years / self.years).max())

    def fewest_years(self, cycles: float) -> float:
        return self.years * float(_rises(self.used, self.moments, cycles / self.cycles).min()) if cycles else 0.0


def _rises(x: Floats, y: Floats, width: float) -> Floats:
    """Of the repeated polyline, over each window that starts or ends at a corner. The extremes are among those."""
    whole, part = np.divmod([x + width, x - width], 1)
    after, before = whole + np.interp(part, x, y)
    return np.asarray(np.r_[after - y, y - before])
