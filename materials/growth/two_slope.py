"""Growth curves of one or two straight stages in log-log that change in steps with R, as design codes give them."""

from dataclasses import dataclass

import numpy as np

from striation.materials.elasticity import Floats
from striation.materials.growth.law import GrowthLaw, KCycle


@dataclass(frozen=True)
class Stages:
    from_ratio: float
    coefficients: tuple[float, ...]
    exponents: tuple[float, ...]


@dataclass(frozen=True, eq=False, kw_only=True)
class TwoSlope(GrowthLaw):
    """dl/dN = min over the stages of C·ΔKⁿ, above a threshold on ΔK."""

    title = "Two-slope law"
    curves: tuple[Stages, ...]
    """The curves in order of rising R. The first also applies below its `from_ratio`."""
    threshold: float = 0.0

    def rate(self, cycle: KCycle) -> Floats:
        k_range, rate = cycle.tensile_range, np.zeros(1)
        for curve in self.curves:
            stages = [c * k_range**n for c, n in zip(curve.coefficients, curve.exponents, strict=True)]
            applies = (cycle.ratio >= curve.from_ratio - 1e-6) | (curve is self.curves[0])
            rate = np.where(applies, np.min(stages, axis=0), rate)
        return np.asarray(np.where(k_range > self.threshold, rate, 0.0))
