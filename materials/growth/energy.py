"""The energy law of growth."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from striation.materials.elasticity import Floats
from striation.materials.growth.law import MM_PER_M, GrowthLaw, KCycle


@dataclass(frozen=True, eq=False, kw_only=True)
class EnergyLaw(GrowthLaw):
    """dl/dN = α·(1 − R)⁴·(K_max⁴ − K_th⁴) / (4·σ_f·E·(K_c² − K_max²))"""

    title = "Energy law"
    coefficient: float
    zone_stress: float
    young_modulus: float
    threshold: float = 0.0

    def rate(self, cycle: KCycle) -> Floats:
        drive = np.maximum(np.maximum(cycle.k_max, 0) ** 4 - self.threshold**4, 0)
        resistance = 4 * self.zone_stress * self.young_modulus * self.toughness**2 / self._near_fracture(cycle.k_max)
        return np.asarray(MM_PER_M * self.coefficient * (1 - cycle.ratio) ** 4 * drive / resistance)

    def for_k_over(self, factor: Any) -> Self:
        """Rescale the law for K divided by `factor`. The toughness also sets this law's rate, which must not change."""
        return replace(super().for_k_over(factor), coefficient=self.coefficient / factor**2)

    def doubts(self, cycle: KCycle) -> Iterator[str]:
        if cycle.ratio.min() < 0:
            yield "below R = 0 the law counts compression in full, so it understates the life of a crack that closes."

    def _near_fracture(self, k_max: Floats) -> Floats:
        return np.asarray(1 / self._reserve(k_max, 2))
