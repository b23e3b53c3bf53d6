"""The crack's path, cut into segments."""

import math
from dataclasses import dataclass

import numpy as np

from striation.materials.elasticity import Floats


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
