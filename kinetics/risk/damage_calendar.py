"""Damage against calendar time, where a repeated log does its damage unevenly.

No one knows where in the log a period between inspections will start, so the worst stretch is taken.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from striation.materials.elasticity import Floats

RAMP = 1e-9  # of a block: it makes steps and pauses invertible


@dataclass(frozen=True, eq=False)
class DamageCalendar:
    years: float
    cycles: float
    """Those of one block."""
    moments: Floats
    used: Floats
    """The shares of a block's time and of its damage, both rising from 0 to 1."""

    @classmethod
    def of(cls, years: float, cycles: float, moments: Floats, used: Floats) -> Self:
        ramp = np.linspace(0, RAMP, len(moments))
        return cls(years, cycles, (moments + ramp) / (1 + RAMP), (used + ramp) / (1 + RAMP))

    def most_cycles(self, years: float) -> float:
        """Return the cycles that the worst stretch of so many years is worth."""
        return self.cycles * float(_rises(self.moments, self.used, years / self.years).max())

    def fewest_years(self, cycles: float) -> float:
        """Return the shortest stretch of years that is worth so many cycles."""
        return self.years * float(_rises(self.used, self.moments, cycles / self.cycles).min()) if cycles else 0.0


def _rises(x: Floats, y: Floats, width: float) -> Floats:
    """Return the rise of a repeated polyline over each window that starts or ends at a corner, as the extremes do."""
    whole, part = np.divmod([x + width, x - width], 1)
    after, before = whole + np.interp(part, x, y)
    return np.asarray(np.r_[after - y, y - before])
