"""The crack's path, cut into segments."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from striation.materials.elasticity import Floats

RESOLUTION = 0.002  # of the crack length; a limit load is no more exact than that


@dataclass(frozen=True)
class CrackPath:
    initial: float
    final: float
    segment: float

    @property
    def segment_count(self) -> int:
        """The last segment may be a part of one."""
        return math.ceil(round((self.final - self.initial) / self.segment, 6))

    @property
    def lengths(self) -> Floats:
        """The crack length before each segment breaks, then the final length."""
        return np.append(np.round(self.initial + self.segment * np.arange(self.segment_count), 10), self.final)

    def as_far_as(self, stands: Callable[[float], bool]) -> Self:
        """Up to the last segment end at which the section stands. A longer crack is never stronger."""
        if stands(self.final):
            return self
        if not stands(self.initial):
            return replace(self, final=self.initial)
        lengths = self.lengths.tolist()
        standing, fallen = 0, len(lengths) - 1
        while fallen - standing > 1 and lengths[fallen] - lengths[standing] > RESOLUTION * lengths[standing]:
            middle = (standing + fallen) // 2
            standing, fallen = (middle, fallen) if stands(lengths[middle]) else (standing, middle)
        return replace(self, final=lengths[standing])
